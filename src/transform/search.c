#include "transform/search.h"

#include "core/print.h"
#include "core/subterms.h"
#include "transform/restore.h"
#include "transform/scheme.h"

enum { SOLUTIONS_MOST = 96, STEPS_PER_SOLUTION = 200 };

// A condition that a solution still owes, the latest first.
typedef const struct Debt {
    Condition *condition;
    const Node *node;
    const struct Debt *earlier;
} Debt;

typedef struct Solution {
    Bindings bindings;
    Debt *debts;
} Solution;

// A refusal before it is put into words.
typedef struct Failure {
    RefusalKind kind;
    const Node *node;
    const char *reason; // NULL if the condition is the reason
    Condition *condition;
    bool is_from_prover;
} Failure;

typedef struct State {
    LIST(Solution) solutions;
    const Failure *failure; // the first; without solutions there is one
} State;

static const Failure *failure_new(RefusalKind kind, const Node *node, const char *reason,
                                  Condition *condition) {
    return memory_copy(
        &(Failure){kind, node, reason, condition, condition && condition->steps_tried},
        sizeof(Failure));
}

static void fail(State *state, const Failure *failure) {
    state->failure = state->failure ? state->failure : failure;
}

// Whether each guess draws on an arm that has no case.
static bool lacks_arms(const RuleStep *step, const Bindings *bindings) {
    FOR_EACH (Candidate, candidate, step->candidates) {
        if (candidate.kind != CANDIDATE_OPS || !candidate.part ||
            map_has(bindings, candidate.part->name)) {
            return false;
        }
    }
    return true;
}

static void pass_find(RuleSearch *search, const Node *node, Effort effort, Solution solution,
                      State *state) {
    Expansion expansion = expansion_new(search->form, node->rule->scheme, &solution.bindings);
    FunctionList found = unknowns_find(&expansion, node->step, &search->vocabularies[effort]);
    if (expansion.met_unbound) {
        LIST_PUSH(state->solutions, solution);
        return;
    }
    FOR_EACH (const Function *, function, found) {
        Solution longer = {map_copy(&solution.bindings), solution.debts};
        map_put(&longer.bindings, node->step->unknown.name, function);
        LIST_PUSH(state->solutions, longer);
    }
    if (!found.count) {
        bool is_shape = lacks_arms(node->step, &solution.bindings);
        fail(state, failure_new(is_shape ? REFUSAL_SHAPE : REFUSAL_DISPROVED, node,
                                string_format("nothing fits `%s`", node->label), NULL));
    }
}

static void pass_requirement(RuleSearch *search, const Node *node, Solution solution,
                             State *state) {
    Expansion expansion = expansion_new(search->form, node->rule->scheme, &solution.bindings);
    Condition *condition = conditions_state(search->conditions, &expansion, node->step);
    Budget reserve = budget_of_steps(search->reserve_steps);
    Budget *budget = budget_is_spent(search->budget) ? &reserve : search->budget;
    if (expansion.met_unbound) {
        LIST_PUSH(state->solutions, solution);
    } else if (!condition) {
        fail(state, failure_new(REFUSAL_SHAPE, node, expansion.problem, NULL));
    } else if (!search->reserve_steps && condition->judgement.verdict != VERDICT_PROVED) {
        fail(state, failure_new(REFUSAL_UNPROVED, node,
                                "the program has used up its steps for proofs", NULL));
    } else if (!conditions_test(search->conditions, condition, budget)) {
        fail(state, failure_new(REFUSAL_DISPROVED, node, NULL, condition));
    } else {
        solution.debts = memory_copy(&(struct Debt){condition, node, solution.debts}, sizeof(Debt));
        LIST_PUSH(state->solutions, solution);
    }
}

// An op that may not end, and that the function would call sooner than the source does; or NULL.
static const Op *hastened_loop(const NormalForm *form, const Function *function) {
    TermList nodes = function && function->values.count
                         ? term_subterms(term_tuple(function->values))
                         : (TermList){0};
    FOR_EACH (Term *, node, nodes) {
        bool was_early = map_has(&form->early, node) && !map_has(&form->late, node);
        if (node->kind == TERM_CALL && !was_early &&
            effects_op_recurses(form->effects, node->call.op) &&
            !normal_form_allows_any_order(form) && !effects_op_ends(form->effects, node->call.op)) {
            return node->call.op;
        }
    }
    return NULL;
}

static void pass_order(const NormalForm *form, const Node *node, Solution solution, State *state) {
    const Op *endless =
        node->step->kind == STEP_REORDER && !normal_form_allows_any_order(form) ? form->op : NULL;
    FOR_EACH (Template *, name, node->step->names) {
        endless = endless ? endless : hastened_loop(form, map_get(&solution.bindings, name->name));
    }
    if (!endless) {
        LIST_PUSH(state->solutions, solution);
        return;
    }
    const char *reason = string_format("`%s` is not proved to end, so the new order of evaluation "
                                       "could turn an error into an endless loop",
                                       endless->name);
    fail(state, failure_new(REFUSAL_ORDER, node, reason, NULL));
}

static void match_scheme(const NormalForm *form, const Node *node, Effort effort, State *state) {
    const char *reason = NULL;
    BindingsList matches = scheme_match(node->rule->scheme, form, effort == EFFORT_WIDE, &reason);
    FOR_EACH (Bindings, match, matches) {
        LIST_PUSH(state->solutions, (Solution){match, NULL});
    }
    state->failure = reason ? failure_new(REFUSAL_SHAPE, node, reason, NULL) : NULL;
}

static const State *state_at(RuleSearch *search, const Node *node, Effort effort) {
    State *state = map_get(&search->states[effort], node);
    if (state) {
        return state;
    }
    state = NEW(State);
    map_put(&search->states[effort], node, state);
    if (node->kind == NODE_SCHEME) {
        match_scheme(search->form, node, effort, state);
        return state;
    }
    const State *above = state_at(search, node->parent, effort);
    state->failure = above->solutions.count ? NULL : above->failure;
    for (int i = 0; i < above->solutions.count && state->solutions.count < SOLUTIONS_MOST; i++) {
        Solution solution = above->solutions.items[i];
        budget_spend(search->budget, STEPS_PER_SOLUTION);
        if (node->step->kind == STEP_FIND) {
            pass_find(search, node, effort, solution, state);
        } else if (node->step->kind == STEP_EARLY || node->step->kind == STEP_REORDER) {
            pass_order(search->form, node, solution, state);
        } else {
            pass_requirement(search, node, solution, state);
        }
    }
    return state;
}

// Proves the debts, the earliest first. Returns the one that stays open, or NULL.
static Debt *settle(RuleSearch *search, Debt *debt) {
    Debt *open = debt ? settle(search, debt->earlier) : NULL;
    if (open || !debt) {
        return open;
    }
    Budget budget = search->budget->steps > search->reserve_steps
                        ? budget_within(search->budget, search->proof_steps)
                        : budget_of_steps(search->reserve_steps);
    return conditions_prove(search->conditions, debt->condition, &budget) ? NULL : debt;
}

static const char *claim_text(const Condition *condition, const Node *node) {
    return condition->descent      ? "the descent ends for all arguments"
           : condition->is_evident ? node->label + sizeof "require"
                                   : formula_text(condition->formula);
}

static void add_evidence(Explanation *explanation, Debt *debt) {
    if (!debt) {
        return;
    }
    add_evidence(explanation, debt->earlier);
    Judgement judgement = debt->condition->judgement;
    LIST_PUSH(explanation->evidence,
              (Evidence){claim_text(debt->condition, debt->node), judgement});
    FOR_EACH (Prop *, prop, judgement.assumptions) {
        explanation_assume(explanation, string_format("prop %s", prop->name));
    }
}

static void add_path(IntList *path, const Node *node) {
    if (node) {
        add_path(path, node->parent);
        LIST_PUSH(*path, node->id);
    }
}

// Such a tree reads best as the one `case` that it came from.
static bool tests_constructors(Term *term) {
    return term->kind == TERM_IF && term_is_primitive(term->branch.condition, PRIMITIVE_IS);
}

static void add_bindings(Explanation *explanation, const NormalForm *form, const Rule *rule,
                         const Bindings *bindings) {
    LIST_PUSH(explanation->bindings,
              (Entry){rule->scheme->parameters.items[0].name,
                      function_text(function_new((TermList){0}, form->changing))});
    FOR_EACH (MapEntry, entry, bindings->entries) {
        const Function *function = entry.value;
        TermList values = {0};
        FOR_EACH (Term *, value, function->values) {
            LIST_PUSH(
                values,
                restore(form, tests_constructors(value) ? value : simplify_under(value, NULL)));
        }
        LIST_PUSH(explanation->bindings,
                  (Entry){entry.key, function_text(function_new(function->parameters, values))});
    }
}

static void explain(const RuleSearch *search, const Node *leaf, const Solution *solution,
                    Explanation *explanation) {
    const Rule *rule = leaf->rule;
    explanation->method = rule->name;
    if (rule->is_users) {
        explanation->rule_file = rule->span.source->path;
        explanation_assume(explanation,
                           string_format("rule %s from %s", rule->name, explanation->rule_file));
    }
    add_evidence(explanation, solution->debts);
    add_path(&explanation->path, leaf);
    if (search->is_thorough) {
        add_bindings(explanation, search->form, rule, &solution->bindings);
        LIST_PUSH(explanation->facts, (Entry){"why it keeps the meaning", rule->reason});
    }
}

// The nearer a rule came to applying, the more its failure tells. A result that was only too slow
// may later be tolerated, and then shown false.
static void record(RuleSearch *search, const char *rule, Effort effort, const Failure *failure) {
    static const int nearness[] = {[REFUSAL_SHAPE] = 0,
                                   [REFUSAL_DISPROVED] = 1,
                                   [REFUSAL_ORDER] = 2,
                                   [REFUSAL_SLOWER] = 3,
                                   [REFUSAL_UNPROVED] = 4};
    const Failure *known = map_get(&search->failures, rule);
    if (known && effort == EFFORT_WIDE && nearness[known->kind] > nearness[REFUSAL_DISPROVED]) {
        return; // a far-fetched guess tells less than the obvious one
    }
    bool is_false_after_all = known && known->kind == REFUSAL_SLOWER && failure->is_from_prover;
    if (!known || is_false_after_all || nearness[failure->kind] > nearness[known->kind]) {
        map_put(&search->failures, rule, failure);
    }
}

// NULL if the solution gives a proved result at a tolerable cost.
static const Failure *complete(RuleSearch *search, const Node *leaf, const Solution *solution,
                               Cost tolerated, Explanation *explanation) {
    const char *reason = NULL;
    Draft *draft = draft_new(leaf->rule, search->form, &solution->bindings, &reason);
    if (!draft) {
        return failure_new(REFUSAL_SHAPE, leaf, reason, NULL);
    }
    Cost cost = leaf->rule->has_stack ? COST_GOOD : cost_of_draft(draft, leaf->rule, &reason);
    if (cost > tolerated) {
        return failure_new(REFUSAL_SLOWER, leaf, reason, NULL);
    }
    Debt *open = settle(search, solution->debts);
    if (open) {
        RefusalKind kind = open->condition->seems_false ? REFUSAL_DISPROVED : REFUSAL_UNPROVED;
        return failure_new(kind, open->node, NULL, open->condition);
    }
    explanation->revision = draft_finish(draft);
    explanation->slower = cost == COST_SLOWER ? reason : NULL;
    return NULL;
}

bool search_apply(RuleSearch *search, const Node *leaf, Effort effort, Cost tolerated,
                  Explanation *explanation) {
    const State *state = state_at(search, leaf->parent, effort);
    if (!state->solutions.count) {
        record(search, leaf->label, effort, state->failure);
    }
    FOR_EACH (Solution, solution, state->solutions) {
        const Failure *failure = complete(search, leaf, &solution, tolerated, explanation);
        if (!failure) {
            explain(search, leaf, &solution, explanation);
            return true;
        }
        record(search, leaf->label, effort, failure);
    }
    return false;
}

static Refusal refusal_of(RuleSearch *search, const char *rule, const Failure *failure) {
    Refusal refusal = {.method = rule,
                       .kind = failure->kind,
                       .reason = failure->reason,
                       .node = failure->node->id};
    const Condition *condition = failure->condition;
    if (!condition) {
        return refusal;
    }
    const char *written = failure->node->label + sizeof "require";
    if (!search->is_thorough) {
        refusal.reason = string_format("the condition `%s` is not met", written);
        return refusal;
    }
    const char *claim = claim_text(condition, failure->node);
    refusal.counterexample = conditions_counterexample(search->conditions, condition);
    refusal.kind = refusal.counterexample.count ? REFUSAL_DISPROVED : refusal.kind;
    if (refusal.kind == REFUSAL_UNPROVED && !condition->descent) {
        refusal.unlock = claim;
    }
    const char *verdict = refusal.kind == REFUSAL_UNPROVED ? "is not proved" : "fails";
    refusal.reason =
        refusal.unlock || condition->descent
            ? string_format("the condition `%s` %s", written, verdict)
            : string_format("the condition `%s` %s; here it reads `%s`", written, verdict, claim);
    return refusal;
}

RefusalList search_refusals(RuleSearch *search, const char *except) {
    RefusalList refusals = {0};
    FOR_EACH (MapEntry, entry, search->failures.entries) {
        if (entry.key != except) {
            LIST_PUSH(refusals, refusal_of(search, entry.key, entry.value));
        }
    }
    return refusals;
}
