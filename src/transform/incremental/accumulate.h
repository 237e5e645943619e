// Turns a loop that combines its terms by `+`, `*`, `min` or `max`, or by a sum or product under
// one `mod`, into tail form. The ops that this folder makes are not offered to the rules.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_ACCUMULATE_H
#define ASPIK_TRANSFORM_INCREMENTAL_ACCUMULATE_H

#include "transform/incremental/group.h"

// The member itself; or a copy that takes the first turn, then a new member for the others.
MemberList accumulate(Member *member);

#endif
