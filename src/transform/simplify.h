// Terms without `let` and `case`, under the outcomes of the tests that lead to them.
// Everything here keeps the meaning, undefined values included.
#ifndef ASPIK_TRANSFORM_SIMPLIFY_H
#define ASPIK_TRANSFORM_SIMPLIFY_H

#include "core/formula.h"
#include "transform/function.h"

// What is known on the way to a subterm, the latest first. NULL is nothing.
typedef const struct Facts {
    Term *term;    // has a value
    Term *outcome; // that value, true or false; NULL if the term is no test
    const struct Facts *earlier;
} Facts;

// The facts and that the test has this outcome.
Facts *facts_with_test(Facts *facts, Term *test, bool outcome);

// What the tests showed, or NULL if there were none.
Formula *facts_formula(Facts *facts);

// Whether the term has a value, as far as its form and the facts show.
bool facts_show_defined(Facts *facts, Term *term);

// Decides tests, selects from constructors, and folds numerals.
Term *simplify_under(Term *term, Facts *facts);

// Calls `visit` with the facts of each way on which the test is true.
void simplify_each_way(Term *test, Facts *facts, void (*visit)(void *context, Facts *facts),
                       void *context);

// Evaluates the calls that their arguments' constructors decide: `append([a], k)` is `cons(a, k)`.
// Calls of `except`, whose definition the term is to become, stay.
Term *simplify_known_calls(Term *term, Op *except);

#endif
