// Finding and applying laws in a definition.
#ifndef ASPIK_DERIVE_REWRITING_H
#define ASPIK_DERIVE_REWRITING_H

#include "derive/lawbook.h"

// A law in one direction, with the places where it fits in the order in which USELAW counts them.
typedef struct Usable {
    const Equation *equation;
    bool is_reversed;
    RewritingList places;
} Usable;

typedef LIST(Usable) UsableList;

// The proved laws that fit somewhere in the op, those without a condition and those read from left
// to right first. With `topic` only those that mention an op of that name, and with `path` only
// those that fit there. A direction that would fit any term, or that leaves a variable open, is not
// listed.
UsableList rewriting_usable(Attempt *attempt, Op *op, const char *topic, const Path *path);

// The law as USELAW takes it.
const char *usable_operands(Usable usable);

#endif
