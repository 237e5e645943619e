// Random steps on random programs: none that is accepted may change a value or its definedness.
// STEP_SEEDS=FIRST-LAST in the environment runs other seeds.
#include "unit.h"

#include "base/random.h"
#include "core/print.h"
#include "derive/offers.h"
#include "derive/script.h"
#include "eval/interpreter.h"

#include <stdlib.h>

enum {
    FIRST_SEED = 100,
    SEEDS = 80,
    OPS = 4,
    STEPS = 25,
    SIZE_MOST = 150,       // a step that makes a larger body is not taken
    QUICK_STEPS = 300,     // an evaluation that ends within this many must end on the other side
    PATIENT_STEPS = 300000 // within this many
};

static const char prelude[] =
    "spec RANDOM use NAT sorts list\n"
    "ops nil: -> list  cons: nat list -> list  head, length: list -> nat  tail: list -> list\n"
    "    choose: bool nat nat -> nat  first: nat nat -> nat  spin: nat -> nat\n"
    "    f0, f1, f2, f3: nat list -> nat\n"
    "props head_cons: all x in nat, l in list: head(cons(x, l)) = x\n"
    "      tail_cons: all x in nat, l in list: tail(cons(x, l)) = l\n"
    "      first_is: all x, y in nat: first(x, y) = x\n"
    "      down_up: all x in nat: x > 0 -> x - 1 + 1 = x\n"
    "spec body constructors nil, cons define ops\n"
    "head(cons(x, _)) = x  tail(cons(_, r)) = r\n"
    "length(nil) = 0  length(cons(_, r)) = 1 + length(r)\n"
    "choose(c, a, b) = if c then a else b  first(a, b) = a\n"
    "spin(n) = if n = 2 then spin(n) else n\n";

static const char *const lists[] = {"nil", "[2]", "[0, 3]"};

// What a generated term may use.
typedef struct Names {
    Random *random;
    int op;              // may call those before it, and seldom any
    const char *smaller; // arguments for a recursive call that ends, or NULL
    const char *number;  // the innermost variables
    const char *list;
} Names;

static const char *number_term(Names names, int depth);

static const char *list_term(Names names, int depth) {
    switch (random_below(names.random, depth > 0 ? 6 : 3)) {
    case 0:
        return "nil";
    case 3:
        return string_format("tail(%s)", list_term(names, depth - 1));
    case 4: {
        const char *element = number_term(names, depth - 1);
        return string_format("cons(%s, %s)", element, list_term(names, depth - 1));
    }
    default:
        return names.list;
    }
}

static const char *leaf_term(Names names) {
    const char *leaves[] = {"0", "1", "2", "n", "n", names.number, names.number, "(6 div n)"};
    if (names.smaller && random_below(names.random, 3) == 0) {
        return string_format("f%d(%s)", names.op, names.smaller);
    }
    return leaves[random_below(names.random, COUNT_OF(leaves))];
}

static const char *number_term(Names names, int depth) {
    if (depth <= 0) {
        return leaf_term(names);
    }
    const char *left = number_term(names, depth - 1 - random_below(names.random, 2));
    const char *list = list_term(names, depth - 1);
    int form = random_below(names.random, 16);
    names.number = form < 3 ? "x" : names.number;
    names.list = form == 2 ? "r" : names.list;
    const char *right = number_term(names, depth - 1);
    int callee = random_below(names.random, 8) == 0 || names.op == 0 ? OPS : names.op;
    callee = random_below(names.random, callee);
    const char *other = random_below(names.random, 2) ? "error" : left;
    const char *forms[] = {
        string_format("(let x = %s in %s)", left, right),
        string_format("case %s is | 0: 1 | x + 1: %s esac", left, right),
        string_format("case %s is | nil: %s | cons(x, r): %s esac", list, left, right),
        string_format("(if n = 0 then %s else %s)", left, right),
        string_format("(if %s < 2 then %s else %s)", left, right, other),
        string_format("choose(n = 0, %s, %s)", left, right),
        string_format("first(%s, %s)", left, right),
        string_format("(%s + %s)", left, right),
        string_format("(%s + %s)", right, right),
        string_format("(%s - %s)", left, right),
        string_format("(0 * %s)", right),
        string_format("head(%s)", list),
        string_format("length(%s)", list),
        string_format("spin(%s)", right),
        string_format("f%d(%s mod 4, %s)", callee, left, list),
        string_format("max(%s, %s)", left, right),
    };
    return forms[form];
}

static const char *random_spec(Random *random) {
    Text text = {0};
    text_add(&text, prelude);
    for (int op = 0; op < OPS; op++) {
        Names plain = {random, op, NULL, "n", "l"};
        int shape = random_below(random, 3);
        const char *base = number_term(plain, shape == 0 ? 3 : 1);
        const char *step =
            number_term((Names){random, op, shape == 1 ? "n - 1, l" : "n, l", "n", "l"}, 2);
        if (shape == 0) {
            text_printf(&text, "f%d(n, l) = %s\n", op, base);
        } else if (shape == 1) {
            text_printf(&text, "f%d(n, l) = if n = 0 then %s else %s\n", op, base, step);
        } else {
            text_printf(&text, "f%d(n, cons(_, l)) = %s\nf%d(n, l) = %s\n", op, step, op, base);
        }
    }
    text_add(&text, "endspec\n");
    return text_string(&text);
}

static Derivation *derivation_of(const char *text, Spec **spec) {
    Diagnostics diagnostics = {0};
    Document *document =
        load_source(source_of_text("random.aspik", text), &(LoadOptions){0}, &diagnostics);
    if (!document) {
        diagnostics_print(&diagnostics, stderr);
        fail_msg("does not load:\n%s", text);
        return NULL;
    }
    *spec = LIST_LAST(document->specs);
    return derivation_new(document, *spec, (LoadOptions){0}, (StringList){0});
}

// Offers are mostly accepted, so blind commands are mixed in to be refused.
static const char *random_command(Random *random, Derivation *derivation, int *made) {
    OpList ops = derivation_ops(derivation, false);
    Op *op = ops.items[ops.count - 1 -
                       random_below(random, OPS + *made < ops.count ? OPS + *made : ops.count)];
    Op *other = ops.items[random_below(random, ops.count)];
    int number = 1 + random_below(random, 3);
    switch (random_below(random, 14)) {
    case 0:
        return string_format("VERSION %s %d", op->name, number);
    case 1:
        return random_below(random, 2) ? "UNDO" : "REDO";
    case 2:
    case 3:
        return string_format("FOLD %s %s %d", op->name,
                             random_below(random, 2) ? op->name : other->name, number);
    case 4:
        ++*made;
        return string_format("DEFINE g%d: nat list -> nat, g%d(n, l) = f%d(n, l)%s", *made, *made,
                             random_below(random, OPS), *made % 2 ? " + n" : "");
    default: {
        static const OfferKind kinds[] = {
            OFFER_UNFOLD,      OFFER_UNFOLD,   OFFER_UNFOLD, OFFER_FOLD, OFFER_FOLD,
            OFFER_FOLD,        OFFER_BIND,     OFFER_UNBIND, OFFER_LAW,  OFFER_LAW,
            OFFER_INSTANTIATE, OFFER_SIMPLIFY, OFFER_ELIM};
        OfferList offers =
            offers_of_kind(derivation, op, kinds[random_below(random, COUNT_OF(kinds))]);
        return offers.count > 0 ? offers.items[random_below(random, offers.count)].line : "";
    }
    }
}

typedef struct Meaning {
    Spec *spec;
    Interpreter *interpreter;
} Meaning;

static Outcome outcome_of(Meaning meaning, const char *call, int64_t steps) {
    Budget budget = budget_of_steps(steps);
    return interpreter_evaluate(meaning.interpreter, unit_term(meaning.spec, call), (TermList){0},
                                NULL, &budget);
}

static bool agree(Meaning before, Meaning after, const char *call) {
    Outcome old = outcome_of(before, call, QUICK_STEPS);
    Outcome new = outcome_of(after, call, QUICK_STEPS);
    if (old.kind == OUTCOME_EXHAUSTED && new.kind == OUTCOME_VALUE) {
        old = outcome_of(before, call, PATIENT_STEPS);
    } else if (new.kind == OUTCOME_EXHAUSTED && old.kind == OUTCOME_VALUE) {
        new = outcome_of(after, call, PATIENT_STEPS);
    }
    return old.kind == OUTCOME_VALUE ? new.kind == OUTCOME_VALUE &&value_equal(old.value, new.value)
                                     : new.kind != OUTCOME_VALUE;
}

// The first call on which the two differ, or NULL.
static const char *difference(Meaning before, Meaning after) {
    for (int op = 0; op < OPS; op++) {
        for (int input = 0; input < 4 * COUNT_OF(lists); input++) {
            const char *call = string_format("f%d(%d, %s)", op, input % 4, lists[input / 4]);
            if (!agree(before, after, call)) {
                return call;
            }
        }
    }
    return NULL;
}

static Meaning current_meaning(Derivation *derivation, Spec *spec) {
    Program *program = program_new(spec);
    OpList ops = derivation_ops(derivation, false);
    FOR_EACH (Op *, op, ops) {
        program_plan(program, op)->definition = derivation_definition(derivation, op);
    }
    return (Meaning){spec, interpreter_new((InterpreterOptions){.program = program})};
}

static bool is_small(const Reply *reply) {
    FOR_EACH (Change, change, reply->changes) {
        if (change.after && change.after->body->size > SIZE_MOST) {
            return false;
        }
    }
    return true;
}

// The script leads to the same text, and that text means what the original does.
static void check_replay(Derivation *derivation, const char *text, Meaning original) {
    Spec *spec = NULL;
    Derivation *again = derivation_of(text, &spec);
    const char *script = derivation_script(derivation);
    SpanList commands = script_commands(source_of_text("script", script));
    FOR_EACH (Span, command, commands) {
        if (derivation_run(again, command)->status != EXIT_DONE) {
            fail_msg("%s is refused in the replay of\n%s\n%s", span_text(command), text, script);
        }
    }
    const char *result = derivation_text(derivation, &(Diagnostics){0});
    if (!result) {
        fail_msg("the result cannot be written:\n%s\n%s", text, script);
    }
    assert_string_equal(result, derivation_text(again, &(Diagnostics){0}));
    derivation_of(result, &spec);
    const char *call =
        difference(original, (Meaning){spec, interpreter_new((InterpreterOptions){0})});
    if (call) {
        fail_msg("the written spec changes %s:\n%s\n%s", call, text, script);
    }
}

typedef struct Tally {
    Map accepted; // the names of the commands
    int steps;
    int refusals;
} Tally;

static void walk(uint64_t seed, Tally *tally) {
    Random random = {seed};
    const char *text = random_spec(&random);
    Spec *spec = NULL;
    Derivation *derivation = derivation_of(text, &spec);
    Meaning original = {spec, interpreter_new((InterpreterOptions){0})};
    int made = 0;
    for (int step = 0; step < STEPS; step++) {
        const char *command = random_command(&random, derivation, &made);
        const Reply *reply = derivation_run(derivation, derivation_line(command));
        tally->refusals += reply->status != EXIT_DONE;
        if (!reply->step) {
            continue;
        }
        tally->steps++;
        map_add(&tally->accepted, name_intern_bytes(command, 4));
        const char *call = difference(original, current_meaning(derivation, spec));
        if (call) {
            fail_msg("seed %llu: the last step changes %s:\n%s\n%s", (unsigned long long)seed, call,
                     text, derivation_script(derivation));
        }
        if (!is_small(reply)) {
            derivation_run(derivation, derivation_line("UNDO"));
        }
    }
    check_replay(derivation, text, original);
}

static void accepted_steps_keep_the_meaning(void **state) {
    (void)state;
    char *range = getenv("STEP_SEEDS");
    uint64_t first = range ? strtoull(range, &range, 10) : FIRST_SEED;
    uint64_t last = range ? strtoull(range + (*range == '-'), NULL, 10) : FIRST_SEED + SEEDS - 1;
    Tally tally = {0};
    for (uint64_t seed = first; seed <= last; seed++) {
        walk(seed, &tally);
    }
    print_message("%d steps accepted, %d refused\n", tally.steps, tally.refusals);
    const char *kinds[] = {"UNFO", "FOLD", "BIND", "UNBI", "USEL", "INST", "SIMP", "ELIM", "VERS"};
    for (int i = 0; !range && i < COUNT_OF(kinds); i++) {
        assert_true(map_has(&tally.accepted, name_intern(kinds[i])));
    }
    assert_true(range || tally.refusals > SEEDS);
}

int unit_run(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(accepted_steps_keep_the_meaning)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
