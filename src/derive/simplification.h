// SIMPLIFY: evaluates what the text decides, and leaves the rest as it was written.
//
// Each rewriting replaces one subterm of the body as it then is, so the site's knowledge holds.
// None adds a call but by unfolding a current definition, so none can lose termination.
#ifndef ASPIK_DERIVE_SIMPLIFICATION_H
#define ASPIK_DERIVE_SIMPLIFICATION_H

#include "derive/site.h"

// What may stand at this site of the op's current definition; the same term if nothing is simpler.
Term *simplification_of(Attempt *attempt, Op *op, Site *site);

#endif
