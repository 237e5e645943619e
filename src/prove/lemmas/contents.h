// What ops do to the contents of containers. Claims about counting, permuting and sorting need
// lemmas that no stuck goal suggests, over ops that the spec may not have (see folds.h). So for
// each op, callees first, laws of a few fixed shapes are tested, and those that pass are proved.
#ifndef ASPIK_PROVE_CONTENTS_H
#define ASPIK_PROVE_CONTENTS_H

#include "prove/prover_state.h"

// Tries this on a claim whose formula reaches the ops. Returns NULL at once unless, by tests, the
// formula counts elements, or speaks of permutations or sorted lists. What is proved is learnt.
Theorem *contents_prove(Prover *prover, Claim claim, OpList ops, Budget *budget);

#endif
