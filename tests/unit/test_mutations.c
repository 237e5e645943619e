// Soundness: true props are changed at random until the interpreter shows them false, and then the
// prover, which may not test them, must fail to prove them.
// MUTATION_SEED and MUTATION_COUNT choose other and more mutants.
#include "unit.h"

#include "core/print.h"
#include "core/subterms.h"
#include "prove/prover.h"
#include "prove/testing/counterexample.h"

#include <stdlib.h>

enum {
    MUTANTS_OF_A_PROP = 5,
    TRIES_FOR_A_MUTANT = 30,
    DISPROOF_STEPS = 20 * 1000,
    PROOF_STEPS = 100 * 1000,
};

static const char text[] =
    "spec FACTS use LIST(ELEM -> NAT sorts elem = nat), INT\n"
    "  ops rev, isort, front: list -> list\n"
    "      qrev: list list -> list\n"
    "      insert, drop, take: nat list -> list\n"
    "      sorted?: list -> bool\n"
    "      last, sum, least: list -> nat\n"
    "      at: nat list -> nat\n"
    "      tri, half, down, m91: nat -> nat\n"
    "      left, gcd, power: nat nat -> nat\n"
    "  props\n"
    "    all l in list: rev(rev(l)) = l\n"
    "    all a, b in list: qrev(a, b) = append(rev(a), b)\n"
    "    all l in list: sorted?(isort(l))\n"
    "    all x in nat, l in list: sorted?(l) -> sorted?(insert(x, l))\n"
    "    all x in nat, l in list: occurrences(x, isort(l)) = occurrences(x, l)\n"
    "    all a, b in list: sum(append(a, b)) = sum(a) + sum(b)\n"
    "    all n in nat: 2 * tri(n) = n * (n + 1)\n"
    "    all a, b, c in nat: power(a, b + c) = power(a, b) * power(a, c)\n"
    "    all a, b in nat: b <= a -> (a - b) + b = a\n"
    "    all a, b in int: (a + b) * (a - b) = a * a - b * b\n"
    "    all a, b in int: b /= 0 -> b * (a div b) + a mod b = a\n"
    "    all i in int: i >= 0 -> to_int(to_nat(i)) = i\n"
    "    all a, b in nat: b > 0 -> a mod b < b and 0 * (a div b) = 0\n"
    "    all l in list: l /= empty -> put(first(l), rest(l)) = l\n"
    "    all l in list: l /= empty -> 0 * first(l) = 0 and first(l) - first(l) = 0\n"
    "    all l in list: l /= empty -> append(front(l), [last(l)]) = l\n"
    "    all l in list: last(rev(l)) = first(l)\n"
    "    all l in list: l /= empty -> in?(least(l), l)\n"
    "    all x in nat, l in list: l /= empty -> left(x, first(l)) = x\n"
    "    all n in nat, l in list: n <= length(l) -> append(take(n, l), drop(n, l)) = l\n"
    "    all n in nat, l in list: at(n, l) = first(drop(n, l))\n"
    "    all n in nat, l in list: defined(at(n, l)) <-> n < length(l)\n"
    "    all n in nat: half(n + n) = n\n"
    "    all n in nat: defined(half(n)) -> 2 * half(n) = n\n"
    "    all n in nat: n >= 3 -> down(n) = 0\n"
    "    all n in nat: defined(m91(n)) -> m91(n) = (if n > 10 then n - 2 else 9)\n"
    "    all a, b in nat: defined(gcd(a, b))\n"
    "    all p in bool: ex q in bool: q /= p\n"
    "spec body define ops\n"
    "  rev(l) = if l = empty then l else append(rev(rest(l)), [first(l)])\n"
    "  qrev(empty, a) = a\n"
    "  qrev(put(x, r), a) = qrev(r, put(x, a))\n"
    "  insert(x, l) = if l = empty or x <= first(l) then put(x, l)\n"
    "                 else put(first(l), insert(x, rest(l)))\n"
    "  isort(l) = if l = empty then l else insert(first(l), isort(rest(l)))\n"
    "  sorted?(put(x, put(y, r))) = x <= y and sorted?(put(y, r))\n"
    "  sorted?(_) = true\n"
    "  front(put(x, r)) = if r = empty then r else put(x, front(r))\n"
    "  last(put(x, r)) = if r = empty then x else last(r)\n"
    "  least(l) = if rest(l) = empty then first(l) else min(first(l), least(rest(l)))\n"
    "  sum(l) = if l = empty then 0 else first(l) + sum(rest(l))\n"
    "  drop(n, l) = if n = 0 then l else drop(n - 1, rest(l))\n"
    "  take(n, l) = if n = 0 then empty else put(first(l), take(n - 1, rest(l)))\n"
    "  at(0, put(x, _)) = x\n"
    "  at(n + 1, put(_, r)) = at(n, r)\n"
    "  tri(n) = if n = 0 then 0 else n + tri(n - 1)\n"
    "  half(0) = 0\n"
    "  half(n + 2) = half(n) + 1\n"
    "  down(n) = if n = 3 then 0 else if n = 0 then error else down(n - 1)\n"
    "  m91(n) = if n > 10 then n - 2 else m91(m91(n + 3))\n"
    "  left(a, b) = a\n"
    "  gcd(a, b) = if b = 0 then a else gcd(b, a mod b)\n"
    "  power(a, b) = if b = 0 then 1 else a * power(a, b - 1)\n"
    "endspec\n";

typedef struct Mutator {
    Random random;
    OpList ops;
} Mutator;

static bool once_in(Mutator *mutator, int count) {
    return random_below(&mutator->random, count) == 0;
}

// One of the terms that has the sort, or NULL.
static Term *pick_term(Mutator *mutator, TermList terms, const Sort *sort) {
    Term *picked = NULL;
    int seen = 0;
    FOR_EACH (Term *, term, terms) {
        picked = term->sort == sort && once_in(mutator, ++seen) ? term : picked;
    }
    return picked;
}

// A random op of the term's sort, over the term's own arguments where they fit.
static Term *other_call(Mutator *mutator, Term *term, TermList parts) {
    Op *picked = NULL;
    int seen = 0;
    FOR_EACH (Op *, op, mutator->ops) {
        picked = op->result == term->sort && once_in(mutator, ++seen) ? op : picked;
    }
    TermList old = term_arguments(term);
    TermList arguments = {0};
    for (int i = 0; picked && i < picked->arguments.count; i++) {
        Sort *sort = picked->arguments.items[i];
        bool keeps = i < old.count && old.items[i]->sort == sort;
        LIST_PUSH(arguments, keeps ? old.items[i] : pick_term(mutator, parts, sort));
        picked = LIST_LAST(arguments) ? picked : NULL;
    }
    return picked ? term_call(picked, arguments.items) : term;
}

static Term *mutate_term(Mutator *mutator, Term *term, TermList parts) {
    int count = term_child_count(term);
    if (count > 0 && !once_in(mutator, 3)) {
        int child = random_below(&mutator->random, count);
        return term_replace_at(term, (Path){&child, 1, 0},
                               mutate_term(mutator, term_child(term, child), parts));
    }
    if (term->kind == TERM_NUMBER && once_in(mutator, 2)) {
        return term_number(number_add(term->number, number_of(1)), term->sort);
    }
    return once_in(mutator, 3) ? pick_term(mutator, parts, term->sort)
                               : other_call(mutator, term, parts);
}

static Formula *mutate(Mutator *mutator, Formula *formula, TermList parts) {
    bool goes_left = once_in(mutator, 2);
    switch (formula->kind) {
    case FORMULA_HOLDS:
        return formula_holds(mutate_term(mutator, formula->term, parts));
    case FORMULA_DEFINED:
        return formula_defined(mutate_term(mutator, formula->term, parts));
    case FORMULA_EQUAL: {
        Term *left = formula->equation.left;
        Term *right = formula->equation.right;
        return goes_left ? formula_equal(mutate_term(mutator, left, parts), right)
                         : formula_equal(left, mutate_term(mutator, right, parts));
    }
    case FORMULA_NOT:
        return goes_left ? formula->negated : formula_not(mutate(mutator, formula->negated, parts));
    case FORMULA_ALL:
    case FORMULA_EXISTS:
        return formula_quantify(formula->kind, formula->quantifier.variables,
                                mutate(mutator, formula->quantifier.body, parts));
    default:
        break;
    }
    Formula *left = formula->pair.left;
    Formula *right = formula->pair.right;
    if (once_in(mutator, 3)) {
        return goes_left ? formula_pair(formula->kind, right, left) : right;
    }
    return goes_left ? formula_pair(formula->kind, mutate(mutator, left, parts), right)
                     : formula_pair(formula->kind, left, mutate(mutator, right, parts));
}

static Formula *false_mutant(Mutator *mutator, Tester *tester, Formula *formula) {
    TermList parts = {0};
    TermList terms = formula_terms(formula);
    FOR_EACH (Term *, term, terms) {
        TermList subterms = term_subterms(term);
        LIST_APPEND(parts, subterms);
    }
    for (int i = 0; i < TRIES_FOR_A_MUTANT; i++) {
        Formula *mutant = formula_close(mutate(mutator, formula, parts));
        Budget budget = budget_of_steps(DISPROOF_STEPS);
        if (counterexample_find(tester, mutant, &budget)) {
            return mutant;
        }
    }
    return NULL;
}

static long setting(const char *name, long fallback) {
    return getenv(name) ? atol(getenv(name)) : fallback;
}

static void no_false_mutant_is_proved(void **state) {
    (void)state;
    Spec *spec = unit_spec(text);
    Mutator mutator = {.random = {(uint64_t)setting("MUTATION_SEED", 1)}, .ops = spec->visible};
    Tester *tester = tester_new((FormulaList){0});
    Prover *prover = prover_new(spec, (ProverOptions){.no_counterexamples = true});
    long wanted = setting("MUTATION_COUNT", MUTANTS_OF_A_PROP);
    int originals_proved = 0;
    int mutants = 0;
    FOR_EACH (Prop *, prop, spec->own.props) {
        Budget budget = budget_of_steps(DISPROOF_STEPS);
        assert_null(counterexample_find(tester, prop->formula, &budget));
        budget = budget_of_steps(3 * PROOF_STEPS);
        originals_proved += prover_settle(prover, prop, &budget).verdict == VERDICT_PROVED;
        for (long i = 0; i < wanted; i++) {
            Formula *mutant = false_mutant(&mutator, tester, prop->formula);
            budget = budget_of_steps(PROOF_STEPS);
            if (mutant && prover_prove(prover, mutant, &budget).verdict != VERDICT_UNKNOWN) {
                fail_msg("a verdict on the false %s", formula_text(mutant));
            }
            mutants += mutant != NULL;
        }
    }
    // Otherwise a prover that proves nothing would pass.
    assert_in_range(originals_proved, spec->own.props.count * 2 / 3, spec->own.props.count);
    assert_in_range(mutants, wanted * spec->own.props.count * 4 / 5, INT32_MAX);
}

int unit_run(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_false_mutant_is_proved)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
