#include "emit/api_names.h"

#include "base/embedded.h"
#include "base/limits.h"
#include "emit/emit.h"
#include "emit/exports.h"
#include "emit/product.h"

#include <ctype.h>
#include <string.h>

static const char identifier_characters[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";

static const char *const primitive_words[] = {
    [PRIMITIVE_ADD] = "add",
    [PRIMITIVE_SUBTRACT] = "subtract",
    [PRIMITIVE_MULTIPLY] = "multiply",
    [PRIMITIVE_DIVIDE] = "div",
    [PRIMITIVE_MODULO] = "mod",
    [PRIMITIVE_MINIMUM] = "min",
    [PRIMITIVE_MAXIMUM] = "max",
    [PRIMITIVE_LESS] = "less",
    [PRIMITIVE_LESS_EQUAL] = "at_most",
    [PRIMITIVE_GREATER] = "greater",
    [PRIMITIVE_GREATER_EQUAL] = "at_least",
    [PRIMITIVE_SUCCESSOR] = "succ",
    [PRIMITIVE_NEGATE] = "negate",
    [PRIMITIVE_ABSOLUTE] = "abs",
    [PRIMITIVE_TO_INT] = "to_int",
    [PRIMITIVE_TO_NAT] = "to_nat",
    [PRIMITIVE_AFTER] = NULL,
};

const char *api_pattern(const char *file, const char *prefix, const char *sort_word,
                        const char *description) {
    static const char start_marker[] = "// PATTERN START\n";
    const EmbeddedFile *embedded = embedded_find(string_format("src/runtime/api_%s", file));
    REQUIRE(embedded);
    const char *at = strstr(embedded->bytes, start_marker) + strlen(start_marker);
    const char *end = strstr(at, "// PATTERN END");
    const struct {
        const char *hole;
        const char *filling;
    } holes[] = {{"Prefix", prefix}, {"Sort", sort_word}, {"DESCRIPTION", description}};
    Text text = {0};
    while (at < end) {
        int hole = 0;
        while (hole < COUNT_OF(holes) && !string_starts_with(at, holes[hole].hole)) {
            hole++;
        }
        if (hole < COUNT_OF(holes)) {
            text_add(&text, holes[hole].filling);
            at += strlen(holes[hole].hole);
        } else {
            text_add_char(&text, *at++);
        }
    }
    return text_string(&text);
}

// SORT-NUMBERS gives SortNumbers. The C library, libgc and GMP start no name with a capitalized
// word and an underscore, so no spec can clash with them.
static const char *default_prefix(const Spec *spec) {
    Text prefix = {0};
    bool has_lower_case = false;
    bool starts_word = true;
    for (const char *at = spec->name; *at;) {
        size_t length = strcspn(at, "-");
        for (const char *part = emit_identifier(string_slice(at, length)); *part; part++) {
            if (*part != '_') {
                text_add_char(&prefix, (char)(starts_word ? toupper(*part) : tolower(*part)));
                has_lower_case |= !starts_word && isalpha(*part);
            }
            starts_word = *part == '_';
        }
        starts_word = true;
        at += length + (at[length] == '-');
    }
    text_add(&prefix, has_lower_case ? "" : "Spec");
    return text_string(&prefix);
}

const char *product_prefix_fault(const char *prefix) {
    const char *const reserved[] = {"rt_", "RT_", "op_", "GC_", "mpz_", "mpn_", "ASPIK_"};
    if (!isalpha((unsigned char)*prefix) || prefix[strspn(prefix, identifier_characters)]) {
        return "it has to be an ASCII letter, then letters, digits or `_`";
    }
    for (int index = 0; index < COUNT_OF(reserved); index++) {
        if (string_starts_with(string_format("%s_", prefix), reserved[index])) {
            return string_format("generated code needs the names that start with %s",
                                 reserved[index]);
        }
    }
    return NULL;
}

// The words that a pattern declares for a sort or, with "", for the whole library.
static void add_pattern_words(StringList *words, const char *file, const char *sort_word) {
    const char *text = api_pattern(file, "@", sort_word, "");
    const char *start = string_format("@_%s%s", sort_word, *sort_word ? "_" : "");
    for (const char *at = strstr(text, start); at; at = strstr(at + 1, start)) {
        LIST_PUSH(*words, name_intern_bytes(at + 2, strspn(at + 2, identifier_characters)));
    }
}

static const char *numbered(const char *word, int number) {
    return name_intern(number == 1 ? word : string_format("%s_%d", word, number));
}

// Takes the word, or else the first of word_2, word_3, ... that is free.
static const char *take(Map *taken, const char *word) {
    int number = 1;
    while (!map_add(taken, numbered(word, number))) {
        number++;
    }
    return numbered(word, number);
}

const char *api_word(const ApiNames *names, const void *sort_or_op) {
    return map_get(&names->words, sort_or_op);
}

const char *api_type(const ApiNames *names, const Sort *sort) {
    return sort == sort_bool() ? "bool"
                               : string_format("%s_%s_t", names->prefix, api_word(names, sort));
}

const char *api_kind_word(const ApiNames *names, const Op *constructor) {
    return string_format("%s_is_%s", api_word(names, constructor->result),
                         (const char *)map_get(&names->cases, constructor));
}

const char *api_getter_word(const ApiNames *names, const Op *constructor) {
    const char *sort = api_word(names, constructor->result);
    if (constructor->result->kind == SORT_TUPLE) {
        return string_format("%s_get", sort);
    }
    return string_format("%s_get_%s", sort, (const char *)map_get(&names->cases, constructor));
}

static const char *with_sort_words(const ApiNames *names, const char *word, SortList sorts) {
    Text text = {0};
    text_add(&text, word);
    FOR_EACH (Sort *, sort, sorts) {
        text_printf(&text, "_%s", api_word(names, sort));
    }
    return text_string(&text);
}

// All the words that a sort needs under its present word.
static StringList family_of(const ApiNames *names, const Sort *sort) {
    const char *word = api_word(names, sort);
    StringList family = {0};
    add_pattern_words(&family, "sort.h", word);
    if (sort_is_number(sort)) {
        add_pattern_words(&family, "number.h", word);
    }
    if (sort->kind == SORT_DATA) {
        LIST_PUSH(family, string_format("%s_kind", word));
        LIST_PUSH(family, string_format("%s_kind_t", word));
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        LIST_PUSH(family, api_kind_word(names, constructor));
        LIST_PUSH(family, api_getter_word(names, constructor));
    }
    return family;
}

static bool take_all(Map *taken, StringList words) {
    FOR_EACH (const char *, word, words) {
        if (map_has(taken, name_intern(word))) {
            return false;
        }
    }
    FOR_EACH (const char *, word, words) {
        map_add(taken, name_intern(word));
    }
    return true;
}

// A tuple is younger than its components, so they have their words.
static void name_sort(ApiNames *names, Sort *sort) {
    Map cases = {0};
    FOR_EACH (Op *, constructor, sort->constructors) {
        map_put(&names->cases, constructor, take(&cases, emit_identifier(constructor->name)));
    }
    const char *word = sort->kind == SORT_TUPLE
                           ? with_sort_words(names, "tuple", sort->constructors.items[0]->arguments)
                           : emit_identifier(sort->name);
    int number = 0;
    do {
        map_put(&names->words, sort, numbered(word, ++number));
    } while (!take_all(&names->taken, family_of(names, sort)));
    LIST_PUSH(names->sorts, sort);
}

typedef enum Detail { DETAIL_NAME, DETAIL_ARGUMENTS, DETAIL_RESULT } Detail;

static const char *op_word(const ApiNames *names, const Op *op, Detail detail) {
    const char *word = emit_identifier(op->name);
    if (detail >= DETAIL_ARGUMENTS) {
        word = with_sort_words(names, word, op->arguments);
    }
    if (detail >= DETAIL_RESULT) {
        word = string_format("%s_to_%s", word, api_word(names, op->result));
    }
    return name_intern(word);
}

// Names the ops that this much detail tells apart, and returns the others.
static OpList name_ops(ApiNames *names, OpList ops, Detail detail) {
    Map wanted = {0};
    Map contested = {0};
    FOR_EACH (Op *, op, ops) {
        const char *word = op_word(names, op, detail);
        if (!map_add(&wanted, word) || map_has(&names->taken, word)) {
            map_add(&contested, word);
        }
    }
    OpList others = {0};
    FOR_EACH (Op *, op, ops) {
        const char *word = op_word(names, op, detail);
        if (detail < DETAIL_RESULT && map_has(&contested, word)) {
            LIST_PUSH(others, op);
        } else {
            map_put(&names->words, op, take(&names->taken, word));
        }
    }
    return others;
}

static void add_fixed_op(ApiNames *names, Op *op, const Sort *sort, const char *action) {
    const char *word = string_format("%s_%s", api_word(names, sort), action);
    map_put(&names->words, op, take(&names->taken, word));
    LIST_PUSH(names->ops, op);
}

// Names the ops that belong to a sort, and returns the user's.
static OpList collect_ops(ApiNames *names, const Program *program) {
    OpList users = {0};
    FOR_EACH (Sort *, sort, names->sorts) {
        if (sort->kind == SORT_TUPLE) {
            add_fixed_op(names, sort->constructors.items[0], sort, "make");
        }
    }
    FOR_EACH (Op *, op, program->exports) {
        if (op->kind == OP_PRIMITIVE && primitive_words[op->primitive]) {
            add_fixed_op(names, op, op->arguments.items[0], primitive_words[op->primitive]);
        } else if (op->kind == OP_DEFINED ||
                   (op->kind == OP_CONSTRUCTOR && op->result != sort_bool())) {
            LIST_PUSH(users, op);
        }
    }
    LIST_APPEND(names->ops, users);
    return users;
}

ApiNames api_names_new(const Program *program, const char *prefix) {
    ApiNames names = {.prefix = prefix ? prefix : default_prefix(program->spec)};
    StringList common = {0};
    add_pattern_words(&common, "common.h", "");
    LIST_PUSH(common, "INCLUDED");
    take_all(&names.taken, common);
    map_put(&names.words, sort_bool(), "bool");
    SortList sorts = exported_sorts(program);
    FOR_EACH (Sort *, sort, sorts) {
        if (sort != sort_bool()) {
            name_sort(&names, sort);
        }
    }
    OpList unnamed = collect_ops(&names, program);
    for (Detail detail = DETAIL_NAME; detail <= DETAIL_RESULT; detail++) {
        unnamed = name_ops(&names, unnamed, detail);
    }
    return names;
}
