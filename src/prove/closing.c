#include "prove/closing.h"

#include "core/subterms.h"
#include "prove/induction.h"
#include "prove/instances.h"
#include "prove/linear.h"
#include "prove/numbers.h"
#include "prove/pattern.h"
#include "prove/signs.h"
#include "prove/steps.h"

enum {
    MOST_PRODUCTS = 12,
    MOST_VALUES = 8,
    MOST_OPEN = 1,
    MANY_COMPARISONS = 20,
    EXACT_STEPS = 60 * 1000,
    QUICK_STEPS = 30 * 1000
};

static Step *equate_arguments(Simplifier *simplifier, Term *left, Term *right);

static Step *equate(Simplifier *simplifier, Term *left, Term *right) {
    if (sort_is_number(left->sort)) {
        Step *step = simplify_decide(simplifier, (Literal){term_equal(left, right), true});
        return step ? step_restate(step, left, right) : NULL;
    }
    return term_is_constructed(left) ? equate_arguments(simplifier, left, right) : NULL;
}

static Step *equate_arguments(Simplifier *simplifier, Term *left, Term *right) {
    if (!term_is_call_of(right, left->call.op)) {
        return NULL;
    }
    for (int i = 0; i < left->call.count; i++) {
        Term *argument = left->call.arguments[i];
        if (argument != right->call.arguments[i] && !sort_is_number(argument->sort) &&
            !term_is_constructed(argument)) {
            return NULL;
        }
    }
    Step *children[left->call.count + 1];
    for (int i = 0; i < left->call.count; i++) {
        bool differs = left->call.arguments[i] != right->call.arguments[i];
        children[i] =
            differs ? equate(simplifier, left->call.arguments[i], right->call.arguments[i]) : NULL;
        if (differs && !children[i]) {
            return NULL;
        }
    }
    return step_congruence(left, children);
}

static bool is_nonlinear(Term *term) {
    if (term_is_primitive(term, PRIMITIVE_MULTIPLY)) {
        return !numbers_is_sum(term);
    }
    return (term_is_primitive(term, PRIMITIVE_DIVIDE) ||
            term_is_primitive(term, PRIMITIVE_MODULO)) &&
           term->call.arguments[1]->kind != TERM_NUMBER;
}

bool closing_equate(Goal *goal) {
    Simplifier *simplifier = goal_simplifier(goal);
    TermList subterms = goal_subterms(goal, ROLE_HYPOTHESIS);
    for (int i = 0; i < subterms.count && i < 200; i++) {
        Term *left = subterms.items[i];
        bool is_opaque = knowledge_symbol(goal->context.knowledge, left) || is_nonlinear(left);
        for (int k = 0; is_opaque && k < i; k++) {
            Step *step = equate_arguments(simplifier, left, subterms.items[k]);
            Term *equation = step ? term_equal(left, step->right) : NULL;
            if (step && !goal_has_met(goal, equation)) {
                goal_meet(goal, equation);
                goal_add(goal, step_restate(step, equation, term_bool(true)), ROLE_LEMMA);
                return true;
            }
        }
    }
    return false;
}

bool closing_compare_sizes(Goal *goal) {
    FOR_EACH (GoalFact, fact, goal->context.facts) {
        Term *atom = fact.literal.atom;
        if (!fact.literal.truth || !term_is_primitive(atom, PRIMITIVE_EQUAL) || fact.rewrite ||
            fact.role > ROLE_GIVEN || !term_is_constructed(atom->call.arguments[1]) ||
            !term_contains(atom->call.arguments[1], atom->call.arguments[0])) {
            continue;
        }
        Term *const *sides = atom->call.arguments;
        Step *step = step_congruence(induction_size(goal->context.knowledge, sides[0], false),
                                     (Step *[]){step_restate(fact.proof, sides[0], sides[1])});
        Term *equation = term_equal(step->left, step->right);
        if (!goal_has_met(goal, equation)) {
            goal_meet(goal, equation);
            goal_add(goal, step_restate(step, equation, term_bool(true)), ROLE_CONCLUSION);
            return true;
        }
    }
    return false;
}

static TermList likely_values(const Goal *goal, Sort *sort) {
    TermList values = {0};
    TermList subterms = goal_subterms(goal, ROLE_HYPOTHESIS);
    FOR_EACH (Term *, subterm, subterms) {
        if (subterm->sort == sort && !subterm->is_value && sort != sort_bool()) {
            LIST_PUSH(values, subterm);
            if (sort_is_number(sort) && subterm->kind == TERM_VARIABLE) {
                LIST_PUSH(values, term_binary(PRIMITIVE_ADD, subterm, term_small(1, sort)));
            }
        }
    }
    values.count = values.count < MOST_VALUES ? values.count : MOST_VALUES;
    if (sort_is_number(sort)) {
        LIST_PUSH(values, term_small(1, sort));
        LIST_PUSH(values, term_small(0, sort));
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        if (constructor->arguments.count == 0) {
            LIST_PUSH(values, term_call(constructor, NULL));
        }
    }
    return values;
}

bool closing_specialize(Goal *goal) {
    Knowledge *knowledge = goal->context.knowledge;
    StepList found = {0};
    FOR_EACH (GoalFact, fact, goal->context.facts) {
        Term *atom = fact.literal.atom;
        const Symbol *symbol = knowledge_symbol(knowledge, atom);
        Theorem *theorem = symbol ? map_get(&knowledge->quantifiers, symbol->op) : NULL;
        if (!theorem || !fact.literal.truth || symbol->bound.count != 1 ||
            goal_has_met(goal, term_not(atom))) {
            continue;
        }
        goal_meet(goal, term_not(atom));
        TermList values = likely_values(goal, symbol->bound.items[0]->sort);
        FOR_EACH (Term *, value, values) {
            TermList arguments = term_arguments(atom);
            LIST_PUSH(arguments, value);
            LIST_PUSH(found, instance_of(theorem, arguments.items));
        }
    }
    FOR_EACH (Step *, proof, found) {
        goal_add(goal, proof, ROLE_LEMMA);
    }
    return found.count > 0;
}

// Gives the open variables likely values, until the rule's left side comes to the call.
static Step *narrow(Goal *goal, Simplifier *simplifier, const Rule *rule, Binding binding,
                    Term *call) {
    int next = 0;
    while (next < binding.variables.count && binding.values[next]) {
        next++;
    }
    if (next == binding.variables.count) {
        Term *left = binding_apply(binding, rule->left);
        Step *instance = step_result(simplify(simplifier, left), left) == call && left != call
                             ? instance_of(rule->theorem, binding.values)
                             : NULL;
        return instance && !goal_has_met(goal, instance->left) ? instance : NULL;
    }
    TermList values = likely_values(goal, binding.variables.items[next]->sort);
    Step *found = NULL;
    for (int i = values.count - 1; !found && i >= 0; i--) {
        binding.values[next] = values.items[i];
        found = narrow(goal, simplifier, rule, binding, call);
    }
    binding.values[next] = NULL;
    return found;
}

static bool narrow_call(Goal *goal, const Rule *rule, Term *call) {
    Binding binding = binding_empty(rule->theorem->claim.clause.variables);
    int open_count = 0;
    for (int i = 0; i < call->call.count; i++) {
        pattern_match(binding, rule->left->call.arguments[i], call->call.arguments[i]);
    }
    for (int i = 0; i < binding.variables.count; i++) {
        open_count += !binding.values[i];
    }
    Simplifier *simplifier = goal_simplifier(goal);
    simplifier->hidden = rule;
    Step *instance = open_count <= MOST_OPEN ? narrow(goal, simplifier, rule, binding, call) : NULL;
    if (instance) {
        goal_meet(goal, instance->left);
        goal->lemma_count++;
        goal_add(goal, step_chain(step_turn(simplify(simplifier, instance->left)), instance),
                 ROLE_LEMMA);
    }
    return instance != NULL;
}

bool closing_narrow(Goal *goal) {
    TermList subterms =
        goal->lemma_count < MOST_VALUES ? goal_subterms(goal, ROLE_GIVEN) : (TermList){0};
    FOR_EACH (Term *, call, subterms) {
        RuleList rules = knowledge_symbol(goal->context.knowledge, call)
                             ? knowledge_rules(&goal->context.knowledge->rewriting, call->call.op)
                             : (RuleList){0};
        FOR_EACH (Rule *, rule, rules) {
            Prop *prop = knowledge_original(rule->theorem)->claim.prop;
            if (prop && !rule->is_retired && !rule->is_permutative &&
                narrow_call(goal, rule, call)) {
                return true;
            }
        }
    }
    return false;
}

// The comparison as an equation. An inequality of nats says that the larger is the smaller plus
// their difference.
static Step *as_equation(Step *comparison) {
    Term *const *sides = comparison->left->call.arguments;
    bool truth = step_literal(comparison).truth;
    if (term_is_primitive(comparison->left, PRIMITIVE_EQUAL)) {
        return truth ? step_restate(comparison, sides[0], sides[1]) : NULL;
    }
    if (sides[0]->sort != sort_nat()) {
        return NULL;
    }
    Term *larger = sides[truth];
    Term *smaller =
        truth ? sides[0] : term_binary(PRIMITIVE_ADD, sides[1], term_small(1, sort_nat()));
    StepList premises = {0};
    LIST_PUSH(premises, comparison);
    Term *gap = term_binary(PRIMITIVE_SUBTRACT, larger, smaller);
    return step_arithmetic(larger, term_binary(PRIMITIVE_ADD, smaller, gap), premises);
}

// Multiplies a comparison by whatever turns one of its monomials into one of the goal's products.
static void add_products(Step *comparison, TermList products, StepList *premises, int most) {
    Step *equation = as_equation(comparison);
    Polynomial gap = polynomial_difference(comparison->left->call.arguments[0],
                                           comparison->left->call.arguments[1]);
    TermList factors = {0};
    FOR_EACH (Summand, summand, gap) {
        FOR_EACH (Term *, product, products) {
            TermList atoms = {0};
            Term *factor =
                equation && summand.monomial && numbers_cofactor(product, summand.monomial, &atoms)
                    ? monomial_of(atoms)
                    : NULL;
            if (!factor || factor->sort != equation->left->sort || premises->count >= most ||
                terms_index(factors, factor) >= 0) {
                continue;
            }
            LIST_PUSH(factors, factor);
            Step *step = step_congruence(term_binary(PRIMITIVE_MULTIPLY, equation->left, factor),
                                         (Step *[]){equation, NULL});
            LIST_PUSH(*premises,
                      step_restate(step, term_equal(step->left, step->right), term_bool(true)));
        }
    }
}

// Only with these can constraints have solutions in fractions but none in integers.
static bool has_stride(Term *term) {
    return term_is_primitive(term, PRIMITIVE_DIVIDE) || term_is_primitive(term, PRIMITIVE_MODULO) ||
           (term_is_primitive(term, PRIMITIVE_MULTIPLY) && numbers_is_sum(term));
}

Step *closing_arithmetic(Goal *goal) {
    StepList premises = {0};
    Map monomials = {0};
    bool needs_integers = false;
    FOR_EACH (GoalFact, fact, goal->context.facts) {
        if (!arithmetic_is_comparison(fact.literal.atom)) {
            continue;
        }
        LIST_PUSH(premises, fact.proof);
        TermList subterms = term_subterms(fact.literal.atom);
        FOR_EACH (Term *, subterm, subterms) {
            needs_integers |= fact.role <= ROLE_HYPOTHESIS && has_stride(subterm);
            if (term_is_primitive(subterm, PRIMITIVE_MULTIPLY) && !numbers_is_sum(subterm)) {
                map_add(&monomials, subterm);
            }
        }
    }
    TermList products = {0};
    FOR_EACH (MapEntry, entry, monomials.entries) {
        LIST_PUSH(products, entry.key);
    }
    int count = premises.count;
    for (int i = 0; i < count && products.count > 0; i++) {
        add_products(premises.items[i], products, &premises, count + MOST_PRODUCTS);
    }
    LiteralList literals = {0};
    FOR_EACH (Step *, premise, premises) {
        LIST_PUSH(literals, step_literal(premise));
    }
    int64_t extra = goal->context.budget->steps / 16;
    Budget quick = budget_within(goal->context.budget, QUICK_STEPS + extra);
    bool is_refuted = count > 0 && arithmetic_refutes(literals, linear_is_empty, &quick);
    Term *key = literal_term(kernel_disjunction(literals));
    Map *consistent = &goal->context.knowledge->consistent;
    needs_integers |= quick.steps <= 0 || count > MANY_COMPARISONS;
    if (!is_refuted && needs_integers && goal->choice_count == 0 && !map_has(consistent, key)) {
        Budget exact = budget_within(goal->context.budget, EXACT_STEPS + extra);
        is_refuted = arithmetic_refutes(literals, linear_then_isl, &exact);
        if (!is_refuted && !budget_is_spent(&exact)) {
            map_add(consistent, key);
        }
    }
    if (is_refuted) {
        return step_arithmetic(term_bool(true), term_bool(false), premises);
    }
    premises.count = count;
    return products.count > 0 && goal->choice_count == 0
               ? signs_refute(premises, goal->context.budget)
               : NULL;
}
