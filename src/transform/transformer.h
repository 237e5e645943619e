// Recursion removal: for one op on request, or for a whole program by cost.
// All searches count steps, so one input always gives the same result.
#ifndef ASPIK_TRANSFORM_TRANSFORMER_H
#define ASPIK_TRANSFORM_TRANSFORMER_H

#include "core/program.h"
#include "transform/explanation.h"
#include "transform/network.h"

typedef struct Transformer Transformer;

// A transformer that takes its rules from the network and asks the spec's prover.
// Without a network, `transformer_plan` only tells the kinds of recursion.
Transformer *transformer_new(Spec *spec, Prover *prover, const Network *network);

// The names that `transformer_eliminate` takes: the network's rules, and the window of values.
StringList transformer_rule_names(const Network *network);

// Puts the op into tail-recursive form by the rule of that name, or with NULL by the best method.
// `current`, which may be NULL, has the definitions to start from; each must mean the same as the
// op's own, and every op that they call must have been given one by `op_define`.
// Without a `method` in the result, `refusals` says why; it is empty if there is nothing to remove.
Explanation *transformer_eliminate(Transformer *transformer, const Program *current, Op *op,
                                   const char *rule);

// The ops whose explanations get bindings and counterexamples. That takes longer and changes no
// plan.
typedef struct Thoroughness {
    bool for_all;
    OpList ops;
} Thoroughness;

// Replaces the program's plans by the cheapest that are proved, and leaves to lowering what it does
// best. Returns Op * -> Explanation * for the defined ops that the exports reach, callees first.
Map transformer_plan(Transformer *transformer, Program *program, Thoroughness thoroughness);

#endif
