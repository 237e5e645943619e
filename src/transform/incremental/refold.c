#include "transform/incremental/refold.h"

#include "transform/incremental/group.h"
#include "transform/simplify.h"

typedef struct Refolding {
    TermList parameters;
    Facts *facts;
} Refolding;

static bool is_known(Facts *facts, Term *test) {
    return simplify_under(test, facts) == term_bool(true);
}

// Whether the facts show that the place, which has a value, holds what the term builds.
static bool is_held(Facts *facts, Term *term, Term *place) {
    if (term == place || !term_is_constructed(term)) {
        return term == place ||
               (term->kind == TERM_NUMBER && is_known(facts, term_equal(place, term)));
    }
    Op *constructor = term->call.op;
    if (sort_is_number(term->sort) ||
        (term->sort->constructors.count > 1 && !is_known(facts, term_is(constructor, place)))) {
        return false;
    }
    FOR_EACH (Term *, field, term_arguments(term)) {
        if (!is_held(facts, field, term_select(constructor, field_index, place))) {
            return false;
        }
    }
    return true;
}

// The place or the part of it that holds the term; NULL if none is known to.
static Term *holder(Facts *facts, Term *term, Term *place) {
    Term *found = is_held(facts, term, place) ? place : NULL;
    FOR_EACH (Op *, constructor, place->sort->constructors) {
        if (found || !is_known(facts, term_is(constructor, place))) {
            continue;
        }
        FOR_EACH (Sort *, field, constructor->arguments) {
            if (!found && field == place->sort) {
                found = holder(facts, term, term_select(constructor, field_index, place));
            }
        }
    }
    return found;
}

static Term *refold_call(const Refolding *refolding, Term *call) {
    TermList arguments = {0};
    FOR_EACH (Term *, argument, term_arguments(call)) {
        Term *parameter = argument_index < refolding->parameters.count
                              ? refolding->parameters.items[argument_index]
                              : NULL;
        Sort *sort = argument->sort;
        bool is_data = term_is_constructed(argument) && sort->constructors.count > 1 &&
                       !sort_is_number(sort) && !sort_is_choice(sort);
        Term *part = is_data && parameter && parameter->sort == sort
                         ? holder(refolding->facts, argument, parameter)
                         : NULL;
        LIST_PUSH(arguments, part ? part : argument);
    }
    return term_with_children(call, arguments.items);
}

static Term *refold(void *context, Term *term) {
    const Refolding *refolding = context;
    if (term->is_value) {
        return term;
    }
    if (term->kind == TERM_IF) {
        Term *test = term->branch.condition;
        Refolding passed = {refolding->parameters, facts_with_test(refolding->facts, test, true)};
        Refolding failed = {refolding->parameters, facts_with_test(refolding->facts, test, false)};
        return term_if(refold(context, test), refold(&passed, term->branch.then_term),
                       refold(&failed, term->branch.else_term));
    }
    term = term_map_children(term, refold, context);
    bool is_defined_op = term->kind == TERM_CALL && term->call.op->kind == OP_DEFINED;
    return is_defined_op ? refold_call(refolding, term) : term;
}

Term *refold_arguments(TermList parameters, Term *body) {
    return refold(&(Refolding){parameters, NULL}, simplify_under(body, NULL));
}
