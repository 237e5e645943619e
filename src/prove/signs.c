#include "prove/signs.h"

#include "core/subterms.h"
#include "prove/linear.h"
#include "prove/split.h"

enum { MOST_TESTS = 6, MOST_COMPARISONS = 12, SIGN_STEPS = 30 * 1000 };

typedef struct Signs {
    TermList products; // the monomials of several factors
    TermList tests;    // to split on
    Budget budget;
} Signs;

static Term *at_most(Term *left, Term *right) {
    return term_binary(PRIMITIVE_LESS_EQUAL, left, right);
}

static Term *as_int(Term *term) {
    return term->sort == sort_int() ? term : term_unary(PRIMITIVE_TO_INT, term);
}

static void add_once(TermList *terms, Term *term) {
    if (terms_index(*terms, term) < 0) {
        LIST_PUSH(*terms, term);
    }
}

static bool is_product(Term *monomial) {
    return monomial_atoms(monomial).count > 1;
}

static bool has_square(const Signs *signs, Term *atom) {
    return terms_index(signs->products, term_binary(PRIMITIVE_MULTIPLY, atom, atom)) >= 0;
}

static void add_tests(Signs *signs, TermList atoms) {
    Term *first = atoms.items[0];
    Term *second = atoms.items[1];
    if (atoms.count == 2 && first != second && has_square(signs, first) &&
        has_square(signs, second)) {
        add_once(&signs->tests, at_most(as_int(first), as_int(second)));
    }
    FOR_EACH (Term *, atom, atoms) {
        if (atom->sort == sort_int()) {
            add_once(&signs->tests, at_most(atom, term_small(0, sort_int())));
            add_once(&signs->tests, at_most(term_small(0, sort_int()), atom));
        }
    }
}

// Unequal ints can be multiplied once it is known which is the larger, so those tests come first.
static TermList with_orders(TermList tests, StepList comparisons) {
    TermList all = {0};
    FOR_EACH (Step *, comparison, comparisons) {
        Term *const *sides = comparison->left->call.arguments;
        if (term_is_primitive(comparison->left, PRIMITIVE_EQUAL) &&
            !step_literal(comparison).truth && sides[0]->sort == sort_int()) {
            add_once(&all, at_most(sides[0], sides[1]));
            add_once(&all, at_most(sides[1], sides[0]));
        }
    }
    FOR_EACH (Term *, test, tests) {
        add_once(&all, test);
    }
    return all;
}

// An int that the inequality shows not to be negative; NULL for another comparison.
static Term *gap_of(Step *comparison) {
    if (!term_is_primitive(comparison->left, PRIMITIVE_LESS_EQUAL)) {
        return NULL;
    }
    bool truth = step_literal(comparison).truth;
    Term *const *sides = comparison->left->call.arguments;
    Term *gap = term_binary(PRIMITIVE_SUBTRACT, as_int(sides[truth]), as_int(sides[!truth]));
    return truth ? gap : term_binary(PRIMITIVE_SUBTRACT, gap, term_small(1, sort_int()));
}

static Step *follows(Term *left, Term *right, Step *premise) {
    StepList premises = {0};
    LIST_PUSH(premises, premise);
    return step_arithmetic(left, right, premises);
}

// The kernel knows that a product of nats is not negative, so each gap is shown to be one.
static Step *gap_is_nat(Step *comparison) {
    Term *gap = gap_of(comparison);
    return follows(gap, as_int(term_unary(PRIMITIVE_TO_NAT, gap)), comparison);
}

// The product of two inequalities, if it has products and all of them occur already.
static Step *multiply(Signs *signs, Step *first, Step *second) {
    if (!gap_of(first) || !gap_of(second)) {
        return NULL;
    }
    Term *product = term_binary(PRIMITIVE_MULTIPLY, gap_of(first), gap_of(second));
    Polynomial polynomial = polynomial_of(product);
    bool has_product = false;
    budget_spend(&signs->budget, polynomial.count);
    FOR_EACH (Summand, summand, polynomial) {
        if (is_product(summand.monomial) && terms_index(signs->products, summand.monomial) < 0) {
            return NULL;
        }
        has_product |= is_product(summand.monomial);
    }
    return has_product ? follows(at_most(term_small(0, sort_int()), product), term_bool(true),
                                 step_congruence(product,
                                                 (Step *[]){gap_is_nat(first), gap_is_nat(second)}))
                       : NULL;
}

// The comparisons and their products so far.
typedef struct Facts {
    StepList comparisons;
    StepList premises;
} Facts;

static Facts with_comparison(Signs *signs, Facts before, Step *comparison) {
    Facts facts = {0};
    LIST_APPEND(facts.comparisons, before.comparisons);
    LIST_APPEND(facts.premises, before.premises);
    LIST_PUSH(facts.comparisons, comparison);
    LIST_PUSH(facts.premises, comparison);
    FOR_EACH (Step *, other, facts.comparisons) {
        Step *product = multiply(signs, comparison, other);
        if (product) {
            LIST_PUSH(facts.premises, product);
        }
    }
    return facts;
}

static Step *refute_from(Signs *signs, Facts facts, int next_test) {
    LiteralList literals = {0};
    FOR_EACH (Step *, premise, facts.premises) {
        LIST_PUSH(literals, step_literal(premise));
    }
    if (arithmetic_refutes(literals, linear_is_empty, &signs->budget)) {
        return step_arithmetic(term_bool(true), term_bool(false), facts.premises);
    }
    if (next_test == signs->tests.count || budget_is_spent(&signs->budget)) {
        return NULL;
    }
    struct Step *cases = step_new(STEP_CASES, term_bool(true), term_bool(false), (StepList){0});
    cases->subject = signs->tests.items[next_test];
    cases->terms = split_patterns(cases->subject);
    FOR_EACH (Term *, truth, cases->terms) {
        Step *assumption = step_assume((Literal){cases->subject, truth == term_bool(true)});
        Step *refutation =
            refute_from(signs, with_comparison(signs, facts, assumption), next_test + 1);
        if (!refutation) {
            return NULL;
        }
        LIST_PUSH(cases->premises, refutation);
    }
    return cases;
}

Step *signs_refute(StepList comparisons, Budget *budget) {
    if (comparisons.count > MOST_COMPARISONS) {
        return NULL;
    }
    Signs signs = {.budget = budget_within(budget, SIGN_STEPS)};
    FOR_EACH (Step *, comparison, comparisons) {
        TermList subterms = term_subterms(comparison->left);
        FOR_EACH (Term *, subterm, subterms) {
            Polynomial polynomial = term_is_primitive(subterm, PRIMITIVE_MULTIPLY)
                                        ? polynomial_of(subterm)
                                        : (Polynomial){0};
            if (polynomial.count == 1 && is_product(polynomial.items[0].monomial)) {
                add_once(&signs.products, polynomial.items[0].monomial);
            }
        }
    }
    FOR_EACH (Term *, product, signs.products) {
        add_tests(&signs, monomial_atoms(product));
    }
    if (signs.tests.count == 0 || signs.tests.count > MOST_TESTS) {
        return NULL;
    }
    signs.tests = with_orders(signs.tests, comparisons);
    Facts facts = {0};
    FOR_EACH (Step *, comparison, comparisons) {
        facts = with_comparison(&signs, facts, comparison);
    }
    return refute_from(&signs, facts, 0);
}
