// Simpler forms of a term with the same meaning, undefined values included.
#ifndef ASPIK_CORE_FLATTEN_H
#define ASPIK_CORE_FLATTEN_H

#include "core/term.h"

// Turns patterns into decision trees. In the result
// - a `let` binds one variable;
// - a `case` looks at a variable, and its arms are distinct constructors over variables, then a
//   wildcard if some constructor is left; it always matches;
// - numerals and booleans are tested by `if`, and `n + k` binds by subtraction;
// - a failed match is an `error` that blames `owner`, which may be NULL.
// An arm that several leaves share is one term, so a consumer can make it a join point.
Term *term_flatten(Term *term, Op *owner);

// The same for a whole definition, whose `places` then fit the new body.
Definition *definition_flatten(const Definition *definition, Op *owner);

// Removes every `let` and `case`, using `if` with PRIMITIVE_IS, PRIMITIVE_SELECT and, where a value
// would no longer be evaluated, PRIMITIVE_AFTER. A value that was named once may now stand twice.
Term *term_without_binders(Term *term, Op *owner);

#endif
