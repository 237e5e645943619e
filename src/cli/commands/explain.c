#include "base/json.h"
#include "cli/planning.h"
#include "plan/report.h"

static const Option options[] = {
    {"--json", NULL, "print one JSON object"},
    {"--show-proof", NULL, "print the proof of each condition"},
    {0},
};

// The spec's defined ops in the order of their declarations, used specs first.
static OpList all_ops(const Planning *planning, Spec *spec) {
    OpList ops = {0};
    OpList declared = spec_contents(spec).ops;
    FOR_EACH (Op *, op, declared) {
        if (map_has(&planning->explanations, op)) {
            LIST_PUSH(ops, op);
        }
    }
    return ops;
}

static void print_json(Planning *planning, OpList ops) {
    json_t *array = json_array();
    FOR_EACH (Op *, op, ops) {
        json_t *object = report_json(planning, op);
        json_set_place(object, op->definition->span);
        json_array_append_new(array, object);
    }
    json_print(json_pack("{so so so so}", "spec", json_of_string(planning->program->spec->name),
                         "ops", array, "assumptions",
                         json_of_strings(planning->program->assumptions), "network",
                         report_network_json(planning->network)));
}

static void print_text(Planning *planning, OpList ops, bool shows_proofs) {
    FOR_EACH (Op *, op, ops) {
        Text text = {0};
        report_text(&text, planning, op, shows_proofs);
        printf("%s%s", op_index ? "\n" : "", text_string(&text));
    }
}

static ExitStatus run(const Invocation *invocation) {
    Input input;
    ExitStatus status = input_load(invocation, &input);
    if (status != EXIT_DONE) {
        return status;
    }
    Program *program = program_new(input.spec);
    OpList ops = {0};
    if (invocation->operands.count > 1) {
        Op *op = input_find_op(&input, invocation->operands.items[1]);
        if (!op || !op->definition) {
            return op ? command_fail("`%s` has no definition to explain", op->name) : EXIT_REFUSED;
        }
        LIST_PUSH(ops, op);
        LIST_PUSH(program->exports, op); // a private op that nothing calls has no plan otherwise
    }
    PlanOptions plan_options = planning_read_options(invocation);
    plan_options.is_thorough = !ops.count;
    LIST_APPEND(plan_options.thorough_ops, ops);
    Planning *planning = NULL;
    status = planning_make(invocation, &input, program, plan_options, &planning);
    if (!planning) {
        return status;
    }
    ops = ops.count ? ops : all_ops(planning, input.spec);
    if (option_given(invocation, "--json")) {
        print_json(planning, ops);
    } else {
        print_text(planning, ops, option_given(invocation, "--show-proof"));
    }
    return status;
}

const Command command_explain = {
    .name = "explain",
    .rank = 75,
    .operands = "FILE [OP]",
    .fewest_operands = 1,
    .most_operands = 2,
    .summary = "tell how each op's recursion is removed, on which proofs and in what space",
    .options = {options, planning_options},
    .examples = "aspik explain lists.aspik\n"
                "aspik explain lists.aspik reverse --show-proof\n"
                "aspik explain lists.aspik --json\n",
    .run = run,
};
