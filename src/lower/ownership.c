// Finds where a spine has a single owner. A local is *exclusive* while no other way to its spine
// has been given away, and can be *handed over* if, besides, nothing that overlaps it is read
// later. Results start out as unshared and are given up on evidence, until nothing changes.
#include "lower/liveness.h"
#include "lower/module.h"
#include "lower/places.h"

#include <string.h>

// Further modes fall back to sharing, which bounds the work of the C compiler.
enum { MOST_ROUTINES_OF_OP = 8, MOST_SIZE_OF_ROUTINES = 600 };

typedef LIST(Spare) SpareList;

// What is known at one point of a body.
typedef struct State {
    bool is_reached;
    LocalList taken;  // given away, or reachable from some other value
    SpareList opened; // owned cells whose constructor is known
} State;

typedef struct Analysis {
    Module *module;
    Layouts *layouts;
    Routine *routine;
    bool adds_recycling;
    Mode *of_root;   // for each local
    State *at_entry; // of each block
    State state;
    LocalSet *live; // after the step at hand
} Analysis;

static void unsettle(Module *module, Routine *routine) {
    if (!routine->is_unsettled) {
        routine->is_unsettled = true;
        LIST_PUSH(module->unsettled, routine);
    }
}

Routine *ownership_add(Module *module, Op *op, Body *body, const Mode *modes) {
    Routine *routine = NEW(Routine);
    size_t mode_bytes = sizeof(Mode) * (size_t)body_parameters(body).count;
    *routine = (Routine){.op = op,
                         .body = body,
                         .modes = memory_copy(modes, mode_bytes),
                         .is_unshared = NEW_ARRAY(bool, body->results.count)};
    memset(routine->is_unshared, true, (size_t)body->results.count);
    unsettle(module, routine);
    return routine;
}

Routine *ownership_routine(Module *module, Op *op, const Mode *modes) {
    Draft *draft = module_draft(module, op);
    int count = body_parameters(draft->body).count;
    Mode *shared = NEW_ARRAY(Mode, count);
    size_t bytes = sizeof(Mode) * (size_t)count;
    FOR_EACH (Routine *, routine, draft->routines) {
        if (memcmp(routine->modes, modes, bytes) == 0) {
            return routine;
        }
    }
    bool is_full = draft->routines.count >= MOST_ROUTINES_OF_OP ||
                   (draft->routines.count + 1) * draft->size > MOST_SIZE_OF_ROUTINES;
    if (is_full && memcmp(shared, modes, bytes) != 0) {
        return ownership_routine(module, op, shared);
    }
    Routine *routine = ownership_add(module, op, body_copy(draft->body), modes);
    LIST_PUSH(draft->routines, routine);
    routine->is_cached = draft->is_cached;
    routine->cache_bits = draft->cache_bits;
    FOR_EACH (Sort *, sort, draft->body->results) {
        routine->is_unshared[sort_index] =
            !layout_has_cells(module->layouts, sort) || !draft->is_cached;
    }
    return routine;
}

static bool has_cells(const Analysis *analysis, const Local *local) {
    return layout_has_cells(analysis->layouts, local->sort) &&
           !(local->constant && local->constant->call.count == 0);
}

static Mode mode_of(const Analysis *analysis, Local *local) {
    return local->constant ? MODE_SHARED
                           : analysis->of_root[place_root(analysis->layouts, local)->id];
}

static bool overlaps_any(const Analysis *analysis, Local *local, LocalList others, int except) {
    FOR_EACH (Local *, other, others) {
        if (other_index != except && place_may_overlap(analysis->layouts, local, other)) {
            return true;
        }
    }
    return false;
}

static LocalList live_locals(const Analysis *analysis) {
    return local_set_list(analysis->live, analysis->routine->body);
}

// The strongest mode in which one of the operands of a step or an end can be passed.
static Mode mode_to_pass(const Analysis *analysis, LocalList operands, int position) {
    Local *operand = operands.items[position];
    if (!has_cells(analysis, operand)) {
        return MODE_OWNED;
    }
    Mode mode = mode_of(analysis, operand);
    if (mode == MODE_SHARED || overlaps_any(analysis, operand, operands, position) ||
        overlaps_any(analysis, operand, analysis->state.taken, -1)) {
        return MODE_SHARED;
    }
    return overlaps_any(analysis, operand, live_locals(analysis), -1) ? MODE_LENT : mode;
}

// Notes that the spine now belongs to something else, or can be reached from it.
static void take(Analysis *analysis, Local *local) {
    if (!has_cells(analysis, local) || mode_of(analysis, local) == MODE_SHARED) {
        return;
    }
    SpareList opened = {0};
    FOR_EACH (Spare, cell, analysis->state.opened) {
        if (!place_may_contain(analysis->layouts, local, cell.local)) {
            LIST_PUSH(opened, cell);
        }
    }
    analysis->state.opened = opened;
    if (locals_index(analysis->state.taken, local) < 0 &&
        overlaps_any(analysis, local, live_locals(analysis), -1)) {
        LIST_PUSH(analysis->state.taken, local);
    }
}

static void take_all(Analysis *analysis, LocalList locals) {
    FOR_EACH (Local *, local, locals) {
        take(analysis, local);
    }
}

static bool is_within_any(const Analysis *analysis, Local *local, LocalList wholes) {
    FOR_EACH (Local *, whole, wholes) {
        if (place_may_contain(analysis->layouts, whole, local)) {
            return true;
        }
    }
    return false;
}

static void analyze_load(Analysis *analysis, const Step *step) {
    Local *cell = step->operands.items[0];
    if (mode_of(analysis, cell) != MODE_OWNED ||
        is_within_any(analysis, cell, analysis->state.taken)) {
        return;
    }
    // Another name for an opened cell must not free it again.
    FOR_EACH (Spare, other, analysis->state.opened) {
        if (place_may_contain(analysis->layouts, other.local, cell) &&
            place_may_contain(analysis->layouts, cell, other.local)) {
            return;
        }
    }
    LIST_PUSH(analysis->state.opened, (Spare){.local = cell, .constructor = step->op});
}

static void analyze_construction(Analysis *analysis, const Step *step) {
    Mode mode = MODE_OWNED;
    for (int i = 0; i < step->operands.count; i++) {
        if (layout_is_spine(analysis->layouts, step->op, i) &&
            mode_to_pass(analysis, step->operands, i) != MODE_OWNED) {
            mode = MODE_SHARED;
        }
    }
    take_all(analysis, step->operands);
    analysis->of_root[step->results.items[0]->id] = mode;
}

// Whether the callee may leave a way to the spine of an argument that it does not own.
static bool may_keep(const Analysis *analysis, const Routine *callee, Sort *argument) {
    Layouts *layouts = analysis->layouts;
    if (module_draft(analysis->module, callee->op)->keeps_cells) {
        return true;
    }
    FOR_EACH (Sort *, result, callee->body->results) {
        bool is_kin = layout_of(layouts, result)->family == layout_of(layouts, argument)->family;
        if (is_kin ? !callee->is_unshared[result_index]
                   : layout_may_hold(layouts, result, argument)) {
            return true;
        }
    }
    return false;
}

static void choose_callee(Analysis *analysis, Step *step) {
    Draft *draft = module_draft(analysis->module, step->op);
    Mode *modes = NEW_ARRAY(Mode, step->operands.count);
    for (int i = 0; i < step->operands.count; i++) {
        Mode mode = mode_to_pass(analysis, step->operands, i);
        if (mode == MODE_OWNED && draft->wants_owned[i]) {
            modes[i] = MODE_OWNED;
        } else if (mode != MODE_SHARED && draft->wants_lent[i]) {
            modes[i] = MODE_LENT;
        }
    }
    Routine *callee = ownership_routine(analysis->module, step->op, modes);
    if (callee != step->callee) {
        step->callee = callee;
        LIST_PUSH(callee->callers, analysis->routine);
    }
}

static void analyze_call(Analysis *analysis, Step *step) {
    if (!analysis->adds_recycling) {
        choose_callee(analysis, step);
    }
    FOR_EACH (Local *, operand, step->operands) {
        if (step->callee->modes[operand_index] == MODE_OWNED ||
            may_keep(analysis, step->callee, operand->sort)) {
            take(analysis, operand);
        }
    }
    FOR_EACH (Local *, result, step->results) {
        analysis->of_root[result->id] =
            step->callee->is_unshared[result_index] ? MODE_OWNED : MODE_SHARED;
    }
}

// Closes the opened cells that can no longer be reached, and frees them into `steps` if given.
static void close_dead_cells(Analysis *analysis, StepList *steps) {
    if (analysis->state.opened.count == 0) {
        return;
    }
    LocalList live = live_locals(analysis);
    SpareList opened = {0};
    FOR_EACH (Spare, cell, analysis->state.opened) {
        if (is_within_any(analysis, cell.local, live)) {
            LIST_PUSH(opened, cell);
        } else if (steps) {
            LIST_PUSH(*steps, step_on(STEP_RECYCLE, cell.local));
            LIST_LAST(*steps)->op = cell.constructor;
        }
    }
    analysis->state.opened = opened;
}

static void analyze_step(Analysis *analysis, Step *step, StepList *steps) {
    if (step->kind == STEP_LOAD) {
        analyze_load(analysis, step);
    } else if (step->kind == STEP_CONSTRUCT) {
        analyze_construction(analysis, step);
    } else if (step->kind == STEP_CALL) {
        analyze_call(analysis, step);
    } else if (step->kind == STEP_RUNTIME || step->operation == OPERATION_EXTERNAL) {
        take_all(analysis, step->operands);
    }
    LIST_PUSH(*steps, step);
    // A cell is not worth a frame: one that dies in a recursive call is left to the collector.
    bool is_recursive = step->kind == STEP_CALL && !analysis->routine->is_entry &&
                        module_is_recursive_call(analysis->module, analysis->routine->op, step->op);
    close_dead_cells(analysis, is_recursive ? NULL : steps);
}

static void flow_into(const State *from, State *into) {
    SpareList opened = {0};
    FOR_EACH (Spare, cell, from->opened) {
        bool is_everywhere = !into->is_reached;
        FOR_EACH (Spare, other, into->opened) {
            is_everywhere |= other.local == cell.local && other.constructor == cell.constructor;
        }
        if (is_everywhere) {
            LIST_PUSH(opened, cell);
        }
    }
    into->opened = opened;
    into->is_reached = true;
    FOR_EACH (Local *, local, from->taken) {
        if (locals_index(into->taken, local) < 0) {
            LIST_PUSH(into->taken, local);
        }
    }
}

static void share_result(Analysis *analysis, int position) {
    if (analysis->routine->is_unshared[position]) {
        analysis->routine->is_unshared[position] = false;
        FOR_EACH (Routine *, caller, analysis->routine->callers) {
            unsettle(analysis->module, caller);
        }
    }
}

static void analyze_end(Analysis *analysis, const End *end) {
    bool hands_over = end->kind == END_RETURN || end->kind == END_JUMP;
    for (int i = 0; hands_over && i < end->operands.count; i++) {
        if (mode_to_pass(analysis, end->operands, i) == MODE_OWNED) {
            continue;
        }
        if (end->kind == END_RETURN) {
            share_result(analysis, i);
        } else {
            analysis->of_root[end->targets.items[0]->parameters.items[i]->id] = MODE_SHARED;
        }
    }
    if (end->kind == END_JUMP) {
        take_all(analysis, end->operands);
    }
    FOR_EACH (Block *, target, end->targets) {
        flow_into(&analysis->state, &analysis->at_entry[target->id]);
    }
}

static void analyze(Module *module, Routine *routine, bool adds_recycling) {
    Body *body = routine->body;
    Analysis analysis = {.module = module,
                         .layouts = module->layouts,
                         .routine = routine,
                         .adds_recycling = adds_recycling,
                         .of_root = NEW_ARRAY(Mode, body->locals.count),
                         .at_entry = NEW_ARRAY(State, body->blocks.count)};
    FOR_EACH (Block *, block, body->blocks) {
        FOR_EACH (Local *, parameter, block->parameters) {
            analysis.of_root[parameter->id] =
                block->is_join ? MODE_OWNED : routine->modes[parameter_index];
        }
    }
    LocalSet **of_blocks = liveness_of_blocks(body);
    FOR_EACH (Block *, block, body->blocks) {
        LocalSet **before = liveness_of_steps(of_blocks, block);
        StepList steps = {0};
        analysis.state = analysis.at_entry[block->id];
        analysis.live = before[0];
        close_dead_cells(&analysis, &steps);
        FOR_EACH (Step *, step, block->steps) {
            analysis.live = before[step_index + 1];
            analyze_step(&analysis, step, &steps);
        }
        analysis.live = liveness_at_exit(of_blocks, block);
        analyze_end(&analysis, &block->end);
        if (adds_recycling && block->end.kind != END_FAIL) {
            block->steps = steps;
        }
    }
}

// Newer routines go first: they are callees, and their callers depend on them.
void ownership_settle(Module *module) {
    while (module->unsettled.count > 0) {
        Routine *routine = LIST_POP(module->unsettled);
        routine->is_unsettled = false;
        analyze(module, routine, false);
    }
}

void ownership_recycle(Module *module, Routine *routine) {
    analyze(module, routine, true);
}
