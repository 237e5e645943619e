#include "cli/planning.h"

#define RULE_OPTIONS                                                                               \
    {"--rules", "FILE", "add your own rules for removing recursion; may be repeated"}, {           \
        "--assume-props", NULL, "let claims that are neither proved nor disproved count as laws"   \
    }

const Option rule_options[] = {RULE_OPTIONS, {0}};

const Option planning_options[] = {
    RULE_OPTIONS,
    {"--no-transform", NULL, "apply no rule and make no table: the plain translation"},
    {"--require-constant-space", "OP", "fail unless OP runs in constant space; may be repeated"},
    {0},
};

PlanOptions planning_read_options(const Invocation *invocation) {
    return (PlanOptions){.no_transform = option_given(invocation, "--no-transform"),
                         .assume_props = option_given(invocation, "--assume-props"),

                         .rule_files = option_values(invocation, "--rules")};
}

ExitStatus planning_make(const Invocation *invocation, const Input *input, Program *program,
                         PlanOptions options, Planning **planning) {
    OpList required = {0};
    StringList names = option_values(invocation, "--require-constant-space");
    FOR_EACH (const char *, name, names) {
        LIST_PUSH(required, input_find_op(input, name));
        if (!LIST_LAST(required)) {
            return EXIT_REFUSED;
        }
    }
    LIST_APPEND(options.thorough_ops, required);
    Diagnostics diagnostics = {0};
    *planning = planning_new(program, &options, &diagnostics);
    for (int i = 0; *planning && i < required.count; i++) {
        planning_require_constant_space(*planning, required.items[i], &diagnostics);
    }
    return input_report(&diagnostics);
}

ExitStatus planning_run(const Invocation *invocation, const Input *input, Program *program) {
    Planning *planning = NULL;
    return planning_make(invocation, input, program, planning_read_options(invocation), &planning);
}
