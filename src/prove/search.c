#include "prove/search.h"

#include "core/subterms.h"
#include "kernel/compute.h"
#include "prove/induction.h"
#include "prove/split.h"
#include "prove/steps.h"
#include "prove/testing/trials.h"

enum { MOST_TOGETHER = 4 };

// What is known of one lemma.
struct Record {
    Clause clause;
    Theorem *theorem;
    bool is_open; // being proved, so it cannot help itself
    // The last failure: with what effort, how many steps, and how many rules were known.
    Effort effort;
    int64_t steps;
    int rule_count;
    LIST(Record *) companions; // lemmas that it needed and that needed it
};

static bool is_worth_trying(Knowledge *knowledge, const Record *record, Effort effort,
                            const Budget *budget) {
    return effort.level > record->effort.level || effort.guesses > record->effort.guesses ||
           budget->steps / 3 > record->steps || knowledge->rules.count > record->rule_count;
}

static Step *refute_claim(Knowledge *knowledge, Attempt *attempt, Budget *budget) {
    const Claim *claim = &attempt->induction.claims.items[attempt->induction.current];
    Goal goal = goal_of_clause(knowledge, budget, claim->clause);
    if (claim->call || attempt->induction.focus) {
        return solve(attempt, &goal);
    }
    return solve_by_cases(attempt, &goal, term_variables(claim->measure.items[0]).items[0]);
}

// Returns the theorem of the first claim, and learns the others.
static Theorem *prove_together(Knowledge *knowledge, Attempt *attempt, Budget *budget) {
    ClaimList claims = attempt->induction.claims;
    for (int i = 0; i < claims.count; i++) {
        attempt->induction.current = i;
        claims.items[i].refutation = refute_claim(knowledge, attempt, budget);
        if (!claims.items[i].refutation) {
            return NULL;
        }
    }
    TheoremList theorems = knowledge_check_together(knowledge, claims);
    for (int i = 1; i < theorems.count; i++) {
        search_learn(knowledge, theorems.items[i]);
    }
    return theorems.count ? theorems.items[0] : NULL;
}

static bool add_structural_claim(Knowledge *knowledge, Clause clause, ClaimList *claims,
                                 Budget *budget) {
    SchemeList choices = induction_choices(knowledge, clause, budget);
    FOR_EACH (Scheme, choice, choices) {
        if (!induction_follows_call(choice)) {
            LIST_PUSH(*claims, choice.claim);
            return true;
        }
    }
    return false;
}

static Theorem *prove_with_companions(Knowledge *knowledge, Record *record, Effort effort,
                                      Budget *budget) {
    Attempt attempt = {.effort = effort};
    ClaimList *claims = &attempt.induction.claims;
    bool is_ready = record->companions.count > 0 &&
                    add_structural_claim(knowledge, record->clause, claims, budget);
    FOR_EACH (Record *, companion, record->companions) {
        is_ready = is_ready && add_structural_claim(knowledge, companion->clause, claims, budget);
    }
    record->companions.count = 0;
    return is_ready ? prove_together(knowledge, &attempt, budget) : NULL;
}

// The lemmas between an open one and its reappearance may hold by one induction with it.
static void note_circle(Knowledge *knowledge, Record *record) {
    int index = knowledge->open.count - 1;
    while (knowledge->open.items[index] != record) {
        index--;
    }
    if (record->companions.count == 0 && knowledge->open.count - index <= MOST_TOGETHER) {
        for (int i = index + 1; i < knowledge->open.count; i++) {
            LIST_PUSH(record->companions, knowledge->open.items[i]);
        }
    }
}

// Every induction is tried with little effort before any is tried with more.
static Theorem *prove_by_induction(Knowledge *knowledge, Record *record, Effort effort,
                                   Budget *budget, bool *is_false) {
    SchemeList choices = induction_choices(knowledge, record->clause, budget);
    for (int level = 0; level < effort.level; level++) {
        Effort inner = {level, effort.guesses};
        FOR_EACH (Scheme, choice, choices) {
            Attempt attempt = {.induction.focus = choice.focus, .effort = inner};
            LIST_PUSH(attempt.induction.claims, choice.claim);
            bool is_last = level == effort.level - 1 && choice_index == choices.count - 1;
            Budget share = budget_within(budget, is_last ? budget->steps : budget->steps * 2 / 3);
            Theorem *theorem = prove_together(knowledge, &attempt, &share);
            theorem = theorem ? theorem : prove_with_companions(knowledge, record, inner, &share);
            *is_false = attempt.is_false;
            if (theorem || attempt.is_false || budget_is_spent(budget)) {
                return theorem;
            }
        }
    }
    return NULL;
}

Theorem *search_lemma(Knowledge *knowledge, Clause clause, Effort effort, Budget *budget) {
    Term *key = knowledge_key(knowledge, clause);
    Record *record = map_get(&knowledge->records, key);
    if (!record) {
        record = NEW(Record);
        record->clause = clause;
        map_put(&knowledge->records, key, record);
    }
    if (record->is_open) {
        note_circle(knowledge, record);
    }
    if (record->theorem || record->is_open || map_has(&knowledge->falsehoods, key) ||
        !is_worth_trying(knowledge, record, effort, budget)) {
        return record->theorem;
    }
    int64_t steps = budget->steps;
    bool is_false = false;
    record->is_open = true;
    LIST_PUSH(knowledge->open, record);
    knowledge_trace(knowledge, "trying", record->clause);
    record->theorem = prove_by_induction(knowledge, record, effort, budget, &is_false);
    knowledge_trace(knowledge,
                    record->theorem ? "proved"
                    : is_false      ? "false"
                                    : "given up",
                    record->clause);
    knowledge->open.count--;
    record->is_open = false;
    record->effort = effort;
    record->steps = budget->spent < steps / 3 ? INT64_MAX : steps;
    record->rule_count = knowledge->rules.count;
    if (is_false) {
        map_add(&knowledge->falsehoods, key);
    }
    return record->theorem;
}

void search_learn(Knowledge *knowledge, Theorem *lemma) {
    FOR_EACH (Theorem *, known, knowledge->lemmas) {
        if (known == lemma) {
            return;
        }
    }
    LIST_PUSH(knowledge->lemmas, lemma);
    knowledge_learn(knowledge, lemma);
}

void search_note_stuck(const Goal *goal, Effort effort) {
    Knowledge *knowledge = goal->context.knowledge;
    int merit = knowledge->open.count == 1 ? 2 + effort.level : knowledge->open.count == 0;
    if (merit > knowledge->stuck_merit && knowledge->guess_depth == 0) {
        knowledge->stuck = goal_clause(goal, ROLE_HYPOTHESIS);
        knowledge->stuck_merit = merit;
    }
}

// The claim in normal form, but with no premise used on the rest, which might unfold a call.
static Clause as_written(Knowledge *knowledge, Clause clause, Budget *budget) {
    Literal whole = kernel_disjunction(clause.literals);
    whole.atom = knowledge_normal_form(knowledge, whole.atom, budget);
    LiteralList parts = {0};
    compute_conjuncts(literal_negate(whole), &parts);
    Substitution known = {0};
    LiteralList literals = {0};
    FOR_EACH (Literal, part, parts) {
        Term *atom = knowledge_normal_form(knowledge, term_substitute(part.atom, &known), budget);
        map_put(&known, part.atom, term_bool(part.truth));
        LIST_PUSH(literals, (Literal){atom, !part.truth});
    }
    return clause_of(literals);
}

static Step *refute_as_one_lemma(Knowledge *knowledge, Claim claim, Clause clause, Effort effort,
                                 Budget *budget) {
    Theorem *lemma = search_lemma(knowledge, clause, effort, budget);
    if (!lemma) {
        return NULL;
    }
    Goal goal = goal_of_clause(knowledge, budget, claim.clause);
    goal_add(&goal, instance_of(lemma, clause.variables.items), ROLE_GIVEN);
    Step *refutation = solve(&(Attempt){0}, &goal);
    search_learn(knowledge, lemma);
    return refutation;
}

// Whether the term says of two sides that may be undefined that they are equal.
static bool is_partial_equation(Knowledge *knowledge, Term *atom) {
    if (atom->kind != TERM_IF || atom->branch.else_term->is_value) {
        return false;
    }
    const Symbol *symbol = knowledge_symbol(knowledge, split_first_test(atom));
    return symbol && symbol->kind == SYMBOL_DOMAIN;
}

// Taking a claim apart first gives simpler lemmas. But its parts may need each other as hypotheses,
// and the call whose computation the induction should follow may unfold on the way.
Theorem *search_claim(Knowledge *knowledge, Claim claim, StepList hints, Effort effort,
                      Budget *budget) {
    knowledge_learn_quantifiers(knowledge, kernel_disjunction(claim.clause.literals).atom);
    Clause whole = effort.level > 0 && hints.count == 0
                       ? as_written(knowledge, claim.clause, budget)
                       : (Clause){0};
    SchemeList choices =
        whole.literals.count ? induction_choices(knowledge, whole, budget) : (SchemeList){0};
    if (choices.count > 0 && is_partial_equation(knowledge, LIST_LAST(whole.literals).atom)) {
        Budget share = budget_within(budget, budget->steps / 2);
        claim.refutation = refute_as_one_lemma(knowledge, claim, whole, effort, &share);
    } else if (choices.count > 0 && induction_follows_call(choices.items[0])) {
        Budget share = budget_within(budget, budget->steps / 3);
        claim.refutation =
            refute_as_one_lemma(knowledge, claim, whole, (Effort){.level = 1}, &share);
    }
    Attempt attempt = {.effort = effort};
    if (!claim.refutation) {
        Budget share = budget_within(budget, budget->steps - budget->steps / 5);
        Goal goal = goal_of_clause(knowledge, &share, claim.clause);
        FOR_EACH (Step *, hint, hints) {
            goal_add(&goal, hint, ROLE_CONCLUSION);
        }
        claim.refutation = solve(&attempt, &goal);
    }
    if (!claim.refutation && !attempt.is_false && choices.count > 0) {
        claim.refutation = refute_as_one_lemma(knowledge, claim, whole, effort, budget);
    }
    return claim.refutation ? knowledge_check(knowledge, claim) : NULL;
}

Theorem *search_conjecture(Knowledge *knowledge, Formula *formula, Effort effort, Budget *budget) {
    formula = formula_close(formula);
    Claim claim = {logic_clause(&knowledge->kernel->logic, formula), .formula = formula};
    Trials trials = {knowledge, .budget = budget};
    if (trials_run(&trials, claim.clause.literals) == TRIAL_FAILED) {
        return NULL;
    }
    knowledge_trace(knowledge, "guess", claim.clause);
    knowledge->guess_depth++;
    Theorem *theorem = search_claim(knowledge, claim, (StepList){0}, effort, budget);
    knowledge->guess_depth--;
    if (theorem) {
        search_learn(knowledge, theorem);
    }
    return theorem;
}
