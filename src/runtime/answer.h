// Evaluates a resolved phrase and prints its value.
#ifndef ASPIK_RUNTIME_ANSWER_H
#define ASPIK_RUNTIME_ANSWER_H

#include "runtime/phrase.h"

#include <stdio.h>

// Prints the value on a line, and nothing if there is none. If the stream fails, returns false
// with `errno` set. May allocate.
RT_API RT_BRIEF bool rt_answer(const RtPhrase *phrase, FILE *stream);

#endif
