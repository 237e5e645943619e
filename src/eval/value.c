#include "eval/value.h"

#include "base/limits.h"
#include "base/random.h"

#include <gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>

enum { GRANULE = 16, SIZE_CLASSES = 5, STEPS_AT_ONCE = 256 };

// Cells have a collector kind of their own: the usual one pads each block by a byte, which would
// double the smallest.
Cell *cell_new(Op *constructor, int field_count) {
    static void *free_lists[SIZE_CLASSES];
    static unsigned kind;
    size_t granules = (size_t)field_count / 2 + 1;
    Cell *cell;
    if (granules >= SIZE_CLASSES) {
        cell = memory_allocate(granules * GRANULE);
    } else {
        if (!free_lists[granules]) {
            kind = kind ? kind : GC_new_kind(GC_new_free_list(), GC_DS_LENGTH, 1, 1);
            GC_generic_malloc_many(granules * GRANULE, (int)kind, &free_lists[granules]);
        }
        cell = free_lists[granules];
        free_lists[granules] = GC_NEXT(cell);
    }
    cell->constructor = constructor;
    return cell;
}

Value value_of_number(Number number) {
    return (Value){.number = number};
}

Value value_of_bool(bool truth) {
    static Cell *cells[2];
    if (!cells[truth]) {
        cells[truth] = cell_new(sort_bool()->constructors.items[truth], 0);
    }
    return (Value){.cell = cells[truth]};
}

Value value_construct(Op *constructor, const Value *fields) {
    Cell *cell = cell_new(constructor, constructor->arguments.count);
    for (int i = 0; i < constructor->arguments.count; i++) {
        cell->fields[i] = fields[i];
    }
    return (Value){.cell = cell};
}

static bool same_top(Value left, Value right) {
    if (value_is_number(left) || value_is_number(right)) {
        return value_is_number(left) && value_is_number(right) &&
               number_compare(left.number, right.number) == 0;
    }
    return left.cell->constructor == right.cell->constructor;
}

static int field_count(Value value) {
    return value_is_number(value) ? 0 : value.cell->constructor->arguments.count;
}

bool value_equal_within(Value left, Value right, Budget *budget) {
    Value first_pending[32];
    ValueList pending = {.items = first_pending, .capacity = COUNT_OF(first_pending)};
    for (long steps = 1;; steps++) {
        if (budget && steps % STEPS_AT_ONCE == 0 && !budget_spend(budget, STEPS_AT_ONCE)) {
            return false;
        }
        if (left.cell != right.cell && !same_top(left, right)) {
            return false;
        }
        int count = left.cell == right.cell ? 0 : field_count(left);
        for (int i = count - 1; i > 0; i--) {
            LIST_PUSH(pending, left.cell->fields[i]);
            LIST_PUSH(pending, right.cell->fields[i]);
        }
        if (count == 0 && pending.count == 0) {
            return true;
        }
        right = count > 0 ? right.cell->fields[0] : LIST_POP(pending);
        left = count > 0 ? left.cell->fields[0] : LIST_POP(pending);
    }
}

bool value_equal(Value left, Value right) {
    return value_equal_within(left, right, NULL);
}

uint64_t value_hash(Value value) {
    Value first_pending[32] = {value};
    ValueList pending = {.items = first_pending, .count = 1, .capacity = COUNT_OF(first_pending)};
    uint64_t hash = 0;
    while (pending.count > 0) {
        Value next = LIST_POP(pending);
        hash = hash_mix(hash, value_is_number(next) ? number_hash(next.number)
                                                    : (uint64_t)next.cell->constructor->id);
        for (int i = field_count(next) - 1; i >= 0; i--) {
            LIST_PUSH(pending, next.cell->fields[i]);
        }
    }
    return hash;
}

static Value convert_term(Term *term, Map *done) {
    if (term->kind == TERM_NUMBER) {
        return value_of_number(term->number);
    }
    Cell *cell = map_get(done, term);
    if (!cell) {
        cell = cell_new(term->call.op, term->call.count);
        for (int i = 0; i < term->call.count; i++) {
            cell->fields[i] = convert_term(term->call.arguments[i], done);
        }
        map_put(done, term, cell);
    }
    return (Value){.cell = cell};
}

Value value_of_term(Term *term) {
    REQUIRE(term->is_value);
    return convert_term(term, &(Map){0});
}

static Term *convert_value(Value value, Sort *sort, Map *done) {
    if (value_is_number(value)) {
        return term_number(value.number, sort);
    }
    Term *term = map_get(done, value.cell);
    if (!term) {
        Op *constructor = value.cell->constructor;
        Term **fields = NEW_ARRAY(Term *, constructor->arguments.count);
        for (int i = 0; i < constructor->arguments.count; i++) {
            fields[i] = convert_value(value.cell->fields[i], constructor->arguments.items[i], done);
        }
        term = term_call(constructor, fields);
        map_put(done, value.cell, term);
    }
    return term;
}

Term *value_to_term(Value value, Sort *sort) {
    return convert_value(value, sort, &(Map){0});
}

// A cell whose text is partly written. The link of a list stands for the rest of that list.
typedef struct Unfinished {
    Cell *cell;
    int next_field;
    bool is_list;
} Unfinished;

typedef LIST(Unfinished) UnfinishedList;

static void start_value(Text *text, Value value, UnfinishedList *unfinished) {
    if (value_is_number(value)) {
        text_add(text, number_text(value.number));
        return;
    }
    const Op *constructor = value.cell->constructor;
    bool is_list =
        constructor->kind == OP_CONSTRUCTOR && sort_is_list(constructor->result, NULL, NULL);
    bool is_tuple = constructor->result->kind == SORT_TUPLE;
    text_add(text, is_list || is_tuple ? "" : constructor->name);
    if (constructor->arguments.count > 0) {
        text_add_char(text, is_list ? '[' : '(');
        LIST_PUSH(*unfinished, (Unfinished){value.cell, 0, is_list});
    } else if (is_list) {
        text_add(text, "[]");
    }
}

void value_print(Text *text, Value value) {
    UnfinishedList unfinished = {0};
    start_value(text, value, &unfinished);
    while (unfinished.count > 0) {
        Unfinished *top = &LIST_LAST(unfinished);
        bool follows_another = top->next_field > 0;
        if (top->is_list && follows_another) {
            *top = (Unfinished){top->cell->fields[1].cell, 0, true};
        }
        if (top->next_field == top->cell->constructor->arguments.count) {
            text_add_char(text, top->is_list ? ']' : ')');
            unfinished.count--;
        } else {
            text_add(text, follows_another ? ", " : "");
            start_value(text, top->cell->fields[top->next_field++], &unfinished);
        }
    }
}
