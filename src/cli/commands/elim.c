#include "cli/planning.h"

static const Option options[] = {
    {"--rule", "RULE", "apply this rule in place of the best"},
    {0},
};

static void check_rule_name(const Invocation *invocation, const Network *network,
                            const char *rule) {
    StringList names = transformer_rule_names(network);
    FOR_EACH (const char *, name, names) {
        if (string_equal(name, rule)) {
            return;
        }
    }
    usage_error(invocation->command, "there is no rule `%s`; the rules are %s", rule,
                string_join(names, ", "));
}

static void report_refusal(const Explanation *explanation, const char *rule,
                           Diagnostics *diagnostics) {
    Op *op = explanation->op;
    Span place = op->definition ? op->definition->span : op->span;
    if (!op->definition) {
        report_error(diagnostics, place, "`%s` has no definition to transform", op->name);
        return;
    }
    const char *state =
        explanation->kind == RECURSION_NONE ? "not recursive" : "in tail form already";
    if (!rule) {
        report_warning(diagnostics, place, "`%s` is %s, so it stays as it is", op->name, state);
        return;
    }
    Diagnostic *error =
        report_error(diagnostics, place, "the rule %s does not apply to `%s`", rule, op->name);
    if (!explanation->refusals.count) {
        diagnostic_note(error, "it is %s", state);
    }
    FOR_EACH (Refusal, refusal, explanation->refusals) {
        StringList lines = refusal_lines(&refusal);
        LIST_APPEND(error->notes, lines);
    }
}

// What a result rests on stays with it, as comments that nothing in a name can end.
static void print_assumptions(const Explanation *explanation, Diagnostics *diagnostics) {
    FOR_EACH (const char *, assumption, explanation->assumptions) {
        printf("// The new definition of %s rests on what is not proved: ", explanation->op->name);
        for (const char *at = assumption; *at; at++) {
            putchar((unsigned char)*at < ' ' ? '?' : *at);
        }
        putchar('\n');
        report_warning(diagnostics, explanation->op->definition->span,
                       "the result rests on what is not proved: %s", assumption);
    }
}

static ExitStatus run(const Invocation *invocation) {
    Input input;
    ExitStatus status = input_load(invocation, &input);
    Op *op = status == EXIT_DONE ? input_find_op(&input, invocation->operands.items[1]) : NULL;
    if (!op) {
        return status == EXIT_DONE ? EXIT_REFUSED : status;
    }
    Diagnostics diagnostics = {0};
    const Network *network = network_load(option_values(invocation, "--rules"), &diagnostics);
    if (!network) {
        return input_report(&diagnostics);
    }
    const char *rule = option_value(invocation, "--rule");
    if (rule) {
        check_rule_name(invocation, network, rule);
    }
    Prover *prover = prover_new(
        input.spec, (ProverOptions){.assume_props = option_given(invocation, "--assume-props")});
    const Explanation *explanation =
        transformer_eliminate(transformer_new(input.spec, prover, network), NULL, op, rule);
    if (!explanation->method) {
        report_refusal(explanation, rule, &diagnostics);
    }
    const char *text = diagnostics.error_count
                           ? NULL
                           : revision_text(&explanation->revision, input.document, input.spec,
                                           &input.options, &diagnostics);
    if (text && explanation->slower) {
        Diagnostic *warning = report_warning(&diagnostics, op->definition->span,
                                             "by the rule %s, `%s` may be slower than it was: %s",
                                             explanation->method, op->name, explanation->slower);
        diagnostic_note(warning, "`--rule stack` keeps the order of the work");
    }
    if (text) {
        print_assumptions(explanation, &diagnostics);
        fputs(text, stdout);
    }
    return input_report(&diagnostics);
}

const Command command_elim = {
    .name = "elim",
    .rank = 70,
    .operands = "FILE OP",
    .fewest_operands = 2,
    .most_operands = 2,
    .summary = "print the file with OP in tail-recursive form",
    .options = {options, rule_options},
    .examples = "aspik elim lists.aspik reverse\n"
                "aspik elim lists.aspik reverse --rule associate-unit\n"
                "aspik elim lists.aspik 'min:list' --rules mine.rules > loops.aspik\n",
    .run = run,
};
