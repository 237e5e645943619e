// The reference meaning of ground terms. It runs definitions as written, on a stack of its own,
// and shares no code with the compiler, whose oracle it is.
#ifndef ASPIK_EVAL_INTERPRETER_H
#define ASPIK_EVAL_INTERPRETER_H

#include "base/budget.h"
#include "core/program.h"
#include "eval/value.h"

#include <stdio.h>

typedef struct Interpreter Interpreter;

typedef enum OutcomeKind {
    OUTCOME_VALUE,
    OUTCOME_UNDEFINED, // certainly so
    OUTCOME_EXHAUSTED, // the budget ran out, which says nothing about the meaning
    OUTCOME_LOOSE,     // the value depends on a loose op
} OutcomeKind;

typedef struct Outcome {
    OutcomeKind kind;
    Value value; // with OUTCOME_VALUE
    Blame blame; // with OUTCOME_UNDEFINED; with OUTCOME_LOOSE its `op` is the loose op
} Outcome;

// `{0}` is the plain meaning.
typedef struct InterpreterOptions {
    const Program *program; // run planned definitions in place of the ops' own
    FILE *trace;            // receives each call and its result
    // Gives loose ops a meaning. It may use another interpreter, but not this one.
    Outcome (*call_loose)(void *context, Op *op, const Value *arguments);
    void *context;
} InterpreterOptions;

// An interpreter reads each op's definition once, when it first needs it.
Interpreter *interpreter_new(InterpreterOptions options);

// Evaluates a term with values for its free variables. Calls and big arithmetic spend the budget;
// without one, only the memory limit ends a runaway.
Outcome interpreter_evaluate(Interpreter *interpreter, Term *term, TermList variables,
                             const Value *values, Budget *budget);

// Lets go of the stack, and so of all that the last run left on it.
void interpreter_shrink(Interpreter *interpreter);

// Applies an op of any kind.
Outcome interpreter_apply(Interpreter *interpreter, Op *op, const Value *arguments, Budget *budget);

#endif
