#include "transform/explanation.h"

void explanation_assume(Explanation *explanation, const char *assumption) {
    FOR_EACH (const char *, known, explanation->assumptions) {
        if (string_equal(known, assumption)) {
            return;
        }
    }
    LIST_PUSH(explanation->assumptions, assumption);
}

const char *refusal_kind_name(RefusalKind kind) {
    static const char *const names[] = {
        [REFUSAL_SHAPE] = "shape",       [REFUSAL_DISPROVED] = "disproved",
        [REFUSAL_UNPROVED] = "unproved", [REFUSAL_ORDER] = "order",
        [REFUSAL_SLOWER] = "slower",
    };
    return names[kind];
}

StringList refusal_lines(const Refusal *refusal) {
    StringList lines = {0};
    LIST_PUSH(lines, refusal->reason);
    if (refusal->counterexample.count) {
        LIST_PUSH(lines,
                  string_format("counterexample: %s", string_join(refusal->counterexample, "; ")));
    }
    if (refusal->unlock) {
        LIST_PUSH(lines,
                  string_format("this prop, once proved, would unlock it: %s", refusal->unlock));
    }
    return lines;
}
