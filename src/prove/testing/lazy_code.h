// Terms compiled for the lazy machine: patterns are flattened, and variables are slots of a frame.
#ifndef ASPIK_PROVE_LAZY_CODE_H
#define ASPIK_PROVE_LAZY_CODE_H

#include "core/term.h"

typedef enum LazyKind {
    LAZY_SLOT,
    LAZY_CONSTANT, // a small number, or a constructor without fields
    LAZY_CONSTRUCT,
    LAZY_CALL,
    LAZY_PRIMITIVE,
    LAZY_LOOSE,
    LAZY_IF,
    LAZY_CONNECTIVE, // an `if` with `true` or `false` as a branch
    LAZY_LET,        // the children are the value and the body
    LAZY_CASE,       // the subject, then the arm for each constructor
    LAZY_ERROR,      // or anything else that the machine cannot run
} LazyKind;

typedef struct LazyCode LazyCode;

typedef struct LazyFunction {
    const LazyCode *body;
    int slot_count; // the parameters come first; no slot is set twice in one frame
} LazyFunction;

struct LazyCode {
    LazyKind kind;
    long number; // the constant, the constructor's index, or the (first) slot read or bound
    Op *op;
    Sort *sort; // of a case's subject
    LazyFunction *callee;
    int count;
    const LazyCode **children;
};

// Compiles the term as a function of the variables, with all that it calls.
const LazyFunction *lazy_compile(Term *term, TermList variables);

#endif
