#include "lower/context.h"

int context_last_call(StepList steps) {
    int position = steps.count - 1;
    while (position >= 0 && steps.items[position]->kind != STEP_CALL) {
        position--;
    }
    return position;
}

bool context_allows(const Step *step) {
    return step->kind == STEP_CONSTRUCT ||
           (step->kind == STEP_COMPUTE && step->operation == OPERATION_ADD);
}

static Map steps_from(StepList steps, int position) {
    Map late = {0};
    for (int i = position; i < steps.count; i++) {
        map_add(&late, steps.items[i]);
    }
    return late;
}

static bool is_late(const Map *late, const Local *local) {
    return local && local->origin && map_has(late, local->origin);
}

// The one operand that has to wait for the call, or -1.
static int waiting_operand(const Map *late, const Step *step) {
    int found = -1;
    FOR_EACH (Local *, operand, step->operands) {
        if (is_late(late, operand)) {
            if (found >= 0) {
                return -1;
            }
            found = operand_index;
        }
    }
    return found;
}

bool context_follows(StepList steps, int position, LocalList returned) {
    Step *call = steps.items[position];
    Map late = steps_from(steps, position);
    Map passed = {0};
    FOR_EACH (Local *, value, returned) {
        if (!is_late(&late, value)) {
            return false;
        }
        while (map_add(&passed, value) && value->origin != call) {
            Step *step = value->origin;
            int waiting = context_allows(step) ? waiting_operand(&late, step) : -1;
            if (waiting < 0 || (step->kind == STEP_COMPUTE && returned.count > 1)) {
                return false;
            }
            value = step->operands.items[waiting];
        }
    }
    int following = steps.count - position - 1;
    return returned.count == call->results.count &&
           passed.entries.count == following + call->results.count;
}

// Builds the context around result `hole`, and returns the result of the call that goes inside.
static Local *open_context(const Map *late, Step *call, Local *value, Aim *aim) {
    while (value->origin != call) {
        Step *step = value->origin;
        int waiting = waiting_operand(late, step);
        Local *inner = step->operands.items[waiting];
        if (step->kind == STEP_COMPUTE) {
            *step = *step_on(STEP_ACCUMULATE, step->operands.items[1 - waiting]);
        } else {
            *aim = (Aim){.cell = value, .constructor = step->op, .field = waiting};
            bool is_innermost = inner->origin->kind != STEP_CONSTRUCT;
            step->operands.items[waiting] = is_innermost ? NULL : inner;
        }
        value = inner;
    }
    return value;
}

void context_make_jump(Function *function, Block *block) {
    int position = context_last_call(block->steps);
    Step *call = block->steps.items[position];
    Map late = steps_from(block->steps, position);
    End end = {.kind = END_REPEAT, .operands = call->operands, .callee = call->callee};
    Aim *aims = NEW_ARRAY(Aim, call->results.count);
    bool moves_holes = false;
    StepList steps = {0};
    FOR_EACH (Step *, step, block->steps) {
        if (step != call) {
            LIST_PUSH(steps, step);
        }
    }
    FOR_EACH (Local *, value, block->end.operands) {
        Aim aim = {.hole = value_index};
        int result = locals_index(call->results, open_context(&late, call, value, &aim));
        aims[result] = aim;
        moves_holes |= aim.cell || result != value_index;
        if (aim.cell) {
            LIST_PUSH(steps, step_on(STEP_FILL, value));
            LIST_LAST(steps)->field = value_index;
        }
    }
    FOR_EACH (Step *, step, steps) {
        function->has_offset |= step->kind == STEP_ACCUMULATE;
    }
    if (moves_holes) {
        end.aims = (AimList){.items = aims, .count = call->results.count};
        function->hole_count = function->width;
    }
    function->has_loop = true;
    block->steps = steps;
    block->end = end;
}
