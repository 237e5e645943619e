// Guesses what a helper op may take for granted, because every call from its group provides it.
#ifndef ASPIK_PROVE_PRECONDITIONS_H
#define ASPIK_PROVE_PRECONDITIONS_H

#include "prove/termination/measures.h"

// For each member that is a helper, the conjunction of those simple facts about its parameters,
// such as `1 <= h` and `h <= x`, that hold at each call in the group; NULL for the other members.
TermList preconditions_guess(Knowledge *knowledge, MemberList group, const bool *is_helper,
                             Budget *budget);

#endif
