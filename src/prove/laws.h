// The law index: what is known of each op, and where each law comes from.
#ifndef ASPIK_PROVE_LAWS_H
#define ASPIK_PROVE_LAWS_H

#include "prove/prover.h"

typedef enum LawOrigin {
    LAW_AXIOM,
    LAW_CLAIM,      // stated and proved
    LAW_DUTY,       // proved of an instance
    LAW_ASSUMED,    // stated, and taken on trust under `assume_props`
    LAW_DISCOVERED, // found and proved by the prover
} LawOrigin;

typedef struct Law {
    const char *name; // the prop's, or one like "associative(append)" or "lemma 3"
    LawOrigin origin;
    Prop *prop;          // NULL if discovered
    Judgement judgement; // its `formula` is the law
} Law;

typedef LIST(const Law *) LawList;

// The laws known so far that mention the op, or all of them for NULL: stated ones in the order of
// the text, then discovered ones. The op's stated claims are settled first, within the budget.
LawList laws_of(Prover *prover, Op *op, Budget *budget);

// The law that a proved or assumed judgement states, entered into the index if it is new.
// `name` may be NULL.
const Law *laws_enter(Prover *prover, const char *name, Judgement judgement);

typedef enum Side { SIDE_LEFT = 1, SIDE_RIGHT = 2, SIDE_BOTH = 3 } Side;

// Each asks about an op of two arguments, primitives included, and enters what it proves into the
// index. An op of the wrong sorts gives unknown. None implies that the op is total.
Judgement laws_associative(Prover *prover, Op *op, Budget *budget);
Judgement laws_commutative(Prover *prover, Op *op, Budget *budget);

// Finds `e`, the one witness, with op(e, x) = x on the left and op(x, e) = x on the right.
Judgement laws_unit(Prover *prover, Op *op, Side side, Budget *budget);

// For a binary `outer`, on the left: outer(x, inner(y, z)) = inner(outer(x, y), outer(x, z)).
// For a unary one the side is ignored: outer(inner(y, z)) = inner(outer(y), outer(z)).
Judgement laws_distributes(Prover *prover, Op *outer, Op *inner, Side side, Budget *budget);

// Finds a unary op `g` with g(op(x)) = x for a unary op; the one witness is the term g(x).
Judgement laws_inverse(Prover *prover, Op *op, Budget *budget);

// Asks all of the above about the op, and its totality, then conjectures and proves small equations
// about it while the budget lasts. `laws_of` lists the results.
void laws_discover(Prover *prover, Op *op, Budget *budget);

#endif
