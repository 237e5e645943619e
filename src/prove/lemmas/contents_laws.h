// The laws that contents.c looks for.
#ifndef ASPIK_PROVE_CONTENTS_LAWS_H
#define ASPIK_PROVE_CONTENTS_LAWS_H

#include "core/call_graph.h"
#include "prove/lemmas/folds.h"
#include "prove/prover_state.h"

typedef struct Study {
    Prover *prover;
    Folds folds;
    Budget *budget;
    Term *element; // a variable, as in `times_in(x, ...)`
    Map *tried;    // the key of a law -> Theorem *, or NULL
} Study;

// The op applied to new variables.
Term *study_call(Op *op);

// Whether the formula passes its tests.
bool study_passes(Study *study, Formula *formula);

// Proves and learns a formula that passes its tests; NULL if it fails either way.
Theorem *study_prove(Study *study, Formula *formula);

// The same, trying first an induction on the computation of the call.
Theorem *study_prove_along(Study *study, Formula *formula, Term *call);

// Learns what each op does to a tally, to a bound, or to being sorted.
void study_ops_for(Study *study, CallGraph graph, FoldKind kind);

#endif
