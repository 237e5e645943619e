#include "kernel/logic.h"

#include "base/limits.h"
#include "base/text.h"
#include "core/flatten.h"
#include "core/subterms.h"
#include "kernel/compute.h"

// One pass over a term without binders, which visits each shared subterm once.
typedef struct Pass {
    Logic *logic;
    Map values;
    Map results;
    Term *callee;
} Pass;

Term *logic_and(Term *left, Term *right) {
    return left == right ? left : compute_root(term_and(left, right));
}

Term *logic_or(Term *left, Term *right) {
    return left == right ? left : compute_root(term_or(left, right));
}

Term *literal_term(Literal literal) {
    return literal.truth ? literal.atom : term_not(literal.atom);
}

static Term *value_of(void *context, Term *term) {
    Pass *pass = context;
    Term *value = map_get(&pass->values, term);
    if (value) {
        return value;
    }
    if (term->kind == TERM_ERROR) {
        value = term_error(term->sort, NULL);
    } else if (term_is_primitive(term, PRIMITIVE_AFTER)) {
        value = value_of(pass, term->call.arguments[1]);
    } else {
        value = compute_root(term_map_children(term, value_of, pass));
    }
    map_put(&pass->values, term, value);
    return value;
}

// Whether the call is defined, given that its arguments are.
static Term *call_definedness(Pass *pass, Term *call) {
    Op *op = call->call.op;
    Term *const *values = term_map_children(call, value_of, pass)->call.arguments;
    switch (op->primitive) {
    case PRIMITIVE_DIVIDE:
    case PRIMITIVE_MODULO:
        return compute_root(
            term_not(compute_root(term_equal(values[1], term_small(0, op->result)))));
    case PRIMITIVE_TO_NAT:
        return term_binary(PRIMITIVE_LESS_EQUAL, term_small(0, sort_int()), values[0]);
    case PRIMITIVE_SELECT:
        return compute_root(term_is(op->constructor, values[0]));
    default:
        REQUIRE(!op_is_partial_primitive(op));
    }
    const Symbol *symbol = logic_symbol(pass->logic, op);
    return symbol && symbol->domain ? term_call(symbol->domain, values) : term_bool(true);
}

static Term *definedness_of(Pass *pass, Term *term) {
    Term *result = map_get(&pass->results, term);
    if (result) {
        return result;
    }
    result = term_bool(term->kind != TERM_ERROR);
    if (term->kind == TERM_IF) {
        Term *branch = term_if(value_of(pass, term->branch.condition),
                               definedness_of(pass, term->branch.then_term),
                               definedness_of(pass, term->branch.else_term));
        result = logic_and(definedness_of(pass, term->branch.condition), compute_root(branch));
    } else if (term->kind == TERM_CALL) {
        result = call_definedness(pass, term);
        for (int i = term->call.count - 1; i >= 0; i--) {
            result = logic_and(definedness_of(pass, term->call.arguments[i]), result);
        }
    }
    map_put(&pass->results, term, result);
    return result;
}

Term *logic_value(Logic *logic, Term *term) {
    return value_of(&(Pass){.logic = logic}, term_without_binders(term, NULL));
}

Term *logic_definedness(Logic *logic, Term *term) {
    return definedness_of(&(Pass){.logic = logic}, term_without_binders(term, NULL));
}

static Symbol *add_symbol(Logic *logic, SymbolKind kind, Op *op) {
    Symbol *symbol = NEW(Symbol);
    *symbol = (Symbol){.kind = kind, .op = op};
    map_put(&logic->symbols, op, symbol);
    return symbol;
}

// Translates the bodies of the open ops from `first` on, which make up one group.
static void close_group(Logic *logic, int first) {
    OpList group = {0};
    for (int i = first; i < logic->open.count; i++) {
        LIST_PUSH(group, logic->open.items[i]);
    }
    logic->open.count = first;
    FOR_EACH (Op *, op, group) {
        Symbol *symbol = map_get(&logic->symbols, op);
        Pass pass = {.logic = logic};
        symbol->order = ++logic->order_count;
        symbol->lowest_order = 0;
        symbol->body = value_of(&pass, symbol->source);
        if (group.count > 1 || term_calls(symbol->source, op)) {
            // Outside its domain no value may fit: take f(n) = f(n) + 1.
            symbol->group = group;
            symbol->needs_domain = symbol->domain != NULL;
        }
        if (symbol->domain) {
            Symbol *domain = map_get(&logic->symbols, symbol->domain);
            domain->parameters = symbol->parameters;
            domain->body = definedness_of(&pass, symbol->source);
            domain->group = symbol->group;
            domain->order = symbol->order;
        }
    }
}

// Tarjan's algorithm, which stops at the ops that earlier runs met.
static Symbol *visit(Logic *logic, Op *op) {
    Symbol *symbol = add_symbol(logic, SYMBOL_OP, op);
    if (!op->is_declared_total) {
        symbol->domain = op_new(string_format("defined_%s", op->name), op->arguments, sort_bool());
        add_symbol(logic, SYMBOL_DOMAIN, symbol->domain)->subject = op;
    }
    if (op->kind != OP_DEFINED) {
        return symbol;
    }
    int first = logic->open.count;
    int number = symbol->lowest_order = ++logic->visit_count;
    LIST_PUSH(logic->open, op);
    symbol->parameters = op->definition->parameters;
    symbol->source = term_without_binders(op->definition->body, op);
    OpList callees = term_ops(symbol->source);
    FOR_EACH (Op *, callee, callees) {
        const Symbol *other = logic_symbol(logic, callee);
        if (other && other->lowest_order && other->lowest_order < symbol->lowest_order) {
            symbol->lowest_order = other->lowest_order;
        }
    }
    if (symbol->lowest_order == number) {
        close_group(logic, first);
    }
    return symbol;
}

const Symbol *logic_symbol(Logic *logic, Op *op) {
    if (op->kind == OP_CONSTRUCTOR || op->kind == OP_PRIMITIVE) {
        return NULL;
    }
    const Symbol *symbol = map_get(&logic->symbols, op);
    return symbol ? symbol : visit(logic, op);
}

static Term *truth_of(Logic *logic, Formula *formula);

// `all x: P(x, y)` is a new op of y; `ex x: P` is `not all x: not P`.
static Term *quantifier_truth(Logic *logic, Formula *formula) {
    Term *call = map_get(&logic->quantifiers, formula);
    bool is_universal = formula->kind == FORMULA_ALL;
    if (!call) {
        TermList parameters = formula_variables(formula);
        SortList sorts = {0};
        FOR_EACH (Term *, parameter, parameters) {
            LIST_PUSH(sorts, parameter->sort);
        }
        Term *body = truth_of(logic, formula->quantifier.body);
        Symbol *symbol =
            add_symbol(logic, SYMBOL_QUANTIFIER, op_new("for_all", sorts, sort_bool()));
        symbol->parameters = parameters;
        symbol->bound = formula->quantifier.variables;
        symbol->formula = formula;
        symbol->body = is_universal ? body : compute_root(term_not(body));
        call = term_call(symbol->op, parameters.items);
        map_put(&logic->quantifiers, formula, call);
    }
    return is_universal ? call : term_not(call);
}

static Term *equation_truth(Logic *logic, Term *left, Term *right) {
    Term *right_defined = logic_definedness(logic, right);
    Term *same = term_equal(logic_value(logic, left), logic_value(logic, right));
    return compute_root(term_if(logic_definedness(logic, left), logic_and(right_defined, same),
                                compute_root(term_not(right_defined))));
}

static Term *truth_of(Logic *logic, Formula *formula) {
    switch (formula->kind) {
    case FORMULA_HOLDS:
        return logic_and(logic_definedness(logic, formula->term),
                         logic_value(logic, formula->term));
    case FORMULA_DEFINED:
        return logic_definedness(logic, formula->term);
    case FORMULA_EQUAL:
        return equation_truth(logic, formula->equation.left, formula->equation.right);
    case FORMULA_NOT:
        return term_not(truth_of(logic, formula->negated));
    case FORMULA_ALL:
    case FORMULA_EXISTS:
        return quantifier_truth(logic, formula);
    default:
        break;
    }
    Term *left = truth_of(logic, formula->pair.left);
    Term *right = truth_of(logic, formula->pair.right);
    switch (formula->kind) {
    case FORMULA_AND:
        return term_and(left, right);
    case FORMULA_OR:
        return term_or(left, right);
    case FORMULA_IMPLIES:
        return term_if(left, right, term_bool(true));
    default:
        REQUIRE(formula->kind == FORMULA_IFF);
        return term_equal(left, right);
    }
}

Clause logic_clause(Logic *logic, Formula *formula) {
    Clause clause = {.variables = formula_variables(formula)};
    for (; formula->kind == FORMULA_ALL; formula = formula->quantifier.body) {
        FOR_EACH (Term *, variable, formula->quantifier.variables) {
            if (terms_index(clause.variables, variable) < 0) {
                LIST_PUSH(clause.variables, variable);
            }
        }
    }
    LIST_PUSH(clause.literals, (Literal){truth_of(logic, formula), true});
    return clause;
}

static bool sort_reaches(Sort *sort, Sort *target, Map *seen) {
    if (sort == target || !map_add(seen, sort)) {
        return sort == target;
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        FOR_EACH (Sort *, field, constructor->arguments) {
            if (sort_reaches(field, target, seen)) {
                return true;
            }
        }
    }
    return false;
}

// Total because each call is on a field of the argument.
Op *logic_size(Logic *logic, Sort *sort, bool is_deep) {
    REQUIRE(sort->constructors.count > 0);
    Op *op = map_get(&logic->sizes[is_deep], sort);
    if (op) {
        return op;
    }
    op = op_new("size", (SortList){.items = &sort, .count = 1}, sort_nat());
    op->is_declared_total = true;
    map_put(&logic->sizes[is_deep], sort, op);
    TermList parameters = {0};
    LIST_PUSH(parameters, term_new_variable("x", sort));
    Term *body = NULL;
    FOR_EACH (Op *, constructor, sort->constructors) {
        Term *sum = term_small(constructor->arguments.count > 0, sort_nat());
        FOR_EACH (Sort *, field, constructor->arguments) {
            if (field->constructors.count > 0 && field != sort_bool() &&
                (is_deep || sort_reaches(field, sort, &(Map){0}))) {
                Term *part = term_select(constructor, field_index, parameters.items[0]);
                Op *size = logic_size(logic, field, is_deep);
                sum = term_binary(PRIMITIVE_ADD, sum, TERM_APPLY(size, part));
            }
        }
        body = body ? term_if(term_is(constructor, parameters.items[0]), sum, body) : sum;
    }
    op_define(op, definition_new(parameters, body));
    return op;
}

// Whether evaluating the term, if it is defined, makes the call `pass->callee`.
static Term *reaches_callee(Pass *pass, Term *term) {
    Term *result = map_get(&pass->results, term);
    if (result) {
        return result;
    }
    result = term_bool(term_is_call_of(term, pass->callee->call.op));
    TermList arguments = term_arguments(term);
    if (result == term_bool(true)) {
        FOR_EACH (Term *, argument, arguments) {
            Term *wanted = pass->callee->call.arguments[argument_index];
            result = logic_and(result, term_equal(value_of(pass, argument), wanted));
        }
    }
    FOR_EACH (Term *, argument, arguments) {
        result = logic_or(reaches_callee(pass, argument), result);
    }
    if (term->kind == TERM_IF) {
        Term *branch = term_if(value_of(pass, term->branch.condition),
                               reaches_callee(pass, term->branch.then_term),
                               reaches_callee(pass, term->branch.else_term));
        result = logic_or(reaches_callee(pass, term->branch.condition), compute_root(branch));
    }
    map_put(&pass->results, term, result);
    return result;
}

Term *logic_calls(Logic *logic, Term *caller, Term *callee) {
    const Symbol *symbol = logic_symbol(logic, caller->call.op);
    if (!symbol || !symbol->source) {
        return term_bool(false);
    }
    // The callee's arguments may hold variables that are also parameters, so others stand in.
    Substitution values = substitution_of(symbol->parameters, caller->call.arguments);
    TermList stand_ins = {0};
    TermList arguments = term_arguments(callee);
    FOR_EACH (Term *, argument, arguments) {
        LIST_PUSH(stand_ins, term_new_variable("x", argument->sort));
        map_put(&values, LIST_LAST(stand_ins), argument);
    }
    Pass pass = {.logic = logic, .callee = term_call(callee->call.op, stand_ins.items)};
    Term *reaches = term_substitute(reaches_callee(&pass, symbol->source), &values);
    return symbol->domain ? logic_and(term_call(symbol->domain, caller->call.arguments), reaches)
                          : reaches;
}
