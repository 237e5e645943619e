#include "transform/transformer.h"

#include "core/subterms.h"
#include "transform/frames.h"
#include "transform/incremental/incremental.h"
#include "transform/request.h"
#include "transform/restore.h"

enum { DIFFERENT_CALLS_MOST = 8 };

static const Allowance on_request = {4 * PROVER_STEPS_NORMAL, 2 * PROVER_STEPS_NORMAL,
                                     PROVER_STEPS_NORMAL};

Transformer *transformer_new(Spec *spec, Prover *prover, const Network *network) {
    Transformer *transformer = NEW(Transformer);
    Effects *effects = effects_new(prover);
    *transformer =
        (Transformer){spec, prover, network, effects, conditions_new(spec, prover, effects)};
    return transformer;
}

StringList transformer_rule_names(const Network *network) {
    StringList names = network_rule_names(network);
    LIST_PUSH(names, METHOD_WINDOW);
    return names;
}

RecursionKind request_group_kind(const Program *program, const CallGroup *group) {
    Map members = {0};
    FOR_EACH (Op *, op, group->ops) {
        map_add(&members, op);
    }
    RecursionKind heaviest = RECURSION_NONE;
    for (int i = 0; i < group->ops.count && group->is_recursive; i++) {
        RecursionKind kind =
            recursion_kind(program_definition(program, group->ops.items[i])->body, &members);
        heaviest = kind > heaviest ? kind : heaviest;
    }
    return heaviest;
}

Explanation *request_explanation(Op *op, const CallGroup *group, RecursionKind kind) {
    Explanation *explanation = NEW(Explanation);
    *explanation = (Explanation){
        .op = op, .kind = group->ops.count > 1 ? RECURSION_MUTUAL : kind, .group = group->ops};
    return explanation;
}

static bool names_own_result(Term *body, const Op *op) {
    TermList nodes = term_subterms(body);
    FOR_EACH (Term *, node, nodes) {
        if (node->kind == TERM_LET && term_calls(node->let.value, op)) {
            return true;
        }
    }
    return false;
}

// Lowering sees the constructors only once `let r = f(x)` and `append([a], f(x))` are unfolded.
static bool leave_to_lowering(const NormalForm *form, Explanation *explanation) {
    Term *body = simplify_known_calls(form->body, form->op);
    if (!cost_suits_lowering(body, form->op)) {
        return false;
    }
    Term *written = form->definition->body;
    if (explanation->kind == RECURSION_LINEAR &&
        (body != form->body || names_own_result(written, form->op))) {
        map_put(&explanation->revision.definitions, form->op,
                definition_with_body(form->definition, restore(form, body)));
    }
    return true;
}

// Conditions on such an op are slow even to state, as they split by all its cases.
static bool builds_data_in_many_ways(const NormalForm *form) {
    int calls = 0;
    TermList nodes = term_subterms(form->body);
    FOR_EACH (Term *, node, nodes) {
        calls += term_is_call_of(node, form->op);
    }
    return calls > DIFFERENT_CALLS_MOST &&
           form->op->result->constructors.count > DIFFERENT_CALLS_MOST;
}

const Rule *request_apply_rules(Transformer *transformer, const Request *request,
                                Explanation *explanation) {
    const char *reason = NULL;
    NormalForm *form =
        normalize(transformer->effects, request->program, request->group, explanation->op, &reason);
    if (!form) {
        const char *method = request->rule ? request->rule : "every rule";
        LIST_PUSH(explanation->refusals, (Refusal){.method = method, .reason = reason, .node = -1});
        return NULL;
    }
    if (request->purpose == PURPOSE_COMPILE && leave_to_lowering(form, explanation)) {
        return NULL;
    }
    if (request->purpose == PURPOSE_COMPILE && builds_data_in_many_ways(form)) {
        LIST_PUSH(explanation->refusals,
                  (Refusal){.method = "every rule",
                            .reason = "it has too many different recursive calls to search",
                            .node = -1});
        return NULL;
    }
    Budget budget = budget_within(request->budget, request->allowance.op_steps);
    RuleSearch search = {.form = form,
                         .conditions = transformer->conditions,
                         .budget = &budget,
                         .proof_steps = request->allowance.proof_steps,
                         .reserve_steps = request->allowance.reserve_steps,
                         .is_thorough = request->is_thorough};
    choose_vocabulary(&search, request->program, transformer->spec);
    return choose_rule(&search, transformer->network, request->purpose, request->rule, explanation);
}

// Gives frames to the calls that a rule's result still waits for.
static void add_frames(Explanation *explanation) {
    Revision made = explanation->revision;
    Map definitions = map_copy(&made.definitions);
    FOR_EACH (Op *, op, made.ops) {
        map_put(&definitions, op, op->definition);
    }
    explanation->revision = frames_introduce(explanation->op, &definitions);
    LIST_APPEND(explanation->revision.sorts, made.sorts);
    explanation->space = "a frame for each waiting call";
    explanation->has_growing_space = true;
}

static void use_frames_alone(const Program *program, Explanation *explanation) {
    FOR_EACH (Op *, op, explanation->group) {
        map_put(&explanation->revision.definitions, op, program_definition(program, op));
    }
    add_frames(explanation);
    explanation->method = name_intern("stack");
    RefusalList others = {0};
    FOR_EACH (Refusal, refusal, explanation->refusals) {
        if (!string_equal(refusal.method, explanation->method)) {
            LIST_PUSH(others, refusal);
        }
    }
    explanation->refusals = others;
}

static bool apply_window(Transformer *transformer, const Request *request,
                         Explanation *explanation) {
    Map explanations = {0};
    FOR_EACH (Op *, op, request->group->ops) {
        map_put(&explanations, op,
                op == explanation->op ? explanation
                                      : request_explanation(op, request->group, explanation->kind));
    }
    return incrementalize(transformer->effects, request->program, request->group, true,
                          &explanations);
}

Explanation *transformer_eliminate(Transformer *transformer, const Program *current, Op *op,
                                   const char *rule) {
    CallGraph graph = call_graph_new(current, (OpList){&op, 1, 1});
    const CallGroup *group = map_get(&graph.group_of, op);
    group = group ? group : &(CallGroup){{0}, false};
    RecursionKind kind = request_group_kind(current, group);
    Explanation *explanation = request_explanation(op, group, kind);
    if (kind <= RECURSION_TAIL) {
        return explanation;
    }
    Budget budget = budget_of_steps(on_request.op_steps);
    Request request = {current, group, PURPOSE_PRINT, rule, on_request, &budget, true};
    bool wants_window = rule && string_equal(rule, METHOD_WINDOW);
    if ((wants_window || (!rule && kind > RECURSION_LINEAR)) &&
        apply_window(transformer, &request, explanation)) {
        return explanation;
    }
    if (wants_window) {
        if (!explanation->refusals.count) {
            LIST_PUSH(explanation->refusals,
                      (Refusal){.method = rule, .reason = "its calls do not overlap", .node = -1});
        }
        return explanation;
    }
    const Rule *applied = request_apply_rules(transformer, &request, explanation);
    if (applied && applied->ends_with_stack) {
        add_frames(explanation);
    } else if (!applied && (!rule || string_equal(rule, "stack"))) {
        use_frames_alone(current, explanation);
    }
    return explanation;
}
