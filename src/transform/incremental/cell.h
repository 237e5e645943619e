// The tentative evaluation of a grid's cells. It ends soon, whatever the cell is, and gives either
// the cell's value or unknown: where the recursion would fail, where it would read a cell that is
// not there, or where a loop within the cell runs out of fuel.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_CELL_H
#define ASPIK_TRANSFORM_INCREMENTAL_CELL_H

#include "transform/incremental/attempt.h"
#include "transform/incremental/grid.h"
#include "transform/incremental/lookup.h"

typedef struct Cells {
    Forge *forge;
    const Grid *grid;
    Lookups lookups;
    Term *tables;     // a variable for the lookups' tables
    TermList carried; // the variables that every op of the sweep is given
    Map members;      // Op * -> Member *, of the loops within and outside the group
    Map versions[2];  // Op * -> its tentative op, for any numbers and for small ones
    Op *base;
    Affine *affine;
    Term *fuel;  // the parameter of each loop
    Map counted; // the ops of the loops that need none
} Cells;

// Whether tentative cells have a chance: every op that a recursive case calls is a plain loop.
bool cells_are_promising(const Grid *grid);

// Makes ops as they are needed.
Cells *cells_new(Forge *forge, Affine *affine, const Grid *grid);

// The style for a term within a cell, with CAUTION_TENTATIVE or CAUTION_SMALL.
Style cells_style(Cells *cells, Caution caution);

// The word that such a style makes of a call.
Term *cells_call(Cells *cells, Caution caution, Sequence *sequence, Term *call);

// The word in the sweep for these arguments of the cell, else that of a base case.
Term *cells_read(Cells *cells, Caution caution, TermList arguments);

#endif
