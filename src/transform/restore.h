// Undoes normalization, so that a result reads like the source and repeats no work.
#ifndef ASPIK_TRANSFORM_RESTORE_H
#define ASPIK_TRANSFORM_RESTORE_H

#include "transform/normalize.h"

// The term, which has no binders, with `case` for tests of constructors, `let` for what is
// evaluated twice or only for its effect, and `and` and `or` for tests that share a branch.
// Variables get the source's names.
Term *restore(const NormalForm *form, Term *term);

// For messages: the term with the source's variables, left free, in place of the fields that
// patterns took from the parameters.
Term *restore_fields(const NormalForm *form, Term *term);

#endif
