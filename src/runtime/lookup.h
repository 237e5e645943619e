// Finding names in a program's signature, and showing its rows.
#ifndef ASPIK_RUNTIME_LOOKUP_H
#define ASPIK_RUNTIME_LOOKUP_H

#include "runtime/phrase.h"

#include <stdio.h>

// The first row with this name, or -1.
RT_API RT_BRIEF int rt_find_op(const RtSignature *signature, const char *name, int length);

// The next row with the same name, or -1.
RT_API RT_BRIEF int rt_next_overload(const RtSignature *signature, int row);

// The listed name that a misspelt one is closest to, or NULL if none is close.
RT_API RT_BRIEF const char *rt_closest_name(const RtSignature *signature, const char *name,
                                            int length);

// Prints the row on a line, indented, as a spec declares it.
RT_API RT_BRIEF void rt_print_declaration(const RtOp *op, FILE *stream);

#endif
