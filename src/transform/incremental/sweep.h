// Rolling rows and dense tables: the cells of a grid are filled from below, tentatively.
//
// The recursion is tried on demand first, with an allowance that grows with the size of the box,
// so an input that asks for few cells never pays for all. If the sweep leaves the answer unknown,
// the recursion is run on demand without limit, and has its own value or failure.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_SWEEP_H
#define ASPIK_TRANSFORM_INCREMENTAL_SWEEP_H

#include "transform/incremental/affine.h"
#include "transform/incremental/outline.h"
#include "transform/incremental/overlap.h"

// Makes the ops and returns NULL, or makes nothing and says why.
const char *sweep_build(Forge *forge, Affine *affine, const Group *group, const Overlap *overlap,
                        Outline *outline);

#endif
