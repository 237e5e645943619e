#include "core/print.h"

#include "core/printer.h"

void print_term(Text *text, Term *term, PrintOptions options) {
    Printer printer = printer_new(options, term_ops(term), term_variables(term));
    printer.is_value = term->is_value;
    printer_term(&printer, term, LEVEL_BINDER);
    printer_finish(&printer, text);
}

// At the top of a formula the reader takes `=`, `not`, `and` and `or` for logic's, which differ
// from the ops where a part is undefined.
static bool reads_as_logic(Term *term) {
    return (term->kind == TERM_IF || term_is_primitive(term, PRIMITIVE_NOT) ||
            term_is_primitive(term, PRIMITIVE_EQUAL) || term_is_primitive(term, PRIMITIVE_IS)) &&
           !term_is_plainly_defined(term);
}

static Level level_of(Formula *formula) {
    static const Level levels[] = {
        [FORMULA_HOLDS] = LEVEL_ATOM,       [FORMULA_DEFINED] = LEVEL_ATOM,
        [FORMULA_EQUAL] = LEVEL_COMPARISON, [FORMULA_NOT] = LEVEL_NOT,
        [FORMULA_AND] = LEVEL_AND,          [FORMULA_OR] = LEVEL_OR,
        [FORMULA_IMPLIES] = LEVEL_IMPLIES,  [FORMULA_IFF] = LEVEL_IFF,
        [FORMULA_ALL] = LEVEL_BINDER,       [FORMULA_EXISTS] = LEVEL_BINDER,
    };
    return levels[formula->kind];
}

static void put_formula(Printer *printer, Formula *formula, Level level);

static void put_equation(Printer *printer, Term *left, const char *symbol, Term *right) {
    printer_unguided(printer, left, right, LEVEL_SUM);
    layout_soft_break(&printer->layout, 2);
    layout_text(&printer->layout, symbol);
    printer_term(printer, right, LEVEL_SUM);
}

static void put_pair(Printer *printer, Formula *formula) {
    static const char *const symbols[] = {[FORMULA_AND] = "and ",
                                          [FORMULA_OR] = "or ",
                                          [FORMULA_IMPLIES] = "-> ",
                                          [FORMULA_IFF] = "<-> "};
    Level level = level_of(formula);
    put_formula(printer, formula->pair.left, level >= LEVEL_OR ? level : level + 1);
    layout_break(&printer->layout, 0);
    layout_text(&printer->layout, symbols[formula->kind]);
    put_formula(printer, formula->pair.right, level == LEVEL_IFF ? level + 1 : level);
}

static void put_quantifier(Printer *printer, Formula *formula) {
    TermList variables = formula->quantifier.variables;
    NameScope scope = printer_bind(printer, variables, NULL);
    layout_text(&printer->layout, formula->kind == FORMULA_ALL ? "all " : "ex ");
    for (int i = 0; i < variables.count; i++) {
        bool is_last = i + 1 == variables.count;
        layout_text(&printer->layout, map_get(&printer->names, variables.items[i]));
        if (is_last || variables.items[i + 1]->sort != variables.items[i]->sort) {
            layout_text(&printer->layout, " in ");
            layout_text(&printer->layout, variables.items[i]->sort->name);
        }
        layout_text(&printer->layout, is_last ? ":" : ", ");
    }
    layout_break(&printer->layout, 2);
    put_formula(printer, formula->quantifier.body, LEVEL_BINDER);
    printer_leave(printer, scope);
}

static void put_negation(Printer *printer, Formula *negated) {
    if (negated->kind == FORMULA_EQUAL) {
        put_equation(printer, negated->equation.left, "/= ", negated->equation.right);
    } else {
        layout_text(&printer->layout, "not ");
        put_formula(printer, negated, LEVEL_ATOM);
    }
}

static void put_formula(Printer *printer, Formula *formula, Level level) {
    if (formula->kind == FORMULA_HOLDS && reads_as_logic(formula->term)) {
        formula = formula_equal(formula->term, term_bool(true));
    }
    bool has_brackets = level_of(formula) < level;
    layout_text(&printer->layout, has_brackets ? "(" : "");
    layout_open(&printer->layout);
    switch (formula->kind) {
    case FORMULA_HOLDS:
        printer_term(printer, formula->term, level);
        break;
    case FORMULA_DEFINED:
        layout_text(&printer->layout, "defined(");
        printer_unguided(printer, formula->term, NULL, LEVEL_BINDER);
        layout_text(&printer->layout, ")");
        break;
    case FORMULA_EQUAL:
        put_equation(printer, formula->equation.left, "= ", formula->equation.right);
        break;
    case FORMULA_NOT:
        put_negation(printer, formula->negated);
        break;
    case FORMULA_ALL:
    case FORMULA_EXISTS:
        put_quantifier(printer, formula);
        break;
    default:
        put_pair(printer, formula);
    }
    layout_close(&printer->layout);
    layout_text(&printer->layout, has_brackets ? ")" : "");
}

void print_formula(Text *text, Formula *formula, PrintOptions options) {
    Printer printer = printer_new(options, formula_ops(formula), formula_variables(formula));
    put_formula(&printer, formula, LEVEL_BINDER);
    printer_finish(&printer, text);
}

// Clauses name no parameter, and an infix clause has no patterns.
static bool prints_as_clauses(const Op *op, const Definition *definition) {
    Term *body = definition->body;
    TermList parameters = definition->parameters;
    if (!definition->from_clauses || op_is_infix(op) || body->kind != TERM_CASE ||
        parameters.count == 0 || body->match.subject != term_tuple(parameters)) {
        return false;
    }
    for (int i = 0; i < body->match.count; i++) {
        Arm arm = body->match.arms[i];
        if (parameters.count > 1 && !term_is_tuple(arm.pattern)) {
            return false;
        }
        FOR_EACH (Term *, parameter, parameters) {
            if (term_contains(arm.body, parameter) && !term_contains(arm.pattern, parameter)) {
                return false;
            }
        }
    }
    return true;
}

static void put_clause(Printer *printer, const Op *op, TermList patterns, Term *body) {
    TermList bound = patterns.count > 0 ? term_variables(term_tuple(patterns)) : patterns;
    bool is_infix = op_is_infix(op);
    NameScope scope = printer_bind(printer, bound, is_infix ? NULL : body);
    layout_open(&printer->layout);
    layout_text(&printer->layout, is_infix ? "" : op->name);
    for (int i = 0; i < patterns.count; i++) {
        const char *infix = i == 0 ? "" : string_format(" %s ", op->name);
        layout_text(&printer->layout, is_infix ? infix : i == 0 ? "(" : ", ");
        printer_pattern(printer, patterns.items[i]);
    }
    layout_text(&printer->layout, is_infix || patterns.count == 0 ? " =" : ") =");
    layout_break(&printer->layout, 2);
    printer_term(printer, body, LEVEL_BINDER);
    layout_close(&printer->layout);
    printer_leave(printer, scope);
}

void print_definition(Text *text, Op *op, const Definition *definition, PrintOptions options) {
    Term *body = definition->body;
    if (!prints_as_clauses(op, definition)) {
        Printer printer = printer_new(options, term_ops(body), (TermList){0});
        put_clause(&printer, op, definition->parameters, body);
        printer_finish(&printer, text);
        return;
    }
    for (int i = 0; i < body->match.count; i++) {
        Arm arm = body->match.arms[i];
        if (i > 0) {
            text_add(text, options.width > 0 ? "\n" : "  ");
            text_add_spaces(text, options.width > 0 ? options.indent : 0);
        }
        Printer printer = printer_new(options, term_ops(arm.body), (TermList){0});
        LIST_PUSH(printer.path, i + 1);
        TermList whole = {.items = &arm.pattern, .count = 1};
        put_clause(&printer, op, op->arguments.count > 1 ? term_arguments(arm.pattern) : whole,
                   arm.body);
        printer_finish(&printer, text);
    }
}

const char *term_text(Term *term) {
    Text text = {0};
    print_term(&text, term, (PrintOptions){0});
    return text_string(&text);
}

const char *formula_text(Formula *formula) {
    Text text = {0};
    print_formula(&text, formula, (PrintOptions){0});
    return text_string(&text);
}

const char *declaration_text(const Op *op) {
    Text text = {0};
    text_printf(&text, op_is_infix(op) ? "%s :" : "%s:", op->name);
    FOR_EACH (Sort *, argument, op->arguments) {
        text_printf(&text, " %s", argument->name);
    }
    text_printf(&text, " -> %s", op->result->name);
    return text_string(&text);
}
