// What stays the same along a line of a grid, or along a stretch of it.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_STRETCH_H
#define ASPIK_TRANSFORM_INCREMENTAL_STRETCH_H

#include "transform/incremental/grid.h"

// A test whose outcome changes at most at one coordinate of a line.
typedef struct Split {
    Term *test;      // NULL if there is none
    Term *threshold; // that coordinate, as an invariant int; NULL if the test is itself invariant
    Term *bodies[2]; // where the test is false, and true; `error` for one that is rare
    bool is_fork;    // both of them read cells
} Split;

// Whether the term has one value all along a line.
bool stretch_is_invariant(const Grid *grid, Term *term);

// An invariant int such that the term is the last coordinate plus that, wherever the sum is a
// value of the coordinate's sort; or NULL.
Term *stretch_offset(const Grid *grid, Term *term);

// The next test of a cell's body that is worth deciding ahead.
Split stretch_split(const Grid *grid, Term *body, bool may_fork);

#endif
