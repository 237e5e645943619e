// Shows literals about numbers contradictory. Monomials count as independent unknowns; `min`,
// `max`, `abs`, `div`, `mod`, `if` and the difference of nats are explained by cases. What is left
// is a set of linear constraints over the integers.
#ifndef ASPIK_KERNEL_ARITHMETIC_H
#define ASPIK_KERNEL_ARITHMETIC_H

#include "base/budget.h"
#include "kernel/logic.h"
#include "kernel/polynomial.h"

// Says that the polynomial is 0, or else that it is at least 0.
typedef struct Constraint {
    Polynomial polynomial;
    bool is_equality;
} Constraint;

typedef LIST(Constraint) ConstraintList;

// Tells that no integers meet the constraints; false may also mean that it gave up.
typedef bool (*Solver)(ConstraintList constraints, Budget *budget);

// The exact solver, and the only one that the kernel believes.
bool arithmetic_isl(ConstraintList constraints, Budget *budget);

// Whether the literals cannot all hold, as far as the solver and the budget show.
bool arithmetic_refutes(LiteralList literals, Solver solver, Budget *budget);

// Whether the term compares two numbers.
bool arithmetic_is_comparison(Term *term);

#endif
