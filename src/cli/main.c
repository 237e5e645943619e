// Picks the command, gives help, and makes sure that what was printed arrived.
#include "cli/command.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

typedef struct CommandLine {
    int count;
    char **words;
} CommandLine;

static void print_overview(FILE *stream) {
    fputs("aspik turns recursive specifications into C loops that mean the same.\n\n"
          "usage: aspik COMMAND FILE [OPTION...]\n\ncommands:\n",
          stream);
    CommandList ordered = commands_in_order();
    FOR_EACH (const Command *, command, ordered) {
        fprintf(stream, "  %-11s %s\n", command->name, command->summary);
    }
    fputs("\nFILE is a spec (.aspik), a rewrite system (.rec) or a TIP problem (.smt2).\n"
          "'aspik COMMAND --help' shows options and examples; 'aspik --version' the version.\n\n"
          "exit status: 0 done, 1 wrong input or not proved, 2 wrong usage, 3 undefined value,\n"
          "4 limit reached\n",
          stream);
}

static void print_help(const Command *command) {
    printf("usage: aspik %s %s\n%s\n\noptions:\n", command->name, command->operands,
           command->summary);
    OptionList options = command_options(command);
    FOR_EACH (const Option *, option, options) {
        const char *form =
            string_format("%s %s", option->name, option->argument ? option->argument : "");
        printf("  %-28s %s\n", form, option->help);
    }
    puts("\nexamples:");
    for (const char *line = command->examples; line && *line;) {
        size_t length = strcspn(line, "\n");
        printf("  %.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
}

static const Command *find_command(const char *name) {
    StringList known = {0};
    for (const Command *const *command = commands; *command; command++) {
        if (string_equal((*command)->name, name)) {
            return *command;
        }
        LIST_PUSH(known, (*command)->name);
    }
    usage_unknown(NULL, "command", name, known);
}

static ExitStatus dispatch(CommandLine line) {
    if (line.count < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    const char *first = line.words[1];
    if (string_equal(first, "--version")) {
        puts("aspik " ASPIK_VERSION);
    } else if (!string_equal(first, "--help") && !string_equal(first, "-h") &&
               !string_equal(first, "help")) {
        Invocation invocation = command_parse(find_command(first), line.count - 2, line.words + 2);
        if (!option_given(&invocation, "--help")) {
            return invocation.command->run(&invocation);
        }
        print_help(invocation.command);
    } else if (line.count > 2) {
        print_help(find_command(line.words[2]));
    } else {
        print_overview(stdout);
    }
    return EXIT_DONE;
}

static int run(void *line) {
    ExitStatus status = dispatch(*(CommandLine *)line);
    bool flush_failed = fflush(stdout) != 0;
    if (flush_failed || ferror(stdout)) {
        return command_fail("cannot write to standard output%s%s", flush_failed ? ": " : "",
                            flush_failed ? strerror(errno) : "");
    }
    return status;
}

static void carry_on(int signal_number) {
    (void)signal_number;
}

int main(int count, char **words) {
    // A closed pipe or a file past its size limit is then a failed write, which is reported.
    // Unlike SIG_IGN, a handler does not pass to the programs that aspik starts.
    struct sigaction action = {.sa_handler = carry_on};
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
    return memory_run(run, &(CommandLine){count, words});
}
