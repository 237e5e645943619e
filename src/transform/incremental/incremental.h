// Recursions whose calls overlap. They become a loop over a window of variables, rolling rows or a
// table, whichever is the first that fits; doc/tables.md has the methods.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_INCREMENTAL_H
#define ASPIK_TRANSFORM_INCREMENTAL_INCREMENTAL_H

#include "core/call_graph.h"
#include "transform/effects.h"
#include "transform/explanation.h"

// The one method whose result is plain ASPIK.
#define METHOD_WINDOW "window"

// `explanations` maps each op of the group to its Explanation. On success each has a method, facts
// and the same revision, whose ops may call the runtime and suit no other pass. Otherwise each has
// a refusal, if more than one call is ever made. With `as_text` only a window is tried.
bool incrementalize(Effects *effects, const Program *current, const CallGroup *ops, bool as_text,
                    Map *explanations);

#endif
