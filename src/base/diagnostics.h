// Errors and warnings with their places, collected so that one run reports several.
#ifndef ASPIK_BASE_DIAGNOSTICS_H
#define ASPIK_BASE_DIAGNOSTICS_H

#include "base/source.h"
#include "base/text.h"

#include <stdio.h>

typedef enum Severity { SEVERITY_ERROR, SEVERITY_WARNING } Severity;

typedef struct Diagnostic {
    Severity severity;
    Span span;
    const char *message;
    StringList notes; // shown under the underline
} Diagnostic;

// Errors past this many, and likewise warnings, are counted but not kept.
enum { DIAGNOSTICS_KEPT_MOST = 100 };

// `{0}` is empty.
struct Diagnostics {
    LIST(Diagnostic *) list;
    int error_count;
    int warning_count;
    bool limit_reached; // an error is a stated limit, so the exit status is EXIT_LIMIT
};

// Each records a diagnostic and returns it, so that notes can be added.
Diagnostic *report_error(Diagnostics *diagnostics, Span span, const char *format, ...)
    PRINTF_LIKE(3, 4);
Diagnostic *report_warning(Diagnostics *diagnostics, Span span, const char *format, ...)
    PRINTF_LIKE(3, 4);
Diagnostic *report_limit(Diagnostics *diagnostics, Span span, const char *format, ...)
    PRINTF_LIKE(3, 4);

// Adds all that `others` holds.
void diagnostics_append(Diagnostics *diagnostics, const Diagnostics *others);

// Puts the diagnostics from position `first` on into the order of the text, file by file.
void diagnostics_sort(Diagnostics *diagnostics, int first);

// Whether further errors would go unseen, so that looking for them is wasted.
bool diagnostics_are_full(const Diagnostics *diagnostics);

// Adds a line of help.
void diagnostic_note(Diagnostic *diagnostic, const char *format, ...) PRINTF_LIKE(2, 3);

// Adds a did-you-mean note if a candidate is close to the name.
void diagnostic_suggest(Diagnostic *diagnostic, const char *name, StringList candidates);

// Prints each as `FILE:LINE:COLUMN: error: ...` with the line, an underline and the notes.
// Uses colour on a terminal unless NO_COLOR is set.
void diagnostics_print(const Diagnostics *diagnostics, FILE *stream);

#endif
