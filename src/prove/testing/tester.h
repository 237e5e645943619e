// What the parts of the counterexample search share.
#ifndef ASPIK_PROVE_TESTER_H
#define ASPIK_PROVE_TESTER_H

#include "prove/testing/counterexample.h"
#include "prove/testing/truth.h"

struct Tester {
    FormulaList axioms;
    LIST(LooseSymbols) symbols; // of each axiom, once they are needed
    Model *guide;
    Map pools;         // Sort * -> ValueList *
    Map calls;         // the hash of a call -> its Result *
    struct Hunt *hunt; // the last search for a counterexample, which can go on
    Op *conjunction;
    Op *disjunction;
};

// A formula whose outer `all`, and those that can be moved there, are left off.
typedef struct Question {
    Formula *body;
    TermList variables;
} Question;

Question question_of(Formula *formula);

// The value that a variable has in a numbered test; the sort must have values. Early tests have
// small values, and variables with other numbers have other values.
Value tester_value(Tester *tester, Sort *sort, int variable, int test);

// Whether the guide's sampler can make a value for each variable.
bool tester_can_assign(Tester *tester, TermList variables);

// The axioms that share a loose op or sort with the formula, or with another such axiom.
// `symbols` receives all of those ops and sorts.
FormulaList tester_relevant_axioms(Tester *tester, Formula *formula, LooseSymbols *symbols);

// Puts values that make the question false into words.
Counterexample *counterexample_describe(Model *model, Question question, const Value *values,
                                        SortList loose_sorts, int64_t term_steps);

#endif
