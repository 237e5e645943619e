// Copies of sorts and ops under names that ASPIK can read and that clash with no other.
#ifndef ASPIK_TRANSFORM_RENAMING_H
#define ASPIK_TRANSFORM_RENAMING_H

#include "core/spec.h"

typedef struct Renaming {
    Translation translation; // from the originals to the copies
    Map sort_names;          // those that are taken
    Map op_names;
    Map signatures; // a name with its argument sorts
} Renaming;

// A renaming in which only the names of BOOL, NAT and INT are taken.
Renaming renaming_new(void);

// Takes the names of the sorts and ops.
void renaming_reserve(Renaming *renaming, Contents contents);

// Copies the sorts, then their constructors.
void renaming_copy_sorts(Renaming *renaming, SortList sorts);

// Copies the op, without its definition. An op that a pass made gets a name of its own; a user's
// op keeps its name wherever overloading allows.
Op *renaming_copy_op(Renaming *renaming, Op *op);

// The name with `_` for what a name cannot hold, and no keyword.
const char *renaming_legal(const char *name);

#endif
