// The proof checker: the only code that can make a theorem. It trusts src/core, isl and the files
// of this folder, and nothing in the search.
#ifndef ASPIK_KERNEL_KERNEL_H
#define ASPIK_KERNEL_KERNEL_H

#include "kernel/proof.h"

typedef enum TheoremKind {
    THEOREM_ASSUMED,    // a prop taken on trust
    THEOREM_QUANTIFIER, // what holds for all values holds for each
    THEOREM_DIVISION,   // quotient and rest are unique
    THEOREM_PROVED,
    THEOREM_CARRIED, // over from a generic claim to its instance
} TheoremKind;

// Holds in every model of its axioms.
struct Theorem {
    TheoremKind kind;
    Claim claim;
    ClaimList together; // the claims of its induction
    TheoremList uses;   // directly
    PropList axioms;    // every assumed prop that it rests on
    Logic *logic;
};

// `{0}` is ready for use.
typedef struct Kernel {
    Logic logic;
    Map divisions; // Sort * -> Theorem *
    Map theorems;  // all that it made; no others are believed
} Kernel;

// Replays the claims. Returns a theorem for each, or none and in `fault` what was wrong.
TheoremList kernel_check(Kernel *kernel, ClaimList claims, const char **fault);

// The prop as a theorem that rests on the prop itself.
Theorem *kernel_assume(Kernel *kernel, Prop *prop);

// The clause `not quantifier(parameters) or body`.
Theorem *kernel_specialize(Kernel *kernel, Op *quantifier);

// On nat or int, over a, b, q and r: if a = b * q + r and 0 <= r < b, then a div b = q and
// a mod b = r.
Theorem *kernel_division(Kernel *kernel, Sort *sort);

// The theorem of a copied prop, from that of the prop that it is a copy of. `duties` must hold the
// translation of each axiom that the generic theorem rests on. NULL if one is missing.
Theorem *kernel_carry_over(Kernel *kernel, Prop *prop, Theorem *generic, TheoremList duties);

// The literal that holds unless `other`, with the values for its variables, comes before `current`
// in their induction.
Literal kernel_not_smaller(Logic *logic, const Claim *current, const Claim *other,
                           Term *const *values);

// The one literal that says that some of these holds.
Literal kernel_disjunction(LiteralList literals);

#endif
