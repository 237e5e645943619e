#include "lower/liveness.h"

#include <string.h>

LocalSet local_set_new(const Body *body) {
    int count = body->locals.count / 64 + 1;
    size_t bytes = (size_t)count * sizeof(uint64_t);
    return (LocalSet){.words = memset(memory_allocate_bytes(bytes), 0, bytes), .word_count = count};
}

bool local_set_has(LocalSet set, const Local *local) {
    return local && local->id >= 0 && (set.words[local->id / 64] >> (local->id % 64) & 1);
}

void local_set_add(LocalSet set, const Local *local) {
    if (local && local->id >= 0) {
        set.words[local->id / 64] |= (uint64_t)1 << (local->id % 64);
    }
}

void local_set_add_all(LocalSet set, LocalList locals) {
    FOR_EACH (Local *, local, locals) {
        local_set_add(set, local);
    }
}

static void remove_all(LocalSet set, LocalList locals) {
    FOR_EACH (Local *, local, locals) {
        set.words[local->id / 64] &= ~((uint64_t)1 << (local->id % 64));
    }
}

static void unite(LocalSet set, LocalSet other) {
    for (int i = 0; i < set.word_count; i++) {
        set.words[i] |= other.words[i];
    }
}

LocalList local_set_list(LocalSet set, const Body *body) {
    LocalList locals = {0};
    for (int i = 0; i < set.word_count; i++) {
        for (uint64_t bits = set.words[i]; bits; bits &= bits - 1) {
            LIST_PUSH(locals, body->locals.items[i * 64 + __builtin_ctzll(bits)]);
        }
    }
    return locals;
}

LocalSet liveness_at_exit(const Body *body, const LocalSet *of_blocks, const Block *block) {
    LocalSet live = local_set_new(body);
    FOR_EACH (Block *, target, block->end.targets) {
        unite(live, of_blocks[target->id]);
    }
    return live;
}

static LocalSet live_at_end(const Body *body, const LocalSet *of_blocks, const Block *block) {
    LocalSet live = liveness_at_exit(body, of_blocks, block);
    local_set_add_all(live, block->end.operands);
    FOR_EACH (Aim, aim, block->end.aims) {
        local_set_add(live, aim.cell);
    }
    return live;
}

static void step_back(LocalSet live, const Step *step) {
    remove_all(live, step->results);
    local_set_add_all(live, step->operands);
}

LocalSet *liveness_of_blocks(const Body *body) {
    LocalSet *of_blocks = NEW_ARRAY(LocalSet, body->blocks.count);
    for (int i = body->blocks.count - 1; i >= 0; i--) {
        const Block *block = body->blocks.items[i];
        of_blocks[i] = live_at_end(body, of_blocks, block);
        for (int j = block->steps.count - 1; j >= 0; j--) {
            step_back(of_blocks[i], block->steps.items[j]);
        }
        remove_all(of_blocks[i], block->parameters);
    }
    return of_blocks;
}

LocalSet *liveness_of_steps(const Body *body, const LocalSet *of_blocks, const Block *block) {
    LocalSet *before = NEW_ARRAY(LocalSet, block->steps.count + 1);
    before[block->steps.count] = live_at_end(body, of_blocks, block);
    for (int i = block->steps.count - 1; i >= 0; i--) {
        before[i] = local_set_new(body);
        unite(before[i], before[i + 1]);
        step_back(before[i], block->steps.items[i]);
    }
    return before;
}
