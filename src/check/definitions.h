// From clauses to definitions.
#ifndef ASPIK_CHECK_DEFINITIONS_H
#define ASPIK_CHECK_DEFINITIONS_H

#include "check/scope.h"

// Checks the clauses of the spec, whose ops are all declared, and defines the ops.
void definitions_check(Spec *spec, Diagnostics *diagnostics);

// New parameters for the op, named after the arms' patterns. Each pattern is one for all the op's
// arguments: a tuple if it has several.
TermList clause_parameters(const Op *op, ArmList arms);

// The definition that tries such arms in order. There must be an arm and a parameter.
Definition *definition_of_clauses(TermList parameters, ArmList arms);

#endif
