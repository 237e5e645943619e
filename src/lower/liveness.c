#include "lower/liveness.h"

#include <string.h>

// A bit for each of 64 locals in a row.
typedef struct Run {
    int number;
    uint64_t bits;
} Run;

// Only runs with members are stored, in order, so a set is small however long the body is.
struct LocalSet {
    LIST(Run) runs;
};

LocalSet *local_set_new(void) {
    return NEW(LocalSet);
}

// Where the run is, or would be.
static int find_run(const LocalSet *set, int number) {
    int low = 0;
    int high = set->runs.count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (set->runs.items[middle].number < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static uint64_t bit_of(const Local *local) {
    return (uint64_t)1 << (local->id % 64);
}

static Run *run_of(const LocalSet *set, const Local *local) {
    int position = find_run(set, local->id / 64);
    bool is_there =
        position < set->runs.count && set->runs.items[position].number == local->id / 64;
    return is_there ? &set->runs.items[position] : NULL;
}

bool local_set_has(const LocalSet *set, const Local *local) {
    const Run *run = local && local->id >= 0 ? run_of(set, local) : NULL;
    return run && (run->bits & bit_of(local));
}

static void add_run(LocalSet *set, Run run) {
    int position = find_run(set, run.number);
    if (position < set->runs.count && set->runs.items[position].number == run.number) {
        set->runs.items[position].bits |= run.bits;
        return;
    }
    LIST_PUSH(set->runs, run);
    Run *place = &set->runs.items[position];
    memmove(place + 1, place, sizeof run * (size_t)(set->runs.count - 1 - position));
    *place = run;
}

void local_set_add(LocalSet *set, const Local *local) {
    if (local && local->id >= 0) {
        add_run(set, (Run){.number = local->id / 64, .bits = bit_of(local)});
    }
}

void local_set_add_all(LocalSet *set, LocalList locals) {
    FOR_EACH (Local *, local, locals) {
        local_set_add(set, local);
    }
}

static void remove_all(LocalSet *set, LocalList locals) {
    FOR_EACH (Local *, local, locals) {
        Run *run = run_of(set, local);
        if (run) {
            run->bits &= ~bit_of(local);
        }
    }
}

static void unite(LocalSet *set, const LocalSet *other) {
    FOR_EACH (Run, run, other->runs) {
        if (run.bits) {
            add_run(set, run);
        }
    }
}

LocalList local_set_list(const LocalSet *set, const Body *body) {
    LocalList locals = {0};
    FOR_EACH (Run, run, set->runs) {
        for (uint64_t bits = run.bits; bits; bits &= bits - 1) {
            LIST_PUSH(locals, body->locals.items[run.number * 64 + __builtin_ctzll(bits)]);
        }
    }
    return locals;
}

LocalSet *liveness_at_exit(LocalSet *const *of_blocks, const Block *block) {
    LocalSet *live = local_set_new();
    FOR_EACH (Block *, target, block->end.targets) {
        unite(live, of_blocks[target->id]);
    }
    return live;
}

static LocalSet *live_at_end(LocalSet *const *of_blocks, const Block *block) {
    LocalSet *live = liveness_at_exit(of_blocks, block);
    local_set_add_all(live, block->end.operands);
    FOR_EACH (Aim, aim, block->end.aims) {
        local_set_add(live, aim.cell);
    }
    return live;
}

static void step_back(LocalSet *live, const Step *step) {
    remove_all(live, step->results);
    local_set_add_all(live, step->operands);
}

LocalSet **liveness_of_blocks(const Body *body) {
    LocalSet **of_blocks = NEW_ARRAY(LocalSet *, body->blocks.count);
    for (int i = body->blocks.count - 1; i >= 0; i--) {
        const Block *block = body->blocks.items[i];
        of_blocks[i] = live_at_end(of_blocks, block);
        for (int j = block->steps.count - 1; j >= 0; j--) {
            step_back(of_blocks[i], block->steps.items[j]);
        }
        remove_all(of_blocks[i], block->parameters);
    }
    return of_blocks;
}

LocalSet **liveness_of_steps(LocalSet *const *of_blocks, const Block *block) {
    LocalSet **before = NEW_ARRAY(LocalSet *, block->steps.count + 1);
    before[block->steps.count] = live_at_end(of_blocks, block);
    for (int i = block->steps.count - 1; i >= 0; i--) {
        before[i] = local_set_new();
        unite(before[i], before[i + 1]);
        step_back(before[i], block->steps.items[i]);
    }
    return before;
}
