// The main function of a built program: it reads terms, evaluates them and prints their values.
#ifndef ASPIK_RUNTIME_PROGRAM_H
#define ASPIK_RUNTIME_PROGRAM_H

#include "runtime/phrase.h"

// Returns the exit status.
RT_API RT_BRIEF int rt_main(const RtSignature *signature, int count, char **arguments);

#endif
