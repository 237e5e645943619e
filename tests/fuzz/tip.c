// Fuzzes the TIP reader.
#include "driver.h"

const char *fuzz_file_name(void) {
    return "input.smt2";
}

void fuzz_read(Source *source, Diagnostics *diagnostics) {
    fuzz_load(source, diagnostics);
}
