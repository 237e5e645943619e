#include "runtime/lines.h"

#include "runtime/memory.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { RT_READ_BYTES = 1 << 16, RT_LINE_BYTES_MOST = 1 << 29 };

// Adds input to the unfinished line, which moves to the start of the buffer.
static RT_BRIEF RtLineOutcome rt_read_more(RtLines *lines) {
    if (lines->start > 0) {
        lines->end -= lines->start;
        memmove(lines->bytes, lines->bytes + lines->start, lines->end);
        lines->start = 0;
    }
    if (lines->end > RT_LINE_BYTES_MOST || lines->end > rt_memory_limit()) {
        return RT_LINE_TOO_LONG;
    }
    if (lines->capacity <= lines->end + RT_READ_BYTES) {
        size_t capacity = 2 * (lines->end + RT_READ_BYTES);
        char *larger = realloc(lines->bytes, capacity);
        if (!larger) {
            return RT_LINE_TOO_LONG;
        }
        lines->bytes = larger;
        lines->capacity = capacity;
    }
    if (fflush(stdout) != 0) {
        return RT_LINE_FLUSH_FAILED;
    }
    ssize_t count = 0;
    do {
        count = read(STDIN_FILENO, lines->bytes + lines->end, RT_READ_BYTES);
    } while (count < 0 && errno == EINTR);
    if (count < 0) {
        return RT_LINE_READ_FAILED;
    }
    lines->end += (size_t)count;
    lines->bytes[lines->end] = '\0';
    lines->has_ended = count == 0;
    return RT_LINE_READ;
}

RT_API RtLineOutcome rt_read_line(RtLines *lines, RtPhrase *phrase) {
    size_t length = 0;
    for (;;) {
        if (lines->start + length < lines->end) {
            char byte = lines->bytes[lines->start + length];
            bool ends_earlier_line = byte == '\n' && lines->is_after_return;
            lines->is_after_return = byte == '\r';
            if (ends_earlier_line) {
                lines->start++;
            } else if (byte == '\n' || byte == '\r') {
                break;
            } else {
                // What was read is followed by NUL.
                length += 1 + strcspn(lines->bytes + lines->start + length + 1, "\r\n");
            }
        } else if (lines->has_ended) {
            if (length == 0) {
                return RT_LINE_NONE;
            }
            break;
        } else {
            RtLineOutcome outcome = rt_read_more(lines);
            if (outcome != RT_LINE_READ) {
                return outcome;
            }
        }
    }
    lines->bytes[lines->start + length] = '\0';
    phrase->text = lines->bytes + lines->start;
    phrase->length = (int)length;
    phrase->line++;
    lines->start += length + 1;
    return RT_LINE_READ;
}
