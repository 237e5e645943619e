#include "transform/counts.h"

#include "core/count.h"
#include "core/print.h"
#include "eval/interpreter.h"

enum {
    SAMPLES = 5, // of each argument
    TEST_STEPS = 20 * 1000,
    PROOF_STEPS = PROVER_STEPS_NORMAL,
    PROGRAM_STEPS = 4 * PROVER_STEPS_NORMAL,
};

static const Primitive ARITHMETIC[] = {PRIMITIVE_ADD, PRIMITIVE_SUBTRACT, PRIMITIVE_MULTIPLY,
                                       PRIMITIVE_MINIMUM, PRIMITIVE_MAXIMUM};
static const Primitive COMPARISONS[] = {PRIMITIVE_LESS, PRIMITIVE_LESS_EQUAL, PRIMITIVE_EQUAL};

static const External CAST = {.is_pure = true};

// A sort with one constant and one unary constructor.
typedef struct Count {
    Op *zero;
    Op *successor;
    Op *size; // to nat, defined for the prover
    Op *as_number;
    Op *from_number;
} Count;

typedef struct Finder {
    Prover *prover;
    Interpreter *interpreter;
    Budget budget;
    Map counts; // Sort * -> Count *, or NULL for another shape
} Finder;

// `primitive` of the two arguments, or of them swapped; a comparison picks one of two constants.
typedef struct Guess {
    Primitive primitive;
    bool is_swapped;
    Op *yes;
    Op *no;
} Guess;

static Op *unary_op(const char *name, Sort *argument, Sort *result) {
    SortList arguments = {0};
    LIST_PUSH(arguments, argument);
    return op_new(name, arguments, result);
}

static Count *count_new(Sort *sort, Op *zero, Op *successor) {
    Count *count = NEW(Count);
    *count = (Count){.zero = zero,
                     .successor = successor,
                     .size = unary_op("size", sort, sort_nat()),
                     .as_number = unary_op("size", sort, sort_nat()),
                     .from_number = unary_op("of_size", sort_nat(), sort)};
    count->as_number->external = &CAST;
    count->from_number->external = &CAST;
    TermList parameters = {0};
    LIST_PUSH(parameters, term_new_variable("n", sort));
    Term *rest = term_new_variable("m", sort);
    ArmList arms = {0};
    LIST_PUSH(arms, (Arm){term_call(zero, NULL), term_small(0, sort_nat())});
    LIST_PUSH(arms, (Arm){TERM_APPLY(successor, rest),
                          term_binary(PRIMITIVE_ADD, TERM_APPLY(count->size, rest),
                                      term_small(1, sort_nat()))});
    op_define(count->size, definition_new(parameters, term_case(parameters.items[0], arms)));
    return count;
}

static const Count *count_of(Finder *finder, Sort *sort) {
    if (!map_has(&finder->counts, sort)) {
        Op *zero = NULL;
        Op *successor = NULL;
        map_put(&finder->counts, sort,
                sort_is_count(sort, &zero, &successor) ? count_new(sort, zero, successor) : NULL);
    }
    return map_get(&finder->counts, sort);
}

// The guess for the op's parameters, with `size` to turn them into naturals.
static Term *guess_term(Guess guess, const Op *op, Op *size) {
    Term *const *parameters = op->definition->parameters.items;
    Term *value = term_binary(guess.primitive, TERM_APPLY(size, parameters[guess.is_swapped]),
                              TERM_APPLY(size, parameters[!guess.is_swapped]));
    return guess.yes ? term_if(value, term_call(guess.yes, NULL), term_call(guess.no, NULL))
                     : value;
}

static bool passes_tests(Finder *finder, const Count *count, const Op *op, Term *claim) {
    Value samples[SAMPLES] = {value_construct(count->zero, NULL)};
    for (int i = 1; i < SAMPLES; i++) {
        samples[i] = value_construct(count->successor, &samples[i - 1]);
    }
    Budget budget = budget_of_steps(TEST_STEPS);
    for (int i = 0; i < SAMPLES * SAMPLES; i++) {
        Value arguments[] = {samples[i / SAMPLES], samples[i % SAMPLES]};
        Outcome outcome = interpreter_evaluate(finder->interpreter, claim,
                                               op->definition->parameters, arguments, &budget);
        if (outcome.kind != OUTCOME_VALUE || !value_equal(outcome.value, value_of_bool(true))) {
            return false;
        }
    }
    return true;
}

static void adopt(Program *program, const Count *count, Guess guess, Evidence evidence,
                  Explanation *explanation) {
    Op *op = explanation->op;
    Term *body = guess_term(guess, op, count->as_number);
    Plan *plan = program_plan(program, op);
    *plan = (Plan){.definition = definition_with_body(
                       op->definition, guess.yes ? body : TERM_APPLY(count->from_number, body)),
                   .method = name_intern("arithmetic"),
                   .is_total = true};
    LIST_PUSH(plan->laws, evidence.claim);
    *explanation = (Explanation){
        .op = op, .kind = explanation->kind, .group = explanation->group, .method = plan->method};
    LIST_PUSH(explanation->evidence, evidence);
    LIST_PUSH(explanation->facts,
              (Entry){"size", string_format("how often `%s` is applied; values are stored as that",
                                            count->successor->name)});
}

// The guess always has a value, so the proof shows that the op is total too.
static bool try_guess(Finder *finder, Program *program, Guess guess, Explanation *explanation) {
    Op *op = explanation->op;
    const Count *count = count_of(finder, op->arguments.items[0]);
    Term *call = term_call(op, op->definition->parameters.items);
    Term *left = guess.yes ? call : TERM_APPLY(count->size, call);
    Term *right = guess_term(guess, op, count->size);
    if (!passes_tests(finder, count, op, term_equal(left, right))) {
        return false;
    }
    Formula *claim = formula_equal(left, right);
    Budget budget = budget_within(&finder->budget, PROOF_STEPS);
    Judgement judgement = prover_prove(finder->prover, claim, &budget);
    if (judgement.verdict == VERDICT_PROVED && judgement.assumptions.count == 0) {
        adopt(program, count, guess, (Evidence){formula_text(claim), judgement}, explanation);
    }
    return true;
}

// Stops at the first guess that passes the tests: any other that does is the same function.
static void recognize(Finder *finder, Program *program, Explanation *explanation) {
    Op *op = explanation->op;
    OpList results = op->result->constructors;
    bool compares = results.count == 2 && results.items[0]->arguments.count == 0 &&
                    results.items[1]->arguments.count == 0;
    if (!compares && op->result != op->arguments.items[0]) {
        return;
    }
    int count = compares ? COUNT_OF(COMPARISONS) : COUNT_OF(ARITHMETIC);
    for (int i = 0; i < count; i++) {
        for (int form = 0; form < (compares ? 4 : 2); form++) {
            Guess guess = {.primitive = compares ? COMPARISONS[i] : ARITHMETIC[i],
                           .is_swapped = form % 2,
                           .yes = compares ? results.items[form / 2] : NULL,
                           .no = compares ? results.items[1 - form / 2] : NULL};
            if (try_guess(finder, program, guess, explanation)) {
                return;
            }
        }
    }
}

void counts_plan(Prover *prover, Program *program, const CallGraph *graph, Map *explanations) {
    Finder finder = {.prover = prover,
                     .interpreter = interpreter_new((InterpreterOptions){0}),
                     .budget = budget_of_steps(PROGRAM_STEPS)};
    FOR_EACH (CallGroup *, group, graph->groups) {
        Op *op = group->ops.items[0];
        SortList arguments = op->arguments;
        if (group->is_recursive && group->ops.count == 1 && arguments.count == 2 &&
            arguments.items[0] == arguments.items[1] && count_of(&finder, arguments.items[0]) &&
            !budget_is_spent(&finder.budget)) {
            recognize(&finder, program, map_get(explanations, op));
        }
    }
}
