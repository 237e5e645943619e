// Candidates for a rule's unknowns: a unit, an operator, an inverse, an endpoint.
// They are guesses. The conditions that follow them in the rule decide.
#ifndef ASPIK_TRANSFORM_UNKNOWNS_H
#define ASPIK_TRANSFORM_UNKNOWNS_H

#include "transform/expand.h"

typedef LIST(const Function *) FunctionList;

// The ops that guesses may use. None of them reaches the op being transformed.
typedef struct Vocabulary {
    OpList constants;
    OpList others;
    TermList values; // those that the ops' definitions and the props spell out
} Vocabulary;

// The distinct candidates of a `find` step, in the order of its `try`.
// Check the expansion's `met_unbound` afterwards.
FunctionList unknowns_find(Expansion *expansion, const RuleStep *step,
                           const Vocabulary *vocabulary);

#endif
