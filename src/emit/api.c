#include "emit/api.h"

#include "base/files.h"
#include "core/print.h"
#include "emit/api_names.h"
#include "emit/exports.h"

#include <string.h>

enum { LINE_WIDTH = 100 };

typedef struct Writer {
    Emitter *emitter;
    ApiNames names;
    Text header;
    Text source;
} Writer;

// `type name(parameters)`, with a parameter on each line if one line is too short.
static const char *prototype(const char *type, const char *name, StringList parameters) {
    const char *line = string_format("%s %s(%s)", type, name, string_join(parameters, ", "));
    if (strlen(line) + strlen(" {") <= LINE_WIDTH) {
        return line;
    }
    return string_format("%s %s(\n    %s)", type, name, string_join(parameters, ",\n    "));
}

// Declares a function that returns a status, and opens its definition.
static void start_function(Writer *writer, const char *word, StringList parameters) {
    const char *prefix = writer->names.prefix;
    const char *head = prototype(string_format("%s_status_t", prefix),
                                 string_format("%s_%s", prefix, word), parameters);
    text_printf(&writer->header, "%s;\n", head);
    text_printf(&writer->source, "\n%s {\n", head);
}

static const char *word_member(const Sort *sort) {
    return sort == sort_bool() ? "" : ".word";
}

static void add_pattern(Writer *writer, const char *name, Sort *sort) {
    const char *prefix = writer->names.prefix;
    const char *word = sort ? api_word(&writer->names, sort) : "";
    const char *description = sort ? emit_sort_reference(writer->emitter, sort) : "";
    text_printf(&writer->header, "\n%s",
                api_pattern(string_format("%s.h", name), prefix, word, description));
    text_printf(&writer->source, "\n%s",
                api_pattern(string_format("%s.c", name), prefix, word, description));
}

static void add_types(Writer *writer) {
    text_add(&writer->header,
             "\n// A type for each sort but bool. Only the library may make or read the word.\n");
    FOR_EACH (Sort *, sort, writer->names.sorts) {
        const char *type = api_type(&writer->names, sort);
        text_printf(&writer->header, "typedef struct %s { uintptr_t word; } %s;\n", type, type);
    }
}

static void add_kinds(Writer *writer, Sort *sort) {
    const ApiNames *names = &writer->names;
    const char *function = string_format("%s_%s_kind", names->prefix, api_word(names, sort));
    StringList kinds = {0};
    FOR_EACH (Op *, constructor, sort->constructors) {
        LIST_PUSH(kinds, string_format("%s_%s", names->prefix, api_kind_word(names, constructor)));
    }
    const char *head =
        string_format("%s_t %s(%s value)", function, function, api_type(names, sort));
    text_printf(&writer->header,
                "\n// Which constructor made a value.\ntypedef enum %s_t {\n    %s\n} %s_t;\n%s;\n",
                function, string_join(kinds, ",\n    "), function, head);
    text_printf(&writer->source,
                "\n%s {\n    const RtSort *sort = %s;\n"
                "    return (%s_t)(rt_constructor_of(sort, value.word) - sort->constructors);\n}\n",
                head, emit_sort_reference(writer->emitter, sort), function);
}

static void add_getter(Writer *writer, Op *constructor) {
    const ApiNames *names = &writer->names;
    StringList parameters = {0};
    LIST_PUSH(parameters, string_format("%s value", api_type(names, constructor->result)));
    FOR_EACH (Sort *, field, constructor->arguments) {
        LIST_PUSH(parameters,
                  string_format("%s *field%d", api_type(names, field), field_index + 1));
    }
    start_function(writer, api_getter_word(names, constructor), parameters);
    text_printf(&writer->source,
                "    Value fields[%d] = {0};\n"
                "    int status = rt_serve_fields(%s, value.word, fields);\n",
                constructor->arguments.count,
                emit_constructor_reference(writer->emitter, constructor));
    FOR_EACH (Sort *, field, constructor->arguments) {
        text_printf(&writer->source,
                    "    if (status == RT_DONE && field%d) {\n"
                    "        %sfield%d%s = fields[%d];\n    }\n",
                    field_index + 1, field == sort_bool() ? "*" : "", field_index + 1,
                    field == sort_bool() ? "" : "->word", field_index);
    }
    text_add(&writer->source, "    return status;\n}\n");
}

static void add_getters(Writer *writer, const Sort *sort) {
    const char *comment = "\n// The fields of a value that the constructor made; pass NULL for "
                          "those that you do not need.\n";
    FOR_EACH (Op *, constructor, sort->constructors) {
        if (constructor->arguments.count > 0) {
            text_add(&writer->header, comment);
            comment = "";
            add_getter(writer, constructor);
        }
    }
}

static void add_sort(Writer *writer, Sort *sort) {
    const char *note = sort->kind == SORT_LOOSE ? ", which is loose and so has no values" : "";
    text_printf(&writer->header, "\n%s",
                comment_line(string_format("---- The sort %s%s", sort->name, note)));
    add_pattern(writer, "sort", sort);
    if (sort_is_number(sort)) {
        add_pattern(writer, "number", sort);
    } else if (sort->kind == SORT_DATA) {
        add_kinds(writer, sort);
    }
    add_getters(writer, sort);
}

static const char *op_comment(const Op *op) {
    if (op->kind == OP_CONSTRUCTOR && op->result->kind == SORT_TUPLE) {
        return comment_line(string_format("Makes a %s.", op->result->name));
    }
    Span span = op->definition ? op->definition->span : op->span;
    if (op->kind == OP_PRIMITIVE || !span.source) {
        return comment_line(declaration_text(op));
    }
    return comment_line(string_format("%s (%s at %s:%d)", declaration_text(op),
                                      op->kind == OP_CONSTRUCTOR ? "a constructor" : "defined",
                                      path_name(span.source->path), span_position(span).line));
}

static void add_op(Writer *writer, Op *op) {
    const ApiNames *names = &writer->names;
    StringList parameters = {0};
    StringList words = {0};
    FOR_EACH (Sort *, sort, op->arguments) {
        LIST_PUSH(parameters,
                  string_format("%s argument%d", api_type(names, sort), sort_index + 1));
        LIST_PUSH(words, string_format("argument%d%s", sort_index + 1, word_member(sort)));
    }
    LIST_PUSH(parameters, string_format("%s *result", api_type(names, op->result)));
    text_printf(&writer->header, "\n%s", op_comment(op));
    start_function(writer, api_word(names, op), parameters);
    bool is_test = op->result == sort_bool();
    bool is_constructor = op->kind == OP_CONSTRUCTOR;
    text_printf(
        &writer->source,
        "    const Value arguments[] = {%s};\n    return rt_serve_%s(%s, arguments, %s);\n}\n",
        words.count > 0 ? string_join(words, ", ") : "0",
        is_constructor ? "construct"
        : is_test      ? "test"
                       : "call",
        is_constructor ? emit_constructor_reference(writer->emitter, op)
                       : emit_entry_function(writer->emitter, op),
        is_test ? "result" : "&result->word");
}

Api api_generate(Emitter *emitter, const Program *program, const char *prefix) {
    Writer writer = {.emitter = emitter, .names = api_names_new(program, prefix)};
    emit_require_runtime(emitter, "conversions");
    text_printf(&writer.header,
                "#ifndef %s_INCLUDED\n#define %s_INCLUDED\n\n"
                "#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\n"
                "#include <stdio.h>\n\n#include <gmp.h>\n\n"
                "#ifdef __cplusplus\nextern \"C\" {\n#endif\n",
                writer.names.prefix, writer.names.prefix);
    add_pattern(&writer, "common", NULL);
    add_types(&writer);
    FOR_EACH (Sort *, sort, writer.names.sorts) {
        add_sort(&writer, sort);
    }
    text_add(&writer.header, "\n// ---- The ops\n");
    FOR_EACH (Op *, op, writer.names.ops) {
        add_op(&writer, op);
    }
    text_add(&writer.header, "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n");
    return (Api){text_string(&writer.header), text_string(&writer.source)};
}
