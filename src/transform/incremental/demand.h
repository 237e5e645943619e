// Shilov's table over the support, filled on demand: each call looks in the table first and stores
// its value last. It evaluates nothing that the recursion does not, so it always keeps the meaning.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_DEMAND_H
#define ASPIK_TRANSFORM_INCREMENTAL_DEMAND_H

#include "transform/incremental/group.h"
#include "transform/incremental/outline.h"

typedef struct Demand Demand;

// Makes the ops that fill the tables. With `is_limited` they can be told when to give up.
Demand *demand_new(Forge *forge, const Group *group, bool is_limited);

// Opens tables, computes the member for its own source parameters, and frees the tables.
Term *demand_value(const Demand *demand, const Member *member);

// The same for a limited demand, as a word: unknown if it takes more than `allowance` values.
// -1 allows any number.
Term *demand_word(const Demand *demand, const Member *member, Term *allowance);

// For a group that has this table alone.
Outline demand_outline(const Group *group);

#endif
