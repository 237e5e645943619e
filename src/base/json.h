// JSON for `--json` and for the web page.
#ifndef ASPIK_BASE_JSON_H
#define ASPIK_BASE_JSON_H

#include "base/diagnostics.h"

#include <jansson.h>

// A JSON string, whatever the bytes are; null for NULL.
json_t *json_of_string(const char *string);

// An array of such strings.
json_t *json_of_strings(StringList strings);

// Sets `file`, `line` and `column` on the object, if the span is a place.
void json_set_place(json_t *object, Span span);

// An array of {severity, message, notes, file, line, column}.
json_t *json_of_diagnostics(const Diagnostics *diagnostics);

// Prints the value to standard output and releases it.
void json_print(json_t *value);

#endif
