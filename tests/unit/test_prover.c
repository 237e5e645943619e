// The questions that passes ask of the prover.
#include "unit.h"

#include "core/print.h"
#include "prove/laws.h"

#include <string.h>

static const char text[] =
    "spec OPS use LIST(ELEM -> NAT sorts elem = nat), INT\n"
    "  ops ackermann, gcd, count_up, clip, distance: nat nat -> nat\n"
    "      m91, collatz, loop, down, ratio, double, halve: nat -> nat\n"
    "      even?, odd?: nat -> bool\n"
    "      last: list -> nat\n"
    "      quick: list -> list\n"
    "      below: nat list -> list\n"
    "      to_zero: int -> int\n"
    "spec body define ops\n"
    "  ackermann(0, n) = n + 1\n"
    "  ackermann(m + 1, 0) = ackermann(m, 1)\n"
    "  ackermann(m + 1, n + 1) = ackermann(m, ackermann(m + 1, n))\n"
    "  gcd(a, b) = if b = 0 then a else gcd(b, a mod b)\n"
    "  count_up(i, n) = if i >= n then 0 else 1 + count_up(i + 3, n)\n"
    "  clip(a, b) = if a + b > 1000000 then a else a + b\n"
    "  distance(a, b) = (a - b) + (b - a)\n"
    "  m91(n) = if n > 100 then n - 10 else m91(m91(n + 11))\n"
    "  collatz(n) = if n <= 1 then 0 else collatz(if n mod 2 = 0 then n div 2 else 3 * n + 1)\n"
    "  loop(n) = loop(n) + 1\n"
    "  down(n) = if n = 1 then 0 else down(n - 1)\n"
    "  ratio(n) = if n = 0 then 1 else ratio(n - 1) div (n - 7000)\n"
    "  double(n) = 2 * n\n"
    "  halve(n) = n div 2\n"
    "  even?(n) = n = 0 or odd?(n - 1)\n"
    "  odd?(n) = n /= 0 and even?(n - 1)\n"
    "  last(l) = if rest(l) = empty then first(l) else last(rest(l))\n"
    "  below(p, empty) = empty\n"
    "  below(p, put(x, r)) = if x < p then put(x, below(p, r)) else below(p, r)\n"
    "  quick(empty) = empty\n"
    "  quick(put(x, r)) = put(x, quick(below(x, r)))\n"
    "  to_zero(i) = if i = 0 then 0 else to_zero(i - 1)\n"
    "endspec\n";

static Budget *normal(void) {
    Budget *budget = NEW(Budget);
    *budget = budget_of_steps(PROVER_STEPS_NORMAL / 3);
    return budget;
}

static void totality_and_termination(void **state) {
    (void)state;
    static const struct {
        const char *name;
        bool is_total;
        bool ends;
    } ops[] = {
        {"ackermann", true, true}, {"gcd", true, true},    {"count_up", true, true},
        {"m91", true, true},       {"even?", true, true},  {"quick", true, true},
        {"first", false, true},    {"last", false, true},  {"ratio", false, true},
        {"loop", false, false},    {"down", false, false}, {"collatz", false, false},
        {"to_zero", false, false},
    };
    Spec *spec = unit_spec(text);
    Prover *prover = prover_new(spec, (ProverOptions){0});
    for (int i = 0; i < COUNT_OF(ops); i++) {
        Op *op = unit_op(spec, ops[i].name);
        if (prover_is_total(prover, op) != ops[i].is_total ||
            prover_always_ends(prover, op) != ops[i].ends) {
            fail_msg("wrong about %s", op->name);
        }
    }
    assert_int_equal(prover_totality(prover, unit_op(spec, "last"), normal()).verdict,
                     VERDICT_DISPROVED);
}

static Formula *at_least(Op *op, long bound) {
    Term *parameter = op->definition->parameters.items[0];
    return formula_holds(
        term_binary(PRIMITIVE_GREATER_EQUAL, parameter, term_small(bound, parameter->sort)));
}

static void termination_under_a_condition(void **state) {
    (void)state;
    Spec *spec = unit_spec(text);
    Prover *prover = prover_new(spec, (ProverOptions){0});
    Op *down = unit_op(spec, "down");
    Op *to_zero = unit_op(spec, "to_zero");
    assert_non_null(prover_terminates(prover, down, NULL, at_least(down, 1), normal()).theorem);
    assert_non_null(
        prover_terminates(prover, to_zero, NULL, at_least(to_zero, 0), normal()).theorem);
    assert_null(prover_terminates(prover, to_zero, NULL, at_least(to_zero, -1), normal()).theorem);
    Judgement defined = prover_prove(
        prover, unit_formula(spec, "all l in list: defined(last(l)) <-> l /= empty"), normal());
    assert_int_equal(defined.verdict, VERDICT_PROVED);
}

// Both candidates hold of `double` as equations, but only one defines it.
static void termination_of_a_candidate(void **state) {
    (void)state;
    Spec *spec = unit_spec(text);
    Prover *prover = prover_new(spec, (ProverOptions){0});
    static const char *const bodies[] = {"if n = 0 then 0 else 2 + double(n - 1)",
                                         "double(n + 1) - 2"};
    for (int i = 0; i < COUNT_OF(bodies); i++) {
        Term *body = unit_term(spec, bodies[i]);
        Definition *candidate = definition_new(formula_variables(formula_defined(body)), body);
        Judgement judgement =
            prover_terminates(prover, unit_op(spec, "double"), candidate, NULL, normal());
        assert_int_equal(judgement.verdict, i == 0 ? VERDICT_PROVED : VERDICT_UNKNOWN);
    }
}

static void laws_by_op(void **state) {
    (void)state;
    Spec *spec = unit_spec(text);
    Prover *prover = prover_new(spec, (ProverOptions){0});
    Op *append = unit_op(spec, "append");
    Op *add = op_primitive(PRIMITIVE_ADD, sort_nat());
    Op *monus = op_primitive(PRIMITIVE_SUBTRACT, sort_nat());
    Op *multiply = op_primitive(PRIMITIVE_MULTIPLY, sort_nat());
    assert_int_equal(laws_associative(prover, append, normal()).verdict, VERDICT_PROVED);
    assert_int_equal(laws_commutative(prover, append, normal()).verdict, VERDICT_DISPROVED);
    assert_null(laws_associative(prover, unit_op(spec, "clip"), normal()).theorem);
    assert_non_null(laws_commutative(prover, unit_op(spec, "distance"), normal()).theorem);
    assert_string_equal(
        term_text(laws_unit(prover, multiply, SIDE_BOTH, normal()).witnesses.items[0]), "1");
    assert_string_equal(
        term_text(laws_unit(prover, monus, SIDE_RIGHT, normal()).witnesses.items[0]), "0");
    assert_null(laws_unit(prover, monus, SIDE_LEFT, normal()).theorem);
    assert_non_null(laws_distributes(prover, multiply, add, SIDE_BOTH, normal()).theorem);
    assert_null(laws_distributes(prover, add, multiply, SIDE_LEFT, normal()).theorem);
    assert_non_null(
        laws_distributes(prover, unit_op(spec, "double"), add, SIDE_LEFT, normal()).theorem);
    Judgement inverse = laws_inverse(prover, unit_op(spec, "double"), normal());
    assert_string_equal(term_text(inverse.witnesses.items[0]), "halve(x)");
    assert_null(laws_inverse(prover, unit_op(spec, "halve"), normal()).theorem);

    LawList laws = laws_of(prover, append, normal());
    assert_int_equal(laws.items[0]->origin, LAW_CLAIM);
    assert_int_equal(LIST_LAST(laws)->origin, LAW_DISCOVERED);
}

static const char hard[] =
    "spec HARD use NAT ops f: nat -> nat\n"
    "  props ends: all n in nat: f(n) = 0  wrong: all n in nat: f(n) = 1\n"
    "spec body define ops\n"
    "  f(n) = if n <= 1 then 0 else f(if n mod 2 = 0 then n div 2 else 3 * n + 1)\n"
    "endspec\n";

static void claims_count_unproved_only_on_request(void **state) {
    (void)state;
    Spec *spec = unit_spec(hard);
    Formula *formula = unit_formula(spec, "all n in nat: f(n) + f(n + 1) = 0");
    assert_null(prover_prove(prover_new(spec, (ProverOptions){0}), formula, normal()).theorem);

    Prover *prover = prover_new(spec, (ProverOptions){.assume_props = true});
    Judgement judgement = prover_prove(prover, formula, normal());
    assert_int_equal(judgement.verdict, VERDICT_PROVED);
    assert_int_equal(judgement.assumptions.count, 1);
    assert_string_equal(judgement.assumptions.items[0]->name, "ends");
    assert_int_equal(prover_settle(prover, LIST_LAST(spec->own.props), normal()).verdict,
                     VERDICT_DISPROVED);
    assert_false(prover_is_total(prover, unit_op(spec, "f")));
}

static void a_result_lists_just_the_axioms_that_it_rests_on(void **state) {
    (void)state;
    Spec *spec = unit_spec("spec GROUP sorts g ops e: -> g  inv: g -> g  op: g g -> g props\n"
                           "  total: all a, b in g: defined(op(a, b))\n"
                           "  assoc: all a, b, c in g: op(op(a, b), c) = op(a, op(b, c))\n"
                           "  comm: all a, b in g: op(a, b) = op(b, a)\n"
                           "  twice: all a in g: inv(inv(a)) = a\n"
                           "endspec\n");
    Prover *prover = prover_new(spec, (ProverOptions){0});
    Judgement judgement = prover_prove(
        prover, unit_formula(spec, "all a, b, c in g: op(op(c, b), a) = op(b, op(a, c))"),
        normal());
    assert_int_equal(judgement.axioms.count, 3);
    FOR_EACH (Prop *, axiom, judgement.axioms) {
        assert_string_not_equal(axiom->name, "twice");
    }
    assert_true(prover_is_total(prover, unit_op(spec, "op")));
    assert_true(prover_is_total(prover, unit_op(spec, "inv")));
    assert_false(prover_is_total(prover, unit_op(spec, "e")));
    assert_null(prover_find_contradiction(prover, normal()).theorem);
}

static void contradictory_axioms_are_found(void **state) {
    (void)state;
    Spec *spec = unit_spec("spec ODD use NAT ops f, g: nat -> nat props\n"
                           "  above: all n in nat: f(n) > n\n"
                           "  other: all n in nat: g(n) = n\n"
                           "  below: all n in nat: f(n) < 2\n"
                           "endspec\n");
    Judgement judgement = prover_find_contradiction(prover_new(spec, (ProverOptions){0}), normal());
    assert_int_equal(judgement.verdict, VERDICT_PROVED);
    assert_int_equal(judgement.axioms.count, 2);
}

static const char *proof_of(Spec *spec, Formula *formula) {
    Budget *budget = normal();
    Judgement judgement = prover_prove(prover_new(spec, (ProverOptions){0}), formula, budget);
    Text proof = {0};
    prover_print_proof(&proof, judgement.theorem, 0);
    return text_string(&proof);
}

static void a_proof_reads_as_cases_and_reasons(void **state) {
    (void)state;
    Spec *spec = unit_spec(text);
    const char *proof = proof_of(
        spec, unit_formula(spec, "all p in nat, l in list: length(below(p, l)) <= length(l)"));
    static const char *const parts[] = {"by induction on l\n", "case l = put(n, l1):\n",
                                        "by the definition of below\n",
                                        "length(below(p, l1)) <= length(l1)   by the induction"};
    for (int i = 0; i < COUNT_OF(parts); i++) {
        if (!strstr(proof, parts[i])) {
            fail_msg("no \"%s\" in\n%s", parts[i], proof);
        }
    }
}

static void a_search_keeps_to_its_budget(void **state) {
    (void)state;
    Spec *spec = unit_spec(hard);
    Budget budget = budget_of_steps(PROVER_STEPS_QUICK);
    Judgement judgement =
        prover_settle(prover_new(spec, (ProverOptions){0}), spec->own.props.items[0], &budget);
    assert_int_equal(judgement.verdict, VERDICT_UNKNOWN);
    assert_true(budget.spent < PROVER_STEPS_QUICK * 11 / 10);
}

int unit_run(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(totality_and_termination),
        cmocka_unit_test(termination_under_a_condition),
        cmocka_unit_test(termination_of_a_candidate),
        cmocka_unit_test(laws_by_op),
        cmocka_unit_test(claims_count_unproved_only_on_request),
        cmocka_unit_test(a_result_lists_just_the_axioms_that_it_rests_on),
        cmocka_unit_test(contradictory_axioms_are_found),
        cmocka_unit_test(a_proof_reads_as_cases_and_reasons),
        cmocka_unit_test(a_search_keeps_to_its_budget),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
