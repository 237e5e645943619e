#include "base/json.h"

#include <utf8proc.h>

// A file name need not be UTF-8, but JSON must.
json_t *json_of_string(const char *string) {
    if (!string) {
        return json_null();
    }
    Text clean = {0};
    while (*string) {
        utf8proc_int32_t character;
        utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)string, -1, &character);
        if (length > 0) {
            text_add_bytes(&clean, string, (size_t)length);
        } else {
            text_add(&clean, "\uFFFD");
        }
        string += length > 0 ? length : 1;
    }
    return json_string(text_string(&clean));
}

json_t *json_of_strings(StringList strings) {
    json_t *array = json_array();
    FOR_EACH (const char *, string, strings) {
        json_array_append_new(array, json_of_string(string));
    }
    return array;
}

void json_set_place(json_t *object, Span span) {
    if (span.source) {
        Position position = span_position(span);
        json_object_set_new(object, "file", json_of_string(span.source->path));
        json_object_set_new(object, "line", json_integer(position.line));
        json_object_set_new(object, "column", json_integer(position.column));
    }
}

json_t *json_of_diagnostics(const Diagnostics *diagnostics) {
    json_t *array = json_array();
    FOR_EACH (Diagnostic *, diagnostic, diagnostics->list) {
        const char *severity = diagnostic->severity == SEVERITY_ERROR ? "error" : "warning";
        json_t *object = json_pack("{s:s, s:o, s:o}", "severity", severity, "message",
                                   json_of_string(diagnostic->message), "notes",
                                   json_of_strings(diagnostic->notes));
        json_set_place(object, diagnostic->span);
        json_array_append_new(array, object);
    }
    return array;
}

void json_print(json_t *value) {
    json_dumpf(value, stdout, JSON_INDENT(2));
    putchar('\n');
    json_decref(value);
}
