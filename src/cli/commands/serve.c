#include "base/files.h"
#include "cli/input.h"
#include "web/server.h"

#include <string.h>

enum { PORT_MOST = 65535 };

static const Option options[] = {
    {"--port", "N", "listen on this port of 127.0.0.1; the default is any free one"},
    {"--script", "STEPS", "keep the steps in this file; the default is NAME.pt beside FILE"},
    {"--rules", "FILE", "add these rules of recursion removal"},
    {0},
};

static const char *default_script(const char *path) {
    const char *extension = strrchr(path_name(path), '.');
    return string_format("%.*s.pt", (int)(extension ? (size_t)(extension - path) : strlen(path)),
                         path);
}

static ExitStatus run(const Invocation *invocation) {
    const char *path = invocation->operands.items[0];
    const char *script = option_value(invocation, "--script");
    long port = option_integer(invocation, "--port", 0, 0);
    if (port > PORT_MOST) {
        usage_error(invocation->command, "--port needs a number up to %d", PORT_MOST);
    }
    WorkspaceOptions chosen = {
        .path = path,
        .script_path = script ? script : default_script(path),
        .spec_name = option_value(invocation, "--spec"),
        .load = input_load_options(invocation),
        .rule_files = option_values(invocation, "--rules"),
    };
    // The page shows what is wrong in a file, but there has to be one.
    Diagnostics diagnostics = {0};
    if (!source_read(path, &diagnostics)) {
        return input_report(&diagnostics);
    }
    if (file_is_same(path, chosen.script_path) || path_is_named_like_a_spec(chosen.script_path)) {
        return command_fail("will not keep steps in %s, which is a spec", chosen.script_path);
    }
    FOR_EACH (const char *, rules, chosen.rule_files) {
        if (!source_read(rules, &diagnostics)) {
            return input_report(&diagnostics);
        }
        if (file_is_same(rules, chosen.script_path)) {
            return command_fail("will not keep steps in %s, which holds rules", rules);
        }
    }
    const char *failure = server_run(workspace_open(chosen), (int)port);
    return failure ? command_fail("%s", failure) : EXIT_DONE;
}

const Command command_serve = {
    .name = "serve",
    .rank = 95,
    .operands = "FILE",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "transform step by step in a browser",
    .options = {options},
    .examples = "aspik serve sort.aspik\n"
                "aspik serve sort.aspik --port 8000 --script fast-sort.pt\n",
    .run = run,
};
