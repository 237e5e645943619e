// Totality, which the kernel proves by induction on a measure, and termination, which follows from
// a theorem that says that the measure falls at each recursive call.
#include "prove/prover_state.h"

#include "core/call_graph.h"
#include "core/flatten.h"

#include "core/subterms.h"
#include "prove/induction.h"
#include "prove/search.h"
#include "prove/steps.h"
#include "prove/termination/descent.h"
#include "prove/termination/preconditions.h"
#include "prove/testing/trials.h"

enum {
    GROUP_STEPS = 1000 * 1000, // at most, for the totality of one group
    MEASURE_STEPS = 60 * 1000,
    MOST_DEAR_MEASURES = 3,
};

typedef struct Totality {
    Theorem *theorem;
    bool is_open;
    bool is_partial; // tests say so
    int64_t steps;   // of the last try
    int stated_count;
} Totality;

static Totality *totality_of(Prover *prover, Op *op) {
    Totality *totality = map_get(&prover->totalities, op);
    if (!totality) {
        totality = NEW(Totality);
        map_put(&prover->totalities, op, totality);
    }
    return totality;
}

static Term *generic_call(Prover *prover, Op *op) {
    const Symbol *symbol = logic_symbol(&prover->kernel->logic, op);
    if (symbol && symbol->body) {
        return term_call(op, symbol->parameters.items);
    }
    TermList variables = {0};
    FOR_EACH (Sort *, sort, op->arguments) {
        LIST_PUSH(variables, term_new_variable("x", sort));
    }
    return term_call(op, variables.items);
}

// `condition` may be NULL.
static Claim totality_claim(Prover *prover, Op *op, Term *condition) {
    Term *call = generic_call(prover, op);
    Formula *formula = formula_defined(call);
    formula =
        condition ? formula_pair(FORMULA_IMPLIES, formula_holds(condition), formula) : formula;
    formula = formula_quantify(FORMULA_ALL, term_arguments(call), formula);
    return (Claim){logic_clause(&prover->kernel->logic, formula), .formula = formula};
}

// The ops that axioms use to measure something, as in `length(part(l)) < length(l)`.
static OpList stated_sizes(Prover *prover) {
    OpList sizes = {0};
    Map seen = {0};
    FOR_EACH (Prop *, prop, prover->contents.props) {
        OpList ops = prop->role == PROP_CLAIM ? (OpList){0} : formula_ops(prop->formula);
        FOR_EACH (Op *, op, ops) {
            if (op->kind != OP_PRIMITIVE && op->arguments.count == 1 && op->result == sort_nat() &&
                map_add(&seen, op) && !totality_of(prover, op)->is_open &&
                (op->is_declared_total || prover_learn_totality(prover, op, NULL))) {
                LIST_PUSH(sizes, op);
            }
        }
    }
    return sizes;
}

// The search can then use it for other inductions.
static void remember_measure(Prover *prover, MemberList group, Measure measure) {
    FOR_EACH (Member, member, group) {
        TermList *parts = NEW(TermList);
        FOR_EACH (Term *, part, measure.items[member_index]) {
            LIST_PUSH(*parts, logic_value(&prover->kernel->logic, part));
        }
        map_put(&prover->knowledge->measures, member.op, parts);
    }
}

static TheoremList prove_by_measure(Prover *prover, MemberList group, Measure measure, int level,
                                    Budget *budget) {
    Attempt attempt = {.induction.seeks_descent = true, .effort = {level, level > 1}};
    ClaimList *claims = &attempt.induction.claims;
    OpList domains = {0};
    FOR_EACH (Member, member, group) {
        LIST_PUSH(*claims, totality_claim(prover, member.op, member.condition));
        FOR_EACH (Term *, part, measure.items[member_index]) {
            LIST_PUSH(LIST_LAST(*claims).measure, logic_value(&prover->kernel->logic, part));
        }
        LIST_PUSH(domains, logic_symbol(&prover->kernel->logic, member.op)->domain);
    }
    for (int i = 0; i < claims->count; i++) {
        Goal goal = goal_of_clause(prover->knowledge, budget, claims->items[i].clause);
        goal.context.frozen = domains;
        GoalFact undefined = LIST_POP(goal.context.facts);
        Goal empty = goal_new(prover->knowledge, budget);
        empty.context.frozen = domains;
        Step *unfolding = simplify_unfold(goal_simplifier(&empty), undefined.literal.atom);
        goal_add(&goal, step_chain(step_turn(unfolding), undefined.proof), ROLE_CONCLUSION);
        attempt.induction.current = i;
        claims->items[i].refutation = solve(&attempt, &goal);
        if (!claims->items[i].refutation) {
            return (TheoremList){0};
        }
    }
    remember_measure(prover, group, measure);
    return knowledge_check_together(prover->knowledge, *claims);
}

static bool try_bound(Prover *prover, Term *call, Term *bound, Budget *budget) {
    Formula *formula = formula_pair(FORMULA_IMPLIES, formula_defined(call), formula_holds(bound));
    Budget share = budget_within(budget, budget->steps / 4);
    return !tester_refutes(prover->knowledge->tester, formula, budget) &&
           search_conjecture(prover->knowledge, formula, (Effort){.level = 2}, &share);
}

// The outer one of two nested calls descends only because of what the inner one returns.
static void bound_results(Prover *prover, Member member, Budget *budget) {
    Term *call = term_call(member.op, member.parameters.items);
    TermList subterms = term_subterms(member.body);
    FOR_EACH (Term *, parameter, member.parameters) {
        Term *size = induction_size(prover->knowledge, call, false);
        if (parameter->sort != call->sort || !(size || sort_is_number(call->sort))) {
            continue;
        }
        Term *limit = size ? induction_size(prover->knowledge, parameter, false) : parameter;
        try_bound(prover, call, term_binary(PRIMITIVE_LESS_EQUAL, size ? size : call, limit),
                  budget);
        FOR_EACH (Term *, drop, subterms) {
            if (term_is_primitive(drop, PRIMITIVE_SUBTRACT) &&
                drop->call.arguments[0] == parameter) {
                Term *raised = term_binary(PRIMITIVE_ADD, call, drop->call.arguments[1]);
                try_bound(prover, call, term_binary(PRIMITIVE_LESS_EQUAL, parameter, raised),
                          budget);
            }
        }
    }
}

// Likewise for the recursive ops that make the arguments of a recursive call, and their groups.
static void bound_arguments(Prover *prover, MemberList group, Budget *budget) {
    Map seen = {0};
    TermList subterms = term_subterms(group.items[0].body);
    FOR_EACH (Term *, call, subterms) {
        bool is_recursive = call->kind == TERM_CALL && members_index(group, call->call.op) >= 0;
        TermList arguments = is_recursive ? term_arguments(call) : (TermList){0};
        FOR_EACH (Term *, argument, arguments) {
            const Symbol *symbol = knowledge_symbol(prover->knowledge, argument);
            OpList ops =
                symbol && members_index(group, symbol->op) < 0 ? symbol->group : (OpList){0};
            FOR_EACH (Op *, op, ops) {
                const Symbol *maker = logic_symbol(&prover->kernel->logic, op);
                if (map_add(&seen, op)) {
                    bound_results(prover, (Member){.op = op, maker->parameters, maker->source},
                                  budget);
                }
            }
        }
    }
}

static TrialResult test_totality(Prover *prover, Op *op, Budget *budget) {
    Trials trials = {prover->knowledge, .budget = budget};
    TrialResult result = trials_run(&trials, totality_claim(prover, op, NULL).clause.literals);
    totality_of(prover, op)->is_partial = result == TRIAL_FAILED;
    return result;
}

// Members that fail their tests may be helpers, which the others call with fit arguments only.
// Returns whether some member may be total.
static bool find_helpers(Prover *prover, MemberList group, Budget *budget) {
    bool *is_helper = NEW_ARRAY(bool, group.count);
    int helper_count = 0;
    int partial_count = 0;
    FOR_EACH (Member, member, group) {
        TrialResult result = test_totality(prover, member.op, budget);
        is_helper[member_index] = result >= TRIAL_UNDEFINED;
        helper_count += is_helper[member_index];
        partial_count += result == TRIAL_FAILED;
    }
    if (helper_count == 0 || helper_count == group.count) {
        return partial_count == 0;
    }
    TermList conditions = preconditions_guess(prover->knowledge, group, is_helper, budget);
    FOR_EACH (Term *, condition, conditions) {
        group.items[condition_index].condition =
            condition && !condition->is_value ? condition : NULL;
    }
    return true;
}

// The likeliest measure is tried before any test, since it usually works.
static TheoremList prove_group_total(Prover *prover, MemberList group, Budget *budget) {
    if (group.count > PROVER_GROUP_MOST) {
        return (TheoremList){0};
    }
    MeasureList measures = measures_guess(prover->knowledge, group, stated_sizes(prover));
    TheoremList theorems = {0};
    for (int i = -1; i < measures.count && measures.count > 0 && theorems.count == 0; i++) {
        if (i == 0 && !find_helpers(prover, group, budget)) {
            return theorems;
        }
        Budget share = budget_within(budget, (int64_t)MEASURE_STEPS * group.count);
        if (i != 0 || group.count > 1) {
            theorems = prove_by_measure(prover, group, measures.items[i < 0 ? 0 : i], 0, &share);
        }
    }
    if (theorems.count == 0 &&
        order_traits(&prover->knowledge->order, group.items[0].op)->is_nested) {
        bound_results(prover, group.items[0], budget);
    }
    if (theorems.count == 0) {
        bound_arguments(prover, group, budget);
    }
    for (int i = 0, tried = 0; i < measures.count && theorems.count == 0; i++) {
        Formula *descent = descent_formula(group, measures.items[i], NULL);
        if (tried < MOST_DEAR_MEASURES && !budget_is_spent(budget) &&
            !tester_refutes(prover->knowledge->tester, descent, budget)) {
            Budget share = budget_within(budget, MEASURE_STEPS);
            Claim claim = {logic_clause(&prover->kernel->logic, descent), .formula = descent};
            if (search_claim(prover->knowledge, claim, (StepList){0}, (Effort){0}, &share)) {
                // The recursion ends, so only some other call can be undefined.
                remember_measure(prover, group, measures.items[i]);
                tried = MOST_DEAR_MEASURES;
            }
            share = budget_within(budget, budget->steps * 2 / 3);
            theorems = prove_by_measure(prover, group, measures.items[i], 2, &share);
            tried++;
        }
    }
    return theorems;
}

static TheoremList prove_plain_total(Prover *prover, Op *op, Budget *budget) {
    Claim claim = totality_claim(prover, op, NULL);
    Budget share = budget_within(budget, MEASURE_STEPS);
    Theorem *theorem = search_claim(prover->knowledge, claim, (StepList){0}, (Effort){0}, &share);
    if (!theorem && op->kind == OP_DEFINED) {
        share = budget_within(budget, budget->steps / 3);
        theorem = test_totality(prover, op, budget) == TRIAL_FAILED
                      ? NULL
                      : search_claim(prover->knowledge, claim, (StepList){0}, (Effort){.level = 2},
                                     &share);
    }
    TheoremList theorems = {0};
    if (theorem) {
        LIST_PUSH(theorems, theorem);
    }
    return theorems;
}

// The op comes first.
static MemberList own_group(Prover *prover, const Symbol *symbol) {
    MemberList group = {0};
    LIST_PUSH(group, (Member){.op = symbol->op, symbol->parameters, symbol->source});
    FOR_EACH (Op *, op, symbol->group) {
        const Symbol *other = logic_symbol(&prover->kernel->logic, op);
        if (other != symbol) {
            LIST_PUSH(group, (Member){.op = op, other->parameters, other->source});
        }
    }
    return group;
}

static void learn_callees(Prover *prover, MemberList group, Budget *budget) {
    FOR_EACH (Member, member, group) {
        OpList callees = member.body ? term_ops(member.body) : (OpList){0};
        FOR_EACH (Op *, callee, callees) {
            // What axioms say of a loose op is of little use until their other ops are known total.
            OpList one = {.items = &callee, .count = 1};
            OpList related = callee->kind == OP_LOOSE ? prover_relevant_ops(prover, one) : one;
            FOR_EACH (Op *, op, related) {
                prover_learn_totality(prover, op, budget);
            }
        }
    }
}

Theorem *prover_learn_totality(Prover *prover, Op *op, Budget *budget) {
    Knowledge *knowledge = prover_knowledge(prover);
    const Symbol *symbol = logic_symbol(&prover->kernel->logic, op);
    if (!symbol || !symbol->domain) {
        return NULL;
    }
    Totality *totality = totality_of(prover, op);
    int64_t steps = !budget || budget->steps > GROUP_STEPS ? GROUP_STEPS : budget->steps;
    if (totality->theorem || totality->is_open || totality->is_partial ||
        (steps / 2 <= totality->steps && totality->stated_count == prover->stated_count)) {
        return totality->theorem;
    }
    MemberList group = own_group(prover, symbol);
    FOR_EACH (Member, member, group) {
        totality_of(prover, member.op)->is_open = true;
    }
    learn_callees(prover, group, budget);
    Budget share = budget ? budget_within(budget, steps / 2) : budget_of_steps(steps);
    TheoremList theorems = symbol->group.count > 0 ? prove_group_total(prover, group, &share)
                                                   : prove_plain_total(prover, op, &share);
    FOR_EACH (Member, member, group) {
        *totality_of(prover, member.op) = (Totality){
            .theorem =
                theorems.count > 0 && !member.condition ? theorems.items[member_index] : NULL,
            .is_partial = totality_of(prover, member.op)->is_partial ||
                          (theorems.count > 0 && member.condition),
            .steps = budget_is_interrupted() ? 0 : steps,
            .stated_count = prover->stated_count,
        };
    }
    FOR_EACH (Theorem *, theorem, theorems) {
        knowledge_learn(knowledge, theorem);
    }
    return totality->theorem;
}

bool prover_is_total(Prover *prover, Op *op) {
    if (op->kind == OP_CONSTRUCTOR || op->kind == OP_PRIMITIVE || op->is_declared_total) {
        return !op_is_partial_primitive(op);
    }
    Theorem *theorem = prover_learn_totality(prover, op, NULL);
    if (!theorem && !totality_of(prover, op)->is_partial && prover->contents.props.count > 0) {
        Budget budget = budget_of_steps(PROVER_STEPS_NORMAL);
        OpList ops = prover_relevant_ops(prover, (OpList){.items = &op, .count = 1});
        prover_settle_about(prover, ops, NULL, &budget);
        theorem = prover_learn_totality(prover, op, NULL);
    }
    // A caller that gets no theorem cannot report what it took on trust.
    return theorem && prover_judgement(theorem).assumptions.count == 0;
}

Judgement prover_totality(Prover *prover, Op *op, Budget *budget) {
    Theorem *theorem = prover_learn_totality(prover, op, budget);
    return theorem ? prover_judgement(theorem)
                   : prover_defined(prover, generic_call(prover, op), NULL, budget);
}

static MemberList group_with(Op *op, const Definition *definition) {
    Program program = {0};
    Plan plan = {.definition = definition};
    map_put(&program.plans, op, &plan);
    CallGraph graph = call_graph_new(&program, (OpList){.items = &op, .count = 1});
    MemberList group = {0};
    LIST_PUSH(
        group,
        (Member){.op = op, definition->parameters, term_without_binders(definition->body, op)});
    FOR_EACH (Op *, other, LIST_LAST(graph.groups)->ops) {
        if (other != op) {
            LIST_PUSH(group, (Member){.op = other,
                                      other->definition->parameters,
                                      term_without_binders(other->definition->body, other)});
        }
    }
    return group;
}

Judgement prover_terminates(Prover *prover, Op *op, const Definition *candidate, Formula *condition,
                            Budget *budget) {
    Knowledge *knowledge = prover_knowledge(prover);
    if (op->kind != OP_DEFINED) {
        return prover_totality(prover, op, budget);
    }
    MemberList group = group_with(op, candidate ? candidate : op->definition);
    if (group.count == 1 && !term_calls(group.items[0].body, op)) {
        return prover_prove(prover, formula_holds(term_bool(true)), budget);
    }
    Theorem *total = candidate || condition ? NULL : prover_learn_totality(prover, op, budget);
    if (total) {
        return prover_judgement(total);
    }
    MeasureList measures = measures_guess(knowledge, group, stated_sizes(prover));
    for (int is_dear = 0; is_dear < 2; is_dear++) {
        for (int i = 0, tried = 0; i < measures.count && tried < MOST_DEAR_MEASURES; i++) {
            Formula *descent = descent_formula(group, measures.items[i], condition);
            if (budget_is_spent(budget) || tester_refutes(knowledge->tester, descent, budget)) {
                continue;
            }
            Budget share = budget_within(budget, is_dear && budget->steps < PROVER_STEPS_DEEP
                                                     ? budget->steps / 2
                                                 : is_dear ? PROVER_STEPS_DEEP / 2
                                                           : MEASURE_STEPS);
            Judgement judgement = prover_prove(prover, descent, &share);
            if (judgement.verdict == VERDICT_PROVED) {
                return judgement;
            }
            tried += is_dear && judgement.verdict == VERDICT_UNKNOWN;
        }
    }
    return (Judgement){.formula = formula_close(formula_defined(generic_call(prover, op)))};
}

bool prover_always_ends(Prover *prover, Op *op) {
    if (op->kind != OP_DEFINED) {
        return op->kind != OP_LOOSE || prover_is_total(prover, op);
    }
    if (map_has(&prover->endings, op)) {
        return map_get(&prover->endings, op) == term_bool(true);
    }
    bool ends = prover_is_total(prover, op);
    MemberList group = own_group(prover, logic_symbol(&prover->kernel->logic, op));
    if (!ends) {
        Budget budget = budget_of_steps(GROUP_STEPS / 2);
        Judgement judgement = prover_terminates(prover, op, NULL, NULL, &budget);
        ends = judgement.verdict == VERDICT_PROVED && judgement.assumptions.count == 0;
        FOR_EACH (Member, member, group) {
            OpList callees = term_ops(member.body);
            FOR_EACH (Op *, callee, callees) {
                ends = ends &&
                       (members_index(group, callee) >= 0 || prover_always_ends(prover, callee));
            }
        }
    }
    FOR_EACH (Member, member, group) {
        map_put(&prover->endings, member.op, term_bool(ends));
    }
    return ends;
}
