// What a method says of its result, for `explain`.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_OUTLINE_H
#define ASPIK_TRANSFORM_INCREMENTAL_OUTLINE_H

#include <stdbool.h>

typedef struct Outline {
    const char *method;    // "window", "rows" or "table"
    const char *increment; // from one input to the next
    const char *cache;     // the values that are kept
    const char *table;     // its shape
    const char *time;
    const char *space;
    bool has_growing_space;
} Outline;

#endif
