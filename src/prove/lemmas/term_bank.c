#include "prove/lemmas/term_bank.h"

enum {
    CALL_STEPS = 1500,
    LARGEST_RESULT = 2000,
    MOST_REMEMBERED = 400 * 1000,
    MOST_CONSTRUCTORS = 8
};

static const Result undefined_result = {1, {.kind = OUTCOME_UNDEFINED}};
static const Result unknown_result = {2, {.kind = OUTCOME_EXHAUSTED}};

static const void *key_of(uint64_t hash) {
    return (const void *)(uintptr_t)(hash | 1);
}

static Map sorts_of(OpList ops) {
    Map sorts = {0};
    FOR_EACH (Op *, op, ops) {
        map_add(&sorts, op->result);
        FOR_EACH (Sort *, argument, op->arguments) {
            map_add(&sorts, argument);
        }
    }
    return sorts;
}

OpList bank_vocabulary(OpList ops, TermList variables) {
    Map sorts = sorts_of(ops);
    FOR_EACH (Term *, variable, variables) {
        map_add(&sorts, variable->sort);
    }
    Map words = {0};
    FOR_EACH (MapEntry, entry, sorts.entries) {
        Sort *sort = (Sort *)entry.key;
        for (int i = 0; i < sort->constructors.count && i < MOST_CONSTRUCTORS; i++) {
            map_add(&words, sort->constructors.items[i]);
        }
        if (sort_is_number(sort)) {
            map_add(&words, op_primitive(PRIMITIVE_ADD, sort));
        }
    }
    FOR_EACH (Op *, op, ops) {
        map_add(&words, op);
    }
    OpList vocabulary = {0};
    FOR_EACH (MapEntry, entry, words.entries) {
        if (((Op *)entry.key)->arguments.count <= BANK_MOST_ARGUMENTS) {
            LIST_PUSH(vocabulary, (Op *)entry.key);
        }
    }
    return vocabulary;
}

static Op *new_connective(const char *name, Term *(*connect)(Term *left, Term *right)) {
    TermList parameters = {0};
    LIST_PUSH(parameters, term_new_variable("p", sort_bool()));
    LIST_PUSH(parameters, term_new_variable("q", sort_bool()));
    Op *op = op_new(name_intern(name), op_primitive(PRIMITIVE_EQUAL, sort_bool())->arguments,
                    sort_bool());
    op_define(op, definition_new(parameters, connect(parameters.items[0], parameters.items[1])));
    return op;
}

void bank_add_connectives(Bank *bank) {
    Tester *tester = bank->tester;
    if (!tester->conjunction) {
        tester->conjunction = new_connective("and", term_and);
        tester->disjunction = new_connective("or", term_or);
    }
    LIST_PUSH(bank->ops, op_primitive(PRIMITIVE_NOT, sort_bool()));
    LIST_PUSH(bank->ops, tester->conjunction);
    LIST_PUSH(bank->ops, tester->disjunction);
}

static const Result *result_of(Outcome outcome) {
    if (outcome.kind != OUTCOME_VALUE) {
        return outcome.kind == OUTCOME_UNDEFINED ? &undefined_result : &unknown_result;
    }
    if (samples_is_larger(outcome.value, LARGEST_RESULT)) {
        return &unknown_result;
    }
    Result *result = NEW(Result);
    *result = (Result){hash_mix(3, value_hash(outcome.value)), outcome};
    return result;
}

static Entry *entry_new(const Bank *bank, Term *term) {
    Entry *entry = NEW(Entry);
    *entry = (Entry){term, NEW_ARRAY(const Result *, bank->test_count)};
    return entry;
}

void bank_add_numerals(Bank *bank, long last, int cost) {
    Map sorts = sorts_of(bank->ops);
    FOR_EACH (MapEntry, sort, sorts.entries) {
        for (long number = 0; sort_is_number(sort.key) && number <= last; number++) {
            Entry *entry = entry_new(bank, term_small(number, (Sort *)sort.key));
            const Result *result = result_of((Outcome){.value = value_of_term(entry->term)});
            for (int test = 0; test < bank->test_count; test++) {
                entry->results[test] = result;
            }
            bank_keep(bank, entry, cost);
        }
    }
}

Entry *bank_evaluate(const Bank *bank, Term *term, TermList variables, const Value *const *rows,
                     Budget *budget) {
    Entry *entry = entry_new(bank, term);
    for (int test = 0; test < bank->test_count; test++) {
        Budget share = budget_within(budget, CALL_STEPS);
        entry->results[test] = result_of(
            model_evaluate(tester_model(bank->tester), term, variables, rows[test], &share));
    }
    return entry;
}

Term *bank_term(const Bank *bank, Op *op, Entry *const *arguments) {
    Term *terms[BANK_MOST_ARGUMENTS] = {0};
    for (int i = 0; i < op->arguments.count; i++) {
        terms[i] = arguments[i]->term;
    }
    if (op == bank->tester->conjunction) {
        return term_and(terms[0], terms[1]);
    }
    return op == bank->tester->disjunction ? term_or(terms[0], terms[1]) : term_call(op, terms);
}

const Result *bank_result(const Bank *bank, Op *op, Entry *const *arguments, int test,
                          Budget *budget) {
    Value values[BANK_MOST_ARGUMENTS];
    uint64_t hash = (uint64_t)op->id;
    for (int i = 0; i < op->arguments.count; i++) {
        const Result *argument = arguments[i]->results[test];
        if (argument->outcome.kind != OUTCOME_VALUE) {
            return argument;
        }
        values[i] = argument->outcome.value;
        hash = hash_mix(hash, argument->hash);
    }
    Map *calls = &bank->tester->calls;
    const Result *result = map_get(calls, key_of(hash));
    if (!result) {
        // Its own budget, so that what is remembered does not depend on who asked first.
        Budget own = budget_of_steps(CALL_STEPS);
        result = result_of(model_apply(tester_model(bank->tester), op, values, &own));
        budget_spend(budget, 4 + own.spent);
        if (calls->entries.count == MOST_REMEMBERED) {
            *calls = (Map){0};
        }
        map_put(calls, key_of(hash), result);
    }
    return result;
}

Entry *bank_apply(const Bank *bank, Op *op, Entry *const *arguments, Budget *budget) {
    Entry *entry = entry_new(bank, NULL);
    bool has_value = false;
    budget_spend(budget, bank->test_count / 2);
    for (int test = 0; test < bank->test_count; test++) {
        entry->results[test] = bank_result(bank, op, arguments, test, budget);
        if (entry->results[test] == &unknown_result) {
            return NULL;
        }
        has_value = has_value || entry->results[test] != &undefined_result;
    }
    entry->term = has_value ? bank_term(bank, op, arguments) : NULL;
    return has_value ? entry : NULL;
}

const void *bank_signature(const Bank *bank, const Entry *entry, TestSet tests) {
    uint64_t hash = (uint64_t)entry->term->sort->id;
    for (int test = 0; test < bank->test_count; test++) {
        if (tests >> test & 1) {
            hash = hash_mix(hash, entry->results[test]->hash);
        }
    }
    return key_of(hash);
}

Entry *bank_find(const Bank *bank, const Entry *entry) {
    return map_get(&bank->behaviours, bank_signature(bank, entry, ~(TestSet)0));
}

void bank_keep(Bank *bank, Entry *entry, int cost) {
    if (!bank_find(bank, entry)) {
        map_put(&bank->behaviours, bank_signature(bank, entry, ~(TestSet)0), entry);
    }
    while (bank->levels.count <= cost) {
        LIST_PUSH(bank->levels, NEW(Map));
    }
    Map *level = bank->levels.items[cost];
    if (!map_has(level, entry->term->sort)) {
        map_put(level, entry->term->sort, NEW(EntryList));
    }
    EntryList *entries = map_get(level, entry->term->sort);
    LIST_PUSH(*entries, entry);
}

typedef struct Combining {
    const Bank *bank;
    Op *op;
    BankVisit visit;
    void *context;
    Entry *arguments[BANK_MOST_ARGUMENTS];
} Combining;

static bool combine_from(Combining *combining, int next, int cost) {
    SortList sorts = combining->op->arguments;
    if (next == sorts.count) {
        return cost > 0 ||
               combining->visit(combining->context, combining->op, combining->arguments);
    }
    for (int own = next + 1 == sorts.count ? cost : 0;
         own <= cost && own < combining->bank->levels.count; own++) {
        EntryList *entries = map_get(combining->bank->levels.items[own], sorts.items[next]);
        for (int i = 0; entries && i < entries->count; i++) {
            combining->arguments[next] = entries->items[i];
            if (!combine_from(combining, next + 1, cost - own)) {
                return false;
            }
        }
    }
    return true;
}

bool bank_combine(const Bank *bank, Op *op, int cost, BankVisit visit, void *context) {
    return combine_from(&(Combining){bank, op, visit, context, {0}}, 0, cost);
}
