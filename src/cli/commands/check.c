// `aspik check`: parses and type-checks files.
#include "base/json.h"
#include "cli/input.h"

static const Option options[] = {
    {"--json", NULL, "print each file's specs and diagnostics as JSON"},
    {0},
};

static StringList spec_names(const Document *document) {
    StringList names = {0};
    for (int index = 0; document && index < document->specs.count; index++) {
        LIST_PUSH(names, document->specs.items[index]->name);
    }
    return names;
}

static void require_spec(const char *path, StringList names, const char *wanted,
                         Diagnostics *diagnostics) {
    FOR_EACH (const char *, name, names) {
        if (string_equal(name, wanted)) {
            return;
        }
    }
    diagnostic_suggest(
        report_error(diagnostics, (Span){0}, "%s has no spec named %s", path, wanted), wanted,
        names);
}

// Adds the outcome to `reports` if there are any; else prints the diagnostics.
static ExitStatus check_file(const Invocation *invocation, const char *path, json_t *reports) {
    LoadOptions load_options = input_load_options(invocation);
    load_options.only_checks = true;
    Diagnostics diagnostics = {0};
    Document *document = load_file(path, &load_options, &diagnostics);
    StringList names = spec_names(document);
    if (document && option_given(invocation, "--spec")) {
        require_spec(path, names, option_value(invocation, "--spec"), &diagnostics);
    }
    if (!reports) {
        return input_report(&diagnostics);
    }
    json_array_append_new(reports,
                          json_pack("{so sb so so}", "file", json_of_string(path), "ok",
                                    diagnostics.error_count == 0, "specs", json_of_strings(names),
                                    "diagnostics", json_of_diagnostics(&diagnostics)));
    if (diagnostics.error_count == 0) {
        return EXIT_DONE;
    }
    return diagnostics.limit_reached ? EXIT_LIMIT : EXIT_REFUSED;
}

static ExitStatus run(const Invocation *invocation) {
    json_t *reports = option_given(invocation, "--json") ? json_array() : NULL;
    ExitStatus worst = EXIT_DONE;
    FOR_EACH (const char *, path, invocation->operands) {
        ExitStatus status = check_file(invocation, path, reports);
        worst = status > worst ? status : worst;
    }
    if (reports) {
        json_print(json_pack("{sb so}", "ok", worst == EXIT_DONE, "files", reports));
    }
    return worst;
}

const Command command_check = {
    .name = "check",
    .rank = 10,
    .operands = "FILE...",
    .fewest_operands = 1,
    .most_operands = OPERANDS_ANY,
    .summary = "parse and type-check files",
    .options = {options},
    .examples = "aspik check sort.aspik\n"
                "aspik check -I specs --json stack.aspik queue.aspik",
    .run = run,
};
