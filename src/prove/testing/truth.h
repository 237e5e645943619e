// The truth of a formula in a model, as far as evaluation can tell.
#ifndef ASPIK_PROVE_TRUTH_H
#define ASPIK_PROVE_TRUTH_H

#include "prove/testing/model.h"

// Only the two ends are certain. A quantifier over endless values can be sampled at best, and a
// term that outruns its budget is not thereby undefined.
typedef enum Truth {
    TRUTH_FALSE = -2,
    TRUTH_SEEMS_FALSE = -1,
    TRUTH_UNKNOWN = 0,
    TRUTH_SEEMS_TRUE = 1,
    TRUTH_TRUE = 2,
} Truth;

// Values for distinct variables.
typedef struct Assignment {
    TermList variables;
    const Value *values;
} Assignment;

// Each term gets at most `term_steps` of the budget.
Truth truth_of(Model *model, Formula *formula, Assignment assignment, int64_t term_steps,
               Budget *budget);

#endif
