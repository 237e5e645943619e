#include "base/source.h"

#include "base/diagnostics.h"
#include "base/files.h"

#include <string.h>
#include <sys/stat.h>

static bool is_too_large(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && status.st_size > SOURCE_BYTES_MOST;
}

Source *source_read(const char *path, Diagnostics *diagnostics) {
    Text contents = {0};
    const char *failure =
        is_too_large(path) ? "too large" : file_read(path, SOURCE_BYTES_MOST, &contents);
    if (!failure) {
        return source_decode(path, text_string(&contents), contents.length, diagnostics);
    }
    // A pipe has no size, so it shows itself by how much came through.
    if (is_too_large(path) || contents.length >= SOURCE_BYTES_MOST) {
        report_limit(diagnostics, (Span){0}, "%s is larger than the limit of %d MB", path,
                     SOURCE_BYTES_MOST >> 20);
    } else {
        report_error(diagnostics, (Span){0}, "cannot read %s: %s", path, failure);
    }
    return NULL;
}

Source *source_of_text(const char *path, const char *text) {
    Source *source = NEW(Source);
    *source = (Source){.path = path, .text = text, .length = (int)strlen(text)};
    return source;
}

static void find_line_starts(Source *source) {
    const char *end = source->text + source->length;
    LIST_PUSH(source->line_starts, 0);
    for (const char *at = source->text; (at = memchr(at, '\n', end - at)); at++) {
        LIST_PUSH(source->line_starts, (int)(at + 1 - source->text));
    }
}

Position span_position(Span span) {
    Source *source = span.source;
    if (!source) {
        return (Position){0};
    }
    if (source->line_starts.count == 0) {
        find_line_starts(source);
    }
    int low = 0;
    int high = source->line_starts.count;
    while (high - low > 1) {
        int middle = low + (high - low) / 2;
        if (source->line_starts.items[middle] <= span.start) {
            low = middle;
        } else {
            high = middle;
        }
    }
    Position position = {.line = low + 1, .column = 1};
    for (int at = source->line_starts.items[low]; at < span.start; at++) {
        position.column += byte_starts_character(source->text[at]);
    }
    return position;
}

const char *span_text(Span span) {
    return span.source ? string_slice(span.source->text + span.start, span.end - span.start) : "";
}
