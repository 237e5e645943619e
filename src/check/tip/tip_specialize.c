// Removes lambdas where it can, since the prover and the compiler do best on first-order ops.
// `filter(lambda1(y), xs)` becomes `filter_lambda1(y, xs)`, a copy of `filter` with the lambda's
// body in place of each application. All ops are total, so substituting keeps the meaning.
#include "check/tip/tip_reader.h"
#include "core/subterms.h"

enum { MOST_NESTED_COPIES = 4, MOST_COPIES = 500, MOST_NESTED_APPLICATIONS = 16 };

typedef struct Special {
    Op *general;
    int position;
    Op *closure;
    Op *op;
    int depth; // how many copies it took to get here
} Special;

typedef struct Specializer {
    TipReader *reader;
    LIST(Special) specials;
    int depth;
    int applications;
    Map done; // Term * -> Term *
} Specializer;

static const TipClosure *closure_of(const Specializer *specializer, Term *term) {
    TipWorld *world = specializer->reader->world;
    for (int i = 0; term->sort->kind == SORT_LOOSE && i < world->closures.count; i++) {
        if (term_is_call_of(term, world->closures.items[i].op)) {
            return &world->closures.items[i];
        }
    }
    return NULL;
}

// The terms, with the one at the position replaced by others.
static TermList spliced(TermList terms, int position, TermList others) {
    TermList result = {0};
    FOR_EACH (Term *, term, terms) {
        if (term_index == position) {
            LIST_APPEND(result, others);
        } else {
            LIST_PUSH(result, term);
        }
    }
    return result;
}

static Op *new_special(Specializer *specializer, Op *general, int position,
                       const TipClosure *closure) {
    TermList captured = {0};
    TermList written = term_arguments(closure->call->call.arguments[0]);
    FOR_EACH (Term *, variable, written) {
        LIST_PUSH(captured, term_variable_like(variable));
    }
    const Definition *definition = general->definition;
    TermList parameters = spliced(definition->parameters, position, captured);
    SortList sorts = {0};
    FOR_EACH (Term *, parameter, parameters) {
        LIST_PUSH(sorts, parameter->sort);
    }
    const char *name = string_format("%s_%s", general->name, closure->op->name);
    Op *op = tip_new_op(specializer->reader, name, sorts, general->result, general->span);
    Definition *copy = definition_new(
        parameters, term_replace(definition->body, definition->parameters.items[position],
                                 term_call(closure->op, captured.items)));
    copy->span = definition->span;
    op_define(op, copy);
    LIST_PUSH(specializer->specials,
              (Special){general, position, closure->op, op, specializer->depth + 1});
    return op;
}

// NULL where closures that wrap closures would need copies without end.
static Op *special_of(Specializer *specializer, Op *general, int position,
                      const TipClosure *closure) {
    FOR_EACH (Special, special, specializer->specials) {
        if (special.general == general && special.position == position &&
            special.closure == closure->op) {
            return special.op;
        }
    }
    return specializer->depth < MOST_NESTED_COPIES && specializer->specials.count < MOST_COPIES
               ? new_special(specializer, general, position, closure)
               : NULL;
}

static Term *specialize(void *context, Term *term);

static Term *apply_closure(Specializer *specializer, const TipClosure *closure, TermList values) {
    Substitution substitution = substitution_of(term_variables(closure->call), values.items);
    specializer->applications++;
    Term *body = specialize(specializer, term_substitute(closure->body, &substitution));
    specializer->applications--;
    return body;
}

static Term *specialize_call(Specializer *specializer, Term *call) {
    TermList arguments = term_arguments(call);
    FOR_EACH (Term *, argument, arguments) {
        const TipClosure *closure = closure_of(specializer, argument);
        if (!closure) {
            continue;
        }
        TermList values = spliced(arguments, argument_index, term_arguments(argument));
        Op *op = call->call.op;
        if (argument_index == 0 && op == closure->call->call.op &&
            specializer->applications < MOST_NESTED_APPLICATIONS) {
            return apply_closure(specializer, closure, values);
        }
        op = op->definition ? special_of(specializer, op, argument_index, closure) : NULL;
        if (op) {
            return specialize_call(specializer, term_call(op, values.items));
        }
    }
    return call;
}

static Term *specialize(void *context, Term *term) {
    Specializer *specializer = context;
    Term *result = map_get(&specializer->done, term);
    if (!result) {
        result = specialize_call(specializer, term_map_children(term, specialize, specializer));
        map_put(&specializer->done, term, result);
    }
    return result;
}

static Formula *specialize_formula(Specializer *specializer, Formula *formula) {
    switch (formula->kind) {
    case FORMULA_HOLDS:
        return formula_holds(specialize(specializer, formula->term));
    case FORMULA_DEFINED:
        return formula;
    case FORMULA_EQUAL: {
        Term *left = specialize(specializer, formula->equation.left);
        return formula_equal(left, specialize(specializer, formula->equation.right));
    }
    case FORMULA_NOT:
        return formula_not(specialize_formula(specializer, formula->negated));
    case FORMULA_ALL:
    case FORMULA_EXISTS:
        return formula_quantify(formula->kind, formula->quantifier.variables,
                                specialize_formula(specializer, formula->quantifier.body));
    default: {
        Formula *left = specialize_formula(specializer, formula->pair.left);
        return formula_pair(formula->kind, left,
                            specialize_formula(specializer, formula->pair.right));
    }
    }
}

static int depth_of(const Specializer *specializer, const Op *op) {
    FOR_EACH (Special, special, specializer->specials) {
        if (special.op == op) {
            return special.depth;
        }
    }
    return 0;
}

static void add_ops(Map *used, OpList ops) {
    FOR_EACH (Op *, op, ops) {
        map_add(used, op);
    }
}

// The lambdas that the goals, the other axioms and the first-order ops still need, with their ops.
static Map needed_ops(const TipWorld *world, const Map *lambdas) {
    Map used = {0};
    FOR_EACH (Prop *, prop, world->spec->own.props) {
        add_ops(&used, map_has(lambdas, prop) ? (OpList){0} : formula_ops(prop->formula));
    }
    FOR_EACH (Op *, op, world->spec->own.ops) {
        if (op->definition) {
            add_ops(&used, term_ops(op->definition->body));
        }
    }
    FOR_EACH (MapEntry, entry, used.entries) {
        const TipClosure *closure = map_get(lambdas, entry.key);
        add_ops(&used, closure ? term_ops(closure->body) : (OpList){0});
    }
    return used;
}

static void drop_unused_lambdas(TipWorld *world, const Map *lambdas) {
    Map used = needed_ops(world, lambdas);
    Contents *own = &world->spec->own;
    PropList props = {0};
    FOR_EACH (Prop *, prop, own->props) {
        const TipClosure *closure = map_get(lambdas, prop);
        if (!closure || map_has(&used, closure->op)) {
            LIST_PUSH(props, prop);
        }
    }
    OpList ops = {0};
    FOR_EACH (Op *, op, own->ops) {
        if (!map_has(lambdas, op) || map_has(&used, op)) {
            LIST_PUSH(ops, op);
        }
    }
    own->props = props;
    own->ops = ops;
    world->spec->visible = (OpList){ops.items, ops.count, 0};
}

void tip_specialize(TipReader *reader) {
    TipWorld *world = reader->world;
    Map lambdas = {0}; // a closure's op and its axiom -> TipClosure *
    for (int i = 0; i < world->closures.count; i++) {
        map_put(&lambdas, world->closures.items[i].op, &world->closures.items[i]);
        map_put(&lambdas, world->closures.items[i].axiom, &world->closures.items[i]);
    }
    Specializer specializer = {.reader = reader};
    FOR_EACH (Prop *, prop, world->spec->own.props) {
        if (!map_has(&lambdas, prop)) {
            prop->formula = specialize_formula(&specializer, prop->formula);
        }
    }
    FOR_EACH (Op *, op, world->spec->own.ops) {
        specializer.depth = depth_of(&specializer, op);
        if (op->definition) {
            Term *body = specialize(&specializer, op->definition->body);
            op_define(op, definition_with_body(op->definition, body));
        }
    }
    drop_unused_lambdas(world, &lambdas);
}
