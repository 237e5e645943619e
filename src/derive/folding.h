// Finding an op's body, of any version, in a definition.
#ifndef ASPIK_DERIVE_FOLDING_H
#define ASPIK_DERIVE_FOLDING_H

#include "derive/site.h"

typedef struct Fold {
    Site *site;
    Term *call;      // what would stand there
    TermList values; // where these all have a value, the call equals the term at the site
    Term *missing;   // a parameter that the match leaves open, in which case there is no call
    int version;
} Fold;

typedef LIST(Fold) FoldList;

// The occurrences of `callee`'s body in the op, in the order in which FOLD counts them.
FoldList folding_sites(Attempt *attempt, Op *op, Op *callee);

#endif
