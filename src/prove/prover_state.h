// What the files behind prover.h and laws.h share.
#ifndef ASPIK_PROVE_PROVER_STATE_H
#define ASPIK_PROVE_PROVER_STATE_H

#include "prove/knowledge.h"
#include "prove/laws.h"

struct Prover {
    Spec *spec;
    ProverOptions options;
    Kernel *kernel;       // shared with the provers of generic specs
    Map *generics;        // Spec * -> Prover *, shared likewise
    Knowledge *knowledge; // NULL until the first question
    Contents contents;
    Map settlements;   // Prop * -> Settlement *; see settle.c
    Map answers;       // the translation of a formula -> Answer *; see prover.c
    Map totalities;    // Op * -> Totality *; see totality.c
    Map endings;       // Op * -> the bool term for `prover_always_ends`
    Map studied;       // the ops whose closed forms have been looked for
    Map laws;          // Theorem * -> Law *, or NULL for a lemma that has been looked at
    Map law_variables; // Sort * -> Term **
    int lemma_count;   // of the laws that have no name of their own
    int stated_count;  // how many props have become laws
};

// The prover's knowledge, which starts with the axioms.
Knowledge *prover_knowledge(Prover *prover);

// Proves or disproves a closed formula, which is the prop's unless that is NULL.
Judgement prover_decide(Prover *prover, Formula *formula, Prop *prop, Budget *budget);

// The judgement that the theorem proves its formula.
Judgement prover_judgement(Theorem *theorem);

// The ops that these reach through definitions and axioms, built-in ones aside.
OpList prover_relevant_ops(Prover *prover, OpList ops);

// Settles the claims and duties that mention one of the ops; those before `later`, unless NULL.
void prover_settle_about(Prover *prover, OpList ops, Prop *later, Budget *budget);

// Makes an axiom, or a claim on trust, a law.
Judgement prover_assume(Prover *prover, Prop *prop);

// Tries to prove the op total, after the ops that it calls, and learns the results.
Theorem *prover_learn_totality(Prover *prover, Op *op, Budget *budget);

// Guesses and proves witnesses, if the closed formula concludes with `ex` or `not all`.
Judgement prover_find_witnesses(Prover *prover, Formula *formula, Prop *prop, Budget *budget);

#endif
