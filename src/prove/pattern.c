#include "prove/pattern.h"

#include "core/subterms.h"
#include "prove/numbers.h"

#include <string.h>

enum { MOST_SUMS = 8, SMALL_TERM = 200 };

// Sums wait until the rest of the pattern has bound what it can.
typedef struct Match {
    Binding binding;
    int sum_count;
    Term *sums[MOST_SUMS];
    Term *targets[MOST_SUMS];
} Match;

Binding binding_empty(TermList variables) {
    return (Binding){variables, NEW_ARRAY(Term *, variables.count + 1)};
}

Binding binding_copy(Binding binding) {
    Binding copy = binding_empty(binding.variables);
    memcpy(copy.values, binding.values, sizeof(Term *) * binding.variables.count);
    return copy;
}

void binding_complete(Binding binding) {
    FOR_EACH (Term *, variable, binding.variables) {
        if (!binding.values[variable_index]) {
            binding.values[variable_index] = term_error(variable->sort, NULL);
        }
    }
}

bool binding_covers(Binding binding, Term *term) {
    FOR_EACH (Term *, variable, binding.variables) {
        if (!binding.values[variable_index] && (term->variable_bits & variable->variable_bits) &&
            term_contains(term, variable)) {
            return false;
        }
    }
    return true;
}

static Term *apply(void *context, Term *term) {
    Binding *binding = context;
    if (term->kind != TERM_VARIABLE) {
        return term->variable_bits ? term_map_children(term, apply, binding) : term;
    }
    int index = terms_index(binding->variables, term);
    return index >= 0 && binding->values[index] ? binding->values[index] : term;
}

Term *binding_apply(Binding binding, Term *term) {
    if (term->size <= SMALL_TERM) {
        return apply(&binding, term);
    }
    Substitution substitution = {0};
    FOR_EACH (Term *, variable, binding.variables) {
        map_put(&substitution, variable, apply(&binding, variable));
    }
    return term_substitute(term, &substitution);
}

static bool match(Match *state, Term *pattern, Term *term);

static bool match_children(Match *state, Term *pattern, Term *term) {
    bool fits = pattern->kind == TERM_CALL ? term_is_call_of(term, pattern->call.op)
                                           : pattern->kind == term->kind;
    for (int i = 0; fits && i < term_child_count(pattern); i++) {
        fits = match(state, term_child(pattern, i), term_child(term, i));
    }
    return fits;
}

static bool match(Match *state, Term *pattern, Term *term) {
    if (!pattern->variable_bits || pattern->sort != term->sort) {
        return pattern == term;
    }
    if (pattern->kind == TERM_VARIABLE) {
        int index = terms_index(state->binding.variables, pattern);
        if (index < 0) {
            return pattern == term;
        }
        Term **value = &state->binding.values[index];
        *value = *value ? *value : term;
        return *value == term;
    }
    if (numbers_is_operation(pattern) && state->sum_count < MOST_SUMS) {
        state->sums[state->sum_count] = pattern;
        state->targets[state->sum_count++] = term;
        return true;
    }
    return match_children(state, pattern, term);
}

static int monomial_count(Polynomial polynomial) {
    return polynomial.count - (polynomial.count > 0 && !LIST_LAST(polynomial).monomial);
}

// Solves for the one summand that still has variables without values.
static bool match_sum(Match *state, Term *pattern, Term *term) {
    if (!numbers_is_sum(pattern)) {
        return binding_covers(state->binding, pattern) || match_children(state, pattern, term);
    }
    Polynomial summands = polynomial_of(pattern);
    Polynomial rest = polynomial_of(term);
    Summand open = {0};
    FOR_EACH (Summand, summand, summands) {
        if (summand.monomial && !binding_covers(state->binding, summand.monomial)) {
            if (open.monomial || !number_is(summand.coefficient, 1)) {
                return match_children(state, pattern, term);
            }
            open = summand;
        } else {
            Term *value = summand.monomial ? binding_apply(state->binding, summand.monomial)
                                           : term_small(1, sort_nat());
            rest = polynomial_add(rest, number_negate(summand.coefficient), polynomial_of(value));
        }
    }
    if (!open.monomial) {
        return rest.count == 0;
    }
    // Every int is `x + t` for some x, but a rule that fits so would fit its own result for ever.
    if (monomial_count(rest) > monomial_count(polynomial_of(term))) {
        return false;
    }
    Term *value = numbers_term(rest, open.monomial->sort);
    return value && match(state, open.monomial, value);
}

bool pattern_match(Binding binding, Term *pattern, Term *term) {
    if (pattern->size > SMALL_TERM) {
        return false;
    }
    Term *values[binding.variables.count + 1];
    size_t length = sizeof(Term *) * binding.variables.count;
    memcpy(values, binding.values, length);
    Match state = {.binding = {binding.variables, values}};
    bool fits = match(&state, pattern, term);
    for (int i = 0; fits && i < state.sum_count; i++) {
        fits = match_sum(&state, state.sums[i], state.targets[i]);
    }
    if (fits) {
        memcpy(binding.values, values, length);
    }
    return fits;
}
