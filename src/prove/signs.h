// The signs of products, which linear arithmetic cannot see: it takes a product for an unknown.
#ifndef ASPIK_PROVE_SIGNS_H
#define ASPIK_PROVE_SIGNS_H

#include "base/budget.h"
#include "prove/steps.h"

// Refutes proved comparisons by cases on the signs of their int factors, and by multiplying
// inequalities in pairs. NULL if that fails, or if there is no such factor and no square to
// complete.
Step *signs_refute(StepList comparisons, Budget *budget);

#endif
