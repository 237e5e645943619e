#include "base/budget.h"
#include "cli/dialogue.h"
#include "cli/prompt.h"
#include "transform/network.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { WIDTH_USUAL = 100, WIDTH_LEAST = 40 };

static const Option options[] = {
    {"--script", "STEPS", "take the steps in this file instead of prompting"},
    {"--continue", NULL, "prompt after the script"},
    {"-o", "OUT.aspik", "write the resulting spec here"},
    {"--rules", "FILE", "add the rules in this file to those of ELIM"},
    {0},
};

static ExitStatus replay(Dialogue *dialogue) {
    ExitStatus status = EXIT_DONE;
    dialogue->is_replaying = true;
    for (int i = 0; i < dialogue->scripts.count && status == EXIT_DONE; i++) {
        Diagnostics diagnostics = {0};
        Source *script = source_read(dialogue->scripts.items[i], &diagnostics);
        status = script ? dialogue_run(dialogue, script) : input_report(&diagnostics);
    }
    dialogue->is_replaying = false;
    dialogue->saved_script = derivation_script(dialogue->derivation);
    return status == EXIT_DONE ? dialogue_save_waiting(dialogue) : status;
}

static StringList complete(void *derivation, bool is_first) {
    if (is_first) {
        return derivation_command_names();
    }
    StringList names = derivation_law_names(derivation);
    OpList ops = derivation_ops(derivation, true);
    FOR_EACH (Op *, op, ops) {
        LIST_PUSH(names, op->name);
    }
    return names;
}

static void interrupt(int signal_number) {
    (void)signal_number;
    budget_set_interrupted(true);
}

static void fit_to_terminal(Dialogue *dialogue) {
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col >= WIDTH_LEAST) {
        dialogue->width = size.ws_col < WIDTH_USUAL ? size.ws_col : WIDTH_USUAL;
    }
    const char *no_colour = getenv("NO_COLOR");
    dialogue->has_colour = !no_colour || !*no_colour;
}

// A person goes on after a refusal; a program that sends commands is told by the exit status.
static ExitStatus converse(Dialogue *dialogue) {
    bool is_terminal = isatty(STDIN_FILENO) && isatty(STDOUT_FILENO);
    if (is_terminal) {
        sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt}, NULL);
        printf("Transforming %s. HELP lists the commands, and SHOW the definitions.\n",
               dialogue->input->spec->name);
    }
    Prompt *prompt = prompt_new(is_terminal, complete, dialogue->derivation);
    ExitStatus first_failure = EXIT_DONE;
    for (Text line = {0}; !dialogue->has_quit && prompt_read(prompt, &line); line = (Text){0}) {
        if (is_terminal) {
            fit_to_terminal(dialogue);
        }
        Diagnostics diagnostics = {0};
        Source *source = source_decode("<step>", line.bytes, line.length, &diagnostics);
        ExitStatus status = source ? dialogue_run(dialogue, source) : input_report(&diagnostics);
        first_failure = first_failure == EXIT_DONE ? status : first_failure;
    }
    prompt_close(prompt);
    budget_set_interrupted(false);
    if (is_terminal && !dialogue->has_quit) {
        puts("");
    }
    const char *script = derivation_script(dialogue->derivation);
    if (is_terminal && *script && !string_equal(script, dialogue->saved_script)) {
        printf("These steps are in no script:\n%s", script);
    }
    return isatty(STDIN_FILENO) ? EXIT_DONE : first_failure;
}

static ExitStatus run(const Invocation *invocation) {
    Input input = {0};
    ExitStatus status = input_load(invocation, &input);
    if (status != EXIT_DONE) {
        return status;
    }
    Diagnostics diagnostics = {0};
    if (option_given(invocation, "--rules") &&
        !network_load(option_values(invocation, "--rules"), &diagnostics)) {
        return input_report(&diagnostics);
    }
    Dialogue dialogue = {.input = &input,
                         .derivation = derivation_new(input.document, input.spec, input.options,
                                                      option_values(invocation, "--rules")),
                         .scripts = option_values(invocation, "--script"),
                         .rule_files = option_values(invocation, "--rules"),
                         .output = option_value(invocation, "-o"),
                         .width = WIDTH_USUAL};
    if (dialogue.output && dialogue_would_overwrite(&dialogue, dialogue.output)) {
        return EXIT_REFUSED;
    }
    bool prompts = dialogue.scripts.count == 0 || option_given(invocation, "--continue");
    bool prints_spec = !prompts && !dialogue.output;
    dialogue.stream = prints_spec ? stderr : stdout;
    status = replay(&dialogue);
    // The steps before a refused one are a good place to go on from.
    if (prompts && (status == EXIT_DONE || isatty(STDIN_FILENO))) {
        dialogue.has_quit = false;
        status = converse(&dialogue);
    }
    return status == EXIT_DONE && (prints_spec || dialogue.output)
               ? dialogue_write_spec(&dialogue, dialogue.output)
               : status;
}

const Command command_pt = {
    .name = "pt",
    .rank = 85,
    .operands = "FILE",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "transform definitions step by step, at a prompt or from a script",
    .options = {options},
    .examples = "aspik pt sort.aspik\n"
                "aspik pt sort.aspik --script sort.pt -o fast.aspik\n"
                "aspik pt sort.aspik --script sort.pt --continue\n",
    .run = run,
};
