// The options that steer recursion removal, for every command that compiles or explains.
#ifndef ASPIK_CLI_PLANNING_H
#define ASPIK_CLI_PLANNING_H

#include "cli/input.h"
#include "plan/plan.h"

// --rules and --assume-props.
extern const Option rule_options[];

// Those two, --no-transform and --require-constant-space.
extern const Option planning_options[];

// What the options ask for.
PlanOptions planning_read_options(const Invocation *invocation);

// Plans the program in place as the options ask, and prints warnings and errors.
ExitStatus planning_run(const Invocation *invocation, const Input *input, Program *program);

// The same with these options. `planning` is set if there is one, even where a requirement fails.
ExitStatus planning_make(const Invocation *invocation, const Input *input, Program *program,
                         PlanOptions options, Planning **planning);

#endif
