// What `compile`, `build` and `run` share: their options, and the way from FILE to C.
#ifndef ASPIK_CLI_COMPILATION_H
#define ASPIK_CLI_COMPILATION_H

#include "cli/input.h"
#include "cli/planning.h"
#include "cli/script_option.h"
#include "emit/product.h"

// The option tables of all three.
#define COMPILATION_OPTIONS planning_options, script_options

// Checks and plans the loaded spec, and generates its C. On failure prints why.
ExitStatus compilation_run(const Invocation *invocation, const Input *input, ProductOptions options,
                           Product *product);

// Every file that the result depends on: specs, rules and scripts.
StringList compilation_inputs(const Invocation *invocation, const Input *input);

// Whether writing to the path would destroy one of those; if so, prints why.
bool compilation_would_overwrite(const Invocation *invocation, const Input *input,
                                 const char *path);

// The value of `-o`, without which the usage is wrong.
const char *compilation_output(const Invocation *invocation);

#endif
