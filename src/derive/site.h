// Places in a definition, and what is known at them. No variable may be bound twice on the way.
#ifndef ASPIK_DERIVE_SITE_H
#define ASPIK_DERIVE_SITE_H

#include "derive/attempt.h"

typedef const struct Site {
    Term *term;
    int index;        // among the parent's children
    bool has_clauses; // a body whose arms alone name the arguments
    const struct Site *parent;
} Site;

typedef LIST(Site *) SiteList;

// The whole of a body, a child, and the same place with another term in it.
Site *site_root(Term *body);
Site *site_of_definition(const Definition *definition);
Site *site_child(Site *parent, int index);
Site *site_with(Site *site, Term *term);

// The site and all below it, in the order in which occurrences count: a term before its parts,
// and parts from left to right.
SiteList site_all(Site *root);

// Those of a definition's body that stand in its text: clauses do not show their `case`.
SiteList site_written(const Definition *definition);

// The way from the root.
Path site_path(Site *site);
bool site_is_at(Site *site, Path path);

// The whole body, with this term at the site.
Term *site_replace(Site *site, Term *replacement);

// The variables that a reader of the definition sees at the site, outermost first.
TermList site_variables(Site *site, const Definition *definition);

// The innermost of those with the name and sort of `variable`, or NULL.
Term *site_namesake(Site *site, const Definition *definition, Term *variable);

// What holds whenever evaluation reaches the site; NULL if nothing is known.
Formula *site_guards(Site *site);

// Refuses the step unless there is an occurrence of this number.
// `what` is a phrase such as "calls of `f`".
bool site_count_reaches(Attempt *attempt, Op *op, int count, int number, const char *what);

#endif
