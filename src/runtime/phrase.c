#include "runtime/phrase.h"

#include "runtime/failure.h"
#include "runtime/memory.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

// How many bytes of a long line are shown on each side of a fault.
enum { RT_EXCERPT_REACH = 60 };

static bool rt_continues_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

static RT_BRIEF int rt_count_characters(const char *text, int start, int end) {
    int count = 0;
    for (int index = start; index < end; index++) {
        count += !rt_continues_character(text[index]);
    }
    return count;
}

// Moves from the start of a fault to one end of what is shown of its line.
static RT_BRIEF int rt_excerpt_end(const RtPhrase *phrase, int from, int step) {
    int at = from;
    for (int taken = 0; step < 0 ? at > 0 : at < phrase->length; taken++) {
        if (phrase->text[step < 0 ? at - 1 : at] == '\n' ||
            (taken >= RT_EXCERPT_REACH && !rt_continues_character(phrase->text[at])) ||
            taken >= RT_EXCERPT_REACH + 4) {
            break;
        }
        at += step;
    }
    return at;
}

static RT_BRIEF void rt_underline(const RtPhrase *phrase, RtPlace place) {
    int start = rt_excerpt_end(phrase, place.start, -1);
    int end = rt_excerpt_end(phrase, place.start, 1);
    fputs("  ", stderr);
    for (int index = start; index < end; index++) {
        unsigned char byte = (unsigned char)phrase->text[index];
        fputc(byte < ' ' || byte == 0x7F ? ' ' : byte, stderr);
    }
    fprintf(stderr, "\n  %*s^", rt_count_characters(phrase->text, start, place.start), "");
    int stop = place.start + place.length < end ? place.start + place.length : end;
    for (int left = rt_count_characters(phrase->text, place.start, stop); left > 1; left--) {
        fputc('~', stderr);
    }
    fputc('\n', stderr);
}

RT_API bool rt_complain(const RtPhrase *phrase, RtPlace place, const char *format, ...) {
    long line = phrase->line;
    int line_start = 0;
    for (int index = 0; index < place.start; index++) {
        if (phrase->text[index] == '\n') {
            line++;
            line_start = index + 1;
        }
    }
    fflush(stdout);
    fprintf(stderr, "%s:%ld:%d: error: ", phrase->origin, line,
            1 + rt_count_characters(phrase->text, line_start, place.start));
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    rt_underline(phrase, place);
    return false;
}

RT_API void *rt_enlarge(void *items, int *capacity, size_t item_size) {
    if (*capacity > INT_MAX / 4) {
        rt_out_of_memory();
    }
    int larger_capacity = *capacity ? 2 * *capacity : 32;
    void *larger = rt_allocate_bytes((size_t)larger_capacity * item_size);
    if (items) {
        memcpy(larger, items, (size_t)*capacity * item_size);
        rt_release(items);
    }
    *capacity = larger_capacity;
    return larger;
}
