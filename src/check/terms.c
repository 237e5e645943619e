// Builds terms from the top down, each against the sort that its place needs.
#include "check/coverage.h"
#include "check/typer.h"

// Each variable of a pattern that may turn into an int costs a tuple sort.
enum { LOOSENED_VARIABLES_MOST = 32 };

static Term *report_form(Typer *typer, Expression *expression, Sort *sort, const char *form) {
    report_error(typer->diagnostics, typer_span(typer, expression), "expected `%s`, found %s",
                 sort->name, form);
    return term_error(sort, NULL);
}

static Term *conform(Typer *typer, Expression *expression, Term *term, Sort *sort) {
    if (term && term->sort != sort) {
        typer_report_mismatch(typer, expression, sort, term->sort);
    }
    return term && term->sort == sort ? term : term_error(sort, NULL);
}

static Term *build_tuple(Typer *typer, Expression *tuple, Sort *sort) {
    Op *constructor = sort->kind == SORT_TUPLE ? sort->constructors.items[0] : NULL;
    if (!constructor || constructor->arguments.count != tuple->elements.count) {
        return report_form(typer, tuple, sort,
                           string_format("a tuple of %d", tuple->elements.count));
    }
    TermList components = {0};
    FOR_EACH (Expression *, element, tuple->elements) {
        LIST_PUSH(components,
                  build_term(typer, element, constructor->arguments.items[element_index]));
    }
    return term_call(constructor, components.items);
}

Term *list_term(TermList elements, Op *empty, Op *link) {
    Term *term = term_call(empty, NULL);
    while (elements.count > 0) {
        term = TERM_APPLY(link, LIST_POP(elements), term);
    }
    return term;
}

static Term *build_list(Typer *typer, Expression *list, Sort *sort) {
    Op *empty;
    Op *link;
    if (!sort_is_list(sort, &empty, &link)) {
        return report_form(typer, list, sort, "a list");
    }
    TermList elements = {0};
    FOR_EACH (Expression *, element, list->elements) {
        LIST_PUSH(elements, build_term(typer, element, link->arguments.items[0]));
    }
    return list_term(elements, empty, link);
}

static Term *build_ascription(Typer *typer, Expression *expression, Sort *sort) {
    const SortSyntax *syntax = expression->ascription.sort;
    Sort *stated = syntax ? typer_read_sort(typer, syntax, true) : NULL;
    Sort *own = stated ? stated : sort;
    if (expression->ascription.operand) {
        return conform(typer, expression, build_term(typer, expression->ascription.operand, own),
                       sort);
    }
    Blame *blame = NEW(Blame);
    *blame = (Blame){"error", typer->owner, typer_span(typer, expression)};
    return conform(typer, expression, term_error(own, blame), sort);
}

static Term *build_if(Typer *typer, Expression *branch, Sort *sort) {
    Term *condition = build_term(typer, branch->branch.condition, sort_bool());
    Term *then_term = build_term(typer, branch->branch.then_term, sort);
    return term_if(condition, then_term, build_term(typer, branch->branch.else_term, sort));
}

// In `let x = 0 in x + i`, the use of x decides whether the numeral is an int.
static void loosen(Typer *typer, Expression *let, Binding *binding) {
    Expression *value = let->match.subject;
    SortList guesses = infer_guesses(typer, value);
    for (int index = 0; guesses.count > 1 && index < guesses.count; index++) {
        if (infer_cost(typer, value, guesses.items[index]) < COST_MISMATCH) {
            LIST_PUSH(binding->alternatives, guesses.items[index]);
        }
    }
    if (!binding->variable || binding->alternatives.count > 1) {
        binding->pin = let;
    }
}

static Binding *binding_of(BindingList bindings, const Expression *pattern) {
    if (pattern->kind != EXPRESSION_APPLY || pattern->apply.arguments.count > 0) {
        return NULL;
    }
    FOR_EACH (Binding *, binding, bindings) {
        if (binding->name == pattern->apply.name.text) {
            return binding;
        }
    }
    return NULL;
}

// Where a pattern stands within tuple patterns.
typedef struct Part {
    const struct Part *outer;
    Sort *tuple;
    int position;
} Part;

// The sort of the whole subject if this part of it had the given sort.
static Sort *whole_with(const Part *part, Sort *sort) {
    for (; part; part = part->outer) {
        SortList components = part->tuple->constructors.items[0]->arguments;
        components.items = memory_copy(components.items, components.count * sizeof(Sort *));
        components.items[part->position] = sort;
        sort = sort_tuple(components);
    }
    return sort;
}

// Likewise in `let (x, y) = (0, 1) in x + i`, and for the variables of a `case`.
static void loosen_parts(Typer *typer, Expression *match, BindingList bindings,
                         const Expression *pattern, Sort *sort, const Part *part) {
    if (pattern->kind == EXPRESSION_TUPLE && sort->kind == SORT_TUPLE) {
        SortList components = sort->constructors.items[0]->arguments;
        for (int i = 0; components.count == pattern->elements.count && i < components.count; i++) {
            loosen_parts(typer, match, bindings, pattern->elements.items[i], components.items[i],
                         &(Part){part, sort, i});
        }
        return;
    }
    Binding *binding = sort == sort_nat() ? binding_of(bindings, pattern) : NULL;
    if (binding && binding->variable) {
        Sort *whole = whole_with(part, sort_int());
        if (infer_cost(typer, match->match.subject, whole) < COST_MISMATCH) {
            LIST_PUSH(binding->alternatives, sort_int());
            binding->pin = match;
            binding->whole = whole;
        }
    }
}

Inference *prepare_match(Typer *typer, Expression *match) {
    Inference *inference = typer_inference(typer, match);
    if (inference->arms) {
        return inference;
    }
    const Expression *first = match->match.arms.items[0].pattern;
    Sort *pinned = map_get(&typer->pins, match);
    if (pinned && first->kind == EXPRESSION_TUPLE &&
        infer_cost(typer, match->match.subject, pinned) >= COST_MISMATCH) {
        pinned = NULL; // one part has drawn others after it, as in `let (x, y) = (z, z)`
    }
    Term *subject = pinned ? build_term(typer, match->match.subject, pinned)
                           : build_any_term(typer, match->match.subject);
    Binder *binders = NEW_ARRAY(Binder, match->match.arms.count);
    FOR_EACH (ArmSyntax, arm, match->match.arms) {
        binders[arm_index] = build_binder(typer, arm.pattern, subject ? subject->sort : NULL);
    }
    Binding *sole = match->kind == EXPRESSION_LET ? binding_of(binders[0].bindings, first) : NULL;
    if (sole && !pinned) {
        loosen(typer, match, sole);
    }
    for (int i = 0; subject && !sole && i < match->match.arms.count; i++) {
        if (binders[i].bindings.count <= LOOSENED_VARIABLES_MOST) {
            loosen_parts(typer, match, binders[i].bindings, match->match.arms.items[i].pattern,
                         subject->sort, NULL);
        }
    }
    inference->subject = subject;
    inference->arms = binders;
    return inference;
}

static void check_coverage(Typer *typer, Expression *match, ArmList arms) {
    Coverage coverage = coverage_of(arms);
    bool is_let = match->kind == EXPRESSION_LET;
    if (coverage.missing) {
        Extent word = {match->extent.start, match->match.subject->extent.end};
        report_warning(typer->diagnostics, span_of(typer->source, word), "this `%s` %s `%s`",
                       is_let ? "let" : "case", is_let ? "does not match" : "has no arm for",
                       pattern_text(coverage.missing));
    }
    FOR_EACH (int, index, coverage.unreachable) {
        report_warning(typer->diagnostics,
                       typer_span(typer, match->match.arms.items[index].pattern),
                       "this arm is never taken: those before it match all that it does");
    }
}

static Term *build_match(Typer *typer, Expression *match, Sort *sort) {
    Inference *inference = prepare_match(typer, match);
    Sort *pinned_before = map_get(&typer->pins, match);
    ArmList arms = {0};
    FOR_EACH (ArmSyntax, arm, match->match.arms) {
        Binder binder = inference->arms[arm_index];
        typer_enter(typer, binder.bindings);
        LIST_PUSH(arms, (Arm){binder.pattern, build_term(typer, arm.body, sort)});
        typer_leave(typer, binder.bindings);
    }
    Sort *pinned = map_get(&typer->pins, match);
    if (pinned != pinned_before) {
        // Only to pin the variables in the value too, so that a chain of `let`s takes one round.
        build_term(typer, match->match.subject, pinned);
    }
    if (typer->diagnostics->error_count > 0 || arms.count == 0) {
        return term_error(sort, NULL);
    }
    check_coverage(typer, match, arms);
    Term *term = match->kind == EXPRESSION_LET
                     ? term_let(arms.items[0].pattern, inference->subject, arms.items[0].body)
                     : term_case(inference->subject, arms);
    typer_place(typer, term, match);
    return term;
}

bool build_sides(Typer *typer, Expression *equation, Term **left, Term **right) {
    Sort *sort = choose_sort(typer, equation->pair.left, equation->pair.right);
    if (sort) {
        *left = build_term(typer, equation->pair.left, sort);
        *right = build_term(typer, equation->pair.right, sort);
    }
    return sort;
}

static Term *report_formula(Typer *typer, Expression *expression, const char *symbol) {
    Diagnostic *error = report_error(typer->diagnostics, typer_span(typer, expression),
                                     "`%s` makes a formula, but a term is needed here", symbol);
    diagnostic_note(error, "formulas stand in props, outside every call, operand, `if`, `let` and "
                           "`case`; brackets end an `if` or a `let`");
    return NULL;
}

// NULL after an error.
static Term *build_boolean(Typer *typer, Expression *expression) {
    Term *left;
    Term *right;
    switch (expression->kind) {
    case EXPRESSION_NOT:
        return term_not(build_term(typer, expression->operand, sort_bool()));
    case EXPRESSION_EQUAL:
        return build_sides(typer, expression, &left, &right) ? term_equal(left, right) : NULL;
    case EXPRESSION_UNEQUAL:
        return build_sides(typer, expression, &left, &right) ? term_not(term_equal(left, right))
                                                             : NULL;
    case EXPRESSION_AND:
    case EXPRESSION_OR:
        left = build_term(typer, expression->pair.left, sort_bool());
        right = build_term(typer, expression->pair.right, sort_bool());
        return expression->kind == EXPRESSION_AND ? term_and(left, right) : term_or(left, right);
    case EXPRESSION_DEFINED:
        return report_formula(typer, expression, "defined");
    case EXPRESSION_IMPLIES:
        return report_formula(typer, expression, "->");
    case EXPRESSION_IFF:
        return report_formula(typer, expression, "<->");
    default:
        return report_formula(typer, expression, expression->kind == EXPRESSION_ALL ? "all" : "ex");
    }
}

Term *build_term(Typer *typer, Expression *expression, Sort *sort) {
    switch (expression->kind) {
    case EXPRESSION_APPLY:
        return build_apply(typer, expression, sort);
    case EXPRESSION_NUMERAL:
        return sort_is_number(sort) ? term_number(number_parse(expression->digits), sort)
                                    : report_form(typer, expression, sort, "a numeral of `nat`");
    case EXPRESSION_TUPLE:
        return build_tuple(typer, expression, sort);
    case EXPRESSION_LIST:
        return build_list(typer, expression, sort);
    case EXPRESSION_ASCRIPTION:
    case EXPRESSION_ERROR:
        return build_ascription(typer, expression, sort);
    case EXPRESSION_IF:
        return build_if(typer, expression, sort);
    case EXPRESSION_LET:
    case EXPRESSION_CASE:
        return build_match(typer, expression, sort);
    default:
        return conform(typer, expression, build_boolean(typer, expression), sort);
    }
}

Term *build_any_term(Typer *typer, Expression *expression) {
    if (expression->kind != EXPRESSION_TUPLE) {
        Sort *sort = choose_sort(typer, expression, NULL);
        return sort ? build_term(typer, expression, sort) : NULL;
    }
    // One by one, since a later component may pin a variable of an earlier one.
    TermList components = {0};
    FOR_EACH (Expression *, element, expression->elements) {
        Term *component = build_any_term(typer, element);
        if (component) {
            LIST_PUSH(components, component);
        }
    }
    return components.count == expression->elements.count ? term_tuple(components) : NULL;
}
