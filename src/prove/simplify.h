// Rewriting to normal form, with a proof: by the facts of a goal, the built-in ops, the known
// rules, and definitions. A call is unfolded only when the tests at the top of its body are
// decided.
#ifndef ASPIK_PROVE_SIMPLIFY_H
#define ASPIK_PROVE_SIMPLIFY_H

#include "prove/knowledge.h"

// Where a fact came from, most important first.
typedef enum Role { ROLE_CONCLUSION, ROLE_GIVEN, ROLE_HYPOTHESIS, ROLE_LEMMA } Role;

typedef struct GoalFact {
    Literal literal;
    Step *proof;
    Step *rewrite;  // of an equation, the way in which it rewrites, or NULL
    TermList atoms; // of a comparison
    Role role;
} GoalFact;

typedef LIST(GoalFact) GoalFactList;

// What may be used in rewriting.
typedef struct Context {
    Knowledge *knowledge;
    Budget *budget;
    GoalFactList facts;
    StepList solved; // each gives a variable its value
    OpList frozen;   // never unfolded
} Context;

// `{.context = ..., .skipped = -1}` is ready. It remembers results, so the context must not change.
typedef struct Simplifier {
    const Context *context;
    int skipped;        // the fact that is being simplified, which must not be used on itself
    const Rule *hidden; // likewise
    Map normal;         // Term * -> Step *
    int depth;
    int condition_depth;
    bool is_runaway;
} Simplifier;

// Why a call does not unfold.
typedef struct Block {
    Term *condition; // the test that is not decided, in normal form; NULL if there is none
    Term *written;   // the same test as it stands in the definition
    int progress;    // how many tests before it were decided
} Block;

// The step to the term's normal form, or to where the budget ran out.
Step *simplify(Simplifier *simplifier, Term *term);

// Why a call in normal form stays as it is.
Block simplify_block(Simplifier *simplifier, Term *call);

// Unfolds a call once, even if it is blocked or frozen.
Step *simplify_unfold(Simplifier *simplifier, Term *call);

// Shows that a comparison has this value by linear arithmetic from the facts, or returns NULL.
Step *simplify_decide(Simplifier *simplifier, Literal comparison);

#endif
