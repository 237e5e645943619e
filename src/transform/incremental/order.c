#include "transform/incremental/order.h"

#include "core/subterms.h"

#include <stdlib.h>

enum { WINDOW_MOST = 1 << 20, UNEVEN_WINDOW = 7, FAR = 1 << 30 };

// The calls whose cells the axes chosen so far may leave level with the caller's.
typedef struct Ordering {
    Affine *affine;
    Grid *grid;
    const Group *source; // whose fixed parameters are known before the sweep
    TermList premises;   // for each site
} Ordering;

// How far back the site looks along the axis, in its direction.
static Term *lag(Axis axis, Site site) {
    Term *now = axis.coordinate;
    Term *then = site.call->call.arguments[axis.position];
    if (now->sort == sort_nat()) {
        now = term_unary(PRIMITIVE_TO_INT, now);
        then = term_unary(PRIMITIVE_TO_INT, then);
    }
    return term_binary(PRIMITIVE_SUBTRACT, axis.is_descending ? then : now,
                       axis.is_descending ? now : then);
}

static bool every_lag_is(const Ordering *ordering, Axis axis, Primitive relation, Term *bound) {
    FOR_EACH (Site, site, ordering->grid->group->sites) {
        if (!affine_implies(ordering->affine, ordering->premises.items[site_index],
                            term_binary(relation, lag(axis, site), bound))) {
            return false;
        }
    }
    return true;
}

static bool find_direction(const Ordering *ordering, Axis *axis) {
    for (int i = 0; i < 2; i++) {
        axis->is_descending = (axis->kind == AXIS_SUFFIX) != i;
        if (every_lag_is(ordering, *axis, PRIMITIVE_GREATER_EQUAL, term_integer(0))) {
            return true;
        }
    }
    return false;
}

// The greatest of the constant steps and the arguments that stay fixed, if no call goes further.
static Term *window_of(const Ordering *ordering, Axis axis) {
    const Group *group = ordering->grid->group;
    long most = 1;
    TermList steps = {0};
    FOR_EACH (Site, site, group->sites) {
        Linear back = linear_of(lag(axis, site));
        Term *step = linear_term(back, sort_int());
        if (back.multiples.count == 0) {
            most = back.constant > most ? back.constant : most;
        } else if (group_is_fixed(ordering->source, step) && term_is_plainly_defined(step)) {
            LIST_PUSH(steps, step);
        }
    }
    Term *window = term_integer(most);
    FOR_EACH (Term *, step, steps) {
        window = term_binary(PRIMITIVE_MAXIMUM, window, step);
    }
    if (most <= WINDOW_MOST && every_lag_is(ordering, axis, PRIMITIVE_LESS_EQUAL, window)) {
        return window;
    }
    window = term_integer(UNEVEN_WINDOW);
    return every_lag_is(ordering, axis, PRIMITIVE_LESS_EQUAL, window) ? window : NULL;
}

// Whether every call moves a large coordinate a long way, as division does.
static bool leaps(const Ordering *ordering, Axis axis) {
    Term *value = forge_cast(NULL, axis.coordinate, sort_int());
    Term *is_far =
        term_binary(PRIMITIVE_GREATER, term_unary(PRIMITIVE_ABSOLUTE, value), term_integer(FAR));
    bool some_leap = false;
    FOR_EACH (Site, site, ordering->grid->group->sites) {
        Term *premise = term_and(ordering->premises.items[site_index], is_far);
        Term *is_long = term_binary(PRIMITIVE_GREATER, lag(axis, site), term_integer(WINDOW_MOST));
        Term *is_still = term_equal(lag(axis, site), term_integer(0));
        if (!affine_implies(ordering->affine, premise, term_or(is_long, is_still))) {
            return false;
        }
        some_leap = some_leap || !affine_implies(ordering->affine, premise, is_still);
    }
    return some_leap;
}

// The first axis should allow a window. A short one is best kept from being the last.
static int merit(const Ordering *ordering, Axis axis, bool is_first) {
    if (!is_first) {
        return axis.kind == AXIS_CHOICE ? 2 : 1;
    }
    return axis.is_open                          ? 0
           : axis.kind == AXIS_CHOICE            ? 1
           : !window_of(ordering, axis)          ? 2
           : window_of(ordering, axis)->is_value ? 4
                                                 : 3;
}

static bool order_by_calls(Ordering *ordering) {
    Grid *grid = ordering->grid;
    Axis *axes = grid->axes.items;
    for (int next = 0; next < grid->axes.count; next++) {
        int best = -1;
        int best_merit = 0;
        for (int i = next; i < grid->axes.count; i++) {
            int value =
                find_direction(ordering, &axes[i]) ? merit(ordering, axes[i], next == 0) : 0;
            best = value > best_merit ? i : best;
            best_merit = value > best_merit ? value : best_merit;
        }
        if (best < 0) {
            return false;
        }
        Axis chosen = axes[best];
        axes[best] = axes[next];
        axes[next] = chosen;
        if (next == 0) {
            grid->window = window_of(ordering, chosen);
            if (!grid->window && leaps(ordering, chosen)) {
                return false;
            }
        }
        FOR_EACH (Site, site, grid->group->sites) {
            Term **premise = &ordering->premises.items[site_index];
            *premise = term_and(*premise, term_equal(lag(chosen, site), term_integer(0)));
        }
    }
    return true;
}

// How far from the axis's coordinate the term is; `shifts` says that of some variables.
static bool shift_from(const Map *shifts, Term *term, long *shift) {
    Linear sum = linear_of(term);
    const long *known = sum.multiples.count == 1 && sum.multiples.items[0].factor == 1
                            ? map_get(shifts, sum.multiples.items[0].term)
                            : NULL;
    *shift = known ? *known + sum.constant : 0;
    return known;
}

static bool is_passed_on(const Grid *grid, const Member *loop, int position) {
    FOR_EACH (Site, site, grid->group->sites) {
        if (site.caller == loop && site.callee == loop &&
            site.call->call.arguments[position] != loop->parameters.items[position]) {
            return false;
        }
    }
    return true;
}

// The window on an axis whose coordinate the loops only pass on, to read earlier rows; or 0.
static long window_through_loops(const Grid *grid, Axis axis) {
    Map shifts = {0};
    map_put(&shifts, axis.coordinate, NEW(long));
    long most = 0;
    FOR_EACH (Site, site, grid->group->sites) {
        long shift = 0;
        if (site.callee == grid->cell) {
            bool is_known = shift_from(&shifts, site.call->call.arguments[axis.position], &shift);
            shift = axis.is_descending ? shift : -shift;
            if (!is_known || shift <= 0 || shift > WINDOW_MOST) {
                return 0;
            }
            most = shift > most ? shift : most;
            continue;
        }
        FOR_EACH (Term *, parameter, site.callee->parameters) {
            Term *argument = site.call->call.arguments[parameter_index];
            if (!map_has(&shifts, parameter) && sort_is_number(parameter->sort) &&
                shift_from(&shifts, argument, &shift) &&
                is_passed_on(grid, site.callee, parameter_index)) {
                map_put(&shifts, parameter, memory_copy(&shift, sizeof shift));
            }
        }
    }
    return most;
}

// With loops in between, the entry is the last cell on each axis that it bounds.
static bool order_by_entry(Affine *affine, Grid *grid) {
    Term *invariant = map_get(&grid->invariants, grid->cell);
    AxisList ordered = {0};
    AxisList others = {0};
    FOR_EACH (Axis, axis, grid->axes) {
        axis.is_descending = affine_implies(
            affine, invariant, term_binary(PRIMITIVE_GREATER_EQUAL, axis.coordinate, axis.entry));
        bool is_bounded =
            axis.is_descending ||
            affine_implies(affine, invariant,
                           term_binary(PRIMITIVE_LESS_EQUAL, axis.coordinate, axis.entry));
        AxisList *list = is_bounded ? &ordered : &others;
        LIST_PUSH(*list, axis);
    }
    bool has_order = ordered.count > 0;
    LIST_APPEND(ordered, others);
    grid->axes = ordered;
    for (int i = 0; ordered.count > 1 && i < ordered.count && !grid->window; i++) {
        Axis axis = ordered.items[i];
        long window = window_through_loops(grid, axis);
        if (window) {
            grid->window = term_integer(window);
            ordered.items[i] = ordered.items[0];
            ordered.items[0] = axis;
        }
    }
    return has_order || grid->window;
}

// A window is one of lines, so a single axis needs a second.
static void add_unit_axis(Grid *grid) {
    Term *zero = term_small(0, sort_nat());
    LIST_PUSH(grid->axes,
              (Axis){AXIS_CHOICE, term_new_variable("unit", sort_nat()), zero, .position = -1});
}

// One bound can be found by trying, unless the values of cells lead along its axis.
static bool can_guess_bounds(const Grid *grid) {
    int open_count = 0;
    FOR_EACH (Axis, axis, grid->axes) {
        open_count += axis.is_open;
        FOR_EACH (Site, site, grid->group->sites) {
            if (axis.is_open && site.callee == grid->cell &&
                group_is_called_in(grid->group, site.call->call.arguments[axis.position])) {
                return false;
            }
        }
    }
    return open_count <= 1;
}

bool order_find(Affine *affine, Grid *grid, const Group *source) {
    if (grid->group->members.count > 1) {
        bool has_order = order_by_entry(affine, grid);
        return has_order && (!grid->reach || (grid->window && !grid->axes.items[0].is_open &&
                                              can_guess_bounds(grid)));
    }
    Ordering ordering = {affine, grid, source, {0}};
    Term *recurs = group_recurs(grid->group, grid->cell->body);
    FOR_EACH (Site, site, grid->group->sites) {
        Term *premise = term_and(map_get(&grid->invariants, grid->cell), site.guard);
        LIST_PUSH(ordering.premises, term_and(premise, member_at(grid->cell, recurs, site.call)));
    }
    if (!can_guess_bounds(grid) || !order_by_calls(&ordering)) {
        return false;
    }
    if (grid->axes.count == 1 && grid->axes.items[0].kind == AXIS_SUFFIX) {
        grid->window = NULL; // the suffixes take as much room as the values
    } else if (grid->axes.count == 1 && grid->window) {
        add_unit_axis(grid);
    }
    return true;
}
