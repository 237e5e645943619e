// What removing one op's recursion and planning a program share.
#ifndef ASPIK_TRANSFORM_REQUEST_H
#define ASPIK_TRANSFORM_REQUEST_H

#include "transform/choose.h"
#include "transform/transformer.h"

// What the searches for one op may spend.
typedef struct Allowance {
    int64_t op_steps;
    int64_t proof_steps;
    int64_t reserve_steps;
} Allowance;

struct Transformer {
    Spec *spec;
    Prover *prover;
    const Network *network;
    Effects *effects;
    Conditions *conditions;
};

typedef struct Request {
    const Program *program;
    const CallGroup *group;
    Purpose purpose;
    const char *rule;
    Allowance allowance;
    Budget *budget;
    bool is_thorough;
} Request;

// The heaviest kind of recursion among the group's ops, as if they were one.
RecursionKind request_group_kind(const Program *program, const CallGroup *group);

// An explanation without a method, for an op of a group of that kind.
Explanation *request_explanation(Op *op, const CallGroup *group, RecursionKind kind);

// Applies the best rule to the explanation's op, and returns it or NULL.
const Rule *request_apply_rules(Transformer *transformer, const Request *request,
                                Explanation *explanation);

#endif
