// Guesses what gets smaller in the recursive calls of a group of ops.
#ifndef ASPIK_PROVE_MEASURES_H
#define ASPIK_PROVE_MEASURES_H

#include "prove/knowledge.h"

// One op of a group.
typedef struct Member {
    Op *op;
    TermList parameters;
    Term *body;      // without binders
    Term *condition; // what its callers in the group make sure of, or NULL
} Member;

typedef LIST(Member) MemberList;

// For each member, total nat terms over its parameters, to be compared lexicographically.
typedef LIST(TermList) Measure;
typedef LIST(Measure) MeasureList;

// The guesses, the likeliest first. `sizes` are the user's own ops from one value to a nat.
MeasureList measures_guess(Knowledge *knowledge, MemberList group, OpList sizes);

// The position of the op in the group, or -1.
int members_index(MemberList group, const Op *op);

#endif
