// Axioms, sorted by what it takes to build a model of them. Three kinds hold by construction:
//   all x: defined(f(x))
//   all x: f(x) = body                a rule, if the body does not reach f
//   all x, y: f(g(x), y) = body       a rule, if g gives a loose sort; g is then a *closure*,
//                                     which keeps its arguments as a constructor does
// Any other axiom is a *constraint*, and has to be tested.
#ifndef ASPIK_PROVE_THEORY_H
#define ASPIK_PROVE_THEORY_H

#include "core/formula.h"

typedef struct TheoryRule {
    Op *closure;        // NULL for a plain rule
    int position;       // of the closure among the arguments
    TermList variables; // in the order of the left side
    Term *body;
} TheoryRule;

typedef LIST(TheoryRule) TheoryRuleList;

typedef struct Theory {
    Map rules;    // Op * -> TheoryRuleList *
    Map closures; // the closures, and their result sorts
    Map total;    // the ops that an axiom says are total
    FormulaList constraints;
} Theory;

// Sorts closed axioms.
Theory *theory_new(FormulaList axioms);

// The loose ops that a formula reaches through definitions, and the loose sorts of its terms.
typedef struct LooseSymbols {
    OpList ops;
    SortList sorts;
} LooseSymbols;

LooseSymbols loose_symbols_of(Formula *formula);

// Whether a model is free to choose what the loose op means.
bool theory_leaves_open(const Theory *theory, const Op *op);

// Whether every model has to make the loose op total.
bool theory_says_total(const Theory *theory, const Op *op);

#endif
