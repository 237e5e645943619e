#include "eval/report.h"

#include "core/print.h"
#include "eval/symbolic.h"

// Unfolding keeps every term on its way, so unlike a ground run it always has a budget.
enum { SYMBOLIC_STEPS = 40000000 };

typedef struct Request {
    Interpreter *interpreter;
    Term *term;
    Budget *budget;
    FILE *trace;
    Evaluation answer;
} Request;

static Evaluation undefined(const Blame *blame) {
    const char *reason = blame && blame->reason ? blame->reason : "error";
    const char *where = blame && blame->op ? string_format(" in %s", blame->op->name) : "";
    return (Evaluation){EXIT_UNDEFINED, string_format("undefined value%s: %s", where, reason),
                        blame ? blame->span : (Span){0}};
}

static Evaluation out_of_steps(void) {
    const char *text = budget_is_interrupted() ? "the evaluation was interrupted"
                                               : "the limit on steps was reached";
    return (Evaluation){.status = EXIT_LIMIT, .text = text};
}

static Evaluation evaluate_symbolically(const Request *request) {
    Budget own = budget_of_steps(SYMBOLIC_STEPS);
    Budget *budget = request->budget ? request->budget : &own;
    Term *result = symbolic_evaluate(request->term, budget, request->trace);
    if (result->kind == TERM_ERROR) {
        return undefined(result->blame);
    }
    return budget_spend(budget, 0) ? (Evaluation){.text = term_text(result)} : out_of_steps();
}

static void answer(void *context) {
    Request *request = context;
    Outcome outcome = {.kind = OUTCOME_LOOSE};
    if (term_variables(request->term).count == 0) {
        outcome = interpreter_evaluate(request->interpreter, request->term, (TermList){0}, NULL,
                                       request->budget);
    }
    if (outcome.kind == OUTCOME_VALUE) {
        Text text = {0};
        value_print(&text, outcome.value);
        request->answer.text = text_string(&text);
    } else {
        request->answer = outcome.kind == OUTCOME_UNDEFINED ? undefined(&outcome.blame)
                          : outcome.kind == OUTCOME_LOOSE   ? evaluate_symbolically(request)
                                                            : out_of_steps();
    }
}

Evaluation evaluate_for_reader(Interpreter *interpreter, Term *term, Budget *budget, FILE *trace) {
    Request request = {interpreter, term, budget, trace, {0}};
    const char *limit = limit_try(answer, &request);
    interpreter_shrink(interpreter);
    return limit ? (Evaluation){.status = EXIT_LIMIT, .text = limit} : request.answer;
}
