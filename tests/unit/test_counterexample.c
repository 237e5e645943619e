// A disproof has to be certain, small, and found by the method that suits the formula.
#include "unit.h"

#include "core/print.h"
#include "prove/testing/counterexample.h"

enum { STEPS = 150 * 1000, MANY_STEPS = 6 * 1000 * 1000 };

static const char lists[] =
    "spec LISTS use LIST(ELEM -> NAT sorts elem = nat), INT\n"
    "  ops loop, slow, clip: nat -> nat\n"
    "      rising?: list -> bool\n"
    "spec body define ops\n"
    "  loop(n) = loop(n) + 1\n"
    "  slow(n) = if n > 100000000 then 0 else slow(n + 1)\n"
    "  clip(n) = if n > 1000000 then 1000000 else n\n"
    "  rising?(put(x, put(y, r))) = x < y and y < x + 3 and rising?(put(y, r))\n"
    "  rising?(_) = true\n"
    "endspec\n";

static Tester *tester_of(Spec *spec) {
    FormulaList axioms = {0};
    PropList props = spec_contents(spec).props;
    FOR_EACH (Prop *, prop, props) {
        if (prop->role == PROP_AXIOM) {
            LIST_PUSH(axioms, prop->formula);
        }
    }
    return tester_new(axioms);
}

static Counterexample *find_within(const char *spec_text, const char *formula, int64_t steps) {
    Spec *spec = unit_spec(spec_text);
    Budget budget = budget_of_steps(steps);
    return counterexample_find(tester_of(spec), unit_formula(spec, formula), &budget);
}

static Counterexample *find(const char *spec_text, const char *formula) {
    return find_within(spec_text, formula, STEPS);
}

static const char *values_of(const Counterexample *found) {
    assert_non_null(found);
    StringList values = {0};
    FOR_EACH (Term *, value, found->values) {
        LIST_PUSH(values, term_text(value));
    }
    return string_join(values, " ");
}

static void finds_the_smallest_values(void **state) {
    (void)state;
    assert_string_equal(values_of(find(lists, "all a, b in list: append(a, b) = append(b, a)")),
                        "[0] [1]");
    assert_string_equal(values_of(find(lists, "all i in int: abs(i) = i")), "-1");
    assert_null(find(lists, "all a in list: append(a, empty) = a"));
}

static void undefined_differs_from_every_value(void **state) {
    (void)state;
    Counterexample *found = find(lists, "all l in list: 0 * first(l) = 0");
    assert_string_equal(string_join(counterexample_lines(found), "; "),
                        "l = []; then 0 * first(l) is undefined");
    assert_null(find(lists, "all l in list: first(l) + 0 = first(l)"));
    assert_null(find(lists, "not first(empty) = 0"));
}

static void a_spent_budget_is_not_undefinedness(void **state) {
    (void)state;
    assert_null(find(lists, "defined(slow(0))"));
    assert_null(find(lists, "all n in nat: slow(n) = 0"));
    assert_null(find(lists, "not defined(loop(0))"));
}

static void samples_do_not_settle_an_inner_quantifier(void **state) {
    (void)state;
    assert_null(find(lists, "all n in nat: ex m in nat: m > n + 100000"));
    assert_null(find(lists, "(all n in nat: n < 100000000000) -> 0 = 1"));
    assert_null(find(lists, "(all n in nat: n /= 77777) <-> 0 = 1"));
    assert_non_null(find(lists, "all p in bool: ex q in bool: q and p"));
    assert_non_null(find(lists, "ex p in bool: all n in nat: (n = 0) = p"));
    assert_string_equal(values_of(find(lists, "all n in nat: n > 2 -> (all m in nat: m < n)")),
                        "3 3");
}

static void tries_boundaries_and_shrinks_to_them(void **state) {
    (void)state;
    assert_string_equal(values_of(find(lists, "all n in nat: clip(n) = n")), "1000001");
    assert_string_equal(values_of(find(lists, "all n in nat: n * n < 1000000 * 1000000 * 1000000")),
                        "1000000000");
}

static void narrowing_meets_a_premise_that_chance_cannot(void **state) {
    (void)state;
    Counterexample *found =
        find_within(lists, "all l in list: rising?(l) -> length(l) < 16", MANY_STEPS);
    assert_string_equal(values_of(found), "[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]");
}

static void a_model_satisfies_the_axioms(void **state) {
    (void)state;
    const char *order = "spec ORDER use ORDELEM endspec";
    assert_non_null(find(order, "all x, y in elem: x <= y"));
    assert_null(find(order, "all x, y in elem: not x <= y -> y <= x"));
    assert_null(find(order, "all x, y in elem: defined(x <= y)"));
    const char *single = "spec ONE sorts one ops it: -> one\n"
                         "  props all x in one: x = it endspec";
    assert_null(find(single, "all x, y in one: x = y"));
}

static void fills_in_a_table_where_no_familiar_op_will_do(void **state) {
    (void)state;
    const char *swap = "spec SWAP sorts point ops f: point -> point\n"
                       "  props all x in point: f(f(x)) = x and f(x) /= x endspec";
    assert_non_null(find(swap, "all x, y in point: x = y"));
    assert_null(find(swap, "all x, y in point: f(x) = f(y) -> x = y"));
}

static void an_axiom_that_cannot_be_checked_bars_a_model(void **state) {
    (void)state;
    const char *rare = "spec RARE use NAT ops f: nat -> nat\n"
                       "  props all n in nat: n * n > 1000 * 1000 -> f(n) = 1\n"
                       "        all m, n in nat: f(m) = f(n) endspec";
    assert_null(find(rare, "f(0) = 1"));
    assert_non_null(find(rare, "all n in nat: n < 3"));
}

static void a_loose_op_is_total_only_if_an_axiom_says_so(void **state) {
    (void)state;
    const char *ops = "spec OPS use NAT ops f, g, h: nat -> nat\n"
                      "  props all n in nat: defined(g(n))\n"
                      "        all n in nat: h(n) = n + 1 endspec";
    assert_non_null(find(ops, "all n in nat: defined(f(n))"));
    assert_null(find(ops, "all n in nat: 0 * g(n) = 0"));
    assert_null(find(ops, "all n in nat: h(n) > n"));
    assert_string_equal(values_of(find(ops, "all n in nat: h(n) < 5")), "4");
}

static void the_quick_test_sees_plain_falsehoods(void **state) {
    (void)state;
    Spec *spec = unit_spec("spec S use SORT-PREDICATES endspec");
    Tester *tester = tester_of(spec);
    assert_true(model_is_plausible(tester_model(tester)));
    assert_true(tester_refutes(tester, unit_formula(spec, "all l in list: ordered?(l)"), NULL));
    assert_false(tester_refutes(
        tester, unit_formula(spec, "all x in elem, l in list: ordered?(put(x, l)) -> ordered?(l)"),
        NULL));
}

static void lists_the_values_of_a_sort_by_size(void **state) {
    (void)state;
    Spec *spec = unit_spec(lists);
    Sampler *sampler = sampler_new(2);
    Text text = {0};
    ValueList values = sampler_smallest(sampler, unit_op(spec, "rest")->result, 5);
    FOR_EACH (Value, value, values) {
        value_print(&text, value);
    }
    assert_string_equal(text_string(&text), "[][0][1][0, 0][2]");
    assert_true(sampler_all(sampler, unit_term(spec, "(true, false, true)")->sort, 8, &values));
    assert_int_equal(values.count, 8);
    assert_false(sampler_all(sampler, sort_nat(), 8, &values));
}

int unit_run(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_the_smallest_values),
        cmocka_unit_test(undefined_differs_from_every_value),
        cmocka_unit_test(a_spent_budget_is_not_undefinedness),
        cmocka_unit_test(samples_do_not_settle_an_inner_quantifier),
        cmocka_unit_test(tries_boundaries_and_shrinks_to_them),
        cmocka_unit_test(narrowing_meets_a_premise_that_chance_cannot),
        cmocka_unit_test(a_model_satisfies_the_axioms),
        cmocka_unit_test(fills_in_a_table_where_no_familiar_op_will_do),
        cmocka_unit_test(an_axiom_that_cannot_be_checked_bars_a_model),
        cmocka_unit_test(a_loose_op_is_total_only_if_an_axiom_says_so),
        cmocka_unit_test(the_quick_test_sees_plain_falsehoods),
        cmocka_unit_test(lists_the_values_of_a_sort_by_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
