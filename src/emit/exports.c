#include "emit/exports.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

static void add_sorts_of(Map *seen, SortList *sorts, const Op *op) {
    for (int index = 0; index <= op->arguments.count; index++) {
        Sort *sort = index < op->arguments.count ? op->arguments.items[index] : op->result;
        if (map_add(seen, sort)) {
            LIST_PUSH(*sorts, sort);
        }
    }
}

static int compare_sorts(const void *left, const void *right) {
    return (*(Sort *const *)left)->id - (*(Sort *const *)right)->id;
}

SortList exported_sorts(const Program *program) {
    Map seen = {0};
    SortList sorts = {0};
    map_add(&seen, sort_bool());
    LIST_PUSH(sorts, sort_bool());
    FOR_EACH (Op *, op, program->exports) {
        add_sorts_of(&seen, &sorts, op);
    }
    FOR_EACH (Sort *, sort, sorts) {
        FOR_EACH (Op *, constructor, sort->constructors) {
            add_sorts_of(&seen, &sorts, constructor);
        }
    }
    qsort(sorts.items, (size_t)sorts.count, sizeof(Sort *), compare_sorts);
    return sorts;
}

// Line ends would close a comment, a backslash or trigraph could continue it, and marks of writing
// direction could hide code in it.
static bool is_safe_in_comment(const char *text, utf8proc_int32_t character) {
    utf8proc_category_t category = utf8proc_category(character);
    return character != '\\' && !string_starts_with(text, "?\?") &&
           category != UTF8PROC_CATEGORY_CC && category != UTF8PROC_CATEGORY_CF &&
           category != UTF8PROC_CATEGORY_ZL && category != UTF8PROC_CATEGORY_ZP;
}

const char *comment_line(const char *text) {
    Text line = {0};
    text_add(&line, "// ");
    for (const char *end = text + strlen(text); text < end;) {
        utf8proc_int32_t character = 0;
        utf8proc_ssize_t length =
            utf8proc_iterate((const utf8proc_uint8_t *)text, end - text, &character);
        if (length > 0 && is_safe_in_comment(text, character)) {
            text_add_bytes(&line, text, (size_t)length);
        } else {
            text_add_char(&line, '_');
        }
        text += length > 0 ? length : 1;
    }
    text_add_char(&line, '\n');
    return text_string(&line);
}
