// Proofs as text for a person; prover.h declares the printer.
#ifndef ASPIK_PROVE_PROOF_TEXT_H
#define ASPIK_PROVE_PROOF_TEXT_H

#include "core/formula.h"

// Whether the formulas differ only in names, outer quantifiers, and the sides of an equation.
bool proof_text_alike(Formula *left, Formula *right);

#endif
