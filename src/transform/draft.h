// A rule's result for one op: first without binders, to be weighed, and then as definitions.
#ifndef ASPIK_TRANSFORM_DRAFT_H
#define ASPIK_TRANSFORM_DRAFT_H

#include "transform/expand.h"
#include "transform/revision.h"

typedef struct DraftOp {
    Op *op; // a new one is still loose
    TermList parameters;
    Term *body;
} DraftOp;

typedef struct Draft {
    const NormalForm *form;
    LIST(DraftOp) ops; // the transformed op first
    SortList sorts;
} Draft;

// The result under these bindings. If their sorts do not fit it, returns NULL and says why.
Draft *draft_new(const Rule *rule, const NormalForm *form, const Bindings *bindings,
                 const char **reason);

// Defines the new ops, in the style of the source.
Revision draft_finish(const Draft *draft);

#endif
