// Evaluating a user's term for a person to read, ground or symbolic as the term needs.
#ifndef ASPIK_EVAL_REPORT_H
#define ASPIK_EVAL_REPORT_H

#include "base/limits.h"
#include "eval/interpreter.h"

typedef struct Evaluation {
    ExitStatus status; // EXIT_DONE, EXIT_UNDEFINED or EXIT_LIMIT
    const char *text;  // the result on one line, or else why there is none
    Span place;        // where the value became undefined, if that is known
} Evaluation;

// `budget` and `trace` may be NULL. Reaching the memory limit is a result like any other.
Evaluation evaluate_for_reader(Interpreter *interpreter, Term *term, Budget *budget, FILE *trace);

#endif
