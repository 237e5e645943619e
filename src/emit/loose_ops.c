#include "core/call_graph.h"
#include "core/print.h"
#include "emit/product.h"

static const char *quoted_names(OpList ops) {
    StringList names = {0};
    FOR_EACH (Op *, op, ops) {
        LIST_PUSH(names, string_format("`%s`", op->name));
    }
    return string_join(names, ", ");
}

static bool is_generic(const Spec *spec) {
    FOR_EACH (Sort *, sort, spec->own.sorts) {
        if (sort->kind == SORT_LOOSE) {
            return true;
        }
    }
    return false;
}

// ` sorts elem = MY-elem`, for the loose sorts that go with the formal spec.
static void add_sort_pairs(Text *text, Spec *formal) {
    const char *lead = " sorts ";
    SortList sorts = spec_contents(formal).sorts;
    FOR_EACH (Sort *, sort, sorts) {
        if (sort->kind == SORT_LOOSE) {
            text_printf(text, "%s%s = ...", lead, sort->name);
            lead = ", ";
        }
    }
}

static const char *instantiation(const Spec *spec, Spec *formal, OpList loose) {
    Text text = {0};
    text_printf(&text, "use %s(%s -> ACTUAL", spec->name, formal->name);
    add_sort_pairs(&text, formal);
    const char *lead = " ops ";
    FOR_EACH (Op *, op, loose) {
        if (op->spec == formal) {
            text_printf(&text, "%s%s = ...", lead, op->name);
            lead = ", ";
        }
    }
    text_add(&text, ")");
    return text_string(&text);
}

static void add_advice(Diagnostic *diagnostic, const Spec *spec, OpList loose) {
    Map formals = {0};
    FOR_EACH (Op *, op, loose) {
        if (!op->spec || !map_add(&formals, op->spec)) {
            continue;
        }
        if (op->spec == spec && !is_generic(spec)) {
            diagnostic_note(diagnostic, "give each op of %s a definition under `define ops`",
                            spec->name);
        } else if (op->spec->generic) {
            diagnostic_note(diagnostic, "map %s too where you instantiate %s",
                            op->spec->generic->name, op->spec->instance->name);
        } else {
            diagnostic_note(diagnostic, "compile a spec that instantiates %s: %s", op->spec->name,
                            instantiation(spec, op->spec, loose));
        }
    }
}

static void report_loose(const Spec *spec, OpList loose, Diagnostics *diagnostics) {
    Span heading = spec->span;
    heading.end = heading.start + (heading.source ? (int)sizeof "spec" - 1 : 0);
    Diagnostic *diagnostic = report_error(
        diagnostics, heading, "%s cannot be compiled: its definitions call the loose %s %s",
        spec->name, loose.count == 1 ? "op" : "ops", quoted_names(loose));
    FOR_EACH (Op *, op, loose) {
        const char *place = op->span.source ? string_format(" (%s:%d)", op->span.source->path,
                                                            span_position(op->span).line)
                                            : "";
        diagnostic_note(diagnostic, "`%s` has no definition%s", declaration_text(op), place);
    }
    add_advice(diagnostic, spec, loose);
}

static OpList ops_where(OpList ops, bool is_loose) {
    OpList chosen = {0};
    FOR_EACH (Op *, op, ops) {
        if ((op->kind == OP_LOOSE) == is_loose) {
            LIST_PUSH(chosen, op);
        }
    }
    return chosen;
}

bool product_check_definitions(Program *program, Diagnostics *diagnostics) {
    program->exports = ops_where(program->exports, false);
    OpList loose = ops_where(ops_reached(program, program->exports), true);
    if (loose.count > 0) {
        report_loose(program->spec, loose, diagnostics);
    }
    return loose.count == 0;
}
