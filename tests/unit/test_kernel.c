// The kernel refuses real proofs once they are damaged, and a forgery aimed at each of its rules.
#include "unit.h"

#include "core/subterms.h"
#include "prove/instances.h"
#include "prove/prover_state.h"
#include "prove/steps.h"

static const char text[] =
    "spec BASE use LIST(ELEM -> NAT sorts elem = nat), INT\n"
    "  ops rev: list -> list\n"
    "      tri, loop, m91: nat -> nat\n"
    "  props\n"
    "    all l in list: rev(rev(l)) = l\n"
    "    all n in nat: 2 * tri(n) = n * (n + 1)\n"
    "    all n in nat: defined(m91(n)) -> m91(n) = (if n > 10 then n - 2 else 9)\n"
    "    ground: rev([1, 2, 3]) = [3, 2, 1]\n"
    "    ex e in list: all a in list: append(a, e) = a\n"
    "spec body define ops\n"
    "  rev(empty) = empty\n"
    "  rev(put(x, r)) = append(rev(r), [x])\n"
    "  tri(n) = if n = 0 then 0 else n + tri(n - 1)\n"
    "  loop(n) = loop(n) + 1\n"
    "  m91(n) = if n > 10 then n - 2 else m91(m91(n + 3))\n"
    "endspec\n";

static const char *fault_of(Kernel *kernel, Claim claim) {
    const char *fault = NULL;
    TheoremList theorems = kernel_check(kernel, (ClaimList){.items = &claim, .count = 1}, &fault);
    assert_true((theorems.count == 0) == (fault != NULL));
    return fault;
}

static void collect_theorems(Theorem *theorem, Map *theorems) {
    if (theorem->kind == THEOREM_PROVED && map_add(theorems, theorem)) {
        FOR_EACH (Theorem *, used, theorem->uses) {
            collect_theorems(used, theorems);
        }
    }
}

// The proofs of the spec's props, with all their lemmas.
static TheoremList real_proofs(Prover *prover) {
    Map found = {0};
    FOR_EACH (Prop *, prop, prover->spec->own.props) {
        Budget budget = budget_of_steps(PROVER_STEPS_NORMAL);
        Judgement judgement = prover_settle(prover, prop, &budget);
        assert_int_equal(judgement.verdict, VERDICT_PROVED);
        collect_theorems(judgement.theorem, &found);
    }
    TheoremList theorems = {0};
    FOR_EACH (MapEntry, entry, found.entries) {
        LIST_PUSH(theorems, entry.key);
    }
    return theorems;
}

// Returns whether the step was one that this kind of damage applies to.
typedef bool (*Damage)(struct Step *step);

static bool change_result(struct Step *step) {
    step->right = term_new_variable("other", step->right->sort);
    return true;
}

static bool call_it_an_assumption(struct Step *step) {
    bool applies = step->kind == STEP_UNFOLD || step->kind == STEP_HYPOTHESIS;
    step->kind = STEP_ASSUMPTION;
    return applies && !step->right->is_value;
}

static bool drop_last_premise(struct Step *step) {
    step->premises.count -= step->premises.count > 0;
    return step->kind == STEP_HYPOTHESIS || step->kind == STEP_CHAIN || step->kind == STEP_CASES ||
           step->kind == STEP_WITNESS || step->kind == STEP_CONGRUENCE;
}

static bool drop_case(struct Step *step) {
    step->premises.count--;
    step->terms.count--;
    return step->kind == STEP_CASES;
}

static bool lean_on_itself(struct Step *step) {
    *step = (struct Step){.kind = STEP_RESTATE, .left = step->left, .right = step->right};
    LIST_PUSH(step->premises, step);
    return true;
}

static void damaged_steps_are_refused(void **state) {
    (void)state;
    static const Damage damages[] = {change_result, call_it_an_assumption, drop_last_premise,
                                     drop_case, lean_on_itself};
    Prover *prover = prover_new(unit_spec(text), (ProverOptions){0});
    TheoremList theorems = real_proofs(prover);
    bool has_kind[STEP_WITNESS + 1] = {false};
    int refused[COUNT_OF(damages)] = {0};
    FOR_EACH (Theorem *, theorem, theorems) {
        Map steps = {0};
        step_collect(theorem->claim.refutation, &steps);
        FOR_EACH (MapEntry, entry, steps.entries) {
            struct Step *step = (struct Step *)entry.key;
            struct Step sound = *step;
            has_kind[step->kind] = true;
            for (int i = 0; i < COUNT_OF(damages); i++) {
                if (damages[i](step)) {
                    assert_non_null(fault_of(prover->kernel, theorem->claim));
                    refused[i]++;
                }
                *step = sound;
            }
        }
        assert_null(fault_of(prover->kernel, theorem->claim));
    }
    for (int i = 0; i < COUNT_OF(damages); i++) {
        assert_true(refused[i] >= 5);
    }
    for (int kind = 0; kind <= STEP_WITNESS; kind++) {
        assert_true(has_kind[kind]);
    }
}

static void a_proof_fits_only_its_own_claim(void **state) {
    (void)state;
    Prover *prover = prover_new(unit_spec(text), (ProverOptions){0});
    TheoremList theorems = real_proofs(prover);
    FOR_EACH (Theorem *, theorem, theorems) {
        Claim claim = theorem->claim;
        claim.formula = formula_holds(term_bool(false));
        assert_non_null(fault_of(prover->kernel, claim));

        claim = (Claim){.refutation = theorem->claim.refutation};
        claim.clause.variables = theorem->claim.clause.variables;
        assert_non_null(fault_of(prover->kernel, claim));

        claim = theorem->claim;
        claim.call = NULL;
        claim.measure = (TermList){0};
        bool is_induction = theorem->claim.call || theorem->claim.measure.count > 0;
        assert_true(!is_induction || fault_of(prover->kernel, claim));

        Kernel stranger = {0};
        assert_true(theorem->uses.count == 0 || fault_of(&stranger, theorem->claim));
    }
}

static Claim claim_that(Term *atom) {
    LiteralList literals = {0};
    LIST_PUSH(literals, (Literal){atom, true});
    return (Claim){.clause = clause_of(literals)};
}

static Step *denial_of(Claim claim) {
    return step_assume(literal_negate(claim.clause.literals.items[0]));
}

static const char *fault_by_arithmetic(Spec *spec, const char *formula) {
    Kernel *kernel = NEW(Kernel);
    Claim claim = {.formula = unit_formula(spec, formula)};
    claim.clause = logic_clause(&kernel->logic, claim.formula);
    StepList premises = {0};
    LIST_PUSH(premises, denial_of(claim));
    claim.refutation = step_arithmetic(term_bool(true), term_bool(false), premises);
    return fault_of(kernel, claim);
}

static void arithmetic_keeps_sorts_and_undefined_values_apart(void **state) {
    (void)state;
    static const char *const pairs[][2] = {
        {"all a, b in int: (a - b) + b = a", "all a, b in nat: (a - b) + b = a"},
        {"all a in nat: a >= 0", "all a in int: a >= 0"},
        {"all a in int: a * a >= 0", "all a in int: a * a * a >= 0"},
        {"all a in int: a mod -3 >= 0", "all a in int: -7 div 2 = -3"},
        {"all a in nat: a > 0 -> 0 * (1 div a) = 0", "all a in nat: 0 * (1 div a) = 0"},
        {"all a in nat: 1 div 0 = 2 div 0", "all a in nat: 1 div 0 /= 2 div 0"},
        {"all a in int: a >= 0 -> to_nat(a) >= 0", "all a in int: to_nat(a) >= 0"},
        {"all l in list: first(l) = first(l)", "all l in list: first(l) - first(l) = 0"},
        {"all a, b in nat: 2 * a /= 2 * b + 1", "all a, b in nat: 2 * a /= 3 * b + 1"},
    };
    Spec *spec = unit_spec(text);
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        assert_null(fault_by_arithmetic(spec, pairs[i][0]));
        assert_non_null(fault_by_arithmetic(spec, pairs[i][1]));
    }
}

// No number is one more than itself, so this unfolding would prove anything.
static void a_call_unfolds_only_in_its_domain(void **state) {
    (void)state;
    Term *call = unit_term(unit_spec(text), "loop(0)");
    StepList premises = {0};
    Term *more = term_binary(PRIMITIVE_ADD, call, term_small(1, sort_nat()));
    LIST_PUSH(premises, step_new(STEP_UNFOLD, call, more, (StepList){0}));
    Claim claim = {.refutation = step_arithmetic(term_bool(true), term_bool(false), premises)};
    assert_string_equal(fault_of(NEW(Kernel), claim), "a definition is unfolded wrongly");
}

static void a_hypothesis_needs_a_smaller_instance(void **state) {
    (void)state;
    Spec *spec = unit_spec(text);
    Claim claim = claim_that(unit_term(spec, "n = n + 1"));
    Term *n = claim.clause.variables.items[0];
    for (int by_call = 0; by_call < 2; by_call++) {
        Kernel *kernel = NEW(Kernel);
        claim.measure = by_call ? (TermList){0} : claim.clause.variables;
        claim.call = by_call ? TERM_APPLY(unit_op(spec, "loop"), n) : NULL;
        struct Step *hypothesis = step_new(STEP_HYPOTHESIS, claim.clause.literals.items[0].atom,
                                           term_bool(true), (StepList){0});
        hypothesis->terms = claim.clause.variables;
        claim.refutation = step_clash(hypothesis, denial_of(claim));
        assert_string_equal(fault_of(kernel, claim), "an induction hypothesis is applied wrongly");

        Term *guard = kernel_not_smaller(&kernel->logic, &claim, &claim, &n).atom;
        LIST_PUSH(hypothesis->premises, NULL);
        LIST_PUSH(hypothesis->premises, step_arithmetic(guard, term_bool(true), (StepList){0}));
        assert_string_equal(fault_of(kernel, claim), "an arithmetic step does not follow");
    }
}

static void a_measure_is_a_nat(void **state) {
    (void)state;
    Claim claim = claim_that(unit_term(unit_spec(text), "-i < 0"));
    claim.measure = claim.clause.variables;
    assert_string_equal(fault_of(NEW(Kernel), claim), "a claim is ill formed");
}

static Step *absurd_from(Term *subject, Term *value, Step *more) {
    StepList premises = {0};
    LIST_PUSH(premises, step_new(STEP_ASSUMPTION, subject, value, (StepList){0}));
    LIST_PUSH(premises, more);
    return step_arithmetic(term_bool(true), term_bool(false), premises);
}

// With `n` for the new variable, the second case would assume n = n + 1.
static void a_case_has_new_variables_and_its_own_assumption(void **state) {
    (void)state;
    Claim claim = claim_that(unit_term(unit_spec(text), "n = 0"));
    Term *n = claim.clause.variables.items[0];
    Term *zero = term_small(0, sort_nat());
    Term *next = term_binary(PRIMITIVE_ADD, n, term_small(1, sort_nat()));
    Step *first_case = absurd_from(n, zero, denial_of(claim));
    struct Step *cases = step_new(STEP_CASES, term_bool(true), term_bool(false), (StepList){0});
    cases->subject = n;
    cases->terms = (TermList){.items = (Term *[]){zero, next}, .count = 2};
    cases->premises =
        (StepList){.items = (Step *[]){first_case, absurd_from(n, next, NULL)}, .count = 2};
    claim.refutation = cases;
    assert_string_equal(fault_of(NEW(Kernel), claim),
                        "a case split is incomplete or reuses a variable");

    cases->terms.items[1] = term_replace(next, n, term_variable_like(n));
    cases->premises.items[1] = first_case;
    assert_string_equal(fault_of(NEW(Kernel), claim), "an assumption is not in force");
}

// `all x in void: false` is true, and must not give `false`.
static void an_empty_sort_has_no_instances(void **state) {
    (void)state;
    Sort *sort = sort_new("void");
    sort_add_constructor(op_new("again", (SortList){.items = &sort, .count = 1}, sort));
    Term *x = term_new_variable("x", sort);
    Prop axiom = {.name = "none", .role = PROP_AXIOM};
    axiom.formula = formula_quantify(FORMULA_ALL, (TermList){.items = &x, .count = 1},
                                     formula_holds(term_bool(false)));
    Kernel *kernel = NEW(Kernel);
    Theorem *none = kernel_assume(kernel, &axiom);
    Term *values[] = {term_error(sort, NULL), x};
    for (int i = 0; i < COUNT_OF(values); i++) {
        Claim claim = {.refutation = step_turn(instance_of(none, &values[i]))};
        assert_string_equal(fault_of(kernel, claim), "a theorem is applied wrongly");
        LIST_PUSH(claim.clause.variables, x);
        assert_null(fault_of(kernel, claim));
    }
}

static void a_theorem_that_the_kernel_did_not_make_is_refused(void **state) {
    (void)state;
    struct Theorem forged = {.kind = THEOREM_PROVED, .claim = claim_that(term_bool(false))};
    Claim claim = {.refutation = step_turn(instance_of(&forged, NULL))};
    assert_string_equal(fault_of(NEW(Kernel), claim), "a theorem is applied wrongly");
}

static void a_claim_carries_over_only_with_its_duties(void **state) {
    (void)state;
    Spec *spec = unit_spec("spec F use NAT ops f: nat -> nat props all x in nat: f(x) = x endspec\n"
                           "spec P use F props twice: all x in nat: f(f(x)) = x endspec\n"
                           "spec I use P(F -> NAT ops f = succ) endspec\n");
    Contents contents = spec_contents(spec);
    Prop *copy = contents.props.items[0];
    FOR_EACH (Prop *, prop, contents.props) {
        copy = string_equal(prop->name, "twice") ? prop : copy;
    }
    Prover *prover = prover_new(copy->generic->spec, (ProverOptions){0});
    Budget budget = budget_of_steps(PROVER_STEPS_QUICK);
    Theorem *generic = prover_settle(prover, copy->generic, &budget).theorem;
    TheoremList duties = {0};
    assert_null(kernel_carry_over(prover->kernel, copy, generic, duties));
    LIST_PUSH(duties, generic);
    LIST_PUSH(duties, kernel_assume(prover->kernel, generic->axioms.items[0]));
    assert_null(kernel_carry_over(prover->kernel, copy, generic, duties));

    Prop *duty = copy->instance->duties.items[0];
    LIST_PUSH(duties, kernel_assume(prover->kernel, duty));
    Theorem *carried = kernel_carry_over(prover->kernel, copy, generic, duties);
    assert_int_equal(carried->axioms.count, 1);
    assert_ptr_equal(carried->axioms.items[0], duty);
}

int unit_run(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(damaged_steps_are_refused),
        cmocka_unit_test(a_proof_fits_only_its_own_claim),
        cmocka_unit_test(arithmetic_keeps_sorts_and_undefined_values_apart),
        cmocka_unit_test(a_call_unfolds_only_in_its_domain),
        cmocka_unit_test(a_hypothesis_needs_a_smaller_instance),
        cmocka_unit_test(a_measure_is_a_nat),
        cmocka_unit_test(a_case_has_new_variables_and_its_own_assumption),
        cmocka_unit_test(an_empty_sort_has_no_instances),
        cmocka_unit_test(a_theorem_that_the_kernel_did_not_make_is_refused),
        cmocka_unit_test(a_claim_carries_over_only_with_its_duties),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
