// What the shapes of symbolic terms decide. The terms are taken to be defined.
#ifndef ASPIK_EVAL_REDUCE_H
#define ASPIK_EVAL_REDUCE_H

#include "core/substitute.h"

typedef enum Answer { ANSWER_NO, ANSWER_YES, ANSWER_OPEN } Answer;

// Whether the term fits the pattern; with ANSWER_YES, `bindings` has received its variables.
Answer reduce_match(Term *pattern, Term *term, Substitution *bindings);

// A call of a primitive in a simpler form, or the call itself.
Term *reduce_primitive(Term *call);

#endif
