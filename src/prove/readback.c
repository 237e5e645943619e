#include "prove/readback.h"

static Formula *readback_literal(Logic *logic, Literal literal);

static Formula *readback_if(Logic *logic, Term *term) {
    Term *condition = term->branch.condition;
    for (int side = 0; side < 2; side++) {
        Term *constant = term_child(term, 1 + side);
        if (constant->is_value) {
            bool is_true = constant == term_bool(true);
            FormulaKind kind = !is_true ? FORMULA_AND : side ? FORMULA_IMPLIES : FORMULA_OR;
            Literal first = {condition, is_true || side};
            if (kind == FORMULA_OR && term_is_primitive(condition, PRIMITIVE_NOT)) {
                kind = FORMULA_IMPLIES;
                first.truth = false;
            }
            return formula_pair(kind, readback_literal(logic, first),
                                readback_term(logic, term_child(term, 2 - side)));
        }
    }
    Formula *then_part = formula_pair(FORMULA_IMPLIES, readback_term(logic, condition),
                                      readback_term(logic, term->branch.then_term));
    Formula *else_part = formula_pair(FORMULA_OR, readback_term(logic, condition),
                                      readback_term(logic, term->branch.else_term));
    return formula_pair(FORMULA_AND, then_part, else_part);
}

static Formula *readback_literal(Logic *logic, Literal literal) {
    Term *atom = literal.atom;
    if (!literal.truth && term_is_primitive(atom, PRIMITIVE_LESS_EQUAL)) {
        return formula_holds(
            term_binary(PRIMITIVE_GREATER, atom->call.arguments[0], atom->call.arguments[1]));
    }
    Formula *formula = readback_term(logic, atom);
    if (literal.truth) {
        return formula;
    }
    return formula->kind == FORMULA_NOT ? formula->negated : formula_not(formula);
}

Formula *readback_term(Logic *logic, Term *term) {
    if (term->kind != TERM_CALL || term->size > 2000) {
        return term->kind == TERM_IF && term->size <= 2000 ? readback_if(logic, term)
                                                           : formula_holds(term);
    }
    Term *const *arguments = term->call.arguments;
    const Symbol *symbol = logic_symbol(logic, term->call.op);
    if (symbol && symbol->kind == SYMBOL_DOMAIN) {
        return formula_defined(term_call(symbol->subject, arguments));
    }
    if (symbol && symbol->kind == SYMBOL_QUANTIFIER) {
        Substitution values = substitution_of(symbol->parameters, arguments);
        Formula *formula = formula_substitute(symbol->formula, &values);
        return formula->kind == FORMULA_ALL ? formula : formula_not(formula);
    }
    if (term_is_primitive(term, PRIMITIVE_NOT)) {
        return readback_literal(logic, (Literal){arguments[0], false});
    }
    if (!term_is_primitive(term, PRIMITIVE_EQUAL)) {
        return formula_holds(term);
    }
    return arguments[0]->sort == sort_bool()
               ? formula_pair(FORMULA_IFF, readback_term(logic, arguments[0]),
                              readback_term(logic, arguments[1]))
               : formula_equal(arguments[0], arguments[1]);
}

Formula *readback_clause(Logic *logic, Clause clause) {
    if (clause.literals.count == 0) {
        return formula_holds(term_bool(false));
    }
    Formula *premises = NULL;
    for (int i = 0; i < clause.literals.count - 1; i++) {
        Formula *premise = readback_literal(logic, literal_negate(clause.literals.items[i]));
        premises = premises ? formula_pair(FORMULA_AND, premises, premise) : premise;
    }
    Formula *conclusion = readback_literal(logic, LIST_LAST(clause.literals));
    return premises ? formula_pair(FORMULA_IMPLIES, premises, conclusion) : conclusion;
}
