// Counterexamples in words.
#include "base/limits.h"
#include "core/print.h"
#include "core/subterms.h"
#include "prove/testing/tester.h"

#include <string.h>

enum { MOST_FACTS = 24, MOST_RESULTS = 6, LONGEST_RESULT = 400, LARGEST_SHOWN_VALUE = 100 * 1000 };

typedef struct Describing {
    Map members; // Sort * -> TermList *, the made-up constants
} Describing;

// The members of `elem` are elem1, elem2 and so on.
static Term *member_term(Describing *describing, Sort *sort, long index) {
    if (!map_has(&describing->members, sort)) {
        map_put(&describing->members, sort, NEW(TermList));
    }
    TermList *members = map_get(&describing->members, sort);
    while (members->count <= index) {
        const char *name =
            string_format("%.*s%d", (int)strcspn(sort->name, "("), sort->name, members->count + 1);
        LIST_PUSH(*members, term_call(op_new(name_intern(name), (SortList){0}, sort), NULL));
    }
    return members->items[index];
}

static Term *value_term(Describing *describing, Value value, Sort *sort) {
    if (value_is_number(value)) {
        return sort->kind == SORT_LOOSE ? member_term(describing, sort, number_small(value.number))
                                        : term_number(value.number, sort);
    }
    Op *constructor = value.cell->constructor;
    TermList fields = {0};
    FOR_EACH (Sort *, field, constructor->arguments) {
        LIST_PUSH(fields, value_term(describing, value.cell->fields[field_index], field));
    }
    return term_call(constructor, fields.items);
}

static const char *outcome_line(Describing *describing, Term *term, Outcome outcome) {
    if (outcome.kind == OUTCOME_UNDEFINED) {
        return string_format("%s is undefined", term_text(term));
    }
    const char *value = samples_is_larger(outcome.value, LARGEST_SHOWN_VALUE)
                            ? NULL
                            : term_text(value_term(describing, outcome.value, term->sort));
    return string_format("%s is %s", term_text(term),
                         value && strlen(value) <= LONGEST_RESULT ? value : "too long to show");
}

static StringList model_lines(Describing *describing, Model *model, SortList sorts,
                              LooseCallList facts) {
    StringList lines = {0};
    int size = model_options(model).loose_size;
    FOR_EACH (Sort *, sort, sorts) {
        if (model_is_closed(model, sort)) {
            LIST_PUSH(lines,
                      string_format("%s has %d member%s", sort->name, size, size == 1 ? "" : "s"));
        }
    }
    for (int i = 0; i < facts.count && i < MOST_FACTS; i++) {
        LooseCall fact = facts.items[i];
        TermList arguments = {0};
        FOR_EACH (Sort *, sort, fact.op->arguments) {
            LIST_PUSH(arguments, value_term(describing, fact.arguments[sort_index], sort));
        }
        if (fact.outcome.kind == OUTCOME_VALUE || fact.outcome.kind == OUTCOME_UNDEFINED) {
            LIST_PUSH(lines,
                      outcome_line(describing, term_call(fact.op, arguments.items), fact.outcome));
        }
    }
    if (facts.count > MOST_FACTS) {
        LIST_PUSH(lines, string_format("and %d more calls of loose ops", facts.count - MOST_FACTS));
    }
    return lines;
}

static bool is_worth_showing(Question question, Term *term) {
    bool is_worth = term->kind != TERM_VARIABLE && !term->is_value;
    TermList variables = term_variables(term);
    FOR_EACH (Term *, variable, variables) {
        is_worth = is_worth && terms_index(question.variables, variable) >= 0;
    }
    return is_worth && strlen(term_text(term)) <= LONGEST_RESULT;
}

Counterexample *counterexample_describe(Model *model, Question question, const Value *values,
                                        SortList loose_sorts, int64_t term_steps) {
    Describing describing = {0};
    Counterexample *counterexample = NEW(Counterexample);
    counterexample->variables = question.variables;
    FOR_EACH (Term *, variable, question.variables) {
        LIST_PUSH(counterexample->values,
                  value_term(&describing, values[variable_index], variable->sort));
    }
    LooseCallList facts = {0};
    Map shown = {0};
    TermList terms = formula_terms(question.body);
    model_record(model, &facts);
    FOR_EACH (Term *, term, terms) {
        Budget budget = budget_of_steps(term_steps);
        if (shown.entries.count == MOST_RESULTS || !is_worth_showing(question, term) ||
            !map_add(&shown, term)) {
            continue;
        }
        Outcome outcome = model_evaluate(model, term, question.variables, values, &budget);
        if (outcome.kind == OUTCOME_VALUE || outcome.kind == OUTCOME_UNDEFINED) {
            LIST_PUSH(counterexample->results, outcome_line(&describing, term, outcome));
        }
    }
    model_record(model, NULL);
    counterexample->model = model_lines(&describing, model, loose_sorts, facts);
    return counterexample;
}

StringList counterexample_lines(const Counterexample *counterexample) {
    StringList lines = {0};
    FOR_EACH (Term *, variable, counterexample->variables) {
        LIST_PUSH(lines, string_format("%s = %s", variable->variable->name,
                                       term_text(counterexample->values.items[variable_index])));
    }
    FOR_EACH (const char *, line, counterexample->model) {
        LIST_PUSH(lines, string_format("where %s", line));
    }
    FOR_EACH (const char *, line, counterexample->results) {
        LIST_PUSH(lines, string_format("then %s", line));
    }
    return lines;
}
