// From a spec to loops, with the reasons: the transformer's choices joined with lowering's.
#ifndef ASPIK_PLAN_PLAN_H
#define ASPIK_PLAN_PLAN_H

#include "lower/lower.h"
#include "transform/transformer.h"

// `{0}` is the default.
typedef struct PlanOptions {
    bool no_transform; // every op keeps its definition
    bool assume_props;
    bool is_thorough;    // every explanation gets bindings and counterexamples, which takes longer
    OpList thorough_ops; // or just those of these ops
    StringList rule_files;
} PlanOptions;

typedef struct Planning {
    Program *program;
    const Network *network;
    Map explanations; // Op * -> Explanation *, callees first
    // Filled on first use, for `planning_result`.
    Module *module;
    Map open; // the ops that reach a loose op

} Planning;

// Plans the program in place. Warns of duties that are not proved and of what is assumed.
// Returns NULL if a rule file is wrong.
Planning *planning_new(Program *program, const PlanOptions *options, Diagnostics *diagnostics);

// What finally becomes of an op.
typedef struct OpResult {
    const Explanation *explanation;
    const char *method;      // a rule, or "none", "loop", "destination-passing", "stack", ...
    const char *space;       // "constant", or what the op's own recursion takes
    const char *when_owning; // what it does better with arguments that no one else uses, or NULL
    OpList costly_callees;   // other ops that it reaches and whose space is not constant
    bool is_constant;        // in extra space, callees included
    bool is_open;            // it reaches a loose op, so lowering may do better in an instance
} OpResult;

// The result for an op that has an explanation.
OpResult planning_result(Planning *planning, Op *op);

// Reports an error, with the reasons, unless the op runs in constant extra space.
bool planning_require_constant_space(Planning *planning, Op *op, Diagnostics *diagnostics);

#endif
