// Terms of the logic without variables, evaluated by the interpreter, which is the reference
// meaning.
#ifndef ASPIK_KERNEL_EVALUATE_H
#define ASPIK_KERNEL_EVALUATE_H

#include "base/budget.h"
#include "kernel/logic.h"

// The value that the term equals; NULL if the interpreter finds none, or none of modest size.
Term *evaluate_ground(Logic *logic, Term *term, Budget *budget);

#endif
