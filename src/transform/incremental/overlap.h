// Whether a recursion makes the same call many times. Some shapes show it; for the others, the
// recursion is run on small seeded inputs and its calls are counted. Either answer keeps the
// meaning.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_OVERLAP_H
#define ASPIK_TRANSFORM_INCREMENTAL_OVERLAP_H

#include "eval/value.h"
#include "transform/incremental/group.h"

// How a table tells the values of an argument apart.
typedef enum KeyKind {
    KEY_NUMBER,
    KEY_CHOICE,
    KEY_COUNT,
    KEY_PART,      // always a part of an outermost argument, so its address will do
    KEY_STRUCTURE, // has to be hashed and compared
} KeyKind;

typedef struct Overlap {
    bool is_found;
    const char *evidence; // for or against, as a sentence
    // Values for the first member's source parameters on which it ended and repeated calls.
    LIST(const Value *) samples;
} Overlap;

// The kind of key for a parameter of a member.
KeyKind overlap_key_kind(const Group *group, Term *parameter);

// Whether some way through a member's body makes two different calls of members.
bool overlap_is_possible(const Group *group);

// Looks for overlap in a group where it is possible.
Overlap overlap_find(const Group *group);

#endif
