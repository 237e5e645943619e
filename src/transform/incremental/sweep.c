#include "transform/incremental/sweep.h"

#include "transform/incremental/bounds.h"
#include "transform/incremental/demand.h"
#include "transform/incremental/line.h"
#include "transform/incremental/order.h"
#include "transform/incremental/sweep_outline.h"

// So many cells are tried before anything is measured, since measuring walks the lists.
enum { FIRST_ALLOWANCE = 24 };

enum { FIRST_REACH = 64 };

typedef struct Sweeper {
    Forge *forge;
    const Group *group;
    const Grid *grid;
    Op *origin;
    Cells *cells;
    Demand *demand;
    LineLoop loop;
    Term *wider; // a variable for the next reach
} Sweeper;

static Term *done(void) {
    return term_integer(0);
}

static Term *is_same(const Sweeper *sweeper, Term *left, Term *right) {
    return PURE(sweeper->forge, sort_bool(), "rt_word_same", left, right);
}

// Whether the quick loop can use the word.
static Term *is_plain(const Sweeper *sweeper, Term *word, const Sort *sort) {
    return sort_is_number(sort) ? PURE(sweeper->forge, sort_bool(), "rt_word_is_small", word)
                                : forge_is_known(sweeper->forge, word);
}

static Term *tentatively(const Sweeper *sweeper, Term *term) {
    Style style = cells_style(sweeper->cells, CAUTION_TENTATIVE);
    return attempt(&style, term);
}

static Term *add_suffixes(const Sweeper *sweeper, GridList list, int index) {
    Term *rest = term_variable_like(list.entry);
    Op *walk = forge_declare(sweeper->origin, "_suffixes", TERMS(rest), sort_word());
    Term *next = TERM_APPLY(walk, term_select(list.chain.link, list.chain.rest, rest));
    Term *body = term_then(EFFECT(sweeper->forge, sort_word(), "rt_sweep_add_suffix",
                                  sweeper->grid->sweep, term_integer(index), rest),
                           term_if(term_is(list.chain.link, rest), next, done()));
    return forge_close(sweeper->forge, walk, TERMS(rest), body, TERMS(list.entry));
}

// `left <= bound`, with the outer axis first.
static Term *add_limit(const Sweeper *sweeper, Linear left, Term *bound) {
    TermList words = TERMS(sweeper->grid->sweep);
    FOR_EACH (Axis, axis, sweeper->grid->axes) {
        long factor = linear_factor(left, axis.coordinate);
        if (factor) {
            words = terms_join(words, TERMS(term_integer(axis_index), term_integer(factor)));
        }
    }
    if (left.multiples.count == 1) {
        words = terms_join(words, TERMS(done(), done()));
    }
    LIST_PUSH(words, tentatively(sweeper, bound));
    return forge_call(sweeper->forge, "rt_sweep_limit", false, sort_word(), words);
}

static void add_limits(const Sweeper *sweeper, Sequence *sequence) {
    const Grid *grid = sweeper->grid;
    FOR_EACH (Linear, limit, grid->limits) {
        Linear left = bounds_left_side(grid, limit);
        Term *bound = linear_term(linear_add(left, -1, limit), sort_int());
        if (grid->conditions.items[limit_index]) {
            bound =
                term_if(grid->conditions.items[limit_index], bound, term_error(sort_int(), NULL));
        }
        sequence_bind(sequence, "_", add_limit(sweeper, left, bound));
    }
    Axis last = LIST_LAST(grid->axes);
    for (long sign = -1; last.position < 0 && sign <= 1; sign += 2) {
        sequence_bind(
            sequence, "_",
            add_limit(sweeper, linear_scale(linear_of(last.coordinate), sign, 0), done()));
    }
}

static Term *fill_columns(const Sweeper *sweeper) {
    Forge *forge = sweeper->forge;
    Term *sweep = sweeper->grid->sweep;
    Term *at = LIST_LAST(sweeper->grid->axes).coordinate;
    Op *fill = forge_declare(sweeper->origin, "_columns", TERMS(at), sort_word());
    Term *body =
        TERM_APPLY(fill, PURE(forge, at->sort, "rt_word_plus", at, term_small(1, at->sort)));
    Style style = {.forge = forge};
    Sequence *sequence = sequence_new(&style);
    Term *are_plain = NULL;
    FOR_EACH (Term *, term, sweeper->loop.columns) {
        Term *column =
            EFFECT(forge, sort_word(), "rt_sweep_column", sweep, term_integer(term_index));
        Term *word = sequence_bind(
            sequence, "word",
            EFFECT(forge, sort_word(), "rt_sweep_set", column, at, tentatively(sweeper, term)));
        Term *test = is_plain(sweeper, word, term->sort);
        are_plain = are_plain ? term_and(are_plain, test) : test;
    }
    body = sequence_close(
        sequence,
        term_then(EFFECT(forge, sort_word(), "rt_sweep_note_columns", sweep, at, are_plain), body),
        NULL);
    body = term_if(is_same(sweeper, at, EFFECT(forge, at->sort, "rt_sweep_high", sweep)), done(),
                   body);
    return forge_close(forge, fill, TERMS(at), body,
                       TERMS(EFFECT(forge, at->sort, "rt_sweep_low", sweep)));
}

// The quick loop runs until it meets a cell that needs care. Cells are then done with care for as
// long as they are of a kind that it could not read.
static Term *fill_line(const Sweeper *sweeper) {
    Forge *forge = sweeper->forge;
    const Member *cell = sweeper->grid->cell;
    Term *sweep = sweeper->grid->sweep;
    Term *at = LIST_LAST(sweeper->grid->axes).coordinate;
    Term *is_quick = term_new_variable("is_quick", sort_bool());
    Term *word = term_new_variable("word", sort_word());
    Op *fill = forge_declare(sweeper->origin, "_line", TERMS(at, is_quick), sort_word());
    Term *careful =
        forge_close(forge, forge_declare(sweeper->origin, "_cell", (TermList){0}, sort_word()),
                    TERMS(sweep), tentatively(sweeper, cell->body), TERMS(sweep));
    Term *line = EFFECT(forge, sort_word(), "rt_sweep_this_line", sweep);
    Term *step =
        term_then(EFFECT(forge, sort_word(), "rt_sweep_reach", sweep, at),
                  term_let(word, EFFECT(forge, sort_word(), "rt_sweep_set", line, at, careful),
                           TERM_APPLY(fill, line_next(sweeper->cells, at),
                                      is_plain(sweeper, word, cell->op->result))));
    Term *is_done = is_same(sweeper, at, EFFECT(forge, at->sort, "rt_sweep_end", sweep));
    Term *stop = term_new_variable("stop", at->sort);
    if (sweeper->loop.run) {
        Term *quick = term_let(stop, sweeper->loop.run, TERM_APPLY(fill, stop, term_bool(false)));
        step = term_if(is_quick, quick, step);
    }
    return forge_close(forge, fill, TERMS(at, is_quick), term_if(is_done, done(), step),
                       TERMS(at, term_bool(true)));
}

static Term *fill_lines(const Sweeper *sweeper) {
    Forge *forge = sweeper->forge;
    Term *sweep = sweeper->grid->sweep;
    Op *fill = forge_declare(sweeper->origin, "_lines", TERMS(sweep), sort_word());
    Term *body = term_then(fill_line(sweeper), TERM_APPLY(fill, sweep));
    for (int i = sweeper->grid->axes.count - 1; i >= 0; i--) {
        Term *at = sweeper->grid->axes.items[i].coordinate;
        body = term_let(at, EFFECT(forge, at->sort, "rt_sweep_at", sweep, term_integer(i)), body);
    }
    body = term_if(EFFECT(forge, sort_bool(), "rt_sweep_next", sweep), body, done());
    return forge_close(forge, fill, TERMS(sweep), body, TERMS(sweep));
}

static Term *fill_and_read(const Sweeper *sweeper) {
    Forge *forge = sweeper->forge;
    const Grid *grid = sweeper->grid;
    TermList entry = {0};
    FOR_EACH (Term *, coordinate, grid->cell->parameters) {
        LIST_PUSH(entry, grid_axis(grid, coordinate)->entry);
    }
    Term *body =
        term_then(fill_lines(sweeper), cells_read(sweeper->cells, CAUTION_TENTATIVE, entry));
    if (sweeper->loop.columns.count) {
        body = term_then(fill_columns(sweeper), body);
    }
    return term_then(EFFECT(forge, sort_word(), "rt_sweep_start", grid->sweep), body);
}

// The demand for the tabled member that `which` picks, on the first member's parameters.
static Term *ask(const Sweeper *sweeper, Term *allowance) {
    const Member *first = sweeper->grid->first;
    Term *word = NULL;
    for (int i = sweeper->group->members.count - 1; i >= 0; i--) {
        Member member = *sweeper->group->members.items[i];
        member.parameters = first->parameters;
        if (member.is_tabled) {
            Term *own = demand_word(sweeper->demand, &member, allowance);
            word = word ? term_if(term_equal(sweeper->grid->which, term_small(i, sort_nat())), own,
                                  word)
                        : own;
        }
    }
    return word;
}

// The word for the outermost call, with the sweep opened, measured and closed around it; or if that
// is unknown, `otherwise`.
static Term *sweep_word(const Sweeper *sweeper, Term *otherwise) {
    Forge *forge = sweeper->forge;
    const Grid *grid = sweeper->grid;
    Style style = {.forge = forge};
    Sequence *sequence = sequence_new(&style);
    add_limits(sweeper, sequence);
    Term *allowance = sequence_bind(sequence, "allowance",
                                    EFFECT(forge, sort_word(), "rt_sweep_allowance", grid->sweep));
    Term *body = sequence_close(
        sequence, forge_known_or(forge, ask(sweeper, allowance), fill_and_read(sweeper)), NULL);
    FOR_EACH (GridList, list, grid->lists) {
        Term *length =
            EFFECT(forge, sort_nat(), "rt_sweep_length", grid->sweep, term_integer(list_index));
        body =
            term_then(add_suffixes(sweeper, list, list_index), term_let(list.length, length, body));
    }
    int lookup_count = sweeper->cells->lookups.table_count;
    if (lookup_count) {
        Term *open = EFFECT(forge, sort_word(), "rt_table_open", term_integer(lookup_count),
                            term_integer(-1));
        body = term_let(sweeper->cells->tables, open,
                        EFFECT(forge, sort_word(), "rt_store_close", body));
    }
    long descending = 0;
    FOR_EACH (Axis, axis, grid->axes) {
        descending |= (long)axis.is_descending << axis_index;
    }
    Term *open =
        EFFECT(forge, sort_word(), "rt_sweep_open", term_integer(grid->axes.count),
               term_integer(descending), grid->window ? grid->window : term_integer(-1),
               term_integer(sweeper->loop.margin), term_integer(sweeper->loop.columns.count));
    Term *word = term_new_variable("word", sort_word());
    Term *rest =
        forge_known_or(forge, EFFECT(forge, sort_word(), "rt_store_close", word), otherwise);
    if (grid->reach) {
        rest =
            term_let(sweeper->wider,
                     EFFECT(forge, sort_word(), "rt_sweep_wider", grid->sweep, grid->reach), rest);
    }
    return term_let(grid->sweep, open, term_let(word, body, rest));
}

static void make_entries(const Sweeper *sweeper) {
    Forge *forge = sweeper->forge;
    const Grid *grid = sweeper->grid;
    TermList which = grid->which ? TERMS(grid->which) : (TermList){0};
    TermList parameters =
        terms_join(terms_join(sweeper->group->fixed, grid->first->parameters), which);
    if (grid->reach) {
        LIST_PUSH(parameters, grid->reach);
    }
    Op *large = forge_declare(sweeper->origin, "_sweep", parameters, sort_word());
    Term *otherwise = ask(sweeper, term_integer(-1));
    if (grid->reach) {
        // The allowance grows with the reach, so the demand ends this at the latest.
        TermList wider = terms_copy(parameters.items, parameters.count - 1);
        LIST_PUSH(wider, sweeper->wider);
        otherwise = term_if(is_same(sweeper, sweeper->wider, done()), otherwise,
                            term_call(large, wider.items));
    }
    forge_define(forge, large, parameters, sweep_word(sweeper, otherwise));
    FOR_EACH (Member *, member, sweeper->group->members) {
        Term *body = demand_value(sweeper->demand, member);
        if (member->is_tabled) {
            TermList arguments = terms_join(sweeper->group->fixed, member->parameters);
            if (grid->which) {
                LIST_PUSH(arguments, term_small(member_index, sort_nat()));
            }
            if (grid->reach) {
                LIST_PUSH(arguments, term_integer(FIRST_REACH));
            }
            Term *first = demand_word(sweeper->demand, member, term_integer(FIRST_ALLOWANCE));
            body =
                forge_cast(forge, forge_known_or(forge, first, term_call(large, arguments.items)),
                           member->op->result);
        }
        member_redefine(forge, member, body);
    }
}

const char *sweep_build(Forge *forge, Affine *affine, const Group *group, const Overlap *overlap,
                        Outline *outline) {
    Grid *grid = grid_new(forge, affine, group);
    if (!grid) {
        return "the arguments that change are not a few numbers, suffixes and constants";
    }
    if (!cells_are_promising(grid)) {
        return "a recursive case calls an op that may take long at inputs that nothing asks for";
    }
    bounds_find(affine, grid, overlap);
    if (!order_find(affine, grid, group)) {
        return grid->reach ? "no bounds on the arguments were found"
                           : "the calls do not move by short steps in one order";
    }
    Sweeper sweeper = {forge, group, grid, grid->first->source,
                       .cells = cells_new(forge, affine, grid)};
    sweeper.wider = term_new_variable("wider", sort_word());
    sweeper.demand = demand_new(forge, group, true);
    sweeper.loop = line_loop(sweeper.cells);
    make_entries(&sweeper);
    *outline = sweep_outline(grid);
    return NULL;
}
