// Pointer reversal on borrowed cells (Liu and Stoller, section 6). On the way down each cell points
// to its parent in place of the child being visited; on the way up it is made whole before anything
// reads it, so a step that walks the rest of the list sees it as it was.
#include "lower/frames.h"
#include "lower/places.h"

static bool is_loaded_from(const Local *local, const Local *whole) {
    while (local != whole && local->origin && local->origin->kind == STEP_LOAD) {
        local = local->origin->operands.items[0];
    }
    return local == whole;
}

static bool descends(Module *module, SiteList sites, const Local *parameter, int position) {
    FOR_EACH (Site, site, sites) {
        if (place_parent(module->layouts, site.call->operands.items[position]) != parameter) {
            return false;
        }
        FOR_EACH (Local *, local, site.kept) {
            if (!is_loaded_from(local, parameter)) {
                return false;
            }
        }
    }
    return true;
}

int reversal_parameter(Module *module, const Body *body, SiteList sites) {
    if (sites.count == 0 || sites.count > MOST_SITES_IN_CELLS) {
        return -1;
    }
    LocalList parameters = body_parameters(body);
    LocalList unchanged = {0};
    FOR_EACH (Local *, parameter, parameters) {
        bool is_unchanged = true;
        FOR_EACH (Site, site, sites) {
            is_unchanged &= site.call->operands.items[parameter_index] == parameter;
        }
        if (is_unchanged) {
            LIST_PUSH(unchanged, parameter);
        }
    }
    sites_find_kept(body, sites, unchanged);
    FOR_EACH (Local *, parameter, parameters) {
        if (descends(module, sites, parameter, parameter_index)) {
            return parameter_index;
        }
    }
    return -1;
}

static void add_reloads(Frame *frame, Map *reloaded, const Local *local) {
    if (local != frame->cell.local && map_add(reloaded, local)) {
        add_reloads(frame, reloaded, local->origin->operands.items[0]);
        LIST_PUSH(frame->reloads, local->origin);
    }
}

void reversal_make_frames(Module *module, SiteList sites, int parameter) {
    FOR_EACH (Site, site, sites) {
        const Step *load = site.call->operands.items[parameter]->origin;
        Frame *frame = NEW(Frame);
        frame->cell = (Spare){.local = load->operands.items[0], .constructor = load->op};
        frame->link_place =
            constructor_layout(module->layouts, load->op)->places.items[load->field];
        Map reloaded = {0};
        FOR_EACH (Local *, local, site.kept) {
            add_reloads(frame, &reloaded, local);
        }
        site.call->frame = frame;
    }
}
