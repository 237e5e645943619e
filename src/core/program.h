// What is compiled: a spec's ops with the definition chosen for each. Transformations write plans
// here and leave `Op.definition` alone, so the prover and the interpreter see the user's text.
#ifndef ASPIK_CORE_PROGRAM_H
#define ASPIK_CORE_PROGRAM_H

#include "core/spec.h"

// How one op is to be computed.
typedef struct Plan {
    const Definition *definition; // means the same as the op's own
    const char *method;           // the rule that gave it, or NULL
    StringList laws;              // what the method rests on, for the reader of the C
    bool is_total;                // proved, so an unused call may be dropped
} Plan;

typedef struct Program {
    Spec *spec;
    OpList exports;         // what callers may name, constructors and primitives too
    Map plans;              // Op * -> Plan *
    StringList assumptions; // unproved claims and users' rules that the plans rest on
} Program;

// The plain program: every visible op with its own definition.
Program *program_new(Spec *spec);

// The plan of a defined op, to read or change; at first it holds the op's own definition.
Plan *program_plan(Program *program, Op *op);

// The planned definition; without a program, the op's own. NULL if the op has none.
const Definition *program_definition(const Program *program, const Op *op);

#endif
