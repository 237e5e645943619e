// Substitution and first-order matching. Both are syntactic: putting an undefined term in for a
// variable can change the meaning, which is the caller's concern.
#ifndef ASPIK_CORE_SUBSTITUTE_H
#define ASPIK_CORE_SUBSTITUTE_H

#include "core/term.h"

// Variable term -> term.
typedef Map Substitution;

// Maps each variable to the value at the same position.
Substitution substitution_of(TermList variables, Term *const *values);

// Replaces free variables, all at once, renaming bound ones that would capture.
Term *term_substitute(Term *term, const Substitution *substitution);

// Replaces each free occurrence of a subterm, which may be a variable, without capture.
Term *term_replace(Term *term, Term *part, Term *replacement);

// Gives each pattern new variables, so that none is bound twice on any way down.
Term *term_rename_bound(Term *term);

// Extends the substitution so that it turns `scheme` into `term`, up to bound names and blame.
// Only `unknowns` may be bound, or with NULL every free variable of the scheme.
// On failure the substitution is as it was.
bool term_match(Term *scheme, Term *term, const TermList *unknowns, Substitution *substitution);

// Whether the terms differ at most in bound names and blame.
bool term_alike(Term *left, Term *right);

// A renaming of sorts and ops, as an instantiation makes. What it does not list stays; tuples,
// primitives and variables follow their sorts.
typedef struct Translation {
    Map sorts;     // Sort * -> Sort *
    Map ops;       // Op * -> Op *
    Map variables; // filled as they are met
} Translation;

// Each applies the translation.
Sort *sort_translate(Sort *sort, Translation *translation);
Op *op_translate(Op *op, Translation *translation);
Term *term_translate(Term *term, Translation *translation);
Definition *definition_translate(const Definition *definition, Translation *translation);

#endif
