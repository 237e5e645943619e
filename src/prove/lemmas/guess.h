// Lemmas that are guessed by testing, where generalizing a stuck goal would not find them.
#ifndef ASPIK_PROVE_GUESS_H
#define ASPIK_PROVE_GUESS_H

#include "prove/lemmas/conjecture.h"
#include "prove/solve.h"

// Proves what tests suggest of a recursive op: that it is plain arithmetic, that an int result is
// never negative, that it is one of its peers, that it has a unit or a zero, that it is
// associative.
void guess_basic_laws(Knowledge *knowledge, Op *op, OpList peers, Budget *budget);

// Looks for a right side to each pair of calls in the goal, such as `rev(append(a, b))`.
// Returns whether a new rule was learnt.
bool guess_lemmas(const Goal *goal, Effort effort);

// Looks for what each of the outer ops makes of each op of the vocabulary, callees first.
void guess_compositions(Knowledge *knowledge, OpList outer, Budget *budget);

// Proves small equations about the ops of the vocabulary, smallest first, going on from where the
// last call with this exploration stopped.
void guess_by_exploring(Knowledge *knowledge, Exploration *exploration, Budget *budget);

#endif
