// What a node of a tree adds to a value before, between and after the values of its subtrees.
// A piece is a guess from the way that the context is written; a rule's conditions must confirm it.
#ifndef ASPIK_TRANSFORM_PIECES_H
#define ASPIK_TRANSFORM_PIECES_H

#include "transform/function.h"

// The context's first `count` parameters are the subtrees' values. Returns its value with the unit
// for these, and with only the operands that are written between subtrees `index - 1` and `index`.
// The subtrees may be written from the last to the first.
Term *piece_of_context(const Function *context, int count, int index, Term *unit);

#endif
