#include "transform/incremental/linear.h"

#include "core/print.h"
#include "core/subterms.h"

#include <stdlib.h>

// Larger numerals and factors stay inside terms, so that no sum overflows.
static const long CONSTANT_MOST = 1L << 40;
static const long FACTOR_MOST = 1L << 10;

long linear_factor(Linear sum, Term *term) {
    FOR_EACH (Multiple, multiple, sum.multiples) {
        if (multiple.term == term) {
            return multiple.factor;
        }
    }
    return 0;
}

Linear linear_add(Linear left, long factor, Linear right) {
    Linear sum = {.constant = left.constant + factor * right.constant};
    FOR_EACH (Multiple, multiple, left.multiples) {
        long total = multiple.factor + factor * linear_factor(right, multiple.term);
        if (total) {
            LIST_PUSH(sum.multiples, (Multiple){multiple.term, total});
        }
    }
    FOR_EACH (Multiple, multiple, right.multiples) {
        if (factor && !linear_factor(left, multiple.term)) {
            LIST_PUSH(sum.multiples, (Multiple){multiple.term, factor * multiple.factor});
        }
    }
    return sum;
}

Linear linear_scale(Linear sum, long factor, long constant) {
    return linear_add((Linear){.constant = constant}, factor, sum);
}

static Linear whole(Term *term) {
    Linear sum = {0};
    LIST_PUSH(sum.multiples, (Multiple){term, 1});
    return sum;
}

static bool is_modest(Linear sum) {
    FOR_EACH (Multiple, multiple, sum.multiples) {
        if (labs(multiple.factor) > FACTOR_MOST) {
            return false;
        }
    }
    return labs(sum.constant) <= CONSTANT_MOST;
}

static Linear product(Term *term) {
    Linear sides[2] = {linear_of(term->call.arguments[0]), linear_of(term->call.arguments[1])};
    for (int i = 0; i < 2; i++) {
        if (sides[i].multiples.count == 0 && labs(sides[i].constant) <= FACTOR_MOST) {
            return linear_scale(sides[1 - i], sides[i].constant, 0);
        }
    }
    return whole(term);
}

static Linear sum_of(Term *term) {
    if (term->kind == TERM_NUMBER && number_is_small(term->number)) {
        return (Linear){.constant = number_small(term->number)};
    }
    Term *const *arguments = term_arguments(term).items;
    switch (term->kind == TERM_CALL ? term->call.op->primitive : PRIMITIVE_NONE) {
    case PRIMITIVE_ADD:
        return linear_add(linear_of(arguments[0]), 1, linear_of(arguments[1]));
    case PRIMITIVE_SUBTRACT:
        return linear_difference(arguments[0], arguments[1]);
    case PRIMITIVE_MULTIPLY:
        return product(term);
    case PRIMITIVE_SUCCESSOR:
        return linear_scale(linear_of(arguments[0]), 1, 1);
    case PRIMITIVE_NEGATE:
        return linear_scale(linear_of(arguments[0]), -1, 0);
    case PRIMITIVE_TO_INT:
    case PRIMITIVE_TO_NAT:
        return linear_of(arguments[0]);
    case PRIMITIVE_AFTER:
        return linear_of(arguments[1]);
    default:
        return whole(term);
    }
}

Linear linear_of(Term *term) {
    Linear sum = sum_of(term);
    return is_modest(sum) ? sum : whole(term);
}

Linear linear_difference(Term *left, Term *right) {
    return linear_add(linear_of(left), -1, linear_of(right));
}

bool linear_shift(Term *term, Term *variable, long *shift) {
    Linear difference = linear_difference(term, variable);
    *shift = difference.constant;
    return difference.multiples.count == 0;
}

// The part of the sum with this sign, made positive; NULL if there is none.
static Term *side(Linear sum, long sign, Sort *sort) {
    Term *total = NULL;
    FOR_EACH (Multiple, multiple, sum.multiples) {
        long factor = multiple.factor * sign;
        if (factor > 0) {
            Term *term = multiple.term;
            term = term->sort == sort ? term : term_unary(PRIMITIVE_TO_INT, term);
            if (factor > 1) {
                term = term_binary(PRIMITIVE_MULTIPLY, term_small(factor, sort), term);
            }
            total = total ? term_binary(PRIMITIVE_ADD, total, term) : term;
        }
    }
    if (sum.constant * sign <= 0) {
        return total;
    }
    Term *constant = term_small(sum.constant * sign, sort);
    return total ? term_binary(PRIMITIVE_ADD, total, constant) : constant;
}

static Sort *narrowest_sort(Linear sum) {
    FOR_EACH (Multiple, multiple, sum.multiples) {
        if (multiple.term->sort == sort_int()) {
            return sort_int();
        }
    }
    return sort_nat();
}

static Term *or_zero(Term *term, Sort *sort) {
    return term ? term : term_small(0, sort);
}

Term *linear_term(Linear sum, Sort *sort) {
    if (sort == sort_nat() && narrowest_sort(sum) == sort_int()) {
        return term_unary(PRIMITIVE_TO_NAT,
                          term_binary(PRIMITIVE_MAXIMUM, linear_term(sum, sort_int()),
                                      term_small(0, sort_int())));
    }
    if (sum.multiples.count == 0) {
        return term_small(sort == sort_nat() && sum.constant < 0 ? 0 : sum.constant, sort);
    }
    Term *added = or_zero(side(sum, 1, sort), sort);
    Term *taken = side(sum, -1, sort);
    return taken ? term_binary(PRIMITIVE_SUBTRACT, added, taken) : added;
}

Term *linear_test(Linear sum) {
    Sort *sort = narrowest_sort(sum);
    Term *left = or_zero(side(sum, 1, sort), sort);
    Term *right = or_zero(side(sum, -1, sort), sort);
    return left->is_value ? term_binary(PRIMITIVE_GREATER_EQUAL, right, left)
                          : term_binary(PRIMITIVE_LESS_EQUAL, left, right);
}

static void add_part(Text *text, long factor, const char *name) {
    text_add(text, factor < 0 ? (text->length ? " - " : "-") : text->length ? " + " : "");
    if (!name || labs(factor) != 1) {
        text_printf(text, name ? "%ld * " : "%ld", labs(factor));
    }
    text_add(text, name ? name : "");
}

const char *linear_text(Linear sum, const Map *names) {
    Text text = {0};
    for (long sign = 1; sign >= -1; sign -= 2) {
        FOR_EACH (Multiple, multiple, sum.multiples) {
            const char *name = map_get(names, multiple.term);
            if (multiple.factor * sign > 0) {
                add_part(&text, multiple.factor, name ? name : term_text(multiple.term));
            }
        }
    }
    if (sum.constant || text.length == 0) {
        add_part(&text, sum.constant, NULL);
    }
    return text_string(&text);
}

LinearList linear_comparisons(Term *term) {
    LinearList differences = {0};
    TermList nodes = term_subterms(term);
    FOR_EACH (Term *, node, nodes) {
        if (node->kind == TERM_CALL && node->call.op->kind == OP_PRIMITIVE &&
            node->call.op->primitive != PRIMITIVE_AFTER && node->sort == sort_bool() &&
            node->call.count == 2 && sort_is_number(node->call.arguments[0]->sort)) {
            LIST_PUSH(differences,
                      linear_difference(node->call.arguments[0], node->call.arguments[1]));
        }
    }
    return differences;
}
