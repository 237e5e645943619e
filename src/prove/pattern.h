// Matching of terms of the logic, with sums matched up to arithmetic: `n + 1` fits `a + b + 2`.
// A match is a guess; where it was not exact, the caller must show the instance equal to the term.
#ifndef ASPIK_PROVE_PATTERN_H
#define ASPIK_PROVE_PATTERN_H

#include "core/term.h"

// Values for some of the variables; NULL where there is none yet.
typedef struct Binding {
    TermList variables;
    Term **values;
} Binding;

// A binding with no values.
Binding binding_empty(TermList variables);

// An independent copy.
Binding binding_copy(Binding binding);

// Gives each variable without a value one that nothing is known about.
void binding_complete(Binding binding);

// Whether every variable of the term has a value.
bool binding_covers(Binding binding, Term *term);

// The term with the values put in, and nothing computed.
Term *binding_apply(Binding binding, Term *term);

// Extends the binding so that the pattern becomes the term. On failure the binding is unchanged.
bool pattern_match(Binding binding, Term *pattern, Term *term);

#endif
