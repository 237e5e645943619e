// Tests of clauses on small values. Each subterm keeps its results, so that the many similar
// clauses that come from one stuck goal cost little more than one.
#ifndef ASPIK_PROVE_TRIALS_H
#define ASPIK_PROVE_TRIALS_H

#include "prove/knowledge.h"

// `{knowledge, budget}` is ready for use.
typedef struct Trials {
    Knowledge *knowledge;
    Budget *budget;
    Map columns; // Term * -> its results
    int variable_count;
} Trials;

typedef enum TrialResult {
    TRIAL_PASSED,
    TRIAL_UNTESTED,  // most tests did not end, or met a loose op with no model
    TRIAL_UNDEFINED, // in some test no literal holds, but one is undefined
    TRIAL_FAILED,    // in some test each literal fails
} TrialResult;

// Tests that some literal always holds.
TrialResult trials_run(Trials *trials, LiteralList literals);

#endif
