#include "web/panels.h"

#include "base/embedded.h"
#include "core/find_op.h"
#include "core/print.h"
#include "emit/product.h"
#include "eval/report.h"
#include "plan/report.h"
#include "prove/testing/counterexample.h"

#include <string.h>

enum { SECONDS_MOST = 600, RESULT_BYTES_MOST = 100000 };

const char *request_string(Request request, const char *field) {
    const char *string = json_string_value(json_object_get(request.body, field));
    return string ? string_slice(string, strlen(string)) : "";
}

double request_number(Request request, const char *field, double fallback) {
    const json_t *number = json_object_get(request.body, field);
    return json_is_number(number) ? json_number_value(number) : fallback;
}

static json_t *failure(const Diagnostics *diagnostics) {
    return json_pack("{s:o}", "diagnostics", view_diagnostics(diagnostics));
}

static Spec *current_spec(Request request, Diagnostics *diagnostics) {
    Workspace *workspace = request.view.workspace;
    if (request.cache->revision != workspace->revision) {
        *request.cache = (PanelCache){.revision = workspace->revision};
    }
    return workspace_derived(workspace, diagnostics);
}

static Budget budget_of(Request request) {
    double seconds = request_number(request, "seconds", SECONDS_MOST);
    return budget_of_seconds(seconds < SECONDS_MOST ? seconds : SECONDS_MOST);
}

static json_t *view_formula(View view, Formula *formula) {
    Text text = {0};
    if (formula) {
        print_formula(&text, formula, (PrintOptions){.width = view.width});
    }
    return json_of_string(formula ? text_string(&text) : NULL);
}

json_t *panel_props(Request request) {
    static const char *const roles[] = {
        [PROP_AXIOM] = "axiom", [PROP_CLAIM] = "claim", [PROP_DUTY] = "duty"};
    Diagnostics diagnostics = {0};
    Spec *spec = current_spec(request, &diagnostics);
    if (!spec) {
        return failure(&diagnostics);
    }
    json_t *props = json_array();
    PropList all = spec_contents(spec).props;
    Map own = {0};
    FOR_EACH (Prop *, prop, spec->own.props) {
        map_add(&own, prop);
    }
    FOR_EACH (Prop *, prop, all) {
        json_array_append_new(props,
                              json_pack("{s:o, s:s, s:b, s:o}", "name", json_of_string(prop->name),
                                        "role", roles[prop->role], "is_own", map_has(&own, prop),
                                        "formula", view_formula(request.view, prop->formula)));
    }
    return json_pack("{s:o}", "props", props);
}

static json_t *view_judgement(View view, Judgement judgement) {
    static const char *const verdicts[] = {[VERDICT_UNKNOWN] = "unknown",
                                           [VERDICT_PROVED] = "proved",
                                           [VERDICT_DISPROVED] = "disproved",
                                           [VERDICT_ASSUMED] = "assumed"};
    Text proof = {0};
    if (judgement.verdict == VERDICT_PROVED) {
        prover_print_proof(&proof, judgement.theorem, 0);
    }
    StringList axioms = {0};
    FOR_EACH (Prop *, axiom, judgement.axioms) {
        LIST_PUSH(axioms, axiom->name);
    }
    StringList counterexample =
        judgement.counterexample ? counterexample_lines(judgement.counterexample) : (StringList){0};
    return json_pack("{s:s, s:o, s:o, s:o, s:o, s:b}", "verdict", verdicts[judgement.verdict],
                     "proof", json_of_string(text_string(&proof)), "axioms",
                     json_of_strings(axioms), "counterexample", json_of_strings(counterexample),
                     "stuck", view_formula(view, judgement.stuck), "was_cancelled",
                     budget_is_interrupted());
}

json_t *panel_prove(Request request) {
    Diagnostics diagnostics = {0};
    Spec *spec = current_spec(request, &diagnostics);
    PropList props = spec ? spec_contents(spec).props : (PropList){0};
    double index = request_number(request, "index", -1);
    if (index < 0 || index >= props.count) {
        report_error(&diagnostics, (Span){0}, "there is no such prop");
        return failure(&diagnostics);
    }
    if (!request.cache->prover) {
        request.cache->prover = prover_new(spec, (ProverOptions){0});
    }
    Budget budget = budget_of(request);
    Judgement judgement = prover_settle(request.cache->prover, props.items[(int)index], &budget);
    if (budget_is_interrupted()) {
        request.cache->prover = NULL; // it would remember what it gave up on
    }
    return view_judgement(request.view, judgement);
}

// NULL if planning fails, or is cancelled: half a plan would differ from the compiler's.
static Planning *current_planning(Request request, Diagnostics *diagnostics) {
    Spec *spec = current_spec(request, diagnostics);
    PanelCache *cache = request.cache;
    if (spec && !cache->planning) {
        Program *program = program_new(spec);
        product_check_definitions(program, &cache->planning_diagnostics);
        PlanOptions options = {.is_thorough = true,
                               .rule_files = request.view.workspace->options.rule_files};
        cache->planning = planning_new(program, &options, diagnostics);
    }
    if (budget_is_interrupted()) {
        *cache = (PanelCache){0};
        report_error(diagnostics, (Span){0}, "cancelled");
    }
    return cache->planning;
}

json_t *panel_explain(Request request) {
    Diagnostics diagnostics = {0};
    Planning *planning = current_planning(request, &diagnostics);
    const char *name = request_string(request, "op");
    Op *op = planning
                 ? spec_find_op(planning->program->spec, name, (OpList){0}, (Span){0}, &diagnostics)
                 : NULL;
    if (op && !map_has(&planning->explanations, op)) {
        report_error(&diagnostics, (Span){0}, "`%s` is not compiled: no public op needs it", name);
    }
    if (!op || diagnostics.error_count > 0) {
        return failure(&diagnostics);
    }
    Text text = {0};
    report_text(&text, planning, op, false);
    return json_pack("{s:o, s:o, s:o}", "text", json_of_string(text_string(&text)), "report",
                     report_json(planning, op), "network", report_network_json(planning->network));
}

json_t *panel_code(Request request) {
    Diagnostics diagnostics = {0};
    Planning *planning = current_planning(request, &diagnostics);
    if (!planning || request.cache->planning_diagnostics.error_count > 0) {
        return failure(planning ? &request.cache->planning_diagnostics : &diagnostics);
    }
    ProductOptions options = {.has_api = true, .format = request.view.workspace->document->format};
    Product product = product_generate(planning->program, options);
    return json_pack("{s:o, s:o}", "source", json_of_string(product.source), "header",
                     json_of_string(product.header));
}

json_t *panel_evaluate(Request request) {
    Diagnostics diagnostics = {0};
    Setting setting = {.spec = current_spec(request, &diagnostics),
                       .allows_new_variables = true,
                       .allows_private = true};
    const char *text = request_string(request, "term");
    Source *source =
        setting.spec ? source_decode("<term>", text, strlen(text), &diagnostics) : NULL;
    Term *term =
        source ? load_term((Span){source, 0, source->length}, &setting, &diagnostics) : NULL;
    if (!term) {
        return failure(&diagnostics);
    }
    Evaluation result =
        evaluate_for_reader(interpreter_new((InterpreterOptions){0}), term, NULL, NULL);
    if (result.status != EXIT_DONE) {
        report_error(&diagnostics, result.place, "%s", result.text);
        return failure(&diagnostics);
    }
    const char *ending = strlen(result.text) > RESULT_BYTES_MOST ? " ..." : "";
    return json_pack(
        "{s:o}", "value",
        json_of_string(string_format("%.*s%s", RESULT_BYTES_MOST, result.text, ending)));
}

json_t *panel_examples(Request request) {
    (void)request;
    static const char folder[] = "lib/specs/";
    json_t *files = json_array();
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        if (string_starts_with(file->path, folder)) {
            json_array_append_new(files,
                                  json_pack("{s:s, s:o}", "name", file->path + strlen(folder),
                                            "text", json_of_string(file->bytes)));
        }
    }
    return json_pack("{s:o}", "files", files);
}
