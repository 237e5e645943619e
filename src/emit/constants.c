// Constants. Those with cells or limbs are read-only data, laid out as they would be in the heap.
#include "emit/writer.h"

#include "base/limits.h"

#include <inttypes.h>

// An array being filled.
typedef struct Pool {
    Emitter *emitter;
    const char *name;
    Text text;
    int words;
} Pool;

// Adds a block of words, and returns an expression for its address.
static const char *add_block(Pool *pool, StringList words) {
    if (!pool->name) {
        pool->name = namespace_fresh(&pool->emitter->globals, "op_constants");
    }
    if (words.count % 2) {
        LIST_PUSH(words, "0");
    }
    text_printf(&pool->text, "    %s,\n", string_join(words, ", "));
    pool->words += words.count;
    return string_format("(Value)&%s[%d]", pool->name, pool->words - words.count);
}

static const char *big_text(Pool *pool, Number number) {
    mpz_t integer;
    mpz_init(integer);
    number_to_mpz(number, integer);
    StringList words = {0};
    LIST_PUSH(words, string_format("(Value)%ld", (long)mpz_size(integer) * mpz_sgn(integer)));
    for (size_t i = 0; i < mpz_size(integer); i++) {
        LIST_PUSH(words,
                  string_format("%#lxU", (unsigned long)mpz_getlimbn(integer, (mp_size_t)i)));
    }
    mpz_clear(integer);
    return add_block(pool, words);
}

static const char *value_text(Pool *pool, Term *value);

static const char *cell_text(Pool *pool, Term *value) {
    const ConstructorLayout *cell =
        constructor_layout(pool->emitter->module->layouts, value->call.op);
    StringList words = {0};
    for (int i = 0; i < cell->words; i++) {
        LIST_PUSH(words, string_format("%d", value->call.op->index)); // stays only if headed
    }
    FOR_EACH (int, place, cell->places) {
        REQUIRE(place >= 0 && place < words.count);
        words.items[place] = value_text(pool, value->call.arguments[place_index]);
    }
    return string_format("(%s + %s)", add_block(pool, words),
                         constructor_code(pool->emitter, value->call.op));
}

static const char *new_value_text(Pool *pool, Term *value) {
    Layouts *layouts = pool->emitter->module->layouts;
    LayoutKind kind = layout_of(layouts, value->sort)->kind;
    if (kind == LAYOUT_NUMBER || kind == LAYOUT_COUNT) {
        Number number = layout_number(value);
        return number_is_small(number) ? string_format("RT_SMALL(%ld)", number_small(number))
                                       : big_text(pool, number);
    }
    if (value->sort == sort_bool()) {
        return value == term_bool(true) ? "true" : "false";
    }
    if (value->call.count == 0) {
        return constructor_code(pool->emitter, value->call.op);
    }
    return kind == LAYOUT_PACKED
               ? string_format("%#" PRIx64 "U", layout_packed_bits(layouts, value))
               : cell_text(pool, value);
}

static const char *value_text(Pool *pool, Term *value) {
    if (!map_has(&pool->emitter->constants, value)) {
        map_put(&pool->emitter->constants, value, new_value_text(pool, value));
    }
    return map_get(&pool->emitter->constants, value);
}

const char *constant_text(Emitter *emitter, Term *value) {
    Pool pool = {.emitter = emitter};
    const char *text = value_text(&pool, value);
    if (pool.name) {
        text_printf(&emitter->declarations, "static const _Alignas(16) Value %s[%d] = {\n%s};\n\n",
                    pool.name, pool.words, text_string(&pool.text));
    }
    return text;
}
