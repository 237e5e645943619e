// Settles the sort of an expression whose place does not: a subject, or the sides of an equation.
#include "check/typer.h"

// Reports the innermost reason why nothing can be guessed.
static void report_unknown_sort(Typer *typer, Expression *expression) {
    if (expression->kind == EXPRESSION_TUPLE) {
        FOR_EACH (Expression *, element, expression->elements) {
            if (infer_guesses(typer, element).count == 0) {
                report_unknown_sort(typer, element);
            }
        }
        return;
    }
    if (expression->kind == EXPRESSION_IF) {
        report_unknown_sort(typer, expression->branch.then_term);
        return;
    }
    Binding *binding = typer_find_variable(typer, expression);
    bool is_ascribed =
        (expression->kind == EXPRESSION_ASCRIPTION || expression->kind == EXPRESSION_ERROR) &&
        expression->ascription.sort;
    Span span = typer_span(typer, expression);
    if (is_ascribed) {
        typer_read_sort(typer, expression->ascription.sort, true);
    } else if (expression->kind == EXPRESSION_LIST) {
        report_error(typer->diagnostics, span, "no sort here is written as a list");
    } else if (binding && typer->diagnostics->error_count > 0 && binding->pin != binding->name) {
        return; // what left its sort unknown has been reported
    } else if (expression->kind != EXPRESSION_APPLY || binding ||
               !report_if_meaningless(typer, expression)) {
        Diagnostic *error = report_error(typer->diagnostics, span, "cannot tell the sort of %s",
                                         binding ? string_format("`%s`", binding->name) : "this");
        if (binding && !diagnostics_are_full(typer->diagnostics)) {
            diagnostic_suggest(error, binding->name, scope_op_names(typer->setting.spec));
        }
        diagnostic_note(error, "state it, as in `(term : sort)`");
    }
}

// The one sort that the expression can have, or NULL. Guesses at a tuple may be incomplete.
static Sort *certain_sort(Typer *typer, Expression *expression) {
    Sort *settled = typer_settled_sort(typer, expression);
    if (settled || expression->kind == EXPRESSION_TUPLE) {
        return settled;
    }
    SortList guesses = infer_guesses(typer, expression);
    bool is_certain = guesses.count == 1 && (guesses.items[0]->kind != SORT_TUPLE ||
                                             expression->kind == EXPRESSION_APPLY);
    return is_certain ? guesses.items[0] : NULL;
}

static Sort *best_guess(Typer *typer, Expression *expression, Expression *other) {
    SortList guesses = {0};
    SortList own = infer_guesses(typer, expression);
    LIST_APPEND(guesses, own);
    if (other) {
        guesses_merge(&guesses, infer_guesses(typer, other));
    }
    if (guesses.count == 0) {
        report_unknown_sort(typer, expression);
    }
    Priced best = {NULL, COST_MOST + 1};
    Sort *rival = NULL;
    FOR_EACH (Sort *, sort, guesses) {
        Cost cost = cost_add(infer_cost(typer, expression, sort),
                             other ? infer_cost(typer, other, sort) : 0);
        if (cost < best.cost) {
            best = (Priced){sort, cost};
            rival = NULL;
        } else if (cost == best.cost && cost < COST_MISMATCH) {
            rival = sort;
        }
    }
    if (rival) {
        Diagnostic *error =
            report_error(typer->diagnostics, typer_span(typer, expression),
                         "this is ambiguous: it may be `%s` or `%s`", best.sort->name, rival->name);
        diagnostic_note(error, "state which, as in `(term : %s)`", rival->name);
        return NULL;
    }
    return best.sort;
}

static Sort *choose_components(Typer *typer, ExpressionList elements, const Expression *other) {
    SortList components = {0};
    FOR_EACH (Expression *, element, elements) {
        Sort *sort =
            choose_sort(typer, element, other ? other->elements.items[element_index] : NULL);
        if (sort) {
            LIST_PUSH(components, sort);
        }
    }
    return components.count == elements.count ? sort_tuple(components) : NULL;
}

Sort *choose_sort(Typer *typer, Expression *expression, Expression *other) {
    if (expression->kind == EXPRESSION_TUPLE &&
        (!other || (other->kind == EXPRESSION_TUPLE &&
                    other->elements.count == expression->elements.count))) {
        return choose_components(typer, expression->elements, other);
    }
    Sort *sort = certain_sort(typer, expression);
    if (!sort && other) {
        sort = certain_sort(typer, other);
    }
    return sort ? sort : best_guess(typer, expression, other);
}
