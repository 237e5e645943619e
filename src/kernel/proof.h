// Proof objects. Anyone may build one; it counts only once the kernel has replayed it.
//
// A step shows `left = right` from the assumptions in force. A literal is the equation of its atom
// with `true` or `false`, and a refutation is a step that shows `true = false`.
#ifndef ASPIK_KERNEL_PROOF_H
#define ASPIK_KERNEL_PROOF_H

#include "core/spec.h"
#include "kernel/logic.h"

typedef const struct Step Step;
typedef const struct Theorem Theorem;
typedef LIST(Step *) StepList;
typedef LIST(Theorem *) TheoremList;

typedef enum StepKind {
    STEP_ASSUMPTION, // the equation is in force
    STEP_RESTATE,    // the premise turned round, a conjunct of it, or `a = b` for `(a = b) = true`
    STEP_CHAIN,      // the first premise, then the second
    STEP_CONGRUENCE, // a premise for each child; NULL where the child stays
    STEP_COMPUTE,    // `right` is `compute_root(left)`
    STEP_EVALUATE,   // `right` is `evaluate_ground(left)`
    // `left` is a call and `right` a branch of the op's body. The premises show the call to be in
    // the domain, where the op needs it, and decide the conditions on the way that do not compute.
    STEP_UNFOLD,
    STEP_ARITHMETIC, // follows from the premises by polynomial normal form and isl
    // `theorem` with `terms` for its variables. Premise i refutes literal i or is NULL, and the
    // step shows the disjunction of the literals that are left.
    STEP_INSTANCE,
    // The same for claim number `claim` of the induction, with `kernel_not_smaller` as one more
    // literal.
    STEP_HYPOTHESIS,
    // Premise i is a refutation that assumes `subject = terms[i]`. The terms are each constructor
    // over new variables, or for a nat 0 and `n + 1`.
    STEP_CASES,
    // The first premise shows the quantifier `subject` false. The second is a refutation that
    // assumes its body false for the new variables `terms`.
    STEP_WITNESS,
} StepKind;

struct Step {
    StepKind kind;
    int claim;
    Term *left;
    Term *right;
    StepList premises;
    Term *subject;
    TermList terms;
    Theorem *theorem;
};

// A clause, and a refutation of the assumption that all its literals fail. With a measure or a call
// the proof is by induction. Claims that are checked together may use each other as hypotheses.
typedef struct Claim {
    Clause clause;
    Formula *formula; // what the clause translates, or NULL
    Prop *prop;       // whose formula that is, or NULL
    TermList measure; // nats that hypotheses must lower, in lexicographic order
    Term *call;       // or: hypotheses are for the calls that this one makes
    Step *refutation;
    Theorem *source; // a note for readers: the theorem that this one only rephrases, or NULL
} Claim;

typedef LIST(Claim) ClaimList;

#endif
