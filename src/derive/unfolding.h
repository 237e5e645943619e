// Putting a body in for a call, and taking the arm of a `case` that its subject decides.
// The results mean the same at the site, and make no call that the term there does not lead to.
#ifndef ASPIK_DERIVE_UNFOLDING_H
#define ASPIK_DERIVE_UNFOLDING_H

#include "derive/site.h"

// The same term with `n + 1 + 1` as `n + 2`, and `n + 2 - 1` as `n + 1`.
Term *offsets_joined(Term *term);

// The current body for the call at the site. Of clauses, only those that can match are left.
Term *unfolding_of_call(Attempt *attempt, Site *site);

// The arm that the `case` or `let` at the site is sure to take; NULL if that is open.
Term *unfolding_of_decided(Attempt *attempt, Site *site);

// The `case` at the site without the arms that cannot match and the components that no arm tests.
Term *unfolding_narrowed(Attempt *attempt, Site *site);

// The calls of `callee` in the op, in the order in which UNFOLD counts them.
SiteList unfolding_sites(Attempt *attempt, Op *op, Op *callee);

#endif
