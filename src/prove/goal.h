// A goal: facts that are to be shown contradictory. The conclusion is among them, negated.
#ifndef ASPIK_PROVE_GOAL_H
#define ASPIK_PROVE_GOAL_H

#include "prove/simplify.h"

// The instances already made on the way to a goal; branches share their common past.
typedef struct Past {
    Term *instance;
    const struct Past *earlier;
} Past;

typedef struct Goal {
    Context context;
    Step *refutation; // once the facts are found contradictory
    const Past *past;
    int hypothesis_count; // instances among the facts so far
    int lemma_count;
    int depth;        // splits of any kind
    int split_count;  // splits that were called for
    bool enumerates;  // a variable with few values is split into them all
    int choice_count; // splits that were only tried
} Goal;

// A goal with no facts.
Goal goal_new(Knowledge *knowledge, Budget *budget);

// The goal that all the clause's literals fail.
Goal goal_of_clause(Knowledge *knowledge, Budget *budget, Clause clause);

// A goal that can change without changing this one.
Goal goal_copy(const Goal *goal);

// Adds the literal that the step shows, taken apart into conjuncts.
void goal_add(Goal *goal, Step *proof, Role role);

// Adds the literal that the step shows as one fact, which does not rewrite if it is an equation.
void goal_assume_as_is(Goal *goal, Step *proof);

// Notes an instance as made, and tells whether one has been.
void goal_meet(Goal *goal, Term *instance);
bool goal_has_met(const Goal *goal, Term *instance);

// Takes a fact out.
void goal_remove(Goal *goal, int index);

// A simplifier that uses all the facts, good until the goal changes.
Simplifier *goal_simplifier(const Goal *goal);

// Simplifies each fact by the others until none changes. Returns the refutation, if that gives one.
Step *goal_simplify(Goal *goal);

// Whether the fact is a disjunction from an instance, which need not be split.
bool fact_is_pending(const GoalFact *fact);

// The distinct subterms of the facts up to this role that are not pending, children first.
TermList goal_subterms(const Goal *goal, Role last_role);

// The clause that denies the facts up to this role that are not pending, the conclusion last.
Clause goal_clause(const Goal *goal, Role last_role);

#endif
