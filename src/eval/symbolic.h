// Evaluation of terms with variables or loose ops, as far as definitions decide it.
#ifndef ASPIK_EVAL_SYMBOLIC_H
#define ASPIK_EVAL_SYMBOLIC_H

#include "base/budget.h"
#include "core/term.h"

#include <stdio.h>

// A term that means the same, undefined values included, where variables stand for defined values.
// Uses no prop. When the budget runs out, calls are left as they are. `trace` may be NULL.
Term *symbolic_evaluate(Term *term, Budget *budget, FILE *trace);

#endif
