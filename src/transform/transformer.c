#include "transform/transformer.h"

#include "core/subterms.h"
#include "transform/choose.h"
#include "transform/frames.h"
#include "transform/restore.h"

// What the searches may spend. Past a program's allowance, ops still get their small reserves.
typedef struct Allowance {
    int64_t op_steps;
    int64_t proof_steps;
    int64_t reserve_steps;
} Allowance;

static const Allowance for_one_op = {8 * PROVER_STEPS_NORMAL, 2 * PROVER_STEPS_NORMAL,
                                     PROVER_STEPS_NORMAL};
static const Allowance for_each_op = {2 * PROVER_STEPS_NORMAL, PROVER_STEPS_NORMAL,
                                      PROVER_STEPS_QUICK};
static const Allowance for_late_ops = {0, 0, PROVER_STEPS_QUICK / 20};

enum { PROGRAM_STEPS = 8 * PROVER_STEPS_NORMAL, TOTALITY_QUESTIONS_MOST = 400 };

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
    choose_vocabulary(&search, request->program, transformer->spec->visible);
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
    Budget budget = budget_of_steps(for_one_op.op_steps);
    Request request = {current, group, PURPOSE_PRINT, rule, for_one_op, &budget, true};
    const Rule *applied = apply_rules(transformer, &request, explanation);
    if (applied && applied->ends_with_stack) {
        add_frames(explanation);
    } else if (!applied && (!rule || string_equal(rule, "stack"))) {
        use_frames_alone(current, explanation);
    }
    return explanation;
}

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

static void adopt(Program *program, const Explanation *explanation, Map *assumed) {
    FOR_EACH (MapEntry, entry, explanation->revision.definitions.entries) {
        program_plan(program, (Op *)entry.key)->definition = entry.value;
    }
    note_method(program, explanation->op, explanation);
    FOR_EACH (Op *, op, explanation->revision.ops) {
        note_method(program, op, explanation);
    }
    FOR_EACH (const char *, assumption, explanation->assumptions) {
        if (map_add(assumed, name_intern(assumption))) {
            LIST_PUSH(program->assumptions, assumption);
        }
    }
}

// Lowering may drop an unused call of a total op. Most ops show it by their form.
static void note_totality(Transformer *transformer, Program *program, const CallGroup *group,
                          int *questions_left) {
    FOR_EACH (Op *, op, group->ops) {
        bool is_plain = !group->is_recursive && !effects_form_may_fail(op->definition->body);
        OpList callees = is_plain ? term_ops(op->definition->body) : (OpList){0};
        FOR_EACH (Op *, callee, callees) {
            is_plain =
                is_plain && (callee->kind != OP_DEFINED || program_plan(program, callee)->is_total);
        }
        program_plan(program, op)->is_total =
            is_plain || ((*questions_left)-- > 0 && prover_is_total(transformer->prover, op));
    }
}

// One op's rule serves the whole group: the others then call it without coming back.
static void plan_group(Transformer *transformer, Request request, Map *explanations) {
    RecursionKind kind = group_kind(request.program, request.group);
    FOR_EACH (Op *, op, request.group->ops) {
        map_put(explanations, op, explanation_new(op, request.group, kind));
    }
    for (int i = 0; i < request.group->ops.count && kind > RECURSION_TAIL && transformer->network;
         i++) {
        request.allowance = budget_is_spent(request.budget) ? for_late_ops : for_each_op;
        if (apply_rules(transformer, &request,
                        map_get(explanations, request.group->ops.items[i]))) {
            break;
        }
    }
}

Map transformer_plan(Transformer *transformer, Program *program, bool is_thorough) {
    CallGraph graph = call_graph_new(program, program->exports);
    effects_survey(transformer->effects, program->exports);
    Budget budget = budget_of_steps(PROGRAM_STEPS);
    Map explanations = {0};
    Map assumed = {0};
    int questions_left = TOTALITY_QUESTIONS_MOST;
    FOR_EACH (CallGroup *, group, graph.groups) {
        Request request = {.program = program,
                           .group = group,
                           .purpose = PURPOSE_COMPILE,
                           .budget = &budget,
                           .is_thorough = is_thorough};
        plan_group(transformer, request, &explanations);
        FOR_EACH (Op *, op, group->ops) {
            const Explanation *explanation = map_get(&explanations, op);
            if (explanation->revision.definitions.entries.count || explanation->method) {
                adopt(program, explanation, &assumed);
            }
        }
        if (transformer->network) {
            note_totality(transformer, program, group, &questions_left);
        }
    }
    return explanations;
}
