// Questions about tests on numbers, put to isl. Whatever is not linear arithmetic counts as an
// unknown, the same one wherever the same term stands. An answer holds for all values for which the
// evaluated parts are defined; where isl would take too long, it is the cautious one.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_AFFINE_H
#define ASPIK_TRANSFORM_INCREMENTAL_AFFINE_H

#include "core/term.h"

typedef struct Affine Affine;

// isl's memory is not collected: free what you make.
Affine *affine_new(void);
void affine_free(Affine *affine);

// Whether the claim is shown to be true wherever the premise is. Neither has binders.
bool affine_implies(Affine *affine, Term *premise, Term *claim);

// The term without the branches that cannot be taken where the premise is true.
Term *affine_prune(Affine *affine, Term *premise, Term *term);

#endif
