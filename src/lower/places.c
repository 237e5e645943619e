#include "lower/places.h"

Local *place_parent(Layouts *layouts, const Local *local) {
    const Step *origin = local->origin;
    bool is_part =
        origin && origin->kind == STEP_LOAD && layout_is_spine(layouts, origin->op, origin->field);
    return is_part ? origin->operands.items[0] : NULL;
}

Local *place_root(Layouts *layouts, Local *local) {
    while (place_parent(layouts, local)) {
        local = place_parent(layouts, local);
    }
    return local;
}

static int place_depth(Layouts *layouts, const Local *local) {
    int depth = 0;
    while ((local = place_parent(layouts, local))) {
        depth++;
    }
    return depth;
}

// A field may have been loaded twice, so ways from the root are compared rather than locals.
bool place_may_contain(Layouts *layouts, Local *whole, Local *part) {
    if (whole->constant || part->constant) {
        return false;
    }
    int depth = place_depth(layouts, whole);
    int excess = place_depth(layouts, part) - depth;
    if (excess < 0) {
        return false;
    }
    for (; excess > 0; excess--) {
        part = place_parent(layouts, part);
    }
    for (; depth > 0; depth--) {
        if (whole->origin->op == part->origin->op && whole->origin->field != part->origin->field) {
            return false;
        }
        whole = place_parent(layouts, whole);
        part = place_parent(layouts, part);
    }
    return whole == part;
}

bool place_may_overlap(Layouts *layouts, Local *left, Local *right) {
    return place_may_contain(layouts, left, right) || place_may_contain(layouts, right, left);
}
