// Bounds on the cells of a grid that make calls. Candidates come from the entry, the tests and the
// steps; isl strikes out those that some call can break, until the rest keep each other.
//
// A sweep is right within any bounds, so those that rehearsals make likely at the entry are taken
// too.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_BOUNDS_H
#define ASPIK_TRANSFORM_INCREMENTAL_BOUNDS_H

#include "transform/incremental/grid.h"

// Sets `limits`, `conditions` and `invariants`, and `reach` if some coordinate stays unbounded.
void bounds_find(Affine *affine, Grid *grid, const Overlap *overlap);

// The least and the greatest coordinate on an axis, in terms of the entry; NULL if there is none.
const Linear *bounds_extreme(const Grid *grid, Term *coordinate, bool is_greatest);

// The part of the sum that is multiples of coordinates.
Linear bounds_left_side(const Grid *grid, Linear sum);

#endif
