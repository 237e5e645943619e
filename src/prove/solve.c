#include "prove/solve.h"

#include "core/subterms.h"
#include "prove/closing.h"
#include "prove/division.h"
#include "prove/lemmas/generalize.h"
#include "prove/lemmas/guess.h"
#include "prove/search.h"
#include "prove/split.h"
#include "prove/steps.h"

enum {
    MOST_PLAIN_SPLITS = 1000, // on the way to one goal

    MOST_CHOICES = 3,
    MOST_DEAR_CHOICES = 2, // after which lemmas are still tried
    CHOICE_WIDTH = 3,
    MOST_CANDIDATES = 8,
    MOST_PROOF_SIZE = 200 * 1000, // steps; this bounds the memory of a search
    CLOSING_STEPS = 20 * 1000,
};

static Step *solve_goal(Attempt *attempt, Goal *goal, bool uses_lemmas);

static Step *solve_cases(Attempt *attempt, const Goal *goal, Term *subject, bool uses_lemmas) {
    struct Step *step = step_new(STEP_CASES, term_bool(true), term_bool(false), (StepList){0});
    step->subject = subject;
    step->terms = split_patterns(subject);
    long size = 0;
    FOR_EACH (Term *, pattern, step->terms) {
        Goal branch = goal_copy(goal);
        branch.depth++;
        Step *assumption = step_new(STEP_ASSUMPTION, subject, pattern, (StepList){0});
        goal_add(&branch,
                 subject->sort == sort_bool()
                     ? assumption
                     : step_restate(assumption, term_equal(subject, pattern), term_bool(true)),
                 ROLE_GIVEN);
        Step *refutation = solve_goal(attempt, &branch, uses_lemmas);
        if (!refutation) {
            return NULL;
        }
        Map steps = {0};
        step_collect(refutation, &steps);
        size += steps.entries.count;
        if (!budget_spend(goal->context.budget, steps.entries.count / 4) ||
            size > MOST_PROOF_SIZE) {
            return NULL;
        }
        // A case that did not need its assumption has done the work of all.
        if (subject->sort == sort_bool() && !map_has(&steps, assumption)) {
            return refutation;
        }
        LIST_PUSH(step->premises, refutation);
    }
    return step->terms.count > 0 ? step : NULL;
}

static int find_failed_quantifier(const Goal *goal) {
    FOR_EACH (GoalFact, fact, goal->context.facts) {
        const Symbol *symbol = knowledge_symbol(goal->context.knowledge, fact.literal.atom);
        if (symbol && symbol->kind == SYMBOL_QUANTIFIER && !fact.literal.truth &&
            !goal_has_met(goal, term_and(fact.literal.atom, fact.literal.atom))) {
            return fact_index;
        }
    }
    return -1;
}

static Step *solve_with_witness(Attempt *attempt, Goal *goal, int index, bool uses_lemmas) {
    GoalFact fact = goal->context.facts.items[index];
    Term *call = fact.literal.atom;
    const Symbol *symbol = knowledge_symbol(goal->context.knowledge, call);
    struct Step *step = step_new(STEP_WITNESS, term_bool(true), term_bool(false), (StepList){0});
    Substitution values = substitution_of(symbol->parameters, call->call.arguments);
    step->subject = call;
    FOR_EACH (Term *, variable, symbol->bound) {
        LIST_PUSH(step->terms, term_variable_like(variable));
        map_put(&values, variable, LIST_LAST(step->terms));
    }
    goal_meet(goal, term_and(call, call));
    goal_remove(goal, index);
    goal_add(goal, step_assume((Literal){term_substitute(symbol->body, &values), false}),
             fact.role);
    goal->depth++;
    LIST_PUSH(step->premises, fact.proof);
    LIST_PUSH(step->premises, solve_goal(attempt, goal, uses_lemmas));
    return step->premises.items[1] ? step : NULL;
}

// The test of a disjunction among the facts up to this role, or a side of a failed equivalence.
static Term *pending_test(const Goal *goal, Role last_role) {
    for (Role role = ROLE_HYPOTHESIS; role <= last_role; role++) {
        FOR_EACH (GoalFact, fact, goal->context.facts) {
            if (fact.role == role && fact_is_pending(&fact)) {
                return split_first_test(fact.literal.atom);
            }
        }
    }
    FOR_EACH (GoalFact, fact, goal->context.facts) {
        Term *atom = fact.literal.atom;
        if (last_role == ROLE_LEMMA && !fact.rewrite && term_is_primitive(atom, PRIMITIVE_EQUAL) &&
            atom->call.arguments[0]->sort == sort_bool()) {
            return split_first_test(atom->call.arguments[0]);
        }
    }
    TermList subterms = last_role == ROLE_LEMMA ? goal_subterms(goal, last_role) : (TermList){0};
    FOR_EACH (Term *, subterm, subterms) {
        if (subterm->kind == TERM_IF) {
            return split_first_test(subterm);
        }
    }
    return NULL;
}

// A split that nothing suggests is the last but one.
static Step *solve_by_choices(Attempt *attempt, Goal *goal, bool uses_lemmas) {
    int count = goal->choice_count;
    if (count >= (uses_lemmas ? MOST_DEAR_CHOICES : MOST_CHOICES)) {
        return NULL;
    }
    int promising = 0;
    TermList choices = split_choices(goal, &promising);
    int width = uses_lemmas || count > 0 ? CHOICE_WIDTH - 1 : CHOICE_WIDTH;
    choices.count = uses_lemmas || count > 0 ? promising : choices.count;
    Step *refutation = NULL;
    for (int i = 0; !refutation && !attempt->is_false && i < choices.count && i < width; i++) {
        goal->choice_count = i < promising ? count + 1 : MOST_CHOICES - 1;
        refutation = solve_cases(attempt, goal, choices.items[i], uses_lemmas);
    }
    return refutation;
}

static Step *solve_without_lemmas(Attempt *attempt, Goal *goal) {
    if (closing_specialize(goal) || (goal->choice_count == 0 && closing_narrow(goal))) {
        return solve_goal(attempt, goal, false);
    }
    Term *test = goal->split_count < MOST_SPLITS ? pending_test(goal, ROLE_LEMMA) : NULL;
    if (!test) {
        return solve_by_choices(attempt, goal, false);
    }
    goal->split_count += test->kind != TERM_VARIABLE;
    return solve_cases(attempt, goal, test, false);
}

// `instance`, unless NULL, is added first.
static Step *try_to_close(Attempt *attempt, const Goal *goal, Step *instance) {
    Goal copy = goal_copy(goal);
    Budget budget =
        budget_within(goal->context.budget, CLOSING_STEPS + goal->context.budget->steps / 32);
    copy.context.budget = &budget;
    if (!instance) {
        return solve_without_lemmas(attempt, &copy);
    }
    goal_add(&copy, instance, ROLE_GIVEN);
    return solve_goal(attempt, &copy, false);
}

static Step *solve_by_candidate(Attempt *attempt, const Goal *goal, Candidate candidate) {
    Knowledge *knowledge = goal->context.knowledge;
    Budget budget = budget_within(goal->context.budget, goal->context.budget->steps / 2);
    Theorem *lemma = search_lemma(knowledge, candidate.clause, attempt->effort, &budget);
    if (!lemma) {
        return NULL;
    }
    TermList values = {0};
    FOR_EACH (Term *, variable, candidate.clause.variables) {
        LIST_PUSH(values, term_substitute(variable, &candidate.meaning));
    }
    // As a rule the lemma would rewrite its own instance away, so it is learnt afterwards.
    Step *refutation = try_to_close(attempt, goal, instance_of(lemma, values.items));
    search_learn(knowledge, lemma);
    return refutation;
}

// Lemmas found on the way may have changed what the goal comes to.
static Step *retry_if_wiser(Attempt *attempt, Goal *goal, int lemma_count) {
    if (goal->context.knowledge->lemmas.count == lemma_count) {
        return NULL;
    }
    Goal copy = goal_copy(goal);
    Budget budget = budget_within(goal->context.budget, 2L * CLOSING_STEPS);
    copy.context.budget = &budget;
    return solve_goal(attempt, &copy, false);
}

static Step *solve_by_lemma(Attempt *attempt, Goal *goal) {
    Knowledge *knowledge = goal->context.knowledge;
    Trials trials = {knowledge, .budget = goal->context.budget};
    if (trials_run(&trials, goal_clause(goal, ROLE_GIVEN).literals) == TRIAL_FAILED &&
        !knowledge->trusts_goals) {
        attempt->is_false =
            trials_run(&trials, goal_clause(goal, ROLE_LEMMA).literals) == TRIAL_FAILED &&
            !pending_test(goal, ROLE_LEMMA);
        if (attempt->is_false) {
            return NULL;
        }
    }
    if (attempt->effort.guesses && guess_lemmas(goal, attempt->effort)) {
        return solve_goal(attempt, goal, true);
    }
    CandidateList candidates = generalize(&trials, goal);
    int lemma_count = knowledge->lemmas.count;
    for (int i = 0; i < candidates.count && i < MOST_CANDIDATES; i++) {
        Step *refutation = solve_by_candidate(attempt, goal, candidates.items[i]);
        refutation = refutation ? refutation : retry_if_wiser(attempt, goal, lemma_count);
        lemma_count = knowledge->lemmas.count;
        if (refutation || budget_is_spent(goal->context.budget)) {
            return refutation;
        }
    }
    return NULL;
}

static Step *solve_by_enumeration(Attempt *attempt, const Goal *goal) {
    Goal copy = goal_copy(goal);
    Budget budget = budget_within(goal->context.budget, goal->context.budget->steps / 2);
    copy.context.budget = &budget;
    copy.enumerates = true;
    return solve_goal(attempt, &copy, false);
}

static Step *solve_stuck(Attempt *attempt, Goal *goal) {
    Step *refutation = try_to_close(attempt, goal, NULL);
    if (!refutation && goal->context.knowledge->trace) {
        knowledge_trace(goal->context.knowledge, "stuck", goal_clause(goal, ROLE_LEMMA));
    }
    if (refutation || attempt->effort.level == 0) {
        return refutation;
    }
    Term *test = goal->split_count < MOST_SPLITS ? pending_test(goal, ROLE_HYPOTHESIS) : NULL;
    if (test) {
        goal->split_count++;
        return solve_cases(attempt, goal, test, true);
    }
    if (attempt->induction.claims.count == 0 && split_bounded(goal)) {
        refutation = solve_by_enumeration(attempt, goal);
    }
    refutation = refutation ? refutation : solve_by_lemma(attempt, goal);
    if (!refutation && !attempt->is_false) {
        search_note_stuck(goal, attempt->effort);
        refutation = solve_by_choices(attempt, goal, true);
    }
    return refutation;
}

static Step *solve_goal(Attempt *attempt, Goal *goal, bool uses_lemmas) {
    const Induction *induction = &attempt->induction;
    Term *focus = induction->claims.count ? induction->claims.items[induction->current].call : NULL;
    focus = focus ? focus : induction->focus;
    while (!goal_simplify(goal)) {
        if (budget_is_spent(goal->context.budget) || goal->depth > MOST_PLAIN_SPLITS) {
            return NULL;
        }
        int index = find_failed_quantifier(goal);
        if (index >= 0) {
            return solve_with_witness(attempt, goal, index, uses_lemmas);
        }
        // A recursive call may unfold further after a split, and then no hypothesis would fit it.
        if ((focus && instances_of_hypotheses(goal, induction)) || division_solve(goal)) {
            continue;
        }
        Term *subject = split_plain(goal);
        if (!subject && instances_of_hypotheses(goal, induction)) {
            continue;
        }
        subject = subject ? subject : split_called_for(goal, focus);
        subject = subject || !goal->enumerates ? subject : split_bounded(goal);
        if (subject) {
            return solve_cases(attempt, goal, subject, uses_lemmas);
        }
        if (instances_of_rules(goal) || closing_equate(goal) || closing_compare_sizes(goal)) {
            continue;
        }
        Step *refutation = closing_arithmetic(goal);
        if (refutation) {
            return refutation;
        }
        return uses_lemmas ? solve_stuck(attempt, goal) : solve_without_lemmas(attempt, goal);
    }
    return goal->refutation;
}

Step *solve(Attempt *attempt, Goal *goal) {
    return solve_goal(attempt, goal, true);
}

Step *solve_by_cases(Attempt *attempt, Goal *goal, Term *subject) {
    return solve_cases(attempt, goal, subject, true);
}
