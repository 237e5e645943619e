// The commands that show things, move through the history, or send the front end on an errand.
#include "core/print.h"
#include "derive/commands.h"
#include "derive/operands.h"
#include "derive/termination.h"
#include "eval/report.h"

enum { SHOWN_WIDTH = 100, EVALUATION_STEPS = 200 * 1000 * 1000 };

static void add_definition(Text *text, Op *op, const Definition *definition, int indent) {
    text_add_spaces(text, indent);
    print_definition(text, op, definition, (PrintOptions){.width = SHOWN_WIDTH, .indent = indent});
    text_add(text, "\n");
}

bool verb_show(Attempt *attempt) {
    OpList ops =
        operand_is_last(attempt) ? derivation_ops(attempt->derivation, false) : (OpList){0};
    if (operand_is_last(attempt) && ops.count == 0) {
        ops = derivation_ops(attempt->derivation, true);
    }
    while (!operand_is_last(attempt)) {
        LIST_PUSH(ops, operand_op(attempt, NULL));
        if (!LIST_LAST(ops)) {
            return false;
        }
    }
    Text text = {0};
    FOR_EACH (Op *, op, ops) {
        add_definition(&text, op, attempt_definition(attempt, op), 0);
    }
    attempt->reply->text = text_string(&text);
    return true;
}

bool verb_eval(Attempt *attempt) {
    Span text;
    Setting setting = attempt_setting(attempt);
    setting.allows_new_variables = true;
    Term *term = operand_rest(attempt, "the term", &text)
                     ? load_term(text, &setting, &attempt->reply->diagnostics)
                     : NULL;
    if (!term || !attempt_may_use(attempt, term_ops(term))) {
        return false;
    }
    InterpreterOptions options = {.program = stage_program(attempt->derivation, attempt->stage)};
    Budget budget = budget_of_steps(EVALUATION_STEPS);
    Evaluation result = evaluate_for_reader(interpreter_new(options), term, &budget, NULL);
    if (result.status == EXIT_LIMIT) {
        report_limit(&attempt->reply->diagnostics, attempt->command, "%s", result.text);
        return false;
    }
    attempt->reply->text = string_format("%s\n", result.text);
    return true;
}

bool verb_history(Attempt *attempt) {
    if (operand_is_last(attempt)) {
        attempt->reply->text = derivation_script(attempt->derivation);
        return true;
    }
    Op *op = operand_op(attempt, NULL);
    if (!op || !operand_end(attempt)) {
        return false;
    }
    History history = stage_history(attempt->derivation, attempt->stage, op);
    Text text = {0};
    FOR_EACH (Version, version, history.versions) {
        text_printf(&text, "%d%s %s\n", version_index + 1,
                    version_index + 1 == history.current ? "*" : " ",
                    version.step ? version.step : "as written");
        add_definition(&text, op, version.definition, 4);
    }
    attempt->reply->text = text_string(&text);
    return true;
}

// Every version is a true equation, but two ops may each have one that only calls the other.
bool verb_version(Attempt *attempt) {
    Op *op = operand_op(attempt, NULL);
    int number = 0;
    if (!op || !operand_optional_number(attempt, &number) || !operand_end(attempt)) {
        return false;
    }
    if (number == 0) {
        return operand_refuse(attempt, attempt->command, "the number of the version is missing");
    }
    History history = stage_history(attempt->derivation, attempt->stage, op);
    if (number > history.versions.count) {
        return attempt_refuse(attempt, "`%s` has no version %d: its last is %d", op->name, number,
                              history.versions.count);
    }
    const Definition *definition = history.versions.items[number - 1].definition;
    return attempt_may_use(attempt, term_ops(definition->body)) &&
           termination_require(attempt, op, definition) &&
           attempt_choose_version(attempt, op, number);
}

static void add_changes(Attempt *attempt, const Reply *step, bool is_undone) {
    FOR_EACH (Change, change, step->changes) {
        LIST_PUSH(attempt->reply->changes,
                  is_undone ? (Change){change.op, change.after, change.before, change.path}
                            : change);
    }
}

static bool move(Attempt *attempt, bool is_undo) {
    const Derivation *derivation = attempt->derivation;
    int count = 1;
    if (!operand_optional_number(attempt, &count) || !operand_end(attempt)) {
        return false;
    }
    int available = is_undo ? derivation->taken : derivation->steps.count - derivation->taken;
    const char *verb = is_undo ? "undo" : "redo";
    if (count > available) {
        return available == 0 ? attempt_refuse(attempt, "there is no step to %s", verb)
                              : attempt_refuse(attempt, "the number of steps to %s is only %d",
                                               verb, available);
    }
    Text text = {0};
    for (int i = 0; i < count; i++) {
        const Reply *step = derivation->steps.items[derivation->taken + (is_undo ? -1 - i : i)];
        text_printf(&text, "%sne: %s\n", verb, step->step);
        add_changes(attempt, step, is_undo);
    }
    attempt->reply->text = text_string(&text);
    attempt->moves = is_undo ? -count : count;
    return true;
}

bool verb_undo(Attempt *attempt) {
    return move(attempt, true);
}

bool verb_redo(Attempt *attempt) {
    return move(attempt, false);
}

static bool send_with_file(Attempt *attempt, Errand errand) {
    Span file = span_trimmed(attempt->rest);
    const char *text = file.source->text;
    if (file.end - file.start >= 2 && text[file.start] == '"' && text[file.end - 1] == '"') {
        file.start++;
        file.end--;
    }
    attempt->reply->errand = errand;
    attempt->reply->file = file.start < file.end ? span_text(file) : NULL;
    return true;
}

bool verb_protocol(Attempt *attempt) {
    if (operand_keyword(attempt, "ON")) {
        return send_with_file(attempt, ERRAND_PROTOCOL_ON);
    }
    attempt->reply->errand = ERRAND_PROTOCOL_OFF;
    return operand_keyword(attempt, "OFF")
               ? operand_end(attempt)
               : operand_refuse(attempt, attempt->command, "expected ON or OFF");
}

bool verb_save(Attempt *attempt) {
    return send_with_file(attempt, ERRAND_SAVE);
}

bool verb_quit(Attempt *attempt) {
    attempt->reply->errand = ERRAND_QUIT;
    return operand_end(attempt);
}
