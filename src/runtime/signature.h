// What a built program knows of its spec: a table of all that a term may name. Numerals, lists,
// tuples, `=` and `(term : sort)` are rows too, so that one rule resolves every kind of
// overloading.
#ifndef ASPIK_RUNTIME_SIGNATURE_H
#define ASPIK_RUNTIME_SIGNATURE_H

#include "runtime/shape.h"

// The names of rows that are notation; no op can have them.
#define RT_NUMERAL_NAME ""
#define RT_TUPLE_NAME "("
#define RT_LIST_NAME "["
#define RT_ASCRIPTION_NAME ":" // followed by the sort's name without spaces

typedef enum RtOpKind {
    RT_OP_CALL,
    RT_OP_CONSTRUCTOR,
    RT_OP_NUMERAL,
    RT_OP_LIST, // takes any number of arguments of its one argument sort
    RT_OP_EQUAL,
    RT_OP_UNEQUAL,
    RT_OP_AND,
    RT_OP_OR,
    RT_OP_ASCRIPTION,
    RT_OP_LOOSE, // can be named, but not evaluated
} RtOpKind;

typedef struct RtOp {
    const char *name;
    RtOpKind kind;
    bool is_listed; // by `--help`
    int arity;
    const RtSort *const *arguments;
    const RtSort *result;
    const RtConstructor *constructor;
    RtEntry borrowing;
    RtEntry owning;
} RtOp;

typedef struct RtSignature {
    const char *spec;
    bool has_operators; // else any text between brackets, commas and spaces is a name
    int op_count;
    const RtOp *ops; // sorted by the bytes of their names
} RtSignature;

#endif
