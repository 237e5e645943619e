#include "prove/termination/preconditions.h"

#include "kernel/compute.h"
#include "prove/goal.h"
#include "prove/steps.h"

enum { MOST_PARAMETERS = 6 };

// Starts from every simple fact, and drops those that some call does not provide until none is left
// to drop.
typedef struct Sieve {
    MemberList group;
    TermList *facts; // of each member
    bool has_changed;
} Sieve;

static TermList simple_facts(TermList parameters) {
    TermList facts = {0};
    parameters.count = parameters.count < MOST_PARAMETERS ? parameters.count : MOST_PARAMETERS;
    FOR_EACH (Term *, parameter, parameters) {
        Sort *sort = parameter->sort;
        Op *empty = NULL;
        Op *link = NULL;
        if (sort_is_list(sort, &empty, &link)) {
            LIST_PUSH(facts, term_not(term_equal(parameter, term_call(empty, NULL))));
        }
        if (!sort_is_number(sort)) {
            continue;
        }
        for (long bound = sort == sort_nat(); bound < 2; bound++) {
            LIST_PUSH(facts, term_binary(PRIMITIVE_LESS_EQUAL, term_small(bound, sort), parameter));
        }
        FOR_EACH (Term *, other, parameters) {
            if (other != parameter && other->sort == sort) {
                LIST_PUSH(facts, term_binary(PRIMITIVE_LESS, parameter, other));
                LIST_PUSH(facts, term_binary(PRIMITIVE_LESS_EQUAL, parameter, other));
            }
        }
    }
    return facts;
}

static void sift_call(Sieve *sieve, const Goal *goal, Term *call, int callee) {
    Simplifier *simplifier = goal_simplifier(goal);
    TermList kept = {0};
    FOR_EACH (Term *, fact, sieve->facts[callee]) {
        Term *wanted =
            compute_instance(fact, sieve->group.items[callee].parameters, call->call.arguments);
        if (step_result(simplify(simplifier, wanted), wanted) == term_bool(true)) {
            LIST_PUSH(kept, fact);
        }
    }
    sieve->has_changed |= kept.count < sieve->facts[callee].count;
    sieve->facts[callee] = kept;
}

static void sift(Sieve *sieve, const Goal *goal, Term *term) {
    for (int i = 0; i < term_child_count(term) && budget_spend(goal->context.budget, 1); i++) {
        if (term->kind != TERM_IF || i == 0) {
            sift(sieve, goal, term_child(term, i));
            continue;
        }
        Goal branch = goal_copy(goal);
        goal_add(&branch, step_assume((Literal){term->branch.condition, i == 1}), ROLE_GIVEN);
        if (!goal_simplify(&branch)) {
            sift(sieve, &branch, term_child(term, i));
        }
    }
    int callee = term->kind == TERM_CALL ? members_index(sieve->group, term->call.op) : -1;
    if (callee >= 0) {
        sift_call(sieve, goal, term, callee);
    }
}

static Term *conjunction(TermList facts) {
    Term *all = term_bool(true);
    FOR_EACH (Term *, fact, facts) {
        all = logic_and(fact, all);
    }
    return all;
}

TermList preconditions_guess(Knowledge *knowledge, MemberList group, const bool *is_helper,
                             Budget *budget) {
    Sieve sieve = {group, NEW_ARRAY(TermList, group.count), .has_changed = true};
    FOR_EACH (Member, member, group) {
        sieve.facts[member_index] =
            is_helper[member_index] ? simple_facts(member.parameters) : (TermList){0};
    }
    while (sieve.has_changed && !budget_is_spent(budget)) {
        sieve.has_changed = false;
        FOR_EACH (Member, member, group) {
            Goal goal = goal_new(knowledge, budget);
            goal_add(&goal, step_assume((Literal){conjunction(sieve.facts[member_index]), true}),
                     ROLE_GIVEN);
            if (!goal_simplify(&goal)) {
                sift(&sieve, &goal, logic_symbol(&knowledge->kernel->logic, member.op)->body);
            }
        }
    }
    TermList conditions = {0};
    for (int i = 0; i < group.count; i++) {
        LIST_PUSH(conditions, is_helper[i] ? conjunction(sieve.facts[i]) : NULL);
    }
    return conditions;
}
