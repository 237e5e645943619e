// Turns bytes, however they were saved, into the one form of text that the readers know.
#include "base/diagnostics.h"
#include "base/source.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

typedef struct Bytes {
    const char *start;
    size_t length;
} Bytes;

static bool starts_with(Bytes bytes, const char *mark, size_t length) {
    return bytes.length >= length && memcmp(bytes.start, mark, length) == 0;
}

// Unmarked UTF-16 shows in its ASCII characters, which each have a zero in the same half.
static const char *unmarked_utf16(Bytes bytes) {
    size_t zeros[2] = {0};
    size_t length = bytes.length < 4096 ? bytes.length : 4096;
    for (size_t at = 0; at < length; at++) {
        zeros[at % 2] += bytes.start[at] == 0;
    }
    for (int half = 0; half < 2 && bytes.length % 2 == 0; half++) {
        if (zeros[half] > length / 4 && zeros[1 - half] <= length / 32) {
            return half == 0 ? "UTF-16BE" : "UTF-16LE";
        }
    }
    return NULL;
}

static int read_character(Bytes bytes, size_t at, utf8proc_int32_t *character) {
    return (int)utf8proc_iterate((const utf8proc_uint8_t *)bytes.start + at,
                                 (utf8proc_ssize_t)(bytes.length - at), character);
}

// Windows-1252 includes Latin-1. A file that is UTF-8 in part is damaged, and is not guessed at.
static bool is_code_page(Bytes bytes) {
    int valid = 0;
    int invalid = 0;
    for (size_t at = 0; at < bytes.length; at++) {
        if (bytes.start[at] & 0x80) {
            utf8proc_int32_t character;
            int size = read_character(bytes, at, &character);
            valid += size > 0;
            invalid += size < 0;
            at += size > 0 ? size - 1 : 0;
        }
    }
    return invalid > 0 && valid == 0;
}

// NULL for UTF-8.
static const char *find_encoding(Bytes bytes) {
    if (starts_with(bytes, "\xff\xfe\0\0", 4)) {
        return "UTF-32LE";
    }
    if (starts_with(bytes, "\0\0\xfe\xff", 4)) {
        return "UTF-32BE";
    }
    if (starts_with(bytes, "\xff\xfe", 2)) {
        return "UTF-16LE";
    }
    if (starts_with(bytes, "\xfe\xff", 2)) {
        return "UTF-16BE";
    }
    const char *unmarked = unmarked_utf16(bytes);
    if (unmarked) {
        return unmarked;
    }
    return is_code_page(bytes) ? "WINDOWS-1252" : NULL;
}

// Converts as far as the bytes are valid, and tells whether that is all the way.
static bool convert(Bytes *bytes, const char *encoding) {
    size_t room = 3 * bytes->length + 1;
    char *converted = memory_allocate_bytes(room);
    char *output = converted;
    char *input = (char *)bytes->start;
    size_t left = bytes->length;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter != -1) {
        iconv(converter, &input, &left, &output, &room);
        iconv_close(converter);
    }
    *bytes = (Bytes){converted, output - converted};
    return left == 0;
}

// What word processors and PDF files put in place of plain text; NULL for any other character.
static const char *plain_form(utf8proc_int32_t character) {
    static const char *const ligatures[] = {"ff", "fi", "fl", "ffi", "ffl"};
    if (character >= 0xfb00 && character < 0xfb00 + COUNT_OF(ligatures)) {
        return ligatures[character - 0xfb00];
    }
    switch (character) {
    case 0x00ad: // soft hyphen
    case 0x200b: // zero-width space
    case 0x2060: // word joiner
    case 0xfeff: // byte-order mark
        return "";
    case 0x0085: // next line
    case 0x2028: // line separator
    case 0x2029: // paragraph separator
        return "\n";
    case 0x2010: // hyphen
    case 0x2011: // non-breaking hyphen
    case 0x2013: // en dash
    case 0x2212: // minus
        return "-";
    case 0x2019: // apostrophe
    case 0x2032: // prime
        return "'";
    case 0x2217: // asterisk operator
        return "*";
    default:
        return utf8proc_category(character) == UTF8PROC_CATEGORY_ZS ? " " : NULL;
    }
}

static size_t plain_run(Bytes bytes, size_t start) {
    size_t end = start;
    while (end < bytes.length && (signed char)bytes.start[end] > 0 && bytes.start[end] != '\r') {
        end++;
    }
    return end - start;
}

// Copies up to the first fault, and returns what that is, or NULL.
static const char *clean(Bytes bytes, Text *text, bool *is_ascii) {
    for (size_t at = 0;;) {
        size_t run = plain_run(bytes, at);
        text_add_bytes(text, bytes.start + at, run);
        at += run;
        if (at == bytes.length) {
            return NULL;
        }
        utf8proc_int32_t character;
        int size = read_character(bytes, at, &character);
        if (size < 0) {
            return "this byte is not valid UTF-8, though other parts of the file are; "
                   "save the file as UTF-8";
        }
        if (character == 0) {
            return "the file holds a NUL byte, so it is not text";
        }
        if (character == '\r') {
            text_add_char(text, '\n');
            size += at + 1 < bytes.length && bytes.start[at + 1] == '\n';
        } else if (plain_form(character)) {
            text_add(text, plain_form(character));
        } else {
            text_add_bytes(text, bytes.start + at, size);
            *is_ascii = false;
        }
        at += size;
    }
}

static const char *compose(const char *text) {
    char *composed = (char *)utf8proc_NFC((const utf8proc_uint8_t *)text);
    if (!composed) {
        return text;
    }
    const char *copy = string_slice(composed, strlen(composed));
    free(composed);
    return copy;
}

Source *source_decode(const char *path, const char *bytes, size_t length,
                      Diagnostics *diagnostics) {
    Bytes input = {bytes, length};
    if (plain_run(input, 0) == length && !memchr(bytes, '\x1a', length)) {
        return source_of_text(path, string_slice(bytes, length));
    }
    const char *encoding = find_encoding(input);
    bool is_whole = !encoding || convert(&input, encoding);
    if (input.length > 0 && input.start[input.length - 1] == '\x1a') {
        input.length--; // the end-of-file mark of DOS
    }
    Text text = {0};
    bool is_ascii = true;
    const char *fault = clean(input, &text, &is_ascii);
    if (!fault && !is_whole) {
        fault = string_format("the file cannot be read as UTF-8 or %s; save it as UTF-8", encoding);
    }
    Source *source =
        source_of_text(path, is_ascii ? text_string(&text) : compose(text_string(&text)));
    if (fault) {
        report_error(diagnostics, (Span){source, source->length, source->length}, "%s", fault);
        return NULL;
    }
    return source;
}
