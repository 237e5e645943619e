#include "lower/form.h"

Local *body_add_local(Body *body, const char *name, Sort *sort) {
    Local *local = NEW(Local);
    *local = (Local){.id = body->locals.count, .name = name, .sort = sort};
    LIST_PUSH(body->locals, local);
    return local;
}

// Shortcuts double in length as in a skew binary number, so a search takes logarithmic time.
Block *body_add_block(Body *body, Block *dominator) {
    Block *block = NEW(Block);
    *block = (Block){.id = body->blocks.count, .dominator = dominator, .shortcut = block};
    if (dominator) {
        Block *far = dominator->shortcut;
        bool is_even = dominator->depth - far->depth == far->depth - far->shortcut->depth;
        block->shortcut = is_even ? far->shortcut : dominator;
        block->depth = dominator->depth + 1;
    }
    LIST_PUSH(body->blocks, block);
    return block;
}

LocalList body_parameters(const Body *body) {
    return body->blocks.items[0]->parameters;
}

bool block_dominates(const Block *dominator, const Block *block) {
    while (block->depth > dominator->depth) {
        block = block->shortcut->depth >= dominator->depth ? block->shortcut : block->dominator;
    }
    return block == dominator;
}

Block *block_common_dominator(Block *left, Block *right) {
    while (!block_dominates(left, right)) {
        left = block_dominates(left->shortcut, right) ? left->dominator : left->shortcut;
    }
    return left;
}

static LocalList copy_locals(const Body *copy, LocalList locals) {
    LocalList copies = {0};
    FOR_EACH (Local *, local, locals) {
        LIST_PUSH(copies, local->constant ? local : copy->locals.items[local->id]);
    }
    return copies;
}

static Step *copy_step(const Body *copy, const Step *original) {
    Step *step = memory_copy(original, sizeof *original);
    step->operands = copy_locals(copy, original->operands);
    step->results = copy_locals(copy, original->results);
    FOR_EACH (Local *, result, step->results) {
        result->origin = step;
    }
    return step;
}

Body *body_copy(const Body *body) {
    Body *copy = NEW(Body);
    copy->results = body->results;
    FOR_EACH (Local *, local, body->locals) {
        body_add_local(copy, local->name, local->sort);
    }
    FOR_EACH (Block *, block, body->blocks) {
        body_add_block(copy, block->dominator ? copy->blocks.items[block->dominator->id] : NULL);
    }
    FOR_EACH (Block *, original, body->blocks) {
        Block *block = copy->blocks.items[original->id];
        block->is_join = original->is_join;
        block->parameters = copy_locals(copy, original->parameters);
        FOR_EACH (Step *, step, original->steps) {
            LIST_PUSH(block->steps, copy_step(copy, step));
        }
        block->end = original->end;
        block->end.operands = copy_locals(copy, original->end.operands);
        block->end.targets = (BlockList){0};
        FOR_EACH (Block *, target, original->end.targets) {
            LIST_PUSH(block->end.targets, copy->blocks.items[target->id]);
        }
    }
    return copy;
}

Step *step_on(StepKind kind, Local *operand) {
    Step *step = NEW(Step);
    step->kind = kind;
    LIST_PUSH(step->operands, operand);
    return step;
}

bool local_is_computed(const Local *local, Operation operation) {
    return local->origin && local->origin->kind == STEP_COMPUTE &&
           local->origin->operation == operation;
}

int locals_index(LocalList locals, const Local *local) {
    FOR_EACH (Local *, other, locals) {
        if (other == local) {
            return other_index;
        }
    }
    return -1;
}
