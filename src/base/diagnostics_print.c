// Shows diagnostics with an excerpt of the line and an underline.
#include "base/diagnostics.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <utf8proc.h>

// A long line is cut to this many bytes on each side of the span's start.
enum { EXCERPT_REACH = 100, TAB_WIDTH = 4 };

typedef struct Colours {
    const char *bold;
    const char *accent;
    const char *plain;
} Colours;

static Colours colours_for(FILE *stream, Severity severity) {
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    if (!isatty(fileno(stream)) || (refusal && *refusal) ||
        (terminal && string_equal(terminal, "dumb"))) {
        return (Colours){"", "", ""};
    }
    return (Colours){"\033[1m", severity == SEVERITY_ERROR ? "\033[1;31m" : "\033[1;35m", "\033[m"};
}

// Copies the character at `*at` in a form that is safe on a terminal, and returns its width.
static int show_character(Text *line, const Source *source, int *at) {
    const char *bytes = source->text + *at;
    utf8proc_int32_t character;
    int size =
        (int)utf8proc_iterate((const utf8proc_uint8_t *)bytes, source->length - *at, &character);
    *at += size > 0 ? size : 1;
    if (size > 0 && character == '\t') {
        text_add_spaces(line, TAB_WIDTH);
        return TAB_WIDTH;
    }
    if (size <= 0 || utf8proc_category(character) == UTF8PROC_CATEGORY_CC ||
        utf8proc_category(character) == UTF8PROC_CATEGORY_CF) {
        text_add_char(line, '?');
        return 1;
    }
    text_add_bytes(line, bytes, size);
    return utf8proc_charwidth(character);
}

static void add_excerpt(Text *output, Span span, Position position, Colours colours) {
    const Source *source = span.source;
    int at = source->line_starts.items[position.line - 1];
    Text line = {0};
    int before = 0;
    int under = 0;
    if (span.start - at > EXCERPT_REACH) {
        at = span.start - EXCERPT_REACH;
        while (at < span.start && !byte_starts_character(source->text[at])) {
            at++;
        }
        text_add(&line, "...");
        before = (int)line.length;
    }
    while (at < source->length && source->text[at] != '\n') {
        if (at > span.start + EXCERPT_REACH) {
            text_add(&line, "...");
            break;
        }
        int start = at;
        int width = show_character(&line, source, &at);
        before += start < span.start ? width : 0;
        under += start >= span.start && start < span.end ? width : 0;
    }
    text_printf(output, "%5d | %s\n      | ", position.line, text_string(&line));
    text_add_spaces(output, before);
    text_printf(output, "%s^", colours.accent);
    for (int column = 1; column < under; column++) {
        text_add_char(output, '~');
    }
    text_printf(output, "%s\n", colours.plain);
}

static void print_diagnostic(const Diagnostic *diagnostic, FILE *stream) {
    Colours colours = colours_for(stream, diagnostic->severity);
    Span span = diagnostic->span;
    Position position = span_position(span);
    const char *place =
        span.source ? string_format("%s:%d:%d", span.source->path, position.line, position.column)
                    : "aspik";
    Text output = {0};
    text_printf(&output, "%s%s: %s%s:%s %s\n", colours.bold, place, colours.accent,
                diagnostic->severity == SEVERITY_ERROR ? "error" : "warning", colours.plain,
                diagnostic->message);
    if (span.source && span.source->length > 0) {
        add_excerpt(&output, span, position, colours);
    }
    FOR_EACH (const char *, note, diagnostic->notes) {
        text_printf(&output, "      = %s\n", note);
    }
    fputs(text_string(&output), stream);
}

void diagnostics_print(const Diagnostics *diagnostics, FILE *stream) {
    FOR_EACH (Diagnostic *, diagnostic, diagnostics->list) {
        print_diagnostic(diagnostic, stream);
    }
    if (diagnostics->error_count + diagnostics->warning_count > diagnostics->list.count) {
        fprintf(stream, "aspik: only the first %d errors and %d warnings are shown\n",
                DIAGNOSTICS_KEPT_MOST, DIAGNOSTICS_KEPT_MOST);
    }
}
