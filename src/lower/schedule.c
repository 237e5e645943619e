// Undefined values are all alike, so steps may change places as long as each that could fail or
// loop still runs on every way to a value.
#include "lower/context.h"
#include "lower/liveness.h"
#include "lower/module.h"

// Beyond this many blocks after a call, it stays where it is.
enum { MOST_DELAYED_BLOCKS = 64 };

typedef struct Scheduler {
    Module *module;
    Op *op;
    Body *body;
} Scheduler;

static bool may_drop(const Scheduler *scheduler, const Step *step) {
    return step->kind == STEP_CALL ? program_plan(scheduler->module->program, step->op)->is_total
                                   : step->kind != STEP_RUNTIME && step->kind != STEP_RECYCLE;
}

static bool is_recursive(const Scheduler *scheduler, const Step *step) {
    return step->kind == STEP_CALL &&
           module_is_recursive_call(scheduler->module, scheduler->op, step->op);
}

static bool has_any(LocalSet *set, LocalList locals) {
    FOR_EACH (Local *, local, locals) {
        if (local_set_has(set, local)) {
            return true;
        }
    }
    return false;
}

static StepList reversed(StepList steps) {
    StepList result = {0};
    while (steps.count > 0) {
        LIST_PUSH(result, LIST_POP(steps));
    }
    return result;
}

// Those of `locals` that stand where a used one of `parameters` does.
static LocalList keep_used(LocalSet *used, LocalList parameters, LocalList locals) {
    LocalList kept = {0};
    FOR_EACH (Local *, parameter, parameters) {
        if (local_set_has(used, parameter)) {
            LIST_PUSH(kept, locals.items[parameter_index]);
        }
    }
    return kept;
}

static void drop_unused(const Scheduler *scheduler) {
    Body *body = scheduler->body;
    LocalSet *used = local_set_new();
    for (int i = body->blocks.count - 1; i >= 0; i--) {
        Block *block = body->blocks.items[i];
        End *end = &block->end;
        if (end->kind == END_JUMP) {
            end->operands = keep_used(used, end->targets.items[0]->parameters, end->operands);
        }
        local_set_add_all(used, end->operands);
        StepList kept = {0};
        while (block->steps.count > 0) {
            Step *step = LIST_POP(block->steps);
            if (has_any(used, step->results) || !may_drop(scheduler, step)) {
                local_set_add_all(used, step->operands);
                LIST_PUSH(kept, step);
            }
        }
        block->steps = reversed(kept);
    }
    FOR_EACH (Block *, block, body->blocks) {
        if (block->is_join) {
            block->parameters = keep_used(used, block->parameters, block->parameters);
        }
    }
}

// The position of the only target that needs the step, or -1.
static int only_user(LocalSet *const *live, const Block *block, const Step *step) {
    int found = -1;
    FOR_EACH (Block *, target, block->end.targets) {
        if (has_any(live[target->id], step->results)) {
            if (found >= 0) {
                return -1;
            }
            found = target_index;
        }
    }
    return found;
}

// Loads stay, so that their cell dies early. Arithmetic stays ahead of a recursive call, where one
// result takes less of a frame than two operands.
static void sink_into_branches(const Scheduler *scheduler, LocalSet **live, Block *block) {
    LocalSet *needed = local_set_new();
    local_set_add_all(needed, block->end.operands);
    StepList *moved = NEW_ARRAY(StepList, block->end.targets.count);
    StepList kept = {0};
    bool is_before_call = false;
    while (block->steps.count > 0) {
        Step *step = LIST_POP(block->steps);
        bool may_move = may_drop(scheduler, step) && step->kind != STEP_LOAD &&
                        !(step->kind == STEP_COMPUTE && is_before_call) &&
                        !has_any(needed, step->results);
        int user = may_move ? only_user(live, block, step) : -1;
        if (user < 0) {
            is_before_call |= is_recursive(scheduler, step);
            local_set_add_all(needed, step->operands);
            LIST_PUSH(kept, step);
        } else {
            local_set_add_all(live[block->end.targets.items[user]->id], step->operands);
            LIST_PUSH(moved[user], step);
        }
    }
    block->steps = reversed(kept);
    FOR_EACH (Block *, target, block->end.targets) {
        StepList steps = reversed(moved[target_index]);
        LIST_APPEND(steps, target->steps);
        target->steps = steps;
    }
}

// The steps with the call as late as it can be. Empty unless a context is all that then follows.
static StepList with_call_last(const Block *block, Step *call) {
    LocalSet *waiting = local_set_new();
    local_set_add_all(waiting, call->results);
    StepList steps = {0};
    StepList after = {0};
    FOR_EACH (Step *, step, block->steps) {
        if (has_any(waiting, step->operands)) {
            local_set_add_all(waiting, step->results);
            LIST_PUSH(after, step);
        } else if (step != call) {
            LIST_PUSH(steps, step);
        }
    }
    int position = steps.count;
    LIST_PUSH(steps, call);
    LIST_APPEND(steps, after);
    return context_follows(steps, position, block->end.operands) ? steps : (StepList){0};
}

static bool keeps_its_turn(const Scheduler *scheduler, const Step *step) {
    if (step->kind != STEP_CALL) {
        return step->kind == STEP_RUNTIME;
    }
    return is_recursive(scheduler, step) ||
           module_draft(scheduler->module, step->op)->has_effects ||
           module_may_run_on(scheduler->module, scheduler->op, step->op);
}

// Whether the call, which comes before the block's step `first`, may wait until after the block.
static bool may_wait(const Scheduler *scheduler, const Block *block, int first, Step *call) {
    bool returns = block->end.kind == END_RETURN;
    LocalSet *results = local_set_new();
    local_set_add_all(results, call->results);
    for (int i = first; i < block->steps.count; i++) {
        Step *step = block->steps.items[i];
        if (keeps_its_turn(scheduler, step) || (!returns && has_any(results, step->operands))) {
            return false;
        }
    }
    return returns ? with_call_last(block, call).count > 0 : !has_any(results, block->end.operands);
}

static void replace_results(LocalList locals, const Step *call, const Step *copy) {
    FOR_EACH (Local *, local, locals) {
        if (local->origin == call) {
            locals.items[local_index] = copy->results.items[locals_index(call->results, local)];
        }
    }
}

static void copy_call_into(const Scheduler *scheduler, Block *block, Step *call) {
    Step *copy = NEW(Step);
    *copy = (Step){.kind = STEP_CALL, .op = call->op};
    LIST_APPEND(copy->operands, call->operands);
    FOR_EACH (Local *, result, call->results) {
        LIST_PUSH(copy->results, body_add_local(scheduler->body, result->name, result->sort));
        LIST_LAST(copy->results)->origin = copy;
    }
    FOR_EACH (Step *, step, block->steps) {
        replace_results(step->operands, call, copy);
    }
    replace_results(block->end.operands, call, copy);
    block->steps = with_call_last(block, copy);
}

// let r = f(t) in if p(x) then cons(x, r) else r   =>   if p(x) then cons(x, f(t)) else f(t)
static void delay_call(const Scheduler *scheduler, Block *block, int position) {
    Step *call = block->steps.items[position];
    Map reached = {0};
    map_add(&reached, block);
    FOR_EACH (MapEntry, entry, reached.entries) {
        const Block *later = entry.key;
        if (reached.entries.count > MOST_DELAYED_BLOCKS || !block_dominates(block, later) ||
            !may_wait(scheduler, later, later == block ? position + 1 : 0, call)) {
            return;
        }
        FOR_EACH (Block *, target, later->end.targets) {
            map_add(&reached, target);
        }
    }
    StepList others = {0};
    FOR_EACH (Step *, step, block->steps) {
        if (step != call) {
            LIST_PUSH(others, step);
        }
    }
    block->steps = others;
    FOR_EACH (MapEntry, entry, reached.entries) {
        Block *later = (Block *)entry.key;
        if (later->end.kind == END_RETURN) {
            copy_call_into(scheduler, later, call);
        }
    }
}

void schedule_drop_unused(Module *module, Body *body) {
    drop_unused(&(Scheduler){.module = module, .body = body});
}

static bool branches(const Block *block) {
    return block->end.kind == END_IF || block->end.kind == END_SWITCH;
}

void schedule_body(Module *module, Op *op, Body *body) {
    Scheduler scheduler = {.module = module, .op = op, .body = body};
    drop_unused(&scheduler);
    LocalSet **live = liveness_of_blocks(body);
    FOR_EACH (Block *, block, body->blocks) {
        if (branches(block)) {
            sink_into_branches(&scheduler, live, block);
        }
    }
    FOR_EACH (Block *, block, body->blocks) {
        int position = block->steps.count - 1;
        while (position >= 0 && !is_recursive(&scheduler, block->steps.items[position])) {
            position--;
        }
        if (position >= 0 && block->end.kind != END_FAIL) {
            delay_call(&scheduler, block, position);
        }
    }
    drop_unused(&scheduler);
}
