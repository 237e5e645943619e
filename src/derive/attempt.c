#include "derive/attempt.h"

#include "core/print.h"
#include "prove/testing/counterexample.h"

#include <string.h>

enum { QUOTED_BYTES_MOST = 120, DEFINEDNESS_STEPS = 8 * PROVER_STEPS_NORMAL };

Attempt *attempt_new(Derivation *derivation, Span command) {
    Attempt *attempt = NEW(Attempt);
    *attempt = (Attempt){.derivation = derivation,
                         .stage = stage_copy(stage_current(derivation)),
                         .reply = NEW(Reply),
                         .command = command,
                         .rest = command,
                         .definedness = budget_of_steps(DEFINEDNESS_STEPS)};
    return attempt;
}

#define FORMAT_INTO(text, format)                                                                  \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        text_vprintf(text, format, arguments);                                                     \
        va_end(arguments);                                                                         \
    } while (0)

bool attempt_refuse(Attempt *attempt, const char *format, ...) {
    Text text = {0};
    FORMAT_INTO(&text, format);
    report_error(&attempt->reply->diagnostics, attempt->command, "%s", text_string(&text));
    return false;
}

void attempt_note(Attempt *attempt, const char *format, ...) {
    Text text = {0};
    FORMAT_INTO(&text, format);
    diagnostic_note(LIST_LAST(attempt->reply->diagnostics.list), "%s", text_string(&text));
}

void attempt_ground(Attempt *attempt, const char *format, ...) {
    Text text = {0};
    FORMAT_INTO(&text, format);
    FOR_EACH (const char *, ground, attempt->reply->grounds) {
        if (string_equal(ground, text_string(&text))) {
            return;
        }
    }
    LIST_PUSH(attempt->reply->grounds, text_string(&text));
}

void attempt_note_judgement(Attempt *attempt, Judgement judgement) {
    if (judgement.counterexample) {
        StringList lines = counterexample_lines(judgement.counterexample);
        FOR_EACH (const char *, line, lines) {
            attempt_note(attempt, "%s%s", line_index == 0 ? "counterexample: " : "", line);
        }
    } else if (judgement.verdict == VERDICT_UNKNOWN) {
        if (judgement.stuck) {
            attempt_note(attempt, "the proof stops at: %s", formula_text(judgement.stuck));
        }
        attempt_note(attempt, "no counterexample was found; a lemma stated with LAW may help");
    }
}

// The laws follow from the spec's axioms, so taking them as further axioms adds no theorem.
Prover *prover_with_laws(Spec *spec, PropList laws) {
    Spec *extended = laws.count > 0 ? memory_copy(spec, sizeof *spec) : spec;
    if (extended != spec) {
        extended->own.props = (PropList){0};
        LIST_APPEND(extended->own.props, spec->own.props);
    }
    FOR_EACH (Prop *, law, laws) {
        Prop *axiom = memory_copy(law, sizeof *law);
        axiom->role = PROP_AXIOM;
        LIST_PUSH(extended->own.props, axiom);
    }
    return prover_new(extended, (ProverOptions){0});
}

Prover *attempt_prover(Attempt *attempt) {
    if (!attempt->prover) {
        attempt->prover = prover_with_laws(attempt->derivation->spec, attempt->stage->new_laws);
    }
    return attempt->prover;
}

Judgement attempt_prove(Attempt *attempt, Formula *condition, Formula *goal, int64_t steps) {
    Budget budget = budget_of_steps(steps);
    Formula *formula = condition ? formula_pair(FORMULA_IMPLIES, condition, goal) : goal;
    return prover_prove(attempt_prover(attempt), formula, &budget);
}

const Definition *attempt_definition(Attempt *attempt, Op *op) {
    History history = stage_history(attempt->derivation, attempt->stage, op);
    return history.versions.items[history.current - 1].definition;
}

Setting attempt_setting(const Attempt *attempt) {
    return (Setting){.spec = attempt->derivation->spec,
                     .extra_ops = stage_made_ops(attempt->stage),
                     .extra_sorts = attempt->stage->new_sorts,
                     .allows_private = true};
}

bool attempt_may_use(Attempt *attempt, OpList ops) {
    FOR_EACH (Op *, op, ops) {
        if (map_has(&attempt->stage->deleted, op)) {
            return attempt_refuse(attempt, "`%s` has been deleted", op->name);
        }
    }
    return true;
}

static bool admits(Attempt *attempt, Op *op, const Definition *definition) {
    if (definition->body->size > DEFINITION_SIZE_MOST &&
        definition->body->size > op->definition->body->size) {
        report_limit(&attempt->reply->diagnostics, attempt->command,
                     "`%s` would grow past the limit of %d nodes", op->name, DEFINITION_SIZE_MOST);
        return false;
    }
    return attempt_may_use(attempt, term_ops(definition->body));
}

static void record(Attempt *attempt, Op *op, const Definition *before, History history) {
    map_put(&attempt->stage->histories, op, memory_copy(&history, sizeof history));
    Change change = {.op = op, .before = before, .after = attempt_definition(attempt, op)};
    if (before) {
        change.path = definitions_difference(before, change.after);
    }
    LIST_PUSH(attempt->reply->changes, change);
    attempt->is_step = true;
}

bool attempt_add_version(Attempt *attempt, Op *op, const Definition *definition) {
    if (!admits(attempt, op, definition)) {
        return false;
    }
    History earlier = stage_history(attempt->derivation, attempt->stage, op);
    History history = {.current = earlier.versions.count + 1};
    LIST_APPEND(history.versions, earlier.versions);
    LIST_PUSH(history.versions, (Version){definition_as_printed(op, definition), attempt->line});
    record(attempt, op, attempt_definition(attempt, op), history);
    return true;
}

bool attempt_add_body(Attempt *attempt, Op *op, Term *body) {
    return attempt_add_version(attempt, op,
                               definition_with_body(attempt_definition(attempt, op), body));
}

bool attempt_add_op(Attempt *attempt, Op *op) {
    if (!admits(attempt, op, op->definition)) {
        return false;
    }
    History history = {.current = 1};
    LIST_PUSH(history.versions,
              (Version){definition_as_printed(op, op->definition), attempt->line});
    LIST_PUSH(attempt->stage->new_ops, op);
    record(attempt, op, NULL, history);
    return true;
}

bool attempt_choose_version(Attempt *attempt, Op *op, int number) {
    History history = stage_history(attempt->derivation, attempt->stage, op);
    history.current = number;
    if (!admits(attempt, op, history.versions.items[number - 1].definition)) {
        return false;
    }
    record(attempt, op, attempt_definition(attempt, op), history);
    return true;
}

const char *term_quoted(Term *term) {
    const char *text = term->size <= DEFINITION_SIZE_MOST ? term_text(term) : "...";
    int length = (int)strnlen(text, QUOTED_BYTES_MOST);
    while (!byte_starts_character(text[length])) {
        length--;
    }
    return string_format("`%.*s%s`", length, text, text[length] ? " ..." : "");
}

Formula *formula_both(Formula *left, Formula *right) {
    return !left ? right : !right ? left : formula_pair(FORMULA_AND, left, right);
}
