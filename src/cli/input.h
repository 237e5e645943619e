// What every command does with its FILE.
#ifndef ASPIK_CLI_INPUT_H
#define ASPIK_CLI_INPUT_H

#include "check/load.h"
#include "cli/command.h"

typedef struct Input {
    LoadOptions options;
    Document *document;
    Spec *spec; // the one that `--spec` names, else the last
} Input;

// The folders given with `-I`.
LoadOptions input_load_options(const Invocation *invocation);

// Loads the first operand. If it is wrong, prints why and returns the status to exit with.
ExitStatus input_load(const Invocation *invocation, Input *input);

// Prints the diagnostics and returns the status that they call for.
ExitStatus input_report(const Diagnostics *diagnostics);

// The visible or private op with this name; `NAME:SORT,SORT` picks an overloading by its arguments.
// If there is not just one, prints why and returns NULL.
Op *input_find_op(const Input *input, const char *name);

// Whether writing to the path would destroy a file that was read; if so, prints why.
bool input_would_be_overwritten(const Input *input, const char *path);

#endif
