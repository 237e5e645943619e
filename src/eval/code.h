// The interpreter's form of a term: instructions over the slots of a frame, in the order in which
// the language evaluates. Arms are tried as written. A call that has been evaluated on every way
// to a place is not evaluated there again; nothing else is optimized.
#ifndef ASPIK_EVAL_CODE_H
#define ASPIK_EVAL_CODE_H

#include "eval/value.h"

typedef enum Opcode {
    CODE_CONSTANT,       // target = constant
    CODE_MOVE,           // target = source
    CODE_CONSTRUCT,      // target = op(operands)
    CODE_PRIMITIVE,      // likewise
    CODE_LOOSE,          // likewise
    CODE_CALL,           // target = routine(operands), whose frame starts after slot `target`
    CODE_TAIL_CALL,      // the same in place of this frame
    CODE_RETURN,         // source
    CODE_JUMP,           // by `distance` instructions
    CODE_MATCH,          // jumps unless `op` made source; else its fields go to target and on
    CODE_MATCH_NUMBER,   // jumps unless source is constant
    CODE_MATCH_AT_LEAST, // jumps if source is below constant; else target is the difference
    CODE_FAIL,           // blame
} Opcode;

typedef struct Routine Routine;

typedef struct Instruction {
    Opcode opcode;
    int target;
    int source;
    int distance;
    int count; // of operands or fields
    const int *operands;
    union {
        Op *op;
        Routine *routine;
        Value constant;
    };
    const Blame *blame; // of a failure or a partial primitive
} Instruction;

// An op's definition, or a term as a function of its variables.
struct Routine {
    Op *op;    // NULL for a term
    Op *owner; // the op that failures are blamed on
    const Definition *definition;
    const Instruction *code; // NULL until `code_write`
    int slot_count;
};

// All routines of one interpreter.
typedef struct CodeStore {
    const struct Program *program;
    bool keeps_every_call; // for tracing: none is shared, and none replaces its caller's frame
    Map routines;          // Op * or Term * -> Routine *
    Map written;           // the large terms that have code somewhere
} CodeStore;

// The routine of a defined op.
Routine *code_for_op(CodeStore *store, Op *op);

// The routine that computes a term from these variables.
Routine *code_for_term(CodeStore *store, Term *term, TermList variables);

// Gives the routine its code.
void code_write(CodeStore *store, Routine *routine);

#endif
