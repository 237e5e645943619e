// Patterns. A bare name is a constant of the sort if there is one, else a variable.
#include "check/typer.h"

typedef struct PatternBuilder {
    Typer *typer;
    BindingList bindings;

} PatternBuilder;

typedef struct Candidate {
    Op *op;
    Op *rival; // fits as well
    Cost cost;
} Candidate;

static bool is_sum(const Expression *pattern) {
    return pattern->apply.name.text[0] == '+';
}

static Cost parts_cost(Typer *typer, ExpressionList parts, SortList sorts) {
    Cost sum = 0;
    FOR_EACH (Expression *, part, parts) {
        sum = cost_add(sum, pattern_cost(typer, part, sorts.items[part_index]));
    }
    return sum;
}

// Hiding plays no part, as the sort is known. The cost is found only if there is a choice.
static Candidate find_constructor(Typer *typer, const Expression *pattern, const Sort *sort) {
    ChoiceList choices = typer_find_ops(typer, pattern->apply.name.text);
    ExpressionList parts = pattern->apply.arguments;
    Candidate best = {.cost = -1};
    FOR_EACH (Choice, choice, choices) {
        Op *op = choice.op;
        if (!op_constructs(op) || op->result != sort || op->arguments.count != parts.count) {
            continue;
        }
        if (!best.op) {
            best.op = op;
            continue;
        }
        best.cost = best.cost < 0 ? parts_cost(typer, parts, best.op->arguments) : best.cost;
        Cost cost = parts_cost(typer, parts, op->arguments);
        if (cost < best.cost) {
            best = (Candidate){.op = op, .cost = cost};
        } else if (cost == best.cost && cost < COST_MISMATCH) {
            best.rival = op;
        }
    }
    return best;
}

// A constant of this name, of whatever sort.
static Op *find_namesake(Typer *typer, const Expression *pattern) {
    ChoiceList choices = typer_find_ops(typer, pattern->apply.name.text);
    FOR_EACH (Choice, choice, choices) {
        if (choice.op->kind == OP_CONSTRUCTOR && choice.op->arguments.count == 0) {
            return choice.op;
        }
    }
    return NULL;
}

static Cost apply_cost(Typer *typer, Expression *pattern, Sort *sort) {
    ExpressionList parts = pattern->apply.arguments;
    if (is_sum(pattern)) {
        return sort == sort_nat() ? pattern_cost(typer, parts.items[0], sort) : COST_MISMATCH;
    }
    Candidate found = find_constructor(typer, pattern, sort);
    if (found.op) {
        return found.cost < 0 ? parts_cost(typer, parts, found.op->arguments) : found.cost;
    }
    if (parts.count > 0) {
        return COST_MISMATCH;
    }
    return find_namesake(typer, pattern) ? COST_HIDDEN : 0;
}

static bool numeral_fits(const Expression *numeral, const Sort *sort) {
    return sort->kind == SORT_INT || (sort->kind == SORT_NAT && numeral->digits[0] != '-');
}

static Op *tuple_constructor(const Expression *tuple, const Sort *sort) {
    Op *constructor = sort->kind == SORT_TUPLE ? sort->constructors.items[0] : NULL;
    return constructor && constructor->arguments.count == tuple->elements.count ? constructor
                                                                                : NULL;
}

static Cost list_cost(Typer *typer, Expression *list, Sort *sort) {
    Op *empty;
    Op *link;
    if (!sort_is_list(sort, &empty, &link)) {
        return COST_MISMATCH;
    }
    Cost sum = 0;
    FOR_EACH (Expression *, element, list->elements) {
        sum = cost_add(sum, pattern_cost(typer, element, link->arguments.items[0]));
    }
    return sum;
}

Cost pattern_cost(Typer *typer, Expression *pattern, Sort *sort) {
    switch (pattern->kind) {
    case EXPRESSION_APPLY:
        return apply_cost(typer, pattern, sort);
    case EXPRESSION_NUMERAL:
        if (!numeral_fits(pattern, sort)) {
            return COST_MISMATCH;
        }
        return sort->kind == SORT_INT ? COST_INT_NUMERAL : 0;
    case EXPRESSION_TUPLE: {
        Op *constructor = tuple_constructor(pattern, sort);
        return constructor ? parts_cost(typer, pattern->elements, constructor->arguments)
                           : COST_MISMATCH;
    }
    case EXPRESSION_LIST:
        return list_cost(typer, pattern, sort);
    case EXPRESSION_ASCRIPTION:
        return typer_read_sort(typer, pattern->ascription.sort, false) == sort
                   ? pattern_cost(typer, pattern->ascription.operand, sort)
                   : COST_MISMATCH;
    default:
        return 0;
    }
}

static Term *bind_name(PatternBuilder *builder, const Expression *pattern, Sort *sort) {
    const char *name = pattern->apply.name.text;
    Term *variable = sort ? term_new_variable(name, sort) : NULL;
    if (map_add(&builder->typer->pattern_names, name)) {
        LIST_PUSH(builder->bindings, binding_new(name, variable));
    } else if (sort) {
        Diagnostic *error =
            report_error(builder->typer->diagnostics, typer_span(builder->typer, pattern),
                         "`%s` is bound twice in one pattern", name);
        diagnostic_note(error, "give it another name, and compare the two with `=`");
    }
    return variable;
}

// Binds the names of a pattern that is wrong, so that their uses are not reported too.
static void bind_blindly(PatternBuilder *builder, const Expression *pattern) {
    ExpressionList parts = {0};
    if (pattern->kind == EXPRESSION_APPLY) {
        parts = pattern->apply.arguments;
        if (parts.count == 0 && !find_namesake(builder->typer, pattern)) {
            bind_name(builder, pattern, NULL);
        }
    } else if (pattern->kind == EXPRESSION_TUPLE || pattern->kind == EXPRESSION_LIST) {
        parts = pattern->elements;
    } else if (pattern->kind == EXPRESSION_ASCRIPTION) {
        parts = expressions_of(pattern->ascription.operand);
    }
    FOR_EACH (Expression *, part, parts) {
        bind_blindly(builder, part);
    }
}

static Term *stand_in(PatternBuilder *builder, const Expression *pattern, Sort *sort) {
    bind_blindly(builder, pattern);
    return term_new_variable("_", sort);
}

static Term *report_form(PatternBuilder *builder, Expression *pattern, Sort *sort,
                         const char *form) {
    report_error(builder->typer->diagnostics, typer_span(builder->typer, pattern),
                 "expected a pattern of `%s`, found %s", sort->name, form);
    return stand_in(builder, pattern, sort);
}

static void report_no_constructor(Typer *typer, const Expression *pattern, const Sort *sort) {
    const char *name = pattern->apply.name.text;
    Span span = span_of(typer->source, pattern->apply.name.extent);
    StringList names = {0};
    FOR_EACH (Op *, constructor, sort->constructors) {
        if (constructor->name == name) {
            int count = pattern->apply.arguments.count;
            bool is_private = constructor->arguments.count == count;
            const char *fault = is_private ? "is private"
                                           : string_format("does not take %d argument%s", count,
                                                           count == 1 ? "" : "s");
            note_declaration(report_error(typer->diagnostics, span, "`%s` %s", name, fault),
                             constructor);
            return;
        }
        LIST_PUSH(names, constructor->name);
    }
    Diagnostic *error = report_error(typer->diagnostics, span, "`%s` is not a constructor of `%s`",
                                     name, sort->name);
    diagnostic_suggest(error, name, names);
    if (sort->kind == SORT_LOOSE) {
        diagnostic_note(error, "`%s` is loose: no `constructors` are listed for it", sort->name);
    }
}

// The pattern `inner + offset`, in the form that core allows.
static Term *shifted(Term *inner, Number offset) {
    if (inner->kind == TERM_NUMBER) {
        return term_number(number_add(inner->number, offset), sort_nat());
    }
    if (inner->kind == TERM_CALL) {
        offset = number_add(inner->call.arguments[1]->number, offset);
        inner = inner->call.arguments[0];
    }
    return number_is(offset, 0)
               ? inner
               : term_binary(PRIMITIVE_ADD, inner, term_number(offset, sort_nat()));
}

static Term *build_pattern(PatternBuilder *builder, Expression *pattern, Sort *sort);

static Term *build_constructed(PatternBuilder *builder, ExpressionList parts, Op *constructor) {
    if (constructor->primitive == PRIMITIVE_SUCCESSOR) {
        return shifted(build_pattern(builder, parts.items[0], sort_nat()), number_of(1));
    }
    TermList fields = {0};
    FOR_EACH (Expression *, part, parts) {
        LIST_PUSH(fields, build_pattern(builder, part, constructor->arguments.items[part_index]));
    }

    return term_call(constructor, fields.items);
}

static Term *build_variable(PatternBuilder *builder, Expression *pattern, Sort *sort) {
    Typer *typer = builder->typer;
    Op *namesake = find_namesake(typer, pattern);
    if (namesake) {
        report_warning(typer->diagnostics, typer_span(typer, pattern),
                       "`%s` is a constant of `%s`, but here it is a variable of `%s`",
                       namesake->name, namesake->result->name, sort->name);
    }
    return bind_name(builder, pattern, sort);
}

static Term *build_named(PatternBuilder *builder, Expression *pattern, Sort *sort) {
    Typer *typer = builder->typer;
    ExpressionList parts = pattern->apply.arguments;
    if (is_sum(pattern)) {
        if (sort != sort_nat()) {
            return report_form(builder, pattern, sort, "a sum, which is a pattern of `nat` only");
        }
        return shifted(build_pattern(builder, parts.items[0], sort),
                       number_parse(parts.items[1]->digits));
    }
    Candidate found = find_constructor(typer, pattern, sort);
    if (found.rival) {
        Diagnostic *error = report_error(typer->diagnostics, typer_span(typer, pattern),
                                         "`%s` is ambiguous here", found.op->name);
        note_declaration(error, found.op);
        note_declaration(error, found.rival);
        diagnostic_note(error, "state an argument's sort, as in `(pattern : sort)`");
    }
    if (found.op) {
        return build_constructed(builder, parts, found.op);
    }
    if (parts.count == 0) {
        return build_variable(builder, pattern, sort);
    }
    report_no_constructor(typer, pattern, sort);
    return stand_in(builder, pattern, sort);
}

static Term *build_list(PatternBuilder *builder, Expression *list, Sort *sort) {
    Op *empty;
    Op *link;
    if (!sort_is_list(sort, &empty, &link)) {
        return report_form(builder, list, sort, "a list");
    }
    TermList elements = {0};
    FOR_EACH (Expression *, element, list->elements) {
        LIST_PUSH(elements, build_pattern(builder, element, link->arguments.items[0]));
    }
    return list_term(elements, empty, link);
}

static Term *build_pattern(PatternBuilder *builder, Expression *pattern, Sort *sort) {
    switch (pattern->kind) {
    case EXPRESSION_APPLY:
        return build_named(builder, pattern, sort);
    case EXPRESSION_NUMERAL:
        return numeral_fits(pattern, sort) ? term_number(number_parse(pattern->digits), sort)
                                           : report_form(builder, pattern, sort, "this numeral");
    case EXPRESSION_TUPLE: {
        Op *constructor = tuple_constructor(pattern, sort);
        return constructor ? build_constructed(builder, pattern->elements, constructor)
                           : report_form(builder, pattern, sort,
                                         string_format("a tuple of %d", pattern->elements.count));
    }
    case EXPRESSION_LIST:
        return build_list(builder, pattern, sort);
    case EXPRESSION_ASCRIPTION: {
        Sort *stated = typer_read_sort(builder->typer, pattern->ascription.sort, true);
        if (stated && stated != sort) {
            typer_report_mismatch(builder->typer, pattern, sort, stated);
        }
        return build_pattern(builder, pattern->ascription.operand, sort);
    }
    default:
        return term_new_variable("_", sort);
    }
}

static PatternBuilder start_pattern(Typer *typer) {
    map_truncate(&typer->pattern_names, 0);
    return (PatternBuilder){.typer = typer};
}

Binder build_binder(Typer *typer, Expression *pattern, Sort *sort) {
    PatternBuilder builder = start_pattern(typer);
    Term *term = NULL;
    if (sort) {
        term = build_pattern(&builder, pattern, sort);
    } else {
        bind_blindly(&builder, pattern);
    }
    return (Binder){term, builder.bindings};
}

BindingList build_parameters(Typer *typer, ExpressionList patterns, SortList sorts,
                             TermList *terms) {
    PatternBuilder builder = start_pattern(typer);
    FOR_EACH (Expression *, pattern, patterns) {
        LIST_PUSH(*terms, build_pattern(&builder, pattern, sorts.items[pattern_index]));
    }
    return builder.bindings;
}
