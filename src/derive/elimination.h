// ELIM: recursion removal by the transformer's rules, on the current definitions.
#ifndef ASPIK_DERIVE_ELIMINATION_H
#define ASPIK_DERIVE_ELIMINATION_H

#include "derive/attempt.h"

// The rules whose schemes match the op, whether or not their conditions hold.
StringList elimination_fitting_rules(Attempt *attempt, Op *op);

#endif
