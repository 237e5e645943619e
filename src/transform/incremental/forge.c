#include "transform/incremental/forge.h"

#include "base/text.h"
#include "core/subterms.h"
#include "transform/function.h"

#include <string.h>

TermList terms_copy(Term *const *items, int count) {
    TermList terms = {0};
    for (int i = 0; i < count; i++) {
        LIST_PUSH(terms, items[i]);
    }
    return terms;
}

TermList terms_join(TermList first, TermList second) {
    TermList terms = terms_copy(first.items, first.count);
    LIST_APPEND(terms, second);
    return terms;
}

const char *forge_name(Op *op, const char *suffix) {
    const char *name = op_is_infix(op) ? "op" : op->name;
    return name_intern(string_format("%.*s%s", (int)strcspn(name, "?"), name, suffix));
}

Op *forge_declare(Op *origin, const char *suffix, TermList parameters, Sort *result) {
    Op *op = op_new(forge_name(origin, suffix), terms_sorts(parameters), result);
    op->origin = op_source(origin);
    op->span = origin->span;
    op->is_private = true;
    return op;
}

static Definition *definition_like(Op *op, TermList parameters, Term *body) {
    Definition *definition = definition_new(parameters, body);
    const Definition *source = op_source(op)->definition;
    definition->span = source ? source->span : op->span;
    return definition;
}

void forge_define(Forge *forge, Op *op, TermList parameters, Term *body) {
    op_define(op, definition_like(op, parameters, body));
    LIST_PUSH(forge->ops, op);
}

void forge_replace(Forge *forge, Op *op, TermList parameters, Term *body) {
    map_put(&forge->definitions, op, definition_like(op, parameters, body));
}

OpList forge_used_ops(const Forge *forge) {
    Map made = {0};
    FOR_EACH (Op *, op, forge->ops) {
        map_add(&made, op);
    }
    Map definitions = map_copy(&forge->definitions);
    OpList used = {0};
    FOR_EACH (MapEntry, entry, definitions.entries) {
        OpList callees = term_ops(((const Definition *)entry.value)->body);
        FOR_EACH (Op *, callee, callees) {
            if (map_has(&made, callee) && !map_has(&definitions, callee)) {
                map_put(&definitions, callee, callee->definition);
                LIST_PUSH(used, callee);
            }
        }
    }
    return used;
}

typedef struct Closure {
    Op *declared;
    Op *closed;
    TermList captured;
    Map done;
} Closure;

static Term *close_calls(void *context, Term *term) {
    Closure *closure = context;
    Term *result = map_get(&closure->done, term);
    if (!result) {
        result = term_map_children(term, close_calls, closure);
        if (term_is_call_of(result, closure->declared)) {
            result = term_call(closure->closed,
                               terms_join(closure->captured, term_arguments(result)).items);
        }
        map_put(&closure->done, term, result);
    }
    return result;
}

Term *forge_close(Forge *forge, Op *declared, TermList parameters, Term *body, TermList arguments) {
    Closure closure = {.declared = declared};
    TermList variables = term_variables(body);
    FOR_EACH (Term *, variable, variables) {
        if (terms_index(parameters, variable) < 0) {
            LIST_PUSH(closure.captured, variable);
        }
    }
    parameters = terms_join(closure.captured, parameters);
    closure.closed = forge_declare(declared, "", parameters, declared->result);
    forge_define(forge, closure.closed, parameters, close_calls(&closure, body));
    return term_call(closure.closed, terms_join(closure.captured, arguments).items);
}

Sort *sort_word(void) {
    return sort_int();
}

static Term *call_external(Forge *forge, const char *function, External external, Sort *result,
                           TermList arguments) {
    const char *name = name_intern(function);
    SortList sorts = terms_sorts(arguments);
    FOR_EACH (Op *, op, forge->externals) {
        if (op->name == name && op->result == result && sorts_equal(op->arguments, sorts)) {
            return term_call(op, arguments.items);
        }
    }
    const char *file = function + strlen("rt_");
    external.file = name_intern_bytes(file, strcspn(file, "_"));
    Op *op = op_new(name, sorts, result);
    op->external = memory_copy(&external, sizeof external);
    LIST_PUSH(forge->externals, op);
    return term_call(op, arguments.items);
}

Term *forge_call(Forge *forge, const char *function, bool is_pure, Sort *result,
                 TermList arguments) {
    return call_external(forge, function, (External){.is_pure = is_pure}, result, arguments);
}

Term *forge_intern(Forge *forge, Term *tables, Term *value) {
    return call_external(forge, "rt_table_intern", (External){.described = value->sort},
                         sort_word(), TERMS(tables, value));
}

Term *forge_unknown(Forge *forge) {
    return forge_call(forge, "rt_word_unknown", true, sort_word(), (TermList){0});
}

Term *forge_is_known(Forge *forge, Term *word) {
    return PURE(forge, sort_bool(), "rt_word_is_known", word);
}

Term *forge_cast(Forge *forge, Term *value, Sort *sort) {
    if (value->sort == sort) {
        return value;
    }
    return value->sort == sort_nat() && sort == sort_int()
               ? term_unary(PRIMITIVE_TO_INT, value)
               : PURE(forge, sort, "rt_word_cast", value);
}

Term *forge_known_or(Forge *forge, Term *word, Term *otherwise) {
    Term *found = term_new_variable("found", sort_word());
    return term_let(found, word, term_if(forge_is_known(forge, found), found, otherwise));
}

Term *term_then(Term *effect, Term *rest) {
    return term_let(term_new_variable("_", effect->sort), effect, rest);
}

Term *term_integer(long value) {
    return term_small(value, sort_int());
}

Term *term_precondition(Term *call) {
    Op *op = call->call.op;
    if (!op_is_partial_primitive(op)) {
        return term_bool(true);
    }
    Term *last = call->call.arguments[call->call.count - 1];
    switch (op->primitive) {
    case PRIMITIVE_SELECT:
        return last->sort->constructors.count == 1 ? term_bool(true)
                                                   : term_is(op->constructor, last);
    case PRIMITIVE_TO_NAT:
        return term_binary(PRIMITIVE_GREATER_EQUAL, last, term_integer(0));
    default:
        return last->kind == TERM_NUMBER ? term_bool(!number_is(last->number, 0))
                                         : term_not(term_equal(last, term_small(0, last->sort)));
    }
}

static Term *both(Term *left, Term *right) {
    return left == term_bool(true)    ? right
           : right == term_bool(true) ? left
                                      : term_and(left, right);
}

Term *term_has_value(Term *term) {
    if (term->kind == TERM_IF) {
        Term *then_test = term_has_value(term->branch.then_term);
        Term *else_test = term_has_value(term->branch.else_term);
        return both(term_has_value(term->branch.condition),
                    then_test == else_test ? then_test
                                           : term_if(term->branch.condition, then_test, else_test));
    }
    if (term->kind != TERM_CALL) {
        return term_bool(term->kind != TERM_ERROR);
    }
    Term *test = term_bool(true);
    for (int i = 0; i < term->call.count; i++) {
        test = both(test, term_has_value(term->call.arguments[i]));
    }
    return both(test, term_precondition(term));
}
