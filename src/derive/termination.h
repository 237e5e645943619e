// A true equation need not be a definition: `f(x) = f(x)` holds of every op. The meaning is a
// fixpoint of true equations, and it is their least one if no chain of calls from a defined value
// goes on for ever. Only the ops that are recursive with the changed one need a look.
#ifndef ASPIK_DERIVE_TERMINATION_H
#define ASPIK_DERIVE_TERMINATION_H

#include "derive/site.h"

// The ops that reach each other with `op` in the program; empty if it does not recurse.
OpList termination_group(const Program *program, Op *op);

// Refuses the step unless the candidate, a true equation for the op, may be its definition.
bool termination_require(Attempt *attempt, Op *op, const Definition *candidate);

// The same for the current definition with an equal term put in at the site.
bool termination_require_at(Attempt *attempt, Op *op, Site *site, Term *replacement);

#endif
