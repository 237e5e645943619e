// The method of last resort: any recursion in tail form, with its continuations as data (Wand 3.9).
// Each call that is waited for pushes a frame with the variables that are used after it.
// Nothing is evaluated in another order, so errors and endless loops stay what they were.
#ifndef ASPIK_TRANSFORM_FRAMES_H
#define ASPIK_TRANSFORM_FRAMES_H

#include "transform/revision.h"

// A new definition of `entry`, with the ops and sorts that it needs. `definitions` maps the entry
// and the ops that it is recursive with, or through, to their definitions.
Revision frames_introduce(Op *entry, const Map *definitions);

#endif
