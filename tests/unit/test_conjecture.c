// Guessing lemmas: the useful ones come, and their instances do not.
#include "unit.h"

#include "core/print.h"
#include "prove/lemmas/conjecture.h"

#include <string.h>

enum { STEPS = 300 * 1000 };

static const char text[] =
    "spec LISTS use LIST(ELEM -> NAT sorts elem = nat)\n"
    "  ops rev: list -> list\n"
    "      qrev: list list -> list\n"
    "      insert: nat list -> list\n"
    "      sorted?: list -> bool\n"
    "      squares, half, power: nat -> nat\n"
    "      below?: nat nat -> bool\n"
    "spec body define ops\n"
    "  rev(l) = if l = empty then l else append(rev(rest(l)), [first(l)])\n"
    "  qrev(l, a) = if l = empty then a else qrev(rest(l), put(first(l), a))\n"
    "  insert(x, l) = if l = empty or x <= first(l) then put(x, l)\n"
    "                 else put(first(l), insert(x, rest(l)))\n"
    "  sorted?(put(x, put(y, r))) = x <= y and sorted?(put(y, r))\n"
    "  sorted?(_) = true\n"
    "  squares(n) = if n = 0 then 0 else n * n + squares(n - 1)\n"
    "  half(n) = if n < 2 then 0 else 1 + half(n - 2)\n"
    "  power(n) = if n = 0 then 1 else 2 * power(n - 1)\n"
    "  below?(a, b) = b /= 0 and (a = 0 or below?(a - 1, b - 1))\n"
    "endspec\n";

static OpList ops_named(Spec *spec, const char *first, const char *second) {
    OpList ops = {0};
    LIST_PUSH(ops, unit_op(spec, first));
    LIST_PUSH(ops, unit_op(spec, second));
    return ops;
}

// The conjectures, each without its quantifier and between semicolons.
static const char *explore(const char *first, const char *second, const char *known) {
    Spec *spec = unit_spec(text);
    Exploration *exploration =
        exploration_new(tester_new((FormulaList){0}), ops_named(spec, first, second));
    if (known) {
        exploration_know(exploration, unit_formula(spec, known));
    }
    Text found = {0};
    Budget budget = budget_of_steps(STEPS);
    for (Formula *next; (next = exploration_next(exploration, &budget));) {
        text_printf(&found, ";%s;",
                    formula_text(next->kind == FORMULA_ALL ? next->quantifier.body : next));
    }
    return text_string(&found);
}

static void exploration_yields_general_equations_only(void **state) {
    (void)state;
    const char *found = explore("rev", "append", NULL);
    assert_non_null(strstr(found, ";rev(rev(xs)) = xs;"));
    assert_non_null(strstr(found, ";append(append(xs, ys), zs) = append(xs, append(ys, zs));"));
    assert_null(strstr(found, "append(append(xs, xs)"));
    assert_null(strstr(found, ";rev(xs) = xs;"));
}

static void exploration_leaves_out_what_is_known(void **state) {
    (void)state;
    assert_null(strstr(explore("rev", "append", "all l in list: rev(rev(l)) = l"), "rev(rev("));
}

static void exploration_yields_conditional_equations(void **state) {
    (void)state;
    assert_non_null(
        strstr(explore("insert", "sorted?", NULL), ";not sorted?(xs) -> not sorted?(put(x, xs));"));
}

static const char *equal_term(const char *term, const char *condition) {
    Spec *spec = unit_spec(text);
    Formula *whole = unit_formula(
        spec, string_format("all x in nat, a, b, l in list: %s -> defined(%s)", condition, term));
    whole = whole->quantifier.body;
    Formula *premise = whole->pair.left;
    Budget budget = budget_of_steps(STEPS);
    TermList found = conjecture_equal_terms(tester_new((FormulaList){0}), whole->pair.right->term,
                                            (FormulaList){&premise, 1, 0},
                                            ops_named(spec, "rev", "append"), &budget);
    return found.count > 0 ? term_text(found.items[0]) : "";
}

static void finds_the_other_side_of_a_lemma(void **state) {
    (void)state;
    assert_string_equal(equal_term("qrev(a, b)", "true"), "append(rev(a), b)");
    assert_string_equal(equal_term("rev(append(a, b))", "true"), "append(rev(b), rev(a))");
    assert_string_equal(equal_term("insert(x, l)", "sorted?(put(x, l))"), "put(x, l)");
}

static const char *closed_form(const char *name) {
    Budget budget = budget_of_steps(STEPS);
    Term *form = conjecture_closed_form(tester_new((FormulaList){0}),
                                        unit_op(unit_spec(text), name), &budget);
    return form ? term_text(form) : "";
}

static void fits_closed_forms(void **state) {
    (void)state;
    assert_string_equal(closed_form("squares"), "(2 * n * n * n + 3 * n * n + n) div 6");
    assert_string_equal(closed_form("half"), "n div 2");
    assert_string_equal(closed_form("below?"), "a < b");
    assert_string_equal(closed_form("power"), "");
}

int unit_run(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exploration_yields_general_equations_only),
        cmocka_unit_test(exploration_leaves_out_what_is_known),
        cmocka_unit_test(exploration_yields_conditional_equations),
        cmocka_unit_test(finds_the_other_side_of_a_lemma),
        cmocka_unit_test(fits_closed_forms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
