// Theory exploration, one term size at a time: build the terms, sort them into classes by their
// results, yield the equations within classes, and then those that hold under a condition.
#include "prove/lemmas/conjecture.h"

#include "core/subterms.h"
#include "prove/lemmas/known_equations.h"
#include "prove/lemmas/term_bank.h"

#include <stdlib.h>

enum {
    MOST_SIZE = 7,
    MOST_TERMS_OF_A_SIZE = 40 * 1000,
    MOST_CONDITION_SIZE = 3,
    MOST_CONDITIONAL_SIZE = 6,
    MOST_CONDITIONS = 24,
    FEWEST_TESTS_MET = 8,
};

// A term of the current size, before it is evaluated.
typedef struct Draft {
    Term *term;
    Op *op;
    Entry *arguments[BANK_MOST_ARGUMENTS];
} Draft;

typedef struct Candidate {
    Equation equation;
    int variable_count;
    Entry *entry; // to keep if the equation turns out false
} Candidate;

typedef struct Condition {
    Term *term;
    TestSet tests;  // in which it holds
    Map behaviours; // signature on those tests -> Entry *
    int sorted;     // how many kept entries it has seen
} Condition;

typedef enum Phase { PHASE_SORTING, PHASE_EQUATIONS, PHASE_CONDITIONAL, PHASE_FINISHED } Phase;

struct Exploration {
    Bank bank;
    KnownEquations known;
    int size;
    Phase phase;
    int next; // draft or candidate
    LIST(Draft) drafts;
    LIST(Candidate) candidates;
    EntryList kept;
    LIST(Condition *) conditions;
};

static void keep(Exploration *exploration, Entry *entry) {
    bank_keep(&exploration->bank, entry, entry->term->size);
    LIST_PUSH(exploration->kept, entry);
}

static const char *variable_name(Sort *sort, int index) {
    static const char *const plain[] = {"x", "y", "z"};
    static const char *const lists[] = {"xs", "ys", "zs"};
    static const char *const others[] = {"a", "b", "c"};
    Op *empty;
    Op *link;
    if (sort->constructors.count == 0) {
        return plain[index];
    }
    return sort_is_list(sort, &empty, &link) ? lists[index] : others[index];
}

// Three variables for a sort that some op takes twice, as associativity needs; else two.
static void add_variables(Exploration *exploration) {
    Bank *bank = &exploration->bank;
    Map counts = {0};
    FOR_EACH (Op *, op, bank->ops) {
        Map seen = {0};
        FOR_EACH (Sort *, sort, op->arguments) {
            map_add(&counts, sort);
            if (!map_add(&seen, sort)) {
                map_put(&counts, sort, op);
            }
        }
    }
    int number = 0;
    Budget budget = budget_of_steps(INT32_MAX);
    FOR_EACH (MapEntry, entry, counts.entries) {
        Sort *sort = (Sort *)entry.key;
        for (int i = 0; i < (entry.value && entry.value != sort ? 3 : 2); i++, number++) {
            Term *variable = term_new_variable(name_intern(variable_name(sort, i)), sort);
            TermList variables = {&variable, 1, 0};
            if (!tester_can_assign(bank->tester, variables)) {
                break;
            }
            Value values[BANK_MOST_TESTS];
            const Value *rows[BANK_MOST_TESTS];
            for (int test = 0; test < BANK_MOST_TESTS; test++) {
                values[test] = tester_value(bank->tester, sort, number, test);
                rows[test] = &values[test];
            }
            keep(exploration, bank_evaluate(bank, variable, variables, rows, &budget));
        }
    }
}

static bool add_draft(void *context, Op *op, Entry *const *arguments) {
    Exploration *exploration = context;
    Draft draft = {.term = bank_term(&exploration->bank, op, arguments), .op = op};
    for (int i = 0; i < op->arguments.count; i++) {
        draft.arguments[i] = arguments[i];
    }
    LIST_PUSH(exploration->drafts, draft);
    return exploration->drafts.count < MOST_TERMS_OF_A_SIZE;
}

static int compare_drafts(const void *left, const void *right) {
    return term_compare(((const Draft *)left)->term, ((const Draft *)right)->term);
}

static void start_size(Exploration *exploration, Budget *budget) {
    bool was_cut = exploration->drafts.count >= MOST_TERMS_OF_A_SIZE;
    exploration->drafts.count = 0;
    exploration->candidates.count = 0;
    exploration->next = 0;
    exploration->phase = PHASE_SORTING;
    if (was_cut || ++exploration->size > MOST_SIZE) {
        exploration->phase = PHASE_FINISHED;
        return;
    }
    FOR_EACH (Op *, op, exploration->bank.ops) {
        bank_combine(&exploration->bank, op, exploration->size - 1, add_draft, exploration);
    }
    budget_spend(budget, 4 * exploration->drafts.count);
    if (exploration->drafts.count > 0) {
        qsort(exploration->drafts.items, exploration->drafts.count, sizeof(Draft), compare_drafts);
    }
}

Exploration *exploration_new(Tester *tester, OpList ops) {
    Exploration *exploration = NEW(Exploration);
    exploration->bank = (Bank){.tester = tester,
                               .ops = bank_vocabulary(ops, (TermList){0}),
                               .test_count = BANK_MOST_TESTS};
    add_variables(exploration);
    bank_add_numerals(&exploration->bank, 1, 1);
    exploration->phase = PHASE_CONDITIONAL;
    return exploration;
}

static bool uses_definition(Term *term) {
    bool uses = term->kind == TERM_CALL &&
                (term->call.op->kind == OP_DEFINED || term->call.op->kind == OP_LOOSE);
    for (int i = 0; !uses && i < term_child_count(term); i++) {
        uses = uses_definition(term_child(term, i));
    }
    return uses;
}

static void add_candidate(Exploration *exploration, Equation equation, Entry *entry) {
    int count = term_variables(equation.left).count;
    LIST_PUSH(exploration->candidates, (Candidate){equation, count, entry});
}

// The most general first, so that its instances can be left out.
static int compare_candidates(const void *first, const void *second) {
    const Candidate *left = first;
    const Candidate *right = second;
    if (left->equation.left->size != right->equation.left->size) {
        return left->equation.left->size - right->equation.left->size;
    }
    if (left->variable_count != right->variable_count) {
        return right->variable_count - left->variable_count;
    }
    int order = term_compare(left->equation.left, right->equation.left);
    return order != 0 || !left->equation.condition
               ? order
               : term_compare(left->equation.condition, right->equation.condition);
}

static void start_yielding(Exploration *exploration, Phase phase) {
    exploration->phase = phase;
    exploration->next = 0;
    if (exploration->candidates.count > 0) {
        qsort(exploration->candidates.items, exploration->candidates.count, sizeof(Candidate),
              compare_candidates);
    }
}

static void sort_draft(Exploration *exploration, const Draft *draft, Budget *budget) {
    Entry *entry = bank_apply(&exploration->bank, draft->op, draft->arguments, budget);
    Entry *earlier = entry ? bank_find(&exploration->bank, entry) : NULL;
    if (entry && !earlier) {
        keep(exploration, entry);
    } else if (entry && (uses_definition(entry->term) || uses_definition(earlier->term))) {
        add_candidate(exploration, (Equation){NULL, entry->term, earlier->term}, entry);
    }
}

static void add_condition(Exploration *exploration, const Entry *entry, bool truth) {
    Condition condition = {.term = truth ? entry->term : term_not(entry->term)};
    FOR_EACH (Condition *, earlier, exploration->conditions) {
        if (term_match(earlier->term, condition.term, NULL, &(Substitution){0})) {
            return;
        }
    }
    for (int test = 0; test < BANK_MOST_TESTS; test++) {
        Outcome outcome = entry->results[test]->outcome;
        if (outcome.kind == OUTCOME_VALUE && value_equal(outcome.value, value_of_bool(truth))) {
            condition.tests |= (TestSet)1 << test;
        }
    }
    if (__builtin_popcountll(condition.tests) >= FEWEST_TESTS_MET &&
        exploration->conditions.count < MOST_CONDITIONS) {
        LIST_PUSH(exploration->conditions, memory_copy(&condition, sizeof condition));
    }
}

// A predicate on distinct variables.
static bool is_condition(Term *term) {
    return term->sort == sort_bool() && term->kind == TERM_CALL && term->call.count > 0 &&
           term->size <= MOST_CONDITION_SIZE && term_variables(term).count == term->size - 1;
}

static bool speaks_of(Term *term, Term *condition) {
    TermList variables = term_variables(condition);
    FOR_EACH (Term *, variable, variables) {
        if (!term_contains(term, variable)) {
            return false;
        }
    }
    return true;
}

static void sort_under(Exploration *exploration, Condition *condition, Budget *budget) {
    for (; condition->sorted < exploration->kept.count; condition->sorted++) {
        Entry *entry = exploration->kept.items[condition->sorted];
        const void *signature = bank_signature(&exploration->bank, entry, condition->tests);
        Entry *earlier = map_get(&condition->behaviours, signature);
        budget_spend(budget, 2);
        if (!earlier) {
            map_put(&condition->behaviours, signature, entry);
        } else if (speaks_of(term_after(entry->term, earlier->term), condition->term) &&
                   !term_contains(entry->term, condition->term) &&
                   !(entry->term->sort == sort_bool() &&
                     term_contains(condition->term, entry->term))) {
            add_candidate(exploration, (Equation){condition->term, entry->term, earlier->term},
                          NULL);
        }
    }
}

static void start_conditional(Exploration *exploration, Budget *budget) {
    exploration->candidates.count = 0;
    FOR_EACH (Entry *, entry, exploration->kept) {
        if (entry->term->size == exploration->size && is_condition(entry->term)) {
            add_condition(exploration, entry, true);
            add_condition(exploration, entry, false);
        }
    }
    for (int i = 0; exploration->size <= MOST_CONDITIONAL_SIZE && i < exploration->conditions.count;
         i++) {
        sort_under(exploration, exploration->conditions.items[i], budget);
    }
    start_yielding(exploration, PHASE_CONDITIONAL);
}

static Formula *try_candidate(Exploration *exploration, Candidate candidate, Budget *budget) {
    if (known_equations_reduce(&exploration->known, candidate.equation, budget)) {
        return NULL;
    }
    // The test is not cut short by the caller's budget, so that no candidate slips through.
    Budget own = budget_of_steps(TESTER_QUICK_STEPS);
    Formula *formula = equation_formula(candidate.equation);
    bool is_false = tester_refutes(exploration->bank.tester, formula, &own);
    budget_spend(budget, own.spent);
    if (is_false && candidate.entry) {
        keep(exploration, candidate.entry);
    }
    if (!is_false) {
        known_equations_add(&exploration->known, candidate.equation);
    }
    return is_false ? NULL : formula;
}

Formula *exploration_next(Exploration *exploration, Budget *budget) {
    Formula *conjecture = NULL;
    while (!conjecture && exploration->phase != PHASE_FINISHED && budget_spend(budget, 1)) {
        int next = exploration->next++;
        if (exploration->phase == PHASE_SORTING && next < exploration->drafts.count) {
            sort_draft(exploration, &exploration->drafts.items[next], budget);
        } else if (exploration->phase == PHASE_SORTING) {
            start_yielding(exploration, PHASE_EQUATIONS);
        } else if (next < exploration->candidates.count) {
            conjecture = try_candidate(exploration, exploration->candidates.items[next], budget);
        } else if (exploration->phase == PHASE_EQUATIONS) {
            start_conditional(exploration, budget);
        } else {
            start_size(exploration, budget);
        }
    }
    return conjecture;
}

void exploration_know(Exploration *exploration, Formula *law) {
    known_equations_add_law(&exploration->known, law);
}
