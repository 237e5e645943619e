// Fuzzes the reader and checker of rule files.
#include "driver.h"
#include "transform/rule.h"

const char *fuzz_file_name(void) {
    return "input.rules";
}

void fuzz_read(Source *source, Diagnostics *diagnostics) {
    RuleReader reader = {.source = source, .diagnostics = diagnostics};
    rule_read_source(&reader);
    if (diagnostics->error_count == 0) {
        FOR_EACH (Rule *, rule, reader.rules) {
            rule_check(rule, diagnostics);
        }
    }
}
