// Sums of multiples of terms. Reading one off a term takes no notice of subtraction that stops at
// 0 or of undefined parts, so it is a guess, to be checked with affine.h where it matters.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_LINEAR_H
#define ASPIK_TRANSFORM_INCREMENTAL_LINEAR_H

#include "core/term.h"

typedef struct Multiple {
    Term *term;
    long factor; // not 0
} Multiple;

// `{0}` is zero. A sum never changes.
typedef struct Linear {
    LIST(Multiple) multiples;
    long constant;
} Linear;

typedef LIST(Linear) LinearList;

// The sum that a term of a number sort is, and one for the difference of two.
Linear linear_of(Term *term);
Linear linear_difference(Term *left, Term *right);

// left + factor * right
Linear linear_add(Linear left, long factor, Linear right);

// factor * sum + constant
Linear linear_scale(Linear sum, long factor, long constant);

// The factor of the term in the sum.
long linear_factor(Linear sum, Term *term);

// Whether `term` is `variable` plus a constant; if so, finds it.
bool linear_shift(Term *term, Term *variable, long *shift);

// The sum's value in a number sort. In nat, it must not be negative, or else gives 0.
Term *linear_term(Linear sum, Sort *sort);

// The test `sum <= 0`, written without subtraction.
Term *linear_test(Linear sum);

// The sum for a person. `names` holds strings for some of its terms.
const char *linear_text(Linear sum, const Map *names);

// The differences between the sides of the comparisons of numbers in the term.
LinearList linear_comparisons(Term *term);

#endif
