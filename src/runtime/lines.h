// Reads standard input a line at a time. Standard output is flushed only before waiting for input,
// so a program is quick on a file and still answers at once at a terminal or through a pipe.
#ifndef ASPIK_RUNTIME_LINES_H
#define ASPIK_RUNTIME_LINES_H

#include "runtime/phrase.h"

// `{0}` is the start of the input.
typedef struct RtLines {
    char *bytes; // from malloc
    size_t capacity;
    size_t start; // of the next line
    size_t end;   // of what was read
    bool is_after_return;
    bool has_ended;
} RtLines;

typedef enum RtLineOutcome {
    RT_LINE_READ,
    RT_LINE_NONE,
    RT_LINE_TOO_LONG,
    RT_LINE_READ_FAILED,  // see `errno`
    RT_LINE_FLUSH_FAILED, // likewise
} RtLineOutcome;

// Makes the next line the phrase's text, until the next call. LF, CRLF and CR all end a line.
RT_API RT_BRIEF RtLineOutcome rt_read_line(RtLines *lines, RtPhrase *phrase);

#endif
