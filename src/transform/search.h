// One op's way through the network. Each node's solutions are found once and shared by all the
// rules below it. On the way down conditions are only tested; they are proved for the one
// solution whose result is worth having.
#ifndef ASPIK_TRANSFORM_SEARCH_H
#define ASPIK_TRANSFORM_SEARCH_H

#include "transform/conditions.h"
#include "transform/cost.h"
#include "transform/explanation.h"
#include "transform/unknowns.h"

// How hard to look for matches and unknowns.
typedef enum Effort { EFFORT_NARROW, EFFORT_WIDE, EFFORT_COUNT } Effort;

typedef struct RuleSearch {
    const NormalForm *form;
    Conditions *conditions;
    Budget *budget;        // for the op
    int64_t proof_steps;   // the most for one condition
    int64_t reserve_steps; // what a condition still gets once the budget is spent
    bool is_thorough;      // refusals get counterexamples
    Vocabulary vocabularies[EFFORT_COUNT];
    Map states[EFFORT_COUNT]; // Node * -> what was found there
    Map failures;             // a rule's name -> why it is refused
} RuleSearch;

// Applies the rule at this NODE_RULE, unless its result would cost more than is tolerated.
// On success fills in the explanation, but for its refusals.
bool search_apply(RuleSearch *search, const Node *leaf, Effort effort, Cost tolerated,
                  Explanation *explanation);

// For each rule that was tried in vain, but `except`, the most telling reason.
RefusalList search_refusals(RuleSearch *search, const char *except);

#endif
