// Narrowing: a search for inputs that make a formula false, which fills in only the parts that
// evaluation looks at, and after a failure goes back to the latest choice that had a part in it.
#ifndef ASPIK_PROVE_NARROWING_H
#define ASPIK_PROVE_NARROWING_H

#include "prove/testing/model.h"

typedef struct Narrowing Narrowing;

// Tells whether the values, one for each variable, really make the formula false.
typedef bool (*Confirm)(void *context, const Value *values, Budget *budget);

// NULL if the formula holds a quantifier.
Narrowing *narrowing_new(Model *model, Formula *formula, TermList variables, Confirm confirm,
                         void *context);

// Goes on with the search. Returns the first values that are confirmed, or NULL.
const Value *narrowing_continue(Narrowing *narrowing, Budget *budget);

#endif
