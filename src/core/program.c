#include "core/program.h"

#include "base/limits.h"

Program *program_new(Spec *spec) {
    Program *program = NEW(Program);
    program->spec = spec;
    LIST_APPEND(program->exports, spec->visible);
    return program;
}

Plan *program_plan(Program *program, Op *op) {
    Plan *plan = map_get(&program->plans, op);
    if (!plan) {
        REQUIRE(op->kind == OP_DEFINED);
        plan = NEW(Plan);
        plan->definition = op->definition;
        map_put(&program->plans, op, plan);
    }
    return plan;
}

const Definition *program_definition(const Program *program, const Op *op) {
    const Plan *plan = program ? map_get(&program->plans, op) : NULL;
    return plan ? plan->definition : op->definition;
}
