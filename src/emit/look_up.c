// Reading the table that stands for an op on a few bits. A tiny table is one word.
#include "emit/writer.h"

#include "emit/exports.h"

#include <inttypes.h>

enum { WORD_BITS = 64, ENTRIES_ON_A_LINE = 8 };

static uint64_t entry_bits(Emitter *emitter, Term *entry) {
    return entry ? layout_packed_bits(emitter->module->layouts, entry) : 0;
}

static const char *table_name(Emitter *emitter, Op *op, int width) {
    TermList table = module_draft(emitter->module, op)->table;
    if (map_has(&emitter->globals.names, table.items)) {
        return map_get(&emitter->globals.names, table.items);
    }
    const char *name = namespace_fresh(&emitter->globals, "op_results");
    map_put(&emitter->globals.names, table.items, name);
    int stored = 8;
    while (stored < width) {
        stored *= 2;
    }
    Text *text = &emitter->declarations;
    text_add(text, comment_line(string_format("The results of %s, by the bits of its arguments.",
                                              op->name)));
    text_printf(text, "static const uint%d_t %s[] = {", stored, name);
    FOR_EACH (Term *, entry, table) {
        text_printf(text, "%s%#" PRIx64 ",", entry_index % ENTRIES_ON_A_LINE ? " " : "\n    ",
                    entry_bits(emitter, entry));
    }
    text_add(text, "\n};\n\n");
    return name;
}

const char *look_up_text(Emitter *emitter, Op *op, StringList operands) {
    Layouts *layouts = emitter->module->layouts;
    StringList parts = {0};
    int place = 0;
    FOR_EACH (const char *, operand, operands) {
        LIST_PUSH(parts, string_format(place ? "(Value)%s << %d" : "(Value)%s", operand, place));
        place += layout_of(layouts, op->arguments.items[operand_index])->bits;
    }
    const char *index = string_join(parts, " | ");
    TermList table = module_draft(emitter->module, op)->table;
    int width = layout_of(layouts, op->result)->bits;
    if (table.count * width > WORD_BITS) {
        return string_format("(Value)%s[%s]", table_name(emitter, op, width), index);
    }
    uint64_t word = 0;
    FOR_EACH (Term *, entry, table) {
        word |= entry_bits(emitter, entry) << (entry_index * width);
    }
    return string_format("rt_look_up(%#" PRIx64 "U, %s, %d)", word, index, width);
}
