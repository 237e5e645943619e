#include "emit/signature_table.h"

#include "emit/exports.h"
#include "runtime/signature.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

typedef struct Row {
    const char *name;
    int position; // keeps overloadings in the order of declaration
    const char *kind;
    bool is_listed;
    SortList arguments;
    Sort *result;
    Op *op; // the constructor or callee, if the kind has one
} Row;

typedef LIST(Row) RowList;

static void add_row(RowList *rows, Row row) {
    row.position = rows->count;
    LIST_PUSH(*rows, row);
}

static SortList repeated(Sort *sort, int count) {
    SortList sorts = {0};
    while (sorts.count < count) {
        LIST_PUSH(sorts, sort);
    }
    return sorts;
}

static void add_comparison(RowList *rows, const char *name, const char *kind, Sort *sort) {
    add_row(
        rows,
        (Row){.name = name, .kind = kind, .arguments = repeated(sort, 2), .result = sort_bool()});
}

static void add_ascription(RowList *rows, Sort *sort) {
    Text name = {0};
    text_add(&name, RT_ASCRIPTION_NAME);
    for (const char *at = sort->name; *at; at++) {
        text_add_bytes(&name, at, *at != ' ');
    }
    add_row(rows,
            (Row){text_string(&name), 0, "RT_OP_ASCRIPTION", false, repeated(sort, 1), sort, NULL});
}

static Row row_of_op(Op *op) {
    const char *kind = op->kind == OP_CONSTRUCTOR ? "RT_OP_CONSTRUCTOR"
                       : op->kind == OP_LOOSE     ? "RT_OP_LOOSE"
                                                  : "RT_OP_CALL";
    bool is_listed = op->kind == OP_DEFINED || op->kind == OP_CONSTRUCTOR;
    return (Row){op->name, 0, kind, is_listed, op->arguments, op->result, op};
}

// The program cannot normalize Unicode, so it also knows each name with its accents taken apart.
static void add_op(RowList *rows, Op *op) {
    Row row = row_of_op(op);
    add_row(rows, row);
    char *decomposed = (char *)utf8proc_NFD((const utf8proc_uint8_t *)op->name);
    if (decomposed && !string_equal(decomposed, op->name)) {
        row.name = name_intern(decomposed);
        row.is_listed = false;
        add_row(rows, row);
    }
    free(decomposed);
}

static void add_notation(RowList *rows, Sort *sort) {
    Op *empty = NULL;
    Op *link = NULL;
    if (sort_is_number(sort)) {
        add_row(rows, (Row){.name = RT_NUMERAL_NAME, .kind = "RT_OP_NUMERAL", .result = sort});
    } else if (sort->kind == SORT_TUPLE) {
        Row row = row_of_op(sort->constructors.items[0]);
        row.name = RT_TUPLE_NAME;
        row.is_listed = false;
        add_row(rows, row);
    } else if (sort_is_list(sort, &empty, &link)) {
        SortList element = repeated(link->arguments.items[0], 1);
        add_row(rows, (Row){RT_LIST_NAME, 0, "RT_OP_LIST", false, element, sort, link});
    }
}

static int compare_rows(const void *left, const void *right) {
    int order = strcmp(((const Row *)left)->name, ((const Row *)right)->name);
    return order ? order : ((const Row *)left)->position - ((const Row *)right)->position;
}

static RowList rows_of(const Program *program, bool has_operators) {
    RowList rows = {0};
    FOR_EACH (Op *, op, program->exports) {
        if (op->primitive != PRIMITIVE_EQUAL) {
            add_op(&rows, op);
        }
    }
    FOR_EACH (Op *, op, program->spec->visible) {
        if (op->kind == OP_LOOSE) {
            add_op(&rows, op);
        }
    }
    SortList sorts = exported_sorts(program);
    FOR_EACH (Sort *, sort, sorts) {
        add_notation(&rows, sort);
        if (has_operators) {
            add_comparison(&rows, "=", "RT_OP_EQUAL", sort);
            add_comparison(&rows, "/=", "RT_OP_UNEQUAL", sort);
            add_ascription(&rows, sort);
        }
    }
    if (has_operators) {
        add_comparison(&rows, "and", "RT_OP_AND", sort_bool());
        add_comparison(&rows, "or", "RT_OP_OR", sort_bool());
    }
    if (rows.count > 0) {
        qsort(rows.items, (size_t)rows.count, sizeof(Row), compare_rows);
    }
    return rows;
}

static void print_row(Text *text, Emitter *emitter, const Row *row, bool has_owning_entries) {
    text_printf(text, "    {.name = %s, .kind = %s,%s .result = %s", emit_string_literal(row->name),
                row->kind, row->is_listed ? " .is_listed = true," : "",
                emit_sort_reference(emitter, row->result));
    if (row->arguments.count > 0) {
        StringList sorts = {0};
        FOR_EACH (Sort *, sort, row->arguments) {
            LIST_PUSH(sorts, emit_sort_reference(emitter, sort));
        }
        text_printf(text, ",\n     .arity = %d, .arguments = (const RtSort *const[]){%s}",
                    sorts.count, string_join(sorts, ", "));
    }
    if (row->op && row->op->kind == OP_CONSTRUCTOR) {
        text_printf(text, ",\n     .constructor = %s",
                    emit_constructor_reference(emitter, row->op));
    } else if (row->op && row->op->kind != OP_LOOSE) {
        text_printf(text, ",\n     .borrowing = %s", emit_entry(emitter, row->op, false));
        text_printf(text, ", .owning = %s", emit_entry(emitter, row->op, has_owning_entries));
    }
    text_add(text, "},\n");
}

void signature_table_generate(Text *text, Emitter *emitter, const Program *program,
                              FileFormat format, bool has_owning_entries) {
    bool has_operators = format != FORMAT_REC;
    RowList rows = rows_of(program, has_operators);
    emit_require_runtime(emitter, "program");
    text_add(text, "// What a term may name.\nstatic const RtOp rt_ops[] = {\n");
    for (int index = 0; index < rows.count; index++) {
        print_row(text, emitter, &rows.items[index], has_owning_entries);
    }
    text_printf(text,
                "%s};\n\n"
                "int main(int count, char **arguments) {\n"
                "    static const RtSignature signature = {%s, %s, %d, rt_ops};\n"
                "    return rt_main(&signature, count, arguments);\n"
                "}\n",
                rows.count > 0 ? "" : "    {0},\n", emit_string_literal(program->spec->name),
                has_operators ? "true" : "false", rows.count);
}
