// Lemma candidates from a stuck goal: its own clause with hypotheses used up or dropped, common
// context cancelled, and subterms replaced by variables, as far as tests allow.
#ifndef ASPIK_PROVE_GENERALIZE_H
#define ASPIK_PROVE_GENERALIZE_H

#include "prove/goal.h"
#include "prove/testing/trials.h"

// The instance of `clause` under `meaning` closes the goal.
typedef struct Candidate {
    Clause clause;
    Substitution meaning;
} Candidate;

typedef LIST(Candidate) CandidateList;

// The candidates, smallest first.
CandidateList generalize(Trials *trials, const Goal *goal);

#endif
