// The copy of a loop that runs on machine integers, and the ways into and out of it.
#include "emit/writer.h"

static bool is_number(const Writer *writer, const Local *local) {
    return layout_has_numbers(writer->emitter->module->layouts, local->sort);
}

static bool is_changed(const Routine *quick, const Local *parameter, int position) {
    FOR_EACH (Block *, block, quick->body->blocks) {
        if (block->end.kind == END_REPEAT && block->end.operands.items[position] != parameter) {
            return true;
        }
    }
    return false;
}

void write_quick_loop(Writer *writer) {
    const Routine *general = writer->routine;
    const Routine *quick = writer->function->quick;
    emit_require_runtime(writer->emitter, "quick");
    LocalList originals = body_parameters(general->body);
    LocalList parameters = body_parameters(quick->body);
    StringList numbers = {0};
    StringList entering = {0};
    StringList leaving = {0};
    FOR_EACH (Local *, parameter, parameters) {
        const char *original = parameter_index < originals.count
                                   ? local_name(writer, originals.items[parameter_index])
                                   : "offset";
        bool changes = is_changed(quick, parameter, parameter_index);
        if (!is_number(writer, parameter)) {
            map_put(&writer->locals.names, parameter, original);
        } else if (changes || parameter->use_count > 0) {
            const char *name =
                namespace_fresh_local(&writer->locals, string_format("%s_small", original));
            map_put(&writer->locals.names, parameter, name);
            LIST_PUSH(numbers, original);
            LIST_PUSH(entering, string_format("long %s = rt_small_value(%s);", name, original));
            if (changes) {
                LIST_PUSH(leaving, string_format("%s = rt_quick_number(%s);", original, name));
            }
        }
    }
    write_line(writer, "// The turns that fit machine integers.");
    write_open(writer, "if (rt_is_small(%s))", numbers.count ? string_join(numbers, " & ") : "1");
    FOR_EACH (const char *, line, entering) {
        write_line(writer, "%s", line);
    }
    writer->routine = quick;
    write_open(writer, "for (;;)");
    write_body(writer);
    write_close(writer);
    writer->routine = general;
    if (map_has(&writer->labels, quick)) {
        write_label(writer, "leave");
    }
    FOR_EACH (const char *, line, leaving) {
        write_line(writer, "%s", line);
    }
    write_close(writer);
}

void write_leave(Writer *writer) {
    map_add(&writer->labels, writer->routine);
    write_line(writer, "goto leave;");
}

void write_leaving_step(Writer *writer, const Step *step) {
    const char *name = local_name(writer, step->results.items[0]);
    write_line(writer, "long %s;", name);
    if (step->kind == STEP_LOAD) {
        write_open(writer, "if (!rt_quick_load(%s, &%s))", step_text(writer, step), name);
    } else {
        write_open(writer, "if (!%s(%s, &%s))", operation_function(writer, step->operation),
                   arguments_text(writer, step->operands), name);
    }
    write_leave(writer);
    write_close(writer);
}

const char *local_type(const Writer *writer, const Local *local) {
    return writer->routine->is_quick && is_number(writer, local) ? "long" : "Value";
}
