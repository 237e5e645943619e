// The memory of tables. A store owns arrays of words, and gives them all back when it is closed or
// when the computation fails.
#ifndef ASPIK_RUNTIME_STORE_H
#define ASPIK_RUNTIME_STORE_H

#include "runtime/word.h"

typedef struct RtArray RtArray;

// The first member of a structure that has arrays.
typedef struct RtStore {
    struct RtStore *earlier; // stores close in the opposite order to that in which they open
    RtArray *arrays;
} RtStore;

// A zeroed structure of this size that starts with an open store.
RT_API void *rt_store_open(size_t bytes);

// An array of unknown words.
RT_API Value *rt_store_array(RtStore *store, size_t words);

// Gives back one array early. NULL is allowed.
RT_API void rt_store_drop(RtStore *store, Value *words);

// Frees the store that was opened last, with its structure, and returns `result`.
RT_API Value rt_store_close(Value result);

#endif
