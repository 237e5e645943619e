#include "emit/writer.h"

static const char *const FUNCTIONS[] = {
    [OPERATION_ADD] = "add",
    [OPERATION_SUBTRACT] = "subtract",
    [OPERATION_MONUS] = "monus",
    [OPERATION_DECREASE] = "decrease",
    [OPERATION_MULTIPLY] = "multiply",
    [OPERATION_DIVIDE] = "divide",
    [OPERATION_MODULO] = "modulo",
    [OPERATION_NAT_DIVIDE] = "nat_divide",
    [OPERATION_NAT_MODULO] = "nat_modulo",
    [OPERATION_MINIMUM] = "minimum",
    [OPERATION_MAXIMUM] = "maximum",
    [OPERATION_ABSOLUTE] = "absolute",
    [OPERATION_LESS] = "less",
    [OPERATION_SAME_NUMBER] = "same_number",
};

static const char *number_prefix(const Writer *writer) {
    return writer->routine->is_quick ? "rt_quick_" : "rt_";
}

const char *operation_function(const Writer *writer, Operation operation) {
    return string_format("%s%s", number_prefix(writer), FUNCTIONS[operation]);
}

const char *local_text(Writer *writer, const Local *local) {
    if (local->constant && local->constant->kind == TERM_NUMBER && writer->routine->is_quick) {
        return number_text(local->constant->number);
    }
    if (local->constant) {
        return constant_text(writer->emitter, local->constant);
    }
    return local->is_folded ? step_text(writer, local->origin) : local_name(writer, local);
}

bool local_reads(const Local *local, const Local *variable) {
    if (!local->is_folded) {
        return local == variable;
    }
    FOR_EACH (Local *, operand, local->origin->operands) {
        if (local_reads(operand, variable)) {
            return true;
        }
    }
    return false;
}

static bool has_operator(const Local *local) {
    return local->is_folded && local->origin->kind == STEP_COMPUTE &&
           (local->origin->operation == OPERATION_SAME_WORD ||
            local->origin->operation == OPERATION_IS || local->origin->operation == OPERATION_NOT ||
            local->origin->operation == OPERATION_PACK);
}

// The local's expression where it stands beside an operator.
static const char *operand_text(Writer *writer, const Local *local) {
    const char *text = local_text(writer, local);
    return has_operator(local) ? string_format("(%s)", text) : text;
}

static StringList operand_texts(Writer *writer, LocalList operands) {
    StringList texts = {0};
    FOR_EACH (Local *, operand, operands) {
        LIST_PUSH(texts, operand_text(writer, operand));
    }
    return texts;
}

const char *arguments_text(Writer *writer, LocalList arguments) {
    StringList texts = {0};
    FOR_EACH (Local *, argument, arguments) {
        LIST_PUSH(texts, local_text(writer, argument));
    }
    return string_join(texts, ", ");
}

const char *word_text(Writer *writer, const Local *cell, const Op *constructor, int place) {
    const char *pointer = local_text(writer, cell);
    return string_format("rt_cell(%s, %s)[%d]", pointer,
                         constructor_code(writer->emitter, constructor), place);
}

static const char *test_text(Writer *writer, const Step *step, const char *relation) {
    const char *subject = operand_text(writer, step->operands.items[0]);
    if (step->operation == OPERATION_SAME_WORD) {
        return string_format("%s %s %s", subject, relation,
                             operand_text(writer, step->operands.items[1]));
    }
    const Layout *layout = layout_of(writer->emitter->module->layouts, step->op->result);
    if (layout->constructors[step->op->index].is_headed) {
        return string_format("rt_index(%s) %s %d", subject, relation, step->op->index);
    }
    if (step->op->arguments.count > 0) {
        subject = layout->kind == LAYOUT_PACKED
                      ? string_format("rt_bits(%s, 0, %d)", subject, layout->index_bits)
                      : string_format("rt_tag(%s)", subject);
    }
    return string_format("%s %s %s", subject, relation,
                         constructor_code(writer->emitter, step->op));
}

const char *negation_text(Writer *writer, const Local *condition) {
    const Step *step = condition->origin;
    if (condition->is_folded && (local_is_computed(condition, OPERATION_IS) ||
                                 local_is_computed(condition, OPERATION_SAME_WORD))) {
        return test_text(writer, step, "!=");
    }
    if (condition->is_folded && local_is_computed(condition, OPERATION_LESS)) {
        Local *swapped[] = {step->operands.items[1], step->operands.items[0]};
        return string_format("%sat_most(%s)", number_prefix(writer),
                             arguments_text(writer, (LocalList){.items = swapped, .count = 2}));
    }
    return string_format("!%s", operand_text(writer, condition));
}

static const char *pack_text(Writer *writer, const Step *step) {
    IntList places = constructor_layout(writer->emitter->module->layouts, step->op)->places;
    Text text = {0};
    text_add(&text, constructor_code(writer->emitter, step->op));
    FOR_EACH (Local *, field, step->operands) {
        text_printf(&text, " | (Value)%s << %d", operand_text(writer, field),
                    places.items[field_index]);
    }
    return text_string(&text);
}

static const char *computation_text(Writer *writer, const Step *step) {
    Layouts *layouts = writer->emitter->module->layouts;
    const Local *first = step->operands.items[0];
    switch (step->operation) {
    case OPERATION_SAME_WORD:
    case OPERATION_IS:
        return test_text(writer, step, "==");
    case OPERATION_NOT:
        return negation_text(writer, first);
    case OPERATION_PACK:
        return pack_text(writer, step);
    case OPERATION_UNPACK:
        return string_format("rt_bits(%s, %d, %d)", local_text(writer, first),
                             constructor_layout(layouts, step->op)->places.items[step->field],
                             layout_of(layouts, step->op->arguments.items[step->field])->bits);
    case OPERATION_LOOK_UP:
        return look_up_text(writer->emitter, step->op, operand_texts(writer, step->operands));
    case OPERATION_SAME_CELLS:
        return string_format("rt_equal(%s, %s)", emit_sort_reference(writer->emitter, first->sort),
                             arguments_text(writer, step->operands));
    default:
        return string_format("%s(%s)", operation_function(writer, step->operation),
                             arguments_text(writer, step->operands));
    }
}

static const char *external_text(Writer *writer, const Step *step) {
    const External *external = step->op->external;
    emit_require_runtime(writer->emitter, external->file);
    const char *arguments = arguments_text(writer, step->operands);
    if (external->described) {
        arguments =
            string_format("%s%s%s", emit_sort_reference(writer->emitter, external->described),
                          step->operands.count > 0 ? ", " : "", arguments);
    }
    return string_format("%s(%s)", step->op->name, arguments);
}

const char *step_text(Writer *writer, const Step *step) {
    if (step->operation == OPERATION_EXTERNAL) {
        return external_text(writer, step);
    }
    if (step->kind == STEP_COMPUTE) {
        return computation_text(writer, step);
    }
    if (step->kind == STEP_LOAD) {
        IntList places = constructor_layout(writer->emitter->module->layouts, step->op)->places;
        return word_text(writer, step->operands.items[0], step->op, places.items[step->field]);
    }
    const char *arguments = arguments_text(writer, step->operands);
    bool is_narrower = step->results.count == 1 && step->callee->function->width > 1;
    return string_format("%s(%s)%s", routine_name(writer->emitter, step->callee), arguments,
                         is_narrower ? ".at[0]" : "");
}
