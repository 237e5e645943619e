// Proofs as text for a person; prover.h declares the printer.
#ifndef ASPIK_PROVE_PROOF_TEXT_H
#define ASPIK_PROVE_PROOF_TEXT_H

#include "kernel/kernel.h"

// The theorem whose proof does the work: this one, or the lemma that it only puts in other words.
Theorem *proof_text_essence(Theorem *theorem);

#endif
