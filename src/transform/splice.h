// Edits a spec's text so that it takes what its home gains, and keeps all else as it was written.
#ifndef ASPIK_TRANSFORM_SPLICE_H
#define ASPIK_TRANSFORM_SPLICE_H

#include "transform/placement.h"

// The new text from `spec` to `endspec`.
const char *splice_spec(const Home *home);

#endif
