// Calling the C compiler. No shell is involved, so file names are never interpreted.
#ifndef ASPIK_CLI_C_COMPILER_H
#define ASPIK_CLI_C_COMPILER_H

#include "cli/command.h"

typedef struct CCompiler {
    StringList command; // the program and its own arguments
    StringList flags;   // the user's, which follow and so override ours
} CCompiler;

// `--cc` and `--cflags`.
extern const Option c_compiler_options[];

// The compiler that `--cc` names, else $CC, else `cc`.
CCompiler c_compiler_choose(const Invocation *invocation);

// Text that changes whenever the compiler, its flags or its installed version do.
const char *c_compiler_identity(const CCompiler *compiler);

// Makes the program at `program` from the source, working in the scratch folder. On failure prints
// why.
ExitStatus c_compiler_build(const CCompiler *compiler, const char *source, const char *scratch,
                            const char *program);

#endif
