// The C API of a generated library.
#ifndef ASPIK_EMIT_API_H
#define ASPIK_EMIT_API_H

#include "emit/emit.h"

typedef struct Api {
    const char *declarations; // a whole header, for C and C++
    const char *definitions;
} Api;

// Without a prefix, names start with one made from the spec's name.
Api api_generate(Emitter *emitter, const Program *program, const char *prefix);

#endif
