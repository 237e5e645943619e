// Formulas. Connectives outside every call, operand, `if`, `let` and `case` are logic's.
#include "check/typer.h"

static Formula *build_quantified(Typer *typer, Expression *expression, FormulaKind kind) {
    BindingList bindings = {0};
    TermList variables = {0};
    Map names = {0};
    FOR_EACH (Group, group, expression->quantifier.groups) {
        Sort *sort = typer_read_sort(typer, group.sort, true);
        FOR_EACH (Word, name, group.names) {
            Term *variable = sort ? term_new_variable(name.text, sort) : NULL;
            if (!map_add(&names, name.text)) {
                report_error(typer->diagnostics, span_of(typer->source, name.extent),
                             "`%s` is bound twice in one quantifier", name.text);
            }
            LIST_PUSH(bindings, binding_new(name.text, variable));
            if (variable) {
                LIST_PUSH(variables, variable);
            }
        }
    }
    typer_enter(typer, bindings);
    Formula *body = build_formula(typer, expression->quantifier.body);
    typer_leave(typer, bindings);
    return formula_quantify(kind, variables, body);
}

static Formula *build_pair(Typer *typer, Expression *expression, FormulaKind kind) {
    Formula *left = build_formula(typer, expression->pair.left);
    return formula_pair(kind, left, build_formula(typer, expression->pair.right));
}

static Formula *build_equation(Typer *typer, Expression *expression) {
    Term *left;
    Term *right;
    return build_sides(typer, expression, &left, &right) ? formula_equal(left, right)
                                                         : formula_holds(term_bool(false));
}

Formula *build_formula(Typer *typer, Expression *expression) {
    switch (expression->kind) {
    case EXPRESSION_ALL:
        return build_quantified(typer, expression, FORMULA_ALL);
    case EXPRESSION_EXISTS:
        return build_quantified(typer, expression, FORMULA_EXISTS);
    case EXPRESSION_IFF:
        return build_pair(typer, expression, FORMULA_IFF);
    case EXPRESSION_IMPLIES:
        return build_pair(typer, expression, FORMULA_IMPLIES);
    case EXPRESSION_OR:
        return build_pair(typer, expression, FORMULA_OR);
    case EXPRESSION_AND:
        return build_pair(typer, expression, FORMULA_AND);
    case EXPRESSION_NOT:
        return formula_not(build_formula(typer, expression->operand));
    case EXPRESSION_EQUAL:
        return build_equation(typer, expression);
    case EXPRESSION_UNEQUAL:
        return formula_not(build_equation(typer, expression));
    case EXPRESSION_DEFINED: {
        Term *term = build_any_term(typer, expression->operand);
        return formula_defined(term ? term : term_bool(false));
    }
    default:
        return formula_holds(build_term(typer, expression, sort_bool()));
    }
}
