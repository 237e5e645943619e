// Equations that exploration has been told or has yielded, to tell which candidates follow.
#ifndef ASPIK_PROVE_KNOWN_EQUATIONS_H
#define ASPIK_PROVE_KNOWN_EQUATIONS_H

#include "base/budget.h"
#include "core/formula.h"

typedef struct Equation {
    Term *condition; // may be NULL
    Term *left;
    Term *right;
} Equation;

// `{0}` is empty.
typedef struct KnownEquations {
    Map by_head; // the op at the top of a side, or else its sort -> the equations from that side
} KnownEquations;

// Adds an equation, for use in both directions.
void known_equations_add(KnownEquations *known, Equation equation);

// Adds a law if it is an equation or a boolean term, with at most one premise of that kind.
void known_equations_add_law(KnownEquations *known, Formula *law);

// Whether a few known steps turn the left side into an earlier term, in the order `term_compare`.
// Exploration has dealt with every earlier term, so the equation is then nothing new.
bool known_equations_reduce(const KnownEquations *known, Equation equation, Budget *budget);

// The equation as a closed formula.
Formula *equation_formula(Equation equation);

#endif
