#include "prove/numbers.h"

#include "core/subterms.h"
#include "prove/steps.h"

static Term *summand_term(Term *monomial, Number magnitude, Sort *sort) {
    if (!monomial) {
        return term_number(magnitude, sort);
    }
    Term *term = monomial->sort == sort ? monomial : term_unary(PRIMITIVE_TO_INT, monomial);
    return number_is(magnitude, 1)
               ? term
               : term_binary(PRIMITIVE_MULTIPLY, term_number(magnitude, sort), term);
}

static Sort *least_sort(Polynomial polynomial) {
    FOR_EACH (Summand, summand, polynomial) {
        if (summand.monomial && summand.monomial->sort == sort_int()) {
            return sort_int();
        }
    }
    return sort_nat();
}

Term *numbers_term(Polynomial polynomial, Sort *sort) {
    if (sort == sort_nat() && least_sort(polynomial) != sort) {
        return NULL;
    }
    Term *sum = NULL;
    FOR_EACH (Summand, summand, polynomial) {
        Number coefficient = summand.coefficient;
        if (number_sign(coefficient) > 0) {
            Term *part = summand_term(summand.monomial, coefficient, sort);
            sum = sum ? term_binary(PRIMITIVE_ADD, sum, part) : part;
        } else if (sort == sort_nat()) {
            return NULL;
        } else if (!sum && !summand.monomial) {
            sum = term_number(coefficient, sort);
        } else {
            Term *part = summand_term(summand.monomial, number_negate(coefficient), sort);
            sum = sum ? term_binary(PRIMITIVE_SUBTRACT, sum, part)
                      : term_unary(PRIMITIVE_NEGATE, part);
        }
    }
    return sum ? sum : term_small(0, sort);
}

// The summands with this sign, made positive.
static Polynomial signed_part(Polynomial polynomial, int sign) {
    Polynomial part = {0};
    FOR_EACH (Summand, summand, polynomial) {
        if (number_sign(summand.coefficient) == sign) {
            summand.coefficient = number_multiply(summand.coefficient, number_of(sign));
            LIST_PUSH(part, summand);
        }
    }
    return part;
}

static Polynomial negated(Polynomial polynomial) {
    return polynomial_add((Polynomial){0}, number_of(-1), polynomial);
}

// Divides each coefficient, rounding down.
static Polynomial divided(Polynomial polynomial, Number divisor) {
    Polynomial quotient = {0};
    FOR_EACH (Summand, summand, polynomial) {
        summand.coefficient = number_divide(summand.coefficient, divisor);
        if (!number_is(summand.coefficient, 0)) {
            LIST_PUSH(quotient, summand);
        }
    }
    return quotient;
}

static Number common_divisor(Polynomial polynomial) {
    Number divisor = number_of(0);
    FOR_EACH (Summand, summand, polynomial) {
        Number other = summand.monomial ? summand.coefficient : number_of(0);
        while (!number_is(other, 0)) {
            Number rest = number_modulo(divisor, other);
            divisor = other;
            other = rest;
        }
    }
    return number_sign(divisor) < 0 ? number_negate(divisor) : divisor;
}

static Term *normal_equation(Polynomial polynomial, Sort *sort) {
    if (number_sign(polynomial.items[0].coefficient) < 0) {
        polynomial = negated(polynomial);
    }
    Polynomial left = signed_part(polynomial, 1);
    Polynomial right = signed_part(polynomial, -1);
    if (sort == sort_nat() && right.count == 0) {
        Term *first = left.items[0].monomial;
        if (number_sign(polynomial_constant(left)) > 0) {
            return term_bool(false);
        }
        if (left.count == 1 && term_is_primitive(first, PRIMITIVE_SUBTRACT)) {
            return term_binary(PRIMITIVE_LESS_EQUAL, first->call.arguments[0],
                               first->call.arguments[1]);
        }
    }
    return term_equal(numbers_term(left, sort), numbers_term(right, sort));
}

// A comparison and its negation share their atom.
static Term *normal_inequality(Polynomial polynomial, Sort *sort) {
    if (number_sign(polynomial_constant(polynomial)) < 0) {
        return term_not(normal_inequality(polynomial_shift(negated(polynomial), -1), sort));
    }
    Polynomial larger = signed_part(polynomial, 1);
    Polynomial smaller = signed_part(polynomial, -1);
    if (sort == sort_nat() && (smaller.count == 0 || larger.count == 0)) {
        return smaller.count == 0 ? term_bool(true) : normal_equation(polynomial, sort);
    }
    return term_binary(PRIMITIVE_LESS_EQUAL, numbers_term(smaller, sort),
                       numbers_term(larger, sort));
}

Term *numbers_comparison(Polynomial polynomial, bool is_equality) {
    Number constant = polynomial_constant(polynomial);
    if (polynomial_is_constant(polynomial)) {
        return term_bool(is_equality ? number_is(constant, 0) : number_sign(constant) >= 0);
    }
    Number divisor = common_divisor(polynomial);
    if (!number_is(divisor, 1)) {
        if (is_equality && !number_is(number_modulo(constant, divisor), 0)) {
            return term_bool(false);
        }
        polynomial = divided(polynomial, divisor);
    }
    Sort *sort = least_sort(polynomial);
    return is_equality ? normal_equation(polynomial, sort) : normal_inequality(polynomial, sort);
}

static Term *normal_comparison(Term *term) {
    Primitive primitive = term->call.op->primitive;
    int larger = primitive == PRIMITIVE_LESS || primitive == PRIMITIVE_LESS_EQUAL;
    Polynomial gap =
        polynomial_difference(term->call.arguments[larger], term->call.arguments[!larger]);
    if (primitive == PRIMITIVE_LESS || primitive == PRIMITIVE_GREATER) {
        gap = polynomial_shift(gap, -1);
    }
    return numbers_comparison(gap, primitive == PRIMITIVE_EQUAL);
}

static Term *normal_monus(Term *left, Term *right) {
    Polynomial gap = polynomial_difference(left, right);
    left = numbers_term(signed_part(gap, 1), sort_nat());
    right = numbers_term(signed_part(gap, -1), sort_nat());
    if (left == term_small(0, sort_nat()) || right == term_small(0, sort_nat())) {
        return left;
    }
    if (term_is_primitive(left, PRIMITIVE_SUBTRACT)) {
        right = term_binary(PRIMITIVE_ADD, left->call.arguments[1], right);
        left = left->call.arguments[0];
    }
    return term_binary(PRIMITIVE_SUBTRACT, left, right);
}

// On nats, what both operands have in common moves out: min(a + 1, b + 1) is min(a, b) + 1.
static Term *normal_extreme(Term *term) {
    Term *first = term->call.arguments[0];
    Term *last = term->call.arguments[1];
    if (term->sort == sort_int()) {
        return term_compare(first, last) > 0 ? TERM_APPLY(term->call.op, last, first) : term;
    }
    Polynomial gap = polynomial_difference(first, last);
    Polynomial common = polynomial_add(polynomial_of(first), number_of(-1), signed_part(gap, 1));
    Term *left = numbers_term(signed_part(gap, 1), term->sort);
    Term *right = numbers_term(signed_part(gap, -1), term->sort);
    bool is_swapped = term_compare(left, right) > 0;
    Term *core = TERM_APPLY(term->call.op, is_swapped ? right : left, is_swapped ? left : right);
    return common.count ? term_binary(PRIMITIVE_ADD, core, numbers_term(common, term->sort)) : core;
}

bool numbers_cofactor(Term *whole, Term *part, TermList *atoms) {
    *atoms = monomial_atoms(whole);
    TermList taken = monomial_atoms(part);
    FOR_EACH (Term *, atom, taken) {
        int index = terms_index(*atoms, atom);
        if (index < 0) {
            return false;
        }
        atoms->items[index] = LIST_LAST(*atoms);
        atoms->count--;
    }
    return true;
}

InnerModulo numbers_inner_modulo(Term *term, StepList premises) {
    Polynomial dividend = polynomial_of(term->call.arguments[0]);
    Term *modulus = term->call.arguments[1];
    FOR_EACH (Summand, summand, dividend) {
        TermList atoms = monomial_atoms(summand.monomial);
        FOR_EACH (Term *, atom, atoms) {
            if (!term_is_call_of(atom, term->call.op) || atom->call.arguments[1] != modulus) {
                continue;
            }
            Term *whole = atom->call.arguments[0];
            Term *hole = term_new_variable("x", atom->sort);
            atoms.items[atom_index] = hole;
            Polynomial others = polynomial_add(dividend, number_negate(summand.coefficient),
                                               polynomial_of(summand.monomial));
            Term *context = numbers_term(
                polynomial_add(others, summand.coefficient, polynomial_of(monomial_of(atoms))),
                term->sort);
            Term *quotient = term_binary(PRIMITIVE_DIVIDE, whole, modulus);
            Term *parts = term_binary(PRIMITIVE_ADD,
                                      term_binary(PRIMITIVE_MULTIPLY, modulus, quotient), atom);
            Term *scale = term_number(summand.coefficient, term->sort);
            return (InnerModulo){
                step_within(context, hole, step_arithmetic(whole, parts, premises)),
                term_binary(PRIMITIVE_MULTIPLY, scale,
                            term_replace(monomial_of(atoms), hole, quotient)),
            };
        }
    }
    return (InnerModulo){0};
}

static Step *drop_inner_modulo(Term *term) {
    StepList premises = {0};
    LIST_PUSH(premises, numbers_inner_modulo(term, (StepList){0}).expansion);
    if (!premises.items[0]) {
        return NULL;
    }
    return step_arithmetic(
        term, TERM_APPLY(term->call.op, premises.items[0]->left, term->call.arguments[1]),
        premises);
}

// Multiples of a numeral divisor move out.
static Step *normalize_division(Term *term) {
    Term *divisor = term->call.arguments[1];
    if (divisor->kind != TERM_NUMBER || number_sign(divisor->number) <= 0) {
        return NULL;
    }
    Polynomial dividend = polynomial_of(term->call.arguments[0]);
    Polynomial quotient = divided(dividend, divisor->number);
    bool is_modulo = term_is_primitive(term, PRIMITIVE_MODULO);
    if (quotient.count == 0) {
        return is_modulo ? drop_inner_modulo(term) : NULL;
    }
    Polynomial rest = polynomial_add(dividend, number_negate(divisor->number), quotient);
    Term *result = TERM_APPLY(term->call.op, numbers_term(rest, term->sort), divisor);
    if (!is_modulo) {
        result = term_binary(PRIMITIVE_ADD, result, numbers_term(quotient, term->sort));
    }
    return step_arithmetic(term, result, (StepList){0});
}

static Term *normal_form(Term *term) {
    Term *first = term->call.arguments[0];
    if (term->sort == sort_bool()) {
        return normal_comparison(term);
    }
    switch (term->call.op->primitive) {
    case PRIMITIVE_MINIMUM:
    case PRIMITIVE_MAXIMUM:
        return normal_extreme(term);
    case PRIMITIVE_ABSOLUTE:
        return term_binary(PRIMITIVE_MAXIMUM, first, term_unary(PRIMITIVE_NEGATE, first));
    case PRIMITIVE_TO_NAT:
        return first->kind == TERM_NUMBER && number_sign(first->number) < 0
                   ? term_small(0, sort_nat())
                   : numbers_term(polynomial_of(first), sort_nat());
    case PRIMITIVE_SUBTRACT:
        if (term->sort == sort_nat()) {
            return normal_monus(first, term->call.arguments[1]);
        }
        return numbers_term(polynomial_of(term), term->sort);
    default:
        return numbers_term(polynomial_of(term), term->sort);
    }
}

Step *numbers_normalize(Term *term) {
    if (term_is_primitive(term, PRIMITIVE_DIVIDE) || term_is_primitive(term, PRIMITIVE_MODULO)) {
        return normalize_division(term);
    }
    Term *normal = normal_form(term);
    return normal ? step_arithmetic(term, normal, (StepList){0}) : NULL;
}

bool numbers_is_operation(Term *term) {
    return term->kind == TERM_CALL && term->call.op->kind == OP_PRIMITIVE &&
           sort_is_number(term->sort) && sort_is_number(term->call.arguments[0]->sort);
}

bool numbers_is_sum(Term *term) {
    return term_is_primitive(term, PRIMITIVE_ADD) || term_is_primitive(term, PRIMITIVE_NEGATE) ||
           term_is_primitive(term, PRIMITIVE_TO_INT) ||
           (term_is_primitive(term, PRIMITIVE_SUBTRACT) && term->sort == sort_int()) ||
           (term_is_primitive(term, PRIMITIVE_MULTIPLY) &&
            term->call.arguments[0]->kind == TERM_NUMBER);
}

static void add_atoms(Term *term, TermList *atoms) {
    if (numbers_is_operation(term) && term->size < 1000) {
        for (int i = 0; i < term->call.count; i++) {
            add_atoms(term->call.arguments[i], atoms);
        }
    } else if (term->kind != TERM_NUMBER && terms_index(*atoms, term) < 0) {
        LIST_PUSH(*atoms, term);
    }
}

TermList numbers_atoms(Term *comparison) {
    TermList atoms = {0};
    add_atoms(comparison->call.arguments[0], &atoms);
    add_atoms(comparison->call.arguments[1], &atoms);
    return atoms;
}
