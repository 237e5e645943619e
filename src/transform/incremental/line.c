#include "transform/incremental/line.h"

#include "core/subterms.h"
#include "transform/simplify.h"

#include <stdlib.h>

enum { MARGIN_MOST = 256 };

typedef struct Line {
    Cells *cells;
    Forge *forge;
    Affine *affine;
    const Grid *grid;
    Axis axis;
    Sequence *before; // what runs once for the line
    Map lines;        // a read of a line -> its variable
    Term *this_line;
    Term *previous; // a variable for the value of the cell before, or NULL if it is not read
    Op *loop;
    LineLoop result;
} Line;

Term *line_next(const Cells *cells, Term *coordinate) {
    return PURE(cells->forge, coordinate->sort,
                LIST_LAST(cells->grid->axes).is_descending ? "rt_word_minus" : "rt_word_plus",
                coordinate, term_small(1, coordinate->sort));
}

static bool is_invariant(const Line *line, Term *term) {
    return !term_contains(term, line->axis.coordinate) &&
           !group_is_called_in(line->grid->group, term);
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

static bool is_column(const Line *line, Term *term) {
    FOR_EACH (Axis, axis, line->grid->axes) {
        if (term_contains(term, axis.coordinate) != (axis.coordinate == line->axis.coordinate)) {
            return false;
        }
    }
    return line->grid->axes.count > 1 && is_costly(term) &&
           !group_is_called_in(line->grid->group, term);
}

static Term *once(Line *line, const char *name, Term *term) {
    if (!map_has(&line->lines, term)) {
        map_put(&line->lines, term, sequence_bind(line->before, name, term));
    }
    return map_get(&line->lines, term);
}

static Term *of_sweep(Line *line, const char *name, const char *function) {
    return once(line, name,
                EFFECT(line->forge, line->axis.coordinate->sort, function, line->grid->sweep));
}

static Term *read_at(const Line *line, Term *from, long shift) {
    return EFFECT(line->forge, sort_word(), "rt_sweep_get", from, line->axis.coordinate,
                  term_integer(shift));
}

static Term *hoist(void *context, Sequence *sequence, Term *term) {
    Line *line = context;
    if (term->is_value || term->kind == TERM_ERROR) {
        return NULL;
    }
    if (is_invariant(line, term)) {
        return once(line, "_", sequence_value(line->before, term));
    }
    if (!is_column(line, term)) {
        return NULL;
    }
    if (terms_index(line->result.columns, term) < 0) {
        LIST_PUSH(line->result.columns, term);
    }
    Term *column = EFFECT(line->forge, sort_word(), "rt_sweep_column", line->grid->sweep,
                          term_integer(terms_index(line->result.columns, term)));
    return sequence_unpack(sequence, read_at(line, once(line, "column", column), 0), term->sort);
}

// Whether the call reads a fixed distance along the line wherever that place has a coordinate.
static bool has_shift(const Line *line, Term *call, long *shift) {
    Term *coordinate = line->axis.coordinate;
    if (line->axis.position < 0) {
        *shift = 0;
        return true;
    }
    Term *argument = term_result(call->call.arguments[line->axis.position]);
    if (!linear_shift(argument, coordinate, shift) || labs(*shift) > MARGIN_MOST ||
        !term_is_plainly_defined(argument)) {
        return false;
    }
    Term *moved = linear_term(linear_scale(linear_of(coordinate), 1, *shift), sort_int());
    Term *exists = coordinate->sort == sort_nat()
                       ? term_binary(PRIMITIVE_GREATER_EQUAL, moved, term_integer(0))
                       : term_bool(true);
    Term *is_exact = term_equal(forge_cast(line->forge, argument, sort_int()), moved);
    FOR_EACH (Site, site, line->grid->group->sites) {
        if (site.call == call &&
            !affine_implies(line->affine, term_and(site.guard, exists), is_exact)) {
            return false;
        }
    }
    return true;
}

// The arguments for the other axes; false unless they are the same all along the line.
static bool finds_line(const Line *line, Term *call, TermList *arguments, bool *is_this) {
    *is_this = true;
    for (int i = 0; i < line->grid->axes.count - 1; i++) {
        Axis axis = line->grid->axes.items[i];
        LIST_PUSH(*arguments, call->call.arguments[axis.position]);
        *is_this = *is_this && LIST_LAST(*arguments) == axis.coordinate;
        if (!is_invariant(line, LIST_LAST(*arguments))) {
            return false;
        }
    }
    return true;
}

static long back(const Line *line) {
    return line->axis.is_descending ? 1 : -1;
}

static bool reads_previous(const Line *line, Term *call) {
    bool is_this = false;
    long shift = 0;
    return finds_line(line, call, &(TermList){0}, &is_this) && is_this &&
           has_shift(line, call, &shift) && shift == back(line);
}

static Term *read_anywhere(Line *line, Sequence *sequence, Term *from, Term *argument) {
    Term *at = sequence_value(sequence, argument);
    Term *coordinate = line->axis.coordinate;
    bool is_this = from == line->this_line;
    Term *low = is_this && line->axis.is_descending ? PURE(line->forge, at->sort, "rt_word_plus",
                                                           coordinate, term_small(1, at->sort))
                                                    : of_sweep(line, "low", "rt_sweep_low");
    Term *high =
        is_this && !line->axis.is_descending ? coordinate : of_sweep(line, "high", "rt_sweep_high");
    return EFFECT(line->forge, sort_word(), "rt_sweep_get_within", from, at, low, high);
}

static void evaluate_effects(Sequence *sequence, Term *argument) {
    for (; term_is_primitive(argument, PRIMITIVE_AFTER); argument = argument->call.arguments[1]) {
        sequence_value(sequence, argument->call.arguments[0]);
    }
}

static Term *read_cell(void *context, Sequence *sequence, Term *call) {
    Line *line = context;
    TermList arguments = {0};
    bool is_this = false;
    if (!term_is_call_of(call, line->grid->cell->op) ||
        !finds_line(line, call, &arguments, &is_this)) {
        return cells_call(line->cells, CAUTION_SMALL, sequence, call);
    }
    TermList words = TERMS(line->grid->sweep);
    FOR_EACH (Term *, argument, arguments) {
        LIST_PUSH(words, sequence_value(line->before, argument));
    }
    Term *from = is_this
                     ? line->this_line
                     : once(line, "earlier",
                            forge_call(line->forge, "rt_sweep_line", false, sort_word(), words));
    long shift = 0;
    if (!has_shift(line, call, &shift)) {
        return read_anywhere(line, sequence, from, call->call.arguments[line->axis.position]);
    }
    if (line->axis.position >= 0) {
        evaluate_effects(sequence, call->call.arguments[line->axis.position]);
    }
    sequence_require(sequence, term_bool(!is_this || shift * back(line) > 0));
    line->result.margin = labs(shift) > line->result.margin ? labs(shift) : line->result.margin;
    return read_at(line, from, shift);
}

static Term *value_in_line(void *context, Sequence *sequence, Term *term) {
    Line *line = context;
    if (line->previous && term_is_call_of(term, line->grid->cell->op) &&
        reads_previous(line, term)) {
        evaluate_effects(sequence, term->call.arguments[line->axis.position]);
        return line->previous;
    }
    return hoist(line, sequence, term);
}

static Term *store_and_go_on(void *context, Sequence *sequence, Term *value) {
    const Line *line = context;
    Term *coordinate = line->axis.coordinate;
    value = sequence_bind(sequence, "value", value);
    return term_then(
        EFFECT(line->forge, sort_word(), "rt_sweep_set", line->this_line, coordinate, value),
        TERM_APPLY(line->loop, line_next(line->cells, coordinate), value));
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
static Term *without_empty_suffixes(Line *line, Term *body) {
    FOR_EACH (GridList, list, line->grid->lists) {
        if (list.suffix && (line->axis.is_descending || is_invariant(line, list.suffix))) {
            sequence_require(line->before,
                             sequence_value(line->before, term_is(list.chain.link, list.suffix)));
            body = assume_link(&(Assumption){list.suffix, list.chain.link}, body);
        }
    }
    return simplify_under(body, NULL);
}

// So are base cases that call ops: nothing should be computed ahead for them.
static Term *without_costly_base_cases(const Line *line, Term *term) {
    if (!group_is_called_in(line->grid->group, term)) {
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
    return term_if(term->branch.condition, without_costly_base_cases(line, term->branch.then_term),
                   without_costly_base_cases(line, term->branch.else_term));
}

LineLoop line_loop(Cells *cells, Affine *affine) {
    const Grid *grid = cells->grid;
    Forge *forge = cells->forge;
    Line line = {cells, forge, affine, grid, LIST_LAST(grid->axes), .result.margin = 1};
    Term *coordinate = line.axis.coordinate;
    Sort *result = grid->cell->op->result;
    Style outer = cells_style(cells, CAUTION_SMALL);
    outer.small = grid->cell->parameters;
    line.before = sequence_new(&outer);
    line.this_line =
        once(&line, "line", EFFECT(forge, sort_word(), "rt_sweep_this_line", grid->sweep));
    Term *previous = term_new_variable("previous", result);
    FOR_EACH (Site, site, grid->group->sites) {
        if (site.caller == grid->cell && site.callee == grid->cell &&
            reads_previous(&line, site.call)) {
            line.previous = previous;
        }
    }
    TermList parameters = line.previous ? TERMS(coordinate, previous) : TERMS(coordinate);
    line.loop = forge_declare(grid->cell->op, "_run", parameters, coordinate->sort);
    Style inner = {.forge = forge,
                   .caution = CAUTION_SMALL,
                   .sweep = grid->sweep,
                   .small = outer.small,
                   .context = &line,
                   .value = value_in_line,
                   .call = read_cell,
                   .finish = store_and_go_on,
                   .give_up = coordinate};
    Term *body = without_costly_base_cases(&line, without_empty_suffixes(&line, grid->cell->body));
    body = attempt(&inner, body);
    Term *is_done = PURE(forge, sort_bool(), "rt_word_same", coordinate,
                         of_sweep(&line, "end", "rt_sweep_end"));
    TermList arguments = TERMS(coordinate);
    if (line.previous) {
        LIST_PUSH(arguments, sequence_unpack(line.before,
                                             read_at(&line, line.this_line, back(&line)), result));
    }
    Term *run =
        forge_close(forge, line.loop, parameters, term_if(is_done, coordinate, body), arguments);
    line.result.run = sequence_close(line.before, run, coordinate);
    return line.result;
}
