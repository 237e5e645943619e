// A quick, incomplete solver for the search, which asks far too often to call isl each time.
#ifndef ASPIK_PROVE_LINEAR_H
#define ASPIK_PROVE_LINEAR_H

#include "kernel/arithmetic.h"

// Fourier-Motzkin elimination on machine integers, with bounds rounded to whole numbers.
bool linear_is_empty(ConstraintList constraints, Budget *budget);

// The same, and where that fails the exact solver.
bool linear_then_isl(ConstraintList constraints, Budget *budget);

#endif
