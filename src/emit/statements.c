// Blocks as nested statements. A join follows the block that dominates it, so every variable is in
// scope where it is used, and a jump to the join that comes next needs no goto.
#include "emit/writer.h"

#include "runtime/value.h"

// Deeper code is not indented further, so that the text stays linear in the program's size.
enum { INDENT = 4, MOST_INDENTED_DEPTH = 16 };

// From this depth on, gotos take the place of nesting, which C compilers limit.
enum { MOST_NESTED_DEPTH = 8 };

static void start_line(Writer *writer, int depth) {
    text_add_spaces(&writer->text,
                    INDENT * (depth < MOST_INDENTED_DEPTH ? depth : MOST_INDENTED_DEPTH));
}

void write_line(Writer *writer, const char *format, ...) {
    start_line(writer, writer->depth);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&writer->text, format, arguments);
    va_end(arguments);
    text_add_char(&writer->text, '\n');
}

void write_open(Writer *writer, const char *format, ...) {
    start_line(writer, writer->depth++);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&writer->text, format, arguments);
    va_end(arguments);
    text_add(&writer->text, " {\n");
}

void write_close(Writer *writer) {
    writer->depth--;
    write_line(writer, "}");
}

void write_label(Writer *writer, const char *label) {
    start_line(writer, writer->depth - 1);
    text_printf(&writer->text, "%s:;\n", label);
}

static void write_construction(Writer *writer, const Step *step) {
    Emitter *emitter = writer->emitter;
    const ConstructorLayout *layout = constructor_layout(emitter->module->layouts, step->op);
    const Local *cell = step->results.items[0];
    const char *name = local_name(writer, cell);
    const char *tag = constructor_code(emitter, step->op);
    if (!step->reused.local) {
        write_line(writer, "Value %s = (Value)rt_new%s(%d) + %s;", name, writer->variant,
                   layout->words, tag);
    } else if (step->reused.constructor == step->op) {
        write_line(writer, "Value %s = %s; // in place", name,
                   local_name(writer, step->reused.local));
    } else {
        write_line(writer, "Value %s = %s - %s + %s; // in place", name,
                   local_name(writer, step->reused.local),
                   constructor_code(emitter, step->reused.constructor), tag);
    }
    if (layout->is_headed) {
        write_line(writer, "%s = %d;", word_text(writer, cell, step->op, 0), step->op->index);
    }
    FOR_EACH (Local *, field, step->operands) {
        if (field && !(step->is_in_place && step->is_in_place[field_index])) {
            const char *value = local_text(writer, field);
            write_line(writer, "%s = %s;",
                       word_text(writer, cell, step->op, layout->places.items[field_index]), value);
        }
    }
}

static void write_results(Writer *writer, const Step *step) {
    LocalList used = {0};
    FOR_EACH (Local *, result, step->results) {
        if (result->is_folded) {
            return;
        }
        if (result->use_count > 0) {
            LIST_PUSH(used, result);
        }
    }
    const char *value = step_text(writer, step);
    if (used.count == 0) {
        write_line(writer, "(void)%s;", value);
    } else if (step->results.count == 1) {
        write_line(writer, "%s %s = %s;", local_type(writer, used.items[0]),
                   local_name(writer, used.items[0]), value);
    } else {
        int width = step->callee ? step->callee->function->width : step->results.count;
        const char *all = namespace_fresh_local(&writer->locals, "values");
        write_line(writer, "%s %s = %s;", results_type(writer->emitter, width), all, value);
        FOR_EACH (Local *, result, used) {
            write_line(writer, "Value %s = %s.at[%d];", local_name(writer, result), all,
                       locals_index(step->results, result));
        }
    }
}

static void write_step(Writer *writer, const Step *step) {
    switch (step->kind) {
    case STEP_CONSTRUCT:
        write_construction(writer, step);
        break;
    case STEP_RECYCLE:
        write_line(writer, "rt_recycle(rt_cell(%s, %s), %d);",
                   local_name(writer, step->operands.items[0]),
                   constructor_code(writer->emitter, step->op),
                   constructor_layout(writer->emitter->module->layouts, step->op)->words);
        break;
    case STEP_FILL:
        write_line(writer, "*%s = %s;", writer->holes.items[step->field],
                   local_text(writer, step->operands.items[0]));
        break;
    case STEP_ACCUMULATE:
        write_line(writer, "offset = rt_add(offset, %s);",
                   local_text(writer, step->operands.items[0]));
        break;
    default:
        if (step->frame) {
            write_framed_call(writer, step);
        } else if (step->may_leave) {
            write_leaving_step(writer, step);
        } else {
            write_results(writer, step);
        }
    }
}

static void write_failure(Writer *writer, Blame blame) {
    const Source *source = blame.span.source;
    write_line(writer, "rt_undefined(%s, %s, %s, %d);", emit_string_literal(blame.reason),
               emit_string_literal(blame.op->name),
               source ? emit_string_literal(source->path) : "NULL",
               source ? span_position(blame.span).line : 0);
}

// Each of these writes code after which `next` runs, and tells whether control can get there.
static bool write_block(Writer *writer, const Block *block, const Block *next);

static bool write_jump(Writer *writer, const End *end, const Block *next) {
    const Block *join = end->targets.items[0];
    FOR_EACH (Local *, parameter, join->parameters) {
        const char *value = local_text(writer, end->operands.items[parameter_index]);
        write_line(writer, "%s = %s;", local_name(writer, parameter), value);
    }
    if (join == next) {
        return true;
    }
    if (!map_has(&writer->labels, join)) {
        map_put(&writer->labels, join, namespace_fresh(&writer->locals, "join"));
    }
    write_line(writer, "goto %s;", (const char *)map_get(&writer->labels, join));
    return false;
}

static bool is_bare_jump(const Block *block, const Block *next) {
    return block->steps.count == 0 && block->end.kind == END_JUMP &&
           block->end.operands.count == 0 && block->end.targets.items[0] == next;
}

// What code in braces may run on into. The top of the loop is reached by `continue`, which spares
// an `else`.
static const Block *next_in_braces(const Writer *writer, const Block *next) {
    return next && next->is_join && writer->depth <= MOST_NESTED_DEPTH ? next : NULL;
}

// The smaller branch goes into the braces, which keeps long chains of tests flat.
static bool write_if(Writer *writer, const End *end, const Block *next) {
    Block *const *targets = end->targets.items;
    bool is_negated = writer->weights[targets[1]->id] < writer->weights[targets[0]->id];
    if (writer->depth < MOST_NESTED_DEPTH && is_bare_jump(targets[is_negated], next)) {
        is_negated = !is_negated;
    }
    const Local *condition = end->operands.items[0];
    const Block *other = targets[!is_negated];
    write_open(writer, "if (%s)",
               is_negated ? negation_text(writer, condition) : local_text(writer, condition));
    bool falls = write_block(writer, targets[is_negated], next_in_braces(writer, next));
    if (!falls || is_bare_jump(other, next)) {
        write_close(writer);
        return write_block(writer, other, next);
    }
    writer->depth--;
    write_open(writer, "} else");
    write_block(writer, other, next);
    write_close(writer);
    return true;
}

static const Block *heaviest(const Writer *writer, BlockList blocks) {
    const Block *best = blocks.items[0];
    FOR_EACH (Block *, block, blocks) {
        best = writer->weights[block->id] > writer->weights[best->id] ? block : best;
    }
    return best;
}

static bool write_switch(Writer *writer, const End *end, const Block *next) {
    Sort *sort = end->constructors.items[0]->result;
    const Layout *layout = layout_of(writer->emitter->module->layouts, sort);
    const char *subject = local_text(writer, end->operands.items[0]);
    bool is_by_index = layout->kind == LAYOUT_CELLS && sort->constructors.count > RT_TAG_HEADED;
    if (layout->kind == LAYOUT_CELLS) {
        write_open(writer, "switch (%s(%s))", is_by_index ? "rt_index" : "rt_tag", subject);
    } else if (layout->bits > layout->index_bits) {
        write_open(writer, "switch (rt_bits(%s, 0, %d))", subject, layout->index_bits);
    } else {
        write_open(writer, "switch (%s)", subject);
    }
    const Block *after = writer->depth > MOST_NESTED_DEPTH ? heaviest(writer, end->targets) : NULL;
    writer->depth--;
    bool falls = false;
    FOR_EACH (Block *, target, end->targets) {
        if (target_index + 1 == end->targets.count) {
            write_open(writer, "default:");
        } else if (is_by_index) {
            write_open(writer, "case %d:", end->constructors.items[target_index]->index);
        } else {
            write_open(writer, "case %s:",
                       constructor_code(writer->emitter, end->constructors.items[target_index]));
        }
        if (target == after || write_block(writer, target, next_in_braces(writer, next))) {
            write_line(writer, "break;");
            falls = true;
        }
        write_close(writer);
    }
    write_line(writer, "}");
    return after ? write_block(writer, after, next) : falls;
}

static bool write_end(Writer *writer, const End *end, const Block *next) {
    switch (end->kind) {
    case END_JUMP:
        return write_jump(writer, end, next);
    case END_IF:
        return write_if(writer, end, next);
    case END_SWITCH:
        return write_switch(writer, end, next);
    case END_REPEAT:
        write_repeat(writer, end, next && !next->is_join);
        return next && !next->is_join;
    case END_LEAVE:
        write_leave(writer);
        return false;
    case END_RETURN:
        write_return(writer, end->operands);
        return false;
    default:
        write_failure(writer, end->blame);
        return false;
    }
}

static bool write_block(Writer *writer, const Block *block, const Block *next) {
    FOR_EACH (Step *, step, block->steps) {
        write_step(writer, step);
    }
    BlockList joins = writer->joins[block->id];
    FOR_EACH (Block *, join, joins) {
        FOR_EACH (Local *, parameter, join->parameters) {
            write_line(writer, "%s %s;", local_type(writer, parameter),
                       local_name(writer, parameter));
        }
    }
    bool falls = write_end(writer, &block->end, joins.count > 0 ? joins.items[0] : next);
    FOR_EACH (Block *, join, joins) {
        if (map_has(&writer->labels, join)) {
            write_label(writer, map_get(&writer->labels, join));
        }
        falls = write_block(writer, join,
                            join_index + 1 < joins.count ? joins.items[join_index + 1] : next);
    }
    return falls;
}

void write_body(Writer *writer) {
    BlockList blocks = writer->routine->body->blocks;
    writer->weights = NEW_ARRAY(int, blocks.count);
    writer->joins = NEW_ARRAY(BlockList, blocks.count);
    for (int i = blocks.count - 1; i > 0; i--) {
        writer->weights[i] += 1 + blocks.items[i]->steps.count;
        writer->weights[blocks.items[i]->dominator->id] += writer->weights[i];
    }
    FOR_EACH (Block *, block, blocks) {
        if (block->is_join) {
            LIST_PUSH(writer->joins[block->dominator->id], block);
        }
    }
    bool is_in_loop = writer->function->routines.count == 1;
    write_block(writer, blocks.items[0], is_in_loop ? blocks.items[0] : NULL);
}
