// Last resorts for a goal that rewriting has left open, short of splitting it or proving a lemma.
#ifndef ASPIK_PROVE_CLOSING_H
#define ASPIK_PROVE_CLOSING_H

#include "prove/goal.h"

// Adds equations between calls whose arguments are equal by arithmetic. Returns whether it did.
bool closing_equate(Goal *goal);

// Where a value is said to be made of itself, as in `l = cons(x, append(k, l))`, adds that both
// sides have one size. Returns whether it did.
bool closing_compare_sizes(Goal *goal);

// Tries likely values in each fact that holds for all values. Returns whether that added a fact.
bool closing_specialize(Goal *goal);

// A stated law may fit a call only once its instance is simplified, as `f(n, g(k))` fits `f(n, 0)`
// if `g(0)` is 0. Tries likely values for what does not match. Returns whether that added a fact.
bool closing_narrow(Goal *goal);

// Refutes the comparisons among the facts, and their products, with the exact solver; or NULL.
Step *closing_arithmetic(Goal *goal);

#endif
