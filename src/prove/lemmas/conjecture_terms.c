// The search for terms that equal a given one. A term costs as much as it has ops, and the
// outermost op is tried test by test, so that the last and largest level is never built.
#include "core/subterms.h"
#include "prove/lemmas/conjecture.h"
#include "prove/lemmas/term_bank.h"

enum {
    TESTS = 20,
    FEWEST_TESTS = 6,
    MOST_DRAWS = 500,
    TERM_STEPS = 1500,
    MOST_COST = 5,
    MOST_FOUND = 4,
    MOST_KEPT = 6000,
};

typedef struct Quest {
    Bank bank;
    Entry *target;
    FormulaList conditions;
    Budget *budget;
    int cost;
    TermList found;
} Quest;

// Rows of values that meet the conditions, and for which the target gives an answer.
static const Value *const *draw_rows(Quest *quest, Term *target, TermList variables) {
    Tester *tester = quest->bank.tester;
    Model *model = tester_model(tester);
    const Value **rows = NEW_ARRAY(const Value *, TESTS);
    // The later draws are larger, and tell more terms apart.
    for (int draw = 0; draw < MOST_DRAWS && quest->bank.test_count < TESTS; draw++) {
        Value *row = NEW_ARRAY(Value, variables.count + 1);
        FOR_EACH (Term *, variable, variables) {
            row[variable_index] = tester_value(tester, variable->sort, variable_index, 17 + draw);
        }
        bool fits = true;
        FOR_EACH (Formula *, condition, quest->conditions) {
            fits = fits && truth_of(model, condition, (Assignment){variables, row}, TERM_STEPS,
                                    quest->budget) >= TRUTH_SEEMS_TRUE;
        }
        if (fits && truth_of(model, formula_defined(target), (Assignment){variables, row},
                             TERM_STEPS, quest->budget) != TRUTH_UNKNOWN) {
            rows[quest->bank.test_count++] = row;
        }
    }
    return rows;
}

static void offer(Quest *quest, Term *term) {
    Term *target = quest->target->term;
    if (term_contains(term, target) || terms_index(quest->found, term) >= 0) {
        return;
    }
    Formula *claim = formula_equal(target, term);
    FOR_EACH (Formula *, condition, quest->conditions) {
        claim = formula_pair(FORMULA_IMPLIES, condition, claim);
    }
    if (!tester_refutes(quest->bank.tester, claim, quest->budget) &&
        !budget_is_spent(quest->budget)) {
        LIST_PUSH(quest->found, term);
    }
}

static bool try_outermost(void *context, Op *op, Entry *const *arguments) {
    Quest *quest = context;
    int test = 0;
    while (test < quest->bank.test_count &&
           bank_result(&quest->bank, op, arguments, test, quest->budget)->hash ==
               quest->target->results[test]->hash) {
        test++;
    }
    if (test == quest->bank.test_count) {
        offer(quest, bank_term(&quest->bank, op, arguments));
    }
    return budget_spend(quest->budget, 1 + test / 2) && quest->found.count < MOST_FOUND;
}

static bool behaves_as_target(const Quest *quest, const Entry *entry) {
    return bank_signature(&quest->bank, entry, ~(TestSet)0) ==
           bank_signature(&quest->bank, quest->target, ~(TestSet)0);
}

static void keep_if_new(Quest *quest, Entry *entry, int cost) {
    if (entry && entry->term != quest->target->term && !bank_find(&quest->bank, entry)) {
        bank_keep(&quest->bank, entry, cost);
    }
}

static bool keep_part(void *context, Op *op, Entry *const *arguments) {
    Quest *quest = context;
    keep_if_new(quest, bank_apply(&quest->bank, op, arguments, quest->budget), quest->cost);
    return !budget_is_spent(quest->budget) && quest->bank.behaviours.entries.count < MOST_KEPT;
}

// The target's variables cost nothing, and its other parts as much as one op.
static void add_own_parts(Quest *quest, TermList variables, const Value *const *rows) {
    Term *target = quest->target->term;
    TermList parts = {0};
    LIST_APPEND(parts, variables);
    TermList subterms = target->has_binders ? (TermList){0} : term_subterms(target);
    LIST_APPEND(parts, subterms);
    FOR_EACH (Term *, part, parts) {
        if (part == target || (part->kind == TERM_VARIABLE && part_index >= variables.count)) {
            continue;
        }
        Entry *entry = bank_evaluate(&quest->bank, part, variables, rows, quest->budget);
        if (behaves_as_target(quest, entry)) {
            offer(quest, part);
        }
        keep_if_new(quest, entry, part->kind == TERM_VARIABLE ? 0 : 1);
    }
}

static void offer_numeral(Quest *quest) {
    Outcome first = quest->target->results[0]->outcome;
    bool is_constant = first.kind == OUTCOME_VALUE && sort_is_number(quest->target->term->sort);
    for (int test = 1; is_constant && test < quest->bank.test_count; test++) {
        is_constant = quest->target->results[test]->hash == quest->target->results[0]->hash;
    }
    if (is_constant) {
        offer(quest, term_number(first.value.number, quest->target->term->sort));
    }
}

static void search_levels(Quest *quest) {
    Bank *bank = &quest->bank;
    bool has_room = true;
    int last_cost = quest->found.count > 0 ? 0 : MOST_COST;
    for (quest->cost = 1; quest->cost <= last_cost && !budget_is_spent(quest->budget);
         quest->cost++) {
        FOR_EACH (Op *, op, bank->ops) {
            if (op->result == quest->target->term->sort && quest->found.count < MOST_FOUND) {
                bank_combine(bank, op, quest->cost - 1, try_outermost, quest);
            }
        }
        // A cheap find may only swap arguments, so the next cheap level is still looked at.
        if (quest->found.count > 0 && last_cost == MOST_COST) {
            last_cost = quest->cost < 3 ? quest->cost + 1 : quest->cost;
        }
        FOR_EACH (Op *, op, bank->ops) {
            has_room = has_room && (quest->cost == last_cost ||
                                    bank_combine(bank, op, quest->cost - 1, keep_part, quest));
        }
    }
}

TermList conjecture_equal_terms(Tester *tester, Term *target, FormulaList conditions, OpList ops,
                                Budget *budget) {
    Formula *whole = formula_defined(target);
    FOR_EACH (Formula *, condition, conditions) {
        whole = formula_pair(FORMULA_AND, whole, condition);
    }
    TermList variables = formula_variables(whole);
    if (!tester_can_assign(tester, variables)) {
        return (TermList){0};
    }
    Quest quest = {.bank = {.tester = tester}, .conditions = conditions, .budget = budget};
    const Value *const *rows = draw_rows(&quest, target, variables);
    if (quest.bank.test_count < FEWEST_TESTS) {
        return (TermList){0};
    }
    TermList sorted_by = {0};
    LIST_APPEND(sorted_by, variables);
    LIST_PUSH(sorted_by, target);
    quest.bank.ops = bank_vocabulary(ops, sorted_by);
    if (target->sort == sort_bool()) {
        bank_add_connectives(&quest.bank);
    } else if (sort_is_number(target->sort)) {
        LIST_PUSH(quest.bank.ops, op_primitive(PRIMITIVE_MULTIPLY, target->sort));
    }
    quest.target = bank_evaluate(&quest.bank, target, variables, rows, budget);
    bank_add_numerals(&quest.bank, 1, 1);
    offer_numeral(&quest);
    add_own_parts(&quest, variables, rows);
    search_levels(&quest);
    return quest.found;
}
