// Second-order matching after Huet and Lang, with Gerlach's multivariables: as an argument of the
// op or of another variable, a variable stands for any number of terms.
//
// Of the many matches, only useful ones are made. A variable is projected on every occurrence of
// what its argument matches, and only where evaluating that argument first keeps the meaning.
#ifndef ASPIK_TRANSFORM_MATCH_H
#define ASPIK_TRANSFORM_MATCH_H

#include "transform/normalize.h"
#include "transform/rule.h"

// A rule's name -> Function *.
typedef Map Bindings;
typedef LIST(Bindings) BindingsList;

// What `E(x)` takes from the term in `Phi(..., E(x))`, the most useful first.
typedef enum Operands {
    OPERANDS_LARGEST,   // the largest parts that depend on the arguments
    OPERANDS_CONSTANTS, // those, and the parts that do not
    OPERANDS_VARIABLES, // just the arguments themselves
} Operands;

typedef struct Matcher {
    const NormalForm *form;
    const char *op;        // the scheme's name for the op
    const char *arguments; // and for its changing arguments
    Operands operands;
    Facts *facts; // that hold where the terms stand
} Matcher;

// Each way to extend the bindings so that the pattern yields the terms.
BindingsList match_terms(const Matcher *matcher, const Template *pattern, TermList terms,
                         Bindings bindings);

// Whether the pattern is one of the scheme's variables, with or without arguments.
bool match_is_variable(const Matcher *matcher, const Template *pattern);

// Whether it is a variable that is applied to just the op's arguments, as `E(x)` is.
bool match_is_step(const Matcher *matcher, const Template *pattern);

#endif
