#include "prove/goal.h"

#include "core/subterms.h"
#include "kernel/compute.h"
#include "prove/numbers.h"
#include "prove/steps.h"

enum { MOST_CHANGES = 200 };

Goal goal_new(Knowledge *knowledge, Budget *budget) {
    return (Goal){.context = {.knowledge = knowledge, .budget = budget}};
}

Goal goal_of_clause(Knowledge *knowledge, Budget *budget, Clause clause) {
    Goal goal = goal_new(knowledge, budget);
    FOR_EACH (Literal, literal, clause.literals) {
        goal_add(&goal, step_assume(literal_negate(literal)),
                 literal_index == clause.literals.count - 1 ? ROLE_CONCLUSION : ROLE_GIVEN);
    }
    return goal;
}

Goal goal_copy(const Goal *goal) {
    Goal copy = *goal;
    copy.context.facts = (GoalFactList){0};
    LIST_APPEND(copy.context.facts, goal->context.facts);
    copy.context.solved.capacity = 0;
    return copy;
}

// Whether the equation had better rewrite `candidate` away than `best`.
static bool is_better_left(Knowledge *knowledge, Term *candidate, Term *best) {
    if (!best || (candidate->kind == TERM_VARIABLE) != (best->kind == TERM_VARIABLE)) {
        return !best || candidate->kind == TERM_VARIABLE;
    }
    return order_is_greater_here(&knowledge->order, candidate, best);
}

static Step *orient_numbers(Knowledge *knowledge, Step *proof) {
    Term *equation = proof->left;
    Polynomial gap =
        polynomial_difference(equation->call.arguments[0], equation->call.arguments[1]);
    Term *best = NULL;
    Term *best_value = NULL;
    FOR_EACH (Summand, summand, gap) {
        Term *left = summand.monomial;
        if (!left || numbers_is_operation(left) ||
            !(number_is(summand.coefficient, 1) || number_is(summand.coefficient, -1))) {
            continue;
        }
        Term *value = numbers_term(
            polynomial_add(polynomial_of(left), number_negate(summand.coefficient), gap),
            left->sort);
        if (value && !term_contains(value, left) && is_better_left(knowledge, left, best)) {
            best = left;
            best_value = value;
        }
    }
    if (!best) {
        return NULL;
    }
    if (equation == term_equal(best, best_value) || equation == term_equal(best_value, best)) {
        return step_restate(proof, best, best_value);
    }
    StepList premises = {0};
    LIST_PUSH(premises, proof);
    return step_arithmetic(best, best_value, premises);
}

static Step *orient(Knowledge *knowledge, Step *proof) {
    Term *equation = proof->left;
    if (arithmetic_is_comparison(equation)) {
        return orient_numbers(knowledge, proof);
    }
    Term *best = NULL;
    Term *best_value = NULL;
    for (int side = 0; side < 2; side++) {
        Term *left = equation->call.arguments[side];
        Term *value = equation->call.arguments[!side];
        if (!term_is_constructed(left) && left->kind != TERM_IF && !term_contains(value, left) &&
            is_better_left(knowledge, left, best)) {
            best = left;
            best_value = value;
        }
    }
    return best ? step_restate(proof, best, best_value) : NULL;
}

static GoalFact fact_of(Step *proof, Role role) {
    GoalFact fact = {.literal = step_literal(proof), .proof = proof, .role = role};
    if (arithmetic_is_comparison(proof->left)) {
        fact.atoms = numbers_atoms(proof->left);
    }
    return fact;
}

void goal_assume_as_is(Goal *goal, Step *proof) {
    LIST_PUSH(goal->context.facts, fact_of(proof, ROLE_GIVEN));
}

// Of the conjuncts of a negated conclusion `A -> B`, the last is the conclusion.
void goal_add(Goal *goal, Step *proof, Role role) {
    LiteralList parts = {0};
    compute_conjuncts(step_literal(proof), &parts);
    FOR_EACH (Literal, part, parts) {
        Step *part_proof = step_restate(proof, part.atom, term_bool(part.truth));
        bool is_premise = role == ROLE_CONCLUSION && part_index < parts.count - 1;
        if (part.atom->is_value) {
            goal->refutation = step_restate(part_proof, term_bool(true), term_bool(false));
        } else {
            LIST_PUSH(goal->context.facts, fact_of(part_proof, is_premise ? ROLE_GIVEN : role));
        }
    }
}

void goal_meet(Goal *goal, Term *instance) {
    Past *past = NEW(Past);
    *past = (Past){instance, goal->past};
    goal->past = past;
}

bool goal_has_met(const Goal *goal, Term *instance) {
    for (const Past *past = goal->past; past && !instance->is_value; past = past->earlier) {
        if (past->instance == instance) {
            return true;
        }
    }
    return false;
}

void goal_remove(Goal *goal, int index) {
    GoalFactList *facts = &goal->context.facts;
    for (int i = index + 1; i < facts->count; i++) {
        facts->items[i - 1] = facts->items[i];
    }
    facts->count--;
}

Simplifier *goal_simplifier(const Goal *goal) {
    Simplifier *simplifier = NEW(Simplifier);
    *simplifier = (Simplifier){.context = &goal->context, .skipped = -1};
    return simplifier;
}

// Returns whether the other facts have something new to be simplified by. An equation starts to
// rewrite only once it is normal, so that two never undo each other.
static bool simplify_fact(Goal *goal, int index) {
    GoalFact fact = goal->context.facts.items[index];
    Simplifier simplifier = {.context = &goal->context, .skipped = index};
    Step *step = simplify(&simplifier, fact.literal.atom);
    if (step) {
        goal_remove(goal, index);
        goal_add(goal, step_chain(step_turn(step), fact.proof), fact.role);
        return true;
    }
    if (fact.rewrite || !fact.literal.truth ||
        !term_is_primitive(fact.literal.atom, PRIMITIVE_EQUAL)) {
        return false;
    }
    Step *rewrite = orient(goal->context.knowledge, fact.proof);
    if (rewrite && rewrite->left->kind == TERM_VARIABLE) {
        goal_remove(goal, index);
        LIST_PUSH(goal->context.solved, rewrite);
    } else {
        goal->context.facts.items[index].rewrite = rewrite;
    }
    return rewrite != NULL;
}

// The newest fact goes first: it is the likeliest to change, and then to change the others.
Step *goal_simplify(Goal *goal) {
    GoalFactList *facts = &goal->context.facts;
    int index = facts->count - 1;
    for (int unchanged = 0, changes = 0; !goal->refutation && unchanged < facts->count;) {
        index = index < 0 || index >= facts->count ? facts->count - 1 : index;
        if (!simplify_fact(goal, index)) {
            unchanged++;
        } else if (++changes < MOST_CHANGES) {
            unchanged = 0;
        } else {
            break;
        }
        index--;
    }
    return goal->refutation;
}

bool fact_is_pending(const GoalFact *fact) {
    return fact->role >= ROLE_HYPOTHESIS && fact->literal.atom->kind == TERM_IF;
}

static void add_subterms(Term *term, Map *seen, TermList *subterms) {
    if (map_add(seen, term)) {
        for (int i = 0; i < term_child_count(term); i++) {
            add_subterms(term_child(term, i), seen, subterms);
        }
        LIST_PUSH(*subterms, term);
    }
}

TermList goal_subterms(const Goal *goal, Role last_role) {
    Map seen = {0};
    TermList subterms = {0};
    for (Role role = ROLE_CONCLUSION; role <= last_role; role++) {
        FOR_EACH (GoalFact, fact, goal->context.facts) {
            if (fact.role == role && !fact_is_pending(&fact)) {
                add_subterms(fact.literal.atom, &seen, &subterms);
            }
        }
    }
    budget_spend(goal->context.budget, subterms.count);
    return subterms;
}

Clause goal_clause(const Goal *goal, Role last_role) {
    LiteralList literals = {0};
    for (int role = (int)last_role; role >= ROLE_CONCLUSION; role--) {
        FOR_EACH (GoalFact, fact, goal->context.facts) {
            if ((int)fact.role == role && !fact_is_pending(&fact)) {
                LIST_PUSH(literals, literal_negate(fact.literal));
            }
        }
    }
    return clause_of(literals);
}
