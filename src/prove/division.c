#include "prove/division.h"

#include "prove/instances.h"
#include "prove/numbers.h"
#include "prove/pattern.h"
#include "prove/steps.h"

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
    return step || !term_is_primitive(term, PRIMITIVE_MODULO)
               ? step
               : drop_inner_modulo(knowledge, term, parts);
}
