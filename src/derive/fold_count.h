// Kott's count, made a property of the result instead of the steps, so that no order of steps can
// cheat it. It needs no termination proof, and so serves ops that are partial or beyond the prover.
//
// Take a base program with the right meaning, and weigh a call by how deep its evaluation there
// nests the calls of some recursive ops. A proposed call weighs no more than its caller if
// unfolding the caller reaches each of those calls that it stands for, and less if that takes at
// least one unfolding of such an op. If every cycle of calls loses weight, none is endless.
#ifndef ASPIK_DERIVE_FOLD_COUNT_H
#define ASPIK_DERIVE_FOLD_COUNT_H

#include "derive/attempt.h"

// Whether that holds of the proposal's recursive group. A NULL base is the ops' own definitions.
// Without `may_prove`, arguments and guards must agree in form.
bool fold_count_holds(Attempt *attempt, const Program *base, const Program *proposal, OpList group,
                      bool may_prove);

#endif
