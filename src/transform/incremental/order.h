// The order in which a grid is filled, so that each cell comes after those that it reads.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_ORDER_H
#define ASPIK_TRANSFORM_INCREMENTAL_ORDER_H

#include "transform/incremental/grid.h"

// Sorts the axes of a grid with bounds, outermost first, and sets their directions and `window`.
// False if there is no order, or the calls leap so far that most cells would be idle.
bool order_find(Affine *affine, Grid *grid, const Group *source);

#endif
