// Questions about what a term holds, and access to subterms by path.
#ifndef ASPIK_CORE_SUBTERMS_H
#define ASPIK_CORE_SUBTERMS_H

#include "core/term.h"

// Child indexes from the root down.
typedef IntList Path;

// The position of the term in the list, or -1.
int terms_index(TermList terms, Term *term);

// Each distinct subterm once, children before parents.
TermList term_subterms(Term *term);

// The free variables in order of first use. Of a pattern: the variables that it binds.
TermList term_variables(Term *term);

// Whether `part` stands in the term, with its variables not bound on the way there.
bool term_contains(Term *term, Term *part);

// A quick test: false only where `part` is certainly not in the term.
bool term_may_contain(Term *term, Term *part);

// Whether the pattern, which may be NULL, binds a variable that is free in the term.
bool pattern_binds_in(Term *pattern, Term *term);

// Whether the term is undefined wherever `part` is, because every way through it evaluates `part`
// or ends in `error`.
bool term_always_evaluates(Term *term, Term *part);

// Whether the term has a value for a plain reason: it is made of variables, numerals, constructors,
// `if` and total primitives.
bool term_is_plainly_defined(Term *term);

// The ops that the term calls, each once, children before parents.
OpList term_ops(Term *term);

// Whether the term calls the op itself.
bool term_calls(Term *term, const Op *op);

// The subterm at the path, or NULL if there is none.
Term *term_at(Term *term, Path path);

// Puts a term at the path as it is: patterns on the way bind its variables.
Term *term_replace_at(Term *term, Path path, Term *replacement);

#endif
