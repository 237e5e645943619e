// Tables that are filled on demand: a value is stored when the recursion has computed it. A table
// starts hashed, and moves its entries to an array once their keys fill enough of a box.
//
// Keys are compared as words. A table is only a cache: it may forget.
//
// The macro ASPIK_DEMAND_ALLOWANCE helps to find faults: it replaces every finite allowance, so
// with 0 even the smallest input is swept, and with -1 none is.
#ifndef ASPIK_RUNTIME_TABLE_H
#define ASPIK_RUNTIME_TABLE_H

#include "runtime/shape.h"
#include "runtime/store.h"

// Small numbers from `first` on, as words; `span` is twice their count.
typedef struct RtRange {
    Value first;
    Value span;
} RtRange;

typedef struct RtTable {
    Value *dense; // the values for the keys in `box`, or NULL
    RtRange box[RT_WORDS_MOST];
    size_t volume;
    Value *slots; // for all other keys: the value, then the key
    size_t capacity;
    size_t count; // of the slots in use
    size_t total; // of all the entries
    size_t hits;  // since the slots last grew or were cleared
    size_t clearings;
} RtTable;

// The tables of one outermost call, one for each op.
typedef struct RtTables {
    RtStore store;
    long allowance;  // how many more values may be computed; negative for any number
    Value *interned; // pairs of a value and its hash
    size_t interned_capacity;
    size_t interned_count;
    RtTable tables[];
} RtTables;

// Empty tables, as a word. Close them with `rt_store_close`. All counts here are small numbers.
RT_API Value rt_table_open(Value table_count, Value allowance);

// Whether one more value may be computed.
RT_INLINE bool rt_table_spend(Value tables) {
    long *allowance = &((RtTables *)tables)->allowance;
    return *allowance < 0 || (*allowance > 0 && (*allowance)-- > 0);
}

// One word for all equal values of the sort, as long as the tables remember; with NULL, for all
// equal numbers.
RT_API Value rt_table_intern(const RtSort *sort, Value tables, Value value);

// The key for a number, and for a value of a sort that has only constants.
RT_INLINE Value rt_table_number_key(Value tables, Value number) {
    return RT_LIKELY(rt_is_small(number)) ? number : rt_table_intern(NULL, tables, number);
}

RT_INLINE Value rt_table_constant_key(Value constant) {
    return RT_SMALL(constant);
}

// The key's place in the array, or NULL.
RT_INLINE Value *rt_table_dense_place(const RtTable *table, const Value *keys, int arity) {
    size_t place = 0;
    for (int i = 0; i < arity; i++) {
        Value offset = keys[i] - table->box[i].first;
        if (offset >= table->box[i].span || !rt_is_small(keys[i])) {
            return NULL;
        }
        place = place * (table->box[i].span / 2) + offset / 2;
    }
    return table->dense + place;
}

// The slot that has the key, else the free one where it belongs.
RT_INLINE Value *rt_table_slot(const RtTable *table, const Value *keys, int arity) {
    uint64_t hash = 0;
    for (int i = 0; i < arity; i++) {
        hash = (hash ^ keys[i]) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 32;
    }
    for (size_t at = hash * 0xbf58476d1ce4e5b9U >> 24;; at++) {
        Value *slot = table->slots + (at & (table->capacity - 1)) * (size_t)(arity + 1);
        Value difference = 0;
        for (int i = 0; i < arity; i++) {
            difference |= slot[i + 1] ^ keys[i];
        }
        if (slot[0] == RT_UNKNOWN || !difference) {
            return slot;
        }
    }
}

RT_INLINE Value rt_table_find_words(Value tables, Value index, RtWords keys) {
    RtTable *table = &((RtTables *)tables)->tables[rt_small_value(index)];
    const Value *place = rt_table_dense_place(table, keys.items, keys.count);
    if (place || table->count == 0) {
        return place ? *place : RT_UNKNOWN;
    }
    Value value = *rt_table_slot(table, keys.items, keys.count);
    table->hits += value != RT_UNKNOWN;
    return value;
}

RT_API __attribute__((noinline)) Value rt_table_keep_words(Value tables, Value index, Value value,
                                                           RtWords keys);

// The value for the keys in table `index`, or RT_UNKNOWN.
#define rt_table_find(tables, index, ...) rt_table_find_words(tables, index, RT_WORDS(__VA_ARGS__))

// Stores the value for the keys, and returns it.
#define rt_table_keep(tables, index, value, ...)                                                   \
    rt_table_keep_words(tables, index, value, RT_WORDS(__VA_ARGS__))

#endif
