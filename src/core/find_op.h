// Specs and ops as users name them outside a term: on a command line or in a step.
#ifndef ASPIK_CORE_FIND_OP_H
#define ASPIK_CORE_FIND_OP_H

#include "base/diagnostics.h"
#include "core/spec.h"

// The spec of this name, or with NULL the last. If there is none, reports that and returns NULL.
Spec *document_find_spec(const Document *document, const char *name, Diagnostics *diagnostics);

// The one op of this name among `extra_ops` and the spec's visible and private ops; of several, the
// one that has a definition. `NAME:SORT,SORT` picks by argument sorts, and `NAME:SORT,SORT->SORT`
// by the result too. If there is not just one, reports why at `place` and returns NULL.
Op *spec_find_op(Spec *spec, const char *name, OpList extra_ops, Span place,
                 Diagnostics *diagnostics);

// The shortest such name that finds the op.
const char *spec_op_name(Spec *spec, const Op *op, OpList extra_ops);

#endif
