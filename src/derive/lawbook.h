// The equations that USELAW can apply: stated props, laws of the language, and the usual algebraic
// laws of the ops at hand. Each has a name that finds it again, and is proved before it is used.
#ifndef ASPIK_DERIVE_LAWBOOK_H
#define ASPIK_DERIVE_LAWBOOK_H

#include "derive/site.h"

typedef struct Equation {
    const char *name;
    Term *left;
    Term *right;
    Formula *premise;   // under which it holds, or NULL
    TermList variables; // all that may be put in for
    TermList strict;    // those for which it holds only of values
    Prop *prop;         // that states it, or NULL
    bool is_built_in;   // holds by the meaning of `if`, whatever the ops are
    // For a built-in law that no one equation states: the result, or NULL where it does not fit.
    Term *(*rewrite)(Term *term, bool is_reversed);
} Equation;

typedef LIST(const Equation *) EquationList;

// An equation read in one direction at one site.
typedef struct Rewriting {
    const Equation *equation;
    bool is_reversed;
    Site *site;
    Substitution values;
} Rewriting;

typedef LIST(Rewriting) RewritingList;

// The equations that the props state. One of several in a prop is named `PROP.n`.
EquationList lawbook_stated(const Attempt *attempt);

// Those, then the candidates for the body's ops and `more_ops`, then the built-in ones.
EquationList lawbook_all(const Attempt *attempt, Term *body, OpList more_ops);

// The candidates alone, such as `associative(append)`; in law_families.c.
EquationList lawbook_candidates(OpList ops);

// The built-in laws for the body's conditionals; in law_families.c.
EquationList lawbook_built_in(Term *body);

// An equation between terms whose variables all stand for values.
Equation *equation_new(const char *name, Term *left, Term *right);

// The equations of those that the name means. A prop's name means all of its equations.
EquationList equations_named(EquationList equations, const char *name);

// Proves the equation, with more effort if `is_wanted`. The answer depends only on the stage's
// laws.
Judgement lawbook_judge(Attempt *attempt, const Equation *equation, bool is_wanted);

// Whether that judgement lets the equation be used.
bool lawbook_holds(Attempt *attempt, const Equation *equation, bool is_wanted);

// Whether the equation's one side has the form of the term at the site; if so, fills `rewriting`.
bool equation_fits(const Equation *equation, bool is_reversed, Site *site, Rewriting *rewriting);

// The equation in that direction, for a reader.
const char *equation_text(const Equation *equation, bool is_reversed);

#endif
