// Turns a rule's templates into terms, under the bindings of its variables.
#ifndef ASPIK_TRANSFORM_EXPAND_H
#define ASPIK_TRANSFORM_EXPAND_H

#include "transform/match.h"

// An op that a rule's result defines.
typedef struct Helper {
    Op *op;
    SortList arguments;  // as the rule passes them, without the fixed parameters
    SortList results;    // several make a tuple
    bool starts_like_op; // its first parameters are the op's, in their order
} Helper;

typedef struct Expansion {
    const NormalForm *form;
    const Equation *scheme;
    Bindings bindings;   // the expansion's own copy
    Map helpers;         // name -> Helper *
    Map stacks;          // the name in `stack(NAME)` -> Sort *
    const char *problem; // the first misfit of sorts; after one, all results are meaningless
    bool met_unbound;    // a name belongs to a `maybe` arm that has no case; this is a problem too
} Expansion;

// An expansion with a copy of the bindings.
Expansion expansion_new(const NormalForm *form, const Equation *scheme, const Bindings *bindings);

// The terms that the template stands for. A branch that a constant test rules out is skipped.
TermList expand(Expansion *expansion, const Template *part);

// The same where terms of these sorts are needed; numerals take them on.
TermList expand_as(Expansion *expansion, const Template *part, SortList sorts);

// The same where one bool is needed.
Term *expand_test(Expansion *expansion, const Template *part);

// The sorts that the shape stands for.
SortList expand_shape(Expansion *expansion, Shape shape);

// Binds the parameters to new variables, and returns them all.
TermList expand_parameters(Expansion *expansion, ParameterList parameters);

// The helper's own arguments or parameters, with the op's fixed parameters put in.
TermList expand_with_fixed(const NormalForm *form, const Helper *helper, TermList terms);

// The name of something made from the op: `fac_loop`, `sorted_loop?`.
const char *derived_name(const Op *op, const char *suffix, bool is_op);

#endif
