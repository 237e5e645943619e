// Rewrites `div` and `mod` by a divisor that is not a numeral, which linear arithmetic cannot do.
#ifndef ASPIK_PROVE_DIVISION_H
#define ASPIK_PROVE_DIVISION_H

#include "prove/simplify.h"

// A step that takes multiples of the divisor out of the dividend, or removes the division where the
// dividend is the smaller; NULL unless the facts show the divisor positive.
Step *division_rewrite(Simplifier *simplifier, Term *term);

#endif
