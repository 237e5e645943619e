// Terms, substitution and matching; and, on seeded random terms, that flattening, printing and
// symbolic evaluation keep what the interpreter computes.
#include "unit.h"

#include "base/random.h"
#include "core/call_graph.h"
#include "core/flatten.h"
#include "core/print.h"
#include "eval/interpreter.h"
#include "eval/symbolic.h"

#include <gc.h>

static const char *const lists =
    "spec LISTS use NAT, INT sorts list\n"
    "  ops nil: -> list  cons: nat list -> list  head, len: list -> nat\n"
    "      even?, odd?: nat -> bool\n"
    "spec body constructors nil, cons define ops\n"
    "  head(cons(x, _)) = x\n"
    "  len(l) = case l is | nil: 0 | cons(_, r): 1 + len(r) esac\n"
    "  even?(n) = n = 0 or odd?(n - 1)\n"
    "  odd?(n) = n > 0 and even?(n - head([1]))\n"
    "endspec";

static void equal_terms_are_one_pointer_across_collections(void **state) {
    (void)state;
    TermList kept = {0};
    for (int i = 0; i < 100000; i++) {
        Term *term =
            term_binary(PRIMITIVE_ADD, term_small(i, sort_nat()), term_small(1, sort_nat()));
        if (i % 7 == 0) {
            LIST_PUSH(kept, term);
        }
    }
    GC_gcollect();
    for (int i = 0; i < kept.count; i++) {
        assert_ptr_equal(kept.items[i], term_binary(PRIMITIVE_ADD, term_small(i * 7, sort_nat()),
                                                    term_small(1, sort_nat())));
    }
}

static void substitution_does_not_capture(void **state) {
    (void)state;
    Term *term = unit_term(unit_spec(lists), "let x = 1 in x + y");
    Term *free_variable = term_variables(term).items[0];
    Term *replaced = term_replace(term, free_variable, term->let.pattern);
    assert_string_equal(term_text(replaced), "let x1 = 1 in x1 + x");
    assert_ptr_equal(term_replace(term, term->let.pattern, free_variable), term);
}

static void matching_ignores_bound_names_but_keeps_them_bound(void **state) {
    (void)state;
    Spec *spec = unit_spec(lists);
    Term *scheme = unit_term(spec, "let x = 1 in x + y");
    Substitution found = {0};
    assert_false(term_match(scheme, unit_term(spec, "let z = 1 in z + z"), NULL, &found));
    assert_int_equal(found.entries.count, 0);
    assert_true(term_match(scheme, unit_term(spec, "let z = 1 in z + len(l)"), NULL, &found));
    assert_string_equal(term_text(found.entries.items[0].value), "len(l)");
    assert_true(term_alike(scheme, term_rename_bound(scheme)));
}

static void call_groups_come_callees_first(void **state) {
    (void)state;
    Spec *spec = unit_spec(lists);
    Op *even = unit_op(spec, "even?");
    CallGraph graph = call_graph_new(NULL, (OpList){.items = &even, .count = 1});
    assert_int_equal(graph.groups.count, 2);
    assert_false(graph.groups.items[0]->is_recursive);
    assert_true(graph.groups.items[1]->is_recursive);
    assert_int_equal(graph.groups.items[1]->ops.count, 2);
}

static void a_number_keeps_its_sort_in_print(void **state) {
    (void)state;
    Term *difference =
        term_binary(PRIMITIVE_SUBTRACT, term_small(1, sort_int()), term_small(2, sort_int()));
    Term *test = term_binary(PRIMITIVE_LESS, difference, term_small(0, sort_int()));
    assert_ptr_equal(unit_term(unit_spec(lists), term_text(test)), test);
}

typedef struct Generator {
    Random random;
    Spec *spec;
    Op *nil;
    Op *cons;
    TermList scope;
} Generator;

static int pick(Generator *generator, int count) {
    return random_below(&generator->random, count);
}

static Sort *random_sort(Generator *generator) {
    Sort *pair[] = {generator->nil->result, sort_nat()};
    Sort *sorts[] = {sort_nat(), pair[0], sort_bool(),
                     sort_tuple((SortList){.items = pair, .count = 2})};
    return sorts[pick(generator, COUNT_OF(sorts))];
}

static Term *random_call(Generator *generator, Op *op, int depth,
                         Term *(*make)(Generator *, Sort *, int)) {
    TermList arguments = {0};
    FOR_EACH (Sort *, sort, op->arguments) {
        LIST_PUSH(arguments, make(generator, sort, depth - 1));
    }
    return term_call(op, arguments.items);
}

static Term *random_top(Generator *generator, Sort *sort, int depth,
                        Term *(*make)(Generator *, Sort *, int)) {
    if (sort == sort_nat()) {
        return term_small(pick(generator, 4), sort);
    }
    Op *op = sort->constructors.items[pick(generator, sort->constructors.count)];
    return random_call(generator, op == generator->cons && depth <= 0 ? generator->nil : op, depth,
                       make);
}

static Term *random_value(Generator *generator, Sort *sort, int depth) {
    return random_top(generator, sort, depth, random_value);
}

// Few names, so that many variables share one.
static Term *random_pattern(Generator *generator, Sort *sort, int depth) {
    if (pick(generator, 3) > 0 && depth > 0) {
        return random_top(generator, sort, depth, random_pattern);
    }
    Term *variable = term_new_variable(pick(generator, 2) ? "x" : "len", sort);
    LIST_PUSH(generator->scope, variable);
    return sort == sort_nat() && pick(generator, 2)
               ? term_binary(PRIMITIVE_ADD, variable, term_small(1 + pick(generator, 3), sort))
               : variable;
}

static Term *random_term(Generator *generator, Sort *sort, int depth);

static Term *random_match(Generator *generator, Sort *sort, int depth) {
    Term *subject = random_term(generator, random_sort(generator), depth - 1);
    ArmList arms = {0};
    for (int left = 1 + pick(generator, 4); left > 0; left--) {
        int outer_count = generator->scope.count;
        Term *pattern = random_pattern(generator, subject->sort, 3);
        LIST_PUSH(arms, (Arm){pattern, random_term(generator, sort, depth - 1)});
        generator->scope.count = outer_count;
    }
    return arms.count == 1 ? term_let(arms.items[0].pattern, subject, arms.items[0].body)
                           : term_case(subject, arms);
}

static Op *random_op(Generator *generator, Sort *sort) {
    Op *on_nat[] = {
        op_primitive(PRIMITIVE_ADD, sort_nat()),    op_primitive(PRIMITIVE_SUBTRACT, sort_nat()),
        op_primitive(PRIMITIVE_DIVIDE, sort_nat()), op_primitive(PRIMITIVE_MULTIPLY, sort_nat()),
        unit_op(generator->spec, "head"),           unit_op(generator->spec, "len")};
    Op *on_bool[] = {op_primitive(PRIMITIVE_NOT, sort_bool()),
                     op_primitive(PRIMITIVE_LESS, sort_nat()),
                     op_primitive(PRIMITIVE_LESS_EQUAL, sort_nat()),
                     op_primitive(PRIMITIVE_EQUAL, random_sort(generator))};
    return sort == sort_nat()    ? on_nat[pick(generator, COUNT_OF(on_nat))]
           : sort == sort_bool() ? on_bool[pick(generator, COUNT_OF(on_bool))]
                                 : LIST_LAST(sort->constructors);
}

static Term *random_term(Generator *generator, Sort *sort, int depth) {
    int choice = depth > 0 ? pick(generator, 7) : 0;
    if (choice >= 5) {
        return random_match(generator, sort, depth);
    }
    if (choice == 4) {
        Term *condition = random_term(generator, sort_bool(), depth - 1);
        Term *then_term = random_term(generator, sort, depth - 1);
        return term_if(condition, then_term, random_term(generator, sort, depth - 1));
    }
    if (choice > 0) {
        return random_call(generator, random_op(generator, sort), depth, random_term);
    }
    for (int attempt = 0; attempt < 4; attempt++) {
        Term *variable = generator->scope.items[pick(generator, generator->scope.count)];
        if (variable->sort == sort) {
            return variable;
        }
    }
    return random_value(generator, sort, 2);
}

static const char *result_of(Term *term, TermList variables, const Value *values) {
    Outcome outcome = interpreter_evaluate(interpreter_new((InterpreterOptions){0}), term,
                                           variables, values, NULL);
    return outcome.kind == OUTCOME_VALUE ? term_text(value_to_term(outcome.value, term->sort))
                                         : "undefined";
}

static Term *printed_and_read(Spec *spec, Term *term, TermList variables, PrintOptions options) {
    Text text = {0};
    print_term(&text, term, options);
    Source *source = source_of_text("printed", text_string(&text));
    Setting setting = {.spec = spec, .variables = variables, .expected = term->sort};
    Diagnostics diagnostics = {0};
    Term *read = load_term((Span){source, 0, source->length}, &setting, &diagnostics);
    if (!read) {
        diagnostics_print(&diagnostics, stderr);
        fail();
    }
    return read;
}

static void other_forms_of_a_term_mean_the_same(void **state) {
    (void)state;
    Spec *spec = unit_spec(lists);
    Generator generator = {{1}, spec, unit_op(spec, "nil"), unit_op(spec, "cons"), {0}};
    TermList variables = {0};
    LIST_PUSH(variables, term_new_variable("n", sort_nat()));
    LIST_PUSH(variables, term_new_variable("l", generator.nil->result));
    LIST_APPEND(generator.scope, variables);
    int defined_count = 0;
    for (int round = 0; round < 1500; round++) {
        Term *term = random_term(&generator, random_sort(&generator), 4);
        Budget budget = budget_of_steps(100000);
        Term *unbound = term_without_binders(term, NULL);
        assert_false(unbound->has_binders);
        Term *forms[] = {
            term_flatten(term, NULL),
            unbound,
            term_rename_bound(term),
            symbolic_evaluate(term, &budget, NULL),
            printed_and_read(spec, term, variables, (PrintOptions){.width = 40}),
            printed_and_read(spec, unbound, variables, (PrintOptions){.is_explicit = true})};
        for (int sample = 0; sample < 6; sample++) {
            Value values[2];
            for (int i = 0; i < variables.count; i++) {
                values[i] = value_of_term(random_value(&generator, variables.items[i]->sort, 3));
            }
            const char *expected = result_of(term, variables, values);
            defined_count += !string_equal(expected, "undefined");
            for (int i = 0; i < COUNT_OF(forms); i++) {
                if (!string_equal(result_of(forms[i], variables, values), expected)) {
                    fail_msg("%s\nis not form %d:\n%s", term_text(term), i, term_text(forms[i]));
                }
            }
        }
    }
    assert_in_range(defined_count, 2000, 8000);
}

int unit_run(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_terms_are_one_pointer_across_collections),
        cmocka_unit_test(substitution_does_not_capture),
        cmocka_unit_test(matching_ignores_bound_names_but_keeps_them_bound),
        cmocka_unit_test(call_groups_come_callees_first),
        cmocka_unit_test(a_number_keeps_its_sort_in_print),
        cmocka_unit_test(other_forms_of_a_term_mean_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
