// DEFINE, LAW and DELETE: the steps that add or take away ops and laws.
#include "core/print.h"
#include "derive/clauses.h"
#include "derive/commands.h"
#include "derive/operands.h"

#include "derive/revising.h"
#include "syntax/parse.h"

#include <string.h>

bool verb_define(Attempt *attempt) {
    Span before = attempt->rest;
    if (operand_keyword(attempt, "LAW")) {
        const char *next = attempt->rest.source->text + span_trimmed(attempt->rest).start;
        if (operand_is_last(attempt) || !strchr(":=(", *next)) {
            return verb_law(attempt);
        }
        attempt->rest = before;
    }
    Span text;
    ClausesList all = operand_rest(attempt, "the definition", &text)
                          ? clauses_of_new_ops(attempt, text)
                          : (ClausesList){0};
    FOR_EACH (Clauses, clauses, all) {
        const char *name = clauses.op->name;
        if (stage_has_name(attempt->derivation, attempt->stage, name)) {
            attempt_refuse(attempt, "there is an op `%s` already", name);
            attempt_note(attempt, "REDEFINE gives an op another definition");
            return false;
        }
        if (clauses.arms.count == 0) {
            return attempt_refuse(attempt, "`%s` is declared, but has no clause", name);
        }
        op_define(clauses.op, clauses_definition(clauses));
        if (!attempt_add_op(attempt, clauses.op)) {
            return false;
        }
    }
    return all.count > 0;
}

static PropList props_named(const Attempt *attempt, const char *name) {
    PropList props = stage_props(attempt->derivation, attempt->stage);
    PropList named = {0};
    FOR_EACH (Prop *, prop, props) {
        if (string_equal(prop->name, name)) {
            LIST_PUSH(named, prop);
        }
    }
    return named;
}

// Takes `name:` if the text starts so; a law without a name is `law1`, `law2` and so on.
static const char *read_label(Attempt *attempt, Span *text) {
    const char *colon = memchr(text->source->text + text->start, ':', text->end - text->start);
    Span label = {text->source, text->start, colon ? colon - text->source->text : text->start};
    Expression *name = label.start < label.end ? parse_expression(label, &(Diagnostics){0}) : NULL;
    if (name && name->kind == EXPRESSION_APPLY && name->apply.arguments.count == 0) {
        text->start = label.end + 1;
        return name->apply.name.text;
    }
    for (int number = 1;; number++) {
        const char *made = name_intern(string_format("law%d", number));
        if (props_named(attempt, made).count == 0) {
            return made;
        }
    }
}

bool verb_law(Attempt *attempt) {
    Span text;
    if (!operand_rest(attempt, "the law", &text)) {
        return false;
    }
    const char *name = read_label(attempt, &text);
    if (props_named(attempt, name).count > 0) {
        return attempt_refuse(attempt, "there is a law `%s` already", name);
    }
    Setting setting = attempt_setting(attempt);
    setting.allows_new_variables = true;
    Formula *formula = load_formula(text, &setting, &attempt->reply->diagnostics);
    if (!formula || !attempt_may_use(attempt, formula_ops(formula))) {
        return false;
    }
    Prop law = {.name = name,
                .role = PROP_CLAIM,
                .formula = formula_close(formula),
                .spec = attempt->derivation->spec,
                .span = attempt->command};
    Judgement judgement = attempt_prove(attempt, NULL, law.formula, PROVER_STEPS_DEEP);
    if (judgement.verdict != VERDICT_PROVED) {
        attempt_refuse(attempt, "the law is %s",
                       judgement.verdict == VERDICT_DISPROVED ? "false" : "not proved");
        attempt_note_judgement(attempt, judgement);
        return false;
    }
    LIST_PUSH(attempt->stage->new_laws, memory_copy(&law, sizeof law));
    attempt->stage->verdicts = NEW(Map);
    attempt->reply->text = string_format("proved %s: %s\n", name, formula_text(law.formula));
    attempt->is_step = true;
    return true;
}

static bool delete_law(Attempt *attempt, const char *name) {
    PropList props = props_named(attempt, name);
    if (props.count == 0) {
        return attempt_refuse(attempt, "there is no law `%s`", name);
    }
    FOR_EACH (Prop *, prop, props) {
        if (prop->role != PROP_CLAIM) {
            return attempt_refuse(attempt, "`%s` is %s, so the spec's meaning rests on it", name,
                                  prop->role == PROP_AXIOM ? "an axiom" : "a duty");
        }
        map_add(&attempt->stage->deleted, prop);
    }
    PropList kept = {0};
    FOR_EACH (Prop *, law, attempt->stage->new_laws) {
        if (!map_has(&attempt->stage->deleted, law)) {
            LIST_PUSH(kept, law);
        }
    }
    attempt->stage->new_laws = kept;
    attempt->stage->verdicts = NEW(Map);
    attempt->reply->text = string_format("deleted the law %s\n", name);
    return true;
}

static bool mentions_one_of(OpList ops, const Map *doomed, Op **found) {
    FOR_EACH (Op *, op, ops) {
        if (map_has(doomed, op)) {
            *found = op;
            return true;
        }
    }
    return false;
}

static bool require_unused(Attempt *attempt, const Map *doomed) {
    OpList ops = stage_ops(attempt->derivation, attempt->stage);
    PropList props = stage_props(attempt->derivation, attempt->stage);
    Op *used = NULL;
    FOR_EACH (Op *, user, ops) {
        if (user->kind == OP_DEFINED && !map_has(doomed, user) &&
            mentions_one_of(term_ops(stage_definition(attempt->stage, user)->body), doomed,
                            &used)) {
            return attempt_refuse(attempt, "`%s` is used by `%s`", used->name, user->name);
        }
    }
    FOR_EACH (Prop *, prop, props) {
        if (mentions_one_of(formula_ops(prop->formula), doomed, &used)) {
            return attempt_refuse(attempt, "`%s` is used by the law `%s`", used->name, prop->name);
        }
    }
    return true;
}

// Several at once, since ops that call each other cannot go one by one.
static bool delete_ops(Attempt *attempt) {
    Map doomed = {0};
    do {
        Op *op = operand_op(attempt, NULL);
        if (!op) {
            return false;
        }
        if (op->spec && op->spec != attempt->derivation->spec) {
            return attempt_refuse(attempt, "`%s` belongs to %s", op->name, op->spec->name);
        }
        map_add(&doomed, op);
    } while (!operand_is_last(attempt));
    if (!require_unused(attempt, &doomed)) {
        return false;
    }
    FOR_EACH (MapEntry, entry, doomed.entries) {
        Op *op = (Op *)entry.key;
        LIST_PUSH(attempt->reply->changes,
                  (Change){.op = op, .before = attempt_definition(attempt, op)});
        map_add(&attempt->stage->deleted, op);
    }
    OpList kept = {0};
    FOR_EACH (Op *, op, attempt->stage->new_ops) {
        if (!map_has(&doomed, op)) {
            LIST_PUSH(kept, op);
        }
    }
    attempt->stage->new_ops = kept;
    return true;
}

// A word that says what is deleted counts as such only if a name follows it.
static bool takes_kind(Attempt *attempt, const char *keyword) {
    Span before = attempt->rest;
    if (operand_keyword(attempt, keyword) && !operand_is_last(attempt)) {
        return true;
    }
    attempt->rest = before;
    return false;
}

bool verb_delete(Attempt *attempt) {
    bool is_law = takes_kind(attempt, "LAW");
    if (!is_law && !takes_kind(attempt, "OP") && !takes_kind(attempt, "FUNCTION")) {
        const char *name = span_text(operand_peek(attempt));
        is_law = props_named(attempt, name).count > 0 &&
                 !stage_has_name(attempt->derivation, attempt->stage, name);
    }
    const char *name = is_law ? operand_word(attempt, "the law") : NULL;
    if (is_law ? !name || !operand_end(attempt) || !delete_law(attempt, name)
               : !delete_ops(attempt)) {
        return false;
    }
    attempt->is_step = true;
    // A later spec of the file may use what this one no longer needs.
    Diagnostics faults = {0};
    if (revising_text(attempt->derivation, attempt->stage, &faults)) {
        return true;
    }
    attempt_refuse(attempt, "the file would not load without it");
    FOR_EACH (Diagnostic *, fault, faults.list) {
        attempt_note(attempt, "%s", fault->message);
    }
    return false;
}
