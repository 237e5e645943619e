// Kinds of recursion.
#ifndef ASPIK_TRANSFORM_RECURSION_H
#define ASPIK_TRANSFORM_RECURSION_H

#include "core/term.h"

typedef enum RecursionKind {
    RECURSION_NONE,
    RECURSION_TAIL,     // every call is the last thing done
    RECURSION_LINEAR,   // at most one distinct call on any way through
    RECURSION_CASCADED, // several calls side by side
    RECURSION_NESTED,   // a call needs the value of another
    RECURSION_MUTUAL,   // through other ops
} RecursionKind;

// The kind of the body's calls of the ops in the set. Never RECURSION_MUTUAL.
RecursionKind recursion_kind(Term *body, const Map *ops);

// "none", "tail", "linear", "cascaded", "nested" or "mutual".
const char *recursion_kind_name(RecursionKind kind);

#endif
