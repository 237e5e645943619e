// The pattern of what a generated header declares for every sort; see api_common.h.
#ifndef ASPIK_RUNTIME_API_SORT_H
#define ASPIK_RUNTIME_API_SORT_H

#include "runtime/api_common.h"
#include "runtime/shape.h"

extern const RtSort *const DESCRIPTION;

typedef struct Prefix_Sort_t {
    uintptr_t word;
} Prefix_Sort_t;

// PATTERN START
// Structural equality, and the value as it is written; `free` the string.
Prefix_status_t Prefix_Sort_equal(Prefix_Sort_t left, Prefix_Sort_t right, bool *result);
Prefix_status_t Prefix_Sort_print(Prefix_Sort_t value, FILE *stream);
Prefix_status_t Prefix_Sort_to_string(Prefix_Sort_t value, char **result);
// PATTERN END

#endif
