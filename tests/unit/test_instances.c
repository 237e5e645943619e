// Which props are assumed and which have to be proved, and when two instances are one.
#include "core/print.h"
#include "unit.h"

static const char *const loose_specs = "spec F use NAT ops f, g: nat -> nat"
                                       "  props f_small: all n in nat: f(n) <= n"
                                       "        related: all n in nat: f(n) = g(n) endspec "
                                       "spec H use NAT ops h: nat -> nat endspec "
                                       "spec P use F, H ops own, twice: nat -> nat"
                                       "  props own_above: all n in nat: own(n) > f(n)"
                                       "        twice_small: all n in nat: twice(n) <= n"
                                       "  axioms f_zero: f(0) = 0"
                                       "         through: twice(1) = 1"
                                       "         with_h: all n in nat: f(n) = h(n)"
                                       "spec body define ops twice(n) = f(f(n)) endspec ";

static Spec *with_loose_specs(const char *text) {
    return unit_spec(string_format("%s %s", loose_specs, text));
}

// Each prop in the spec's closure as `name:role`.
static const char *roles_of(Spec *spec) {
    static const char *const roles[] = {
        [PROP_AXIOM] = "axiom", [PROP_CLAIM] = "claim", [PROP_DUTY] = "duty"};
    Contents contents = spec_contents(spec);
    StringList words = {0};
    FOR_EACH (Prop *, prop, contents.props) {
        LIST_PUSH(words, string_format("%s:%s", prop->name, roles[prop->role]));
    }
    return string_join(words, " ");
}

static int count_sorts(Spec *spec, const char *name) {
    Contents contents = spec_contents(spec);
    int count = 0;
    FOR_EACH (Sort *, sort, contents.sorts) {
        count += string_equal(sort->name, name);
    }
    return count;
}

static void a_prop_is_an_axiom_by_its_own_loose_ops_or_by_its_section(void **state) {
    (void)state;
    assert_string_equal(roles_of(with_loose_specs("")),
                        "f_small:axiom related:axiom own_above:axiom twice_small:claim "
                        "f_zero:axiom through:axiom with_h:axiom");
}

static void an_axiom_becomes_a_duty_once_its_loose_ops_are_replaced(void **state) {
    (void)state;
    Spec *spec = with_loose_specs("spec A use P(F -> NAT ops f = succ, g = succ) endspec");
    assert_string_equal(roles_of(spec),
                        "f_small:duty related:duty own_above:axiom twice_small:claim "
                        "f_zero:duty through:duty with_h:axiom");
    assert_int_equal(spec->own.props.count, 4);
    Prop *duty = spec->own.props.items[0];
    assert_string_equal(formula_text(duty->formula), "all n in nat: succ(n) <= n");
    assert_int_equal(duty->generic->role, PROP_AXIOM);
    assert_int_equal(duty->instance->duties.count, 4);
}

static void a_later_instance_owes_what_an_earlier_one_left_loose(void **state) {
    (void)state;
    Spec *spec = with_loose_specs("spec A use P(F -> NAT ops f = succ, g = succ) endspec "
                                  "spec B use A(H -> NAT ops h = succ) endspec");
    assert_int_equal(spec->own.props.count, 1);
    assert_string_equal(spec->own.props.items[0]->name, "with_h");
    assert_int_equal(spec->own.props.items[0]->role, PROP_DUTY);
}

static void an_instance_assumes_nothing_new_of_the_actual_specs_loose_ops(void **state) {
    (void)state;
    Spec *spec = with_loose_specs("spec G use F ops other: nat -> nat endspec "
                                  "spec A use F(F -> G ops g = other) endspec");
    assert_int_equal(spec->own.props.count, 1);
    assert_string_equal(formula_text(spec->own.props.items[0]->formula),
                        "all n in nat: f(n) = other(n)");
    assert_int_equal(spec->own.props.items[0]->role, PROP_DUTY);
}

static void an_axiom_about_a_loose_sort_is_a_duty_too(void **state) {
    (void)state;
    Spec *spec = unit_spec("spec ONE sorts s axioms all x, y in s: x = y endspec "
                           "spec A use ONE(ONE -> BOOL sorts s = bool) endspec");
    assert_string_equal(roles_of(spec), "ONE.1:duty");
}

static void equal_instances_are_one_by_whatever_way(void **state) {
    (void)state;
    Spec *spec = unit_spec("spec KEY sorts key endspec "
                           "spec KEYS use LIST(ELEM -> KEY sorts elem = key) endspec "
                           "spec A use KEYS(KEY -> NAT sorts key = nat),"
                           "  LIST(ELEM -> INT sorts elem = nat),"
                           "  SELECTION-SORT(ORDELEM -> NAT sorts elem = nat),"
                           "  SELECTION-SORT(ORDELEM -> NAT sorts elem = nat) endspec");
    assert_int_equal(count_sorts(spec, "list"), 1);
    assert_int_equal(count_sorts(spec, "elem"), 0);
    Spec *once = unit_spec("spec A use SELECTION-SORT(ORDELEM -> NAT sorts elem = nat) endspec");
    assert_int_equal(spec->own.props.count, once->own.props.count);
}

static void a_shared_instance_does_not_bring_anothers_actual_spec(void **state) {
    (void)state;
    Spec *spec = unit_spec("spec MORE use NAT sorts extra endspec "
                           "spec A use LIST(ELEM -> MORE sorts elem = nat) endspec "
                           "spec B use LIST(ELEM -> NAT sorts elem = nat) endspec");
    assert_int_equal(count_sorts(spec, "extra"), 0);
}

static void connectives_are_logics_only_outside_terms(void **state) {
    (void)state;
    Spec *spec = unit_spec("spec A use NAT ops p, q, r: -> bool n: -> nat endspec");
    assert_int_equal(unit_formula(spec, "(p and q)")->kind, FORMULA_AND);
    assert_int_equal(unit_formula(spec, "n /= 0")->negated->kind, FORMULA_EQUAL);
    assert_int_equal(unit_formula(spec, "(p and q) = r")->equation.left->kind, TERM_IF);
    assert_int_equal(unit_formula(spec, "let x = 1 in x = 1 and p")->kind, FORMULA_HOLDS);
    assert_int_equal(unit_formula(spec, "p -> q -> r")->pair.right->kind, FORMULA_IMPLIES);
}

static void a_new_variable_gets_the_sort_that_any_use_needs(void **state) {
    (void)state;
    Spec *spec = unit_spec("spec A use INT endspec");
    assert_string_equal(unit_term(spec, "(x + y, 1)")->sort->name, "(nat, nat)");
    assert_string_equal(unit_term(spec, "(x + 1, y, abs(x), not y)")->sort->name,
                        "(int, bool, int, bool)");
}

int unit_run(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_prop_is_an_axiom_by_its_own_loose_ops_or_by_its_section),
        cmocka_unit_test(an_axiom_becomes_a_duty_once_its_loose_ops_are_replaced),
        cmocka_unit_test(a_later_instance_owes_what_an_earlier_one_left_loose),
        cmocka_unit_test(an_instance_assumes_nothing_new_of_the_actual_specs_loose_ops),
        cmocka_unit_test(an_axiom_about_a_loose_sort_is_a_duty_too),
        cmocka_unit_test(equal_instances_are_one_by_whatever_way),
        cmocka_unit_test(a_shared_instance_does_not_bring_anothers_actual_spec),
        cmocka_unit_test(connectives_are_logics_only_outside_terms),
        cmocka_unit_test(a_new_variable_gets_the_sort_that_any_use_needs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
