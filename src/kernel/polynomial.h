// Number terms of the logic as polynomials with integer coefficients. Whatever is not a sum,
// product, negation, difference of ints or conversion to int is an atom.
#ifndef ASPIK_KERNEL_POLYNOMIAL_H
#define ASPIK_KERNEL_POLYNOMIAL_H

#include "core/term.h"

typedef struct Summand {
    Term *monomial; // a sorted product of atoms, a nat if all are; NULL for the constant
    Number coefficient;
} Summand;

// Sorted by monomial, the constant last; no coefficient is 0. Never changed once made.
typedef LIST(Summand) Polynomial;

// The polynomial that has the term's value.
Polynomial polynomial_of(Term *term);

// `left + factor * right`.
Polynomial polynomial_add(Polynomial left, Number factor, Polynomial right);

// The polynomial plus a constant.
Polynomial polynomial_shift(Polynomial polynomial, long constant);

// The polynomial of `left - right`, which may be negative whatever their sort.
Polynomial polynomial_difference(Term *left, Term *right);

// The constant summand, or 0.
Number polynomial_constant(Polynomial polynomial);

// Whether there is no other summand.
bool polynomial_is_constant(Polynomial polynomial);

// The atoms of a monomial in order, with repeats.
TermList monomial_atoms(Term *monomial);

// The monomial with these atoms, which it sorts; NULL if there are none.
Term *monomial_of(TermList atoms);

#endif
