// What evaluating an op may do besides giving a value: fail, run for ever, or take long.
// The meaning does not tell an error from an endless loop, but users do.
#ifndef ASPIK_TRANSFORM_EFFECTS_H
#define ASPIK_TRANSFORM_EFFECTS_H

#include "prove/prover.h"

typedef struct Effects Effects;

// How much the time of an evaluation depends on the size of one value.
typedef enum Load {
    LOAD_NONE,
    LOAD_DIGITS, // it is multiplied
    LOAD_WALK,   // it is walked, or counted down
} Load;

// Answers are cached, and read the ops' own definitions.
Effects *effects_new(Prover *prover);

// Looks at all that the ops reach in one pass. It saves time, and is never needed.
void effects_survey(Effects *effects, OpList ops);

// Whether the term can reach an `error`, a missing match, a partial primitive or a loose op.
bool effects_may_fail(Effects *effects, Term *term);

// The same without looking into the ops that it calls.
bool effects_form_may_fail(Term *term);

// Whether every call of the op is proved to end, with a value or an error. A loose op ends.
bool effects_op_ends(Effects *effects, Op *op);

// The same of every op in the term.
bool effects_term_ends(Effects *effects, Term *term);

// Whether the op reaches a recursive op.
bool effects_op_recurses(Effects *effects, Op *op);

// Whether the term takes a bounded number of calls, and has a value where the condition holds.
// The condition may be NULL.
bool effects_is_harmless(Effects *effects, Term *term, Formula *condition);

// Whether the op is or reaches a loose op.
bool effects_op_is_open(Effects *effects, Op *op);

// The load that `part` puts on a term without binders.
Load effects_load(Effects *effects, Term *term, Term *part);

// Whether the sort is a number, or has just a constant and a successor.
bool sort_is_counter(const Sort *sort);

// Whether the sort has values of any size.
bool sort_is_unbounded(Sort *sort);

#endif
