#include "core/term_table.h"

#include "base/limits.h"

#include <gc.h>
#include <gc/gc_mark.h>
#include <stdlib.h>
#include <string.h>

typedef struct Slot {
    Term *term;
    uint32_t hash;
} Slot;

// The slots are on malloc, where the collector does not look.
static struct {
    Slot *slots;
    size_t size;
    size_t count;
} table;

static void insert(Slot slot) {
    size_t at = slot.hash & (table.size - 1);
    while (table.slots[at].term) {
        at = (at + 1) & (table.size - 1);
    }
    table.slots[at] = slot;
    table.count++;
}

// Starts after an empty slot, so that each run of neighbours is put back in its order.
static void forget_dead_terms(GC_EventType event) {
    if (event != GC_EVENT_RECLAIM_START) {
        return;
    }
    size_t start = 0;
    while (table.slots[start].term) {
        start++;
    }
    for (size_t i = 1; i < table.size; i++) {
        Slot *place = &table.slots[(start + i) & (table.size - 1)];
        Slot slot = *place;
        if (slot.term) {
            place->term = NULL;
            table.count--;
            if (GC_is_marked(slot.term)) {
                insert(slot);
            }
        }
    }
}

static void grow(void) {
    Slot *old_slots = table.slots;
    size_t old_size = table.size;
    size_t size = old_size ? old_size * 4 : 4096;
    Slot *slots = calloc(size, sizeof(Slot));
    if (!slots) {
        memory_exhausted();
    }
    memory_prefer_huge_pages(slots, size * sizeof(Slot));
    table.slots = slots;
    table.size = size;
    table.count = 0;
    for (size_t i = 0; i < old_size; i++) {
        if (old_slots[i].term) {
            insert(old_slots[i]);
        }
    }
    free(old_slots);
    GC_set_on_collection_event(forget_dead_terms);
}

static bool same_arguments(Term *left, Term *right) {
    for (int i = 0; i < left->call.count; i++) {
        if (left->call.arguments[i] != right->call.arguments[i]) {
            return false;
        }
    }
    return true;
}

static bool same_node(Term *left, Term *right) {
    if (left->kind != right->kind || left->sort != right->sort) {
        return false;
    }
    switch (left->kind) {
    case TERM_VARIABLE:
        return left->variable == right->variable;
    case TERM_NUMBER:
        return number_compare(left->number, right->number) == 0;
    case TERM_CALL:
        return left->call.op == right->call.op && same_arguments(left, right);
    case TERM_IF:
        return memcmp(&left->branch, &right->branch, sizeof left->branch) == 0;
    case TERM_LET:
        return memcmp(&left->let, &right->let, sizeof left->let) == 0;
    case TERM_CASE:
        return left->match.subject == right->match.subject &&
               left->match.count == right->match.count &&
               memcmp(left->match.arms, right->match.arms, left->match.count * sizeof(Arm)) == 0;
    case TERM_ERROR:
        return left->blame == right->blame;
    }
    UNREACHABLE();
}

// A term's array follows it in the same block.
static Term *lasting_copy(Term *node) {
    size_t extra = node->kind == TERM_CALL   ? node->call.count * sizeof(Term *)
                   : node->kind == TERM_CASE ? node->match.count * sizeof(Arm)
                                             : 0;
    struct Term *term = memory_allocate(sizeof(Term) + extra);
    *term = *node;
    if (node->kind == TERM_CALL) {
        term->call.arguments = extra ? memcpy(term + 1, node->call.arguments, extra) : NULL;
    } else if (node->kind == TERM_CASE) {
        term->match.arms = memcpy(term + 1, node->match.arms, extra);
    }
    return term;
}

Term *term_table_share(Term *node) {
    if (table.count * 2 >= table.size) {
        grow();
    }
    size_t mask = table.size - 1;
    for (size_t at = node->hash & mask; table.slots[at].term; at = (at + 1) & mask) {
        if (table.slots[at].hash == node->hash && same_node(table.slots[at].term, node)) {
            return table.slots[at].term;
        }
    }
    Term *term = lasting_copy(node); // may collect, which moves slots
    insert((Slot){term, term->hash});
    return term;
}
