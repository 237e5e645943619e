// Fuzzes the REC reader.
#include "driver.h"

#include <string.h>

const char *fuzz_file_name(void) {
    return "input.rec";
}

void fuzz_read(Source *source, Diagnostics *diagnostics) {
    // An absolute `#include` would read this machine's files.
    if (!strstr(source->text, "\"/")) {
        fuzz_load(source, diagnostics);
    }
}
