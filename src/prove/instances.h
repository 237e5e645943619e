// Adds instances of induction hypotheses and of rules to a goal, chosen by the goal's own subterms.
#ifndef ASPIK_PROVE_INSTANCES_H
#define ASPIK_PROVE_INSTANCES_H

#include "prove/goal.h"

// The claims that are being proved together, and the one that the goal belongs to.
typedef struct Induction {
    ClaimList claims; // none outside an induction
    int current;
    // A hypothesis that would close the goal is taken even if its instance is not yet known to be
    // smaller; showing that becomes the goal.
    bool seeks_descent;
    // With a measure of the arguments of this call, the goal is split until the call unfolds, and
    // hypotheses are taken with the condition that they be smaller.
    Term *focus;
} Induction;

// Each returns whether it added a fact.
bool instances_of_hypotheses(Goal *goal, const Induction *induction);
bool instances_of_rules(Goal *goal);

// The step that shows the theorem's clause, with values for its variables, as one literal.
Step *instance_of(Theorem *theorem, Term *const *values);

#endif
