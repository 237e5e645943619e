#include "cli/verdicts.h"

#include "core/print.h"
#include "prove/testing/counterexample.h"

#include <string.h>

enum { TEXT_WIDTH = 100, PROOF_INDENT = 4, LONGEST_VALUE = 600 };

const Option proving_options[] = {
    {"--timeout", "SECONDS", "give up on a prop or op after this long"},
    {"--max-steps", "N", "give up after this many steps, which every run counts alike"},
    {"--show-proof", NULL, "print each proof"},
    {"--json", NULL, "print the results as JSON"},
    {0},
};

static const char *const verdict_names[] = {
    [VERDICT_UNKNOWN] = "unknown",
    [VERDICT_PROVED] = "proved",
    [VERDICT_DISPROVED] = "disproved",
    [VERDICT_ASSUMED] = "assumed",
};

static const char *const role_names[] = {
    [PROP_AXIOM] = "axiom",
    [PROP_CLAIM] = "claim",
    [PROP_DUTY] = "duty",
};

Allowance allowance_of(const Invocation *invocation, double default_seconds) {
    long steps = option_integer(invocation, "--max-steps", 1, 0);
    return (Allowance){option_seconds(invocation, "--timeout", steps > 0 ? 0 : default_seconds),
                       steps};
}

Budget allowance_budget(Allowance allowance) {
    Budget budget = budget_of_seconds(allowance.seconds);
    if (allowance.seconds == 0) {
        return budget_of_steps(allowance.steps);
    }
    budget.steps =
        allowance.steps > 0 && allowance.steps < budget.steps ? allowance.steps : budget.steps;
    return budget;
}

static json_t *json_of_props(PropList props) {
    StringList names = {0};
    FOR_EACH (Prop *, prop, props) {
        LIST_PUSH(names, prop->name);
    }
    return json_of_strings(names);
}

static json_t *json_of_bindings(TermList variables, TermList values) {
    json_t *bindings = json_array();
    for (int i = 0; i < variables.count && i < values.count; i++) {
        json_array_append_new(bindings,
                              json_pack("{so so}", "variable",
                                        json_of_string(variables.items[i]->variable->name), "value",
                                        json_of_string(term_text(values.items[i]))));
    }
    return bindings;
}

static void add_proof(json_t *report, Judgement judgement, bool shows_proof) {
    json_object_set_new(report, "axioms", json_of_props(judgement.axioms));
    json_object_set_new(report, "uses", json_of_props(judgement.props));
    if (judgement.witnesses.count > 0 && judgement.formula->kind == FORMULA_EXISTS) {
        json_object_set_new(
            report, "witnesses",
            json_of_bindings(judgement.formula->quantifier.variables, judgement.witnesses));
    }
    if (shows_proof) {
        Text text = {0};
        prover_print_proof(&text, judgement.theorem, 0);
        json_object_set_new(report, "proof", json_of_string(text_string(&text)));
    }
}

void report_add_judgement(json_t *report, Judgement judgement, bool shows_proof) {
    const Counterexample *found = judgement.counterexample;
    if (judgement.verdict == VERDICT_PROVED) {
        add_proof(report, judgement, shows_proof);
    } else if (judgement.verdict == VERDICT_DISPROVED && found) {
        json_object_set_new(report, "counterexample",
                            json_pack("{so so so}", "values",
                                      json_of_bindings(found->variables, found->values), "model",
                                      json_of_strings(found->model), "results",
                                      json_of_strings(found->results)));
    } else if (judgement.verdict == VERDICT_UNKNOWN && judgement.stuck) {
        Text text = {0};
        print_formula(&text, judgement.stuck, (PrintOptions){.width = TEXT_WIDTH - PROOF_INDENT});
        json_object_set_new(report, "stuck", json_of_string(text_string(&text)));
    }
}

json_t *report_of_prop(const Prop *prop, Judgement judgement, bool shows_proof) {
    json_t *report = json_pack("{so ss ss so}", "name", json_of_string(prop->name), "verdict",
                               verdict_names[judgement.verdict], "role", role_names[prop->role],
                               "formula", json_of_string(formula_text(prop->formula)));
    json_set_place(report, prop->span);
    if (prop->instance) {
        json_object_set_new(report, "instance", json_of_string(prop->instance->name));
    }
    report_add_judgement(report, judgement, shows_proof);
    return report;
}

json_t *report_of_refuted_prop(const Prop *prop, Judgement negation, bool shows_proof) {
    json_t *report = report_of_prop(prop, (Judgement){.verdict = VERDICT_DISPROVED}, false);
    json_object_set_new(report, "negation", json_of_string(formula_text(negation.formula)));
    report_add_judgement(report, negation, shows_proof);
    return report;
}

static const char *string_at(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

bool report_has_verdict(const json_t *report, Verdict verdict) {
    return string_equal(string_at(report, "verdict"), verdict_names[verdict]);
}

static void print_names(const char *label, const json_t *names) {
    for (size_t i = 0; i < json_array_size(names); i++) {
        printf("%s%s%s", i == 0 ? label : ", ", json_string_value(json_array_get(names, i)),
               i + 1 == json_array_size(names) ? "\n" : "");
    }
}

static void print_lines(const char *label, const json_t *lines) {
    for (size_t i = 0; i < json_array_size(lines); i++) {
        printf("%s%s\n", label, json_string_value(json_array_get(lines, i)));
    }
}

static void print_bindings(const char *label, const json_t *bindings) {
    for (size_t i = 0; i < json_array_size(bindings); i++) {
        const json_t *binding = json_array_get(bindings, i);
        const char *value = string_at(binding, "value");
        size_t length = strlen(value);
        printf("%s%s = ", label, string_at(binding, "variable"));
        if (length <= LONGEST_VALUE) {
            printf("%s\n", value);
            continue;
        }
        // Cut at a space, so that no character is split.
        const char *cut = memrchr(value, ' ', LONGEST_VALUE / 2);
        printf("%.*s ... (--json shows all %zu bytes)\n", cut ? (int)(cut - value) : 0, value,
               length);
    }
}

static void print_block(const char *heading, const char *text) {
    if (text) {
        printf("  %s\n", heading);
    }
    while (text && *text) {
        int length = (int)strcspn(text, "\n");
        printf("%*s%.*s\n", length > 0 ? PROOF_INDENT : 0, "", length, text);
        text += length + (text[length] != '\0');
    }
}

void report_print_details(const json_t *report) {
    const json_t *counterexample = json_object_get(report, "counterexample");
    print_bindings("  for ", json_object_get(counterexample, "values"));
    print_lines("  where ", json_object_get(counterexample, "model"));
    print_lines("  then ", json_object_get(counterexample, "results"));
    if (string_at(report, "negation")) {
        printf("  its negation is proved: %s\n", string_at(report, "negation"));
    }
    print_bindings("  with ", json_object_get(report, "witnesses"));
    print_names("  uses ", json_object_get(report, "uses"));
    print_names("  rests on the axioms ", json_object_get(report, "axioms"));
    print_block("proof:", string_at(report, "proof"));
    if (string_at(report, "limit")) {
        printf("  %s\n", string_at(report, "limit"));
    }
    print_block("stuck at this goal; a lemma stated before the prop may help:",
                string_at(report, "stuck"));
}
