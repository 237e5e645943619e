// The descriptions of sorts that src/runtime/shape.h works from.
#include "emit/writer.h"

#include "emit/exports.h"

#include <inttypes.h>

static const char *sort_stem(const Sort *sort) {
    return sort->kind == SORT_TUPLE ? "tuple" : emit_identifier(sort->name);
}

const char *constructor_code(Emitter *emitter, const Op *constructor) {
    Sort *sort = constructor->result;
    if (map_add(&emitter->enumerated, sort)) {
        text_printf(&emitter->declarations, "%senum {\n",
                    comment_line(string_format("The constructors of %s.", sort->name)));
        FOR_EACH (Op *, member, sort->constructors) {
            const char *stem = sort->kind == SORT_TUPLE ? "tuple" : emit_identifier(member->name);
            const char *name = namespace_fresh(&emitter->globals, string_format("op_%s", stem));
            map_put(&emitter->globals.names, member, name);
            text_printf(&emitter->declarations, "    %s = %" PRIu64 ",\n", name,
                        constructor_layout(emitter->module->layouts, member)->code);
        }
        text_add(&emitter->declarations, "};\n\n");
    }
    return map_get(&emitter->globals.names, constructor);
}

// What follows `rt_sort_`, `rt_makers_` and `rt_fields_`.
static const char *description_name(Emitter *emitter, Sort *sort) {
    if (!map_has(&emitter->described, sort)) {
        const char *name =
            namespace_fresh(&emitter->globals, string_format("of_%s", sort_stem(sort)));
        map_put(&emitter->described, sort, name);
    }
    return map_get(&emitter->described, sort);
}

const char *emit_sort_reference(Emitter *emitter, Sort *sort) {
    return string_format("&rt_sort_%s", description_name(emitter, sort));
}

const char *emit_constructor_reference(Emitter *emitter, Op *constructor) {
    return string_format("&rt_makers_%s[%d]", description_name(emitter, constructor->result),
                         constructor->index);
}

static const char *layout_text(const Sort *sort, const Layout *layout) {
    switch (layout->kind) {
    case LAYOUT_NUMBER:
        return sort->kind == SORT_NAT ? "RT_NAT" : "RT_INT";
    case LAYOUT_COUNT:
        return "RT_COUNT";
    case LAYOUT_PACKED:
        return "RT_PACKED";
    default:
        return "RT_CELLS";
    }
}

static void write_constructors(Emitter *emitter, Text *text, Sort *sort, const Layout *layout) {
    const char *name = description_name(emitter, sort);
    Text fields = {0};
    Text constructors = {0};
    int field_count = 0;
    FOR_EACH (Op *, constructor, sort->constructors) {
        const ConstructorLayout *cell = &layout->constructors[constructor_index];
        int arity = constructor->arguments.count;
        text_printf(&constructors, "    {%s, &rt_sort_%s, %d, %s, %" PRIu64 ", %d},\n",
                    emit_string_literal(constructor->name), name, arity,
                    arity ? string_format("&rt_fields_%s[%d]", name, field_count) : "NULL",
                    cell->code, cell->words);
        FOR_EACH (Sort *, field, constructor->arguments) {
            text_printf(&fields, "    {%s, %d},\n", emit_sort_reference(emitter, field),
                        cell->places.items[field_index]);
        }
        field_count += arity;
    }
    if (field_count > 0) {
        text_printf(text, "static const RtField rt_fields_%s[] = {\n%s};\n", name,
                    text_string(&fields));
    }
    text_printf(text, "static const RtConstructor rt_makers_%s[] = {\n%s};\n", name,
                text_string(&constructors));
}

static void write_description(Emitter *emitter, Text *text, Sort *sort) {
    const Layout *layout = layout_of(emitter->module->layouts, sort);
    const char *name = description_name(emitter, sort);
    int count = sort_is_number(sort) ? 0 : sort->constructors.count;
    if (count > 0) {
        write_constructors(emitter, text, sort, layout);
    }
    Op *empty = NULL;
    Op *link = NULL;
    text_printf(
        text, "static const RtSort rt_sort_%s = {\n    %s, %s, %s, %s, %d, %s, %d, %d};\n\n", name,
        emit_string_literal(sort->name), layout_text(sort, layout),
        sort->kind == SORT_TUPLE ? "true" : "false",
        sort_is_list(sort, &empty, &link) ? "true" : "false", count,
        count ? string_format("rt_makers_%s", name) : "NULL", layout->index_bits, layout->bits);
}

void write_descriptions(Emitter *emitter) {
    Text definitions = {0};
    FOR_EACH (MapEntry, entry, emitter->described.entries) {
        text_printf(&emitter->descriptions, "RT_EXTERN const RtSort rt_sort_%s;\n",
                    (const char *)entry.value);
        write_description(emitter, &definitions, (Sort *)entry.key);
    }
    text_printf(&emitter->descriptions, "\n%s", text_string(&definitions));
}
