// A loop that only computes gets a copy on plain machine integers, which runs first. A turn changes
// nothing until its very end, so whenever the copy cannot go on (a number is too large, or the loop
// is about to end) it leaves, and the general loop takes that turn again.
#include "lower/module.h"

// In steps and blocks. A longer turn gains too little for its code.
enum { MOST_QUICK_SIZE = 80 };

static bool is_number(Module *module, const Local *local) {
    return layout_has_numbers(module->layouts, local->sort);
}

static bool has_big_constant(Module *module, LocalList locals) {
    FOR_EACH (Local *, local, locals) {
        if (local->constant && is_number(module, local) &&
            !number_is_small(local->constant->number)) {
            return true;
        }
    }
    return false;
}

static bool suits(Module *module, const Step *step) {
    bool only_computes = step->kind == STEP_LOAD || step->kind == STEP_RECYCLE ||
                         step->kind == STEP_ACCUMULATE ||
                         (step->kind == STEP_COMPUTE && step->operation != OPERATION_EXTERNAL);
    return only_computes && !has_big_constant(module, step->operands);
}

static bool does_arithmetic(const Step *step) {
    return step->kind == STEP_ACCUMULATE ||
           (step->kind == STEP_COMPUTE && step->operation < OPERATION_LESS);
}

// For each block, whether it can lead to another turn.
static bool *find_repeating(const Body *body) {
    bool *repeats = NEW_ARRAY(bool, body->blocks.count);
    for (int i = body->blocks.count - 1; i >= 0; i--) {
        const End *end = &body->blocks.items[i]->end;
        repeats[i] = end->kind == END_REPEAT;
        FOR_EACH (Block *, target, end->targets) {
            repeats[i] |= repeats[target->id];
        }
    }
    return repeats;
}

static bool is_worth_copying(Module *module, const Body *body, const bool *repeats) {
    int size = 0;
    bool has_arithmetic = false;
    FOR_EACH (Block *, block, body->blocks) {
        if (!repeats[block_index]) {
            continue;
        }
        FOR_EACH (Step *, step, block->steps) {
            if (!suits(module, step)) {
                return false;
            }
            has_arithmetic |= does_arithmetic(step);
        }
        if (has_big_constant(module, block->end.operands)) {
            return false;
        }
        size += 1 + block->steps.count;
    }
    return has_arithmetic && size <= MOST_QUICK_SIZE;
}

static void cut_exits(Body *body, const bool *repeats) {
    BlockList kept = {0};
    FOR_EACH (Block *, block, body->blocks) {
        if (repeats[block->id]) {
            LIST_PUSH(kept, block);
        } else if (!block->is_join && repeats[block->dominator->id]) {
            block->steps = (StepList){0};
            block->end = (End){.kind = END_LEAVE};
            LIST_PUSH(kept, block);
        }
    }
    FOR_EACH (Block *, block, kept) {
        block->id = block_index;
    }
    body->blocks = kept;
}

// The running sum becomes a parameter, and cells are freed last.
static StepList end_turn(Routine *quick, Block *block, Local *offset) {
    StepList frees = {0};
    const Block *passed = block;
    for (int depth = block->depth; depth >= 0; depth--, passed = passed->dominator) {
        FOR_EACH (Step *, step, passed->steps) {
            if (step->kind == STEP_RECYCLE) {
                LIST_PUSH(frees, memory_copy(step, sizeof *step));
            } else if (step->kind == STEP_ACCUMULATE) {
                step->kind = STEP_COMPUTE;
                step->operation = OPERATION_ADD;
                LIST_PUSH(step->operands, offset);
                offset = body_add_local(quick->body, "sum", sort_int());
                offset->origin = step;
                LIST_PUSH(step->results, offset);
            }
        }
    }
    if (offset) {
        LIST_PUSH(block->end.operands, offset);
    }
    block->end.callee = quick;
    return frees;
}

static void postpone_effects(Routine *quick, bool has_offset) {
    Body *body = quick->body;
    Local *offset = has_offset ? body_add_local(body, "sum", sort_int()) : NULL;
    if (offset) {
        LIST_PUSH(body->blocks.items[0]->parameters, offset);
    }
    // Later blocks go first, while their dominators still have their steps.
    for (int i = body->blocks.count - 1; i >= 0; i--) {
        Block *block = body->blocks.items[i];
        StepList frees =
            block->end.kind == END_REPEAT ? end_turn(quick, block, offset) : (StepList){0};
        StepList steps = {0};
        FOR_EACH (Step *, step, block->steps) {
            if (step->kind != STEP_RECYCLE) {
                LIST_PUSH(steps, step);
            }
        }
        LIST_APPEND(steps, frees);
        block->steps = steps;
    }
}

static void mark_leaving_steps(Module *module, const Body *body) {
    FOR_EACH (Block *, block, body->blocks) {
        FOR_EACH (Step *, step, block->steps) {
            Operation operation = step->operation;
            if (step->kind == STEP_LOAD) {
                step->may_leave = is_number(module, step->results.items[0]);
            } else if (step->kind == STEP_COMPUTE) {
                step->may_leave = operation == OPERATION_ADD || operation == OPERATION_SUBTRACT ||
                                  operation == OPERATION_MULTIPLY ||
                                  operation == OPERATION_DIVIDE || operation == OPERATION_MODULO ||
                                  operation == OPERATION_ABSOLUTE;
            }
        }
    }
}

void quick_add(Module *module, Function *function) {
    Routine *routine = function->routines.items[0];
    if (function->routines.count > 1 || !function->has_loop || function->frames != FRAMES_NONE ||
        function->hole_count > 0) {
        return;
    }
    const bool *repeats = find_repeating(routine->body);
    if (!is_worth_copying(module, routine->body, repeats)) {
        return;
    }
    Routine *quick = NEW(Routine);
    *quick = (Routine){.op = routine->op,
                       .body = body_copy(routine->body),
                       .is_quick = true,
                       .function = function};
    cut_exits(quick->body, repeats);
    postpone_effects(quick, function->has_offset);
    schedule_drop_unused(module, quick->body);
    mark_leaving_steps(module, quick->body);
    fold_routine(module, quick);
    function->quick = quick;
}
