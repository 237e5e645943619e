// Closed forms of ops on numbers: a polynomial fitted by finite differences, or a familiar term.
#include "prove/lemmas/conjecture.h"
#include "prove/testing/tester.h"

#include <stdlib.h>

enum {
    MOST_DEGREE = 4,
    DENOMINATOR = 24, // MOST_DEGREE!, which clears every fraction
    BASE = MOST_DEGREE + 1,
    MOST_PARAMETERS = 4,
    LARGEST_VALUE = 1 << 24,
    CALL_STEPS = 5000,
    LARGEST_DIVISOR = 4,
    WIDE_TESTS = 24,
    WIDE_SIZE = 24,
};

// Numbers indexed by exponents, or by small arguments: a digit in BASE for each parameter.
typedef struct Grid {
    int parameters;
    int cells;
    long *numbers;
} Grid;

static int digit_at(int cell, int parameter) {
    for (int i = 0; i < parameter; i++) {
        cell /= BASE;
    }
    return cell % BASE;
}

static bool is_in_degree(const Grid *grid, int cell) {
    int degree = 0;
    for (int i = 0; i < grid->parameters; i++) {
        degree += digit_at(cell, i);
    }
    return degree <= MOST_DEGREE;
}

static bool sample_grid(Tester *tester, Op *op, Grid *grid, Budget *budget) {
    for (int cell = 0; cell < grid->cells; cell++) {
        if (!is_in_degree(grid, cell)) {
            continue;
        }
        Value arguments[MOST_PARAMETERS];
        for (int i = 0; i < grid->parameters; i++) {
            arguments[i] = value_of_number(number_of(digit_at(cell, i)));
        }
        Budget share = budget_within(budget, CALL_STEPS);
        Outcome outcome = model_apply(tester_model(tester), op, arguments, &share);
        if (outcome.kind != OUTCOME_VALUE || !number_is_small(outcome.value.number) ||
            labs(number_small(outcome.value.number)) > LARGEST_VALUE) {
            return false;
        }
        grid->numbers[cell] = DENOMINATOR * number_small(outcome.value.number);
    }
    return true;
}

// Newton's divided differences along one parameter: values become coefficients of falling powers.
static void take_differences(Grid *grid, int parameter, int stride) {
    for (int order = 1; order <= MOST_DEGREE; order++) {
        for (int cell = grid->cells - 1; cell >= 0; cell--) {
            if (digit_at(cell, parameter) >= order && is_in_degree(grid, cell)) {
                grid->numbers[cell] = (grid->numbers[cell] - grid->numbers[cell - stride]) / order;
            }
        }
    }
}

// Multiplies x (x - 1) (x - 2) ... out.
static void expand_falling_powers(Grid *grid, int parameter, int stride) {
    for (int root = MOST_DEGREE - 1; root > 0; root--) {
        for (int cell = 0; cell < grid->cells; cell++) {
            if (digit_at(cell, parameter) > root) {
                grid->numbers[cell - stride] -= root * grid->numbers[cell];
            }
        }
    }
}

static Term *join(Primitive primitive, Term *left, Term *right) {
    return left && right ? term_binary(primitive, left, right) : (left ? left : right);
}

static Term *monomial(TermList parameters, int cell, long factor, Sort *sort) {
    Term *product = factor == 1 && cell > 0 ? NULL : term_small(factor, sort);
    FOR_EACH (Term *, parameter, parameters) {
        Term *base = parameter->sort == sort ? parameter : term_unary(PRIMITIVE_TO_INT, parameter);
        for (int i = digit_at(cell, parameter_index); i > 0; i--) {
            product = join(PRIMITIVE_MULTIPLY, product, base);
        }
    }
    return product;
}

static Term *polynomial_term(const Grid *grid, TermList parameters, Sort *sort) {
    long common = DENOMINATOR;
    for (int cell = 0; cell < grid->cells; cell++) {
        for (long rest = labs(grid->numbers[cell]); rest != 0;) {
            long next = common % rest;
            common = rest;
            rest = next;
        }
    }
    Term *added = NULL;
    Term *taken = NULL;
    for (int cell = grid->cells - 1; cell >= 0; cell--) {
        long factor = grid->numbers[cell] / common;
        Term **sum = factor > 0 ? &added : &taken;
        if (factor != 0) {
            *sum = join(PRIMITIVE_ADD, *sum, monomial(parameters, cell, labs(factor), sort));
        }
    }
    Term *whole = join(PRIMITIVE_SUBTRACT, added ? added : term_small(0, sort), taken);
    return common == DENOMINATOR
               ? whole
               : term_binary(PRIMITIVE_DIVIDE, whole, term_small(DENOMINATOR / common, sort));
}

static Term *fit_polynomial(Tester *tester, Op *op, Budget *budget) {
    TermList parameters = op->definition->parameters;
    Grid grid = {.parameters = parameters.count, .cells = 1};
    FOR_EACH (Term *, parameter, parameters) {
        if (parameter->sort == sort_int() && op->result == sort_nat()) {
            return NULL;
        }
        grid.cells *= BASE;
    }
    grid.numbers = NEW_ARRAY(long, grid.cells);
    if (!sample_grid(tester, op, &grid, budget)) {
        return NULL;
    }
    for (int i = 0, stride = 1; i < parameters.count; i++, stride *= BASE) {
        take_differences(&grid, i, stride);
    }
    for (int i = 0, stride = 1; i < parameters.count; i++, stride *= BASE) {
        expand_falling_powers(&grid, i, stride);
    }
    return polynomial_term(&grid, parameters, op->result);
}

static void add_unary_forms(Term *x, TermList *forms) {
    Term *zero = term_small(0, x->sort);
    Term *one = term_small(1, x->sort);
    LIST_PUSH(*forms, term_equal(x, zero));
    LIST_PUSH(*forms, term_binary(PRIMITIVE_GREATER, x, zero));
    LIST_PUSH(*forms, term_binary(PRIMITIVE_SUBTRACT, x, one));
    LIST_PUSH(*forms, term_binary(PRIMITIVE_MAXIMUM, x, zero));
    for (long k = 2; k <= LARGEST_DIVISOR; k++) {
        Term *divisor = term_small(k, x->sort);
        Term *remainder = term_binary(PRIMITIVE_MODULO, x, divisor);
        LIST_PUSH(*forms, remainder);
        LIST_PUSH(*forms, term_equal(remainder, zero));
        LIST_PUSH(*forms, term_equal(remainder, one));
        LIST_PUSH(*forms, term_binary(PRIMITIVE_DIVIDE, x, divisor));
        LIST_PUSH(*forms,
                  term_binary(PRIMITIVE_DIVIDE, term_binary(PRIMITIVE_ADD, x, one), divisor));
    }
}

static void add_binary_forms(Term *x, Term *y, TermList *forms) {
    static const Primitive primitives[] = {
        PRIMITIVE_EQUAL,         PRIMITIVE_LESS,     PRIMITIVE_LESS_EQUAL, PRIMITIVE_GREATER,
        PRIMITIVE_GREATER_EQUAL, PRIMITIVE_SUBTRACT, PRIMITIVE_MINIMUM,    PRIMITIVE_MAXIMUM};
    for (int i = 0; i < COUNT_OF(primitives); i++) {
        LIST_PUSH(*forms, term_binary(primitives[i], x, y));
    }
    Term *zero = term_small(0, x->sort);
    LIST_PUSH(*forms, term_binary(PRIMITIVE_SUBTRACT, y, x));
    LIST_PUSH(*forms, term_not(term_equal(x, y)));
    for (Primitive primitive = PRIMITIVE_DIVIDE; primitive <= PRIMITIVE_MODULO; primitive++) {
        LIST_PUSH(*forms, term_if(term_equal(y, zero), zero, term_binary(primitive, x, y)));
        LIST_PUSH(*forms, term_if(term_equal(y, zero), x, term_binary(primitive, x, y)));
    }
}

// The quick test has small numbers only, on which a polynomial of high degree can fit by chance.
static bool agrees(Tester *tester, Term *call, Term *form, Budget *budget) {
    Formula *claim = formula_equal(call, form);
    TermList parameters = term_arguments(call);
    Model *model = tester_model(tester);
    Random random = {0};
    int confirmed = 0;
    for (int test = 0; test < WIDE_TESTS; test++) {
        Value values[MOST_PARAMETERS];
        FOR_EACH (Term *, parameter, parameters) {
            values[parameter_index] = sampler_random(model_sampler(model), &random, parameter->sort,
                                                     3 + test * test / WIDE_SIZE);
        }
        Truth truth = truth_of(model, claim, (Assignment){parameters, values}, CALL_STEPS, budget);
        if (truth == TRUTH_FALSE) {
            return false;
        }
        confirmed += truth == TRUTH_TRUE;
    }
    return confirmed >= WIDE_TESTS / 3 && !tester_refutes(tester, claim, budget);
}

Term *conjecture_closed_form(Tester *tester, Op *op, Budget *budget) {
    bool is_numeric = op->definition && op->arguments.count <= MOST_PARAMETERS &&
                      (sort_is_number(op->result) || op->result == sort_bool());
    FOR_EACH (Sort *, argument, op->arguments) {
        is_numeric = is_numeric && sort_is_number(argument);
    }
    if (!is_numeric) {
        return NULL;
    }
    TermList parameters = op->definition->parameters;
    TermList forms = {0};
    Term *polynomial = op->result == sort_bool() ? NULL : fit_polynomial(tester, op, budget);
    if (polynomial) {
        LIST_PUSH(forms, polynomial);
    }
    if (parameters.count == 1) {
        add_unary_forms(parameters.items[0], &forms);
    } else if (parameters.count == 2 && parameters.items[0]->sort == parameters.items[1]->sort) {
        add_binary_forms(parameters.items[0], parameters.items[1], &forms);
    }
    FOR_EACH (Term *, form, forms) {
        if (form->sort == op->result &&
            agrees(tester, term_call(op, parameters.items), form, budget)) {
            return form;
        }
    }
    return NULL;
}
