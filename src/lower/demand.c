// Which modes are worth a routine of their own. A mode that could change nothing is never asked
// for, which keeps the number of routines small.
#include "lower/frames.h"
#include "lower/module.h"
#include "lower/places.h"

typedef struct Demand {
    Module *module;
    Draft *draft;
    bool has_grown;
} Demand;

static void want(Demand *demand, bool *wants, Local *local) {
    Layouts *layouts = demand->module->layouts;
    if (local->constant || !layout_has_cells(layouts, local->sort)) {
        return;
    }
    int parameter = locals_index(body_parameters(demand->draft->body), place_root(layouts, local));
    if (parameter >= 0 && !wants[parameter]) {
        wants[parameter] = true;
        demand->has_grown = true;
    }
}

static void want_for_step(Demand *demand, const Step *step) {
    Draft *callee = step->kind == STEP_CALL ? module_draft(demand->module, step->op) : NULL;
    FOR_EACH (Local *, operand, step->operands) {
        if (step->kind == STEP_LOAD || (callee && callee->wants_owned[operand_index]) ||
            (step->kind == STEP_CONSTRUCT &&
             layout_is_spine(demand->module->layouts, step->op, operand_index))) {
            want(demand, demand->draft->wants_owned, operand);
        }
        if (callee && callee->wants_lent[operand_index]) {
            want(demand, demand->draft->wants_lent, operand);
        }
    }
}

static void want_for_body(Demand *demand) {
    FOR_EACH (Block *, block, demand->draft->body->blocks) {
        FOR_EACH (Step *, step, block->steps) {
            want_for_step(demand, step);
        }
        if (block->end.kind == END_RETURN || block->end.kind == END_JUMP) {
            FOR_EACH (Local *, operand, block->end.operands) {
                want(demand, demand->draft->wants_owned, operand);
            }
        }
    }
}

static void want_reversal(Module *module, Draft *draft) {
    SiteList sites = {0};
    FOR_EACH (Block *, block, draft->body->blocks) {
        FOR_EACH (Step *, step, block->steps) {
            if (step->kind == STEP_CALL && step->op == draft->op) {
                LIST_PUSH(sites, (Site){.call = step, .block = block, .position = step_index});
            }
        }
    }
    int parameter = sites_need_frames(sites) ? reversal_parameter(module, draft->body, sites) : -1;
    if (parameter >= 0) {
        draft->wants_lent[parameter] = true;
    }
}

static void note_effects(Module *module, const Step *step, Draft *all) {
    if (step->kind == STEP_CALL) {
        all->may_run_on |= module_may_run_on(module, all->op, step->op);
        all->has_effects |= module_draft(module, step->op)->has_effects;
        all->keeps_cells |= module_draft(module, step->op)->keeps_cells;
    } else if (step->kind == STEP_RUNTIME) {
        all->has_effects = true;
        FOR_EACH (Local *, operand, step->operands) {
            all->keeps_cells |= layout_has_cells(module->layouts, operand->sort);
        }
    }
}

static void find_effects(Module *module, const CallGroup *group) {
    Draft all = {.op = group->ops.items[0]};
    FOR_EACH (Op *, op, group->ops) {
        const Body *body = module_draft(module, op)->body;
        FOR_EACH (Block *, block, body->blocks) {
            FOR_EACH (Step *, step, block->steps) {
                note_effects(module, step, &all);
            }
        }
    }
    FOR_EACH (Op *, op, group->ops) {
        module_draft(module, op)->has_effects = all.has_effects;
        module_draft(module, op)->may_run_on = all.may_run_on;
        module_draft(module, op)->keeps_cells = all.keeps_cells;
    }
}

void demand_find(Module *module, const CallGroup *group) {
    find_effects(module, group);
    if (group->ops.count == 1) {
        want_reversal(module, module_draft(module, group->ops.items[0]));
    }
    Demand demand = {.module = module, .has_grown = true};
    while (demand.has_grown) {
        demand.has_grown = false;
        FOR_EACH (Op *, op, group->ops) {
            demand.draft = module_draft(module, op);
            want_for_body(&demand);
        }
    }
}
