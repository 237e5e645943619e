// The copies of TIP's polymorphic sorts and functions.
#include "check/tip/tip_reader.h"

#include <string.h>

enum {
    MOST_GROWING_COPIES = 3, // of one generic, each needed by the last at deeper types
    MOST_COPIES = 2000,      // of one generic
    LONGEST_SORT_NAME = 200,
};

Sort *tip_new_sort(TipReader *reader, const char *name, Span span) {
    Sort *sort = sort_new(name_intern(name));
    sort->spec = reader->world->spec;
    sort->span = span;
    LIST_PUSH(sort->spec->own.sorts, sort);
    return sort;
}

Op *tip_new_op(TipReader *reader, const char *name, SortList arguments, Sort *result, Span span) {
    Op *op = op_new(name_intern(name), arguments, result);
    op->is_declared_total = true;
    op->spec = reader->world->spec;
    op->span = span;
    LIST_PUSH(op->spec->own.ops, op);
    LIST_PUSH(op->spec->visible, op);
    return op;
}

void tip_add_prop(TipReader *reader, const char *name, PropRole role, Formula *formula, Span span) {
    Prop *prop = NEW(Prop);
    *prop = (Prop){.name = name_intern(name),
                   .role = role,
                   .formula = formula_close(formula),
                   .spec = reader->world->spec,
                   .span = span};
    LIST_PUSH(prop->spec->own.props, prop);
}

static TipCopyList *copies_of(TipWorld *world, const void *generic) {
    if (!map_has(&world->copies, generic)) {
        map_put(&world->copies, generic, NEW(TipCopyList));
    }
    return map_get(&world->copies, generic);
}

static TipCopy *find_copy(TipWorld *world, const void *generic, SortList arguments) {
    TipCopyList *copies = copies_of(world, generic);
    FOR_EACH (TipCopy *, copy, *copies) {
        bool is_same = copy->arguments.count == arguments.count;
        for (int i = 0; is_same && i < arguments.count; i++) {
            is_same = copy->arguments.items[i] == arguments.items[i];
        }
        if (is_same) {
            return copy;
        }
    }
    return NULL;
}

static TipCopy *add_copy(TipWorld *world, const void *generic, SortList arguments) {
    TipCopy *copy = NEW(TipCopy);
    *copy = (TipCopy){.generic = generic, .arguments = arguments, .parent = world->current};
    FOR_EACH (Sort *, argument, arguments) {
        TipCopy *shape = map_get(&world->shapes, argument);
        if (shape && shape->depth >= copy->depth) {
            copy->depth = shape->depth + 1;
        }
    }
    TipCopyList *copies = copies_of(world, generic);
    LIST_PUSH(*copies, copy);
    return copy;
}

// Whether polymorphic recursion has gone far enough.
static bool is_too_deep(TipWorld *world, const TipCopy *copy) {
    int shallower = 0;
    for (const TipCopy *older = copy->parent; older && copy->depth > 0; older = older->parent) {
        shallower += older->generic == copy->generic && older->depth < copy->depth;
    }
    return shallower >= MOST_GROWING_COPIES || copies_of(world, copy->generic)->count > MOST_COPIES;
}

static const char *copy_name(TipReader *reader, TipSort *generic, SortList arguments) {
    if (arguments.count == 0) {
        return generic->name.text;
    }
    StringList names = {0};
    FOR_EACH (Sort *, argument, arguments) {
        LIST_PUSH(names, argument->name);
    }
    const char *inside = string_join(names, ", ");
    if (strlen(inside) > LONGEST_SORT_NAME) {
        inside = string_format("#%d", copies_of(reader->world, generic)->count);
    }
    return string_format("%s(%s)", generic->name.text, inside);
}

static Op *new_op_of(TipReader *reader, TipFunction *function, SortList type_arguments) {
    TipScope scope = {.type_names = function->type_parameters, .type_values = type_arguments};
    SortList arguments = {0};
    FOR_EACH (TipBinding, parameter, function->parameters) {
        Sort *sort = tip_sort(reader, parameter.type, scope);
        if (!sort) {
            return NULL;
        }
        LIST_PUSH(arguments, sort);
    }
    Sort *result = tip_sort(reader, function->result, scope);
    return result ? tip_new_op(reader, function->name.text, arguments, result, function->name.span)
                  : NULL;
}

static bool add_constructors(TipReader *reader, TipSort *generic, TipCopy *copy) {
    TipWorld *world = reader->world;
    world->current = copy;
    bool is_well = true;
    FOR_EACH (TipFunction *, constructor, generic->constructors) {
        Op *op = is_well ? new_op_of(reader, constructor, copy->arguments) : NULL;
        is_well = op != NULL;
        if (is_well) {
            op->is_declared_total = false;
            sort_add_constructor(op);
        }
    }
    world->current = copy->parent;
    return is_well;
}

static Op *new_apply(TipReader *reader, const TipCopy *copy) {
    SortList arguments = {0};
    LIST_PUSH(arguments, copy->sort);
    LIST_APPEND(arguments, copy->arguments);
    Sort *result = LIST_POP(arguments);
    return tip_new_op(reader, "apply", arguments, result, copy->sort->span);
}

static bool is_shaped_like_nat(const TipSort *datatype) {
    int constants = 0;
    int successors = 0;
    FOR_EACH (TipFunction *, constructor, datatype->constructors) {
        TipBindingList fields = constructor->parameters;
        constants += fields.count == 0;
        successors += fields.count == 1 && fields.items[0].type->name.text == datatype->name.text;
    }
    return datatype->arity == 0 && datatype->constructors.count == 2 && constants == 1 &&
           successors == 1;
}

Term *tip_construct(const TipSymbol *constructor, Sort *sort, TermList fields, bool is_pattern) {
    if (sort != sort_nat()) {
        return term_call(sort->constructors.items[constructor->index], fields.items);
    }
    if (fields.count == 0) {
        return term_small(0, sort);
    }
    Term *less = fields.items[0];
    if (less->kind == TERM_NUMBER) {
        return term_number(number_add(less->number, number_of(1)), sort);
    }
    return is_pattern ? term_binary(PRIMITIVE_ADD, less, term_small(1, sort))
                      : term_unary(PRIMITIVE_SUCCESSOR, less);
}

Sort *tip_sort_copy(TipReader *reader, TipSort *generic, SortList arguments) {
    TipWorld *world = reader->world;
    TipCopy *copy = find_copy(world, generic, arguments);
    if (copy) {
        return copy->sort;
    }
    copy = add_copy(world, generic, arguments);
    if (world->uses_nat && is_shaped_like_nat(generic) && !map_has(&world->shapes, sort_nat())) {
        copy->sort = sort_nat();
        map_put(&world->shapes, copy->sort, copy);
        return copy->sort;
    }
    copy->sort = tip_new_sort(reader, copy_name(reader, generic, arguments), generic->name.span);
    map_put(&world->shapes, copy->sort, copy);
    if (generic == &reader->arrow) {
        copy->op = new_apply(reader, copy);
    } else if (generic->constructors.count > 0 && is_too_deep(world, copy)) {
        copy->sort->is_abstracted = true;
    } else if (!add_constructors(reader, generic, copy)) {
        return NULL;
    }
    return copy->sort;
}

Op *tip_apply_op(TipReader *reader, Sort *sort) {
    TipCopy *shape = map_get(&reader->world->shapes, sort);
    return shape ? shape->op : NULL;
}

static Sort *plain_sort(const char *name, TipScope scope) {
    FOR_EACH (TipName, parameter, scope.type_names) {
        if (parameter.text == name) {
            return scope.type_values.items[parameter_index];
        }
    }
    if (string_equal(name, "Int")) {
        return sort_int();
    }
    return string_equal(name, "Bool") ? sort_bool() : NULL;
}

Sort *tip_sort(TipReader *reader, TipType *type, TipScope scope) {
    TipName name = type->name;
    int count = type->arguments.count;
    Sort *plain = count == 0 ? plain_sort(name.text, scope) : NULL;
    if (plain) {
        return plain;
    }
    bool is_function = string_equal(name.text, "=>") && count >= 2;
    TipSort *generic = is_function ? &reader->arrow : map_get(&reader->sorts, name.text);
    if (!is_function && !generic) {
        report_error(reader->diagnostics, name.span, "unknown sort '%s'", name.text);
        return NULL;
    }
    if (!is_function && generic->arity != count) {
        report_error(reader->diagnostics, name.span, "'%s' takes %d type arguments, but has %d",
                     name.text, generic->arity, count);
        return NULL;
    }
    SortList arguments = {0};
    FOR_EACH (TipType *, argument, type->arguments) {
        Sort *sort = tip_sort(reader, argument, scope);
        if (!sort) {
            return NULL;
        }
        LIST_PUSH(arguments, sort);
    }
    return tip_sort_copy(reader, generic, arguments);
}

Op *tip_op_copy(TipReader *reader, TipSymbol *symbol, SortList arguments) {
    TipWorld *world = reader->world;
    Sort *datatype = symbol->datatype ? tip_sort_copy(reader, symbol->datatype, arguments) : NULL;
    if (symbol->role == TIP_CONSTRUCTOR && datatype && datatype->kind == SORT_DATA) {
        return datatype->constructors.items[symbol->index];
    }
    TipCopy *copy = find_copy(world, symbol, arguments);
    if (copy) {
        return copy->op;
    }
    Op *op = new_op_of(reader, symbol->function, arguments);
    if (!op) {
        return NULL;
    }
    copy = add_copy(world, symbol, arguments);
    copy->op = op;
    op->is_abstracted =
        datatype ? datatype->is_abstracted : symbol->function->body && is_too_deep(world, copy);
    LIST_PUSH(world->functions, copy);
    return op;
}

// selector(x) = case x is constructor(..., field, ...): field otherwise: selector_else(x)
static Definition *define_access(TipReader *reader, const TipSymbol *symbol, Op *op) {
    Sort *datatype = op->arguments.items[0];
    TipCopy *shape = map_get(&reader->world->shapes, datatype);
    Op *constructor = tip_op_copy(reader, symbol->constructor, shape->arguments);
    bool is_selector = symbol->role == TIP_SELECTOR;
    TermList parameters = {0};
    LIST_PUSH(parameters, term_new_variable("x", datatype));
    TermList fields = {0};
    Term *found = term_bool(true);
    FOR_EACH (Sort *, sort, constructor->arguments) {
        bool is_selected = is_selector && sort_index == symbol->index;
        LIST_PUSH(fields, term_new_variable(is_selected ? "y" : "_", sort));
        found = is_selected ? LIST_LAST(fields) : found;
    }
    ArmList arms = {0};
    LIST_PUSH(arms, (Arm){tip_construct(symbol->constructor, datatype, fields, true), found});
    if (symbol->datatype->constructors.count > 1) {
        Term *otherwise = term_bool(false);
        if (is_selector) {
            const char *name = string_format("%s_else", op->name);
            Op *unknown = tip_new_op(reader, name, op->arguments, op->result, op->span);
            otherwise = term_call(unknown, parameters.items);
        }
        LIST_PUSH(arms, (Arm){term_new_variable("_", datatype), otherwise});
    }
    return definition_new(parameters, term_case(parameters.items[0], arms));
}

static Definition *define_function(TipReader *reader, TipFunction *function, const TipCopy *copy) {
    TipScope scope = {.type_names = function->type_parameters, .type_values = copy->arguments};
    TermList parameters = {0};
    if (!tip_bind(reader, function->parameters, &scope, &parameters)) {
        return NULL;
    }
    Term *body = tip_term(reader, function->body, scope, copy->op->result);
    return body ? definition_new(parameters, body) : NULL;
}

// The file's own names for 0 and succ.
static Definition *define_numeral(const TipSymbol *symbol, const Op *op) {
    TermList parameters = {0};
    FOR_EACH (Sort *, sort, op->arguments) {
        LIST_PUSH(parameters, term_new_variable("n", sort));
    }
    return definition_new(parameters, tip_construct(symbol, op->result, parameters, false));
}

static void define_copy(TipReader *reader, const TipCopy *copy) {
    const TipSymbol *symbol = copy->generic;
    Definition *definition = NULL;
    if (symbol->role == TIP_CONSTRUCTOR) {
        definition = define_numeral(symbol, copy->op);
    } else if (symbol->role != TIP_FUNCTION) {
        definition = define_access(reader, symbol, copy->op);
    } else if (symbol->function->body) {
        definition = define_function(reader, symbol->function, copy);
    } else {
        // An unknown function gives equal results for equal functions.
        FOR_EACH (Sort *, argument, copy->op->arguments) {
            tip_note_comparison(reader, argument, copy->op->span);
        }
    }
    if (definition) {
        definition->span = copy->op->span;
        op_define(copy->op, definition);
    }
}

void tip_define_copies(TipReader *reader) {
    TipWorld *world = reader->world;
    while (world->defined_count < world->functions.count) {
        world->current = world->functions.items[world->defined_count++];
        if (!world->current->op->is_abstracted) {
            define_copy(reader, world->current);
        }
    }
    world->current = NULL;
}

SortList tip_function_sorts_in(TipReader *reader, Sort *sort) {
    SortList functions = {0};
    Map seen = {0};
    map_add(&seen, sort);
    FOR_EACH (MapEntry, entry, seen.entries) {
        Sort *inner = (Sort *)entry.key;
        Op *apply = tip_apply_op(reader, inner);
        if (apply) {
            LIST_PUSH(functions, inner);
            map_add(&seen, apply->result);
        }
        FOR_EACH (Op *, constructor, inner->constructors) {
            FOR_EACH (Sort *, field, constructor->arguments) {
                map_add(&seen, field);
            }
        }
    }
    return functions;
}
