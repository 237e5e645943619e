// What the fuzzers of the tool's readers share. Each defines the two functions below.
#ifndef ASPIK_TESTS_FUZZ_DRIVER_H
#define ASPIK_TESTS_FUZZ_DRIVER_H

#include "check/load.h"

// The name that the input goes by, which tells its format.
const char *fuzz_file_name(void);

// Reads one decoded input. The diagnostics are printed afterwards, to nowhere.
void fuzz_read(Source *source, Diagnostics *diagnostics);

// Loads a file in any format, requires a document or else an error, and prints what was read.
Document *fuzz_load(Source *source, Diagnostics *diagnostics);

#endif
