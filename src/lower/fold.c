// A result that is used once, soon after, is written into its user as C programmers would.
#include "lower/module.h"

// Deeper expressions are hard to read.
enum { MOST_FOLDED_DEPTH = 3 };

typedef struct Counter {
    int *segment_of_use; // for each local, of its last use seen
    int segment;         // changes at each block and each call with a frame
} Counter;

static void use(Counter *counter, Local *local) {
    if (local && !local->constant) {
        local->use_count++;
        counter->segment_of_use[local->id] = counter->segment;
    }
}

// For a local that must be a variable.
static void use_as_variable(Counter *counter, Local *local) {
    use(counter, local);
    use(counter, local);
}

// A parameter that is passed to itself is not touched.
static void use_arguments(Counter *counter, LocalList arguments, const Routine *looping) {
    FOR_EACH (Local *, argument, arguments) {
        if (!looping || body_parameters(looping->body).items[argument_index] != argument) {
            use(counter, argument);
        }
    }
}

static void use_operands(Counter *counter, const Step *step) {
    if (step->frame) {
        counter->segment++;
        use_arguments(counter, step->operands, step->callee);
        use_as_variable(counter, step->frame->cell.local);
        FOR_EACH (Saved, saved, step->frame->saved) {
            if (!saved.is_there || saved.local->use_count > 0) {
                use_as_variable(counter, saved.local);
            }
        }
        return;
    }
    use_as_variable(counter, step->reused.local);
    FOR_EACH (Local *, operand, step->operands) {
        if (!step->is_in_place || !step->is_in_place[operand_index]) {
            use(counter, operand);
        }
    }
}

static bool reads_cells(Module *module, const Step *step) {
    bool takes_cells = false;
    FOR_EACH (Local *, operand, step->operands) {
        takes_cells |= layout_has_cells(module->layouts, operand->sort);
    }
    return step->operation == OPERATION_SAME_CELLS ||
           (step->operation == OPERATION_EXTERNAL && takes_cells) ||
           (step->operation == OPERATION_IS &&
            constructor_layout(module->layouts, step->op)->is_headed);
}

static bool may_fold(Module *module, const Block *block, int position) {
    const Step *step = block->steps.items[position];
    if (step->kind == STEP_COMPUTE && !reads_cells(module, step)) {
        return !step->may_leave;
    }
    // What depends on memory may move only past nothing.
    const End *end = &block->end;
    return step->kind != STEP_LOAD && step->kind != STEP_CONSTRUCT && !step->frame &&
           position == block->steps.count - 1 && end->kind != END_REPEAT && !step->may_leave &&
           end->operands.count == 1 && end->operands.items[0] == step->results.items[0];
}

static void count_block(Module *module, Counter *counter, Block *block) {
    counter->segment++;
    use_arguments(counter, block->end.operands, block->end.callee);
    FOR_EACH (Aim, aim, block->end.aims) {
        use(counter, aim.cell);
    }
    for (int i = block->steps.count - 1; i >= 0; i--) {
        Step *step = block->steps.items[i];
        Local *result = step->results.count == 1 ? step->results.items[0] : NULL;
        if (step->kind == STEP_LOAD && result && result->use_count == 0) {
            continue;
        }
        if (result && result->use_count == 1 &&
            counter->segment_of_use[result->id] == counter->segment) {
            result->is_folded = may_fold(module, block, i);
        }
        use_operands(counter, step);
    }
}

static int folded_depth(const Local *local) {
    int depth = 0;
    if (local->is_folded) {
        FOR_EACH (Local *, operand, local->origin->operands) {
            int inner = 1 + folded_depth(operand);
            depth = inner > depth ? inner : depth;
        }
    }
    return depth;
}

void fold_routine(Module *module, Routine *routine) {
    Body *body = routine->body;
    Counter counter = {.segment_of_use = NEW_ARRAY(int, body->locals.count)};
    for (int i = body->blocks.count - 1; i >= 0; i--) {
        count_block(module, &counter, body->blocks.items[i]);
    }
    FOR_EACH (Block *, block, body->blocks) {
        StepList steps = {0};
        FOR_EACH (Step *, step, block->steps) {
            FOR_EACH (Local *, result, step->results) {
                result->is_folded &= folded_depth(result) <= MOST_FOLDED_DEPTH;
            }
            if (step->kind != STEP_LOAD || step->results.items[0]->use_count > 0) {
                LIST_PUSH(steps, step);
            }
        }
        block->steps = steps;
    }
}
