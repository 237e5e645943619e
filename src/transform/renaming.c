#include "transform/renaming.h"

#include "syntax/parse.h"

#include <ctype.h>
#include <string.h>

// Whether the text reads as just this name, which rules out keywords.
static bool reads_as_name(const char *name) {
    Source *source = source_of_text("<name>", name);
    const Expression *read = parse_expression((Span){source, 0, source->length}, NEW(Diagnostics));
    return read && read->kind == EXPRESSION_APPLY && string_equal(read->apply.name.text, name);
}

const char *renaming_legal(const char *name) {
    if (reads_as_name(name)) {
        return name;
    }
    Text legal = {0};
    text_add(&legal, isalpha((unsigned char)name[0]) ? "" : "x");
    for (const char *at = name; *at; at++) {
        text_add_char(&legal, isalnum((unsigned char)*at) ? *at : '_');
    }
    text_add(&legal, reads_as_name(text_string(&legal)) ? "" : "_");
    return text_string(&legal);
}

static const char *numbered(const char *name, int number) {
    int length = (int)strcspn(name, "?");
    return name_intern(number > 1 ? string_format("%.*s%d%s", length, name, number, name + length)
                                  : name);
}

static const char *signature_key(const char *name, SortList arguments) {
    Text key = {0};
    text_add(&key, name);
    FOR_EACH (Sort *, sort, arguments) {
        text_printf(&key, " %d", sort->id);
    }
    return name_intern(text_string(&key));
}

static void reserve_op(Renaming *renaming, const Op *op) {
    map_add(&renaming->op_names, op->name);
    map_add(&renaming->signatures, signature_key(op->name, op->arguments));
}

Renaming renaming_new(void) {
    Renaming renaming = {0};
    Sort *const sorts[] = {sort_bool(), sort_nat(), sort_int()};
    for (int i = 0; i < COUNT_OF(sorts); i++) {
        map_add(&renaming.sort_names, sorts[i]->name);
        for (Primitive primitive = PRIMITIVE_NOT; primitive < PRIMITIVE_IS; primitive++) {
            if (op_primitive(primitive, sorts[i])) {
                reserve_op(&renaming, op_primitive(primitive, sorts[i]));
            }
        }
    }
    FOR_EACH (Op *, truth, sort_bool()->constructors) {
        reserve_op(&renaming, truth);
    }
    return renaming;
}

void renaming_reserve(Renaming *renaming, Contents contents) {
    FOR_EACH (Sort *, sort, contents.sorts) {
        map_add(&renaming->sort_names, sort->name);
    }
    FOR_EACH (Op *, op, contents.ops) {
        reserve_op(renaming, op);
    }
}

Op *renaming_copy_op(Renaming *renaming, Op *op) {
    SortList arguments = {0};
    FOR_EACH (Sort *, sort, op->arguments) {
        LIST_PUSH(arguments, sort_translate(sort, &renaming->translation));
    }
    bool keeps_symbol =
        op_is_infix(op) && !map_has(&renaming->signatures, signature_key(op->name, arguments));
    const char *stem = keeps_symbol ? op->name : renaming_legal(op->name);
    const char *name = NULL;
    for (int number = 1; !name; number++) {
        name = numbered(stem, number);
        if (map_has(&renaming->signatures, signature_key(name, arguments)) ||
            (op->origin && map_has(&renaming->op_names, name))) {
            name = NULL;
        }
    }
    Op *copy = op_new(name, arguments, sort_translate(op->result, &renaming->translation));
    copy->is_private = op->is_private;
    reserve_op(renaming, copy);
    map_put(&renaming->translation.ops, op, copy);
    return copy;
}

void renaming_copy_sorts(Renaming *renaming, SortList sorts) {
    FOR_EACH (Sort *, sort, sorts) {
        const char *stem = renaming_legal(sort->name);
        int number = 1;
        while (!map_add(&renaming->sort_names, numbered(stem, number))) {
            number++;
        }
        Sort *copy = sort_new(numbered(stem, number));
        copy->prefix_only = sort->prefix_only;
        map_put(&renaming->translation.sorts, sort, copy);
    }
    FOR_EACH (Sort *, sort, sorts) {
        FOR_EACH (Op *, constructor, sort->constructors) {
            sort_add_constructor(renaming_copy_op(renaming, constructor));
        }
    }
}
