#include "prove/rule.h"

#include "core/substitute.h"
#include "core/subterms.h"
#include "prove/numbers.h"

static bool has_variables_of(Term *term, Term *other) {
    TermList variables = term_variables(other);
    FOR_EACH (Term *, variable, variables) {
        if (!term_contains(term, variable)) {
            return false;
        }
    }
    return true;
}

static bool is_loose_call(Knowledge *knowledge, Term *term) {
    const Symbol *symbol = knowledge_symbol(knowledge, term);
    return symbol && !symbol->body;
}

static bool may_rewrite(Knowledge *knowledge, Term *left, Term *right) {
    return knowledge_symbol(knowledge, left) && has_variables_of(left, right);
}

// A side that is one call, above each call of the other side, can be rewritten away.
static void orient_numbers(Knowledge *knowledge, Rule *rule, Term *equation) {
    Polynomial gap =
        polynomial_difference(equation->call.arguments[0], equation->call.arguments[1]);
    FOR_EACH (Summand, summand, gap) {
        Term *left = summand.monomial;
        if (!left || !(number_is(summand.coefficient, 1) || number_is(summand.coefficient, -1))) {
            continue;
        }
        Term *right = numbers_term(
            polynomial_add(polynomial_of(left), number_negate(summand.coefficient), gap),
            left->sort);
        if (right && may_rewrite(knowledge, left, right) &&
            order_is_greater(&knowledge->order, left, right)) {
            rule->left = left;
            rule->right = right;
        }
    }
}

static void orient_equation(Knowledge *knowledge, Rule *rule, Term *equation) {
    for (int side = 0; side < 2; side++) {
        Term *left = equation->call.arguments[side];
        Term *right = equation->call.arguments[!side];
        if (may_rewrite(knowledge, left, right) && order_reduces(&knowledge->order, left, right)) {
            rule->left = left;
            rule->right = right;
            return;
        }
    }
    if (arithmetic_is_comparison(equation)) {
        orient_numbers(knowledge, rule, equation);
    }
    for (int side = 0; side < 2 && !rule->left; side++) {
        Term *left = equation->call.arguments[side];
        Term *right = equation->call.arguments[!side];
        if (may_rewrite(knowledge, left, right) && !order_reduces(&knowledge->order, right, left)) {
            // A loose op applied to something is defined by its axiom, whatever the order says.
            rule->left = left;
            rule->right = right;
            rule->is_permutative =
                !is_loose_call(knowledge, left) || term_calls(right, left->call.op);
            return;
        }
    }
}

// apply(lambda(x), y) = body reads from left to right, though the body may rank higher.
static bool is_defining(Knowledge *knowledge, Term *left, Term *right) {
    const Symbol *symbol = knowledge_symbol(knowledge, left);
    if (!symbol || symbol->body || symbol->kind != SYMBOL_OP || !has_variables_of(left, right)) {
        return false;
    }
    TermList arguments = term_arguments(left);
    FOR_EACH (Term *, argument, arguments) {
        if (is_loose_call(knowledge, argument) && !term_calls(right, argument->call.op)) {
            return true;
        }
    }
    return false;
}

static void orient(Knowledge *knowledge, Rule *rule, LiteralList literals) {
    Literal head = LIST_LAST(literals);
    Term *atom = head.atom;
    if (head.truth && term_is_primitive(atom, PRIMITIVE_EQUAL)) {
        for (int side = 0; side < 2 && !rule->left; side++) {
            if (is_defining(knowledge, atom->call.arguments[side], atom->call.arguments[!side])) {
                rule->left = atom->call.arguments[side];
                rule->right = atom->call.arguments[!side];
            }
        }
        if (!rule->left) {
            orient_equation(knowledge, rule, atom);
        }
    } else if (atom->kind == TERM_CALL && !arithmetic_is_comparison(atom) &&
               (knowledge_symbol(knowledge, atom) ||
                knowledge_symbol(knowledge, atom->call.arguments[0]))) {
        rule->left = atom;
        rule->right = term_bool(head.truth);
    }
    if (rule->left && !has_variables_of(rule->left, kernel_disjunction(literals).atom)) {
        rule->left = NULL;
    }
}

// The outermost calls; in a law of arithmetic alone, the outermost operations that are no sums.
static void add_triggers(Knowledge *knowledge, Rule *rule, Term *term) {
    if (rule->is_arithmetic ? numbers_is_operation(term) && !numbers_is_sum(term)
                            : knowledge_symbol(knowledge, term) != NULL) {
        if (terms_index(rule->triggers, term) < 0) {
            LIST_PUSH(rule->triggers, term);
        }
        return;
    }
    for (int i = 0; i < term_child_count(term) && term->size < 1000; i++) {
        add_triggers(knowledge, rule, term_child(term, i));
    }
}

// In `len(l) = len(evens(l)) + len(odds(l))`, the first call would fit the others in every
// instance, and so call for instances without end.
static TermList without_self_feeding(TermList triggers) {
    TermList kept = {0};
    FOR_EACH (Term *, trigger, triggers) {
        bool feeds = false;
        FOR_EACH (Term *, other, triggers) {
            feeds = feeds || (other->size > trigger->size && has_variables_of(other, trigger) &&
                              term_match(trigger, other, NULL, &(Substitution){0}));
        }
        if (!feeds) {
            LIST_PUSH(kept, trigger);
        }
    }
    return kept;
}

// As a rewrite rule, what a quantifier says would also rewrite away its own instances.
static bool needs_quantifier(Knowledge *knowledge, LiteralList literals) {
    for (int i = 0; i < literals.count - 1; i++) {
        const Symbol *symbol = knowledge_symbol(knowledge, literals.items[i].atom);
        if (symbol && symbol->kind == SYMBOL_QUANTIFIER && !literals.items[i].truth) {
            return true;
        }
    }
    return false;
}

Rule *rule_of_theorem(Knowledge *knowledge, Theorem *theorem) {
    LiteralList literals = theorem->claim.clause.literals;
    Rule *rule = NEW(Rule);
    rule->theorem = theorem;
    if (!needs_quantifier(knowledge, literals)) {
        orient(knowledge, rule, literals);
    }
    OpList ops = term_ops(kernel_disjunction(literals).atom);
    rule->is_arithmetic = true;
    FOR_EACH (Op *, op, ops) {
        rule->is_arithmetic &= !logic_symbol(&knowledge->kernel->logic, op);
    }
    if (!rule->left || literals.count > 1) {
        for (int i = literals.count - 1; i >= 0; i--) {
            add_triggers(knowledge, rule, literals.items[i].atom);
        }
    }
    if (literals.count == 1 && !rule->is_arithmetic) {
        rule->triggers = without_self_feeding(rule->triggers);
    }
    return rule;
}
