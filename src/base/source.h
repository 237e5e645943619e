// Source text and places in it.
#ifndef ASPIK_BASE_SOURCE_H
#define ASPIK_BASE_SOURCE_H

#include "base/list.h"

#include <stdbool.h>

typedef struct Diagnostics Diagnostics;

enum { SOURCE_BYTES_MOST = 64 << 20 };

// Text in composed UTF-8 with LF line ends, however the file was saved.
typedef struct Source {
    const char *path; // as shown in messages
    const char *text; // followed by NUL
    int length;
    IntList line_starts; // filled on first use
} Source;

// The bytes from `start` up to `end`. Without a source it is no place.
typedef struct Span {
    Source *source;
    int start;
    int end;
} Span;

// Both count from 1; a column counts characters.
typedef struct Position {
    int line;
    int column;
} Position;

// Reads and decodes a file. On failure reports why and returns NULL.
Source *source_read(const char *path, Diagnostics *diagnostics);

// Decodes bytes as `source_read` would.
Source *source_decode(const char *path, const char *bytes, size_t length, Diagnostics *diagnostics);

// Wraps text that is already clean.
Source *source_of_text(const char *path, const char *text);

// Whether the byte is the first of a character in UTF-8.
static inline bool byte_starts_character(char byte) {
    return (byte & 0xc0) != 0x80;
}

// Where the span starts.
Position span_position(Span span);

// The span's text.
const char *span_text(Span span);

#endif
