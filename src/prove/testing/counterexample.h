// Showing formulas false. Free variables of a formula are read as bound by `all`.
// Given a budget of steps, every function here gives the same answer on every run.
#ifndef ASPIK_PROVE_COUNTEREXAMPLE_H
#define ASPIK_PROVE_COUNTEREXAMPLE_H

#include "prove/testing/model.h"

// Holds interpreters, test values and models of the axioms. Make one for a spec and keep it.
typedef struct Tester Tester;

typedef struct Counterexample {
    TermList variables; // the formula's free variables, then those of its outer `all`
    TermList values;    // shrunk; a member of a loose sort is a made-up constant
    StringList model;   // what the loose sorts and ops were taken to be, a fact on each line
    StringList results; // what the formula's terms evaluate to, a fact on each line
} Counterexample;

// A tester for formulas that are to follow from these closed axioms.
Tester *tester_new(FormulaList axioms);

// The model that guides searches. It may be no true model: see `model_is_plausible`.
Model *tester_model(Tester *tester);

// A quick test that guides a search: whether some small values seem to make the formula false.
// It can err either way where loose ops have axioms, so never report its answer.
// Spends at most about TESTER_QUICK_STEPS of the budget, which may be NULL.
bool tester_refutes(Tester *tester, Formula *formula, Budget *budget);

enum { TESTER_QUICK_STEPS = 10000 };

// Searches by enumeration, narrowing and random values until the budget is spent or there is
// nothing left to try. A result is certain: the interpreter has replayed it, in a model that
// satisfies every axiom that bears on the formula. NULL says nothing; asked about the same formula
// next, the tester goes on from where it stopped.
Counterexample *counterexample_find(Tester *tester, Formula *formula, Budget *budget);

// No values can show that nothing exists, or that a term runs for ever; only a proof can. For a
// closed formula that says `ex` or has no variables, this is its negation; for any other, NULL.
Formula *counterexample_negation(Formula *formula);

// The values, the model and the results as lines for a person, such as "l = [0, 1]".
StringList counterexample_lines(const Counterexample *counterexample);

#endif
