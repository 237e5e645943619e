// The ASPIK text in commands: patterns, and subterms of a definition.
// A function that fails has refused the command, unless it takes diagnostics of its own.
#ifndef ASPIK_DERIVE_READING_H
#define ASPIK_DERIVE_READING_H

#include "check/typer.h"
#include "derive/site.h"

// The offset of the first `symbol` outside brackets, or -1.
int span_find_outside_brackets(Span text, const char *symbol);

// A typer for text in the source, which may also name `more_ops`.
Typer *reading_typer(const Attempt *attempt, OpList more_ops, Source *source);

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

// The places in the definition where that term stands, in the order in which they count.
SiteList reading_sites(Attempt *attempt, Span text, const Definition *home);

// The one of this number in the op's current definition, or NULL.
Site *reading_site(Attempt *attempt, Span text, Op *op, int number);

// The pattern's variable of this name, or NULL.
Term *pattern_variable(Term *pattern, const char *name);

// Whether the pattern is made of variables and tuples.
bool pattern_always_matches(Term *pattern);

#endif
