#include "runtime/sweep.h"

#include "runtime/memory.h"

#include <limits.h>

enum {
    RT_FIRST_SUFFIXES = 64,
    RT_LINE_HEAD = 2, // words before the margin: the least and the greatest coordinate that was set
    RT_MEASURED_ROWS = 16,
    RT_LINE_COST = 16, // of starting a line, in cells
    RT_LEAST_FUEL = 256,
    RT_MOST_FUEL = 1 << 20,
    RT_SPARE_FUEL = 16,
    // A cell on demand takes the time of about this many in a sweep.
    RT_DEMAND_TIME = 64,
    // Beyond so many cells on demand, their memory counts for more than their time.
    RT_CHEAP_DEMANDS = 8192,
    RT_DEMAND_WORTH = 4096,
};

// Bounds stay below this, so that no sum of their small multiples overflows.
static const long RT_MODEST_BOUND = 1L << 52;

RT_API Value rt_sweep_open(Value axis_count, Value descending, Value window, Value margin,
                           Value column_count) {
    RtSweep *sweep = rt_store_open(sizeof(RtSweep));
    sweep->axis_count = (int)rt_small_value(axis_count);
    sweep->window = rt_is_small(window) ? rt_small_value(window) : -1;
    sweep->margin = rt_small_value(margin);
    sweep->column_count = rt_small_value(column_count);
    sweep->fuel = RT_MOST_FUEL;
    for (int i = 0; i < sweep->axis_count; i++) {
        sweep->axes[i] = (RtAxis){.least = LONG_MIN,
                                  .most = LONG_MAX,
                                  .is_descending = rt_small_value(descending) >> i & 1};
    }
    return (Value)sweep;
}

RT_API Value rt_sweep_add_suffix(Value sweep, Value list, Value suffix) {
    RtSweep *state = (RtSweep *)sweep;
    RtSuffixes *suffixes = &state->lists[rt_small_value(list)];
    if (suffixes->count == suffixes->capacity) {
        suffixes->capacity = suffixes->count ? suffixes->count * 2 : RT_FIRST_SUFFIXES;
        Value *items = rt_store_array(&state->store, suffixes->capacity);
        for (size_t i = 0; i < suffixes->count; i++) {
            items[i] = suffixes->items[i];
        }
        rt_store_drop(&state->store, suffixes->items);
        suffixes->items = items;
    }
    suffixes->items[suffixes->count++] = suffix;
    return sweep;
}

RT_API Value rt_sweep_limit(Value sweep, Value axis, Value factor, Value other_axis,
                            Value other_factor, Value bound) {
    RtSweep *state = (RtSweep *)sweep;
    long number = rt_small_value(bound);
    if (rt_is_small(bound) && -RT_MODEST_BOUND < number && number < RT_MODEST_BOUND) {
        state->limits[state->limit_count++] =
            (RtLimit){.axes = {(int)rt_small_value(axis), (int)rt_small_value(other_axis)},
                      .factors = {rt_small_value(factor), rt_small_value(other_factor)},
                      .bound = number};
    }
    return sweep;
}

// Applies the limit to the axis on one of its sides, for any coordinate within the other axis.
static void rt_axis_narrow(RtAxis *axis, const RtLimit *limit, int side, const RtAxis *other) {
    long factor = limit->factors[side];
    long other_factor = limit->factors[1 - side];
    long extreme = other_factor == 0 ? 0 : other_factor > 0 ? other->least : other->most;
    if (factor == 0 || extreme < -RT_MODEST_BOUND || extreme > RT_MODEST_BOUND) {
        return;
    }
    long rest = limit->bound - other_factor * extreme;
    long size = factor < 0 ? -factor : factor;
    long most = size == 1 ? rest : rest / size - (rest % size < 0);
    if (factor > 0 && most < axis->most) {
        axis->most = most;
    } else if (factor < 0 && -most > axis->least) {
        axis->least = -most;
    }
}

static bool rt_sweep_find_box(RtSweep *sweep) {
    for (int round = 0; round <= sweep->axis_count; round++) {
        for (int i = 0; i < sweep->limit_count * 2; i++) {
            const RtLimit *limit = &sweep->limits[i / 2];
            rt_axis_narrow(&sweep->axes[limit->axes[i % 2]], limit, i % 2,
                           &sweep->axes[limit->axes[1 - i % 2]]);
        }
    }
    for (int i = 0; i < sweep->axis_count; i++) {
        const RtAxis *axis = &sweep->axes[i];
        if (axis->least < -RT_MODEST_BOUND || axis->most > RT_MODEST_BOUND ||
            axis->least > axis->most) {
            return false;
        }
    }
    return true;
}

static size_t rt_axis_extent(const RtAxis *axis) {
    return axis->least > axis->most ? 0 : (size_t)(axis->most - axis->least + 1);
}

// The part of the last axis that the limits leave at the other axes' coordinates.
static RtAxis rt_sweep_interval(const RtSweep *sweep) {
    int last = sweep->axis_count - 1;
    RtAxis interval = sweep->axes[last];
    for (int i = 0; i < sweep->limit_count; i++) {
        const RtLimit *limit = &sweep->limits[i];
        if (limit->factors[1] != 0 && limit->axes[1] == last) {
            long at = sweep->axes[limit->axes[0]].at;
            rt_axis_narrow(&interval, limit, 1, &(RtAxis){.least = at, .most = at});
        }
    }
    return interval;
}

// The mean length of some lines on the box's diagonal.
static double rt_sweep_mean_line(RtSweep *sweep) {
    double sum = 0;
    for (long row = 0; row < RT_MEASURED_ROWS; row++) {
        for (int i = 0; i < sweep->axis_count - 1; i++) {
            RtAxis *axis = &sweep->axes[i];
            axis->at = axis->least + (axis->most - axis->least) * row / (RT_MEASURED_ROWS - 1);
        }
        RtAxis interval = rt_sweep_interval(sweep);
        sum += (double)rt_axis_extent(&interval);
    }
    return sum / RT_MEASURED_ROWS;
}

static bool rt_sweep_count_lines(RtSweep *sweep) {
    sweep->line_count = 1;
    for (int i = 0; i < sweep->axis_count - 1; i++) {
        if (__builtin_mul_overflow(sweep->line_count, rt_axis_extent(&sweep->axes[i]),
                                   &sweep->line_count) ||
            sweep->line_count > (size_t)RT_MODEST_BOUND) {
            return false;
        }
    }
    size_t rows = rt_axis_extent(&sweep->axes[0]);
    sweep->kept_count = sweep->line_count;
    sweep->mask = SIZE_MAX;
    if (sweep->window >= 0 && (size_t)sweep->window < rows) {
        size_t needed = ((size_t)sweep->window + 1) * (sweep->line_count / rows);
        size_t ring = 1;
        while (ring < needed) {
            ring *= 2;
        }
        if (ring < sweep->line_count) {
            sweep->kept_count = ring;
            sweep->mask = ring - 1;
        }
    }
    return true;
}

// With one axis there is no other line to read.
static size_t rt_sweep_stored_lines(const RtSweep *sweep) {
    return sweep->kept_count + (sweep->axis_count > 1) + (size_t)sweep->column_count;
}

RT_API Value rt_sweep_allowance(Value sweep) {
    RtSweep *state = (RtSweep *)sweep;
    if (!rt_sweep_find_box(state) || !rt_sweep_count_lines(state)) {
        return RT_SMALL(-1);
    }
    state->stride = rt_axis_extent(&state->axes[state->axis_count - 1]) +
                    (size_t)state->margin * 2 + RT_LINE_HEAD;
    double words = (double)rt_sweep_stored_lines(state) * (double)state->stride;
    state->volume = (double)state->line_count * (rt_sweep_mean_line(state) + RT_LINE_COST);
    double allowance = state->volume / RT_DEMAND_TIME;
    if (allowance > RT_CHEAP_DEMANDS) {
        allowance = RT_CHEAP_DEMANDS + state->volume / RT_DEMAND_WORTH;
    }
    allowance += words / RT_DEMAND_TIME;
    if (words * sizeof(Value) > (double)rt_memory_limit() * 0.75 ||
        allowance > (double)RT_MODEST_BOUND) {
        return RT_SMALL(-1);
    }
    return RT_SMALL((long)allowance);
}

RT_API Value rt_sweep_start(Value sweep) {
    RtSweep *state = (RtSweep *)sweep;
    size_t lines = rt_sweep_stored_lines(state);
    long least = state->axes[state->axis_count - 1].least;
    state->cells = rt_store_array(&state->store, lines * state->stride);
    state->origin =
        (Value)state->cells + (Value)(RT_LINE_HEAD + state->margin - least) * sizeof(Value);
    state->fuel = RT_LEAST_FUEL;
    for (int i = 0; i < state->axis_count; i++) {
        state->fuel += 4 * (long)rt_axis_extent(&state->axes[i]);
    }
    state->fuel = state->fuel < RT_MOST_FUEL ? state->fuel : RT_MOST_FUEL;
    return sweep;
}

RT_API Value rt_sweep_note_columns(Value sweep, Value coordinate, bool are_plain) {
    RtSweep *state = (RtSweep *)sweep;
    RtStretch *latest = &state->latest;
    long at = rt_small_value(coordinate);
    if (are_plain) {
        *latest = (RtStretch){latest->high == at ? latest->low : at, at + 1};
        if (latest->high - latest->low > state->plain.high - state->plain.low) {
            state->plain = *latest;
        }
    }
    return sweep;
}

static void rt_sweep_advance(RtSweep *sweep) {
    for (int i = sweep->axis_count - 2; i >= 0; i--) {
        RtAxis *axis = &sweep->axes[i];
        long first = axis->is_descending ? axis->most : axis->least;
        long last = axis->is_descending ? axis->least : axis->most;
        if (sweep->begun > 0 && axis->at != last) {
            axis->at += axis->is_descending ? -1 : 1;
            return;
        }
        axis->at = first;
    }
}

static void rt_sweep_forget(Value line, long least, long most) {
    for (long at = least; at <= most; at++) {
        *rt_sweep_place(line, RT_SMALL(at)) = RT_UNKNOWN;
    }
}

RT_API bool rt_sweep_next(Value sweep) {
    RtSweep *state = (RtSweep *)sweep;
    if (state->begun == state->line_count) {
        state->cursor = state->end;
        return false;
    }
    rt_sweep_advance(state);
    size_t place = (state->begun++ & state->mask) * state->stride;
    state->line = state->origin + place * sizeof(Value);
    RtAxis part = rt_sweep_interval(state);
    if (part.least > part.most) {
        part.least = state->axes[state->axis_count - 1].least;
        part.most = part.least - 1;
    }
    // What the line that had this place set, and this one will not.
    Value *head = state->cells + place;
    if (head[0] != RT_UNKNOWN) {
        long least = rt_small_value(head[0]);
        long most = rt_small_value(head[1]);
        rt_sweep_forget(state->line, least, most < part.least ? most : part.least - 1);
        rt_sweep_forget(state->line, least > part.most ? least : part.most + 1, most);
    }
    head[0] = RT_SMALL(part.least);
    head[1] = RT_SMALL(part.most);
    state->cursor = part.is_descending ? part.most : part.least;
    state->end = part.is_descending ? part.least - 1 : part.most + 1;
    state->axes[state->axis_count - 1].at = state->cursor;
    return true;
}

RT_API Value rt_sweep_read_words(Value sweep, RtWords coordinates) {
    const RtSweep *state = (const RtSweep *)sweep;
    const RtAxis *axis = &state->axes[coordinates.count - 1];
    Value last = coordinates.items[coordinates.count - 1];
    size_t number = rt_sweep_number(state, coordinates.items, coordinates.count - 1);
    if (!rt_axis_has(axis, last)) {
        return RT_UNKNOWN;
    }
    if (number != state->begun - 1) {
        return *rt_sweep_place(rt_sweep_done_line(state, number), last);
    }
    long ahead = rt_small_value(last) - state->cursor;
    bool is_done = axis->is_descending ? ahead > 0 : ahead < 0;
    return is_done ? *rt_sweep_place(state->line, last) : RT_UNKNOWN;
}

RT_API Value rt_sweep_miss(Value sweep, Value axis, Value coordinate) {
    RtSweep *state = (RtSweep *)sweep;
    const RtAxis *range = &state->axes[rt_small_value(axis)];
    long at = rt_small_value(coordinate);
    long beyond = !rt_is_small(coordinate) ? RT_MODEST_BOUND
                  : at < range->least      ? range->least - at
                                           : at - range->most;
    state->overreach = beyond > state->overreach ? beyond : state->overreach;
    return sweep;
}

RT_API Value rt_sweep_wider(Value sweep, Value reach) {
    long overreach = ((RtSweep *)sweep)->overreach;
    // A miss beyond a bound that does not depend on the reach comes again however wide the sweep.
    return overreach > 0 && overreach < RT_MODEST_BOUND && rt_small_value(reach) < RT_MODEST_BOUND
               ? RT_SMALL(2 * (rt_small_value(reach) + overreach))
               : RT_SMALL(0);
}

RT_API Value rt_sweep_exhausted(Value sweep) {
    RtSweep *state = (RtSweep *)sweep;
    state->wasted_fuel += (double)state->fuel;
    if (state->wasted_fuel > state->volume + 16.0 * (double)state->fuel) {
        state->fuel = RT_SPARE_FUEL;
    }
    return RT_UNKNOWN;
}

static long rt_limb_count(Value number) {
    long size = rt_is_small(number) ? 1 : ((const RtBig *)number)->size;
    return size < 0 ? -size : size;
}

RT_API bool rt_sweep_may_multiply(Value sweep, Value left, Value right) {
    long shorter =
        rt_limb_count(left) < rt_limb_count(right) ? rt_limb_count(left) : rt_limb_count(right);
    return shorter <= RT_SPARE_FUEL + ((RtSweep *)sweep)->fuel / 16;
}
