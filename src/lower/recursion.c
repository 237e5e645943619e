// Chooses for each group of routines the cheapest way back from its recursive calls.
#include "lower/context.h"
#include "lower/frames.h"
#include "lower/liveness.h"

bool site_has_context(Site site) {
    return site.block->end.kind == END_RETURN &&
           context_last_call(site.block->steps) == site.position &&
           context_follows(site.block->steps, site.position, site.block->end.operands);
}

bool sites_need_frames(SiteList sites) {
    FOR_EACH (Site, site, sites) {
        if (!site_has_context(site)) {
            return true;
        }
    }
    return false;
}

void sites_find_kept(const Body *body, SiteList sites, LocalList unchanged) {
    LocalSet **of_blocks = liveness_of_blocks(body);
    LocalSet **before = NULL;
    for (int i = 0; i < sites.count; i++) {
        Site *site = &sites.items[i];
        if (i == 0 || site->block != sites.items[i - 1].block) {
            before = liveness_of_steps(of_blocks, site->block);
        }
        LocalList live = local_set_list(before[site->position + 1], body);
        site->kept = (LocalList){0};
        FOR_EACH (Local *, local, live) {
            if (local->origin != site->call && locals_index(unchanged, local) < 0) {
                LIST_PUSH(site->kept, local);
            }
        }
    }
}

static void note_changes(Map *changed, const Routine *callee, LocalList arguments) {
    LocalList parameters = body_parameters(callee->body);
    FOR_EACH (Local *, parameter, parameters) {
        if (arguments.items[parameter_index] != parameter) {
            map_add(changed, parameter);
        }
    }
}

static SiteList sites_of_routine(Routine *routine, Map *changed) {
    SiteList sites = {0};
    FOR_EACH (Block *, block, routine->body->blocks) {
        FOR_EACH (Step *, step, block->steps) {
            if (step->kind == STEP_CALL && step->callee->function == routine->function) {
                note_changes(changed, step->callee, step->operands);
                LIST_PUSH(sites, (Site){step, block, step_index, routine, {0}});
            }
        }
        if (block->end.kind == END_REPEAT) {
            note_changes(changed, block->end.callee, block->end.operands);
        }
    }
    return sites;
}

// The recursive calls that are left.
static SiteList find_sites(const Function *function) {
    Map changed = {0};
    SiteList *of_routine = NEW_ARRAY(SiteList, function->routines.count);
    FOR_EACH (Routine *, routine, function->routines) {
        of_routine[routine_index] = sites_of_routine(routine, &changed);
    }
    SiteList sites = {0};
    FOR_EACH (Routine *, routine, function->routines) {
        LocalList parameters = body_parameters(routine->body);
        LocalList unchanged = {0};
        FOR_EACH (Local *, parameter, parameters) {
            if (!map_has(&changed, parameter)) {
                LIST_PUSH(unchanged, parameter);
            }
        }
        if (of_routine[routine_index].count > 0) {
            sites_find_kept(routine->body, of_routine[routine_index], unchanged);
            LIST_APPEND(sites, of_routine[routine_index]);
        }
    }
    return sites;
}

static bool is_tail_call(Site site) {
    FOR_EACH (Local *, value, site.block->end.operands) {
        if (locals_index(site.call->results, value) != value_index) {
            return false;
        }
    }
    return true;
}

static SiteList make_jumps(Function *function, SiteList sites, bool only_tail_calls) {
    FOR_EACH (Site, site, sites) {
        if (site_has_context(site) && (!only_tail_calls || is_tail_call(site))) {
            context_make_jump(function, site.block);
        }
    }
    return find_sites(function);
}

static bool try_reversal(Module *module, Function *function, SiteList sites) {
    Routine *routine = function->routines.items[0];
    if (function->routines.count > 1 || !sites_need_frames(sites)) {
        return false;
    }
    int parameter = reversal_parameter(module, routine->body, sites);
    if (parameter < 0 || routine->modes[parameter] != MODE_LENT) {
        return false;
    }
    function->frames = FRAMES_REVERSED;
    reversal_make_frames(module, sites, parameter);
    return true;
}

static bool returns_number(Module *module, const Routine *routine) {
    SortList results = routine->body->results;
    return results.count == 1 && layout_has_numbers(module->layouts, results.items[0]);
}

static Frame *stack_frame(Module *module, const Function *function, Site site, bool has_site_word) {
    Frame *frame = NEW(Frame);
    FOR_EACH (Local *, local, site.kept) {
        LIST_PUSH(frame->saved, (Saved){.local = local, .place = frame->words++});
    }
    bool saves_offset = function->has_offset && returns_number(module, site.caller);
    frame->offset_place = saves_offset ? frame->words++ : -1;
    if (function->hole_count > 0) {
        frame->hole_count = site.caller->body->results.count;
        frame->hole_place = frame->words;
        frame->result_place = frame->hole_place + frame->hole_count;
        frame->words = frame->result_place + site.call->results.count;
    }
    frame->words += has_site_word;
    return frame;
}

static void make_stack_frames(Module *module, Function *function, SiteList sites) {
    FOR_EACH (Site, site, sites) {
        site.call->frame = stack_frame(module, function, site, sites.count > 1);
        function->frames = site.call->frame->words > 0 ? FRAMES_STACK : FRAMES_COUNTED;
    }
}

void recursion_remove(Module *module, Function *function) {
    SiteList sites = find_sites(function);
    if (!try_reversal(module, function, sites)) {
        sites = make_jumps(function, sites, true);
        if (sites_need_frames(sites) && spares_can_hold(module, function, sites)) {
            function->frames = FRAMES_LINKED;
        } else {
            sites = make_jumps(function, sites, false);
            make_stack_frames(module, function, sites);
        }
    }
    spares_assign(module, function, sites);
    FOR_EACH (Site, site, sites) {
        site.call->frame->site = site_index;
        LIST_PUSH(function->sites, site.call);
    }
    FOR_EACH (Routine *, routine, function->routines) {
        routine->adds_offset = function->has_offset && returns_number(module, routine);
    }
}
