// Strings: building, formatting and interning.
#ifndef ASPIK_BASE_TEXT_H
#define ASPIK_BASE_TEXT_H

#include "base/list.h"

#include <stdarg.h>
#include <stdbool.h>

#define PRINTF_LIKE(pattern, first) __attribute__((format(printf, pattern, first)))

// A growing string; `{0}` is empty.
typedef struct Text {
    char *bytes;
    size_t length;
    size_t capacity;
} Text;

// Each appends to the text.
void text_add(Text *text, const char *string);
void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add_char(Text *text, char character);
void text_add_spaces(Text *text, int count);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vprintf(Text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

// The text so far, ending in NUL; valid until the next change.
const char *text_string(const Text *text);

// Each returns a new string.
const char *string_format(const char *format, ...) PRINTF_LIKE(1, 2);
const char *string_slice(const char *bytes, size_t length);
const char *string_join(StringList strings, const char *separator);

// Comparisons by content.
bool string_equal(const char *left, const char *right);
bool string_starts_with(const char *string, const char *prefix);
bool string_ends_with(const char *string, const char *suffix);

// The one copy of a string: interned names are equal exactly when their pointers are.
const char *name_intern(const char *string);
const char *name_intern_bytes(const char *bytes, size_t length);

#endif
