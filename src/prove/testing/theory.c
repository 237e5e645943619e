#include "prove/testing/theory.h"

#include "core/call_graph.h"
#include "core/subterms.h"

static void add_bound_sorts(Formula *formula, Map *sorts) {
    switch (formula->kind) {
    case FORMULA_ALL:
    case FORMULA_EXISTS:
        FOR_EACH (Term *, variable, formula->quantifier.variables) {
            map_add(sorts, variable->sort);
        }
        add_bound_sorts(formula->quantifier.body, sorts);
        break;
    case FORMULA_NOT:
        add_bound_sorts(formula->negated, sorts);
        break;
    case FORMULA_AND:
    case FORMULA_OR:
    case FORMULA_IMPLIES:
    case FORMULA_IFF:
        add_bound_sorts(formula->pair.left, sorts);
        add_bound_sorts(formula->pair.right, sorts);
        break;
    default:
        break;
    }
}

LooseSymbols loose_symbols_of(Formula *formula) {
    LooseSymbols symbols = {0};
    Map sorts = {0};
    add_bound_sorts(formula_close(formula), &sorts);
    OpList reached = ops_reached(NULL, formula_ops(formula));
    FOR_EACH (Op *, op, reached) {
        if (op->kind == OP_LOOSE) {
            LIST_PUSH(symbols.ops, op);
            map_add(&sorts, op->result);
        }
    }
    FOR_EACH (MapEntry, entry, sorts.entries) {
        Sort *sort = (Sort *)entry.key;
        if (sort->kind == SORT_LOOSE) {
            LIST_PUSH(symbols.sorts, sort);
        }
        FOR_EACH (Op *, constructor, sort->constructors) {
            FOR_EACH (Sort *, field, constructor->arguments) {
                map_add(&sorts, field);
            }
        }
    }
    return symbols;
}

// The conjuncts under the outer `all`, which is left off.
static void add_conjuncts(Formula *formula, FormulaList *conjuncts) {
    if (formula->kind == FORMULA_ALL) {
        add_conjuncts(formula->quantifier.body, conjuncts);
    } else if (formula->kind == FORMULA_AND) {
        add_conjuncts(formula->pair.left, conjuncts);
        add_conjuncts(formula->pair.right, conjuncts);
    } else {
        LIST_PUSH(*conjuncts, formula);
    }
}

static bool is_loose_call(Term *term) {
    return term->kind == TERM_CALL && term->call.op->kind == OP_LOOSE;
}

static bool add_new_variable(TermList *variables, Term *term) {
    bool is_new = term->kind == TERM_VARIABLE && terms_index(*variables, term) < 0;
    LIST_PUSH(*variables, term);
    return is_new;
}

// Reads a loose op over distinct variables, one of whose arguments may be a closure over more.
static bool read_left_side(Term *call, TheoryRule *rule) {
    bool fits = is_loose_call(call);
    for (int i = 0; fits && i < call->call.count; i++) {
        Term *argument = call->call.arguments[i];
        if (!rule->closure && is_loose_call(argument) && argument->sort->kind == SORT_LOOSE) {
            rule->closure = argument->call.op;
            rule->position = i;
            for (int j = 0; fits && j < argument->call.count; j++) {
                fits = add_new_variable(&rule->variables, argument->call.arguments[j]);
            }
        } else {
            fits = add_new_variable(&rule->variables, argument);
        }
    }
    return fits;
}

static bool overlaps(const Theory *theory, const Op *op, TheoryRule rule) {
    if (map_has(&theory->closures, op) ||
        (rule.closure && (rule.closure == op || map_has(&theory->rules, rule.closure)))) {
        return true;
    }
    TheoryRuleList *rules = map_get(&theory->rules, op);
    for (int i = 0; rules && i < rules->count; i++) {
        TheoryRule other = rules->items[i];
        if (!other.closure || !rule.closure || other.closure == rule.closure ||
            other.position != rule.position) {
            return true;
        }
    }
    return false;
}

static bool take_as_rule(Theory *theory, Formula *axiom) {
    TheoryRule rule = {0};
    if (axiom->kind != FORMULA_EQUAL || !read_left_side(axiom->equation.left, &rule) ||
        formula_variables(axiom).count != rule.variables.count) {
        return false;
    }
    Op *op = axiom->equation.left->call.op;
    rule.body = axiom->equation.right;
    OpList reached = rule.closure ? (OpList){0} : ops_reached(NULL, term_ops(rule.body));
    FOR_EACH (Op *, callee, reached) {
        if (callee == op || map_has(&theory->rules, callee)) {
            return false;
        }
    }
    // A constant that is a closure would stand outside a finite sort for no gain.
    bool is_unit_law = rule.closure && rule.variables.count > 0 && !op->is_declared_total &&
                       rule.closure->arguments.count == 0;
    if (is_unit_law || overlaps(theory, op, rule)) {
        return false;
    }
    if (!map_has(&theory->rules, op)) {
        map_put(&theory->rules, op, NEW(TheoryRuleList));
    }
    TheoryRuleList *rules = map_get(&theory->rules, op);
    LIST_PUSH(*rules, rule);
    if (rule.closure) {
        map_add(&theory->closures, rule.closure);
        map_add(&theory->closures, rule.closure->result);
    }
    return true;
}

static bool take_as_totality(Theory *theory, Formula *axiom) {
    TheoryRule rule = {0};
    if (axiom->kind != FORMULA_DEFINED || !read_left_side(axiom->term, &rule) || rule.closure) {
        return false;
    }
    map_add(&theory->total, axiom->term->call.op);
    // A rule's body may be undefined, so then the axiom has to be tested.
    return !map_has(&theory->rules, axiom->term->call.op);
}

Theory *theory_new(FormulaList axioms) {
    Theory *theory = NEW(Theory);
    FormulaList conjuncts = {0};
    FOR_EACH (Formula *, axiom, axioms) {
        add_conjuncts(axiom, &conjuncts);
    }
    FormulaList others = {0};
    FOR_EACH (Formula *, axiom, conjuncts) {
        if (!take_as_rule(theory, axiom)) {
            LIST_PUSH(others, axiom);
        }
    }
    FOR_EACH (Formula *, axiom, others) {
        if (!take_as_totality(theory, axiom)) {
            LIST_PUSH(theory->constraints, formula_close(axiom));
        }
    }
    return theory;
}

bool theory_leaves_open(const Theory *theory, const Op *op) {
    TheoryRuleList *rules = map_get(&theory->rules, op);
    return !op->is_abstracted && !map_has(&theory->closures, op) &&
           !(rules && !rules->items[0].closure);
}

bool theory_says_total(const Theory *theory, const Op *op) {
    return op->is_declared_total || map_has(&theory->total, op);
}
