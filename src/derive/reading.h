// The ASPIK text in commands: patterns, subterms of a definition, and new definitions.
// A function that fails has refused the command, unless it takes diagnostics of its own.
#ifndef ASPIK_DERIVE_READING_H
#define ASPIK_DERIVE_READING_H

#include "derive/site.h"

// Splits `left = right` at the first `=` outside brackets.
bool reading_split_equation(Attempt *attempt, Span text, Span *left, Span *right);

// A pattern of the sort, with new variables; NULL if the text is none.
Term *reading_pattern(const Attempt *attempt, Span text, Sort *sort, Diagnostics *diagnostics);

// A term with the variables that are seen at the site. `expected` may be NULL.
Term *reading_term_at(const Attempt *attempt, Span text, Site *site, const Definition *home,
                      Sort *expected, Diagnostics *diagnostics);

// What the text means in the scopes of the definition: names may stand for other variables in each
// clause. Empty if it means nothing in any.
TermList reading_subterm(Attempt *attempt, Span text, const Definition *home);

// The clauses that a command gives for one op.
typedef struct Clauses {
    Op *op;
    ArmList arms; // as for `definition_of_clauses`; a constant has one, without a pattern
} Clauses;

typedef LIST(Clauses) ClausesList;

// Declarations and the clauses that define them, or one clause `name(x, y) = term` whose sorts are
// inferred. The ops are new and have no definition yet. Empty on failure.
ClausesList reading_new_ops(Attempt *attempt, Span text);

// Clauses for one op that has a definition. On failure the op is NULL.
Clauses reading_clauses(Attempt *attempt, Span text);

// The definition that the clauses make.
Definition *clauses_definition(Clauses clauses);

// The pattern's variable of this name, or NULL.
Term *pattern_variable(Term *pattern, const char *name);

// Whether the pattern is made of variables and tuples.
bool pattern_always_matches(Term *pattern);

#endif
