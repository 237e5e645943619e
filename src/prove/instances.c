#include "prove/instances.h"

#include "core/subterms.h"
#include "kernel/compute.h"
#include "prove/pattern.h"
#include "prove/steps.h"

enum {
    MOST_HYPOTHESES = 16, // on the way to one goal
    MOST_LEMMAS = 40,
    MOST_PENDING_LEMMAS = 4,
    MOST_MATCHES = 40, // of one rule at a time
};

// The instances found in one pass over a goal, which must not change meanwhile.
typedef struct Harvest {
    Goal *goal;
    Simplifier *simplifier;
    TermList subterms;
    StepList found;
    Step *descent;
    int pending_count;
    int match_count;
} Harvest;

static Harvest harvest_new(Goal *goal, Role last_role) {
    return (Harvest){goal, goal_simplifier(goal), .subterms = goal_subterms(goal, last_role)};
}

static LiteralList instance_literals(Clause clause, Term *const *values) {
    Binding binding = {clause.variables, (Term **)values};
    LiteralList literals = {0};
    FOR_EACH (Literal, literal, clause.literals) {
        LIST_PUSH(literals, (Literal){binding_apply(binding, literal.atom), literal.truth});
    }
    return literals;
}

static struct Step *instance_step(StepKind kind, Clause clause, Term *const *values) {
    Literal whole = kernel_disjunction(instance_literals(clause, values));
    struct Step *step = step_new(kind, whole.atom, term_bool(whole.truth), (StepList){0});
    for (int i = 0; i < clause.variables.count; i++) {
        LIST_PUSH(step->terms, values[i]);
    }
    return step;
}

Step *instance_of(Theorem *theorem, Term *const *values) {
    struct Step *step = instance_step(STEP_INSTANCE, theorem->claim.clause, values);
    step->theorem = theorem;
    return step;
}

static Step *simplified(Simplifier *simplifier, Step *proof) {
    return step_chain(step_turn(simplify(simplifier, proof->left)), proof);
}

static bool is_news(Goal *goal, Step *proof) {
    return proof->left != proof->right && !goal_has_met(goal, proof->left);
}

static long body_cost(const Goal *goal, Term *call) {
    return 4L * knowledge_symbol(goal->context.knowledge, call)->source->size;
}

static void try_hypothesis(Harvest *harvest, const Induction *induction, int index,
                           Binding binding) {
    Goal *goal = harvest->goal;
    const Claim *claim = &induction->claims.items[index];
    binding = binding_copy(binding);
    FOR_EACH (Term *, variable, binding.variables) {
        if (!binding.values[variable_index]) {
            binding.values[variable_index] =
                index == induction->current ? variable : term_error(variable->sort, NULL);
        }
    }
    struct Step *instance = instance_step(STEP_HYPOTHESIS, claim->clause, binding.values);
    budget_spend(goal->context.budget, 10L + instance->left->size);
    if (goal->hypothesis_count >= MOST_HYPOTHESES || goal_has_met(goal, instance->left) ||
        budget_is_spent(goal->context.budget)) {
        return;
    }
    Term *guard =
        kernel_not_smaller(&goal->context.knowledge->kernel->logic,
                           &induction->claims.items[induction->current], claim, binding.values)
            .atom;
    Term *caller = induction->claims.items[induction->current].call;
    budget_spend(goal->context.budget, caller ? body_cost(goal, caller) : 10);
    Step *is_smaller = guard->is_value ? step_new(STEP_COMPUTE, guard, guard, (StepList){0})
                                       : simplify(harvest->simplifier, guard);
    instance->claim = index;
    if (is_smaller && is_smaller->right == term_bool(true)) {
        for (int i = 0; i < claim->clause.literals.count; i++) {
            LIST_PUSH(instance->premises, NULL);
        }
        LIST_PUSH(instance->premises, is_smaller);
        goal_meet(goal, instance->left);
        Step *proof = simplified(harvest->simplifier, instance);
        if (proof == instance || is_news(goal, proof)) {
            goal_meet(goal, proof->left);
            goal->hypothesis_count++;
            LIST_PUSH(harvest->found, proof);
        }
    } else if (induction->focus && !step_result(is_smaller, guard)->is_value) {
        LiteralList literals = instance_literals(claim->clause, binding.values);
        LIST_PUSH(literals, (Literal){guard, false});
        Literal open = kernel_disjunction(literals);
        goal_meet(goal, instance->left);
        instance->left = open.atom;
        instance->right = term_bool(open.truth);
        goal->hypothesis_count++;
        LIST_PUSH(harvest->found, instance);
    } else if (induction->seeks_descent && claim->clause.literals.count == 1) {
        Step *refuted = simplify(harvest->simplifier, instance->left);
        if (refuted && refuted->right->is_value && refuted->right != instance->right) {
            goal_meet(goal, instance->left);
            LIST_PUSH(instance->premises, refuted);
            instance->left = guard;
            instance->right = term_bool(false);
            harvest->descent = instance;
        }
    }
}

// The calls in the clause, the largest first.
static TermList hypothesis_triggers(Knowledge *knowledge, Clause clause) {
    TermList subterms = term_subterms(kernel_disjunction(clause.literals).atom);
    TermList triggers = {0};
    FOR_EACH (Term *, subterm, subterms) {
        if (knowledge_symbol(knowledge, subterm) && subterm->variable_bits) {
            LIST_PUSH(triggers, subterm);
            for (int i = triggers.count - 1; i > 0 && triggers.items[i - 1]->size < subterm->size;
                 i--) {
                triggers.items[i] = triggers.items[i - 1];
                triggers.items[i - 1] = subterm;
            }
        }
    }
    return triggers;
}

static bool is_among(Harvest *harvest, Binding binding, Term *trigger) {
    return terms_index(harvest->subterms, binding_apply(binding, trigger)) >= 0;
}

// Gives further variables values by the first subterm that each trigger fits. A trigger that is
// there with the variables as they are leaves them so.
static void extend_greedily(Harvest *harvest, Binding binding, TermList triggers) {
    FOR_EACH (Term *, trigger, triggers) {
        if (binding_covers(binding, trigger) ||
            (is_among(harvest, binding, trigger) &&
             pattern_match(binding, trigger, binding_apply(binding, trigger)))) {
            continue;
        }
        FOR_EACH (Term *, subterm, harvest->subterms) {
            if (term_is_call_of(subterm, trigger->call.op) &&
                pattern_match(binding, trigger, subterm)) {
                break;
            }
        }
    }
}

static bool shares_variable(Term *term, TermList variables) {
    FOR_EACH (Term *, variable, variables) {
        if (term_contains(term, variable)) {
            return true;
        }
    }
    return false;
}

// Tries each way in which a trigger with a variable of the induction fits the goal.
static void try_triggers(Harvest *harvest, const Induction *induction, int index, Binding start) {
    const Claim *claim = &induction->claims.items[index];
    TermList triggers = hypothesis_triggers(harvest->goal->context.knowledge, claim->clause);
    TermList measured = term_variables(claim->call ? claim->call : term_tuple(claim->measure));
    FOR_EACH (Term *, trigger, triggers) {
        if (binding_covers(start, trigger) ||
            (measured.count > 0 && !shares_variable(trigger, measured))) {
            continue;
        }
        budget_spend(harvest->goal->context.budget, harvest->subterms.count / 4);
        FOR_EACH (Term *, subterm, harvest->subterms) {
            Binding binding =
                term_is_call_of(subterm, trigger->call.op) ? binding_copy(start) : (Binding){0};
            if (binding.values && pattern_match(binding, trigger, subterm)) {
                try_hypothesis(harvest, induction, index, binding);
                extend_greedily(harvest, binding, triggers);
                try_hypothesis(harvest, induction, index, binding);
            }
        }
    }
}

static void try_start(Harvest *harvest, const Induction *induction, int index, Binding start) {
    try_triggers(harvest, induction, index, start);
    if (index == induction->current || binding_covers(start, term_tuple(start.variables))) {
        try_hypothesis(harvest, induction, index, start);
    }
}

// The values that are smaller than a constructed one by their looks.
static void add_parts(Term *value, TermList *parts) {
    if (term_is_constructed(value)) {
        TermList fields = term_arguments(value);
        FOR_EACH (Term *, field, fields) {
            LIST_PUSH(*parts, field);
            add_parts(field, parts);
        }
    } else if (value->sort == sort_nat() && term_is_primitive(value, PRIMITIVE_ADD) &&
               value->call.arguments[1]->kind == TERM_NUMBER) {
        Term *base = value->call.arguments[0];
        Number offset = value->call.arguments[1]->number;
        for (long i = 1; i <= 3 && number_compare(number_of(i), offset) <= 0; i++) {
            Term *rest = term_number(number_subtract(offset, number_of(i)), sort_nat());
            LIST_PUSH(*parts, number_is(offset, i) ? base : term_binary(PRIMITIVE_ADD, base, rest));
        }
    }
}

static Term *measured_variable(const Claim *claim) {
    TermList variables =
        claim->measure.count ? term_variables(claim->measure.items[0]) : (TermList){0};
    return variables.count == 1 ? variables.items[0] : NULL;
}

static void try_parts(Harvest *harvest, const Induction *induction, int index) {
    const Claim *claim = &induction->claims.items[index];
    Term *own = measured_variable(&induction->claims.items[induction->current]);
    Term *variable = measured_variable(claim);
    TermList parts = {0};
    if (own && variable) {
        add_parts(step_result(simplify(harvest->simplifier, own), own), &parts);
    }
    FOR_EACH (Term *, part, parts) {
        Binding start = binding_empty(claim->clause.variables);
        if (!part->is_value && pattern_match(start, variable, part)) {
            try_start(harvest, induction, index, start);
        }
    }
}

static void try_recursive_calls(Harvest *harvest, const Induction *induction, int index) {
    const Claim *claim = &induction->claims.items[index];
    Term *caller = induction->claims.items[induction->current].call;
    const Symbol *symbol = knowledge_symbol(harvest->goal->context.knowledge, caller);
    TermList subterms = term_subterms(symbol->body);
    FOR_EACH (Term *, subterm, subterms) {
        if (!term_is_call_of(subterm, claim->call->call.op) ||
            !budget_spend(harvest->goal->context.budget, subterm->size)) {
            continue;
        }
        Binding start = binding_empty(claim->clause.variables);
        Term *callee = compute_instance(subterm, symbol->parameters, caller->call.arguments);
        bool fits = true;
        for (int i = 0; fits && i < callee->call.count; i++) {
            Term *argument = callee->call.arguments[i];
            Term *pattern = claim->call->call.arguments[i];
            if (argument == pattern) {
                fits = pattern_match(start, pattern, pattern);
            } else {
                argument = step_result(simplify(harvest->simplifier, argument), argument);
                fits = pattern_match(start, pattern, argument);
            }
        }
        if (fits) {
            try_start(harvest, induction, index, start);
        }
    }
}

bool instances_of_hypotheses(Goal *goal, const Induction *induction) {
    if (induction->claims.count == 0 || goal->hypothesis_count >= MOST_HYPOTHESES) {
        return false;
    }
    Harvest harvest = harvest_new(goal, ROLE_GIVEN);
    // What a hypothesis says of definedness rewrites nothing, but may call for the next one.
    FOR_EACH (GoalFact, fact, goal->context.facts) {
        const Symbol *symbol = knowledge_symbol(goal->context.knowledge, fact.literal.atom);
        if (fact.role == ROLE_HYPOTHESIS && symbol && symbol->kind == SYMBOL_DOMAIN) {
            LIST_PUSH(harvest.subterms, fact.literal.atom);
        }
    }
    FOR_EACH (Claim, claim, induction->claims) {
        if (claim.call) {
            try_recursive_calls(&harvest, induction, claim_index);
            continue;
        }
        if (!induction->seeks_descent && !induction->focus) {
            try_parts(&harvest, induction, claim_index);
        }
        try_triggers(&harvest, induction, claim_index, binding_empty(claim.clause.variables));
    }
    FOR_EACH (Step *, proof, harvest.found) {
        goal_add(goal, proof, ROLE_HYPOTHESIS);
    }
    if (harvest.descent) {
        for (int i = goal->context.facts.count - 1; i >= 0; i--) {
            if (goal->context.facts.items[i].literal.atom ==
                harvest.descent->premises.items[0]->left) {
                goal_remove(goal, i);
            }
        }
        goal_add(goal, harvest.descent, ROLE_CONCLUSION);
    }
    return harvest.found.count > 0 || harvest.descent;
}

// A disjunction is worth a split if it speaks of what the goal does, or would let a rule rewrite.
static bool is_worth_splitting(Harvest *harvest, const Rule *rule, Binding binding) {
    if (harvest->pending_count >= MOST_PENDING_LEMMAS) {
        return false;
    }
    if (rule->left && !rule->right->is_value) {
        return is_among(harvest, binding, rule->left);
    }
    FOR_EACH (Term *, trigger, rule->triggers) {
        if (!is_among(harvest, binding, trigger) && rule->theorem->kind != THEOREM_QUANTIFIER &&
            !(rule->left && is_among(harvest, binding, rule->left))) {
            return false;
        }
    }
    return true;
}

// `len(evens(l)) <= len(l)` is of no use to a goal that has `len(l)` but not `evens(l)`, and would
// call for itself again.
static bool is_foreign_bound(Harvest *harvest, const Rule *rule, Binding binding) {
    if (!term_is_primitive(LIST_LAST(rule->theorem->claim.clause.literals).atom,
                           PRIMITIVE_LESS_EQUAL)) {
        return false;
    }
    FOR_EACH (Term *, trigger, rule->triggers) {
        TermList arguments = term_arguments(trigger);
        FOR_EACH (Term *, argument, arguments) {
            if (knowledge_symbol(harvest->goal->context.knowledge, argument) &&
                !is_among(harvest, binding, argument)) {
                return true;
            }
        }
    }
    return false;
}

static void try_rule(Harvest *harvest, const Rule *rule, Binding binding) {
    Goal *goal = harvest->goal;
    Clause clause = rule->theorem->claim.clause;
    Term *whole = kernel_disjunction(clause.literals).atom;
    if (!binding_covers(binding, whole) || goal->lemma_count >= MOST_LEMMAS ||
        is_foreign_bound(harvest, rule, binding)) {
        return;
    }
    harvest->match_count++;
    for (int i = 0; rule->is_arithmetic && i < rule->triggers.count; i++) {
        Term *trigger = binding_apply(binding, rule->triggers.items[i]);
        if (terms_index(harvest->subterms,
                        step_result(simplify(harvest->simplifier, trigger), trigger)) < 0) {
            return;
        }
    }
    binding = binding_copy(binding);
    binding_complete(binding);
    Step *instance = instance_of(rule->theorem, binding.values);
    budget_spend(goal->context.budget, 10L + whole->size);
    if (goal_has_met(goal, instance->left)) {
        return;
    }
    Step *proof = simplified(harvest->simplifier, instance);
    LiteralList parts = {0};
    compute_conjuncts(step_literal(proof), &parts);
    bool is_split = parts.count == 1 && parts.items[0].atom->kind == TERM_IF;
    if (is_split && !is_worth_splitting(harvest, rule, binding)) {
        return;
    }
    if (is_news(goal, proof)) {
        goal_meet(goal, proof->left);
        goal->lemma_count++;
        harvest->pending_count += is_split;
        LIST_PUSH(harvest->found, proof);
    }
    goal_meet(goal, instance->left);
}

static void match_triggers(Harvest *harvest, const Rule *rule, Binding binding, int next) {
    while (next < rule->triggers.count && binding_covers(binding, rule->triggers.items[next])) {
        next++;
    }
    if (next == rule->triggers.count) {
        try_rule(harvest, rule, binding);
        return;
    }
    Term *trigger = rule->triggers.items[next];
    bool may_go_on = budget_spend(harvest->goal->context.budget, 1L + harvest->subterms.count / 4);
    for (int i = 0; may_go_on && i < harvest->subterms.count; i++) {
        Term *subterm = harvest->subterms.items[i];
        if (term_is_call_of(subterm, trigger->call.op) && harvest->match_count < MOST_MATCHES) {
            Binding extended = binding_copy(binding);
            if (pattern_match(extended, trigger, subterm)) {
                match_triggers(harvest, rule, extended, next + 1);
            }
        }
    }
    if (may_go_on) {
        match_triggers(harvest, rule, binding, next + 1);
    }
}

bool instances_of_rules(Goal *goal) {
    Knowledge *knowledge = goal->context.knowledge;
    if (knowledge->triggered.entries.count == 0 || goal->lemma_count >= MOST_LEMMAS) {
        return false;
    }
    Harvest harvest = harvest_new(goal, ROLE_LEMMA);
    FOR_EACH (GoalFact, fact, goal->context.facts) {
        harvest.pending_count += fact.role == ROLE_LEMMA && fact_is_pending(&fact);
    }
    Map seen = {0};
    FOR_EACH (Term *, subterm, harvest.subterms) {
        if (subterm->kind != TERM_CALL || !map_add(&seen, subterm->call.op)) {
            continue;
        }
        RuleList rules = knowledge_rules(&knowledge->triggered, subterm->call.op);
        FOR_EACH (Rule *, rule, rules) {
            if (!rule->is_retired && map_add(&seen, rule)) {
                harvest.match_count = 0;
                harvest.simplifier = goal_simplifier(goal);
                harvest.simplifier->hidden = rule;
                match_triggers(&harvest, rule, binding_empty(rule->theorem->claim.clause.variables),
                               0);
            }
        }
    }
    FOR_EACH (Step *, proof, harvest.found) {
        goal_add(goal, proof, ROLE_LEMMA);
    }
    return harvest.found.count > 0;
}
