// Random formulas over partial ops, against the interpreter: the prover never proves one that some
// small values make false, and the kernel never has to refuse what the search found.
// PROVER_SEED and PROVER_COUNT choose other and more formulas.
#include "unit.h"

#include "base/random.h"
#include "core/print.h"
#include "prove/prover_state.h"

#include <stdlib.h>

enum { FORMULA_COUNT = 500, PROOF_STEPS = 20 * 1000, DISPROOF_STEPS = 30 * 1000 };

static const char text[] = "spec OPS use LIST(ELEM -> NAT sorts elem = nat), INT\n"
                           "  ops half: nat -> nat  at: nat list -> nat  left: nat nat -> nat\n"
                           "spec body define ops\n"
                           "  half(0) = 0\n"
                           "  half(n + 2) = half(n) + 1\n"
                           "  at(n, l) = if n = 0 then first(l) else at(n - 1, rest(l))\n"
                           "  left(a, b) = a\n"
                           "endspec\n";

// N, I, L and B stand for smaller terms. The leaves come first.
typedef struct Grammar {
    char letter;
    int leaf_count;
    const char *forms[24];
} Grammar;

static const Grammar grammars[] = {
    {'N',
     6,
     {"a",
      "b",
      "a",
      "0",
      "1",
      "2",
      "(N + N)",
      "(N - N)",
      "(N * N)",
      "(N div N)",
      "(N mod N)",
      "min(N, N)",
      "max(N, N)",
      "to_nat(I)",
      "(if B then N else N)",
      "first(L)",
      "length(L)",
      "half(N)",
      "at(N, L)",
      "left(N, N)",
      "(let a = N in N)",
      "case N is | 0: N | b + 2: N esac"}},
    {'I',
     5,
     {"i", "j", "(0 : int)", "(3 : int)", "(-2)", "(I + I)", "(I - I)", "(I * I)", "(I div I)",
      "(I mod I)", "abs(I)", "(-I)", "to_int(N)", "min(I, I)", "max(I, I)"}},
    {'L', 2, {"l", "empty", "put(N, L)", "rest(L)", "append(L, L)", "(if B then L else L)"}},
    {'B',
     2,
     {"p", "(a = b)", "(N = N)", "(N < N)", "(N <= N)", "(I >= I)", "(I > I)", "(I /= I)",
      "(L = L)", "(B and B)", "(B or B)", "(not B)", "in?(N, L)", "(B = B)"}},
    {'F',
     6,
     {"N = N", "I = I", "L = L", "B", "defined(N)", "N >= 0", "(F) -> (F)", "(F) or (F)", "not (F)",
      "(F) <-> (F)", "(F) -> (F)", "(ex a in nat: F)", "(all b in nat: F)"}},
};

static void generate(Text *out, Random *random, const Grammar *grammar, int depth) {
    int count = 1;
    while (count < COUNT_OF(grammar->forms) && grammar->forms[count]) {
        count++;
    }
    const char *form =
        grammar->forms[random_below(random, depth > 0 ? count : grammar->leaf_count)];
    for (; *form; form++) {
        const Grammar *inner = NULL;
        for (int i = 0; i < COUNT_OF(grammars); i++) {
            inner = grammars[i].letter == *form ? &grammars[i] : inner;
        }
        if (!inner) {
            text_add_char(out, *form);
        } else {
            bool starts_term = grammar->letter == 'F' && inner != grammar;
            generate(out, random, inner, starts_term ? random_below(random, 3) : depth - 1);
        }
    }
}

static long setting(const char *name, long otherwise) {
    const char *value = getenv(name);
    return value ? strtol(value, NULL, 10) : otherwise;
}

static void nothing_false_is_proved(void **state) {
    (void)state;
    Spec *spec = unit_spec(text);
    Random random = {(uint64_t)setting("PROVER_SEED", 1)};
    long count = setting("PROVER_COUNT", FORMULA_COUNT);
    Tester *tester = tester_new((FormulaList){0});
    Prover *prover = NULL;
    int proved_count = 0;
    for (long i = 0; i < count; i++) {
        prover = i % 100 ? prover : prover_new(spec, (ProverOptions){.no_counterexamples = true});
        Text source = {0};
        text_add(&source, "all a, b in nat, i, j in int, l in list, p in bool: ");
        generate(&source, &random, &grammars[COUNT_OF(grammars) - 1], 2);
        Formula *formula = unit_formula(spec, text_string(&source));
        Budget budget = budget_of_steps(PROOF_STEPS);
        if (prover_prove(prover, formula, &budget).verdict == VERDICT_PROVED) {
            proved_count++;
            budget = budget_of_steps(DISPROOF_STEPS);
            if (counterexample_find(tester, formula, &budget)) {
                fail_msg("proved, but false: %s", formula_text(formula));
            }
        }
        if (prover->knowledge->fault) {
            fail_msg("%s in the proof of %s", prover->knowledge->fault, formula_text(formula));
        }
    }
    assert_true(proved_count > count / 8);
}

int unit_run(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(nothing_false_is_proved)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
