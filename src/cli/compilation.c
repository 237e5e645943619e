#include "cli/compilation.h"

#include "base/files.h"

// The options whose values are files to read.
static const char *const file_options[] = {"--rules", "--script"};

ExitStatus compilation_run(const Invocation *invocation, const Input *input, ProductOptions options,
                           Product *product) {
    ExitStatus status = script_option_apply(invocation, input);
    if (status != EXIT_DONE) {
        return status;
    }
    Program *program = program_new(input->spec);
    Diagnostics diagnostics = {0};
    if (!product_check_definitions(program, &diagnostics)) {
        return input_report(&diagnostics);
    }
    status = planning_run(invocation, input, program);
    if (status == EXIT_DONE) {
        options.format = input->document->format;
        *product = product_generate(program, options);
    }
    return status;
}

StringList compilation_inputs(const Invocation *invocation, const Input *input) {
    Map seen = {0};
    StringList given = {0};
    LIST_PUSH(given, input->document->source->path);
    LIST_APPEND(given, input->document->dependencies);
    for (int index = 0; index < COUNT_OF(file_options); index++) {
        StringList values = option_values(invocation, file_options[index]);
        LIST_APPEND(given, values);
    }
    StringList paths = {0};
    FOR_EACH (const char *, path, given) {
        if (map_add(&seen, name_intern(path))) {
            LIST_PUSH(paths, path);
        }
    }
    return paths;
}

bool compilation_would_overwrite(const Invocation *invocation, const Input *input,
                                 const char *path) {
    Document document = *input->document;
    document.dependencies = compilation_inputs(invocation, input);
    if (input_would_be_overwritten(&(Input){.document = &document}, path)) {
        return true;
    }
    if (path_is_named_like_a_spec(path)) {
        command_fail("will not write generated code to %s, which is named like a spec", path);
        return true;
    }
    return false;
}

const char *compilation_output(const Invocation *invocation) {
    const char *path = option_value(invocation, "-o");
    if (!path || !*path) {
        usage_error(invocation->command, "name the output with -o");
    }
    return path;
}
