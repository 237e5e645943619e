#include "prove/simplify.h"

#include "core/subterms.h"
#include "kernel/compute.h"
#include "kernel/evaluate.h"
#include "prove/division.h"
#include "prove/linear.h"
#include "prove/numbers.h"
#include "prove/pattern.h"
#include "prove/steps.h"

enum {
    MOST_DEPTH = 120,         // of rewrites within rewrites
    MOST_GROUND_DEPTH = 6000, // the same for terms without variables
    MOST_CONDITION_DEPTH = 3,
    MOST_SIZE = 50 * 1000,
    MOST_LIMBS = 16, // of a numeral with which a call still unfolds
    DECISION_STEPS = 6000,
    EVALUATION_STEPS = 5000,
    MOST_DECISIONS = 40 * 1000,
};

static Step *known_value(Simplifier *simplifier, Term *term) {
    const Context *context = simplifier->context;
    if (term->kind == TERM_VARIABLE) {
        FOR_EACH (Step *, step, context->solved) {
            if (step->left == term) {
                return step;
            }
        }
    }
    for (int i = 0; i < context->facts.count; i++) {
        const GoalFact *fact = &context->facts.items[i];
        if (i == simplifier->skipped) {
            continue;
        }
        if (fact->literal.atom == term) {
            return fact->proof;
        }
        if (fact->rewrite && fact->rewrite->left == term) {
            return fact->rewrite;
        }
    }
    return NULL;
}

static bool shares_atom(TermList left, TermList right) {
    FOR_EACH (Term *, atom, left) {
        if (terms_index(right, atom) >= 0) {
            return true;
        }
    }
    return false;
}

// The comparisons among the facts that are linked to this one through their atoms.
static StepList related_facts(Simplifier *simplifier, Term *comparison) {
    GoalFactList facts = simplifier->context->facts;
    StepList related = {0};
    TermList atoms = numbers_atoms(comparison);
    uint64_t taken = 0;
    for (int before = -1; before < related.count;) {
        before = related.count;
        for (int i = 0; i < facts.count && i < 64; i++) {
            if (i != simplifier->skipped && !(taken >> i & 1) &&
                shares_atom(facts.items[i].atoms, atoms)) {
                taken |= (uint64_t)1 << i;
                LIST_PUSH(related, facts.items[i].proof);
                LIST_APPEND(atoms, facts.items[i].atoms);
            }
        }
    }
    return related;
}

static bool has_explained_atom(Term *term) {
    if (!numbers_is_operation(term)) {
        return false;
    }
    return !numbers_is_sum(term) || has_explained_atom(term->call.arguments[0]) ||
           has_explained_atom(term->call.arguments[term->call.count - 1]);
}

static bool follows(Simplifier *simplifier, Literal comparison, StepList premises) {
    Knowledge *knowledge = simplifier->context->knowledge;
    LiteralList literals = {0};
    LIST_PUSH(literals, literal_negate(comparison));
    FOR_EACH (Step *, premise, premises) {
        LIST_PUSH(literals, step_literal(premise));
    }
    Term *key = literal_term(kernel_disjunction(literals));
    Term *outcome = map_get(&knowledge->decisions, key);
    budget_spend(simplifier->context->budget, 4L * literals.count);
    if (!outcome) {
        Budget budget = budget_of_steps(DECISION_STEPS);
        outcome = term_bool(arithmetic_refutes(literals, linear_is_empty, &budget));
        budget_spend(simplifier->context->budget, 20L * literals.count + budget.spent);
        if (knowledge->decisions.entries.count > MOST_DECISIONS) {
            knowledge->decisions = (Map){0};
        }
        map_put(&knowledge->decisions, key, outcome);
    }
    return outcome == term_bool(true);
}

Step *simplify_decide(Simplifier *simplifier, Literal comparison) {
    StepList premises = related_facts(simplifier, comparison.atom);
    return follows(simplifier, comparison, premises)
               ? step_arithmetic(comparison.atom, term_bool(comparison.truth), premises)
               : NULL;
}

static Step *decide_either_way(Simplifier *simplifier, Term *comparison) {
    StepList premises = related_facts(simplifier, comparison);
    if (premises.count == 0 && !has_explained_atom(comparison->call.arguments[0]) &&
        !has_explained_atom(comparison->call.arguments[1])) {
        return NULL;
    }
    // A fact that contradicts the others matters more than one that follows from them.
    bool first = true;
    if (simplifier->skipped >= 0) {
        first = !simplifier->context->facts.items[simplifier->skipped].literal.truth;
    }
    for (int i = 0; i < 2; i++) {
        if (follows(simplifier, (Literal){comparison, first != i}, premises)) {
            return step_arithmetic(comparison, term_bool(first != i), premises);
        }
    }
    return NULL;
}

// `min`, `max` and the difference of nats go away where the facts order their operands.
static Step *decide_operands(Simplifier *simplifier, Term *term) {
    if (term_is_primitive(term, PRIMITIVE_DIVIDE) || term_is_primitive(term, PRIMITIVE_MODULO)) {
        return division_rewrite(simplifier, term);
    }
    bool is_monus = term_is_primitive(term, PRIMITIVE_SUBTRACT) && term->sort == sort_nat();
    bool is_minimum = term_is_primitive(term, PRIMITIVE_MINIMUM);
    if (!is_monus && !is_minimum && !term_is_primitive(term, PRIMITIVE_MAXIMUM)) {
        return NULL;
    }
    for (int side = 0; side < (is_monus ? 1 : 2); side++) {
        Term *smaller = term->call.arguments[side];
        Term *larger = term->call.arguments[!side];
        Step *order = simplify_decide(
            simplifier, (Literal){term_binary(PRIMITIVE_LESS_EQUAL, smaller, larger), true});
        if (order) {
            Term *result = is_monus ? term_small(0, term->sort) : is_minimum ? smaller : larger;
            return step_arithmetic(term, result, order->premises);
        }
    }
    return NULL;
}

static Step *rewrite_primitive(Simplifier *simplifier, Term *term) {
    Step *step = step_compute(term);
    bool is_comparison = arithmetic_is_comparison(term);
    if (step || !(is_comparison || numbers_is_operation(term))) {
        return step;
    }
    budget_spend(simplifier->context->budget, 4L + term->size / 2);
    step = numbers_normalize(term);
    if (step) {
        budget_spend(simplifier->context->budget,
                     step->right->size > term->size ? 4L * step->right->size : 0);
        return step;
    }
    return is_comparison ? decide_either_way(simplifier, term) : decide_operands(simplifier, term);
}

static Step *simplify_children(Simplifier *simplifier, Term *term) {
    int count = term_child_count(term);
    Step *children[count + 1];
    for (int i = 0; i < count; i++) {
        children[i] = simplify(simplifier, term_child(term, i));
    }
    return step_congruence(term, children);
}

// Refutes each literal before the last.
static bool meet_conditions(Simplifier *simplifier, LiteralList literals, Binding binding,
                            StepList *premises) {
    bool are_met = literals.count == 1 || simplifier->condition_depth < MOST_CONDITION_DEPTH;
    simplifier->condition_depth++;
    for (int i = 0; are_met && i < literals.count - 1; i++) {
        Term *atom = binding_apply(binding, literals.items[i].atom);
        Step *step = atom->is_value ? step_new(STEP_COMPUTE, atom, atom, (StepList){0})
                                    : simplify(simplifier, atom);
        are_met = step && step->right == term_bool(!literals.items[i].truth);
        LIST_PUSH(*premises, step);
    }
    simplifier->condition_depth--;
    return are_met;
}

static Step *rule_instance(const Rule *rule, Binding binding, StepList premises, Term *left,
                           Term *right) {
    Literal head = LIST_LAST(rule->theorem->claim.clause.literals);
    struct Step *step = step_new(STEP_INSTANCE, left, right, premises);
    step->theorem = rule->theorem;
    step->terms = (TermList){.items = binding.values, .count = binding.variables.count};
    if (head.atom == rule->left || head.atom == term_equal(rule->left, rule->right) ||
        head.atom == term_equal(rule->right, rule->left)) {
        return step;
    }
    // The rule solved an equation of numbers for one of its calls.
    step->left = binding_apply(binding, head.atom);
    step->right = term_bool(true);
    StepList equation = {0};
    LIST_PUSH(equation, step);
    return step_arithmetic(left, right, equation);
}

// A fact is worth keeping even if it follows from others by a rule: further rules may start from
// it.
static bool would_only_confirm(Simplifier *simplifier, const Rule *rule, Term *term) {
    if (simplifier->skipped < 0 || rule->theorem->claim.clause.literals.count == 1) {
        return false;
    }
    Literal literal = simplifier->context->facts.items[simplifier->skipped].literal;
    return literal.atom == term && rule->right == term_bool(literal.truth);
}

static Step *apply_rule(Simplifier *simplifier, const Rule *rule, Term *term) {
    Clause clause = rule->theorem->claim.clause;
    Term *values[clause.variables.count + 1];
    for (int i = 0; i < clause.variables.count; i++) {
        values[i] = NULL;
    }
    Binding binding = {clause.variables, values};
    if (!pattern_match(binding, rule->left, term) || would_only_confirm(simplifier, rule, term)) {
        return NULL;
    }
    binding_complete(binding);
    budget_spend(simplifier->context->budget, 2L + rule->left->size + rule->right->size);
    Term *left = binding_apply(binding, rule->left);
    Step *adjustment = left == term ? NULL : simplify_children(simplifier, left);
    Term *right = binding_apply(binding, rule->right);
    StepList premises = {0};
    if (step_result(adjustment, left) != term ||
        (rule->is_permutative &&
         !order_is_greater_here(&simplifier->context->knowledge->order, term, right)) ||
        !meet_conditions(simplifier, clause.literals, binding, &premises)) {
        return NULL;
    }
    return step_chain(step_turn(adjustment),
                      rule_instance(rule, binding_copy(binding), premises, left, right));
}

static Step *rewrite_by_rules(Simplifier *simplifier, Term *term) {
    RuleList rules = knowledge_rules(&simplifier->context->knowledge->rewriting, term->call.op);
    budget_spend(simplifier->context->budget, rules.count / 2);
    FOR_EACH (Rule *, rule, rules) {
        Step *step = rule->is_retired || rule == simplifier->hidden
                         ? NULL
                         : apply_rule(simplifier, rule, term);
        if (step) {
            return step;
        }
    }
    return NULL;
}

// Follows the decided tests down the body. Returns the branch reached, and in `block` what stops
// it.
static Term *descend(Simplifier *simplifier, const Symbol *symbol, Term *call, StepList *premises,
                     Block *block) {
    Term *body = symbol->body;
    while (body->kind == TERM_IF) {
        Term *written = body->branch.condition;
        Term *condition = compute_instance(written, symbol->parameters, call->call.arguments);
        budget_spend(simplifier->context->budget, written->size < 50 ? written->size : 50);
        Step *decision = simplify(simplifier, condition);
        condition = step_result(decision, condition);
        if (!condition->is_value) {
            block->condition = condition;
            block->written = written;
            break;
        }
        if (decision) {
            LIST_PUSH(*premises, decision);
        }
        block->progress++;
        body = condition == term_bool(true) ? body->branch.then_term : body->branch.else_term;
    }
    return body;
}

// A predicate that does not recurse is only a name for its body.
static bool always_unfolds(const Symbol *symbol) {
    return symbol->group.count == 0 && symbol->op->result == sort_bool();
}

static Step *unfold(Simplifier *simplifier, Term *call, bool is_forced, Block *block) {
    const Symbol *symbol = knowledge_symbol(simplifier->context->knowledge, call);
    if (!symbol || !symbol->body || symbol->kind == SYMBOL_QUANTIFIER) {
        return NULL;
    }
    StepList premises = {0};
    if (symbol->needs_domain) {
        LIST_PUSH(premises, NULL);
    }
    Term *body = descend(simplifier, symbol, call, &premises, block);
    if (block->condition && !is_forced && !always_unfolds(symbol)) {
        return NULL;
    }
    if (symbol->needs_domain) {
        Term *in_domain = term_call(symbol->domain, call->call.arguments);
        premises.items[0] = simplify(simplifier, in_domain);
        in_domain = step_result(premises.items[0], in_domain);
        if (in_domain != term_bool(true)) {
            block->condition = block->written = in_domain->is_value ? NULL : in_domain;
            return NULL;
        }
    }
    budget_spend(simplifier->context->budget, body->size < 500 ? body->size : 500);
    return step_new(STEP_UNFOLD, call,
                    compute_instance(body, symbol->parameters, call->call.arguments), premises);
}

static bool may_unfold(Simplifier *simplifier, Term *call) {
    FOR_EACH (Op *, op, simplifier->context->frozen) {
        if (op == call->call.op) {
            return false;
        }
    }
    for (int i = 0; i < call->call.count; i++) {
        Term *argument = call->call.arguments[i];
        if (argument->kind == TERM_NUMBER && number_limbs(argument->number) > MOST_LIMBS) {
            return false;
        }
    }
    return !map_has(&simplifier->context->knowledge->runaways, call);
}

// One rewrite of a term whose children are normal.
static Step *rewrite_root(Simplifier *simplifier, Term *term) {
    Step *step = known_value(simplifier, term);
    if (step || term->kind != TERM_CALL) {
        return step ? step : step_compute(term);
    }
    if (term->call.op->kind == OP_PRIMITIVE) {
        step = rewrite_primitive(simplifier, term);
    }
    if (!step && term->call.op->kind != OP_CONSTRUCTOR) {
        step = rewrite_by_rules(simplifier, term);
    }
    if (!step && term->call.op->kind != OP_PRIMITIVE && may_unfold(simplifier, term)) {
        step = unfold(simplifier, term, false, &(Block){0});
    }
    return step;
}

// If rewriting runs away, the term that began it stays as it was.
static Step *simplify_root(Simplifier *simplifier, Term *term) {
    if (simplifier->depth > (term->variable_bits ? MOST_DEPTH : MOST_GROUND_DEPTH) ||
        term->size > MOST_SIZE) {
        simplifier->is_runaway = simplifier->depth > 0;
        return NULL;
    }
    simplifier->depth++;
    Step *step = rewrite_root(simplifier, term);
    if (step) {
        step = step_chain(step, simplify(simplifier, step->right));
    }
    simplifier->depth--;
    if (!simplifier->is_runaway) {
        return step && step->right != term ? step : NULL;
    }
    if (simplifier->depth == 0) {
        simplifier->is_runaway = false;
        if (knowledge_symbol(simplifier->context->knowledge, term)) {
            map_add(&simplifier->context->knowledge->runaways, term);
        }
    }
    return NULL;
}

// The branch that is not taken is never looked at.
static Step *simplify_decided_if(Simplifier *simplifier, Term *term) {
    Step *decision = simplify(simplifier, term->branch.condition);
    if (!step_result(decision, term->branch.condition)->is_value) {
        return NULL;
    }
    Step *step = step_congruence(term, (Step *[]){decision, NULL, NULL});
    step = step_chain(step, step_compute(step_result(step, term)));
    return step_chain(step, simplify(simplifier, step->right));
}

typedef struct Evaluation {
    Term *value;
    int64_t steps; // that were too few
} Evaluation;

// As in `rev(nil)` or `fib(1)`, where unfolding tells a reader more.
static bool is_tiny(Term *term) {
    TermList arguments = term_arguments(term);
    FOR_EACH (Term *, argument, arguments) {
        if (!argument->is_value || argument->size > 1 ||
            (argument->kind == TERM_NUMBER && !number_is(argument->number, 0) &&
             !number_is(argument->number, 1))) {
            return false;
        }
    }
    return arguments.count > 0;
}

// A term without variables goes to the interpreter.
static Step *evaluate(Simplifier *simplifier, Term *term) {
    Knowledge *knowledge = simplifier->context->knowledge;
    const Symbol *symbol = term->variable_bits ? NULL : knowledge_symbol(knowledge, term);
    if (term->variable_bits ||
        (symbol ? !symbol->body : !term_is_primitive(term, PRIMITIVE_EQUAL)) || is_tiny(term)) {
        return NULL;
    }
    int64_t steps = simplifier->context->budget->steps / 4;
    steps = steps < EVALUATION_STEPS || knowledge->is_ground ? steps : EVALUATION_STEPS;
    Evaluation *last = map_get(&knowledge->evaluations, term);
    if (!last || (!last->value && steps / 3 > last->steps)) {
        Budget budget = budget_within(simplifier->context->budget, steps);
        last = NEW(Evaluation);
        last->value = evaluate_ground(&knowledge->kernel->logic, term, &budget);
        last->steps = budget.steps > 0 ? INT64_MAX : steps;
        map_put(&knowledge->evaluations, term, last);
    }
    return last->value ? step_new(STEP_EVALUATE, term, last->value, (StepList){0}) : NULL;
}

Step *simplify(Simplifier *simplifier, Term *term) {
    if (term->is_value) {
        return NULL;
    }
    int index = map_index(&simplifier->normal, term);
    if (index >= 0) {
        return simplifier->normal.entries.items[index].value;
    }
    if (simplifier->is_runaway || !budget_spend(simplifier->context->budget, 2)) {
        return NULL;
    }
    // Until its result is there the term counts as normal, which cuts every circle.
    index = simplifier->normal.entries.count;
    map_put(&simplifier->normal, term, NULL);
    Step *step =
        term->kind == TERM_IF ? simplify_decided_if(simplifier, term) : evaluate(simplifier, term);
    if (!step) {
        step = simplify_children(simplifier, term);
        step = step ? step_chain(step, simplify(simplifier, step->right))
                    : simplify_root(simplifier, term);
    }
    step = step && step->right != term ? step : NULL;
    simplifier->normal.entries.items[index].value = (void *)step;
    return step;
}

Block simplify_block(Simplifier *simplifier, Term *call) {
    Block block = {0};
    if (may_unfold(simplifier, call)) {
        unfold(simplifier, call, false, &block);
    }
    return block;
}

Step *simplify_unfold(Simplifier *simplifier, Term *call) {
    return unfold(simplifier, call, true, &(Block){0});
}
