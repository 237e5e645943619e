// Measures for ops that end only under a guard, such as division by repeated subtraction.
#ifndef ASPIK_PROVE_GUARDED_H
#define ASPIK_PROVE_GUARDED_H

#include "prove/knowledge.h"

// Nat terms over the parameters of the called op, which in tests fall at its calls of itself
// wherever the clause's premises hold; NULL if none do, or if the op recurses through others.
const TermList *guarded_measure(Knowledge *knowledge, Clause clause, Term *call, Budget *budget);

#endif
