#include "derive/derivation.h"

#include "core/find_op.h"
#include "derive/commands.h"
#include "derive/operands.h"

#include <ctype.h>

Derivation *derivation_new(Document *document, Spec *spec, LoadOptions options,
                           StringList rule_files) {
    Derivation *derivation = NEW(Derivation);
    *derivation = (Derivation){
        .document = document, .spec = spec, .options = options, .rule_files = rule_files};
    Stage *start = NEW(Stage);
    start->verdicts = NEW(Map);
    LIST_PUSH(derivation->stages, start);
    return derivation;
}

// The command with its name in capitals, and its further lines indented as a script needs them.
static const char *script_line(const Verb *verb, Span rest) {
    Text line = {0};
    text_add(&line, verb->name);
    const char *gap = "";
    for (const char *next = span_text(rest); *next; next++) {
        if (*next == '\n') {
            gap = "\n  ";
        } else if (isspace((unsigned char)*next)) {
            gap = *gap ? gap : " ";
        } else {
            text_add(&line, *gap == '\n' && verb_starts(next) ? " " : gap);
            text_add_char(&line, *next);
            gap = "";
        }
    }
    return text_string(&line);
}

static void refuse_unknown(Attempt *attempt, Span word) {
    char *capitals = (char *)span_text(word);
    for (char *letter = capitals; *letter; letter++) {
        *letter = (char)toupper((unsigned char)*letter);
    }
    Diagnostic *error = report_error(&attempt->reply->diagnostics, word, "there is no command `%s`",
                                     span_text(word));
    diagnostic_suggest(error, capitals, derivation_command_names());
    diagnostic_note(error, "HELP lists the commands");
}

static void dispatch(void *context) {
    Attempt *attempt = context;
    Span word = operand_peek(attempt);
    const Verb *verb = verb_find(span_text(word));
    if (!verb) {
        if (word.start < word.end) {
            refuse_unknown(attempt, word);
        }
        return;
    }
    attempt->rest.start = word.end;
    attempt->usage = verb_usage(verb);
    attempt->line = script_line(verb, attempt->rest);
    bool is_accepted = verb->run(attempt);
    REQUIRE(is_accepted == (attempt->reply->diagnostics.error_count == 0));
}

static Attempt *attempt_command(Derivation *derivation, Span command) {
    Attempt *attempt = attempt_new(derivation, command);
    const char *limit = limit_try(dispatch, attempt);
    Diagnostics diagnostics = attempt->reply->diagnostics;
    // An interrupted proof can change a result that is accepted too, and a replay would differ.
    if (limit || budget_is_interrupted()) {
        diagnostics = (Diagnostics){0};
        report_limit(&diagnostics, command, "%s",
                     limit ? limit : "interrupted; nothing has changed");
    }
    if (diagnostics.error_count > 0) {
        *attempt->reply = (Reply){.status = diagnostics.limit_reached ? EXIT_LIMIT : EXIT_REFUSED,
                                  .diagnostics = diagnostics};
    } else if (attempt->is_step) {
        attempt->reply->step = attempt->line;
    }
    return attempt;
}

Reply *derivation_try(Derivation *derivation, Span command) {
    return attempt_command(derivation, command)->reply;
}

Reply *derivation_run(Derivation *derivation, Span command) {
    Attempt *attempt = attempt_command(derivation, command);
    if (attempt->reply->status != EXIT_DONE) {
        return attempt->reply;
    }
    if (attempt->is_step) {
        derivation->steps.count = derivation->taken;
        derivation->stages.count = ++derivation->taken;
        LIST_PUSH(derivation->steps, attempt->reply);
        LIST_PUSH(derivation->stages, attempt->stage);
    }
    if (attempt->listing) {
        derivation->listing = attempt->listing;
    }
    derivation->taken += attempt->moves;
    return attempt->reply;
}

// An instance's ops are as much the spec's own as those that it declares.
static bool is_own(const Derivation *derivation, const Op *op) {
    bool is_from_instance = false;
    FOR_EACH (Spec *, used, derivation->spec->uses) {
        is_from_instance |= used == op->spec && used->instance;
    }
    return op->spec == derivation->spec || is_from_instance ||
           map_has(&stage_current(derivation)->histories, op);
}

OpList derivation_ops(Derivation *derivation, bool with_used) {
    OpList all = stage_ops(derivation, stage_current(derivation));
    OpList ops = {0};
    for (int pass = 0; pass <= with_used; pass++) {
        FOR_EACH (Op *, op, all) {
            if (op->kind == OP_DEFINED && is_own(derivation, op) == (pass == 0)) {
                LIST_PUSH(ops, op);
            }
        }
    }
    return ops;
}

const char *derivation_op_name(Derivation *derivation, Op *op) {
    return spec_op_name(derivation->spec, op, stage_current(derivation)->new_ops);
}

Op *derivation_find_op(Derivation *derivation, const char *name) {
    const Stage *stage = stage_current(derivation);
    Op *op = spec_find_op(derivation->spec, name, stage->new_ops, (Span){0}, &(Diagnostics){0});
    return op && op->kind == OP_DEFINED && !map_has(&stage->deleted, op) ? op : NULL;
}

History derivation_history(Derivation *derivation, Op *op) {
    return stage_history(derivation, stage_current(derivation), op);
}

const Definition *derivation_definition(Derivation *derivation, Op *op) {
    History history = derivation_history(derivation, op);
    return history.versions.items[history.current - 1].definition;
}

static ReplyList steps_between(const Derivation *derivation, int first, int end) {
    ReplyList steps = {0};
    for (int index = first; index < end; index++) {
        LIST_PUSH(steps, derivation->steps.items[index]);
    }
    return steps;
}

ReplyList derivation_steps(const Derivation *derivation) {
    return steps_between(derivation, 0, derivation->taken);
}

ReplyList derivation_undone_steps(const Derivation *derivation) {
    return steps_between(derivation, derivation->taken, derivation->steps.count);
}

const char *derivation_script(const Derivation *derivation) {
    Text script = {0};
    for (int index = 0; index < derivation->taken; index++) {
        text_printf(&script, "%s\n", derivation->steps.items[index]->step);
    }
    return text_string(&script);
}

StringList derivation_law_names(Derivation *derivation) {
    PropList props = stage_props(derivation, stage_current(derivation));
    StringList names = {0};
    FOR_EACH (Prop *, prop, props) {
        LIST_PUSH(names, prop->name);
    }
    return names;
}
