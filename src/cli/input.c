#include "cli/input.h"

#include "base/files.h"
#include "core/find_op.h"

LoadOptions input_load_options(const Invocation *invocation) {
    return (LoadOptions){.include_folders = option_values(invocation, "-I")};
}

ExitStatus input_report(const Diagnostics *diagnostics) {
    fflush(stdout);
    diagnostics_print(diagnostics, stderr);
    return diagnostics->limit_reached     ? EXIT_LIMIT
           : diagnostics->error_count > 0 ? EXIT_REFUSED
                                          : EXIT_DONE;
}

ExitStatus input_load(const Invocation *invocation, Input *input) {
    Diagnostics diagnostics = {0};
    input->options = input_load_options(invocation);
    input->document = load_file(invocation->operands.items[0], &input->options, &diagnostics);
    if (input->document) {
        input->spec =
            document_find_spec(input->document, option_value(invocation, "--spec"), &diagnostics);
    }
    // Warnings are for `aspik check`: a partial op is often meant to be one.
    return diagnostics.error_count > 0 || diagnostics.limit_reached ? input_report(&diagnostics)
                                                                    : EXIT_DONE;
}

Op *input_find_op(const Input *input, const char *name) {
    Diagnostics diagnostics = {0};
    Op *op = spec_find_op(input->spec, name, (OpList){0}, (Span){0}, &diagnostics);
    input_report(&diagnostics);
    return op;
}

bool input_would_be_overwritten(const Input *input, const char *path) {
    StringList inputs = {0};
    LIST_PUSH(inputs, input->document->source->path);
    LIST_APPEND(inputs, input->document->dependencies);
    FOR_EACH (const char *, read_path, inputs) {
        if (file_is_same(read_path, path)) {
            command_fail("writing %s would overwrite the input %s", path, read_path);
            return true;
        }
    }
    return false;
}
