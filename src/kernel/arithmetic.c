#include "kernel/arithmetic.h"

#include "kernel/compute.h"

#include <isl/ctx.h>
#include <isl/mat.h>
#include <isl/options.h>
#include <isl/set.h>
#include <isl/space.h>
#include <isl/val_gmp.h>

enum { ISL_STEPS = 300, ISL_MOST_OPERATIONS = 200 * 1000 };

// One way through the cases. Lists and maps only grow on the way down, and are cut on the way back.
typedef struct Branch {
    ConstraintList constraints;
    LiteralList choices; // each needs a case split
    Map seen;            // monomials, and bool terms -> their value
    bool is_absurd;
    Solver solver;
    Budget *budget;
} Branch;

bool arithmetic_is_comparison(Term *term) {
    return term->kind == TERM_CALL && term->call.op->kind == OP_PRIMITIVE &&
           term->call.count == 2 && term->sort == sort_bool() &&
           sort_is_number(term->call.arguments[0]->sort) &&
           !term_is_primitive(term, PRIMITIVE_AFTER);
}

static Term *at_most(Term *left, Term *right) {
    return term_binary(PRIMITIVE_LESS_EQUAL, left, right);
}

static Term *explain_division(Term *dividend, Term *divisor) {
    Term *zero = term_small(0, divisor->sort);
    Term *rest = term_binary(PRIMITIVE_MODULO, dividend, divisor);
    Term *whole =
        term_binary(PRIMITIVE_MULTIPLY, divisor, term_binary(PRIMITIVE_DIVIDE, dividend, divisor));
    Term *magnitude = divisor->sort == sort_nat() ||
                              (divisor->kind == TERM_NUMBER && number_sign(divisor->number) > 0)
                          ? divisor
                          : term_unary(PRIMITIVE_ABSOLUTE, divisor);
    Term *facts =
        term_and(term_equal(dividend, term_binary(PRIMITIVE_ADD, whole, rest)),
                 term_and(at_most(zero, rest), term_binary(PRIMITIVE_LESS, rest, magnitude)));
    if (divisor->sort == sort_nat() && divisor->kind != TERM_NUMBER) {
        // This follows, but not linearly: a divisor that fits goes in at least once.
        Term *quotient = term_binary(PRIMITIVE_DIVIDE, dividend, divisor);
        facts = term_and(facts, term_or(term_binary(PRIMITIVE_LESS, dividend, divisor),
                                        term_binary(PRIMITIVE_LESS, zero, quotient)));
    }
    return logic_or(compute_root(term_equal(divisor, zero)), facts);
}

static Term *is_either(Term *atom, Term *condition, Term *then_term, Term *else_term) {
    return term_if(condition, term_equal(atom, then_term), term_equal(atom, else_term));
}

// What is true of an atom by its outermost op. Below 0, the logic takes `to_nat` to be 0.
static Term *explain(Term *atom) {
    if (atom->kind == TERM_IF) {
        return is_either(atom, atom->branch.condition, atom->branch.then_term,
                         atom->branch.else_term);
    }
    if (atom->kind != TERM_CALL || atom->call.op->kind != OP_PRIMITIVE) {
        return term_bool(true);
    }
    Term *first = atom->call.arguments[0];
    Term *last = atom->call.arguments[atom->call.count - 1];
    Term *zero = term_small(0, sort_is_number(first->sort) ? first->sort : sort_nat());
    switch (atom->call.op->primitive) {
    case PRIMITIVE_SUBTRACT:
        if (atom->sort != sort_nat()) {
            return term_bool(true);
        }
        Term *restored = term_binary(PRIMITIVE_ADD, atom, last);
        return term_and(
            term_and(at_most(atom, first), at_most(first, restored)),
            term_if(at_most(first, last), at_most(atom, zero), at_most(restored, first)));
    case PRIMITIVE_MINIMUM:
        return term_and(term_or(at_most(first, atom), at_most(last, atom)),
                        term_and(at_most(atom, first), at_most(atom, last)));
    case PRIMITIVE_MAXIMUM:
        return term_and(term_or(at_most(atom, first), at_most(atom, last)),
                        term_and(at_most(first, atom), at_most(last, atom)));
    case PRIMITIVE_ABSOLUTE:
        return is_either(atom, at_most(zero, first), first, term_unary(PRIMITIVE_NEGATE, first));
    case PRIMITIVE_TO_NAT:
        return is_either(term_unary(PRIMITIVE_TO_INT, atom), at_most(zero, first), first, zero);
    case PRIMITIVE_DIVIDE:
    case PRIMITIVE_MODULO:
        return explain_division(first, last);
    default:
        return term_bool(true);
    }
}

static void assume(Branch *branch, Literal literal);

// Each int among the factors stands an even number of times.
static bool is_never_negative(TermList atoms) {
    for (int i = 0; i < atoms.count; i++) {
        if (atoms.items[i]->sort == sort_int()) {
            if (i + 1 == atoms.count || atoms.items[i + 1] != atoms.items[i]) {
                return false;
            }
            i++;
        }
    }
    return true;
}

static void meet_monomial(Branch *branch, Term *monomial) {
    if (!monomial || !map_add(&branch->seen, monomial)) {
        return;
    }
    TermList atoms = monomial_atoms(monomial);
    if (is_never_negative(atoms)) {
        LIST_PUSH(branch->constraints, (Constraint){.polynomial = polynomial_of(monomial)});
    }
    FOR_EACH (Term *, atom, atoms) {
        if (atom == monomial) {
            assume(branch, (Literal){explain(atom), true});
        } else {
            meet_monomial(branch, atom);
        }
    }
}

// Whether two constraints bound one sum from opposite sides with no room between. Most steps of a
// proof end here, without the solver.
static bool clash(Constraint first, Constraint second) {
    if (first.polynomial.items[0].monomial != second.polynomial.items[0].monomial) {
        return false;
    }
    Polynomial sum = polynomial_add(first.polynomial, number_of(1), second.polynomial);
    if (polynomial_is_constant(sum)) {
        return number_sign(polynomial_constant(sum)) < 0;
    }
    Polynomial gap = polynomial_add(first.polynomial, number_of(-1), second.polynomial);
    int sign = polynomial_is_constant(gap) ? number_sign(polynomial_constant(gap)) : 0;
    return (sign < 0 && second.is_equality) || (sign > 0 && first.is_equality);
}

static void constrain(Branch *branch, Polynomial polynomial, bool is_equality) {
    if (polynomial_is_constant(polynomial)) {
        int sign = number_sign(polynomial_constant(polynomial));
        branch->is_absurd |= is_equality ? sign != 0 : sign < 0;
        return;
    }
    Constraint constraint = {polynomial, is_equality};
    FOR_EACH (Constraint, earlier, branch->constraints) {
        branch->is_absurd |= clash(earlier, constraint);
    }
    LIST_PUSH(branch->constraints, constraint);
    FOR_EACH (Summand, summand, polynomial) {
        meet_monomial(branch, summand.monomial);
    }
}

static void assume_comparison(Branch *branch, Literal literal) {
    Primitive primitive = literal.atom->call.op->primitive;
    Term *const *sides = literal.atom->call.arguments;
    bool is_upward = primitive == PRIMITIVE_LESS || primitive == PRIMITIVE_LESS_EQUAL;
    bool is_strict = primitive == PRIMITIVE_LESS || primitive == PRIMITIVE_GREATER;
    int larger = is_upward == literal.truth;
    Polynomial gap = polynomial_difference(sides[larger], sides[!larger]);
    if (primitive != PRIMITIVE_EQUAL) {
        constrain(branch, polynomial_shift(gap, is_strict == literal.truth ? -1 : 0), false);
    } else if (literal.truth) {
        constrain(branch, gap, true);
    } else if (gap.count == 0) {
        branch->is_absurd = true;
    } else {
        LIST_PUSH(branch->choices, literal);
    }
}

static bool is_equivalence(Term *term) {
    return term_is_primitive(term, PRIMITIVE_EQUAL) && term->call.arguments[0]->sort == sort_bool();
}

static void assume(Branch *branch, Literal literal) {
    LiteralList parts = {0};
    compute_conjuncts(literal, &parts);
    FOR_EACH (Literal, part, parts) {
        Term *known = part.atom->is_value ? part.atom : map_get(&branch->seen, part.atom);
        if (known) {
            branch->is_absurd |= known != term_bool(part.truth);
            continue;
        }
        map_put(&branch->seen, part.atom, term_bool(part.truth));
        if (arithmetic_is_comparison(part.atom)) {
            assume_comparison(branch, part);
        } else if (part.atom->kind == TERM_IF || is_equivalence(part.atom)) {
            LIST_PUSH(branch->choices, part);
        }
    }
}

// Assumes one of the two cases that make up a choice.
static void assume_case(Branch *branch, Literal choice, bool side) {
    Term *atom = choice.atom;
    if (atom->kind == TERM_IF) {
        assume(branch, (Literal){atom->branch.condition, side});
        assume(branch,
               (Literal){side ? atom->branch.then_term : atom->branch.else_term, choice.truth});
    } else if (is_equivalence(atom)) {
        assume(branch, (Literal){atom->call.arguments[0], side});
        assume(branch, (Literal){atom->call.arguments[1], side == choice.truth});
    } else {
        Term *const *sides = atom->call.arguments;
        assume(branch, (Literal){term_binary(PRIMITIVE_LESS, sides[side], sides[!side]), true});
    }
}

static bool refute_from(Branch *branch, int next_choice) {
    if (branch->is_absurd ||
        (branch->constraints.count && branch->solver(branch->constraints, branch->budget))) {
        return true;
    }

    if (next_choice == branch->choices.count || !budget_spend(branch->budget, 10)) {
        return false;
    }
    for (int side = 0; side < 2; side++) {
        Branch before = *branch;
        assume_case(branch, branch->choices.items[next_choice], side);
        bool is_refuted = refute_from(branch, next_choice + 1);
        branch->constraints.count = before.constraints.count;
        branch->choices.count = before.choices.count;
        branch->is_absurd = false;
        map_truncate(&branch->seen, before.seen.entries.count);
        if (!is_refuted) {
            return false;
        }
    }
    return true;
}

bool arithmetic_refutes(LiteralList literals, Solver solver, Budget *budget) {
    Branch branch = {.solver = solver, .budget = budget};
    FOR_EACH (Literal, literal, literals) {
        assume(&branch, literal);
    }
    return refute_from(&branch, 0);
}

// A row for each constraint of one kind. Column 0 is the constant; `columns` numbers the rest.
static isl_mat *matrix_of(isl_ctx *isl, ConstraintList constraints, bool is_equality,
                          const Map *columns) {
    isl_mat *matrix = isl_mat_alloc(isl, 0, columns->entries.count);
    mpz_t coefficient;
    mpz_init(coefficient);
    int row = 0;
    FOR_EACH (Constraint, constraint, constraints) {
        if (constraint.is_equality != is_equality) {
            continue;
        }
        matrix = isl_mat_add_zero_rows(matrix, 1);
        FOR_EACH (Summand, summand, constraint.polynomial) {
            number_to_mpz(summand.coefficient, coefficient);
            int column = summand.monomial ? map_index(columns, summand.monomial) : 0;
            matrix = isl_mat_set_element_val(matrix, row, column,
                                             isl_val_int_from_gmp(isl, coefficient));
        }
        row++;
    }
    mpz_clear(coefficient);
    return matrix;
}

bool arithmetic_isl(ConstraintList constraints, Budget *budget) {
    static isl_ctx *isl;
    if (!isl) {
        isl = isl_ctx_alloc();
        isl_options_set_on_error(isl, ISL_ON_ERROR_CONTINUE);
        isl_ctx_set_max_operations(isl, ISL_MOST_OPERATIONS);
    }
    if (!budget_spend(budget, ISL_STEPS * (3L + constraints.count))) {
        return false;
    }
    isl_ctx_reset_operations(isl);
    Map columns = {0};
    map_add(&columns, isl);
    FOR_EACH (Constraint, constraint, constraints) {
        FOR_EACH (Summand, summand, constraint.polynomial) {
            if (summand.monomial) {
                map_add(&columns, summand.monomial);
            }
        }
    }
    isl_basic_set *set = isl_basic_set_from_constraint_matrices(
        isl_space_set_alloc(isl, 0, columns.entries.count - 1),
        matrix_of(isl, constraints, true, &columns), matrix_of(isl, constraints, false, &columns),
        isl_dim_cst, isl_dim_set, isl_dim_param, isl_dim_div);
    bool is_empty = isl_basic_set_is_empty(set) == isl_bool_true;
    isl_basic_set_free(set);
    return is_empty;
}
