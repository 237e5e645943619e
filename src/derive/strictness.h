// Evaluation is strict, so a term may be dropped, or moved across a guard, only if it has a value
// or is evaluated anyway.
#ifndef ASPIK_DERIVE_STRICTNESS_H
#define ASPIK_DERIVE_STRICTNESS_H

#include "derive/site.h"

// The first part of `term` that `result` need not evaluate and that may have no value at the
// site, or NULL. A part counts as having one if that is proved under the guards, or if a term
// beside the way to the site evaluates it. `doubt`, unless NULL, receives the prover's judgement.
Term *strictness_lost_part(Attempt *attempt, Site *site, Term *term, Term *result,
                           Judgement *doubt);

// Refuses the step unless the term at the site and `result` are both undefined where `value` is.
bool strictness_require(Attempt *attempt, Site *site, Term *result, Term *value);

// The result, under a `let` for each lost part of `term`. A variable that `names` maps to a part
// lends its name.
Term *strictness_keep(Attempt *attempt, Site *site, Term *term, Term *result,
                      const Substitution *names);

#endif
