#include "transform/expand.h"

#include "core/subterms.h"
#include "transform/pieces.h"

#include <string.h>

enum { EXPANDED_SIZE_MOST = 10000 };

Expansion expansion_new(const NormalForm *form, const Equation *scheme, const Bindings *bindings) {
    Expansion expansion = {.form = form, .scheme = scheme, .bindings = map_copy(bindings)};
    map_put(&expansion.bindings, scheme->parameters.items[0].name,
            function_new((TermList){0}, form->changing));
    return expansion;
}

const char *derived_name(const Op *op, const char *suffix, bool is_op) {
    const char *stem = op_is_infix(op) ? "infix" : op->name;
    int length = (int)strcspn(stem, "?");
    return string_format("%.*s_%s%s", length, stem, suffix,
                         is_op && stem[length] && !strchr(suffix, '?') ? "?" : "");
}

static TermList misfit(Expansion *expansion, Span span) {
    if (!expansion->problem) {
        expansion->problem = string_format("the sorts do not fit `%s`", rule_label(span));
    }
    return (TermList){0};
}

static const Function *look_up(Expansion *expansion, const char *name) {
    const Function *function = map_get(&expansion->bindings, name);
    if (!function && !expansion->problem) {
        expansion->met_unbound = true;
        expansion->problem = string_format("no case gives `%s` a value", name);
    }
    return function;
}

static Term *coerce(Term *term, Sort *sort) {
    return term->kind == TERM_NUMBER && sort == sort_int() ? term_number(term->number, sort) : term;
}

static TermList fit(Expansion *expansion, TermList terms, SortList sorts, Span span) {
    TermList fitted = {0};
    for (int i = 0; i < terms.count && i < sorts.count; i++) {
        LIST_PUSH(fitted, coerce(terms.items[i], sorts.items[i]));
    }
    bool fits = terms.count == sorts.count && sorts_equal(terms_sorts(fitted), sorts);
    return fits ? fitted : misfit(expansion, span);
}

TermList expand_as(Expansion *expansion, const Template *part, SortList sorts) {
    return fit(expansion, expand(expansion, part), sorts, part->span);
}

Term *expand_test(Expansion *expansion, const Template *part) {
    TermList test = expand_as(expansion, part, terms_sorts(terms_of(term_bool(true))));
    return expansion->problem ? term_bool(false) : test.items[0];
}

static void add_constructor(Op *owner, const char *suffix, SortList fields, Sort *stack) {
    Op *constructor = op_new(derived_name(owner, suffix, false), fields, stack);
    constructor->is_private = true;
    constructor->origin = op_source(owner);
    sort_add_constructor(constructor);
}

static Sort *stack_of(Expansion *expansion, const char *name, SortList fields) {
    if (!map_has(&expansion->stacks, name)) {
        Op *op = expansion->form->op;
        Sort *stack = sort_new(derived_name(op, "stack", false));
        stack->prefix_only = true;
        LIST_PUSH(fields, stack);
        add_constructor(op, "empty", (SortList){0}, stack);
        add_constructor(op, "push", fields, stack);
        map_put(&expansion->stacks, name, stack);
    }
    return map_get(&expansion->stacks, name);
}

SortList expand_shape(Expansion *expansion, Shape shape) {
    Sort *const named[] = {sort_nat(), sort_int(), sort_bool()};
    const Helper *helper = map_get(&expansion->helpers, shape.name);
    SortList sorts = {0};
    for (int i = 0; i < COUNT_OF(named); i++) {
        if (named[i]->name == shape.name) {
            LIST_PUSH(sorts, named[i]);
        }
    }
    if (!shape.name || shape.name == expansion->scheme->name) {
        LIST_PUSH(sorts, expansion->form->op->result);
    } else if (helper) {
        LIST_APPEND(sorts, helper->results);
    } else if (!sorts.count && look_up(expansion, shape.name)) {
        sorts = terms_sorts(look_up(expansion, shape.name)->values);
    }
    if (shape.is_stack && !expansion->problem) {
        Sort *stack = stack_of(expansion, shape.name, sorts);
        sorts = (SortList){0};
        LIST_PUSH(sorts, stack);
    }
    return sorts;
}

TermList expand_parameters(Expansion *expansion, ParameterList parameters) {
    TermList changing = expansion->form->changing;
    TermList all = {0};
    FOR_EACH (Parameter, parameter, parameters) {
        if (!parameter.shape.name) {
            LIST_APPEND(all, changing);
            continue;
        }
        SortList sorts = expand_shape(expansion, parameter.shape);
        bool is_like_op = parameter.shape.name == expansion->scheme->parameters.items[0].name;
        TermList variables = {0};
        FOR_EACH (Sort *, sort, sorts) {
            const char *suffix =
                is_like_op ? string_format("_%s", changing.items[sort_index]->variable->name)
                           : string_format("%d", sort_index + 1);
            const char *name = string_format("%s%s", parameter.name, sorts.count > 1 ? suffix : "");
            LIST_PUSH(variables, term_new_variable(name, sort));
        }
        map_put(&expansion->bindings, parameter.name, function_new((TermList){0}, variables));
        LIST_APPEND(all, variables);
    }
    return all;
}

TermList expand_with_fixed(const NormalForm *form, const Helper *helper, TermList terms) {
    TermList all = helper->starts_like_op ? normal_form_complete(form, terms) : (TermList){0};
    FOR_EACH (Term *, parameter, form->definition->parameters) {
        if (!helper->starts_like_op && terms_index(form->changing, parameter) < 0) {
            LIST_PUSH(all, parameter);
        }
    }
    for (int i = helper->starts_like_op ? form->changing.count : 0; i < terms.count; i++) {
        LIST_PUSH(all, terms.items[i]);
    }
    return all;
}

static TermList fields_of(Op *constructor, int count, Term *subject) {
    TermList fields = {0};
    for (int i = 0; i < count; i++) {
        LIST_PUSH(fields, term_select(constructor, i, subject));
    }
    return fields;
}

static TermList call_helper(Expansion *expansion, const Helper *helper, TermList arguments,
                            Span span) {
    Sort *first = arguments.count ? arguments.items[0]->sort : NULL;
    if (first && first->kind == SORT_TUPLE && arguments.count < helper->arguments.count) {
        // The op's value, passed on as its several arguments.
        Op *tuple = first->constructors.items[0];
        TermList spread = fields_of(tuple, tuple->arguments.count, arguments.items[0]);
        for (int i = 1; i < arguments.count; i++) {
            LIST_PUSH(spread, arguments.items[i]);
        }
        arguments = spread;
    }
    arguments = fit(expansion, arguments, helper->arguments, span);
    if (expansion->problem) {
        return arguments;
    }
    Term *call = term_call(helper->op, expand_with_fixed(expansion->form, helper, arguments).items);
    return helper->results.count == 1
               ? terms_of(call)
               : fields_of(call->sort->constructors.items[0], helper->results.count, call);
}

// `push`, `top`, `pop` and `empty?`, whose last argument is the stack.
static TermList use_stack(Expansion *expansion, const Template *use, TermList arguments) {
    Term *stack = NULL;
    FOR_EACH (MapEntry, entry, expansion->stacks.entries) {
        stack = arguments.count && LIST_LAST(arguments)->sort == entry.value ? LIST_LAST(arguments)
                                                                             : stack;
    }
    if (!stack || (arguments.count > 1 && !string_equal(use->name, "push"))) {
        return misfit(expansion, use->span);
    }
    Op *push = stack->sort->constructors.items[1];
    int width = push->arguments.count - 1;
    if (string_equal(use->name, "push")) {
        arguments = fit(expansion, arguments, push->arguments, use->span);
        return expansion->problem ? arguments : terms_of(term_call(push, arguments.items));
    }
    if (string_equal(use->name, "top")) {
        return fields_of(push, width, stack);
    }
    return terms_of(string_equal(use->name, "pop")
                        ? term_select(push, width, stack)
                        : term_is(stack->sort->constructors.items[0], stack));
}

static TermList expand_arguments(Expansion *expansion, const Template *use) {
    TermList arguments = {0};
    FOR_EACH (Template *, argument, use->arguments) {
        TermList terms = expand(expansion, argument);
        LIST_APPEND(arguments, terms);
    }
    return arguments;
}

// `piece(index, Context(unit, ..., unit, operands))`.
static TermList expand_piece(Expansion *expansion, const Template *use) {
    const Template *call = use->arguments.items[1];
    const Function *context = look_up(expansion, call->name);
    TermList arguments = expand_arguments(expansion, call);
    if (!expansion->problem) {
        arguments = fit(expansion, arguments, terms_sorts(context->parameters), call->span);
    }
    int count = call->arguments.count - 1;
    if (expansion->problem || arguments.count < count || context->values.count != 1) {
        return misfit(expansion, use->span);
    }
    Term *unit = arguments.items[0];
    FOR_EACH (Term *, argument, arguments) {
        if (argument_index < count && argument != unit) {
            return misfit(expansion, use->span);
        }
    }
    Term *numeral = term_number(use->arguments.items[0]->number, sort_nat());
    for (int index = 0; index <= count; index++) {
        if (numeral == term_small(index, sort_nat())) {
            Term *piece = piece_of_context(context, count, index, unit);
            return function_apply(function_new(context->parameters, terms_of(piece)), arguments);
        }
    }
    return misfit(expansion, use->span);
}

static TermList expand_name(Expansion *expansion, const Template *use) {
    const char *name = use->name;
    if (string_equal(name, "true") || string_equal(name, "false")) {
        return terms_of(term_bool(string_equal(name, "true")));
    }
    if (string_equal(name, "empty")) {
        SortList stack =
            expand_shape(expansion, (Shape){use->arguments.items[0]->name, true, use->span});
        return expansion->problem
                   ? (TermList){0}
                   : terms_of(term_call(stack.items[0]->constructors.items[0], NULL));
    }
    if (string_equal(name, "piece")) {
        return expand_piece(expansion, use);
    }
    TermList arguments = expand_arguments(expansion, use);
    const NormalForm *form = expansion->form;
    if (name == expansion->scheme->name) {
        SortList result = expand_shape(expansion, (Shape){0});
        return call_helper(expansion,
                           &(Helper){form->op, terms_sorts(form->changing), result, true},
                           arguments, use->span);
    }
    if (map_has(&expansion->helpers, name)) {
        return call_helper(expansion, map_get(&expansion->helpers, name), arguments, use->span);
    }
    if (rule_is_stack_op(name)) {
        return use_stack(expansion, use, arguments);
    }
    const Function *function = look_up(expansion, name);
    if (function) {
        arguments = fit(expansion, arguments, terms_sorts(function->parameters), use->span);
    }
    TermList values = expansion->problem ? (TermList){0} : function_apply(function, arguments);
    FOR_EACH (Term *, value, values) {
        if (value->size > EXPANDED_SIZE_MOST) {
            expansion->problem = string_format("`%s` would be too large", rule_label(use->span));
        }
    }
    return values;
}

// Numbers are compared first, so that a long list is walked only once they agree.
static Term *all_equal(TermList left, TermList right) {
    Term *all = NULL;
    for (int counters = 0; counters < 2; counters++) {
        for (int i = left.count - 1; i >= 0; i--) {
            if (sort_is_counter(left.items[i]->sort) == counters) {
                Term *equal = term_equal(left.items[i], right.items[i]);
                all = all ? term_and(equal, all) : equal;
            }
        }
    }
    return all ? all : term_bool(true);
}

// Expands two templates that must have the same sorts.
static void expand_pair(Expansion *expansion, Template *const *pair, TermList *left,
                        TermList *right) {
    *left = expand(expansion, pair[0]);
    *right = expand(expansion, pair[1]);
    if (left->count == 1 && right->count == 1) {
        *left = terms_of(coerce(left->items[0], right->items[0]->sort));
    }
    *right = fit(expansion, *right, terms_sorts(*left), pair[1]->span);
}

static TermList expand_operator(Expansion *expansion, const Template *use) {
    if (use->primitive == PRIMITIVE_NOT) {
        return terms_of(term_not(expand_test(expansion, use->arguments.items[0])));
    }
    TermList left;
    TermList right;
    expand_pair(expansion, use->arguments.items, &left, &right);
    if (use->primitive == PRIMITIVE_EQUAL && !expansion->problem) {
        return terms_of(all_equal(left, right));
    }
    if (expansion->problem || left.count != 1 ||
        !op_primitive(use->primitive, left.items[0]->sort)) {
        return misfit(expansion, use->span);
    }
    return terms_of(term_binary(use->primitive, left.items[0], right.items[0]));
}

static TermList expand_if(Expansion *expansion, const Template *use) {
    Term *test = expand_test(expansion, use->arguments.items[0]);
    if (test->is_value) {
        return expand(expansion, use->arguments.items[test == term_bool(true) ? 1 : 2]);
    }
    TermList first;
    TermList second;
    expand_pair(expansion, use->arguments.items + 1, &first, &second);
    TermList values = {0};
    for (int i = 0; i < first.count && !expansion->problem; i++) {
        LIST_PUSH(values, term_if(test, first.items[i], second.items[i]));
    }
    return values;
}

TermList expand(Expansion *expansion, const Template *part) {
    switch (part->kind) {
    case TEMPLATE_NAME:
        return expand_name(expansion, part);
    case TEMPLATE_NUMERAL:
        return terms_of(term_number(part->number, sort_nat()));
    case TEMPLATE_OPERATOR:
        return expand_operator(expansion, part);
    case TEMPLATE_IF:
        return expand_if(expansion, part);
    default:
        break;
    }
    Term *left = expand_test(expansion, part->arguments.items[0]);
    bool is_and = part->kind == TEMPLATE_AND;
    if (left == term_bool(!is_and)) {
        return terms_of(left);
    }
    Term *right = expand_test(expansion, part->arguments.items[1]);
    return terms_of(is_and ? term_and(left, right) : term_or(left, right));
}
