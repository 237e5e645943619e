// Which locals may name the same cells. A local loaded from the spine of another is a part of it;
// every other local is a root, and distinct roots that are not shared have no spine cell in common.
#ifndef ASPIK_LOWER_PLACES_H
#define ASPIK_LOWER_PLACES_H

#include "lower/form.h"

// The local from whose spine this one was loaded, or NULL.
Local *place_parent(Layouts *layouts, const Local *local);

// The outermost local that this one is a part of, or the local itself.
Local *place_root(Layouts *layouts, Local *local);

// Whether the first cell of `part` may be on the spine of `whole`.
bool place_may_contain(Layouts *layouts, Local *whole, Local *part);

// Whether the two spines may have a cell in common.
bool place_may_overlap(Layouts *layouts, Local *left, Local *right);

#endif
