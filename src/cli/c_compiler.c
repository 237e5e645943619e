#include "cli/c_compiler.h"

#include "cli/scratch.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

const Option c_compiler_options[] = {
    {"--cc", "COMMAND", "the C compiler (default: $CC, else cc)"},
    {"--cflags", "FLAGS", "more flags for the C compiler, after -O2"},
    {0},
};

// Splits at white space outside quotes, as in `ccache '/opt/my tools/gcc' -m64`. Nothing expands.
static void add_words(StringList *words, const char *text) {
    while (*text) {
        if (isspace((unsigned char)*text)) {
            text++;
            continue;
        }
        Text word = {0};
        for (char quote = 0; *text && (quote || !isspace((unsigned char)*text)); text++) {
            if (*text == quote) {
                quote = 0;
            } else if (!quote && (*text == '\'' || *text == '"')) {
                quote = *text;
            } else {
                text_add_char(&word, *text);
            }
        }
        LIST_PUSH(*words, text_string(&word));
    }
}

CCompiler c_compiler_choose(const Invocation *invocation) {
    CCompiler compiler = {0};
    const char *chosen = option_value(invocation, "--cc");
    chosen = chosen ? chosen : getenv("CC");
    if (chosen && strchr(chosen, '/') && access(chosen, X_OK) == 0) {
        LIST_PUSH(compiler.command, chosen); // a path, even if it holds spaces
    } else if (chosen) {
        add_words(&compiler.command, chosen);
    }
    if (compiler.command.count == 0) {
        LIST_PUSH(compiler.command, "cc");
    }
    StringList given = option_values(invocation, "--cflags");
    FOR_EACH (const char *, flags, given) {
        add_words(&compiler.flags, flags);
    }
    return compiler;
}

static StringList command_line(const CCompiler *compiler, const char *source, const char *program) {
    // Without the alignment, the speed of a tiny loop depends on where it happens to land.
    const char *before[] = {"-std=c11", "-O2", "-falign-loops=32", "-pipe"};
    const char *after[] = {"-o", program, source, "-lgc", "-lgmp"};
    StringList words = {0};
    LIST_APPEND(words, compiler->command);
    for (int index = 0; index < COUNT_OF(before); index++) {
        LIST_PUSH(words, before[index]);
    }
    LIST_APPEND(words, compiler->flags);
    for (int index = 0; index < COUNT_OF(after); index++) {
        LIST_PUSH(words, after[index]);
    }
    return words;
}

// Finds the file that starting `name` would run.
static bool find_program(const char *name, struct stat *status) {
    if (strchr(name, '/')) {
        return stat(name, status) == 0;
    }
    for (const char *folders = getenv("PATH"); folders && *folders;) {
        int length = (int)strcspn(folders, ":");
        const char *path = length ? string_format("%.*s/%s", length, folders, name) : name;
        if (access(path, X_OK) == 0 && stat(path, status) == 0) {
            return true;
        }
        folders += length + (folders[length] == ':');
    }
    return false;
}

const char *c_compiler_identity(const CCompiler *compiler) {
    Text identity = {0};
    text_printf(&identity, "%s\n", string_join(command_line(compiler, "", ""), "\n"));
    FOR_EACH (const char *, word, compiler->command) {
        struct stat status;
        if (find_program(word, &status)) {
            text_printf(&identity, "%lld %lld\n", (long long)status.st_size,
                        (long long)status.st_mtime);
        }
    }
    return text_string(&identity);
}

// Standard input and output belong to the program that `run` is about to start.
static int start(StringList words, pid_t *child) {
    LIST_PUSH(words, NULL);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    signal(SIGCHLD, SIG_DFL); // were it ignored, the child's status would be lost
    int error =
        posix_spawnp(child, words.items[0], &actions, NULL, (char *const *)words.items, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

ExitStatus c_compiler_build(const CCompiler *compiler, const char *source, const char *scratch,
                            const char *program) {
    const char *name = compiler->command.items[0];
    const char *source_path = scratch_write(scratch, "program.c", source);
    if (!source_path) {
        return command_fail("cannot write a temporary file in %s: %s", scratch, strerror(errno));
    }
    pid_t child = 0;
    int error = start(command_line(compiler, source_path, program), &child);
    if (error) {
        return command_fail("cannot start the C compiler `%s`: %s\n"
                            "  install gcc or clang, or name another with --cc or $CC",
                            name, strerror(error));
    }
    int status = scratch_wait(child);
    unlink(source_path);
    if (scratch_is_interrupted()) {
        return EXIT_REFUSED;
    }
    if (WIFSIGNALED(status)) {
        return command_fail("the C compiler `%s` was ended by a signal: %s", name,
                            strsignal(WTERMSIG(status)));
    }
    if (WEXITSTATUS(status) != 0) {
        return command_fail("the C compiler `%s` failed with status %d\n"
                            "  generated programs need libgc and GMP (libgc-dev, libgmp-dev)",
                            name, WEXITSTATUS(status));
    }
    if (access(program, F_OK) != 0) {
        return command_fail("the C compiler `%s` wrote no program", name);
    }
    return EXIT_DONE;
}
