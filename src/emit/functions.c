// Whole C functions: their comments, parameters and wrappers.
#include "emit/writer.h"

#include "core/print.h"
#include "emit/exports.h"

#include <string.h>

enum { MOST_INLINED_ALLOCATIONS = 32, MOST_OPTIMIZED_SIZE = 4000 };

const char *results_type(Emitter *emitter, int width) {
    if (width == 1) {
        return "Value";
    }
    const char *name = name_intern(string_format("RtValues%d", width));
    if (map_add(&emitter->widths, name)) {
        text_printf(&emitter->declarations, "typedef struct %s {\n    Value at[%d];\n} %s;\n\n",
                    name, width, name);
    }
    return name;
}

static const char *method_text(const Function *function, const Plan *plan, const Draft *draft) {
    static const char *const FRAMES[] = {
        [FRAMES_STACK] = "heap frames",
        [FRAMES_COUNTED] = "a count of pending calls",
        [FRAMES_LINKED] = "pointer reversal",
        [FRAMES_REVERSED] = "pointer reversal, undone on the way back",
    };
    const char *parts[] = {
        plan->method,
        function->has_loop ? "loop" : NULL,
        draft->has_leap ? "counting steps taken at once" : NULL,
        function->hole_count > 0 ? "destination passing" : NULL,
        function->has_offset ? "a running sum" : NULL,
        FRAMES[function->frames],
        function->reuses_cells ? "cells reused in place" : NULL,
    };
    StringList present = {0};
    for (int i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i]) {
            LIST_PUSH(present, parts[i]);
        }
    }
    return present.count > 0 ? string_join(present, ", ") : NULL;
}

static void write_modes(Writer *writer, const Routine *routine, Mode mode, const char *verb) {
    LocalList parameters = body_parameters(routine->body);
    StringList names = {0};
    FOR_EACH (Local *, parameter, parameters) {
        if (routine->modes[parameter_index] == mode) {
            LIST_PUSH(names, local_name(writer, parameter));
        }
    }
    if (names.count > 0) {
        write_line(writer, "// %s the cells of %s.", verb, string_join(names, ", "));
    }
}

static void write_remark(Writer *writer, const char *text) {
    const char *line = comment_line(text);
    write_line(writer, "%.*s", (int)strlen(line) - 1, line);
}

static void write_comment(Writer *writer, const Routine *routine) {
    const Plan *plan = program_plan(writer->emitter->module->program, routine->op);
    const Op *source = op_source(routine->op);
    Span span = source->definition ? source->definition->span : source->span;
    const char *place =
        span.source ? string_format(" (%s:%d)", span.source->path, span_position(span).line) : "";
    write_remark(writer, string_format("%s%s", declaration_text(routine->op), place));
    const char *method =
        method_text(routine->function, plan, module_draft(writer->emitter->module, routine->op));
    if (method) {
        write_remark(writer, string_format("Method: %s.", method));
    }
    FOR_EACH (const char *, law, plan->laws) {
        write_remark(writer, string_format("Law: %s", law));
    }
    write_modes(writer, routine, MODE_OWNED, "Takes over");
    write_modes(writer, routine, MODE_LENT, "May change and then restore");
}

static StringList parameter_names(Writer *writer, const Routine *routine) {
    LocalList parameters = body_parameters(routine->body);
    StringList names = {0};
    FOR_EACH (Local *, parameter, parameters) {
        LIST_PUSH(names, local_name(writer, parameter));
    }
    return names;
}

static const char *parameter_list(StringList names) {
    return names.count > 0 ? string_format("Value %s", string_join(names, ", Value ")) : "void";
}

static void write_unused_parameters(Writer *writer, const Routine *routine) {
    LocalList parameters = body_parameters(routine->body);
    FOR_EACH (Local *, parameter, parameters) {
        if (parameter->use_count == 0) {
            write_line(writer, "(void)%s;", local_name(writer, parameter));
        }
    }
}

static void write_entry(Writer *writer) {
    write_open(writer, "static Value %s(const Value *arguments)",
               routine_name(writer->emitter, writer->routine));
    LocalList parameters = body_parameters(writer->routine->body);
    bool reads_arguments = false;
    FOR_EACH (Local *, parameter, parameters) {
        if (parameter->use_count > 0) {
            write_line(writer, "Value %s = arguments[%d];", local_name(writer, parameter),
                       parameter_index);
            reads_arguments = true;
        }
    }
    if (!reads_arguments) {
        write_line(writer, "(void)arguments;");
    }
    write_body(writer);
    write_dispatch(writer);
    write_close(writer);
}

static void write_cache(Writer *writer, const char *type, const char *computing) {
    text_add_char(&writer->text, '\n');
    write_open(writer, "static %s %s(void)", type, routine_name(writer->emitter, writer->routine));
    write_line(writer, "static bool is_known;");
    write_line(writer, "static %s value;", type);
    write_open(writer, "if (RT_UNLIKELY(!is_known))");
    write_line(writer, "value = %s();", computing);
    write_line(writer, "is_known = true;");
    write_close(writer);
    write_line(writer, "return value;");
    write_close(writer);
}

// A slot holds its result plus one, so that 0 means unknown.
static void write_small_cache(Writer *writer, const char *computing) {
    int bits = writer->routine->cache_bits;
    StringList names = parameter_names(writer, writer->routine);
    const char *call = string_format("%s(%s)", computing, string_join(names, ", "));
    Text extents = {0};
    Text indexes = {0};
    StringList tests = {0};
    FOR_EACH (const char *, name, names) {
        text_printf(&extents, "[%d]", 1 << bits);
        text_printf(&indexes, "[rt_small_value(%s)]", name);
        LIST_PUSH(tests, string_format("%s >= RT_SMALL(%d)", name, 1 << bits));
    }
    text_add(&writer->text, "\n// Remembers the results for small arguments.\n");
    write_open(writer, "static inline Value %s(%s)", routine_name(writer->emitter, writer->routine),
               parameter_list(names));
    write_line(writer, "static Value cache%s;", text_string(&extents));
    write_open(writer, "if (%s)", string_join(tests, " || "));
    write_line(writer, "return %s;", call);
    write_close(writer);
    write_line(writer, "Value *slot = &cache%s;", text_string(&indexes));
    write_open(writer, "if (RT_UNLIKELY(!*slot))");
    write_line(writer, "*slot = %s + 1;", call);
    write_close(writer);
    write_line(writer, "return *slot - 1;");
    write_close(writer);
}

static void write_single(Writer *writer) {
    const Routine *routine = writer->routine;
    const char *type = results_type(writer->emitter, writer->function->width);
    const char *name = routine_name(writer->emitter, routine);
    if (routine->is_cached || routine->cache_bits > 0) {
        name = namespace_fresh(&writer->emitter->globals, string_format("%s_anew", name));
    }
    write_comment(writer, routine);
    write_open(writer, "static %s%s %s(%s)", writer->attribute, type, name,
               parameter_list(parameter_names(writer, routine)));
    write_unused_parameters(writer, routine);
    write_transfer_variables(writer);
    if (writer->function->quick) {
        write_quick_loop(writer);
    }
    bool loops = writer->function->has_loop || writer->function->sites.count > 0;
    if (loops) {
        write_open(writer, "for (;;)");
    }
    write_body(writer);
    if (loops) {
        write_close(writer);
    }
    write_dispatch(writer);
    write_close(writer);
    if (routine->is_cached) {
        write_cache(writer, type, name);
    } else if (routine->cache_bits > 0) {
        write_small_cache(writer, name);
    }
}

static void write_choice(Writer *writer, StringList arguments) {
    RoutineList routines = writer->function->routines;
    write_open(writer, "switch (start)");
    FOR_EACH (Routine *, routine, routines) {
        writer->depth--;
        write_line(writer, "%s:",
                   routine_index + 1 < routines.count ? string_format("case %d", routine_index)
                                                      : "default");
        writer->depth++;
        StringList names = parameter_names(writer, routine);
        FOR_EACH (const char *, name, names) {
            write_line(writer, "%s = %s;", name, arguments.items[name_index]);
        }
        write_line(writer, "goto %s;", routine_name(writer->emitter, routine));
    }
    write_close(writer);
}

static void write_wrapper(Writer *writer, const char *group, int start, int arity) {
    const Routine *routine = writer->function->routines.items[start];
    StringList names = parameter_names(writer, routine);
    text_add_char(&writer->text, '\n');
    write_open(writer, "RT_INLINE %s %s(%s)",
               results_type(writer->emitter, writer->function->width),
               routine_name(writer->emitter, routine), parameter_list(names));
    Text arguments = {0};
    for (int i = 0; i < arity; i++) {
        text_printf(&arguments, ", %s", i < names.count ? names.items[i] : "0");
    }
    write_line(writer, "return %s(%d%s);", group, start, text_string(&arguments));
    write_close(writer);
}

static void write_group(Writer *writer) {
    RoutineList routines = writer->function->routines;
    StringList arguments = {0};
    FOR_EACH (Routine *, routine, routines) {
        while (arguments.count < body_parameters(routine->body).count) {
            LIST_PUSH(arguments, namespace_fresh_local(&writer->locals, "argument"));
        }
    }
    const char *first = routine_name(writer->emitter, routines.items[0]);
    const char *name = namespace_fresh(&writer->emitter->globals, string_format("%s_group", first));
    write_line(writer, "// Ops that call each other; `start` picks the first.");
    write_open(writer, "static %s%s %s(int start%s%s)", writer->attribute,
               results_type(writer->emitter, writer->function->width), name,
               arguments.count ? ", " : "", arguments.count ? parameter_list(arguments) : "");
    FOR_EACH (Routine *, routine, routines) {
        StringList names = parameter_names(writer, routine);
        if (names.count > 0) {
            write_line(writer, "Value %s = 0;", string_join(names, " = 0, "));
        }
        write_unused_parameters(writer, routine);
    }
    write_transfer_variables(writer);
    write_choice(writer, arguments);
    FOR_EACH (Routine *, routine, routines) {
        writer->routine = routine;
        text_add_char(&writer->text, '\n');
        write_comment(writer, routine);
        write_open(writer, "%s:", routine_name(writer->emitter, routine));
        write_body(writer);
        write_close(writer);
    }
    write_dispatch(writer);
    write_close(writer);
    for (int i = 0; i < routines.count; i++) {
        write_wrapper(writer, name, i, arguments.count);
    }
}

// A large function gives up a little speed so that the C compiler stays quick.
static void weigh(Writer *writer) {
    int size = 0;
    int allocations = 0;
    FOR_EACH (Routine *, routine, writer->function->routines) {
        FOR_EACH (Block *, block, routine->body->blocks) {
            size += 1 + block->steps.count;
            FOR_EACH (Step *, step, block->steps) {
                allocations += step->frame || (step->kind == STEP_CONSTRUCT && !step->reused.local);
            }
        }
    }
    writer->attribute = size > MOST_OPTIMIZED_SIZE ? "RT_HUGE " : "";
    writer->variant = allocations > MOST_INLINED_ALLOCATIONS ? "_apart" : "";
}

void write_function(Emitter *emitter, const Function *function) {
    if (!map_add(&emitter->written, function)) {
        return;
    }
    FOR_EACH (Routine *, routine, function->routines) {
        RoutineList callees = routine_callees(routine);
        FOR_EACH (Routine *, callee, callees) {
            write_function(emitter, callee->function);
        }
    }
    Writer writer = {
        .emitter = emitter, .function = function, .routine = function->routines.items[0]};
    weigh(&writer);
    if (writer.routine->is_entry) {
        write_entry(&writer);
    } else if (function->routines.count == 1) {
        write_single(&writer);
    } else {
        write_group(&writer);
    }
    text_printf(&emitter->functions, "%s\n", text_string(&writer.text));
}
