// What linear arithmetic cannot do with `div` and `mod`: divisors that are not numerals, and
// quotients that are factors or arguments of calls.
#ifndef ASPIK_PROVE_DIVISION_H
#define ASPIK_PROVE_DIVISION_H

#include "prove/goal.h"

// A step that takes multiples of the divisor out of the dividend, or removes the division where the
// dividend is the smaller; NULL unless the facts show the divisor positive.
Step *division_rewrite(Simplifier *simplifier, Term *term);

// Recursion by halves needs a variable whose rest is known in the form `2 * k + rest`. The first
// finds a quotient to split on, which gives it a name; the second then adds that equation, and
// returns whether it did.
Term *division_unnamed_quotient(const Goal *goal, TermList subterms);
bool division_solve(Goal *goal);

#endif
