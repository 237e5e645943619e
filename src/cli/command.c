#include "cli/command.h"

#include "base/diagnostics.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define COMMAND(name) extern const Command command_##name;
#include "command_list.h"
#undef COMMAND

const Command *const commands[] = {
#define COMMAND(name) &command_##name,
#include "command_list.h" // NOLINT(readability-duplicate-include)
#undef COMMAND
    NULL};

const Option common_options[] = {
    {"-I", "FOLDER", "look for used specs and included files here too"},
    {"--spec", "NAME", "work on this spec; the default is the file's last"},
    {"--help", NULL, "show this help"},
    {0},
};

static int compare_ranks(const void *left, const void *right) {
    const Command *first = *(const Command *const *)left;
    const Command *second = *(const Command *const *)right;
    return first->rank != second->rank ? first->rank - second->rank
                                       : strcmp(first->name, second->name);
}

CommandList commands_in_order(void) {
    CommandList ordered = {0};
    for (const Command *const *command = commands; *command; command++) {
        LIST_PUSH(ordered, *command);
    }
    if (ordered.count > 1) {
        qsort(ordered.items, (size_t)ordered.count, sizeof(Command *), compare_ranks);
    }
    return ordered;
}

static void add_options(OptionList *options, const Option *table) {
    for (; table && table->name; table++) {
        LIST_PUSH(*options, table);
    }
}

OptionList command_options(const Command *command) {
    OptionList options = {0};
    for (int i = 0; i < COUNT_OF(command->options); i++) {
        add_options(&options, command->options[i]);
    }
    add_options(&options, common_options);
    return options;
}

// `attached` receives the value in `--name=value` or `-Ivalue`.
static const Option *find_option(const Command *command, const char *word, const char **attached) {
    OptionList options = command_options(command);
    FOR_EACH (const Option *, option, options) {
        if (string_starts_with(word, option->name)) {
            const char *rest = word + strlen(option->name);
            bool is_long = option->name[1] == '-';
            if (!*rest || (option->argument && (!is_long || *rest == '='))) {
                *attached = *rest ? rest + is_long : NULL;
                return option;
            }
        }
    }
    StringList known = {0};
    FOR_EACH (const Option *, option, options) {
        LIST_PUSH(known, option->name);
    }
    usage_unknown(command, "option", word, known);
}

// A term may start with a minus: `-3`, `-(n + 1)`, `-abs(2)`.
static bool is_option(const char *word) {
    if (word[0] != '-' || (word[1] != '-' && !isalpha((unsigned char)word[1]))) {
        return false;
    }
    return word[1] == '-' || word[1] == 'I' || !strpbrk(word, "( ");
}

static bool takes_next_word(const Option *option, const char *next) {
    bool is_number = next && *next && !next[strspn(next, "0123456789")];
    return option->argument && (option->argument[0] != '[' || is_number);
}

Invocation command_parse(const Command *command, int count, char **words) {
    Invocation invocation = {.command = command};
    bool options_ended = false;
    for (int i = 0; i < count; i++) {
        if (options_ended || !is_option(words[i])) {
            LIST_PUSH(invocation.operands, words[i]);
        } else if (string_equal(words[i], "--")) {
            options_ended = true;
        } else {
            const char *value = NULL;
            const char *word = string_equal(words[i], "-h") ? "--help" : words[i];
            const Option *option = find_option(command, word, &value);
            const char *next = i + 1 < count ? words[i + 1] : NULL;
            if (!value && takes_next_word(option, next)) {
                if (!next) {
                    usage_error(command, "%s needs %s after it", option->name, option->argument);
                }
                value = words[++i];
            }
            LIST_PUSH(invocation.options, (Given){option->name, value});
        }
    }
    if (option_given(&invocation, "--help")) {
        return invocation;
    }
    if (invocation.operands.count < command->fewest_operands) {
        usage_error(command, "%s needs %s", command->name, command->operands);
    }
    if (command->most_operands > OPERANDS_ANY &&
        invocation.operands.count > command->most_operands) {
        usage_error(command, "`%s` is one argument too many",
                    invocation.operands.items[command->most_operands]);
    }
    return invocation;
}

StringList option_values(const Invocation *invocation, const char *name) {
    StringList values = {0};
    FOR_EACH (Given, given, invocation->options) {
        if (string_equal(given.name, name)) {
            LIST_PUSH(values, given.value);
        }
    }
    return values;
}

bool option_given(const Invocation *invocation, const char *name) {
    return option_values(invocation, name).count > 0;
}

const char *option_value(const Invocation *invocation, const char *name) {
    StringList values = option_values(invocation, name);
    return values.count > 0 ? LIST_LAST(values) : NULL;
}

long option_integer(const Invocation *invocation, const char *name, long least, long fallback) {
    const char *value = option_value(invocation, name);
    if (!value) {
        return fallback;
    }
    char *end;
    errno = 0;
    long integer = strtol(value, &end, 10);
    if (end == value || *end || errno || integer < least) {
        usage_error(invocation->command, "%s needs a whole number of at least %ld, not `%s`", name,
                    least, value);
    }
    return integer;
}

double option_seconds(const Invocation *invocation, const char *name, double fallback) {
    const char *value = option_value(invocation, name);
    if (!value) {
        return fallback;
    }
    char *end;
    double seconds = strtod(value, &end);
    if ((*end && !string_equal(end, "s")) || !isfinite(seconds) || seconds <= 0) {
        usage_error(invocation->command, "%s needs a number of seconds above 0, not `%s`", name,
                    value);
    }
    return seconds;
}

size_t option_size(const Invocation *invocation, const char *name, size_t fallback) {
    const char *value = option_value(invocation, name);
    if (!value) {
        return fallback;
    }
    char *end;
    double amount = strtod(value, &end);
    int unit = *end ? toupper((unsigned char)*end++) : 'M';
    double bytes = ldexp(amount, unit == 'K' ? 10 : unit == 'M' ? 20 : 30);
    if (!strchr("KMG", unit) || (*end && strcasecmp(end, "B") != 0) ||
        !(bytes >= 1 && bytes < 0x1p62)) {
        usage_error(invocation->command, "%s needs a size such as 500M or 2G, not `%s`", name,
                    value);
    }
    return (size_t)bytes;
}

static void print_error(const char *format, va_list arguments) {
    fflush(stdout);
    fputs("aspik: error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void usage_error(const Command *command, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    if (command) {
        fprintf(stderr, "usage: aspik %s %s\n", command->name, command->operands);
    }
    fprintf(stderr, "See 'aspik %s%s--help'.\n", command ? command->name : "", command ? " " : "");
    exit(EXIT_USAGE);
}

void usage_unknown(const Command *command, const char *kind, const char *name, StringList known) {
    Diagnostic help = {0};
    diagnostic_suggest(&help, name, known);
    usage_error(command, "unknown %s `%s`%s%s", kind, name, help.notes.count > 0 ? "; " : "",
                string_join(help.notes, "; "));
}

ExitStatus command_fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_error(format, arguments);
    va_end(arguments);
    return EXIT_REFUSED;
}
