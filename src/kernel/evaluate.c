#include "kernel/evaluate.h"

#include "eval/interpreter.h"

enum { MOST_CELLS = 2000 };

static bool fits(Value value, int *room) {
    if (value_is_number(value) || --*room < 0) {
        return *room >= 0;
    }
    for (int i = 0; i < value.cell->constructor->arguments.count; i++) {
        if (!fits(value.cell->fields[i], room)) {
            return false;
        }
    }
    return true;
}

static Outcome run(Logic *logic, Term *term, Budget *budget) {
    if (!logic->interpreter) {
        logic->interpreter = interpreter_new((InterpreterOptions){0});
    }
    return interpreter_evaluate(logic->interpreter, term, (TermList){0}, NULL, budget);
}

// Where a term has a value, the logic gives it the same one. Where it has none, that says something
// only of the domain of a call whose arguments are values.
Term *evaluate_ground(Logic *logic, Term *term, Budget *budget) {
    if (term->variable_bits) {
        return NULL;
    }
    const Symbol *symbol = term->kind == TERM_CALL ? logic_symbol(logic, term->call.op) : NULL;
    if (!symbol || symbol->kind != SYMBOL_DOMAIN) {
        Outcome outcome = run(logic, term, budget);
        return outcome.kind == OUTCOME_VALUE && fits(outcome.value, &(int){MOST_CELLS})
                   ? value_to_term(outcome.value, term->sort)
                   : NULL;
    }
    OutcomeKind kind = run(logic, term_call(symbol->subject, term->call.arguments), budget).kind;
    bool has_values = true;
    for (int i = 0; i < term->call.count; i++) {
        has_values &= term->call.arguments[i]->is_value;
    }
    return kind == OUTCOME_VALUE || (kind == OUTCOME_UNDEFINED && has_values)
               ? term_bool(kind == OUTCOME_VALUE)
               : NULL;
}
