// `--script`, for the commands that compile a derived spec.
#ifndef ASPIK_CLI_SCRIPT_OPTION_H
#define ASPIK_CLI_SCRIPT_OPTION_H

#include "cli/input.h"

// --script.
extern const Option script_options[];

// Replays the scripts that the options name, if any, and changes the loaded spec to the result.
// Prints nothing but a refusal, and writes no file.
ExitStatus script_option_apply(const Invocation *invocation, const Input *input);

#endif
