#include "cli/compilation.h"
#include "cli/program_cache.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static const Option options[] = {
    {"--max-memory", "SIZE", "stop at this much memory, such as 500M or 2G"},
    {"--keep-going", NULL, "print <undefined>, <limit> or <error> for a term, and go on"},
    {"--stats", NULL, "report allocation, frames and tables on standard error"},
    {"--no-cache", NULL, "build the program anew, and do not keep it"},
    {0},
};

static StringList program_arguments(const Invocation *invocation) {
    const char *const switches[] = {"--keep-going", "--stats"};
    StringList words = {0};
    LIST_PUSH(words, "aspik");
    size_t limit = option_size(invocation, "--max-memory", 0);
    if (limit > 0) {
        LIST_PUSH(words, string_format("--max-memory=%zuK", (limit + 1023) / 1024));
    }
    for (int index = 0; index < COUNT_OF(switches); index++) {
        if (option_given(invocation, switches[index])) {
            LIST_PUSH(words, switches[index]);
        }
    }
    LIST_PUSH(words, "--");
    for (int index = 1; index < invocation->operands.count; index++) {
        LIST_PUSH(words, invocation->operands.items[index]);
    }
    LIST_PUSH(words, NULL);
    return words;
}

// In REC every call is prefix, whatever its name.
static void add_prefix_term(Text *text, Term *term) {
    REQUIRE(term->kind == TERM_CALL);
    text_add(text, term->call.op->name);
    for (int index = 0; index < term->call.count; index++) {
        text_add_char(text, index == 0 ? '(' : ',');
        add_prefix_term(text, term->call.arguments[index]);
    }
    text_add(text, term->call.count > 0 ? ")" : "");
}

// Makes standard input a file in memory that holds the terms.
static bool feed_terms(TermList terms) {
    Text text = {0};
    FOR_EACH (Term *, term, terms) {
        add_prefix_term(&text, term);
        text_add_char(&text, '\n');
    }
    int file = memfd_create("terms", 0);
    for (size_t done = 0; file >= 0 && done < text.length;) {
        ssize_t count = pwrite(file, text.bytes + done, text.length - done, (off_t)done);
        if (count < 0) {
            return false;
        }
        done += (size_t)count;
    }
    return file >= 0 && dup2(file, STDIN_FILENO) >= 0;
}

static ExitStatus run(const Invocation *invocation) {
    StringList arguments = program_arguments(invocation);
    Input input;
    Product product;
    ExitStatus status = input_load(invocation, &input);
    if (status == EXIT_DONE) {
        status = compilation_run(invocation, &input, (ProductOptions){.has_main = true}, &product);
    }
    if (status != EXIT_DONE) {
        return status;
    }
    if (input.document->format == FORMAT_REC && invocation->operands.count == 1 &&
        !feed_terms(input.document->evaluations)) {
        return command_fail("cannot pass on the EVAL terms: %s", strerror(errno));
    }
    CCompiler compiler = c_compiler_choose(invocation);
    int program =
        program_cache_open(&compiler, product.source, !option_given(invocation, "--no-cache"));
    if (program < 0) {
        return EXIT_REFUSED;
    }
    // Through the open file, so it does not matter if the name is gone by now.
    fflush(NULL);
    fexecve(program, (char *const *)arguments.items, environ);
    return command_fail("cannot start the built program: %s", strerror(errno));
}

const Command command_run = {
    .name = "run",
    .rank = 32,
    .operands = "FILE [TERM...]",
    .fewest_operands = 1,
    .most_operands = OPERANDS_ANY,
    .summary = "build a program, or find it in the cache, and evaluate terms with it",
    .options = {options, c_compiler_options, COMPILATION_OPTIONS},
    .examples = "aspik run sort.aspik 'sort([3, 1, 2])'\n"
                "aspik run sort.aspik --max-memory 200 < terms.txt\n"
                "aspik run -I lib sieve.rec\n",
    .run = run,
};
