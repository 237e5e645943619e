// A proof from the known laws alone. The usual search splits on whatever a definition tests, and
// then the lemmas that the user stated for this very goal may no longer match it.
#ifndef ASPIK_PROVE_BY_LAWS_H
#define ASPIK_PROVE_BY_LAWS_H

#include "prove/knowledge.h"

// Tries the claim without induction, with some of the ops that it reaches left folded.
Theorem *by_laws_prove(Knowledge *knowledge, Claim claim, OpList ops, Budget *budget);

#endif
