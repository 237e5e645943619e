// Refutes one goal: by rewriting, instances and case splits, and where it is stuck by a lemma.
#ifndef ASPIK_PROVE_SOLVE_H
#define ASPIK_PROVE_SOLVE_H

#include "prove/instances.h"

// How hard a search tries.
typedef struct Effort {
    int level;    // how many inductions may stand inside each other; 0 allows no lemma
    bool guesses; // whether lemmas are also guessed by testing small terms
} Effort;

// One try at one claim.
typedef struct Attempt {
    Induction induction;
    Effort effort;
    bool is_false; // a goal failed a test, so the claim does not hold
} Attempt;

// The refutation of the goal, or NULL. The goal is used up.
Step *solve(Attempt *attempt, Goal *goal);

// The same, beginning with a split on the subject.
Step *solve_by_cases(Attempt *attempt, Goal *goal, Term *subject);

#endif
