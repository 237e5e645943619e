// From clauses to definitions.
#ifndef ASPIK_CHECK_DEFINITIONS_H
#define ASPIK_CHECK_DEFINITIONS_H

#include "check/scope.h"

// Checks the clauses of the spec, whose ops are all declared, and defines the ops.
void definitions_check(Spec *spec, Diagnostics *diagnostics);

// The definition that tries the arms in order. Each pattern is one for all the op's arguments:
// a tuple if it has several. The op must have at least one argument.
Definition *definition_of_clauses(const Op *op, ArmList arms);

#endif
