#include "transform/transformer.h"

#include "core/subterms.h"
#include "transform/choose.h"
#include "transform/counts.h"
#include "transform/frames.h"
#include "transform/incremental/incremental.h"
#include "transform/restore.h"

// What the searches for one op may spend.
typedef struct Allowance {
    int64_t op_steps;
    int64_t proof_steps;
    int64_t reserve_steps;
} Allowance;

static const Allowance on_request = {8 * PROVER_STEPS_NORMAL, 2 * PROVER_STEPS_NORMAL,
                                     PROVER_STEPS_NORMAL};
static const Allowance in_program = {2 * PROVER_STEPS_NORMAL, PROVER_STEPS_NORMAL,
                                     PROVER_STEPS_QUICK};

// Once a program's steps are spent, some ops still get quick proofs. All later ones get the rules
// whose conditions are evident or proved already.
static const Allowance late_in_program = {0, 0, PROVER_STEPS_QUICK / 10};
static const Allowance last_in_program = {0, 0, 0};

enum {
    PROGRAM_STEPS = 8 * PROVER_STEPS_NORMAL,
    LATE_OPS_MOST = 500,
    TOTALITY_QUESTIONS_MOST = 400,
    TOTALITY_SIZE_MOST = 400, // of a definition
};

struct Transformer {
    Spec *spec;
    Prover *prover;
    const Network *network;
    Effects *effects;
    Conditions *conditions;
};

typedef struct Request {
    const Program *program;
    const CallGroup *group;
    Purpose purpose;
    const char *rule;
    Allowance allowance;
    Budget *budget;
    bool is_thorough;
} Request;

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

// The heaviest kind of recursion among the group's ops, as if they were one.
static RecursionKind group_kind(const Program *program, const CallGroup *group) {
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

static Explanation *explanation_new(Op *op, const CallGroup *group, RecursionKind kind) {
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

static const Rule *apply_rules(Transformer *transformer, const Request *request,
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
                                      : explanation_new(op, request->group, explanation->kind));
    }
    return incrementalize(transformer->effects, request->program, request->group, true,
                          &explanations);
}

Explanation *transformer_eliminate(Transformer *transformer, const Program *current, Op *op,
                                   const char *rule) {
    CallGraph graph = call_graph_new(current, (OpList){&op, 1, 1});
    const CallGroup *group = map_get(&graph.group_of, op);
    group = group ? group : &(CallGroup){{0}, false};
    RecursionKind kind = group_kind(current, group);
    Explanation *explanation = explanation_new(op, group, kind);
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
    const Rule *applied = apply_rules(transformer, &request, explanation);
    if (applied && applied->ends_with_stack) {
        add_frames(explanation);
    } else if (!applied && (!rule || string_equal(rule, "stack"))) {
        use_frames_alone(current, explanation);
    }
    return explanation;
}

// The state of planning a whole program.
typedef struct Planner {
    Transformer *transformer;
    Program *program;
    Thoroughness thoroughness;
    Map explanations;
    Map assumed;
    Budget budget;
    int late_ops;
    int totality_questions;
} Planner;

static void note_method(Program *program, Op *op, const Explanation *explanation) {
    Plan *plan = program_plan(program, op);
    plan->method = explanation->method;
    plan->laws = (StringList){0};
    FOR_EACH (Evidence, evidence, explanation->evidence) {
        if (evidence.judgement.theorem) {
            LIST_PUSH(plan->laws, evidence.claim);
        }
    }
}

static void adopt(Planner *planner, const Explanation *explanation) {
    Program *program = planner->program;
    FOR_EACH (MapEntry, entry, explanation->revision.definitions.entries) {
        program_plan(program, (Op *)entry.key)->definition = entry.value;
    }
    if (explanation->method) {
        note_method(program, explanation->op, explanation);
    }
    FOR_EACH (Op *, op, explanation->revision.ops) {
        note_method(program, op, explanation);
    }
    FOR_EACH (const char *, assumption, explanation->assumptions) {
        if (map_add(&planner->assumed, name_intern(assumption))) {
            LIST_PUSH(program->assumptions, assumption);
        }
    }
}

// Lowering may drop an unused call of a total op. Most ops show it by their form.
static bool is_total(Planner *planner, const CallGroup *group, Op *op) {
    Term *body = op->definition->body;
    bool is_plain = !group->is_recursive && !effects_form_may_fail(body);
    OpList callees = is_plain ? term_ops(body) : (OpList){0};
    FOR_EACH (Op *, callee, callees) {
        is_plain = is_plain &&
                   (callee->kind != OP_DEFINED || program_plan(planner->program, callee)->is_total);
    }
    Prover *prover = planner->transformer->prover;
    if (is_plain || body->size > TOTALITY_SIZE_MOST ||
        planner->totality_questions++ >= TOTALITY_QUESTIONS_MOST || !prover_is_total(prover, op)) {
        return is_plain;
    }
    Budget budget = budget_of_steps(PROVER_STEPS_QUICK);
    return !prover_totality(prover, op, &budget).assumptions.count; // nothing would list them
}

// A rule may leave a binary call, as distribute-counter does, that suits another rule.
static void refine(Transformer *transformer, Request request, Explanation *explanation) {
    OpList helpers = explanation->revision.ops;
    FOR_EACH (Op *, helper, helpers) {
        CallGroup alone = {{&helper, 1, 1}, true};
        request.group = &alone;
        Explanation *second = explanation_new(helper, &alone, group_kind(request.program, &alone));
        if (second->kind == RECURSION_CASCADED &&
            !term_calls(helper->definition->body, explanation->op) &&
            apply_rules(transformer, &request, second)) {
            revision_extend(&explanation->revision, &second->revision);
            LIST_APPEND(explanation->evidence, second->evidence);
            LIST_PUSH(explanation->facts, (Entry){"followed by", second->method});
            FOR_EACH (const char *, assumption, second->assumptions) {
                explanation_assume(explanation, assumption);
            }
        }
    }
}

static bool plan_by_rule(Planner *planner, const CallGroup *group, Op *op) {
    Request request = {planner->program,
                       group,
                       PURPOSE_COMPILE,
                       NULL,
                       in_program,
                       &planner->budget,
                       planner->thoroughness.for_all};
    FOR_EACH (Op *, wanted, planner->thoroughness.ops) {
        request.is_thorough |= wanted == op;
    }
    if (budget_is_spent(&planner->budget)) {
        request.allowance = planner->late_ops++ < LATE_OPS_MOST ? late_in_program : last_in_program;
    }
    Explanation *explanation = map_get(&planner->explanations, op);
    const Rule *rule = apply_rules(planner->transformer, &request, explanation);
    if (rule && !rule->is_users && rule->loop_count == 1) {
        request.is_thorough = false;
        refine(planner->transformer, request, explanation);
    }
    return rule;
}

// A counter beats a table, and a table beats any other rule where calls overlap.
// One op's rule serves the whole group: the others then call it without coming back.
static void plan_recursion(Planner *planner, const CallGroup *group, RecursionKind kind) {
    bool tries_rules_first = kind == RECURSION_NESTED && group->ops.count == 1;
    if (tries_rules_first && plan_by_rule(planner, group, group->ops.items[0])) {
        return;
    }
    if (kind > RECURSION_LINEAR && incrementalize(planner->transformer->effects, planner->program,
                                                  group, false, &planner->explanations)) {
        return;
    }
    for (int i = 0; i < group->ops.count && !tries_rules_first; i++) {
        if (plan_by_rule(planner, group, group->ops.items[i])) {
            break;
        }
    }
}

static void plan_group(Planner *planner, const CallGroup *group) {
    RecursionKind kind = group_kind(planner->program, group);
    FOR_EACH (Op *, op, group->ops) {
        map_put(&planner->explanations, op, explanation_new(op, group, kind));
    }
    if (!planner->transformer->network) {
        return;
    }
    if (kind > RECURSION_TAIL) {
        plan_recursion(planner, group, kind);
    }
    FOR_EACH (Op *, op, group->ops) {
        adopt(planner, map_get(&planner->explanations, op));
        program_plan(planner->program, op)->is_total = is_total(planner, group, op);
    }
}

Map transformer_plan(Transformer *transformer, Program *program, Thoroughness thoroughness) {
    Planner planner = {.transformer = transformer,
                       .program = program,
                       .thoroughness = thoroughness,
                       .budget = budget_of_steps(PROGRAM_STEPS)};
    CallGraph graph = call_graph_new(program, program->exports);
    effects_survey(transformer->effects, program->exports);
    FOR_EACH (CallGroup *, group, graph.groups) {
        plan_group(&planner, group);
    }
    if (transformer->network) {
        counts_plan(transformer->prover, program, &graph, &planner.explanations);
    }
    return planner.explanations;
}
