// aspik laws: what is known of an op, stated or discovered, and where each law comes from.
#include "prove/laws.h"
#include "cli/input.h"
#include "cli/verdicts.h"
#include "core/print.h"

static const char *const origin_names[] = {
    [LAW_AXIOM] = "axiom",     [LAW_CLAIM] = "claim",           [LAW_DUTY] = "duty",
    [LAW_ASSUMED] = "assumed", [LAW_DISCOVERED] = "discovered",
};

static json_t *report_of_law(const Law *law, bool shows_proof) {
    json_t *report = json_pack("{so ss so}", "name", json_of_string(law->name), "origin",
                               origin_names[law->origin], "formula",
                               json_of_string(formula_text(law->judgement.formula)));
    if (law->prop) {
        json_object_set_new(report, "spec", json_of_string(law->prop->spec->name));
        json_set_place(report, law->prop->span);
    }
    if (law->prop && law->prop->instance) {
        json_object_set_new(report, "instance", json_of_string(law->prop->instance->name));
    }
    report_add_judgement(report, law->judgement, shows_proof);
    return report;
}

static const char *source_text(const Law *law) {
    const Prop *prop = law->prop;
    if (!prop) {
        return "discovered and proved";
    }
    const char *what = law->origin == LAW_AXIOM ? "an axiom"
                                                : (law->origin == LAW_DUTY ? "a proved duty" //
                                                                           : "a proved claim");
    const char *owner = prop->instance ? prop->instance->name : prop->spec->name;
    if (!prop->span.source) {
        return string_format("%s of %s", what, owner);
    }
    return string_format("%s of %s, at %s:%d", what, owner, prop->span.source->path,
                         span_position(prop->span).line);
}

static void print_law(const Law *law, bool shows_proof) {
    json_t *report = report_of_law(law, shows_proof);
    printf("%s: %s\n  %s\n", law->name, formula_text(law->judgement.formula), source_text(law));
    report_print_details(report);
    json_decref(report);
}

// The spec's own ops; if it only instantiates another, that one's.
static OpList ops_of(Spec *spec) {
    OpList ops = {0};
    FOR_EACH (Op *, op, spec->visible) {
        bool is_own =
            op->spec == spec || (spec->own.ops.count == 0 && op->spec && op->spec->instance);
        if (is_own && (op->kind == OP_DEFINED || op->kind == OP_LOOSE)) {
            LIST_PUSH(ops, op);
        }
    }
    return ops;
}

static bool mentions(const Prop *prop, const Op *wanted) {
    OpList ops = formula_ops(prop->formula);
    FOR_EACH (Op *, op, ops) {
        if (op == wanted) {
            return true;
        }
    }
    return false;
}

static LawList find_laws(const Invocation *invocation, Spec *spec, OpList ops, Op *named) {
    Prover *prover = prover_new(spec, (ProverOptions){0});
    Allowance allowance = allowance_of(invocation, 0);
    if (allowance.seconds == 0 && allowance.steps == 0) {
        allowance.steps = named ? PROVER_STEPS_DEEP / 2 : PROVER_STEPS_NORMAL * 2;
    }
    FOR_EACH (Prop *, prop, spec->own.props) {
        Budget budget = allowance_budget(allowance);
        if (!named || mentions(prop, named)) {
            prover_settle(prover, prop, &budget);
        }
    }
    for (int i = 0; i < ops.count && !option_given(invocation, "--stated"); i++) {
        Budget budget = allowance_budget(allowance);
        laws_discover(prover, ops.items[i], &budget);
    }
    Budget budget = allowance_budget(allowance);
    return laws_of(prover, named, &budget);
}

static ExitStatus run(const Invocation *invocation) {
    Input input;
    ExitStatus status = input_load(invocation, &input);
    if (status != EXIT_DONE) {
        return status;
    }
    bool names_op = invocation->operands.count > 1;
    Op *named = names_op ? input_find_op(&input, invocation->operands.items[1]) : NULL;
    if (names_op && !named) {
        return EXIT_REFUSED;
    }
    OpList ops = named ? (OpList){&named, 1, 0} : ops_of(input.spec);
    LawList laws = find_laws(invocation, input.spec, ops, named);
    bool shows_proof = option_given(invocation, "--show-proof");
    json_t *reports = option_given(invocation, "--json") ? json_array() : NULL;
    FOR_EACH (const Law *, law, laws) {
        if (law->origin == LAW_DISCOVERED && option_given(invocation, "--stated")) {
            continue;
        }
        if (reports) {
            json_array_append_new(reports, report_of_law(law, shows_proof));
        } else {
            print_law(law, shows_proof);
        }
    }
    if (reports) {
        json_print(json_pack("{so so}", "spec", json_of_string(input.spec->name), "laws", reports));
    } else if (laws.count == 0) {
        fprintf(stderr, "no law of %s is known\n", named ? named->name : input.spec->name);
    }
    return EXIT_DONE;
}

static const Option options[] = {
    {"--stated", NULL, "list only axioms and proved props, and look for no more"},
    {0},
};

const Command command_laws = {
    .name = "laws",
    .rank = 61,
    .operands = "FILE [OP]",
    .fewest_operands = 1,
    .most_operands = 2,
    .summary = "list the laws of an op, stated or discovered",
    .options = {proving_options, options},
    .examples = "aspik laws lists.aspik append\n"
                "aspik laws lists.aspik --stated",
    .run = run,
};
