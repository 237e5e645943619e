#include "base/text.h"

#include "base/random.h"

#include <stdio.h>
#include <string.h>

// Makes room for `more` bytes and a NUL, and returns where they go.
static char *reserve(Text *text, size_t more) {
    if (text->length + more >= text->capacity) {
        size_t capacity = text->length * 2 + more + 31;
        char *bytes = memory_allocate_bytes(capacity);
        if (text->length > 0) {
            memcpy(bytes, text->bytes, text->length);
        }
        text->bytes = bytes;
        text->capacity = capacity;
    }
    return text->bytes + text->length;
}

static void advance(Text *text, size_t length) {
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add_bytes(Text *text, const char *bytes, size_t length) {
    if (length > 0) {
        memcpy(reserve(text, length), bytes, length);
        advance(text, length);
    }
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

void text_add_char(Text *text, char character) {
    *reserve(text, 1) = character;
    advance(text, 1);
}

void text_add_spaces(Text *text, int count) {
    if (count > 0) {
        memset(reserve(text, (size_t)count), ' ', (size_t)count);
        advance(text, (size_t)count);
    }
}

void text_vprintf(Text *text, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    char *end = reserve(text, strlen(format));
    size_t room = text->capacity - text->length;
    size_t length = (size_t)vsnprintf(end, room, format, arguments);
    if (length >= room) {
        vsnprintf(reserve(text, length), length + 1, format, again);
    }
    va_end(again);
    advance(text, length);
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

const char *text_string(const Text *text) {
    if (!text->bytes) {
        return "";
    }
    text->bytes[text->length] = '\0'; // a caller may have cut `length`
    return text->bytes;
}

const char *string_format(const char *format, ...) {
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    return text_string(&text);
}

const char *string_slice(const char *bytes, size_t length) {
    char *slice = memory_allocate_bytes(length + 1);
    if (length > 0) {
        memcpy(slice, bytes, length);
    }
    slice[length] = '\0';
    return slice;
}

const char *string_join(StringList strings, const char *separator) {
    Text text = {0};
    for (int i = 0; i < strings.count; i++) {
        text_add(&text, i > 0 ? separator : "");
        text_add(&text, strings.items[i]);
    }
    return text_string(&text);
}

bool string_equal(const char *left, const char *right) {
    return strcmp(left, right) == 0;
}

bool string_starts_with(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool string_ends_with(const char *string, const char *suffix) {
    size_t length = strlen(string);
    size_t suffix_length = strlen(suffix);
    return length >= suffix_length && string_equal(string + length - suffix_length, suffix);
}

typedef struct NameTable {
    const char **slots;
    size_t size;
    size_t count;
} NameTable;

static NameTable names;

static const char **find_name(const NameTable *table, const char *bytes, size_t length) {
    uint64_t hash = 0;
    for (size_t i = 0; i < length; i++) {
        hash = (hash + (unsigned char)bytes[i]) * 0x100000001b3U;
    }
    for (size_t at = hash_mix(hash, length);; at++) {
        const char **slot = &table->slots[at & (table->size - 1)];
        if (!*slot || (strncmp(*slot, bytes, length) == 0 && !(*slot)[length])) {
            return slot;
        }
    }
}

static void grow_names(void) {
    NameTable grown = {.size = names.size ? names.size * 4 : 1024, .count = names.count};
    grown.slots = NEW_ARRAY(const char *, grown.size);
    for (size_t i = 0; i < names.size; i++) {
        if (names.slots[i]) {
            *find_name(&grown, names.slots[i], strlen(names.slots[i])) = names.slots[i];
        }
    }
    names = grown;
}

const char *name_intern_bytes(const char *bytes, size_t length) {
    length = strnlen(bytes, length);
    if (names.count * 2 >= names.size) {
        grow_names();
    }
    const char **slot = find_name(&names, bytes, length);
    if (!*slot) {
        *slot = string_slice(bytes, length);
        names.count++;
    }
    return *slot;
}

const char *name_intern(const char *string) {
    return name_intern_bytes(string, strlen(string));
}
