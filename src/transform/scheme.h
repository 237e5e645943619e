// Matching a whole definition. A scheme is a chain of arms, `if P(x) then ... else ...`. Each case
// of the definition goes to the first arm that it matches, wherever it stands in the source, and
// the cases of one arm are merged into one.
#ifndef ASPIK_TRANSFORM_SCHEME_H
#define ASPIK_TRANSFORM_SCHEME_H

#include "transform/match.h"

// The matches, the most useful first; without `is_wide`, only those with the largest operands.
// The variables of a `maybe` arm that has no case stay unbound. If there is no match, says why.
BindingsList scheme_match(const Equation *scheme, const NormalForm *form, bool is_wide,
                          const char **reason);

#endif
