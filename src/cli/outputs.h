// The files that a command leaves behind. Each is finished in a scratch folder beside its place,
// and none is moved into place until all are finished.
#ifndef ASPIK_CLI_OUTPUTS_H
#define ASPIK_CLI_OUTPUTS_H

#include "base/limits.h"

typedef struct Output {
    const char *path;  // as the user gave it
    const char *place; // with links followed
    const char *scratch;
    const char *draft; // the file to write, inside `scratch`
} Output;

// `{0}` is empty.
typedef LIST(Output) Outputs;

// Plans an output for another program to write, and returns it. On failure prints why and returns
// NULL.
const Output *outputs_plan(Outputs *outputs, const char *path);

// Plans an output and writes its draft. On failure prints why.
ExitStatus outputs_write(Outputs *outputs, const char *path, const char *contents);

// Moves the drafts into place if `status` is EXIT_DONE, cleans up, and returns the final status.
ExitStatus outputs_finish(Outputs *outputs, ExitStatus status);

#endif
