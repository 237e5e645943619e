// A turn of a loop that only counts is taken many times at once:
//
//     less(s(x), s(y)) = less(x, y)     becomes     k = min(x, y); less(x - k, y - k)
//     sum(s(x), y) = s(sum(x, y))       becomes     k = x; sum(x - k, y) + k
//
// Every test on the way to the call either looks at what the turn leaves alone, or is a bound on a
// natural that changes by a fixed amount. So the turn repeats until the first falling one meets its
// lower bound, and nothing else happens meanwhile.
#include "lower/builder.h"
#include "lower/context.h"

// Keeps the search linear in the size of a body.
enum { MOST_LEAPT_TESTS = 32 };

// What one turn does to a parameter.
typedef struct Drift {
    Local *amount; // NULL if it stays
    bool falls;
    long least;       // the constant lower bound that the tests set
    LocalList floors; // other lower bounds
} Drift;

typedef struct Turn {
    Builder builder;
    Op *op;
    Block *block;
    Step *call;
    LocalList parameters;
    Drift *drifts;
    Map fixed; // the locals that are the same on every turn
} Turn;

static bool is_fixed(const Turn *turn, const Local *local) {
    return local->constant || map_has(&turn->fixed, local);
}

static bool is_natural(const Turn *turn, const Local *local) {
    LayoutKind kind = layout_of(turn->builder.module->layouts, local->sort)->kind;
    return kind == LAYOUT_COUNT || local->sort == sort_nat();
}

// Whether the way to the call tests that the parameter is this constant.
static bool is_known_to_be(const Turn *turn, const Local *parameter, const Local *constant) {
    for (const Block *block = turn->block; block->dominator; block = block->dominator) {
        const End *end = &block->dominator->end;
        if (end->kind == END_IF && end->targets.items[0] == block &&
            local_is_computed(end->operands.items[0], OPERATION_SAME_WORD)) {
            Local *const *sides = end->operands.items[0]->origin->operands.items;
            if (sides[0] == parameter && sides[1] == constant && constant->constant) {
                return true;
            }
        }
    }
    return false;
}

// Marks what the steps compute from fixed locals. Fails if another step could fail or act.
static bool mark_fixed(Turn *turn, const Block *block) {
    if (block->is_join || (block->dominator && !mark_fixed(turn, block->dominator))) {
        return false;
    }
    Module *module = turn->builder.module;
    for (int i = 0; i < block->steps.count && block->steps.items[i] != turn->call; i++) {
        const Step *step = block->steps.items[i];
        bool is_same = true;
        FOR_EACH (Local *, operand, step->operands) {
            is_same &= is_fixed(turn, operand);
        }
        if (step->kind == STEP_RUNTIME ||
            (step->kind == STEP_CALL &&
             (!is_same || module_is_recursive_call(module, turn->op, step->op) ||
              module_draft(module, step->op)->has_effects))) {
            return false;
        }
        for (int j = 0; is_same && j < step->results.count; j++) {
            map_add(&turn->fixed, step->results.items[j]);
        }
    }
    return true;
}

static bool find_drift(Turn *turn, int position) {
    Local *parameter = turn->parameters.items[position];
    Local *argument = turn->call->operands.items[position];
    if (is_fixed(turn, parameter)) {
        return true;
    }
    Drift *drift = &turn->drifts[position];
    drift->falls = local_is_computed(argument, OPERATION_DECREASE);
    if (!drift->falls && !local_is_computed(argument, OPERATION_ADD)) {
        return false;
    }
    Local *const *sides = argument->origin->operands.items;
    int side = !drift->falls && sides[1] == parameter;
    drift->amount = sides[!side];
    return sides[side] == parameter && is_natural(turn, parameter) &&
           is_natural(turn, drift->amount) && is_fixed(turn, drift->amount);
}

static Drift *drift_of(const Turn *turn, const Local *local) {
    int position = locals_index(turn->parameters, local);
    return position >= 0 && turn->drifts[position].amount ? &turn->drifts[position] : NULL;
}

static bool small_constant(const Local *local, long *value) {
    if (!local->constant || local->sort != sort_nat() ||
        !number_is_small(local->constant->number)) {
        return false;
    }
    *value = number_small(local->constant->number);
    return true;
}

// Notes that `lower + gap <= upper` is tested.
static bool note_order(Turn *turn, Local *lower, Local *upper, long gap) {
    Drift *drift = drift_of(turn, upper);
    long value = 0;
    if (!drift) {
        drift = drift_of(turn, lower);
        return drift && drift->falls && is_fixed(turn, upper);
    }
    if (small_constant(lower, &value)) {
        drift->least = value + gap > drift->least ? value + gap : drift->least;
        return true;
    }
    LIST_PUSH(drift->floors, lower);
    return gap == 0 && is_fixed(turn, lower) && is_natural(turn, lower);
}

// Reads the tests on the way to the block, outermost first.
static bool read_tests(Turn *turn, const Block *block) {
    if (!block->dominator) {
        return true;
    }
    const End *end = &block->dominator->end;
    const Local *condition = end->operands.items[0];
    if (!read_tests(turn, block->dominator)) {
        return false;
    }
    if (is_fixed(turn, condition)) {
        return true;
    }
    bool truth = end->targets.items[0] == block;
    if (end->kind == END_IF && local_is_computed(condition, OPERATION_LESS)) {
        Local *const *sides = condition->origin->operands.items;
        return note_order(turn, sides[!truth], sides[truth], truth);
    }
    if (end->kind != END_IF || truth || !local_is_computed(condition, OPERATION_SAME_WORD)) {
        return false;
    }
    Drift *drift = drift_of(turn, condition->origin->operands.items[0]);
    long value = 0;
    if (!drift || !small_constant(condition->origin->operands.items[1], &value) ||
        value > drift->least) {
        return false;
    }
    drift->least += value == drift->least;
    return true;
}

// What the turn adds to the call's result; false unless all of that is fixed.
static bool find_addends(const Turn *turn, int position, LocalList *addends) {
    Local *sum = turn->call->results.items[0];
    for (int i = position + 1; i < turn->block->steps.count; i++) {
        const Step *step = turn->block->steps.items[i];
        if (step->kind != STEP_COMPUTE) {
            return false;
        }
        LIST_PUSH(*addends, step->operands.items[step->operands.items[0] == sum]);
        sum = step->results.items[0];
        if (!is_fixed(turn, LIST_LAST(*addends))) {
            return false;
        }
    }
    return true;
}

static bool only_counts(Turn *turn) {
    FOR_EACH (Local *, parameter, turn->parameters) {
        Local *argument = turn->call->operands.items[parameter_index];
        if (argument == parameter || is_known_to_be(turn, parameter, argument)) {
            map_add(&turn->fixed, parameter);
        }
    }
    if (!mark_fixed(turn, turn->block)) {
        return false;
    }
    bool falls = false;
    for (int i = 0; i < turn->parameters.count; i++) {
        if (!find_drift(turn, i)) {
            return false;
        }
        falls |= turn->drifts[i].falls;
    }
    return falls && read_tests(turn, turn->block);
}

// How often the parameter can fall before it is below `floor`. An amount of 0 leaves it there, and
// then any number of turns is right.
static Local *turns_above(Builder *builder, Local *parameter, Local *floor, Local *amount) {
    Local *one = build_number(builder, number_of(1));
    Local *room = build_arithmetic(builder, OPERATION_DECREASE, parameter, floor);
    Local *step = build_arithmetic(builder, OPERATION_MAXIMUM, amount, one);
    return build_arithmetic(builder, OPERATION_ADD,
                            build_arithmetic(builder, OPERATION_DIVIDE, room, step), one);
}

static Local *count_turns(Turn *turn) {
    Builder *builder = &turn->builder;
    Local *count = NULL;
    FOR_EACH (Local *, parameter, turn->parameters) {
        Drift drift = turn->drifts[parameter_index];
        if (drift.least > 0 || drift.floors.count == 0) {
            LIST_PUSH(drift.floors, build_number(builder, number_of(drift.least)));
        }
        for (int i = 0; drift.falls && i < drift.floors.count; i++) {
            Local *own = turns_above(builder, parameter, drift.floors.items[i], drift.amount);
            count = count ? build_arithmetic(builder, OPERATION_MINIMUM, count, own) : own;
        }
    }
    if (count && !count->name && !count->constant) {
        count->name = "turns";
    }
    return count;
}

static void leap(Turn *turn, int position, LocalList addends) {
    Builder *builder = &turn->builder;
    Step *call = turn->call;
    turn->block->steps.count = position;
    Local *count = count_turns(turn);
    FOR_EACH (Local *, parameter, turn->parameters) {
        Drift drift = turn->drifts[parameter_index];
        if (drift.amount) {
            Local *distance = build_arithmetic(builder, OPERATION_MULTIPLY, count, drift.amount);
            call->operands.items[parameter_index] = build_arithmetic(
                builder, drift.falls ? OPERATION_DECREASE : OPERATION_ADD, parameter, distance);
        }
    }
    Local *total = NULL;
    FOR_EACH (Local *, addend, addends) {
        total = total ? build_arithmetic(builder, OPERATION_ADD, total, addend) : addend;
    }
    total = total ? build_arithmetic(builder, OPERATION_MULTIPLY, count, total) : NULL;
    LIST_PUSH(turn->block->steps, call);
    if (total) {
        turn->block->end.operands.items[0] =
            build_arithmetic(builder, OPERATION_ADD, call->results.items[0], total);
    }
}

// Counting the turns takes a division unless all steps are 1. That pays only if there are many, so
// not where another kind of turn may undo this one.
static bool pays(Turn *turn, int call_count) {
    Local *one = build_number(&turn->builder, number_of(1));
    for (int i = 0; call_count > 1 && i < turn->parameters.count; i++) {
        if (turn->drifts[i].falls && turn->drifts[i].amount != one) {
            return false;
        }
    }
    return true;
}

static int count_recursive_calls(const Module *module, const Op *op, const Body *body) {
    int count = 0;
    FOR_EACH (Block *, block, body->blocks) {
        FOR_EACH (Step *, step, block->steps) {
            count += step->kind == STEP_CALL && module_is_recursive_call(module, op, step->op);
        }
    }
    return count;
}

bool leap_over_counting(Module *module, Op *op, Body *body) {
    bool has_leapt = false;
    int call_count = count_recursive_calls(module, op, body);
    FOR_EACH (Block *, block, body->blocks) {
        int position = context_last_call(block->steps);
        if (block->end.kind != END_RETURN || position < 0 ||
            block->steps.items[position]->op != op || block->depth > MOST_LEAPT_TESTS ||
            !context_follows(block->steps, position, block->end.operands)) {
            continue;
        }
        Turn turn = {.builder = builder_in(module, body, block),
                     .op = op,
                     .block = block,
                     .call = block->steps.items[position],
                     .parameters = body_parameters(body),
                     .drifts = NEW_ARRAY(Drift, body_parameters(body).count)};
        bool keeps_order = true;
        FOR_EACH (Local *, result, turn.call->results) {
            keeps_order &=
                turn.call->results.count == 1 || block->end.operands.items[result_index] == result;
        }
        LocalList addends = {0};
        if (keeps_order && only_counts(&turn) && pays(&turn, call_count) &&
            find_addends(&turn, position, &addends)) {
            leap(&turn, position, addends);
            has_leapt = true;
        }
    }
    return has_leapt;
}
