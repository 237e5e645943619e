// What each primitive computes on values.
#ifndef ASPIK_EVAL_PRIMITIVE_H
#define ASPIK_EVAL_PRIMITIVE_H

#include "eval/value.h"

// Sets the result and returns NULL, or returns why the result is undefined.
// A unary primitive ignores `right`.
const char *primitive_apply(const Op *op, Value left, Value right, Value *result);

#endif
