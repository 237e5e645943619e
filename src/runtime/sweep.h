// Tables that are filled from below. The cells lie in a box; those that differ only in the last
// coordinate are a line, and lines are filled in order. With a window, only the latest are kept.
//
// A cell reads as its right value or as RT_UNKNOWN, whatever the bounds and the order are. They
// decide only how often it is the latter. All coordinates and counts are numbers of the language.
#ifndef ASPIK_RUNTIME_SWEEP_H
#define ASPIK_RUNTIME_SWEEP_H

#include "runtime/store.h"

enum { RT_AXES_MOST = 5, RT_LIMITS_MOST = 32 };

typedef struct RtAxis {
    long least; // LONG_MIN while there is no bound
    long most;  // likewise LONG_MAX
    bool is_descending;
    long at; // of the line in hand
} RtAxis;

// factors[0] * coordinate axes[0] + factors[1] * coordinate axes[1] <= bound
typedef struct RtLimit {
    int axes[2];
    long factors[2];
    long bound;
} RtLimit;

// The coordinates from `low` on and below `high`.
typedef struct RtStretch {
    long low;
    long high;
} RtStretch;

typedef struct RtSuffixes {
    Value *items; // the list, its tail, and so on
    size_t count;
    size_t capacity;
} RtSuffixes;

typedef struct RtSweep {
    RtStore store;
    int axis_count;
    int limit_count;
    RtAxis axes[RT_AXES_MOST];
    RtLimit limits[RT_LIMITS_MOST];
    RtSuffixes lists[RT_AXES_MOST];
    long window;       // how many steps of the first axis a cell looks back, or -1 for any number
    long margin;       // unknown cells at each end of a line
    long column_count; // extra lines, of values that depend on the last coordinate alone
    size_t stride;     // words from one line to the next
    size_t line_count;
    size_t kept_count;
    size_t mask;      // turns a line's number into its place
    size_t begun;     // how many lines have been
    Value *cells;     // the kept lines, an unknown one, and the columns
    Value origin;     // the first kept line
    Value line;       // the one in hand
    long cursor;      // its cells before this coordinate are done
    long end;         // the coordinate after its last
    RtStretch plain;  // the longest in which all columns are
    RtStretch latest; // the one that is being noted
    long overreach;   // how far beyond the box a read has been
    long fuel;
    double wasted_fuel;
    double volume;
} RtSweep;

// The steps that prepare a sweep, in order. Each returns the sweep, as a word; close it with
// `rt_store_close`. Bit i of `descending` is for axis i.
RT_API Value rt_sweep_open(Value axis_count, Value descending, Value window, Value margin,
                           Value column_count);
RT_API Value rt_sweep_add_suffix(Value sweep, Value list, Value suffix);
RT_API Value rt_sweep_limit(Value sweep, Value axis, Value factor, Value other_axis,
                            Value other_factor, Value bound);

// Works out the box, and returns how many cells the recursion may ask for before filling all of
// them is the better way; -1 if it never is.
RT_API Value rt_sweep_allowance(Value sweep);

// Allocates the lines.
RT_API Value rt_sweep_start(Value sweep);

// Takes the next line in hand; false after the last.
RT_API bool rt_sweep_next(Value sweep);

// A coordinate of the line in hand. That of the last axis is its first cell's.
RT_INLINE Value rt_sweep_at(Value sweep, Value axis) {
    return RT_SMALL(((RtSweep *)sweep)->axes[rt_small_value(axis)].at);
}

// The last coordinate one step beyond the line in hand.
RT_INLINE Value rt_sweep_end(Value sweep) {
    return RT_SMALL(((RtSweep *)sweep)->end);
}

// Where a quick loop that starts at this coordinate has to end: it reads the columns unchecked.
RT_INLINE Value rt_sweep_quick_end(Value sweep, Value coordinate) {
    const RtSweep *state = (const RtSweep *)sweep;
    long at = rt_small_value(coordinate);
    if (state->column_count == 0) {
        return RT_SMALL(state->end);
    }
    if (at < state->plain.low || at >= state->plain.high) {
        return coordinate;
    }
    long end = state->end > state->plain.high ? state->plain.high : state->end;
    return RT_SMALL(end < state->plain.low ? state->plain.low - 1 : end);
}

// `other` if it lies between the two coordinates, else `end`.
RT_INLINE Value rt_sweep_nearer(Value start, Value end, Value other) {
    bool is_between = (long)start < (long)end
                          ? (long)start < (long)other && (long)other < (long)end
                          : (long)end < (long)other && (long)other < (long)start;
    return is_between ? other : end;
}

// The least coordinate on the last axis, and the one after the greatest.
RT_INLINE Value rt_sweep_low(Value sweep) {
    return RT_SMALL(((RtSweep *)sweep)->axes[((RtSweep *)sweep)->axis_count - 1].least);
}

RT_INLINE Value rt_sweep_high(Value sweep) {
    return RT_SMALL(((RtSweep *)sweep)->axes[((RtSweep *)sweep)->axis_count - 1].most + 1);
}

// The length of a list, and what is left of it at a depth that is no greater.
RT_INLINE Value rt_sweep_length(Value sweep, Value list) {
    return RT_SMALL(((RtSweep *)sweep)->lists[rt_small_value(list)].count - 1);
}

RT_INLINE Value rt_sweep_suffix(Value sweep, Value list, Value depth) {
    return ((RtSweep *)sweep)->lists[rt_small_value(list)].items[rt_small_value(depth)];
}

// Lines are words: the address that the cell at coordinate 0 would have.
RT_INLINE Value *rt_sweep_place(Value line, Value coordinate) {
    return (Value *)(line + (coordinate - 1) * (sizeof(Value) / 2));
}

// The line as it is seen from this many places further on.
RT_INLINE Value rt_sweep_moved(Value line, Value offset) {
    return (Value)rt_sweep_place(line, offset);
}

// The cell `shift` places from a coordinate of the box; no further than the margin.
RT_INLINE Value rt_sweep_get(Value line, Value coordinate, Value shift) {
    return rt_sweep_place(line, coordinate)[rt_small_value(shift)];
}

// The cell at a small coordinate; unknown unless that is from `low` on and below `high`.
RT_INLINE Value rt_sweep_get_within(Value line, Value coordinate, Value low, Value high) {
    return RT_LIKELY(coordinate - low < high - low) ? *rt_sweep_place(line, coordinate)
                                                    : RT_UNKNOWN;
}

// Sets a cell of the box, and returns its word.
RT_INLINE Value rt_sweep_set(Value line, Value coordinate, Value word) {
    return *rt_sweep_place(line, coordinate) = word;
}

// The line in hand, and an extra one.
RT_INLINE Value rt_sweep_this_line(Value sweep) {
    return ((RtSweep *)sweep)->line;
}

RT_INLINE Value rt_sweep_column(Value sweep, Value index) {
    const RtSweep *state = (const RtSweep *)sweep;
    size_t place = state->kept_count + 1 + (size_t)rt_small_value(index);
    return state->origin + place * state->stride * sizeof(Value);
}

// Says, for each coordinate from the least on, whether all columns there hold small numbers or
// other known values. Returns the sweep.
RT_API Value rt_sweep_note_columns(Value sweep, Value coordinate, bool are_plain);

// Says that the line in hand is done before this coordinate, and returns the sweep.
RT_INLINE Value rt_sweep_reach(Value sweep, Value coordinate) {
    ((RtSweep *)sweep)->cursor = rt_small_value(coordinate);
    return sweep;
}

RT_INLINE bool rt_axis_has(const RtAxis *axis, Value coordinate) {
    return rt_is_small(coordinate) &&
           (Value)(rt_small_value(coordinate) - axis->least) <= (Value)(axis->most - axis->least);
}

// Which line in order has these first coordinates; SIZE_MAX if none has.
RT_INLINE size_t rt_sweep_number(const RtSweep *sweep, const Value *coordinates, int count) {
    size_t number = 0;
    for (int i = 0; i < count; i++) {
        const RtAxis *axis = &sweep->axes[i];
        long at = rt_small_value(coordinates[i]);
        if (!rt_axis_has(axis, coordinates[i])) {
            return SIZE_MAX;
        }
        number = number * (size_t)(axis->most - axis->least + 1) +
                 (size_t)(axis->is_descending ? axis->most - at : at - axis->least);
    }
    return number;
}

// The line of this number if it is done and still kept, else the unknown one.
RT_INLINE Value rt_sweep_done_line(const RtSweep *sweep, size_t number) {
    bool is_kept = number < sweep->begun - 1 && sweep->begun - number <= sweep->kept_count;
    size_t place = is_kept ? number & sweep->mask : sweep->kept_count;
    return sweep->origin + place * sweep->stride * sizeof(Value);
}

RT_INLINE Value rt_sweep_line_words(Value sweep, RtWords coordinates) {
    const RtSweep *state = (const RtSweep *)sweep;
    return rt_sweep_done_line(state, rt_sweep_number(state, coordinates.items, coordinates.count));
}

RT_API __attribute__((noinline)) Value rt_sweep_read_words(Value sweep, RtWords coordinates);

RT_INLINE Value rt_sweep_cell_words(Value sweep, RtWords coordinates) {
    const RtSweep *state = (const RtSweep *)sweep;
    const RtAxis *axis = &state->axes[coordinates.count - 1];
    size_t number = rt_sweep_number(state, coordinates.items, coordinates.count - 1);
    Value line = state->origin + number * state->stride * sizeof(Value);
    return RT_LIKELY(number != SIZE_MAX)
               ? rt_sweep_get_within(line, coordinates.items[coordinates.count - 1],
                                     RT_SMALL(axis->least), RT_SMALL(axis->most + 1))
               : RT_UNKNOWN;
}

RT_INLINE Value rt_sweep_earlier_words(Value sweep, RtWords coordinates) {
    Value last = coordinates.items[--coordinates.count];
    return rt_sweep_get_within(rt_sweep_line_words(sweep, coordinates), last, rt_sweep_low(sweep),
                               rt_sweep_high(sweep));
}

// The line with all coordinates but the last, if it is done.
#define rt_sweep_line(sweep, ...) rt_sweep_line_words(sweep, RT_WORDS(__VA_ARGS__))

// The cell with any coordinates, and quicker ways for small ones: in a sweep without a window,
// and in a line that is done.
#define rt_sweep_read(sweep, ...) rt_sweep_read_words(sweep, RT_WORDS(__VA_ARGS__))
#define rt_sweep_cell(sweep, ...) rt_sweep_cell_words(sweep, RT_WORDS(__VA_ARGS__))
#define rt_sweep_earlier(sweep, ...) rt_sweep_earlier_words(sweep, RT_WORDS(__VA_ARGS__))

// Notes a read that may lie beyond a bound that was only guessed, and returns the sweep.
RT_API Value rt_sweep_miss(Value sweep, Value axis, Value coordinate);

// The next guess after a sweep with bounds this far from the entry; 0 if none would help.
RT_API Value rt_sweep_wider(Value sweep, Value reach);

// A cell that nothing asks for must not take long. So a loop within a cell gets this many turns,
// and reports if they were too few; the report is RT_UNKNOWN.
RT_INLINE Value rt_sweep_fuel(Value sweep) {
    return RT_SMALL(((RtSweep *)sweep)->fuel);
}

RT_API RT_COLD Value rt_sweep_exhausted(Value sweep);

// Likewise, whether a product is short enough to be worked out.
RT_API bool rt_sweep_may_multiply(Value sweep, Value left, Value right);

#endif
