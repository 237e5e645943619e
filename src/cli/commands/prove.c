// aspik prove: a verdict for each prop and instantiation duty of a spec.
#include "cli/input.h"
#include "cli/settling.h"

#include <sched.h>

enum { DEFAULT_SECONDS = 10 };

typedef struct Results {
    json_t *reports; // NULL unless they are to be printed as JSON
    bool is_settled; // every prop so far is proved or assumed
} Results;

static const char *field(const json_t *report, const char *key) {
    return json_string_value(json_object_get(report, key));
}

static void receive(void *context, json_t *report) {
    Results *results = context;
    results->is_settled = results->is_settled && (report_has_verdict(report, VERDICT_PROVED) ||
                                                  report_has_verdict(report, VERDICT_ASSUMED));
    if (results->reports) {
        json_array_append_new(results->reports, report);
        return;
    }
    printf("%s %s\n", field(report, "verdict"), field(report, "name"));
    if (string_equal(field(report, "role"), "duty") && field(report, "instance")) {
        printf("  a duty of %s\n", field(report, "instance"));
    }
    report_print_details(report);
    fflush(stdout);
    json_decref(report);
}

static int job_count(const Invocation *invocation) {
    enum { MOST_JOBS = 256 };
    cpu_set_t cores;
    if (!option_given(invocation, "-j")) {
        return 1;
    }
    int available = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    long jobs = option_integer(invocation, "-j", 1, available);
    return jobs < MOST_JOBS ? (int)jobs : MOST_JOBS;
}

// The props that `--prop` names, else all. Tells whether each name is known.
static bool choose_props(const Invocation *invocation, const Spec *spec, PropList *chosen) {
    StringList wanted = option_values(invocation, "--prop");
    Map names = {0};
    FOR_EACH (Prop *, prop, spec->own.props) {
        bool is_wanted = wanted.count == 0;
        FOR_EACH (const char *, name, wanted) {
            is_wanted = is_wanted || string_equal(name, prop->name);
        }
        if (is_wanted) {
            LIST_PUSH(*chosen, prop);
            map_add(&names, name_intern(prop->name));
        }
    }
    FOR_EACH (const char *, name, wanted) {
        if (!map_has(&names, name_intern(name))) {
            command_fail("spec %s has no prop `%s`", spec->name, name);
            return false;
        }
    }
    return true;
}

static void check_axioms(const Input *input, Allowance allowance, Diagnostics *diagnostics) {
    // A TIP file's assertions are lemmas about its functions, and get only a glance.
    int64_t steps =
        input->document->format == FORMAT_TIP ? PROVER_STEPS_QUICK : PROVER_STEPS_NORMAL;
    Budget whole = allowance_budget(allowance);
    Budget budget = budget_within(&whole, steps);
    Judgement judgement =
        prover_find_contradiction(prover_new(input->spec, (ProverOptions){0}), &budget);
    if (judgement.verdict != VERDICT_PROVED || judgement.axioms.count == 0) {
        return;
    }
    StringList names = {0};
    FOR_EACH (Prop *, axiom, judgement.axioms) {
        LIST_PUSH(names, axiom->name);
    }
    Diagnostic *warning = report_warning(diagnostics, LIST_LAST(judgement.axioms)->span,
                                         names.count == 1 ? "the axiom %s is contradictory"
                                                          : "the axioms %s contradict each other",
                                         string_join(names, ", "));
    diagnostic_note(warning, "anything follows from a contradiction, and no instance can meet it");
}

static ExitStatus run(const Invocation *invocation) {
    Results results = {.is_settled = true};
    Settling settling = {.options.no_counterexamples = option_given(invocation, "--no-disproof"),
                         .options.trace = option_given(invocation, "--trace") ? stderr : NULL,
                         .allowance = allowance_of(invocation, DEFAULT_SECONDS),
                         .shows_proof = option_given(invocation, "--show-proof"),
                         .jobs = job_count(invocation),
                         .receive = receive,
                         .context = &results};
    Input input;
    ExitStatus status = input_load(invocation, &input);
    if (status != EXIT_DONE) {
        return status;
    }
    settling.spec = input.spec;
    if (!choose_props(invocation, input.spec, &settling.props)) {
        return EXIT_REFUSED;
    }
    int open_count = 0;
    FOR_EACH (Prop *, prop, settling.props) {
        open_count += prop->role != PROP_AXIOM;
    }
    settling.jobs = open_count > 1 ? settling.jobs : 1;
    Diagnostics diagnostics = {0};
    if (settling.props.count == 0) {
        report_warning(
            &diagnostics,
            (Span){input.spec->span.source, input.spec->span.start, input.spec->span.start},
            "spec %s has no props and no duties", input.spec->name);
    }
    check_axioms(&input, settling.allowance, &diagnostics);
    diagnostics_print(&diagnostics, stderr);
    results.reports = option_given(invocation, "--json") ? json_array() : NULL;
    settle_props(&settling);
    if (results.reports) {
        json_print(json_pack("{so so so}", "spec", json_of_string(input.spec->name), "props",
                             results.reports, "diagnostics", json_of_diagnostics(&diagnostics)));
    }
    return results.is_settled ? EXIT_DONE : EXIT_REFUSED;
}

static const Option options[] = {
    {"-j", "[N]", "work on N props at once; without N, one on every core"},
    {"--prop", "NAME", "report on this prop only; may be repeated"},
    {"--no-disproof", NULL, "do not look for counterexamples"},
    {"--trace", NULL, "print each lemma that the search tries to standard error"},
    {0},
};

const Command command_prove = {
    .name = "prove",
    .rank = 60,
    .operands = "FILE",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "prove or disprove each prop and instantiation duty",
    .options = {proving_options, options},
    .examples = "aspik prove lists.aspik\n"
                "aspik prove lists.aspik --prop rev_rev --show-proof\n"
                "aspik prove problem.smt2 --timeout 60",
    .run = run,
};
