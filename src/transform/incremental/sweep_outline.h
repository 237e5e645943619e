// A sweep in words. The arguments' names stand for the outermost call's, and primed for a cell's.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_SWEEP_OUTLINE_H
#define ASPIK_TRANSFORM_INCREMENTAL_SWEEP_OUTLINE_H

#include "transform/incremental/grid.h"
#include "transform/incremental/outline.h"

// For a grid with bounds and an order.
Outline sweep_outline(const Grid *grid);

#endif
