// A rule's conditions as formulas, and what the tester and the prover say of them.
// Each formula is tested once and proved once, however many rules and ops need it.
#ifndef ASPIK_TRANSFORM_CONDITIONS_H
#define ASPIK_TRANSFORM_CONDITIONS_H

#include "transform/expand.h"

typedef struct Conditions Conditions;

typedef struct Condition {
    Formula *formula; // closed
    bool is_evident;  // its sides are one term once the source's own tests are decided
    Op *descent;      // if the formula says that this op, made for the purpose, is total
    bool is_tested;
    bool seems_false;
    int64_t steps_tried;
    Judgement judgement;
} Condition;

// An empty store for the spec.
Conditions *conditions_new(Spec *spec, Prover *prover, Effects *effects);

// The condition of a `require` step; NULL if the expansion has a problem.
Condition *conditions_state(Conditions *conditions, Expansion *expansion, const RuleStep *step);

// Whether the condition survives a quick test.
bool conditions_test(Conditions *conditions, Condition *condition, Budget *budget);

// Whether the condition is proved, now or earlier.
bool conditions_prove(Conditions *conditions, Condition *condition, Budget *budget);

// A certain counterexample to the condition, a fact on each line; or no lines.
StringList conditions_counterexample(Conditions *conditions, const Condition *condition);

#endif
