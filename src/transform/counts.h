// Ops on sorts shaped like the naturals that are proved to be arithmetic. Generated code stores
// such values as numbers, so the op becomes one instruction.
#ifndef ASPIK_TRANSFORM_COUNTS_H
#define ASPIK_TRANSFORM_COUNTS_H

#include "core/call_graph.h"
#include "transform/explanation.h"

// Gives each such op of the graph a new plan, and replaces its explanation in the map from ops.
// The plans suit only lowering, so this comes after all other choices.
void counts_plan(Prover *prover, Program *program, const CallGraph *graph, Map *explanations);

#endif
