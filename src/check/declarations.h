// A spec's own sorts, ops, constructors and props.
#ifndef ASPIK_CHECK_DECLARATIONS_H
#define ASPIK_CHECK_DECLARATIONS_H

#include "check/scope.h"

// Declares the sorts, ops and constructors, and tells whether all are sound. A built-in spec names
// core's sorts and primitives in place of new ones.
bool declarations_check(Spec *spec, bool is_built_in, Diagnostics *diagnostics);

// Checks the props, once the ops are defined.
void props_check(Spec *spec, Diagnostics *diagnostics);

// Reports each sort that has constructors, yet no value: proofs take every sort to have one.
void report_sorts_without_values(SortList sorts, Diagnostics *diagnostics);

#endif
