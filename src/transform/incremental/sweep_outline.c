#include "transform/incremental/sweep_outline.h"

#include "core/print.h"
#include "transform/incremental/bounds.h"

static Map names_of(const Grid *grid) {
    Map names = {0};
    FOR_EACH (Axis, axis, grid->axes) {
        if (axis.name) {
            const char *format = axis.kind == AXIS_SUFFIX ? "depth(%s')" : "%s'";
            map_put(&names, axis.coordinate, string_format(format, axis.name));
        }
    }
    FOR_EACH (GridList, list, grid->lists) {
        map_put(&names, list.length, string_format("|%s|", list.entry->variable->name));
    }
    return names;
}

static const char *increment_text(Axis axis) {
    if (axis.kind == AXIS_NUMBER) {
        return string_format("%s -> %s %c 1", axis.name, axis.name, axis.is_descending ? '-' : '+');
    }
    return string_format(axis.kind == AXIS_SUFFIX ? "one more link on %s" : "the next %s",
                         axis.name);
}

// The product of the extents of the axes from `first` on, up to constant factors.
static const char *order_text(const Grid *grid, const Map *names, int first) {
    StringList factors = {0};
    for (int i = first; i < grid->axes.count && grid->axes.items[i].name; i++) {
        Term *coordinate = grid->axes.items[i].coordinate;
        Linear extent = linear_add(*bounds_extreme(grid, coordinate, true), -1,
                                   *bounds_extreme(grid, coordinate, false));
        extent = extent.multiples.count == 1 ? linear_of(extent.multiples.items[0].term) : extent;
        extent.constant = 0;
        if (extent.multiples.count) {
            bool is_sum = extent.multiples.count > 1;
            LIST_PUSH(factors, string_format(is_sum ? "(%s)" : "%s", linear_text(extent, names)));
        }
    }
    if (factors.count == 1 && factors.items[0][0] == '(') {
        return string_format("O%s", factors.items[0]);
    }
    return factors.count ? string_format("O(%s)", string_join(factors, " * ")) : "O(1)";
}

static const char *limit_text(const Grid *grid, const Map *names, Linear limit) {
    Linear left = bounds_left_side(grid, limit);
    Linear right = linear_add(left, -1, limit);
    long sign = -1;
    FOR_EACH (Multiple, multiple, left.multiples) {
        sign = multiple.factor > 0 ? 1 : sign;
    }
    return string_format("%s %s %s", linear_text(linear_scale(left, sign, 0), names),
                         sign > 0 ? "<=" : ">=", linear_text(linear_scale(right, sign, 0), names));
}

Outline sweep_outline(const Grid *grid) {
    Map names = names_of(grid);
    StringList increments = {0};
    StringList limits = {0};
    FOR_EACH (Axis, axis, grid->axes) {
        if (axis.name) {
            LIST_PUSH(increments, increment_text(axis));
        }
    }
    FOR_EACH (Linear, limit, grid->limits) {
        LIST_PUSH(limits, limit_text(grid, &names, limit));
    }
    bool rolls = grid->window;
    bool has_loops = grid->group->members.count > 1;
    const char *name = grid->first->source->name;
    const char *row = increments.count > 1 ? "row" : "value";
    return (Outline){
        .method = rolls ? "rows" : "table",
        .increment = string_join(increments, "; within that, "),
        .cache = !rolls ? string_format("every value of %s", name)
                 : grid->window == term_integer(1)
                     ? string_format("the last %s of %s", row, name)
                     : string_format("the last %s %ss of %s", term_text(grid->window), row, name),
        .table = string_format("%s over %s%s; hashed for an input that asks for few of these",
                               rolls ? "rolling rows" : "dense", string_join(limits, ", "),
                               grid->reach ? ", where the reach grows until it is enough" : ""),
        .time = string_format("%s cells%s", order_text(grid, &names, 0),
                              has_loops ? ", each with a loop" : ""),
        .space = string_format("%s cells%s%s", order_text(grid, &names, rolls),
                               rolls && !grid->window->is_value ? " in each kept row" : "",
                               grid->lists.count ? ", and a word for each suffix" : ""),
        .has_growing_space = true};
}
