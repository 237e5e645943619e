// Builders of proof steps. Where a step rewrites a term, NULL stands for leaving it as it is.
#ifndef ASPIK_PROVE_STEPS_H
#define ASPIK_PROVE_STEPS_H

#include "kernel/proof.h"

// A step to fill in further.
struct Step *step_new(StepKind kind, Term *left, Term *right, StepList premises);

// What the step makes of the term.
static inline Term *step_result(Step *step, Term *term) {
    return step ? step->right : term;
}

// One step, then the other.
Step *step_chain(Step *first, Step *second);

// The literal, which must be in force.
Step *step_assume(Literal literal);

// The premise in other words; see STEP_RESTATE.
Step *step_restate(Step *premise, Term *left, Term *right);

// The step from right to left.
Step *step_turn(Step *step);

// Rewrites each child of the term by its step.
Step *step_congruence(Term *term, Step *const *children);

// Takes `context` with the step's left side for the variable `hole` to the same with its right.
Step *step_within(Term *context, Term *hole, Step *step);

// One step of `compute_root`.
Step *step_compute(Term *term);

// `left = right` by arithmetic.
Step *step_arithmetic(Term *left, Term *right, StepList premises);

// The refutation from two steps that give one bool term opposite values.
Step *step_clash(Step *first, Step *second);

// Adds the step, and its premises at any depth, to the set.
void step_collect(Step *step, Map *steps);

// The literal that a step with `true` or `false` on its right shows.
Literal step_literal(Step *step);

#endif
