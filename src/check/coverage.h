// Which values a series of patterns leaves out, and which of the patterns add nothing.
#ifndef ASPIK_CHECK_COVERAGE_H
#define ASPIK_CHECK_COVERAGE_H

#include "core/term.h"

typedef struct Coverage {
    Term *missing;       // a pattern of values that no arm matches, or NULL
    IntList unreachable; // the arms that no value reaches
} Coverage;

// The problem is exponential at worst, so the search gives up after a number of steps in
// proportion to the patterns; it then tells only what it is sure of.
Coverage coverage_of(ArmList arms);

// A missing pattern as text, with `_` for each variable.
const char *pattern_text(Term *pattern);

#endif
