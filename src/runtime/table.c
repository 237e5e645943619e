#include "runtime/table.h"

#include <limits.h>

enum {
    RT_FIRST_SLOTS = 16,
    RT_LEAST_BOXED = 1024,      // fewer entries stay hashed
    RT_CELLS_PER_ENTRY = 12,    // an array may have this many; a slot takes about half as much room
    RT_TRUSTED_SLOTS = 1 << 18, // more have to earn their memory
    RT_ENTRIES_PER_HIT = 32,
    RT_CLEARINGS_PER_GROWTH = 16,
};

RT_API Value rt_table_open(Value table_count, Value allowance) {
    RtTables *tables =
        rt_store_open(sizeof(RtTables) + (size_t)rt_small_value(table_count) * sizeof(RtTable));
    tables->allowance = rt_small_value(allowance);
#ifdef ASPIK_DEMAND_ALLOWANCE
    tables->allowance = tables->allowance < 0 ? -1 : ASPIK_DEMAND_ALLOWANCE;
#endif
    return (Value)tables;
}

static uint64_t rt_big_hash(Value number) {
    const RtBig *big = (const RtBig *)number;
    uint64_t hash = (uint64_t)big->size;
    for (mp_size_t i = 0; i < big->size || i < -big->size; i++) {
        hash = ((hash ^ (hash >> 29)) + big->limbs[i]) * 0x9e3779b97f4a7c15U;
    }
    return hash ^ (hash >> 32);
}

static void rt_interned_grow(RtTables *tables) {
    size_t capacity = tables->interned ? tables->interned_capacity * 2 : RT_FIRST_SLOTS;
    Value *pairs = rt_store_array(&tables->store, capacity * 2);
    for (size_t i = 0; i < tables->interned_capacity; i++) {
        const Value *pair = &tables->interned[i * 2];
        if (pair[0] != RT_UNKNOWN) {
            size_t at = pair[1] & (capacity - 1);
            while (pairs[at * 2] != RT_UNKNOWN) {
                at = (at + 1) & (capacity - 1);
            }
            pairs[at * 2] = pair[0];
            pairs[at * 2 + 1] = pair[1];
        }
    }
    rt_store_drop(&tables->store, tables->interned);
    tables->interned = pairs;
    tables->interned_capacity = capacity;
}

RT_API Value rt_table_intern(const RtSort *sort, Value tables, Value value) {
    RtTables *all = (RtTables *)tables;
    if (all->interned_count * 2 >= all->interned_capacity) {
        rt_interned_grow(all);
    }
    // The high half tells the sorts apart, so that only values of one sort are compared.
    Value hash = (uint32_t)(sort ? rt_hash(sort, value) : rt_big_hash(value)) | (Value)sort << 32;
    for (size_t at = hash;; at++) {
        Value *pair = &all->interned[(at & (all->interned_capacity - 1)) * 2];
        if (pair[0] == RT_UNKNOWN) {
            pair[0] = value;
            pair[1] = hash;
            all->interned_count++;
            return value;
        }
        if (pair[1] == hash &&
            (sort ? rt_equal(sort, pair[0], value) : rt_same_number(pair[0], value))) {
            return pair[0];
        }
    }
}

// Stores the value if that takes no more memory.
static bool rt_table_place(RtTable *table, Value value, const Value *keys, int arity) {
    Value *place = rt_table_dense_place(table, keys, arity);
    if (!place) {
        if (table->count >= table->capacity - table->capacity / 4) {
            return false;
        }
        place = rt_table_slot(table, keys, arity);
        table->count += *place == RT_UNKNOWN;
        for (int i = 0; i < arity; i++) {
            place[i + 1] = keys[i];
        }
    }
    *place = value;
    return true;
}

// The range of one key over the array and the slots, with room to grow on each side where the
// slots lie beyond the array. False if some key is not a modest number.
static bool rt_table_range(const RtTable *table, int key, int arity, RtRange *range) {
    const RtRange *old = &table->box[key];
    long old_least = table->dense ? rt_small_value(old->first) : LONG_MAX;
    long old_most = table->dense ? old_least + (long)(old->span / 2) - 1 : LONG_MIN;
    long least = old_least;
    long most = old_most;
    for (size_t i = 0; i < table->capacity; i++) {
        const Value *slot = table->slots + i * (size_t)(arity + 1);
        long number = rt_small_value(slot[key + 1]);
        if (slot[0] == RT_UNKNOWN) {
            continue;
        }
        if (!rt_is_small(slot[key + 1]) || number > LONG_MAX / 16 || number < LONG_MIN / 16) {
            return false;
        }
        least = number < least ? number : least;
        most = number > most ? number : most;
    }
    long margin = table->dense ? (most - least) / 2 : 0;
    least -= least < old_least ? margin : 0;
    most += most > old_most ? margin : 0;
    *range = (RtRange){.first = RT_SMALL(least), .span = (Value)(most - least + 1) * 2};
    return true;
}

// Gives `next` a box around all of the table's keys, if they fill enough of it.
static bool rt_table_find_box(const RtTable *table, int arity, RtTable *next) {
    if (table->count < RT_LEAST_BOXED || table->count < table->volume / RT_CELLS_PER_ENTRY / 4) {
        return false;
    }
    RtTable boxed = *next;
    boxed.volume = 1;
    for (int i = 0; i < arity; i++) {
        if (!rt_table_range(table, i, arity, &boxed.box[i]) ||
            __builtin_mul_overflow(boxed.volume, boxed.box[i].span / 2, &boxed.volume)) {
            return false;
        }
    }
    if (boxed.volume / RT_CELLS_PER_ENTRY > table->total) {
        return false;
    }
    *next = boxed;
    return true;
}

static void rt_table_move_array(const RtTable *table, int arity, RtTable *next) {
    for (size_t place = 0; place < table->volume; place++) {
        if (table->dense[place] != RT_UNKNOWN) {
            Value keys[RT_WORDS_MOST];
            size_t rest = place;
            for (int i = arity - 1; i >= 0; i--) {
                keys[i] = table->box[i].first + rest % (table->box[i].span / 2) * 2;
                rest /= table->box[i].span / 2;
            }
            rt_table_place(next, table->dense[place], keys, arity);
        }
    }
}

// A large table that is hardly ever read starts again empty, so that calls which do not overlap on
// this input take little memory. It still grows now and then, in case they overlap later.
static bool rt_table_clear_if_idle(RtTable *table, int arity) {
    size_t patience = table->capacity / RT_TRUSTED_SLOTS * RT_CLEARINGS_PER_GROWTH;
    if (table->clearings >= patience || table->hits >= table->count / RT_ENTRIES_PER_HIT) {
        return false;
    }
    for (size_t i = 0; i < table->capacity * (size_t)(arity + 1); i++) {
        table->slots[i] = RT_UNKNOWN;
    }
    table->total -= table->count;
    table->count = 0;
    table->hits = 0;
    table->clearings++;
    return true;
}

// Makes room in a table whose slots are full.
static void rt_table_grow(RtTables *tables, RtTable *table, int arity) {
    RtTable next = *table;
    if (rt_table_find_box(table, arity, &next)) {
        next.dense = rt_store_array(&tables->store, next.volume);
        next.capacity = RT_FIRST_SLOTS;
        rt_table_move_array(table, arity, &next);
        rt_store_drop(&tables->store, table->dense);
    } else if (rt_table_clear_if_idle(table, arity)) {
        rt_store_drop(&tables->store, tables->interned);
        tables->interned = NULL;
        tables->interned_capacity = tables->interned_count = 0;
        return;
    } else {
        next.capacity = table->capacity ? table->capacity * 2 : RT_FIRST_SLOTS;
    }
    next.slots = rt_store_array(&tables->store, next.capacity * (size_t)(arity + 1));
    next.count = 0;
    next.hits = 0;
    next.clearings = 0;
    for (size_t i = 0; i < table->capacity; i++) {
        const Value *slot = table->slots + i * (size_t)(arity + 1);
        if (slot[0] != RT_UNKNOWN) {
            rt_table_place(&next, slot[0], slot + 1, arity);
        }
    }
    rt_store_drop(&tables->store, table->slots);
    *table = next;
}

RT_API Value rt_table_keep_words(Value tables, Value index, Value value, RtWords keys) {
    RtTable *table = &((RtTables *)tables)->tables[rt_small_value(index)];
    while (!rt_table_place(table, value, keys.items, keys.count)) {
        rt_table_grow((RtTables *)tables, table, keys.count);
    }
    table->total++;
    return value;
}
