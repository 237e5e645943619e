// Programs that `run` has built, kept by the content of their C source.
//
// An entry is a folder that holds the program and its key: the compiler's identity and the source.
// It appears by one rename and never changes, so runs need no lock, and since the whole key is
// compared, the hash that names the folder need not be a strong one.
#ifndef ASPIK_CLI_PROGRAM_CACHE_H
#define ASPIK_CLI_PROGRAM_CACHE_H

#include "cli/c_compiler.h"

// Opens the program for this source, building it unless the cache has it. Without `may_keep`, or
// without a cache that can be written, nothing of it is left on disk. On failure prints why and
// returns -1.
int program_cache_open(const CCompiler *compiler, const char *source, bool may_keep);

#endif
