#include "transform/incremental/line.h"

#include "core/subterms.h"
#include "transform/incremental/stretch.h"
#include "transform/simplify.h"

#include <stdlib.h>

enum { MARGIN_MOST = 256, FORKS_MOST = 2 };

// One loop, for a stretch of the line on which some tests have one outcome.
typedef struct Run {
    Cells *cells;
    Forge *forge;
    const Grid *grid;
    Axis axis;
    LineLoop *result;
    Sequence *before; // what is done once, with the coordinate at the start of the stretch
    Term *end;        // of the stretch
    Term *body;
    Term *this_line;
    Term *previous; // a variable for the value of the cell before, or NULL if it is not read
    Map values;     // of the reads that are made first
    Op *loop;
} Run;

Term *line_next(const Cells *cells, Term *coordinate) {
    return PURE(cells->forge, coordinate->sort,
                LIST_LAST(cells->grid->axes).is_descending ? "rt_word_minus" : "rt_word_plus",
                coordinate, term_small(1, coordinate->sort));
}

static bool is_costly(Term *term) {
    OpList ops = term_ops(term);
    FOR_EACH (Op *, op, ops) {
        if (op->kind == OP_DEFINED || op->primitive == PRIMITIVE_SELECT) {
            return true;
        }
    }
    return false;
}

static bool is_column(const Run *run, Term *term) {
    FOR_EACH (Axis, axis, run->grid->axes) {
        if (term_contains(term, axis.coordinate) != (axis.coordinate == run->axis.coordinate)) {
            return false;
        }
    }
    return run->grid->axes.count > 1 && is_costly(term) &&
           !group_is_called_in(run->grid->group, term);
}

static Term *of_sweep(const Run *run, const char *name, const char *function) {
    return sequence_share(
        run->before, name,
        EFFECT(run->forge, run->axis.coordinate->sort, function, run->grid->sweep));
}

static Term *read_at(const Run *run, Term *from, long shift) {
    return EFFECT(run->forge, sort_word(), "rt_sweep_get", from, run->axis.coordinate,
                  term_integer(shift));
}

// Ends the stretch before this coordinate, if it gets there.
static void end_before(Run *run, Term *coordinate) {
    Term *start = run->axis.coordinate;
    run->end = sequence_bind(
        run->before, "end",
        PURE(run->forge, start->sort, "rt_sweep_nearer", start, run->end, coordinate));
}

static Term *column_value(Run *run, Sequence *sequence, Term *term) {
    TermList *columns = &run->result->columns;
    if (terms_index(*columns, term) < 0) {
        LIST_PUSH(*columns, term);
    }
    Term *column = EFFECT(run->forge, sort_word(), "rt_sweep_column", run->grid->sweep,
                          term_integer(terms_index(*columns, term)));
    Term *word = read_at(run, sequence_share(run->before, "column", column), 0);
    return forge_cast(run->forge, sequence_bind(sequence, "_", word), term->sort);
}

// The arguments for the other axes; false unless they are the same all along the line.
static bool finds_line(const Run *run, Term *call, TermList *arguments, bool *is_this) {
    *is_this = true;
    for (int i = 0; i < run->grid->axes.count - 1; i++) {
        Axis axis = run->grid->axes.items[i];
        LIST_PUSH(*arguments, call->call.arguments[axis.position]);
        *is_this = *is_this && LIST_LAST(*arguments) == axis.coordinate;
        if (!stretch_is_invariant(run->grid, LIST_LAST(*arguments))) {
            return false;
        }
    }
    return true;
}

// The line that the call reads, or NULL if that changes along this one.
static Term *line_of(Run *run, Term *call) {
    TermList arguments = {0};
    bool is_this = false;
    if (!term_is_call_of(call, run->grid->cell->op) ||
        !finds_line(run, call, &arguments, &is_this)) {
        return NULL;
    }
    TermList words = TERMS(run->grid->sweep);
    FOR_EACH (Term *, argument, arguments) {
        LIST_PUSH(words, sequence_value(run->before, argument));
    }
    return is_this
               ? run->this_line
               : sequence_share(run->before, "earlier",
                                forge_call(run->forge, "rt_sweep_line", false, sort_word(), words));
}

static Term *last_argument(const Run *run, Term *call) {
    return run->axis.position < 0 ? run->axis.coordinate : call->call.arguments[run->axis.position];
}

// Whether the call reads a constant distance along the line, and no further than a margin can be.
static bool has_shift(const Run *run, Term *call, long *shift) {
    Term *offset = stretch_offset(run->grid, term_result(last_argument(run, call)));
    *shift = offset && offset->kind == TERM_NUMBER && number_is_small(offset->number)
                 ? number_small(offset->number)
                 : MARGIN_MOST + 1;
    return labs(*shift) <= MARGIN_MOST;
}

static long back(const Run *run) {
    return run->axis.is_descending ? 1 : -1;
}

static bool reads_previous(const Run *run, Term *term) {
    bool is_this = false;
    long shift = 0;
    return term_is_call_of(term, run->grid->cell->op) &&
           finds_line(run, term, &(TermList){0}, &is_this) && is_this &&
           has_shift(run, term, &shift) && shift == back(run);
}

static Term *read_shifted(Run *run, Sequence *sequence, Term *from, long shift) {
    sequence_require(sequence, term_bool(from != run->this_line || shift * back(run) > 0));
    run->result->margin = labs(shift) > run->result->margin ? labs(shift) : run->result->margin;
    return read_at(run, from, shift);
}

static Term *read_checked(const Run *run, Term *from, Term *at) {
    Term *coordinate = run->axis.coordinate;
    bool is_this = from == run->this_line;
    Term *low = is_this && run->axis.is_descending ? PURE(run->forge, at->sort, "rt_word_plus",
                                                          coordinate, term_small(1, at->sort))
                                                   : of_sweep(run, "low", "rt_sweep_low");
    Term *high =
        is_this && !run->axis.is_descending ? coordinate : of_sweep(run, "high", "rt_sweep_high");
    return EFFECT(run->forge, sort_word(), "rt_sweep_get_within", from, at, low, high);
}

// A read at a distance that only the line knows. The first is checked, and the stretch ends where
// it would leave the box.
static Term *read_offset(Run *run, Term *from, Term *offset) {
    Forge *forge = run->forge;
    Term *at = forge_cast(forge, run->axis.coordinate, sort_int());
    Term *first = sequence_value(run->before, term_binary(PRIMITIVE_ADD, at, offset));
    sequence_require(
        run->before,
        forge_is_known(forge, sequence_bind(run->before, "_", read_checked(run, from, first))));
    offset = sequence_value(run->before, offset);
    Term *beyond = run->axis.is_descending
                       ? line_next(run->cells, of_sweep(run, "low", "rt_sweep_low"))
                       : of_sweep(run, "high", "rt_sweep_high");
    end_before(run, PURE(forge, sort_int(), "rt_word_minus", beyond, offset));
    Term *moved = PURE(forge, sort_word(), "rt_sweep_moved", from, offset);
    return read_at(run, sequence_share(run->before, "moved", moved), 0);
}

static void evaluate_effects(Sequence *sequence, Term *argument) {
    for (; term_is_primitive(argument, PRIMITIVE_AFTER); argument = argument->call.arguments[1]) {
        sequence_value(sequence, argument->call.arguments[0]);
    }
}

static Term *read_cell(void *context, Sequence *sequence, Term *call) {
    Run *run = context;
    Term *from = line_of(run, call);
    if (!from) {
        return cells_call(run->cells, CAUTION_SMALL, sequence, call);
    }
    Term *argument = last_argument(run, call);
    Term *offset = stretch_offset(run->grid, term_result(argument));
    long shift = 0;
    evaluate_effects(sequence, argument);
    if (has_shift(run, call, &shift)) {
        return read_shifted(run, sequence, from, shift);
    }
    return offset && term_always_evaluates(run->body, call)
               ? read_offset(run, from, offset)
               : read_checked(run, from, sequence_value(sequence, argument));
}

static Term *value_in_run(void *context, Sequence *sequence, Term *term) {
    Run *run = context;
    if (term->is_value || term->kind == TERM_ERROR || map_has(&run->values, term)) {
        return map_get(&run->values, term);
    }
    if (reads_previous(run, term)) {
        evaluate_effects(sequence, last_argument(run, term));
        return run->previous;
    }
    if (stretch_is_invariant(run->grid, term)) {
        return sequence_share(run->before, "_", sequence_value(run->before, term));
    }
    return is_column(run, term) ? column_value(run, sequence, term) : NULL;
}

// The numbers that every cell reads are tested together.
static void read_first(Run *run, Sequence *sequence) {
    Term *all = NULL;
    TermList nodes = sort_is_number(run->body->sort) ? term_subterms(run->body) : (TermList){0};
    FOR_EACH (Term *, node, nodes) {
        if (term_is_call_of(node, run->grid->cell->op) && !reads_previous(run, node) &&
            term_always_evaluates(run->body, node) && line_of(run, node) &&
            !group_is_called_in(run->grid->group, last_argument(run, node))) {
            Term *word = sequence_bind(sequence, "_", read_cell(run, sequence, node));
            map_put(&run->values, node, forge_cast(run->forge, word, node->sort));
            all = all ? PURE(run->forge, sort_word(), "rt_word_both", all, word) : word;
        }
    }
    if (all) {
        sequence_require(sequence, PURE(run->forge, sort_bool(), "rt_word_is_small", all));
    }
}

static Term *store_and_go_on(void *context, Sequence *sequence, Term *value) {
    const Run *run = context;
    Term *coordinate = run->axis.coordinate;
    value = sequence_bind(sequence, "value", value);
    return term_then(
        EFFECT(run->forge, sort_word(), "rt_sweep_set", run->this_line, coordinate, value),
        TERM_APPLY(run->loop, line_next(run->cells, coordinate), value));
}

static Term *make_loop(Run *run) {
    const Member *cell = run->grid->cell;
    Term *coordinate = run->axis.coordinate;
    TermList parameters = TERMS(coordinate);
    TermList arguments = TERMS(coordinate);
    TermList nodes = term_subterms(run->body);
    FOR_EACH (Term *, node, nodes) {
        if (!run->previous && reads_previous(run, node)) {
            run->previous = term_new_variable("previous", node->sort);
            LIST_PUSH(parameters, run->previous);
            LIST_PUSH(arguments,
                      sequence_unpack(run->before,
                                      read_shifted(run, run->before, run->this_line, back(run)),
                                      node->sort));
        }
    }
    run->loop = forge_declare(cell->op, "_run", parameters, coordinate->sort);
    Style style = {.forge = run->forge,
                   .caution = CAUTION_SMALL,
                   .sweep = run->grid->sweep,
                   .small = cell->parameters,
                   .context = run,
                   .value = value_in_run,
                   .call = read_cell,
                   .finish = store_and_go_on,
                   .give_up = coordinate};
    Sequence *turn = sequence_new(&style);
    read_first(run, turn);
    Term *body = sequence_close(turn, attempt(&style, run->body), coordinate);
    Term *is_done = PURE(run->forge, sort_bool(), "rt_word_same", coordinate, run->end);
    return forge_close(run->forge, run->loop, parameters, term_if(is_done, coordinate, body),
                       arguments);
}

// Decides the tests that keep their outcome for a stretch, then runs the loop that is left.
// Cells that read no other are left to the careful way.
static Term *make_runs(Run run, int forks_left) {
    Term *coordinate = run.axis.coordinate;
    if (!group_is_called_in(run.grid->group, run.body)) {
        return coordinate;
    }
    Split split = stretch_split(run.grid, run.body, forks_left > 0);
    if (!split.test) {
        return make_loop(&run);
    }
    if (split.threshold) {
        Term *threshold =
            sequence_share(run.before, "_", sequence_value(run.before, split.threshold));
        sequence_require(run.before, term_not(PURE(run.forge, sort_bool(), "rt_word_same",
                                                   coordinate, threshold)));
        end_before(&run, threshold);
    }
    Term *outcome = sequence_value(run.before, split.test);
    Term *sides[2] = {0};
    for (int truth = 0; truth < 2; truth++) {
        Run side = run;
        side.before = sequence_within(run.before);
        side.body = split.bodies[truth];
        Term *last = make_runs(side, forks_left - split.is_fork);
        sides[truth] = sequence_close(side.before, last, coordinate);
    }
    return term_if(outcome, sides[1], sides[0]);
}

typedef struct Assumption {
    Term *suffix;
    Op *link;
} Assumption;

static Term *assume_link(void *context, Term *term) {
    const Assumption *assumption = context;
    if (term_is_primitive(term, PRIMITIVE_IS) && term->call.arguments[0] == assumption->suffix) {
        return term_bool(term->call.op->constructor == assumption->link);
    }
    return term->is_value ? term : term_map_children(term, assume_link, context);
}

// Empty suffixes are left to the careful way. Along a line that goes towards longer ones, it is
// enough to look at the first.
static Term *without_empty_suffixes(const Run *run, Term *body) {
    FOR_EACH (GridList, list, run->grid->lists) {
        if (list.suffix &&
            (run->axis.is_descending || stretch_is_invariant(run->grid, list.suffix))) {
            sequence_require(run->before,
                             sequence_value(run->before, term_is(list.chain.link, list.suffix)));
            body = assume_link(&(Assumption){list.suffix, list.chain.link}, body);
        }
    }
    return simplify_under(body, NULL);
}

// So are base cases that call ops: nothing should be computed ahead for them.
static Term *without_costly_base_cases(const Group *group, Term *term) {
    if (!group_is_called_in(group, term)) {
        OpList ops = term_ops(term);
        FOR_EACH (Op *, op, ops) {
            if (op->kind == OP_DEFINED) {
                return term_error(term->sort, NULL);
            }
        }
        return term;
    }
    if (term->kind != TERM_IF) {
        return term;
    }
    return term_if(term->branch.condition, without_costly_base_cases(group, term->branch.then_term),
                   without_costly_base_cases(group, term->branch.else_term));
}

LineLoop line_loop(Cells *cells) {
    const Grid *grid = cells->grid;
    Axis axis = LIST_LAST(grid->axes);
    LineLoop result = {0};
    if (axis.kind == AXIS_CHOICE && axis.position >= 0) {
        return result; // the line is too short to repay the start of a loop
    }
    Style style = cells_style(cells, CAUTION_SMALL);
    style.small = grid->cell->parameters;
    Run run = {cells, cells->forge, grid, axis, &result, .before = sequence_new(&style)};
    Term *coordinate = run.axis.coordinate;
    run.this_line = sequence_bind(
        run.before, "line", EFFECT(run.forge, sort_word(), "rt_sweep_this_line", grid->sweep));
    run.end = sequence_bind(
        run.before, "end",
        EFFECT(run.forge, coordinate->sort, "rt_sweep_quick_end", grid->sweep, coordinate));
    run.body =
        without_costly_base_cases(grid->group, without_empty_suffixes(&run, grid->cell->body));
    Term *last = make_runs(run, FORKS_MOST);
    result.run = sequence_close(run.before, last, coordinate);
    return result;
}
