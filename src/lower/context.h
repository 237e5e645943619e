// Calls that can become jumps: those whose results are returned as they are, under constructors,
// or added to something. Such a context can be built before the call, with a hole for the result.
#ifndef ASPIK_LOWER_CONTEXT_H
#define ASPIK_LOWER_CONTEXT_H

#include "lower/form.h"

// The position of the last call among the steps, or -1.
int context_last_call(StepList steps);

// Whether all that follows the call at `position` is such a context, for each result once.
bool context_follows(StepList steps, int position, LocalList returned);

// Whether the step could be part of a context.
bool context_allows(const Step *step);

// Turns the last call of a returning block, which such a context follows, into END_REPEAT, and
// notes in the function what that needs.
void context_make_jump(Function *function, Block *block);

#endif
