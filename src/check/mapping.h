// What an instantiation puts in for the loose sorts and ops of its formal specs.
#ifndef ASPIK_CHECK_MAPPING_H
#define ASPIK_CHECK_MAPPING_H

#include "check/scope.h"

typedef struct Mapping {
    const UseSyntax *use;
    Source *source;
    Spec *generic;
    SpecList actuals; // one for each pair of `use->specs`
    // Each loose sort and op of the formal specs, also those that stay what they are.
    Map sorts; // Sort * -> Sort *
    Map ops;   // Op * -> Op *
} Mapping;

// Fills `sorts` and `ops`, or reports why it cannot. `stand_ins` keeps, for the whole load, the
// ops that stand for `and`, `or`, `/=` and numerals, which are no ops themselves.
bool mapping_complete(Mapping *mapping, Map *stand_ins, Diagnostics *diagnostics);

// Adds the specs that declare the sort or its components, unless they are there.
void specs_add_owners(SpecList *specs, const NameIndex *index, const Sort *sort);

// Adds the spec unless it is there or NULL.
void specs_add(SpecList *specs, Spec *spec);

#endif
