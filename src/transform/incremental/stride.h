// The input increment of a group in which one argument changes, by constant steps.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_STRIDE_H
#define ASPIK_TRANSFORM_INCREMENTAL_STRIDE_H

#include "transform/incremental/affine.h"
#include "transform/incremental/group.h"
#include "transform/incremental/linear.h"

typedef struct Stride {
    Group *group;   // all its members have the one parameter `input`, and no call keeps that
    Term *input;    // a number, or a chain whose suffixes are the earlier inputs
    Chain chain;    // without a `link` for a number
    long increment; // of a number; negative where the calls count up
    Map lags;       // call -> how many increments back it looks, as a pointer
    int width;      // the greatest lag
} Stride;

// Finds the stride and returns NULL, or says why there is none.
const char *stride_find(Affine *affine, const Group *group, Stride *stride);

// The lag of a call in the stride's group.
int stride_lag(const Stride *stride, Term *call);

// The input `lag` increments before this one. A nat stops at 0, as the calls do.
Term *stride_back(const Stride *stride, Term *input, int lag);

// For a number: the test that the input has got as far as `edge`.
Term *stride_has_reached(const Stride *stride, Linear edge);

// For a number: the edge of the base cases. Before it, an op makes no call or has no value.
// `is_solid` receives whether every input well past it makes a call, so that the recursion visits a
// good part of all that lie between.
bool stride_find_edge(Affine *affine, const Stride *stride, Linear *edge, bool *is_solid);

#endif
