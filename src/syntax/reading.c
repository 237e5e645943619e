#include "syntax/reading.h"

#include <utf8proc.h>

enum { QUOTED_BYTES_MOST = 60 };

static const char *quoted(Span span) {
    Span shown = span;
    if (shown.end - shown.start > QUOTED_BYTES_MOST) {
        shown.end = shown.start + QUOTED_BYTES_MOST;
        while (shown.end > shown.start && !byte_starts_character(span.source->text[shown.end])) {
            shown.end--;
        }
    }
    return string_format("`%s%s`", span_text(shown), shown.end < span.end ? "..." : "");
}

Diagnostic *report_unexpected(Diagnostics *diagnostics, Span found, StringList expected) {
    Text choices = {0};
    FOR_EACH (const char *, choice, expected) {
        if (choice_index > 0) {
            text_add(&choices, choice_index == expected.count - 1 ? " or " : ", ");
        }
        text_add(&choices, choice);
    }
    const char *what = "the end of the text";
    if (found.end > found.start) {
        what = found.source->text[found.start] == '\n' ? "the end of the line" : quoted(found);
    }
    return report_error(diagnostics, found, "expected %s, found %s", text_string(&choices), what);
}

static int first_character(Span span, utf8proc_int32_t *character) {
    return (int)utf8proc_iterate((const utf8proc_uint8_t *)span.source->text + span.start,
                                 span.end - span.start, character);
}

void report_stray_character(Diagnostics *diagnostics, Span character) {
    utf8proc_int32_t code;
    if (first_character(character, &code) <= 0) {
        report_error(diagnostics, character, "this byte is not valid UTF-8");
    } else if (code > ' ' && code < 0x7f) {
        report_error(diagnostics, character, "unexpected character `%c`", code);
    } else {
        report_error(diagnostics, character, "unexpected character U+%04X", (unsigned)code);
    }
}

void report_deep_nesting(Diagnostics *diagnostics, Span span) {
    report_limit(diagnostics, span, "the text is nested deeper than the limit of %d levels",
                 NESTING_MOST);
}

bool name_is_within_limit(Diagnostics *diagnostics, Span name) {
    if (name.end - name.start > NAME_BYTES_MOST) {
        report_limit(diagnostics, name, "this name is longer than the limit of %d bytes",
                     NAME_BYTES_MOST);
        return false;
    }
    return true;
}

int name_length(Span span) {
    Span rest = span;
    while (rest.start < rest.end) {
        utf8proc_int32_t code = (unsigned char)span.source->text[rest.start];
        int size = code < 0x80 ? 1 : first_character(rest, &code);
        if (size <= 0) {
            break;
        }
        if (size > 1) {
            // The categories run: letters, marks, digits and other numbers such as subscripts.
            utf8proc_category_t category = utf8proc_category(code);
            utf8proc_category_t last =
                rest.start == span.start ? UTF8PROC_CATEGORY_LO : UTF8PROC_CATEGORY_NO;
            if (category < UTF8PROC_CATEGORY_LU || category > last) {
                break;
            }
        }
        rest.start += size;
    }
    return rest.start - span.start;
}
