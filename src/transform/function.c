#include "transform/function.h"

#include "core/print.h"
#include "core/subterms.h"

Function *function_new(TermList parameters, TermList values) {
    return memory_copy(&(Function){parameters, values}, sizeof(Function));
}

static bool evaluates(const Function *function, Term *parameter) {
    FOR_EACH (Term *, value, function->values) {
        if (term_always_evaluates(value, parameter)) {
            return true;
        }
    }
    return false;
}

TermList function_apply(const Function *function, TermList arguments) {
    Substitution substitution = substitution_of(function->parameters, arguments.items);
    TermList values = {0};
    FOR_EACH (Term *, value, function->values) {
        LIST_PUSH(values, term_substitute(value, &substitution));
    }
    for (int i = arguments.count - 1; i >= 0 && values.count; i--) {
        Term *argument = arguments.items[i];
        if (!argument->is_value && argument->kind != TERM_VARIABLE &&
            !evaluates(function, function->parameters.items[i])) {
            values.items[0] = term_after(argument, values.items[0]);
        }
    }
    return values;
}

bool functions_alike(const Function *left, const Function *right) {
    return sorts_equal(terms_sorts(left->parameters), terms_sorts(right->parameters)) &&
           terms_equal(left->values, function_apply(right, left->parameters));
}

const char *function_text(const Function *function) {
    if (!function->values.count) {
        return "nothing";
    }
    Text text = {0};
    Map names = {0};
    FOR_EACH (Term *, parameter, function->parameters) {
        text_add(&text, parameter_index ? ", " : "λ");
        print_term(&text, parameter, (PrintOptions){.names = &names});
    }
    text_add(&text, function->parameters.count ? ". " : "");
    FOR_EACH (Term *, value, function->values) {
        text_add(&text, value_index ? ", " : "");
        print_term(&text, value, (PrintOptions){.names = &names});
    }
    return text_string(&text);
}

TermList terms_of(Term *term) {
    TermList terms = {0};
    LIST_PUSH(terms, term);
    return terms;
}

SortList terms_sorts(TermList terms) {
    SortList sorts = {0};
    FOR_EACH (Term *, term, terms) {
        LIST_PUSH(sorts, term->sort);
    }
    return sorts;
}

bool terms_equal(TermList left, TermList right) {
    bool is_equal = left.count == right.count;
    for (int i = 0; is_equal && i < left.count; i++) {
        is_equal = left.items[i] == right.items[i];
    }
    return is_equal;
}

bool sorts_equal(SortList left, SortList right) {
    bool is_equal = left.count == right.count;
    for (int i = 0; is_equal && i < left.count; i++) {
        is_equal = left.items[i] == right.items[i];
    }
    return is_equal;
}

bool term_contains_any(Term *term, TermList parts) {
    FOR_EACH (Term *, part, parts) {
        if (term_contains(term, part)) {
            return true;
        }
    }
    return false;
}

// `values` holds NULL for a sort that is being looked at.
static Term *any_value(Sort *sort, Map *values) {
    if (sort_is_number(sort)) {
        return term_small(0, sort);
    }
    if (map_has(values, sort)) {
        return map_get(values, sort);
    }
    map_put(values, sort, NULL);
    FOR_EACH (Op *, constructor, sort->constructors) {
        TermList fields = {0};
        FOR_EACH (Sort *, field, constructor->arguments) {
            Term *value = any_value(field, values);
            if (value) {
                LIST_PUSH(fields, value);
            }
        }
        if (fields.count == constructor->arguments.count) {
            map_put(values, sort, term_call(constructor, fields.items));
            break;
        }
    }
    return map_get(values, sort);
}

Term *term_any_value(Sort *sort) {
    Map values = {0};
    return any_value(sort, &values);
}
