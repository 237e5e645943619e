// The order that decides which way an equation rewrites: the lexicographic path order, in which an
// op ranks above those that it calls.
#ifndef ASPIK_PROVE_ORDER_H
#define ASPIK_PROVE_ORDER_H

#include "kernel/logic.h"

// `{.logic = ...}` is ready for use.
typedef struct Order {
    Logic *logic;
    Map traits;   // Op * -> Traits *
    Map families; // Op * -> int *, for demoted ops
} Order;

// What the shape of its definition says about an op.
typedef struct Traits {
    int height;         // the longest chain of calls below it
    bool is_structural; // some argument gets smaller, by its looks, in every recursive call
    bool accumulates;   // a recursive call builds up an argument
    bool is_nested;     // a recursive call stands in the arguments of another
    uint64_t shrinking; // a bit for each argument that gets smaller in every recursive call
    uint64_t changing;  // a bit for each argument that some recursive call changes
} Traits;

// The traits of a loose or defined op.
const Traits *order_traits(Order *order, Op *op);

// Ranks an op that the prover made up below all of the spec's. The ops of one family, such as the
// counts for lists and for trees, rank alike, so no two of them may take the same sorts.
void order_demote(Order *order, Op *op, int family);

// Whether the term is the variable under selections and subtractions of numerals, at least one.
bool order_is_part(Term *term, Term *variable);

// Whether `left` is above `right` for all values of their variables.
bool order_is_greater(Order *order, Term *left, Term *right);

// Whether a law had better rewrite `left` to `right`: it is above it, or merges two calls of an op
// into one.
bool order_reduces(Order *order, Term *left, Term *right);

// The same as `order_is_greater` with variables as constants, which makes the order total.
bool order_is_greater_here(Order *order, Term *left, Term *right);

#endif
