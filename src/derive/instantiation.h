// Splitting a definition into cases of a variable.
#ifndef ASPIK_DERIVE_INSTANTIATION_H
#define ASPIK_DERIVE_INSTANTIATION_H

#include "derive/site.h"

// A variable and the term in which it is bound; a parameter has the whole body.
typedef struct Scoped {
    Term *variable;
    Site *site;
} Scoped;

typedef LIST(Scoped) ScopedList;

// The op's variables of this name, in the order in which INSTANTIATE counts them.
ScopedList instantiation_variables(const Definition *definition, const char *name);

// Patterns that between them match each value of the variable once; none if its sort has none.
TermList instantiation_cases(Term *variable);

#endif
