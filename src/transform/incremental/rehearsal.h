// Runs of a group's first member on small seeded inputs, to count the calls that it repeats.
// An undefined part gets some value, so that an input need not be quite valid.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_REHEARSAL_H
#define ASPIK_TRANSFORM_INCREMENTAL_REHEARSAL_H

#include "eval/value.h"
#include "transform/incremental/group.h"

typedef struct Rehearsals Rehearsals;

typedef struct Rehearsal {
    const Value *values; // for the source parameters
    bool is_varied;      // its data held numbers, hardly any of them twice
    int distinct;        // calls of tabled members that recur
    // How many such calls the plain recursion makes for each of those; at least, if it was cut off.
    double ratio;
    bool has_ended;
} Rehearsal;

// The same sequence of rehearsals for a group on every run.
Rehearsals *rehearsals_new(const Group *group);

// The next one.
Rehearsal rehearsals_run(Rehearsals *rehearsals, Budget *budget);

#endif
