// How control passes between the turns of a function: jumps, frames and the way back.
#include "emit/writer.h"

typedef struct Move {
    const Local *parameter;
    const Local *argument; // NULL once its value is in a variable of its own
    const char *value;
} Move;

typedef LIST(Move) MoveList;

static bool is_still_read(MoveList moves, int position) {
    FOR_EACH (Move, other, moves) {
        if (other_index != position && other.argument &&
            local_reads(other.argument, moves.items[position].parameter)) {
            return true;
        }
    }
    return false;
}

// Sets all parameters at once: a value waits in a variable while its parameter is still needed.
static void write_moves(Writer *writer, const Routine *callee, LocalList arguments) {
    LocalList parameters = body_parameters(callee->body);
    MoveList moves = {0};
    FOR_EACH (Local *, argument, arguments) {
        if (argument != parameters.items[argument_index]) {
            LIST_PUSH(moves, (Move){parameters.items[argument_index], argument,
                                    local_text(writer, argument)});
        }
    }
    MoveList waiting = {0};
    while (moves.count > 0) {
        int ready = 0;
        while (ready < moves.count && is_still_read(moves, ready)) {
            ready++;
        }
        Move move = moves.items[ready % moves.count];
        if (ready < moves.count) {
            write_line(writer, "%s = %s;", local_name(writer, move.parameter), move.value);
        } else {
            const char *next = namespace_fresh_local(&writer->locals, "next");
            write_line(writer, "%s %s = %s;", local_type(writer, move.parameter), next, move.value);
            LIST_PUSH(waiting, (Move){.parameter = move.parameter, .value = next});
        }
        for (int i = ready % moves.count; i + 1 < moves.count; i++) {
            moves.items[i] = moves.items[i + 1];
        }
        moves.count--;
    }
    FOR_EACH (Move, move, waiting) {
        write_line(writer, "%s = %s;", local_name(writer, move.parameter), move.value);
    }
}

static void write_start(Writer *writer, const Routine *callee) {
    if (writer->function->routines.count == 1) {
        write_line(writer, "continue;");
    } else {
        write_line(writer, "goto %s;", routine_name(writer->emitter, callee));
    }
}

static void write_aims(Writer *writer, AimList aims) {
    StringList targets = {0};
    FOR_EACH (Aim, aim, aims) {
        const char *target = writer->holes.items[aim.hole];
        if (aim.cell) {
            Layouts *layouts = writer->emitter->module->layouts;
            int place = constructor_layout(layouts, aim.constructor)->places.items[aim.field];
            target = string_format("&%s", word_text(writer, aim.cell, aim.constructor, place));
        } else if (aim.hole < aim_index) {
            target = namespace_fresh_local(&writer->locals, "next");
            write_line(writer, "Value *%s = %s;", target, writer->holes.items[aim.hole]);
        }
        LIST_PUSH(targets, target);
    }
    FOR_EACH (const char *, target, targets) {
        if (target != writer->holes.items[target_index]) {
            write_line(writer, "%s = %s;", writer->holes.items[target_index], target);
        }
    }
}

void write_repeat(Writer *writer, const End *end, bool falls_through) {
    write_aims(writer, end->aims);
    write_moves(writer, end->callee, end->operands);
    if (!falls_through) {
        write_start(writer, end->callee);
    }
}

static const char *returned_text(Writer *writer, StringList values) {
    int width = writer->function->width;
    return width == 1 ? values.items[0]
                      : string_format("(%s){{%s}}", results_type(writer->emitter, width),
                                      string_join(values, ", "));
}

void write_return(Writer *writer, LocalList values) {
    const Function *function = writer->function;
    writer->has_return = true;
    StringList texts = {0};
    FOR_EACH (Local *, value, values) {
        const char *text = local_text(writer, value);
        LIST_PUSH(texts,
                  writer->routine->adds_offset ? string_format("rt_add(offset, %s)", text) : text);
    }
    if (writer->results.count == 0) {
        write_line(writer, "return %s;", returned_text(writer, texts));
        return;
    }
    FOR_EACH (const char *, text, texts) {
        write_line(writer, "%s%s = %s;", function->hole_count ? "*" : "",
                   (function->hole_count ? writer->holes : writer->results).items[text_index],
                   text);
    }
    if (function->frames == FRAMES_NONE) {
        write_line(writer, "return %s;", returned_text(writer, writer->results));
    } else {
        write_line(writer, "goto done;");
    }
}

static void write_push(Writer *writer, const Step *call) {
    const Frame *frame = call->frame;
    write_line(writer, "top = rt_push%s(&stack, top, %d);", writer->variant, frame->words);
    FOR_EACH (Saved, saved, frame->saved) {
        write_line(writer, "top[%d] = %s;", saved.place, local_name(writer, saved.local));
    }
    if (frame->offset_place >= 0) {
        write_line(writer, "top[%d] = offset;", frame->offset_place);
        write_line(writer, "offset = RT_SMALL(0);");
    }
    for (int i = 0; i < frame->hole_count; i++) {
        write_line(writer, "top[%d] = (Value)%s;", frame->hole_place + i, writer->holes.items[i]);
    }
    for (int i = 0; frame->hole_count > 0 && i < call->results.count; i++) {
        write_line(writer, "%s = &top[%d];", writer->holes.items[i], frame->result_place + i);
    }
    if (writer->function->sites.count > 1) {
        write_line(writer, "top[%d] = %d;", frame->words - 1, frame->site);
    }
    write_line(writer, "top += %d;", frame->words);
}

static const char *frame_word(Writer *writer, const Local *local, int place) {
    bool has_cells = layout_has_cells(writer->emitter->module->layouts, local->sort);
    return string_format(has_cells ? "rt_take(&top[%d])" : "top[%d]", place);
}

static void write_pop(Writer *writer, const Frame *frame) {
    write_line(writer, "top -= %d;", frame->words);
    FOR_EACH (Saved, saved, frame->saved) {
        write_line(writer, "%s = %s;", local_name(writer, saved.local),
                   frame_word(writer, saved.local, saved.place));
    }
    if (frame->offset_place >= 0) {
        write_line(writer, "offset = top[%d];", frame->offset_place);
    }
    for (int i = 0; i < frame->hole_count; i++) {
        write_line(writer, "%s = (Value *)top[%d];", writer->holes.items[i], frame->hole_place + i);
    }
}

static const char *cell_word(Writer *writer, const Frame *frame, int place) {
    return word_text(writer, frame->cell.local, frame->cell.constructor, place);
}

// `back` is the cell as the spec sees it or, with several sites, with the site for its tag.
static const char *retag_text(Writer *writer, const Frame *frame, bool is_link) {
    if (writer->function->sites.count == 1) {
        return "";
    }
    const char *tag = constructor_code(writer->emitter, frame->cell.constructor);
    return is_link ? string_format(" - %s + %d", tag, frame->site)
                   : string_format(" - %d + %s", frame->site, tag);
}

static void write_link(Writer *writer, const Frame *frame) {
    FOR_EACH (Saved, saved, frame->saved) {
        if (!saved.is_there) {
            write_line(writer, "%s = %s;", cell_word(writer, frame, saved.place),
                       local_name(writer, saved.local));
        }
    }
    write_line(writer, "%s = back;", cell_word(writer, frame, frame->link_place));
    write_line(writer, "back = %s%s;", local_name(writer, frame->cell.local),
               retag_text(writer, frame, true));
}

static void write_unlink(Writer *writer, const Frame *frame) {
    const char *cell = local_name(writer, frame->cell.local);
    const char *child = NULL;
    if (writer->function->frames == FRAMES_REVERSED) {
        child = namespace_fresh_local(&writer->locals, "child");
        write_line(writer, "Value %s = %s;", child, cell);
    }
    write_line(writer, "%s = back%s;", cell, retag_text(writer, frame, false));
    write_line(writer, "back = %s;", cell_word(writer, frame, frame->link_place));
    if (child) {
        write_line(writer, "%s = %s;", cell_word(writer, frame, frame->link_place), child);
    }
    FOR_EACH (Saved, saved, frame->saved) {
        if (saved.local->use_count > 0) {
            write_line(writer, "%s = %s;", local_name(writer, saved.local),
                       cell_word(writer, frame, saved.place));
        }
    }
    FOR_EACH (Step *, load, frame->reloads) {
        if (load->results.items[0]->use_count > 0) {
            write_line(writer, "%s = %s;", local_name(writer, load->results.items[0]),
                       step_text(writer, load));
        }
    }
}

void write_framed_call(Writer *writer, const Step *call) {
    const Frame *frame = call->frame;
    FrameKind kind = writer->function->frames;
    if (kind == FRAMES_STACK) {
        write_push(writer, call);
    } else if (kind == FRAMES_COUNTED) {
        write_line(writer, "depth = rt_deeper(depth);");
    } else {
        write_link(writer, frame);
    }
    write_moves(writer, call->callee, call->operands);
    write_start(writer, call->callee);
    write_label(writer, string_format("resume_%d", frame->site));
    if (kind == FRAMES_STACK) {
        write_pop(writer, frame);
    } else if (kind == FRAMES_COUNTED) {
        write_line(writer, "depth--;");
    } else {
        write_unlink(writer, frame);
    }
    if (writer->function->has_offset && frame->offset_place < 0) {
        write_line(writer, "offset = RT_SMALL(0);");
    }
    FOR_EACH (Local *, result, call->results) {
        if (result->use_count > 0) {
            write_line(writer, "Value %s = %s;", local_name(writer, result),
                       frame->hole_count > 0
                           ? frame_word(writer, result, frame->result_place + result_index)
                           : writer->results.items[result_index]);
        }
    }
}

void write_transfer_variables(Writer *writer) {
    const Function *function = writer->function;
    bool has_results = function->hole_count > 0 || function->frames != FRAMES_NONE;
    for (int i = 0; has_results && i < function->width; i++) {
        LIST_PUSH(writer->results, namespace_fresh_local(&writer->locals, "result"));
        write_line(writer, "Value %s = 0;", LIST_LAST(writer->results));
    }
    for (int i = 0; i < function->hole_count; i++) {
        LIST_PUSH(writer->holes, namespace_fresh_local(&writer->locals, "hole"));
        write_line(writer, "Value *%s = &%s;", LIST_LAST(writer->holes), writer->results.items[i]);
    }
    if (function->has_offset) {
        write_line(writer, "Value offset = RT_SMALL(0);");
    }
    if (function->frames == FRAMES_STACK) {
        write_line(writer, "static RtStack stack;");
        write_line(writer, "Value *top = stack.base;");
    } else if (function->frames == FRAMES_COUNTED) {
        write_line(writer, "size_t depth = 0;");
    } else if (function->frames != FRAMES_NONE) {
        write_line(writer, "Value back = 0;");
    }
}

void write_dispatch(Writer *writer) {
    const Function *function = writer->function;
    if (function->frames == FRAMES_NONE) {
        if (!writer->has_return) {
            write_line(
                writer, "return %s; // never reached",
                returned_text(writer, (StringList){.items = &(const char *){"0"}, .count = 1}));
        }
        return;
    }
    if (writer->has_return) {
        write_label(writer, "done");
    }
    bool has_stack = function->frames == FRAMES_STACK;
    write_open(writer, "if (%s)",
               has_stack                            ? "!rt_has_frame(&stack, &top)"
               : function->frames == FRAMES_COUNTED ? "depth == 0"
                                                    : "back == 0");
    write_line(writer, "return %s;", returned_text(writer, writer->results));
    write_close(writer);
    int last = function->sites.count - 1;
    if (last > 0) {
        write_open(writer, "switch (%s)", has_stack ? "top[-1]" : "rt_tag(back)");
        for (int i = 0; i < last; i++) {
            write_line(writer, "case %d: goto resume_%d;", i, i);
        }
        write_close(writer);
    }
    write_line(writer, "goto resume_%d;", last);
}
