// Chooses the terms on whose value a goal is split into cases.
#ifndef ASPIK_PROVE_SPLIT_H
#define ASPIK_PROVE_SPLIT_H

#include "prove/goal.h"

enum { MOST_SPLITS = 14 }; // of those that are counted, on the way to one goal

// What would let a blocked call unfold.
typedef struct Obstacle {
    Term *subject;     // NULL if the call is not blocked
    bool is_pattern;   // the call looks at the shape of an argument, not at a condition
    bool is_promising; // it has begun to unfold, or has a constructor or `n + 1` as an argument
    bool has_begun;    // the same, but for `n + 1`
} Obstacle;

// The obstacle of a term in normal form.
Obstacle split_obstacle(Simplifier *simplifier, Term *term);

// The first test that decides a bool term.
Term *split_first_test(Term *term);

// A split that loses nothing: on the test of an `if`, or on a term whose constructor is known.
Term *split_plain(const Goal *goal);

// A split that a call asks for and that does not lead on to endless others; one that might is
// counted in the goal. `focus`, unless NULL, is a call that must be brought to unfold.
Term *split_called_for(Goal *goal, Term *focus);

// A nat variable that the facts leave few values, so that repeated splits can try each.
Term *split_bounded(const Goal *goal);

// Splits that may help, the likeliest first. The first `promising` let a call go on unfolding.
TermList split_choices(const Goal *goal, int *promising);

// The patterns of the cases, over new variables.
TermList split_patterns(Term *subject);

// Whether a value of the sort can hold another.
bool split_is_recursive(Sort *sort);

#endif
