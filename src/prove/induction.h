// Chooses the inductions by which a clause may be proved.
#ifndef ASPIK_PROVE_INDUCTION_H
#define ASPIK_PROVE_INDUCTION_H

#include "prove/goal.h"

// A claim that lacks only its refutation. Its measure is the size of a variable that blocks some
// call, or the measure by which `focus` terminates. Its call is one whose recursion is not
// structural.
typedef struct Scheme {
    Claim claim;
    Term *focus;
} Scheme;

typedef LIST(Scheme) SchemeList;

// The likeliest first.
SchemeList induction_choices(Knowledge *knowledge, Clause clause, Budget *budget);

// Whether the scheme follows the recursion of some call.
bool induction_follows_call(Scheme scheme);

// A nat that is smaller for each part of a nat or of a data value; NULL for other sorts.
Term *induction_size(Knowledge *knowledge, Term *term, bool is_deep);

#endif
