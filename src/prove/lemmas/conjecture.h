// Theory exploration: guessing lemmas by testing small terms. A conjecture has only survived tests.
// Each is a closed formula `all ...: left = right` with the larger side on the left, a boolean
// term that holds, or one of these under a condition: `all ...: condition -> ...`.
#ifndef ASPIK_PROVE_CONJECTURE_H
#define ASPIK_PROVE_CONJECTURE_H

#include "prove/testing/counterexample.h"

typedef struct Exploration Exploration;

// Explores terms over the ops, the constructors of their sorts, 0, 1 and +.
Exploration *exploration_new(Tester *tester, OpList ops);

// The next conjecture, smallest first; none is an instance of an earlier or a known one.
// NULL if the budget is spent, when a later call goes on from there, or if there are no more.
Formula *exploration_next(Exploration *exploration, Budget *budget);

// Tells of a law that is known already, so that its instances are left out.
void exploration_know(Exploration *exploration, Formula *law);

// Terms over the ops and the target's own subterms that equal the target in every test in which
// the conditions hold, smallest first. None contains the target. This finds the right side of a
// lemma whose left side is taken from a stuck goal.
TermList conjecture_equal_terms(Tester *tester, Term *target, FormulaList conditions, OpList ops,
                                Budget *budget);

// For a defined op on numbers, a term over its definition's parameters and the primitives that
// agrees with it in every test, such as `(n * n + n) div 2` or `x <= y`; NULL if none is found.
Term *conjecture_closed_form(Tester *tester, Op *op, Budget *budget);

#endif
