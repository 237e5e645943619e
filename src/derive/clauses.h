// The declarations and clauses in a command. A function that fails has refused the command.
#ifndef ASPIK_DERIVE_CLAUSES_H
#define ASPIK_DERIVE_CLAUSES_H

#include "derive/attempt.h"

// The clauses that a command gives for one op.
typedef struct Clauses {
    Op *op;
    ArmList arms; // as for `definition_of_clauses`; a constant has one, without a pattern
} Clauses;

typedef LIST(Clauses) ClausesList;

// Declarations and the clauses that define them, or one clause `name(x, y) = term` whose sorts are
// inferred. The ops are new and have no definition yet. Empty on failure.
ClausesList clauses_of_new_ops(Attempt *attempt, Span text);

// Clauses for one op that has a definition. On failure the op is NULL.
Clauses clauses_of_old_op(Attempt *attempt, Span text);

// The definition that the clauses make.
Definition *clauses_definition(Clauses clauses);

#endif
