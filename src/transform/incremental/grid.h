// A group's tabled ops as one op over a grid of numbers. A list becomes the depth of its suffix, a
// constant its index, and several ops one with a further coordinate. An argument that moves in step
// with another is no coordinate at all.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_GRID_H
#define ASPIK_TRANSFORM_INCREMENTAL_GRID_H

#include "transform/incremental/affine.h"
#include "transform/incremental/linear.h"
#include "transform/incremental/overlap.h"

typedef enum AxisKind { AXIS_NUMBER, AXIS_SUFFIX, AXIS_CHOICE } AxisKind;

typedef struct Axis {
    AxisKind kind;
    Term *coordinate; // a parameter of the cell
    Term *entry;      // its value in the outermost call
    const char *name; // for a person
    int position;     // among the cell's parameters; -1 for an axis that only has 0
    bool is_descending;
    bool is_open; // has no bound on some side but `reach`
} Axis;

typedef LIST(Axis) AxisList;

// A list whose suffixes are indexed by depth.
typedef struct GridList {
    Term *entry;  // the whole list
    Term *length; // a variable
    Chain chain;
    Term *suffix; // at the coordinate of its axis; NULL if it has none of its own
} GridList;

typedef struct Grid {
    Group *group; // the cell, then the loops; `fixed` has every other variable of their bodies
    Member *cell;
    const Member *first; // the first tabled member of the original group
    Term *sweep;         // a variable for the runtime's state
    Term *which;   // a variable for the index of the outermost op, or NULL if there is just one
    Term *reach;   // a variable for how far open axes extend from the entry, or NULL
    AxisList axes; // in the order of the cell's parameters, until order.h changes it
    LIST(GridList) lists;
    Map givens;          // a depth or an index -> Linear *, the most that it can be
    LinearList limits;   // from bounds.h
    TermList conditions; // for each limit: NULL, or the test on the entry without which it is void
    Map invariants;      // Member * -> a test that holds of its calls that recur
    Term *window; // from order.h: how many steps of the first axis a cell looks back; NULL for any
} Grid;

// NULL if some argument cannot be a coordinate.
Grid *grid_new(Forge *forge, Affine *affine, const Group *group);

// The axis whose coordinate the term is, or NULL.
const Axis *grid_axis(const Grid *grid, Term *term);

// The term with the entry's values in place of the coordinates.
Term *grid_at_entry(const Grid *grid, Term *term);

#endif
