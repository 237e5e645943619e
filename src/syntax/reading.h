// What the Flex and Bison readers have in common: limits, memory and the wording of errors.
#ifndef ASPIK_SYNTAX_READING_H
#define ASPIK_SYNTAX_READING_H

#include "base/diagnostics.h"
#include "syntax/tree.h"

enum {
    NUMERAL_DIGITS_MOST = 1000000,
    NAME_BYTES_MOST = 10000,
    NESTING_MOST = 1000000,
    PARSER_ENTRIES_PER_LEVEL = 7, // what `case ... is ... * pattern :` holds on Bison's stack
};

// Bison's stack holds trees, so the collector has to see it.
#define YYMALLOC memory_allocate
#define YYFREE(block) ((void)(block))
#define YYMAXDEPTH (NESTING_MOST * PARSER_ENTRIES_PER_LEVEL)
#define YYLLOC_DEFAULT(whole, parts, count)                                                        \
    ((whole) = (Extent){(count) ? YYRHSLOC(parts, 1).start : YYRHSLOC(parts, 0).end,               \
                        YYRHSLOC(parts, count).end})

// Reports `expected A, B or C, found D`. An empty span is the end of the text.
Diagnostic *report_unexpected(Diagnostics *diagnostics, Span found, StringList expected);

// Reports a character that no token starts with.
void report_stray_character(Diagnostics *diagnostics, Span character);

// Reports that the parser's stack is full.
void report_deep_nesting(Diagnostics *diagnostics, Span span);

// Whether a name is within the limit; if not, reports that.
bool name_is_within_limit(Diagnostics *diagnostics, Span name);

// How many bytes at the start of the span may stand in a name, as far as those past ASCII decide:
// letters of any script, then also marks and digits.
int name_length(Span span);

#endif
