// Instantiation: copies of the specs that a mapping affects. Two copies of one spec under the same
// images and names are one copy, by whatever way they were reached.
#ifndef ASPIK_CHECK_INSTANTIATE_H
#define ASPIK_CHECK_INSTANTIATE_H

#include "check/mapping.h"

// What the instantiations of one load share. `{0}` is empty.
typedef struct Copies {
    Map by_key;    // a description of the copy -> Spec *
    Map stand_ins; // see `mapping_complete`
    long size;     // the work done so far, which is limited
} Copies;

// The generic spec under the mapping, whose `sorts` and `ops` are still empty. Appends the duties.
// If the instantiation is wrong, reports why and returns NULL.
Spec *instantiate(Mapping *mapping, Copies *copies, PropList *duties, Diagnostics *diagnostics);

#endif
