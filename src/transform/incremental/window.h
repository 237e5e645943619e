// Liu and Stoller's tupling. Where one argument changes, by constant steps, the ops become one loop
// that goes from the base cases towards the argument and keeps the last few values in variables.
// The result is plain ASPIK in tail form.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_WINDOW_H
#define ASPIK_TRANSFORM_INCREMENTAL_WINDOW_H

#include "transform/incremental/affine.h"
#include "transform/incremental/group.h"
#include "transform/incremental/outline.h"

// Makes the loop and returns NULL, or makes nothing and says why. With `as_text`, any loop that
// keeps the meaning will do; else it must not be much slower than the recursion on any input.
const char *window_build(Forge *forge, Affine *affine, const Group *group, bool as_text,
                         Outline *outline);

#endif
