// The inner loop of a sweep. It fills the line in hand for as long as all numbers are small and all
// cells that it reads are there. What is the same along the line is computed before it, and what is
// the same in every line is read from a column that was filled once.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_LINE_H
#define ASPIK_TRANSFORM_INCREMENTAL_LINE_H

#include "transform/incremental/cell.h"

typedef struct LineLoop {
    // Runs the loop from the last axis's coordinate on, and gives the coordinate where it stopped.
    // NULL if there is no loop.
    Term *run;
    TermList columns; // the terms in that coordinate whose words it reads
    long margin;      // how far it reads beyond the box
} LineLoop;

// Makes the loop. The coordinates and the carried variables are free in `run`.
LineLoop line_loop(Cells *cells);

// The coordinate one step further along the last axis.
Term *line_next(const Cells *cells, Term *coordinate);

#endif
