// Planning a whole program: `transformer_plan`.
#include "core/subterms.h"
#include "transform/counts.h"
#include "transform/incremental/incremental.h"
#include "transform/request.h"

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

// Whether the op calls a recursion, other than its own, that could not be proved total.
static bool calls_doubtful_recursion(Planner *planner, const CallGroup *group, Op *op) {
    OpList callees = term_ops(op->definition->body);
    FOR_EACH (Op *, callee, callees) {
        const Explanation *explanation = map_get(&planner->explanations, callee);
        if (explanation && explanation->kind != RECURSION_NONE &&
            explanation->group.items[0] != group->ops.items[0] &&
            !program_plan(planner->program, callee)->is_total) {
            return true;
        }
    }
    return false;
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
    if (is_plain || body->size > TOTALITY_SIZE_MOST || group->ops.count > PROVER_GROUP_MOST ||
        calls_doubtful_recursion(planner, group, op) ||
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
        Explanation *second =
            request_explanation(helper, &alone, request_group_kind(request.program, &alone));
        if (second->kind == RECURSION_CASCADED &&
            !term_calls(helper->definition->body, explanation->op) &&
            request_apply_rules(transformer, &request, second)) {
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
    const Rule *rule = request_apply_rules(planner->transformer, &request, explanation);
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
    RecursionKind kind = request_group_kind(planner->program, group);
    FOR_EACH (Op *, op, group->ops) {
        map_put(&planner->explanations, op, request_explanation(op, group, kind));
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
