#include "base/diagnostics.h"

#include <ctype.h>
#include <string.h>

enum { SUGGESTED_LENGTH_MOST = 64 };

static void record(Diagnostics *diagnostics, Diagnostic *diagnostic) {
    int *count = diagnostic->severity == SEVERITY_ERROR ? &diagnostics->error_count
                                                        : &diagnostics->warning_count;
    if (++*count <= DIAGNOSTICS_KEPT_MOST) {
        LIST_PUSH(diagnostics->list, diagnostic);
    }
}

PRINTF_LIKE(4, 0)
static Diagnostic *report(Diagnostics *diagnostics, Severity severity, Span span,
                          const char *format, va_list arguments) {
    Text message = {0};
    text_vprintf(&message, format, arguments);
    Diagnostic *diagnostic = NEW(Diagnostic);
    *diagnostic =
        (Diagnostic){.severity = severity, .span = span, .message = text_string(&message)};
    record(diagnostics, diagnostic);
    return diagnostic;
}

Diagnostic *report_error(Diagnostics *diagnostics, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *diagnostic = report(diagnostics, SEVERITY_ERROR, span, format, arguments);
    va_end(arguments);
    return diagnostic;
}

Diagnostic *report_warning(Diagnostics *diagnostics, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *diagnostic = report(diagnostics, SEVERITY_WARNING, span, format, arguments);
    va_end(arguments);
    return diagnostic;
}

Diagnostic *report_limit(Diagnostics *diagnostics, Span span, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *diagnostic = report(diagnostics, SEVERITY_ERROR, span, format, arguments);
    va_end(arguments);
    diagnostics->limit_reached = true;
    return diagnostic;
}

void diagnostics_append(Diagnostics *diagnostics, const Diagnostics *others) {
    int error_count = diagnostics->error_count + others->error_count;
    int warning_count = diagnostics->warning_count + others->warning_count;
    FOR_EACH (Diagnostic *, diagnostic, others->list) {
        record(diagnostics, diagnostic);
    }
    diagnostics->error_count = error_count;
    diagnostics->warning_count = warning_count;
    diagnostics->limit_reached |= others->limit_reached;
}

void diagnostics_sort(Diagnostics *diagnostics, int first) {
    Diagnostic **items = diagnostics->list.items;
    for (int next = first + 1; next < diagnostics->list.count; next++) {
        Diagnostic *moved = items[next];
        int place = next;
        for (int index = next - 1; index >= first; index--) {
            Span span = items[index]->span;
            if (span.source == moved->span.source && span.start > moved->span.start) {
                place = index;
            }
        }
        memmove(items + place + 1, items + place, (next - place) * sizeof *items);
        items[place] = moved;
    }
}

bool diagnostics_are_full(const Diagnostics *diagnostics) {
    return diagnostics->limit_reached || diagnostics->error_count > DIAGNOSTICS_KEPT_MOST;
}

void diagnostic_note(Diagnostic *diagnostic, const char *format, ...) {
    Text note = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&note, format, arguments);
    va_end(arguments);
    LIST_PUSH(diagnostic->notes, text_string(&note));
}

static int least(int left, int right) {
    return left < right ? left : right;
}

static bool same_letter(char left, char right) {
    return tolower((unsigned char)left) == tolower((unsigned char)right);
}

// Insertions, deletions, changes and swaps of neighbours; case is free.
static int edit_distance(const char *left, int rows, const char *right, int columns) {
    int table[SUGGESTED_LENGTH_MOST + 1][SUGGESTED_LENGTH_MOST + 1];
    for (int row = 0; row <= rows; row++) {
        for (int column = 0; column <= columns; column++) {
            int best = row + column;
            if (row > 0 && column > 0) {
                best = table[row - 1][column - 1] + !same_letter(left[row - 1], right[column - 1]);
                best = least(best, 1 + least(table[row - 1][column], table[row][column - 1]));
            }
            if (row > 1 && column > 1 && same_letter(left[row - 1], right[column - 2]) &&
                same_letter(left[row - 2], right[column - 1])) {
                best = least(best, table[row - 2][column - 2] + 1);
            }
            table[row][column] = best;
        }
    }
    return table[rows][columns];
}

void diagnostic_suggest(Diagnostic *diagnostic, const char *name, StringList candidates) {
    int length = (int)strnlen(name, SUGGESTED_LENGTH_MOST + 1);
    const char *best = NULL;
    int bound = least((length + 1) / 3, 3) + 1;
    FOR_EACH (const char *, candidate, candidates) {
        int other = (int)strnlen(candidate, SUGGESTED_LENGTH_MOST + 1);
        if (length > SUGGESTED_LENGTH_MOST || other > SUGGESTED_LENGTH_MOST ||
            other >= length + bound || length >= other + bound || string_equal(name, candidate)) {
            continue;
        }
        int distance = edit_distance(name, length, candidate, other);
        if (distance < bound) {
            best = candidate;
            bound = distance;
        }
    }
    if (best) {
        diagnostic_note(diagnostic, "did you mean `%s`?", best);
    }
}
