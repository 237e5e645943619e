// A window that window.h has found, and the loop that is written for it.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_TUPLING_H
#define ASPIK_TRANSFORM_INCREMENTAL_TUPLING_H

#include "transform/incremental/stride.h"

// The kept values of one member; index 0 is for the input in hand, index k for k increments back.
typedef struct Lane {
    Member *member;
    TermList values;
    TermList flags;
    TermList starts; // what the values are at first; NULL at index 0, and where there is none
    Term *step;      // gives values[0]
    Term *flagged;   // the same, but undefined where it reads a value whose flag is false
    Term *base;      // gives it before the edge
    Term *filler;    // any value of the sort
} Lane;

typedef struct Window {
    Forge *forge;
    Affine *affine;
    Stride stride;
    bool as_text;
    LIST(Lane) lanes;
    Linear edge;
    Term *first; // the input at which the loop starts, in terms of the op's own
    bool has_flags;
    Map kept; // the lanes' values
} Window;

// Makes the loop, and gives each member a definition that calls it.
void tupling_write(const Window *window);

#endif
