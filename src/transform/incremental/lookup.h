// Auxiliary values. A call such as `nth(a, i)` in a recursion over `i` and `j` loops, and has far
// fewer different arguments than there are cells. Each such call gets a table of its own.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_LOOKUP_H
#define ASPIK_TRANSFORM_INCREMENTAL_LOOKUP_H

#include "transform/incremental/group.h"

typedef struct Lookups {
    const Group *group;
    Map index_of; // a call -> 1 + the index of its table, as a pointer
    int table_count;
} Lookups;

// The group's lookups, with tables from `first_index` on.
Lookups lookups_find(const Group *group, int first_index);

// The result of a call, as a word or as a value. If the call is a lookup, `compute`, which gives
// that result from the arguments' values, is evaluated only if `tables` lacks it.
Term *lookups_apply(Forge *forge, const Lookups *lookups, Term *tables, Term *call,
                    TermList arguments, Term *compute);

#endif
