// Chooses the inductions by which a clause may be proved.
#ifndef ASPIK_PROVE_INDUCTION_H
#define ASPIK_PROVE_INDUCTION_H

#include "prove/goal.h"

// Claims of the clause that lack only their refutation, the likeliest first. A measure is the size
// of a variable that blocks some call. A call is one whose recursion is not structural.
ClaimList induction_choices(Knowledge *knowledge, Clause clause, Budget *budget);

// A nat that is smaller for each part of a nat or of a data value; NULL for other sorts.
Term *induction_size(Knowledge *knowledge, Term *term, bool is_deep);

#endif
