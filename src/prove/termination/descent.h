// The formula from which termination follows. This file is trusted: the kernel proves the formula,
// but has no notion of ending with `error`.
#ifndef ASPIK_PROVE_DESCENT_H
#define ASPIK_PROVE_DESCENT_H

#include "prove/termination/measures.h"

// Says that the measure falls at each call of the group that a member's body reaches with defined
// arguments. The condition, unless NULL, is assumed of the first member's parameters, and is
// demanded of each call of it.
Formula *descent_formula(MemberList group, Measure measure, Formula *condition);

#endif
