#include "kernel/polynomial.h"

#include <stdlib.h>

// A product beyond these bounds stays an atom, which loses proofs and nothing else.
enum { MOST_SUMMANDS = 600, MOST_WEIGHT = 100, MOST_TERM_SIZE = 100 * 1000 };

static Polynomial single(Term *monomial, Number coefficient) {
    if (number_is(coefficient, 0)) {
        return (Polynomial){0};
    }
    Summand summand = {monomial, coefficient};
    return (Polynomial){.items = memory_copy(&summand, sizeof summand), .count = 1};
}

static int compare_monomials(Term *left, Term *right) {
    return left && right ? term_compare(left, right) : !left - !right;
}

Polynomial polynomial_add(Polynomial left, Number factor, Polynomial right) {
    if (right.count == 0 || number_is(factor, 0)) {
        return left;
    }
    Polynomial sum = {.items = NEW_ARRAY(Summand, left.count + right.count)};
    for (int i = 0, k = 0; i < left.count || k < right.count;) {
        int order = i == left.count ? 1
                    : k == right.count
                        ? -1
                        : compare_monomials(left.items[i].monomial, right.items[k].monomial);
        Summand next = order <= 0 ? left.items[i++] : (Summand){.coefficient = number_of(0)};
        if (order >= 0) {
            next.monomial = right.items[k].monomial;
            next.coefficient =
                number_add(next.coefficient, number_multiply(factor, right.items[k++].coefficient));
        }
        if (!number_is(next.coefficient, 0)) {
            sum.items[sum.count++] = next;
        }
    }
    return sum;
}

Polynomial polynomial_shift(Polynomial polynomial, long constant) {
    return polynomial_add(polynomial, number_of(constant), single(NULL, number_of(1)));
}

Polynomial polynomial_difference(Term *left, Term *right) {
    return polynomial_add(polynomial_of(left), number_of(-1), polynomial_of(right));
}

Number polynomial_constant(Polynomial polynomial) {
    return polynomial.count && !LIST_LAST(polynomial).monomial ? LIST_LAST(polynomial).coefficient
                                                               : number_of(0);
}

bool polynomial_is_constant(Polynomial polynomial) {
    return polynomial.count == 0 || !polynomial.items[0].monomial;
}

static void add_atoms(Term *monomial, TermList *atoms) {
    if (monomial->size < MOST_TERM_SIZE && (term_is_primitive(monomial, PRIMITIVE_MULTIPLY) ||
                                            term_is_primitive(monomial, PRIMITIVE_TO_INT))) {
        for (int i = 0; i < monomial->call.count; i++) {
            add_atoms(monomial->call.arguments[i], atoms);
        }
    } else {
        LIST_PUSH(*atoms, monomial);
    }
}

TermList monomial_atoms(Term *monomial) {
    TermList atoms = {0};
    if (monomial) {
        add_atoms(monomial, &atoms);
    }
    return atoms;
}

static int compare_atoms(const void *left, const void *right) {
    return term_compare(*(Term *const *)left, *(Term *const *)right);
}

Term *monomial_of(TermList atoms) {
    Sort *sort = sort_nat();
    FOR_EACH (Term *, atom, atoms) {
        sort = atom->sort == sort_int() ? atom->sort : sort;
    }
    if (atoms.count > 1) {
        qsort(atoms.items, atoms.count, sizeof(Term *), compare_atoms);
    }
    Term *product = NULL;
    FOR_EACH (Term *, atom, atoms) {
        Term *factor = atom->sort == sort ? atom : term_unary(PRIMITIVE_TO_INT, atom);
        product = product ? term_binary(PRIMITIVE_MULTIPLY, product, factor) : factor;
    }
    return product;
}

static Term *multiply_monomials(Term *left, Term *right) {
    if (!left || !right) {
        return left ? left : right;
    }
    TermList atoms = monomial_atoms(left);
    add_atoms(right, &atoms);
    return monomial_of(atoms);
}

// The degree of the largest monomial, or the words of the largest coefficient.
static long weight(Polynomial polynomial) {
    long most = 0;
    FOR_EACH (Summand, summand, polynomial) {
        long degree = summand.monomial && summand.monomial->size > MOST_WEIGHT
                          ? monomial_atoms(summand.monomial).count
                          : 0;
        degree += number_limbs(summand.coefficient);
        most = degree > most ? degree : most;
    }
    return most;
}

static Polynomial multiply(Term *term, Polynomial left, Polynomial right) {
    if ((long)left.count * right.count > MOST_SUMMANDS ||
        (weight(left) > MOST_WEIGHT / 2 && weight(right) > MOST_WEIGHT / 2)) {
        return single(term, number_of(1));
    }
    Polynomial product = {0};
    FOR_EACH (Summand, first, left) {
        FOR_EACH (Summand, second, right) {
            Term *monomial = multiply_monomials(first.monomial, second.monomial);
            product =
                polynomial_add(product, first.coefficient, single(monomial, second.coefficient));
        }
    }
    return product;
}

Polynomial polynomial_of(Term *term) {
    if (term->kind == TERM_NUMBER) {
        return single(NULL, term->number);
    }
    if (term->kind != TERM_CALL || term->size >= MOST_TERM_SIZE) {
        return single(term, number_of(1));
    }
    Term *const *operands = term->call.arguments;
    switch (term->call.op->primitive) {
    case PRIMITIVE_ADD:
        return polynomial_add(polynomial_of(operands[0]), number_of(1), polynomial_of(operands[1]));
    case PRIMITIVE_SUBTRACT:
        return term->sort == sort_int() ? polynomial_difference(operands[0], operands[1])
                                        : single(term, number_of(1));
    case PRIMITIVE_MULTIPLY:
        return multiply(term, polynomial_of(operands[0]), polynomial_of(operands[1]));
    case PRIMITIVE_SUCCESSOR:
        return polynomial_shift(polynomial_of(operands[0]), 1);
    case PRIMITIVE_NEGATE:
        return polynomial_add((Polynomial){0}, number_of(-1), polynomial_of(operands[0]));
    case PRIMITIVE_TO_INT:
        return polynomial_of(operands[0]);
    default:
        return single(term, number_of(1));
    }
}
