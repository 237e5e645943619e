#include "prove/testing/truth.h"

#include "base/limits.h"
#include "core/subterms.h"

enum { MOST_INSTANCES = 20000, SMALL_SAMPLES = 40, RANDOM_SAMPLES = 24, SAMPLE_SIZE = 5 };

typedef struct Trial {
    Model *model;
    int64_t term_steps;
    Budget *budget;
} Trial;

static Truth judge(const Trial *trial, Formula *formula, Assignment assignment);

static Truth certainly(bool is_true) {
    return is_true ? TRUTH_TRUE : TRUTH_FALSE;
}

static Truth weaker(Truth left, Truth right) {
    return left < right ? left : right;
}

static Outcome evaluate(const Trial *trial, Term *term, Assignment assignment) {
    Budget share = budget_within(trial->budget, trial->term_steps);
    if (!budget_spend(&share, 1)) {
        return (Outcome){.kind = OUTCOME_EXHAUSTED};
    }
    return model_evaluate(trial->model, term, assignment.variables, assignment.values, &share);
}

static bool is_settled(Outcome outcome) {
    return outcome.kind == OUTCOME_VALUE || outcome.kind == OUTCOME_UNDEFINED;
}

static Truth judge_equation(const Trial *trial, Formula *formula, Assignment assignment) {
    Outcome left = evaluate(trial, formula->equation.left, assignment);
    Outcome right = is_settled(left) ? evaluate(trial, formula->equation.right, assignment) : left;
    if (!is_settled(right)) {
        return TRUTH_UNKNOWN;
    }
    if (left.kind != OUTCOME_VALUE || right.kind != OUTCOME_VALUE) {
        return certainly(left.kind == right.kind);
    }
    Budget share = budget_within(trial->budget, trial->term_steps);
    bool is_equal = value_equal_within(left.value, right.value, &share);
    return budget_spend(&share, 0) ? certainly(is_equal) : TRUTH_UNKNOWN;
}

static Truth judge_term(const Trial *trial, Formula *formula, Assignment assignment) {
    Outcome outcome = evaluate(trial, formula->term, assignment);
    if (!is_settled(outcome)) {
        return TRUTH_UNKNOWN;
    }
    return certainly(
        outcome.kind == OUTCOME_VALUE &&
        (formula->kind == FORMULA_DEFINED || value_equal(outcome.value, value_of_bool(true))));
}

// The conjunction of the two parts, each negated if its sign is -1.
static Truth judge_both(const Trial *trial, Formula *formula, Assignment assignment, int left_sign,
                        int right_sign) {
    Truth left = left_sign * judge(trial, formula->pair.left, assignment);
    return left == TRUTH_FALSE
               ? left
               : weaker(left, right_sign * judge(trial, formula->pair.right, assignment));
}

static ValueList sample_rows(Sampler *sampler, Sort *sort) {
    ValueList smallest = sampler_smallest(sampler, sort, SMALL_SAMPLES);
    ValueList rows = {0};
    LIST_APPEND(rows, smallest);
    Random random = {0};
    for (int i = 0; i < RANDOM_SAMPLES && smallest.count > 0; i++) {
        LIST_PUSH(rows, sampler_random(sampler, &random, sort, SAMPLE_SIZE));
    }
    return rows;
}

// Whether the body, negated if the sign is -1, holds for all values of the bound variables.
static Truth judge_all(const Trial *trial, Formula *formula, Assignment outer, int sign) {
    TermList bound = formula->quantifier.variables;
    TermList variables = {0};
    Value *values = NEW_ARRAY(Value, outer.variables.count + bound.count);
    LIST_APPEND(variables, bound);
    FOR_EACH (Term *, variable, outer.variables) {
        if (terms_index(bound, variable) < 0) {
            values[variables.count] = outer.values[variable_index];
            LIST_PUSH(variables, variable);
        }
    }
    Sampler *sampler = model_sampler(trial->model);
    Sort *sort = samples_row_sort(bound);
    ValueList rows;
    Truth truth = TRUTH_TRUE;
    if (!model_is_closed(trial->model, sort) ||
        !sampler_all(sampler, sort, MOST_INSTANCES, &rows)) {
        rows = sample_rows(sampler, sort);
        truth = TRUTH_SEEMS_TRUE;
    }
    for (int i = 0; i < rows.count && truth != TRUTH_FALSE; i++) {
        if (budget_is_spent(trial->budget)) {
            return weaker(truth, TRUTH_UNKNOWN);
        }
        for (int j = 0; j < bound.count; j++) {
            values[j] = samples_row_values(&rows.items[i], bound)[j];
        }
        Assignment inner = {variables, values};
        truth = weaker(truth, sign * judge(trial, formula->quantifier.body, inner));
    }
    return truth;
}

static Truth judge_equivalence(const Trial *trial, Formula *formula, Assignment assignment) {
    Truth left = judge(trial, formula->pair.left, assignment);
    Truth right = judge(trial, formula->pair.right, assignment);
    return weaker(-weaker(left, -right), -weaker(-left, right));
}

static Truth judge(const Trial *trial, Formula *formula, Assignment assignment) {
    switch (formula->kind) {
    case FORMULA_HOLDS:
    case FORMULA_DEFINED:
        return judge_term(trial, formula, assignment);
    case FORMULA_EQUAL:
        return judge_equation(trial, formula, assignment);
    case FORMULA_NOT:
        return -judge(trial, formula->negated, assignment);
    case FORMULA_AND:
        return judge_both(trial, formula, assignment, 1, 1);
    case FORMULA_OR:
        return -judge_both(trial, formula, assignment, -1, -1);
    case FORMULA_IMPLIES:
        return -judge_both(trial, formula, assignment, 1, -1);
    case FORMULA_IFF:
        return judge_equivalence(trial, formula, assignment);
    case FORMULA_ALL:
        return judge_all(trial, formula, assignment, 1);
    case FORMULA_EXISTS:
        return -judge_all(trial, formula, assignment, -1);
    }
    UNREACHABLE();
}

Truth truth_of(Model *model, Formula *formula, Assignment assignment, int64_t term_steps,
               Budget *budget) {
    return judge(&(Trial){model, term_steps, budget}, formula, assignment);
}
