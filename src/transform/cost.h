// The cost model: whether a legal result would be slower than the recursion that it replaces.
#ifndef ASPIK_TRANSFORM_COST_H
#define ASPIK_TRANSFORM_COST_H

#include "transform/draft.h"

typedef enum Cost {
    COST_GOOD,
    COST_SECOND_BEST, // grows no faster than the recursion, but another rule may do better
    COST_SLOWER,
} Cost;

// Weighs the rule's result; unless it is good, says why.
Cost cost_of_draft(const Draft *draft, const Rule *rule, const char **reason);

// Whether every call of the op in the term, which has no binders, stands only under constructors
// that take a cell, or under none. Lowering makes such an op a loop that no rule can beat.
bool cost_suits_lowering(Term *term, const Op *op);

#endif
