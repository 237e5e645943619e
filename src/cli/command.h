// What a command is. Each file src/cli/commands/NAME.c defines `const Command command_NAME`,
// and the build lists them.
#ifndef ASPIK_CLI_COMMAND_H
#define ASPIK_CLI_COMMAND_H

#include "base/limits.h"

typedef struct Option {
    const char *name;     // with its dashes: "--timeout", "-o"
    const char *argument; // "SECONDS"; "[N]" for a number that may be left out; NULL for a switch
    const char *help;
} Option;

typedef struct Given {
    const char *name;
    const char *value; // NULL for a switch
} Given;

typedef struct Command Command;

// A command line, taken apart.
typedef struct Invocation {
    const Command *command;
    StringList operands;
    LIST(Given) options;
} Invocation;

enum { OPERANDS_ANY = -1 };

struct Command {
    const char *name;
    int rank;             // the place in `aspik --help`
    const char *operands; // "FILE [TERM...]"
    int fewest_operands;
    int most_operands; // or OPERANDS_ANY
    const char *summary;
    // Tables that each end with `{0}`, so that commands can share one.
    // Every command also takes `-I`, `--spec` and `--help`.
    const Option *options[4];
    const char *examples; // a command line on each line
    ExitStatus (*run)(const Invocation *invocation);
};

// Every command, then NULL, and the options that all of them take.
extern const Command *const commands[];
extern const Option common_options[];

// The commands by rank.
typedef LIST(const Command *) CommandList;
CommandList commands_in_order(void);

// The command's own options, then the common ones.
typedef LIST(const Option *) OptionList;
OptionList command_options(const Command *command);

// Takes apart the words after the command's name; what does not fit is wrong usage.
Invocation command_parse(const Command *command, int count, char **words);

// Whether the option was given.
bool option_given(const Invocation *invocation, const char *name);

// The last value given, or NULL.
const char *option_value(const Invocation *invocation, const char *name);

// Every value given, in order.
StringList option_values(const Invocation *invocation, const char *name);

// Each reads the value, and is wrong usage if it cannot. A size is in MB unless K, M or G follows.
long option_integer(const Invocation *invocation, const char *name, long least, long fallback);
double option_seconds(const Invocation *invocation, const char *name, double fallback);
size_t option_size(const Invocation *invocation, const char *name, size_t fallback);

// Prints the message with the command's usage, and exits with EXIT_USAGE.
_Noreturn void usage_error(const Command *command, const char *format, ...) PRINTF_LIKE(2, 3);

// The same for a name that is not known, with the nearest one that is.
_Noreturn void usage_unknown(const Command *command, const char *kind, const char *name,
                             StringList known);

// Prints `aspik: error: ...` and returns EXIT_REFUSED.
ExitStatus command_fail(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
