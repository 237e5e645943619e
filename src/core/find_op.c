#include "core/find_op.h"

#include "core/print.h"

#include <string.h>

Spec *document_find_spec(const Document *document, const char *name, Diagnostics *diagnostics) {
    StringList known = {0};
    for (int i = document->specs.count - 1; i >= 0; i--) {
        if (!name || string_equal(document->specs.items[i]->name, name)) {
            return document->specs.items[i];
        }
        LIST_PUSH(known, document->specs.items[i]->name);
    }
    Diagnostic *error = report_error(diagnostics, (Span){0}, "%s has no spec %s",
                                     document->source->path, name ? name : "at all");
    diagnostic_suggest(error, name ? name : "", known);
    return NULL;
}

typedef enum Detail { BY_NAME, BY_ARGUMENTS, BY_RESULT } Detail;

static const char *without_spaces(const char *string) {
    Text text = {0};
    for (; *string; string++) {
        if (*string != ' ') {
            text_add_char(&text, *string);
        }
    }
    return text_string(&text);
}

static const char *name_in_detail(const Op *op, Detail detail) {
    if (detail == BY_NAME) {
        return op->name;
    }
    StringList sorts = {0};
    FOR_EACH (Sort *, sort, op->arguments) {
        LIST_PUSH(sorts, sort->name);
    }
    const char *result = detail == BY_RESULT ? string_format("->%s", op->result->name) : "";
    return without_spaces(string_format("%s:%s%s", op->name, string_join(sorts, ","), result));
}

static OpList nameable_ops(Spec *spec, OpList extra_ops) {
    OpList ops = {0};
    LIST_APPEND(ops, extra_ops);
    LIST_APPEND(ops, spec->visible);
    Contents contents = spec_contents(spec);
    FOR_EACH (Op *, op, contents.ops) {
        if (op->is_private) {
            LIST_PUSH(ops, op);
        }
    }
    return ops;
}

// Of ops with one name, a user most likely means one that is defined, and then one that is public
// or the spec's own.
static int preference(const Spec *spec, const Op *op) {
    return 2 * (op->kind == OP_DEFINED) + (!op->is_private || op->spec == spec);
}

static OpList ops_named(Spec *spec, OpList ops, const char *name) {
    const char *colon = strchr(name, ':');
    Detail detail = !colon ? BY_NAME : strstr(colon, "->") ? BY_RESULT : BY_ARGUMENTS;
    Map seen = {0};
    OpList best = {0};
    FOR_EACH (Op *, op, ops) {
        if (!string_starts_with(name, op->name) ||
            !string_equal(name_in_detail(op, detail), name) || !map_add(&seen, op)) {
            continue;
        }
        int lead = best.count == 0 ? 1 : preference(spec, op) - preference(spec, best.items[0]);
        if (lead >= 0) {
            best.count = lead > 0 ? 0 : best.count;
            LIST_PUSH(best, op);
        }
    }
    return best;
}

const char *spec_op_name(Spec *spec, const Op *op, OpList extra_ops) {
    OpList ops = nameable_ops(spec, extra_ops);
    for (Detail detail = BY_NAME; detail < BY_RESULT; detail++) {
        OpList found = ops_named(spec, ops, name_in_detail(op, detail));
        if (found.count == 1 && found.items[0] == op) {
            return name_in_detail(op, detail);
        }
    }
    return name_in_detail(op, BY_RESULT);
}

Op *spec_find_op(Spec *spec, const char *name, OpList extra_ops, Span place,
                 Diagnostics *diagnostics) {
    OpList ops = nameable_ops(spec, extra_ops);
    OpList found = ops_named(spec, ops, without_spaces(name));
    if (found.count == 1) {
        return found.items[0];
    }
    if (found.count == 0) {
        StringList known = {0};
        FOR_EACH (Op *, op, ops) {
            LIST_PUSH(known, name_in_detail(op, strchr(name, ':') ? BY_ARGUMENTS : BY_NAME));
        }
        diagnostic_suggest(report_error(diagnostics, place, "%s has no op `%s`", spec->name, name),
                           name, known);
        return NULL;
    }
    Diagnostic *error =
        report_error(diagnostics, place, "%s has %d ops named `%s`", spec->name, found.count, name);
    FOR_EACH (Op *, op, found) {
        diagnostic_note(error, "write `%s` for %s", spec_op_name(spec, op, extra_ops),
                        declaration_text(op));
    }
    return NULL;
}
