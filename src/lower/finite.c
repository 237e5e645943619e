// Ops on a few bits become tables of their results, since tests of bits are badly predicted.
#include "lower/module.h"

#include "eval/interpreter.h"

enum {
    MOST_INDEX_BITS = 12,
    MOST_ENTRIES_FOR_EACH_STEP = 16, // a table is no gain for an op that makes a test or two
    MOST_ENTRY_STEPS = 200,
    MOST_PROGRAM_STEPS = 1000 * 1000,
};

static int bits_of(Module *module, Sort *sort) {
    const Layout *layout = layout_of(module->layouts, sort);
    return layout->kind == LAYOUT_PACKED && !layout->is_spread ? layout->bits : -1;
}

bool finite_has_packed_signature(Module *module, const Op *op) {
    FOR_EACH (Sort *, sort, op->arguments) {
        if (bits_of(module, sort) < 0) {
            return false;
        }
    }
    return bits_of(module, op->result) >= 0;
}

// The value with these bits, or NULL if there is none.
static Term *unpack(Module *module, Sort *sort, uint64_t bits) {
    const Layout *layout = layout_of(module->layouts, sort);
    uint64_t index = bits & ((UINT64_C(1) << layout->index_bits) - 1);
    if (index >= (uint64_t)sort->constructors.count) {
        return NULL;
    }
    Op *constructor = sort->constructors.items[index];
    TermList fields = {0};
    FOR_EACH (int, place, layout->constructors[index].places) {
        LIST_PUSH(fields, unpack(module, constructor->arguments.items[place_index], bits >> place));
        if (!LIST_LAST(fields)) {
            return NULL;
        }
    }
    return term_call(constructor, fields.items);
}

// Leaves NULL where the index stands for no arguments. Fails if the op is undefined or slow.
static bool find_entry(Module *module, Op *op, uint64_t index, Term **entry) {
    ValueList arguments = {0};
    FOR_EACH (Sort *, sort, op->arguments) {
        Term *argument = unpack(module, sort, index);
        if (!argument) {
            return true;
        }
        LIST_PUSH(arguments, value_of_term(argument));
        index >>= bits_of(module, sort);
    }
    Budget budget = budget_of_steps(MOST_ENTRY_STEPS);
    Outcome outcome = interpreter_apply(module->interpreter, op, arguments.items, &budget);
    module->tabulating_steps += budget.spent + op->arguments.count;
    if (outcome.kind == OUTCOME_VALUE) {
        *entry = value_to_term(outcome.value, op->result);
    }
    return *entry && module->tabulating_steps < MOST_PROGRAM_STEPS;
}

static bool makes_tests(const Body *body) {
    bool looks_up = false;
    FOR_EACH (Step *, step, body->blocks.items[0]->steps) {
        looks_up |= step->kind == STEP_CALL || step->operation == OPERATION_LOOK_UP;
    }
    return looks_up || body->blocks.count > 1;
}

TermList finite_tabulate(Module *module, const Draft *draft) {
    Op *op = draft->op;
    if (op->origin || op->arguments.count == 0 || !finite_has_packed_signature(module, op) ||
        !makes_tests(draft->body) || module->tabulating_steps >= MOST_PROGRAM_STEPS) {
        return (TermList){0};
    }
    int bits = 0;
    FOR_EACH (Sort *, sort, op->arguments) {
        bits += bits_of(module, sort);
    }
    if (bits > MOST_INDEX_BITS || (1 << bits) > MOST_ENTRIES_FOR_EACH_STEP * draft->size) {
        return (TermList){0};
    }
    if (!module->interpreter) {
        module->interpreter = interpreter_new((InterpreterOptions){0});
    }
    TermList table = {0};
    for (int index = 0; index < 1 << bits; index++) {
        LIST_PUSH(table, NULL);
        if (!find_entry(module, op, (uint64_t)index, &table.items[index])) {
            return (TermList){0};
        }
    }
    return table;
}
