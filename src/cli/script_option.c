#include "cli/script_option.h"

#include "derive/derivation.h"
#include "derive/script.h"

const Option script_options[] = {
    {"--script", "STEPS", "first take the steps in this file, as `aspik pt` does"},
    {0},
};

ExitStatus script_option_apply(const Invocation *invocation, const Input *input) {
    StringList paths = option_values(invocation, "--script");
    if (paths.count == 0) {
        return EXIT_DONE;
    }
    Derivation *derivation = derivation_new(input->document, input->spec, input->options,
                                            option_values(invocation, "--rules"));
    Errand last = ERRAND_NONE;
    for (int index = 0; index < paths.count && last != ERRAND_QUIT; index++) {
        Diagnostics diagnostics = {0};
        Source *script = source_read(paths.items[index], &diagnostics);
        if (!script) {
            return input_report(&diagnostics);
        }
        SpanList commands = script_commands(script);
        for (int next = 0; next < commands.count && last != ERRAND_QUIT; next++) {
            const Reply *reply = derivation_run(derivation, commands.items[next]);
            if (reply->status != EXIT_DONE) {
                return input_report(&reply->diagnostics);
            }
            last = reply->errand;
        }
    }
    derivation_install(derivation);
    return EXIT_DONE;
}
