// Proves claims and lemmas, and remembers how each attempt went.
#ifndef ASPIK_PROVE_SEARCH_H
#define ASPIK_PROVE_SEARCH_H

#include "prove/solve.h"

// Proves a claim that has no refutation yet. Inductions happen in lemmas, which are learnt.
// `hints` are further facts to start from.
Theorem *search_claim(Knowledge *knowledge, Claim claim, StepList hints, Effort effort,
                      Budget *budget);

// Proves a formula that is only a guess, and learns it.
Theorem *search_conjecture(Knowledge *knowledge, Formula *formula, Effort effort, Budget *budget);

// Proves the clause by induction. The theorem's variables match the clause's by position.
Theorem *search_lemma(Knowledge *knowledge, Clause clause, Effort effort, Budget *budget);

// Learns a lemma, once.
void search_learn(Knowledge *knowledge, Theorem *lemma);

// Keeps the goal as `stuck`, if it tells the user more than the one kept so far.
void search_note_stuck(const Goal *goal, Effort effort);

#endif
