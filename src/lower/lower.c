#include "lower/module.h"

#include "base/limits.h"

// An op is inlined if its steps and blocks, and the terms visited to find them, are this few.
enum { MOST_INLINED_SIZE = 24, MOST_INLINED_WORK = 400 };

enum { CACHE_INDEX_BITS = 10, MOST_CACHED_PARAMETERS = 3 };

Module *lower_program(Program *program, LowerOptions options) {
    Module *module = NEW(Module);
    *module = (Module){.program = program,
                       .options = options,
                       .layouts = layouts_new(program->spec),
                       .graph = call_graph_new(program, program->exports)};
    return module;
}

bool module_is_recursive_call(const Module *module, const Op *caller, const Op *callee) {
    const CallGroup *group = map_get(&module->graph.group_of, callee);
    return group && group->is_recursive && group == map_get(&module->graph.group_of, caller);
}

bool module_may_run_on(Module *module, const Op *caller, Op *callee) {
    if (callee->kind != OP_DEFINED || program_plan(module->program, callee)->is_total) {
        return false;
    }
    return module_is_recursive_call(module, caller, callee) ||
           module_draft(module, callee)->may_run_on;
}

static int body_size(const Body *body) {
    int size = body->blocks.count;
    FOR_EACH (Block *, block, body->blocks) {
        size += block->steps.count;
    }
    return size;
}

static bool makes_calls(const Body *body) {
    FOR_EACH (Block *, block, body->blocks) {
        FOR_EACH (Step *, step, block->steps) {
            if (step->kind == STEP_CALL) {
                return true;
            }
        }
    }
    return false;
}

// A recursion over counts takes time by their size, and small ones come again and again.
static int cache_bits(Module *module, const Draft *draft, const CallGroup *group) {
    LocalList parameters = body_parameters(draft->body);
    SortList results = draft->body->results;
    bool has_method = program_plan(module->program, draft->op)->method;
    bool loops = group->is_recursive || (has_method && makes_calls(draft->body));
    if (!loops || draft->op->origin || group->ops.count > 1 || draft->has_leap ||
        draft->has_effects || parameters.count == 0 || parameters.count > MOST_CACHED_PARAMETERS ||
        results.count > 1 || layout_has_cells(module->layouts, results.items[0])) {
        return 0;
    }
    FOR_EACH (Local *, parameter, parameters) {
        if (layout_of(module->layouts, parameter->sort)->kind != LAYOUT_COUNT) {
            return 0;
        }
    }
    return CACHE_INDEX_BITS / parameters.count;
}

static Draft *draft_new(Module *module, Op *op, const CallGroup *group) {
    int work = 0;
    Draft *draft = NEW(Draft);
    draft->op = op;
    draft->body = translate_definition(module, op, &work);
    schedule_body(module, op, draft->body);
    draft->has_leap = leap_over_counting(module, op, draft->body);
    if (draft->has_leap) {
        schedule_body(module, op, draft->body);
    }
    draft->size = body_size(draft->body);
    bool is_plain = !group->is_recursive;
    draft->is_cached = is_plain && op->arguments.count == 0 && makes_calls(draft->body);
    draft->is_inlined = is_plain && !draft->is_cached && work <= MOST_INLINED_WORK &&
                        draft->size <= MOST_INLINED_SIZE;
    draft->table = is_plain ? finite_tabulate(module, draft) : (TermList){0};
    draft->wants_owned = NEW_ARRAY(bool, body_parameters(draft->body).count);
    draft->wants_lent = NEW_ARRAY(bool, body_parameters(draft->body).count);
    return draft;
}

Draft *module_draft(Module *module, Op *op) {
    if (!map_has(&module->drafts, op)) {
        const CallGroup *group = map_get(&module->graph.group_of, op);
        REQUIRE(group);
        FOR_EACH (Op *, member, group->ops) {
            map_put(&module->drafts, member, draft_new(module, member, group));
        }
        demand_find(module, group);
        Draft *draft = map_get(&module->drafts, op);
        draft->cache_bits = cache_bits(module, draft, group);
        draft->is_inlined &= draft->cache_bits == 0;
    }
    return map_get(&module->drafts, op);
}

RoutineList routine_callees(const Routine *routine) {
    RoutineList callees = {0};
    FOR_EACH (Block *, block, routine->body->blocks) {
        FOR_EACH (Step *, step, block->steps) {
            if (step->kind == STEP_CALL) {
                LIST_PUSH(callees, step->callee);
            }
        }
        if (block->end.kind == END_REPEAT) {
            LIST_PUSH(callees, block->end.callee);
        }
    }
    return callees;
}

static void finish_function(Module *module, Function *function) {
    FOR_EACH (Routine *, routine, function->routines) {
        int width = routine->body->results.count;
        function->width = width > function->width ? width : function->width;
        routine->function = function;
        ownership_recycle(module, routine);
    }
    recursion_remove(module, function);
    quick_add(module, function);
    FOR_EACH (Routine *, routine, function->routines) {
        fold_routine(module, routine);
    }
}

// Tarjan's search for routines that call each other. Returns the earliest one on the path that
// `routine` reaches.
static int finish_routine(Module *module, Map *path, Routine *routine) {
    int position = path->entries.count;
    int earliest = position;
    map_add(path, routine);
    RoutineList callees = routine_callees(routine);
    FOR_EACH (Routine *, callee, callees) {
        if (!callee->function) {
            int reached = map_has(path, callee) ? map_index(path, callee)
                                                : finish_routine(module, path, callee);
            earliest = reached < earliest ? reached : earliest;
        }
    }
    if (earliest == position) {
        Function *function = NEW(Function);
        for (int i = position; i < path->entries.count; i++) {
            LIST_PUSH(function->routines, (Routine *)path->entries.items[i].key);
        }
        map_truncate(path, position);
        finish_function(module, function);
    }
    return earliest;
}

static bool takes_cells(Module *module, const Op *op) {
    FOR_EACH (Sort *, sort, op->arguments) {
        if (layout_has_cells(module->layouts, sort)) {
            return true;
        }
    }
    return false;
}

static Routine *entry_of(Module *module, Op *op, bool is_owning) {
    is_owning = is_owning && takes_cells(module, op);
    Routine *entry = map_get(&module->entries[is_owning], op);
    if (entry) {
        return entry;
    }
    Body *body = translate_entry(module, op);
    schedule_body(module, NULL, body);
    Mode *modes = NEW_ARRAY(Mode, op->arguments.count);
    for (int i = 0; is_owning && i < op->arguments.count; i++) {
        modes[i] = MODE_OWNED;
    }
    entry = ownership_add(module, op, body, modes);
    entry->is_entry = true;
    ownership_settle(module);
    finish_routine(module, &(Map){0}, entry);
    map_put(&module->entries[is_owning], op, entry);
    return entry;
}

Routine *module_entry(Module *module, Op *op, bool is_owning) {
    return entry_of(module, op, is_owning && module->options.has_owning_entries);
}

static void add_function(Lowering *lowering, const Function *function) {
    lowering->has_loop |= function->has_loop;
    lowering->passes_destination |= function->hole_count > 0;
    lowering->accumulates |= function->has_offset;
    lowering->reuses_cells |= function->reuses_cells;
    lowering->reverses_pointers |=
        function->frames == FRAMES_LINKED || function->frames == FRAMES_REVERSED;
    lowering->has_frames |= function->frames == FRAMES_STACK || function->frames == FRAMES_COUNTED;
    FOR_EACH (Step *, call, function->sites) {
        int words = call->frame->words;
        lowering->frame_words = words > lowering->frame_words ? words : lowering->frame_words;
    }
}

Lowering lowering_of(Module *module, Op *op, bool is_owning) {
    Lowering lowering = {.is_recursive = module_is_recursive_call(module, op, op)};
    Map reached = {0};
    Map listed = {0};
    map_add(&reached, entry_of(module, op, is_owning));
    FOR_EACH (MapEntry, entry, reached.entries) {
        const Routine *routine = entry.key;
        Lowering other = {0};
        bool is_own = module_is_recursive_call(module, op, routine->op);
        add_function(is_own ? &lowering : &other, routine->function);
        if (other.has_frames && map_add(&listed, op_source(routine->op))) {
            LIST_PUSH(lowering.callees_with_frames, op_source(routine->op));
        }
        RoutineList callees = routine_callees(routine);
        FOR_EACH (Routine *, callee, callees) {
            map_add(&reached, callee);
        }
    }
    return lowering;
}
