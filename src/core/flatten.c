#include "core/flatten.h"

#include "core/decision_tree.h"
#include "core/subterms.h"

typedef struct Flattener {
    Op *owner;
    const Definition *definition; // where places come from; may be NULL
    Map places;                   // of the partial primitives in the result
    Map done;
} Flattener;

static Term *flatten(void *context, Term *term);

static Term *bind_body(void *context, Term *body, const Substitution *substitution) {
    Flattener *flattener = context;
    TermList subterms = flattener->places.entries.count > 0 ? term_subterms(body) : (TermList){0};
    FOR_EACH (Term *, subterm, subterms) {
        const Span *place = map_get(&flattener->places, subterm);
        if (place) {
            map_put(&flattener->places, term_substitute(subterm, substitution), place);
        }
    }
    return term_substitute(body, substitution);
}

// Makes the subject a variable or a tuple of such; `named` receives each new variable's value.
static Term *name_subject(void *named, Term *subject) {
    if (subject->kind == TERM_VARIABLE || term_is_tuple(subject)) {
        return term_map_children(subject, name_subject, named);
    }
    Term *variable = term_new_variable("value", subject->sort);
    map_put(named, variable, subject);
    return variable;
}

static Term *failure_of(const Flattener *flattener, Term *match) {
    Blame *blame = NEW(Blame);
    blame->reason = "no pattern matches";
    blame->op = flattener->owner;
    if (flattener->definition) {
        blame->span = definition_place(flattener->definition, match);
    }
    return term_error(match->sort, blame);
}

static Term *flatten_match(Flattener *flattener, Term *term) {
    Map named = {0};
    Term *subject = name_subject(&named, flatten(flattener, term_child(term, 0)));
    ArmList arms = {0};
    for (int i = 1; i < term_child_count(term); i++) {
        LIST_PUSH(arms,
                  (Arm){term_child_pattern(term, i), flatten(flattener, term_child(term, i))});
    }
    Term *tree = decision_tree(subject, arms, failure_of(flattener, term), bind_body, flattener);
    while (named.entries.count > 0) {
        MapEntry entry = LIST_POP(named.entries);
        tree = term_let(entry.key, entry.value, tree);
    }
    return tree;
}

static Term *flatten(void *context, Term *term) {
    Flattener *flattener = context;
    Term *flat = term->is_value ? term : map_get(&flattener->done, term);
    if (flat) {
        return flat;
    }
    bool is_match = term->kind == TERM_CASE ||
                    (term->kind == TERM_LET && term->let.pattern->kind != TERM_VARIABLE);
    flat = is_match ? flatten_match(flattener, term) : term_map_children(term, flatten, flattener);
    if (term->kind == TERM_CALL && flattener->definition &&
        map_has(&flattener->definition->places, term)) {
        map_put(&flattener->places, flat, map_get(&flattener->definition->places, term));
    }
    map_put(&flattener->done, term, flat);
    return flat;
}

Term *term_flatten(Term *term, Op *owner) {
    Flattener flattener = {.owner = owner, .definition = owner ? owner->definition : NULL};
    return term->has_binders ? flatten(&flattener, term) : term;
}

Definition *definition_flatten(const Definition *definition, Op *owner) {
    Flattener flattener = {.owner = owner, .definition = definition};
    Definition *flat =
        definition_new(definition->parameters, flatten(&flattener, definition->body));
    flat->span = definition->span;
    flat->places = flattener.places;
    return flat;
}

static Term *unbind(void *done, Term *term);

static Term *unbind_let(Map *done, Term *term) {
    Term *value = unbind(done, term->let.value);
    Term *body = unbind(done, term->let.body);
    Term *inlined = term_replace(body, term->let.pattern, value);
    return term_is_plainly_defined(value) || term_always_evaluates(body, term->let.pattern)
               ? inlined
               : term_after(value, inlined);
}

static Term *unbind_case(Map *done, Term *term) {
    Term *subject = term->match.subject;
    Term *result = NULL;
    for (int i = term->match.count - 1; i >= 0; i--) {
        Term *pattern = term->match.arms[i].pattern;
        Substitution fields = {0};
        for (int field = 0; field < term_child_count(pattern); field++) {
            map_put(&fields, term_child(pattern, field),
                    term_select(pattern->call.op, field, subject));
        }
        Term *body = term_substitute(unbind(done, term->match.arms[i].body), &fields);
        result = result ? term_if(term_is(pattern->call.op, subject), body, result) : body;
    }
    return result;
}

static Term *unbind(void *done, Term *term) {
    Term *result = term->has_binders ? map_get(done, term) : term;
    if (!result) {
        result = term->kind == TERM_LET    ? unbind_let(done, term)
                 : term->kind == TERM_CASE ? unbind_case(done, term)
                                           : term_map_children(term, unbind, done);
        map_put(done, term, result);
    }
    return result;
}

Term *term_without_binders(Term *term, Op *owner) {
    return unbind(&(Map){0}, term_flatten(term, owner));
}
