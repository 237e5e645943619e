// A clause writes out again what its pattern matched, as in `f(put(x, a), empty) = f(a, empty)`.
// Taken as new data, such an argument would hide that the calls stay within the first one's.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_REFOLD_H
#define ASPIK_TRANSFORM_INCREMENTAL_REFOLD_H

#include "core/term.h"

// The body, which has no binders, with each argument that the tests above it show to be the
// parameter at its position, or a part of that, written as this part.
Term *refold_arguments(TermList parameters, Term *body);

#endif
