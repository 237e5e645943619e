#include "base/files.h"
#include "cli/compilation.h"
#include "cli/outputs.h"

#include <string.h>
#include <sys/stat.h>

typedef struct Targets {
    const char *source;
    const char *header;  // NULL if the source goes to a device or pipe
    const char *depfile; // or NULL
} Targets;

static const Option options[] = {
    {"-o", "OUT.c", "write OUT.c and OUT.h"},
    {"--main", NULL, "add a main function that evaluates terms"},
    {"--prefix", "NAME", "start the names of the C API with NAME_"},
    {"--depfile", "FILE", "write a Make rule that lists the files that were read"},
    {0},
};

static Targets read_targets(const Invocation *invocation) {
    const char *source = compilation_output(invocation);
    struct stat status;
    if (stat(source, &status) == 0 && (S_ISCHR(status.st_mode) || S_ISFIFO(status.st_mode))) {
        if (option_given(invocation, "--depfile")) {
            usage_error(invocation->command, "--depfile needs a regular file after -o");
        }
        return (Targets){.source = source};
    }
    if (!string_ends_with(source, ".c")) {
        usage_error(invocation->command, "the name after -o has to end in .c");
    }
    return (Targets){source, string_format("%sh", string_slice(source, strlen(source) - 1)),
                     option_value(invocation, "--depfile")};
}

// Make has no way to write some characters in a name, or reads them as code.
static bool add_make_name(Text *text, const char *path) {
    if (strpbrk(path, "\n\r\t;=|\\") || string_ends_with(path, ")")) {
        command_fail("--depfile: Make cannot name the file %s", path);
        return false;
    }
    text_add(text, *path == '~' ? "./" : "");
    for (; *path; path++) {
        text_add(text, *path == '$' ? "$" : strchr(" #:*?[", *path) ? "\\" : "");
        text_add_char(text, *path);
    }
    return true;
}

// Each input is also a target of its own, so that Make goes on when one has been deleted.
static const char *make_rule(Targets targets, StringList inputs) {
    Text rule = {0};
    bool is_named = add_make_name(&rule, targets.source);
    text_add(&rule, " ");
    is_named = is_named && add_make_name(&rule, targets.header);
    text_add(&rule, ":");
    Text empty_rules = {0};
    FOR_EACH (const char *, path, inputs) {
        Text name = {0};
        is_named = is_named && add_make_name(&name, path);
        text_printf(&rule, " %s", text_string(&name));
        if (!strchr(path, '%')) { // which would make a pattern rule
            text_printf(&empty_rules, "%s:\n", text_string(&name));
        }
    }
    text_printf(&rule, "\n%s", text_string(&empty_rules));
    return is_named ? text_string(&rule) : NULL;
}

static ExitStatus write_targets(Targets targets, Product product, const char *rule) {
    if (!targets.header) {
        const char *failure = file_write(targets.source, product.source, strlen(product.source));
        return failure ? command_fail("cannot write %s: %s", targets.source, failure) : EXIT_DONE;
    }
    Outputs outputs = {0};
    ExitStatus status = outputs_write(&outputs, targets.header, product.header);
    if (status == EXIT_DONE) {
        status = outputs_write(&outputs, targets.source, product.source);
    }
    if (status == EXIT_DONE && targets.depfile) {
        status = rule ? outputs_write(&outputs, targets.depfile, rule) : EXIT_REFUSED;
    }
    return outputs_finish(&outputs, status);
}

static ExitStatus run(const Invocation *invocation) {
    Targets targets = read_targets(invocation);
    ProductOptions wanted = {.has_api = true,
                             .has_main = option_given(invocation, "--main"),
                             .prefix = option_value(invocation, "--prefix")};
    const char *fault = wanted.prefix ? product_prefix_fault(wanted.prefix) : NULL;
    if (fault) {
        usage_error(invocation->command, "`%s` cannot be the prefix: %s", wanted.prefix, fault);
    }
    Input input;
    ExitStatus status = input_load(invocation, &input);
    if (status != EXIT_DONE) {
        return status;
    }
    const char *paths[] = {targets.source, targets.header, targets.depfile};
    for (int index = 0; index < COUNT_OF(paths); index++) {
        if (paths[index] && compilation_would_overwrite(invocation, &input, paths[index])) {
            return EXIT_REFUSED;
        }
    }
    Product product;
    status = compilation_run(invocation, &input, wanted, &product);
    if (status != EXIT_DONE) {
        return status;
    }
    StringList inputs = compilation_inputs(invocation, &input);
    return write_targets(targets, product, targets.depfile ? make_rule(targets, inputs) : NULL);
}

const Command command_compile = {
    .name = "compile",
    .rank = 30,
    .operands = "FILE -o OUT.c",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "write a C library, or with --main a program, that has no recursion",
    .options = {options, COMPILATION_OPTIONS},
    .examples = "aspik compile sort.aspik -o sort.c\n"
                "aspik compile sort.aspik -o sort.c --prefix sorting --depfile sort.d\n"
                "aspik compile sort.aspik -o sort.c --main\n",
    .run = run,
};
