// Termination by the measures that a user states.
#ifndef ASPIK_DERIVE_MEASURE_H
#define ASPIK_DERIVE_MEASURE_H

#include "derive/attempt.h"

// Whether each op of the group has a measure, and each call within the group is proved to lower it.
bool measures_decrease(Attempt *attempt, const Program *program, OpList group);

#endif
