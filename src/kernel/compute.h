// Evaluation of the built-in ops on terms of the logic. Every result equals its input.
#ifndef ASPIK_KERNEL_COMPUTE_H
#define ASPIK_KERNEL_COMPUTE_H

#include "kernel/logic.h"

// One step at the outermost node, or the term itself: `if`, `not`, `=`, tests and selections on
// constructors, and arithmetic on numerals.
Term *compute_root(Term *term);

// Puts values in for the parameters, and takes that step at each node that changes.
Term *compute_instance(Term *term, TermList parameters, Term *const *values);

// Appends the literals that together say the same as this one: the parts of a conjunction.
void compute_conjuncts(Literal literal, LiteralList *conjuncts);

#endif
