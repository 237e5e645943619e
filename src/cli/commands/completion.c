// Completion scripts, made from the command tables so that they cannot fall behind.
#include "cli/command.h"

#include <stdio.h>
#include <string.h>

// In single quotes, after a backslash has been put before each of the `special` characters.
static const char *quoted(const char *text, const char *special) {
    Text result = {0};
    text_add_char(&result, '\'');
    for (; *text; text++) {
        text_add(&result, strchr(special, *text) ? "\\" : "");
        text_add(&result, *text == '\'' ? "'\\''" : string_slice(text, 1));
    }
    text_add_char(&result, '\'');
    return text_string(&result);
}

static void print_bash(CommandList ordered) {
    StringList names = {0};
    puts("_aspik() {\n"
         "    local word=${COMP_WORDS[COMP_CWORD]} choices=\n"
         "    case ${COMP_WORDS[1]} in");
    FOR_EACH (const Command *, command, ordered) {
        StringList words = {0};
        OptionList options = command_options(command);
        FOR_EACH (const Option *, option, options) {
            LIST_PUSH(words, option->name);
        }
        printf("    %s) choices='%s' ;;\n", command->name, string_join(words, " "));
        LIST_PUSH(names, command->name);
    }
    printf("    esac\n"
           "    COMPREPLY=()\n"
           "    if ((COMP_CWORD == 1)) || [[ ${COMP_WORDS[1]} == help ]]; then\n"
           "        choices='%s --help --version'\n"
           "    elif [[ $word != -* ]]; then\n"
           "        return\n"
           "    fi\n"
           "    mapfile -t COMPREPLY < <(compgen -W \"$choices\" -- \"$word\")\n"
           "}\n"
           "complete -o default -F _aspik aspik\n",
           string_join(names, " "));
}

static void print_zsh(CommandList ordered) {
    puts("#compdef aspik\n"
         "if (( CURRENT == 2 )); then\n"
         "    local -a names=(");
    FOR_EACH (const Command *, command, ordered) {
        printf("        %s:%s\n", command->name, quoted(command->summary, ""));
    }
    puts("    )\n"
         "    _describe command names\n"
         "    return\n"
         "fi\n"
         "shift words\n"
         "(( CURRENT-- ))\n"
         "case $words[1] in");
    FOR_EACH (const Command *, command, ordered) {
        printf("%s) _arguments \\\n", command->name);
        OptionList options = command_options(command);
        FOR_EACH (const Option *, option, options) {
            const char *value =
                option->argument ? string_format(":%s:_files", option->argument) : "";
            printf("    '*%s['%s']%s' \\\n", option->name, quoted(option->help, "[]:\\"), value);
        }
        puts("    '*:file:_files' ;;");
    }
    puts("esac");
}

static void print_fish(CommandList ordered) {
    FOR_EACH (const Command *, command, ordered) {
        printf("complete -c aspik -n __fish_use_subcommand -f -a %s -d %s\n", command->name,
               quoted(command->summary, "\\"));
        OptionList options = command_options(command);
        FOR_EACH (const Option *, option, options) {
            bool is_long = option->name[1] == '-';
            printf("complete -c aspik -n '__fish_seen_subcommand_from %s' -%c %s%s -d %s\n",
                   command->name, is_long ? 'l' : 's', option->name + 1 + is_long,
                   option->argument ? " -r" : "", quoted(option->help, "\\"));
        }
    }
}

static ExitStatus run(const Invocation *invocation) {
    static const struct {
        const char *name;
        void (*print)(CommandList ordered);
    } shells[] = {{"bash", print_bash}, {"zsh", print_zsh}, {"fish", print_fish}};
    const char *wanted = invocation->operands.items[0];
    StringList known = {0};
    for (int index = 0; index < COUNT_OF(shells); index++) {
        if (string_equal(shells[index].name, wanted)) {
            shells[index].print(commands_in_order());
            return EXIT_DONE;
        }
        LIST_PUSH(known, shells[index].name);
    }
    usage_unknown(invocation->command, "shell", wanted, known);
}

const Command command_completion = {
    .name = "completion",
    .rank = 200,
    .operands = "bash|zsh|fish",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "print a script that makes a shell complete commands and options",
    .examples = "source <(aspik completion bash)\n"
                "aspik completion fish > ~/.config/fish/completions/aspik.fish\n",
    .run = run,
};
