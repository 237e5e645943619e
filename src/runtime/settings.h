// The command line of a built program.
#ifndef ASPIK_RUNTIME_SETTINGS_H
#define ASPIK_RUNTIME_SETTINGS_H

#include "runtime/phrase.h"

typedef struct RtSettings {
    const char *program; // its name, for messages
    char **terms;
    int term_count;
    size_t memory_limit; // 0 for the default
    bool shows_help;
    bool shows_stats;
    bool keeps_going;
} RtSettings;

// Takes the options out of the arguments. On wrong usage says why and returns false.
RT_API RT_BRIEF bool rt_read_settings(RtSettings *settings, int count, char **arguments);

// Prints the usage, the options and the ops to standard output.
RT_API RT_BRIEF void rt_print_help(const RtSettings *settings, const RtSignature *signature);

#endif
