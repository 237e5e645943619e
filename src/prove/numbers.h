// Normal forms of number terms and comparisons, so that equal ones are usually one term.
//
// A sum is its sorted polynomial. A comparison is `P = Q`, `P <= Q` or the negation of one, with
// nothing common to both sides and no negative coefficient.
#ifndef ASPIK_PROVE_NUMBERS_H
#define ASPIK_PROVE_NUMBERS_H

#include "kernel/arithmetic.h"
#include "kernel/proof.h"

// The polynomial as a term of the sort, or NULL if it has no spelling as a nat.
Term *numbers_term(Polynomial polynomial, Sort *sort);

// The normal form of `polynomial = 0`, or of `polynomial >= 0`.
Term *numbers_comparison(Polynomial polynomial, bool is_equality);

// A step towards the normal form of a call of an arithmetic primitive whose arguments are normal.
Step *numbers_normalize(Term *term);

// Inside `P mod m`, a factor `a mod m` of P may be `a`, since they differ by a multiple of m.
typedef struct InnerModulo {
    Step *expansion; // from P with `a` to a term that equals `P + factor * m`; NULL if P has no
                     // such factor
    Term *factor;
} InnerModulo;

// The premises must show the modulus not to be 0, unless it is a numeral.
InnerModulo numbers_inner_modulo(Term *term, StepList premises);

// Whether the monomial `part` divides `whole`; if so, finds the atoms that are left.
bool numbers_cofactor(Term *whole, Term *part, TermList *atoms);

// Whether the term is a sum, a multiple, a negation or a conversion to int: not a monomial.
bool numbers_is_sum(Term *term);

// Whether the term calls a primitive from numbers to a number.
bool numbers_is_operation(Term *term);

// The atoms of both sides of a comparison, and those that arithmetic explains them by.
TermList numbers_atoms(Term *comparison);

#endif
