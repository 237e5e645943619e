#include "runtime/shape.h"

#include "runtime/memory.h"
#include "runtime/number.h"
#include "runtime/stack.h"

RT_API Value rt_construct(const RtConstructor *constructor, const Value *fields) {
    if (constructor->arity == 0) {
        return constructor->code;
    }
    if (constructor->sort->layout == RT_COUNT) {
        return rt_add(fields[0], RT_SMALL(1));
    }
    if (constructor->sort->layout == RT_PACKED) {
        Value bits = constructor->code;
        for (int i = 0; i < constructor->arity; i++) {
            bits |= fields[i] << constructor->fields[i].place;
        }
        return bits;
    }
    Value *cell = rt_new((size_t)constructor->words);
    cell[0] = (Value)(constructor - constructor->sort->constructors); // stays only if headed
    for (int i = 0; i < constructor->arity; i++) {
        cell[constructor->fields[i].place] = fields[i];
    }
    return (Value)cell + constructor->code;
}

RT_API const RtConstructor *rt_constructor_of(const RtSort *sort, Value value) {
    switch (sort->layout) {
    case RT_COUNT:
        return &sort->constructors[(value == RT_SMALL(0)) != (sort->constructors[0].arity == 0)];
    case RT_PACKED:
        return &sort->constructors[rt_bits(value, 0, sort->index_bits)];
    default:
        return &sort->constructors[rt_index(value)];
    }
}

RT_API Value rt_field(const RtConstructor *constructor, Value value, int index) {
    const RtField *field = &constructor->fields[index];
    switch (constructor->sort->layout) {
    case RT_COUNT:
        return rt_decrease(value, RT_SMALL(1));
    case RT_PACKED:
        return rt_bits(value, field->place, field->sort->bits);
    default:
        return rt_cell(value, constructor->code)[field->place];
    }
}

// The values that a walk has yet to visit, each with its sort and, for equality, its partner.
static RtStack rt_pending;

enum { RT_PENDING_WORDS = 3 };

RT_INLINE Value *rt_postpone(Value *top, const RtSort *sort, Value left, Value right) {
    top = rt_push(&rt_pending, top, RT_PENDING_WORDS);
    top[0] = (Value)sort;
    top[1] = left;
    top[2] = right;
    return top + RT_PENDING_WORDS;
}

static bool rt_same_without_cells(const RtSort *sort, Value left, Value right) {
    return sort->layout == RT_PACKED ? left == right : rt_same_number(left, right);
}

// Compares the outermost constructors and their simple fields, and postpones the other fields.
// The last field is visited last, so a list of any length takes one entry.
RT_INLINE bool rt_same_outermost(Value **top, const RtSort *sort, Value left, Value right) {
    const RtConstructor *constructor = &sort->constructors[rt_index(left)];
    if (rt_index(left) != rt_index(right)) {
        return false;
    }
    for (int i = constructor->arity - 1; i >= 0; i--) {
        const RtField *field = &constructor->fields[i];
        Value first = rt_cell(left, constructor->code)[field->place];
        Value second = rt_cell(right, constructor->code)[field->place];
        if (first != second && field->sort->layout == RT_CELLS) {
            *top = rt_postpone(*top, field->sort, first, second);
        } else if (first != second && !rt_same_without_cells(field->sort, first, second)) {
            return false;
        }
    }
    return true;
}

RT_API bool rt_equal(const RtSort *sort, Value left, Value right) {
    if (left == right || sort->layout != RT_CELLS) {
        return left == right || rt_same_without_cells(sort, left, right);
    }
    Value *top = rt_postpone(rt_pending.base, sort, left, right);
    bool is_equal = true;
    while (rt_has_frame(&rt_pending, &top)) {
        top -= RT_PENDING_WORDS;
        left = rt_take(&top[1]);
        right = rt_take(&top[2]);
        is_equal = is_equal && rt_same_outermost(&top, (const RtSort *)top[0], left, right);
    }
    return is_equal;
}

static uint64_t rt_hash_word(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
    return hash ^ (hash >> 32);
}

static uint64_t rt_hash_without_cells(uint64_t hash, const RtSort *sort, Value value) {
    if (sort->layout == RT_PACKED || rt_is_small(value)) {
        return rt_hash_word(hash, value);
    }
    const RtBig *big = (const RtBig *)value;
    for (mp_size_t i = 0; i < big->size || i < -big->size; i++) {
        hash = rt_hash_word(hash, big->limbs[i]);
    }
    return rt_hash_word(hash, (uint64_t)big->size);
}

RT_API uint64_t rt_hash(const RtSort *sort, Value value) {
    uint64_t hash = 1;
    Value *top = rt_postpone(rt_pending.base, sort, value, 0);
    while (rt_has_frame(&rt_pending, &top)) {
        top -= RT_PENDING_WORDS;
        sort = (const RtSort *)top[0];
        value = rt_take(&top[1]);
        if (sort->layout != RT_CELLS) {
            hash = rt_hash_without_cells(hash, sort, value);
            continue;
        }
        const RtConstructor *constructor = &sort->constructors[rt_index(value)];
        hash = rt_hash_word(hash, rt_index(value));
        for (int i = constructor->arity - 1; i >= 0; i--) {
            top = rt_postpone(top, constructor->fields[i].sort, rt_field(constructor, value, i), 0);
        }
    }
    return hash;
}
