#include "prove/division.h"

#include "prove/instances.h"
#include "prove/numbers.h"
#include "prove/pattern.h"
#include "prove/steps.h"

enum { MOST_DIVISOR = 10 };

// `dividend = divisor * quotient + rest`, with a rest that is in range.
typedef struct Parts {
    Term *dividend;
    Term *divisor;
    Term *quotient;
    Term *rest;
    StepList premises; // from which arithmetic shows that
} Parts;

// The step from the dividend's `div` or `mod` to the quotient or the rest.
static Step *by_parts(Knowledge *knowledge, Primitive primitive, Parts parts) {
    Theorem *law = kernel_division(knowledge->kernel, parts.dividend->sort);
    Term *values[] = {parts.dividend, parts.divisor, parts.quotient, parts.rest};
    LiteralList literals = law->claim.clause.literals;
    Binding binding = {law->claim.clause.variables, values};
    struct Step *step = memory_copy(instance_of(law, values), sizeof(Step));
    for (int i = 0; i < literals.count - 1; i++) {
        LIST_PUSH(step->premises, step_arithmetic(binding_apply(binding, literals.items[i].atom),
                                                  term_bool(true), parts.premises));
    }
    Term *left = term_binary(primitive, parts.dividend, parts.divisor);
    Term *right = primitive == PRIMITIVE_DIVIDE ? parts.quotient : parts.rest;
    step->left = term_equal(left, right);
    step->right = term_bool(true);
    return step_restate(step, left, right);
}

// The parts of `smaller + factor * divisor`, in terms of those of `smaller`.
static Parts shifted(Parts parts, Term *smaller, Term *factor) {
    parts.quotient =
        term_binary(PRIMITIVE_ADD, factor, term_binary(PRIMITIVE_DIVIDE, smaller, parts.divisor));
    parts.rest = term_binary(PRIMITIVE_MODULO, smaller, parts.divisor);
    return parts;
}

static Step *take_out_multiple(Knowledge *knowledge, Term *term, Parts parts) {
    Polynomial dividend = polynomial_of(parts.dividend);
    Polynomial divisor = polynomial_of(parts.divisor);
    Summand leading = divisor.items[divisor.count - 1 - !LIST_LAST(divisor).monomial];
    FOR_EACH (Summand, summand, dividend) {
        TermList atoms = {0};
        if (!summand.monomial || !numbers_cofactor(summand.monomial, leading.monomial, &atoms) ||
            !number_is(number_modulo(summand.coefficient, leading.coefficient), 0)) {
            continue;
        }
        Summand part = {monomial_of(atoms),
                        number_divide(summand.coefficient, leading.coefficient)};
        Term *factor = numbers_term((Polynomial){.items = &part, .count = 1}, term->sort);
        Term *multiple = factor ? term_binary(PRIMITIVE_MULTIPLY, factor, parts.divisor) : NULL;
        Term *smaller =
            factor ? numbers_term(polynomial_difference(parts.dividend, multiple), term->sort)
                   : NULL;
        if (smaller && smaller->size <= parts.dividend->size) {
            return by_parts(knowledge, term->call.op->primitive, shifted(parts, smaller, factor));
        }
    }
    return NULL;
}

static Step *drop_inner_modulo(Knowledge *knowledge, Term *term, Parts parts) {
    StepList positive = parts.premises;
    parts.premises.capacity = 0;
    InnerModulo inner = numbers_inner_modulo(term, positive);
    if (!inner.expansion) {
        return NULL;
    }
    parts.dividend = inner.expansion->left;
    LIST_PUSH(parts.premises, inner.expansion);
    return step_turn(by_parts(knowledge, PRIMITIVE_MODULO,
                              shifted(parts, term->call.arguments[0], inner.factor)));
}

// On nats `x - d` is no polynomial. Where d fits into x, it goes into that once less than into x.
static Step *put_back_divisor(Simplifier *simplifier, Term *term, Parts parts) {
    Term *difference = parts.dividend;
    if (!term_is_primitive(difference, PRIMITIVE_SUBTRACT) || term->sort != sort_nat() ||
        difference->call.arguments[1] != parts.divisor) {
        return NULL;
    }
    parts.dividend = difference->call.arguments[0];
    Step *fits = simplify_decide(
        simplifier,
        (Literal){term_binary(PRIMITIVE_LESS_EQUAL, parts.divisor, parts.dividend), true});
    if (!fits) {
        return NULL;
    }
    parts.premises.capacity = 0;
    LIST_PUSH(parts.premises, fits);
    Term *one = term_small(1, sort_nat());
    Step *whole = by_parts(simplifier->context->knowledge, term->call.op->primitive,
                           shifted(parts, difference, one));
    if (term_is_primitive(term, PRIMITIVE_MODULO)) {
        return step_turn(whole);
    }
    StepList premises = {0};
    LIST_PUSH(premises, whole);
    return step_arithmetic(term, term_binary(PRIMITIVE_SUBTRACT, whole->left, one), premises);
}

Step *division_rewrite(Simplifier *simplifier, Term *term) {
    Knowledge *knowledge = simplifier->context->knowledge;
    Parts parts = {term->call.arguments[0], .divisor = term->call.arguments[1]};
    Term *zero = term_small(0, term->sort);
    Term *is_in_range = term_binary(PRIMITIVE_LESS, parts.dividend, parts.divisor);
    Step *positive =
        polynomial_is_constant(polynomial_of(parts.divisor))
            ? NULL
            : simplify_decide(simplifier,
                              (Literal){term_binary(PRIMITIVE_LESS, zero, parts.divisor), true});
    if (!positive) {
        return NULL;
    }
    LIST_PUSH(parts.premises, positive);
    Step *below = simplify_decide(simplifier, (Literal){is_in_range, true});
    Step *above =
        below ? simplify_decide(
                    simplifier,
                    (Literal){term_binary(PRIMITIVE_LESS_EQUAL, zero, parts.dividend), true})
              : NULL;
    if (above) {
        LIST_PUSH(parts.premises, below);
        LIST_PUSH(parts.premises, above);
        parts.quotient = zero;
        parts.rest = parts.dividend;
        return by_parts(knowledge, term->call.op->primitive, parts);
    }
    Step *step = take_out_multiple(knowledge, term, parts);
    step = step ? step : put_back_divisor(simplifier, term, parts);
    return step || !term_is_primitive(term, PRIMITIVE_MODULO)
               ? step
               : drop_inner_modulo(knowledge, term, parts);
}

// For `(x + c) div m` on nats, with a variable x and a small m, its rest if the facts tell it.
static Step *known_rest(const Goal *goal, Term *quotient) {
    if (!term_is_primitive(quotient, PRIMITIVE_DIVIDE) || quotient->sort != sort_nat()) {
        return NULL;
    }
    Polynomial dividend = polynomial_of(quotient->call.arguments[0]);
    Term *divisor = quotient->call.arguments[1];
    if (divisor->kind != TERM_NUMBER ||
        number_compare(divisor->number, number_of(MOST_DIVISOR)) > 0 ||
        polynomial_is_constant(dividend) || dividend.items[0].monomial->kind != TERM_VARIABLE ||
        !number_is(dividend.items[0].coefficient, 1) ||
        (dividend.count > 1 && dividend.items[1].monomial)) {
        return NULL;
    }
    Term *rest = term_binary(PRIMITIVE_MODULO, quotient->call.arguments[0], divisor);
    Step *known = NULL;
    for (long i = 0; !known && i < number_small(divisor->number); i++) {
        known = simplify_decide(goal_simplifier(goal),
                                (Literal){term_equal(rest, term_small(i, rest->sort)), true});
    }
    return known;
}

Term *division_unnamed_quotient(const Goal *goal, TermList subterms) {
    FOR_EACH (Term *, call, subterms) {
        bool is_product = term_is_primitive(call, PRIMITIVE_MULTIPLY) && !numbers_is_sum(call);
        TermList arguments = is_product || knowledge_symbol(goal->context.knowledge, call)
                                 ? term_arguments(call)
                                 : (TermList){0};
        FOR_EACH (Term *, argument, arguments) {
            if (goal->depth < MOST_DIVISOR && known_rest(goal, argument)) {
                return argument;
            }
        }
    }
    return NULL;
}

bool division_solve(Goal *goal) {
    FOR_EACH (GoalFact, fact, goal->context.facts) {
        Term *atom = fact.literal.atom;
        if (!fact.literal.truth || fact.atoms.count == 0 ||
            !term_is_primitive(atom, PRIMITIVE_EQUAL)) {
            continue;
        }
        for (int side = 0; side < 2; side++) {
            Term *quotient = atom->call.arguments[side];
            Step *rest = goal_has_met(goal, atom) ? NULL : known_rest(goal, quotient);
            if (!rest) {
                continue;
            }
            Term *multiple = term_binary(PRIMITIVE_MULTIPLY, quotient->call.arguments[1],
                                         atom->call.arguments[!side]);
            Term *value = term_binary(PRIMITIVE_ADD, multiple, rest->left->call.arguments[1]);
            StepList premises = {
                .items = memory_copy((Step *[]){fact.proof, rest}, 2 * sizeof(Step *)), .count = 2};
            goal_meet(goal, atom);
            goal_remove(goal, fact_index);
            goal_add(goal,
                     step_arithmetic(term_equal(quotient->call.arguments[0], value),
                                     term_bool(true), premises),
                     ROLE_GIVEN);
            return true;
        }
    }
    return false;
}
