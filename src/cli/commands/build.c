#include "cli/c_compiler.h"
#include "cli/compilation.h"
#include "cli/outputs.h"

static const Option options[] = {
    {"-o", "PROGRAM", "the program to write"},
    {0},
};

static ExitStatus run(const Invocation *invocation) {
    const char *path = compilation_output(invocation);
    Input input;
    ExitStatus status = input_load(invocation, &input);
    if (status != EXIT_DONE) {
        return status;
    }
    if (compilation_would_overwrite(invocation, &input, path)) {
        return EXIT_REFUSED;
    }
    Product product;
    status = compilation_run(invocation, &input, (ProductOptions){.has_main = true}, &product);
    if (status != EXIT_DONE) {
        return status;
    }
    CCompiler compiler = c_compiler_choose(invocation);
    Outputs outputs = {0};
    const Output *output = outputs_plan(&outputs, path);
    status = output ? c_compiler_build(&compiler, product.source, output->scratch, output->draft)
                    : EXIT_REFUSED;
    return outputs_finish(&outputs, status);
}

const Command command_build = {
    .name = "build",
    .rank = 31,
    .operands = "FILE -o PROGRAM",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "compile, and call the C compiler to make a program that evaluates terms",
    .options = {options, c_compiler_options, COMPILATION_OPTIONS},
    .examples = "aspik build sort.aspik -o sort\n"
                "aspik build sort.aspik -o sort --cc clang --cflags -march=native\n",
    .run = run,
};
