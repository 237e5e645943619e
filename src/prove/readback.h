// Terms and clauses of the kernel's logic as formulas again, to be shown to a person.
// Where an op is undefined the two may differ, so the result is never taken as proved.
#ifndef ASPIK_PROVE_READBACK_H
#define ASPIK_PROVE_READBACK_H

#include "kernel/logic.h"

// The formula that says that the bool term is true.
Formula *readback_term(Logic *logic, Term *term);

// The clause as an implication whose conclusion is its last literal. Its variables stay free.
Formula *readback_clause(Logic *logic, Clause clause);

#endif
