#include "prove/testing/trials.h"

#include "prove/readback.h"
#include "prove/testing/tester.h"

enum { TEST_COUNT = 224, CALL_STEPS = 1000, MOST_UNKNOWN = 12, TINY_TESTS = 10 };

typedef enum State { STATE_NEW, STATE_VALUE, STATE_UNDEFINED, STATE_UNKNOWN } State;

typedef struct Column {
    Term *term;
    const Symbol *symbol;
    int number;       // of a variable; -1 if its sort has no values to try
    Formula *formula; // of a quantifier
    struct Column **children;
    unsigned char states[TEST_COUNT];
    Value values[TEST_COUNT];
} Column;

static Column *column_of(Trials *trials, Term *term) {
    Column *column = map_get(&trials->columns, term);
    if (column) {
        return column;
    }
    column = NEW(Column);
    column->term = term;
    column->symbol = knowledge_symbol(trials->knowledge, term);
    map_put(&trials->columns, term, column);
    budget_spend(trials->budget, 10);
    if (term->kind == TERM_VARIABLE) {
        TermList variables = {.items = &term, .count = 1};
        column->number =
            tester_can_assign(trials->knowledge->tester, variables) ? trials->variable_count++ : -1;
    } else if (column->symbol && column->symbol->kind == SYMBOL_QUANTIFIER) {
        column->formula = readback_term(&trials->knowledge->kernel->logic,
                                        term_call(term->call.op, column->symbol->parameters.items));
    }
    column->children = NEW_ARRAY(Column *, term_child_count(term) + 1);
    for (int i = 0; i < term_child_count(term); i++) {
        column->children[i] = column_of(trials, term_child(term, i));
    }
    return column;
}

static State apply(Trials *trials, Column *column, const Value *arguments, Value *result) {
    Model *model = tester_model(trials->knowledge->tester);
    Op *op = column->term->call.op;
    if (op->kind == OP_CONSTRUCTOR && op->result != sort_bool()) {
        *result = value_construct(op, arguments);
        return STATE_VALUE;
    }
    Budget budget = budget_within(trials->budget, CALL_STEPS);
    if (column->formula) {
        Assignment assignment = {column->symbol->parameters, arguments};
        Truth truth = truth_of(model, column->formula, assignment, CALL_STEPS, &budget);
        *result = value_of_bool(truth > 0);
        return truth == TRUTH_UNKNOWN ? STATE_UNKNOWN : STATE_VALUE;
    }
    bool is_domain = column->symbol && column->symbol->kind == SYMBOL_DOMAIN;
    Outcome outcome =
        model_apply(model, is_domain ? column->symbol->subject : op, arguments, &budget);
    if (outcome.kind != OUTCOME_VALUE && outcome.kind != OUTCOME_UNDEFINED) {
        return STATE_UNKNOWN;
    }
    *result = is_domain ? value_of_bool(outcome.kind == OUTCOME_VALUE) : outcome.value;
    return is_domain || outcome.kind == OUTCOME_VALUE ? STATE_VALUE : STATE_UNDEFINED;
}

static bool is_true(Value value) {
    return value.cell->constructor->index == 1;
}

static Value test_value(Knowledge *knowledge, Sort *sort, int variable, int test) {
    Random random = {hash_mix((uint64_t)test, (uint64_t)variable)};
    ValueList constants = knowledge->constants;
    if (constants.count == 0 || !sort_is_number(sort) || test % 8 != 7 ||
        random_below(&random, 4) == 0) {
        return tester_value(knowledge->tester, sort, variable, test);
    }
    Number near = constants.items[random_below(&random, constants.count)].number;
    return value_of_number(number_add(near, number_of(random_below(&random, 7) - 3)));
}

static State state_of(Trials *trials, Column *column, int test);

static State evaluate(Trials *trials, Column *column, int test) {
    Term *term = column->term;
    Value *result = &column->values[test];
    if (term->kind == TERM_VARIABLE) {
        if (column->number < 0) {
            return STATE_UNKNOWN;
        }
        *result = test_value(trials->knowledge, term->sort, column->number, test);
        return STATE_VALUE;
    }
    if (term->kind == TERM_NUMBER) {
        *result = value_of_number(term->number);
        return STATE_VALUE;
    }
    if (term->kind == TERM_ERROR) {
        return STATE_UNDEFINED;
    }
    int count = term->kind == TERM_IF ? 1 : term->call.count;
    Value arguments[count + 1];
    for (int i = 0; i < count; i++) {
        State state = state_of(trials, column->children[i], test);
        if (state != STATE_VALUE) {
            return state;
        }
        arguments[i] = column->children[i]->values[test];
    }
    if (term->kind == TERM_CALL) {
        return apply(trials, column, arguments, result);
    }
    Column *branch = column->children[is_true(arguments[0]) ? 1 : 2];
    State state = state_of(trials, branch, test);
    *result = branch->values[test];
    return state;
}

static State state_of(Trials *trials, Column *column, int test) {
    if (column->states[test] == STATE_NEW) {
        column->states[test] = evaluate(trials, column, test);
    }
    return column->states[test];
}

// The conclusion goes first, since it usually holds.
static TrialResult run_test(Trials *trials, LiteralList literals, Column **columns, int test) {
    TrialResult result = TRIAL_FAILED;
    for (int i = literals.count - 1; i >= 0; i--) {
        State state = state_of(trials, columns[i], test);
        if (state == STATE_VALUE && is_true(columns[i]->values[test]) == literals.items[i].truth) {
            return TRIAL_PASSED;
        }
        // That a call on tiny values does not end is a sign that it is undefined.
        if (state == STATE_UNKNOWN && test < TINY_TESTS && literals.items[i].truth &&
            columns[i]->symbol && columns[i]->symbol->kind == SYMBOL_DOMAIN &&
            columns[i]->symbol->body) {
            state = STATE_UNDEFINED;
        }
        if (state != STATE_VALUE && result != TRIAL_UNTESTED) {
            result = state == STATE_UNKNOWN ? TRIAL_UNTESTED : TRIAL_UNDEFINED;
        }
    }
    return result;
}

TrialResult trials_run(Trials *trials, LiteralList literals) {
    Column *columns[literals.count + 1];
    FOR_EACH (Literal, literal, literals) {
        columns[literal_index] = column_of(trials, literal.atom);
    }
    int unknown_count = 0;
    for (int test = 0; test < TEST_COUNT; test++) {
        TrialResult result = run_test(trials, literals, columns, test);
        if (!budget_spend(trials->budget, 1)) {
            return TRIAL_UNTESTED;
        }
        if (result >= TRIAL_UNDEFINED) {
            return result;
        }
        if (result == TRIAL_UNTESTED && ++unknown_count > MOST_UNKNOWN) {
            return test < MOST_UNKNOWN + 4 ? TRIAL_UNTESTED : TRIAL_PASSED;
        }
    }
    return TRIAL_PASSED;
}
