#include "transform/incremental/bounds.h"

#include "core/subterms.h"
#include "eval/interpreter.h"

#include <stdlib.h>

enum {
    FACTOR_MOST = 64,
    LIMITS_MOST = 20, // leaves runtime/sweep.h room for two more on each axis
    CANDIDATES_MOST = 160,
    SAMPLE_STEPS = 10 * 1000,
};

// Says that the sum is at most 0.
typedef struct Candidate {
    Linear sum;
    Term *test;
    bool is_given;   // needs no proof
    bool is_assumed; // of the entry
    bool is_cap;     // of an argument, whatever the entry is
    bool is_struck;
} Candidate;

typedef LIST(Candidate) CandidateList;

typedef struct Search {
    Affine *affine;
    Grid *grid;
    const Overlap *overlap;
    Interpreter *interpreter;
    Map candidates; // Member * -> CandidateList *
} Search;

static Linear part_over(TermList variables, Linear sum) {
    Linear part = {0};
    FOR_EACH (Multiple, multiple, sum.multiples) {
        if (terms_index(variables, multiple.term) >= 0) {
            LIST_PUSH(part.multiples, multiple);
        }
    }
    return part;
}

Linear bounds_left_side(const Grid *grid, Linear sum) {
    return part_over(grid->cell->parameters, sum);
}

static Candidate *add(Search *search, const Member *member, Linear sum) {
    CandidateList *list = map_get(&search->candidates, member);
    Term *test = linear_test(sum);
    FOR_EACH (Candidate, known, *list) {
        if (known.test == test) {
            return &list->items[known_index];
        }
    }
    if (list->count == CANDIDATES_MOST) {
        return NEW(Candidate);
    }
    LIST_PUSH(*list, (Candidate){.sum = sum, .test = test});
    return &LIST_LAST(*list);
}

static Linear entry_value(const Grid *grid, Linear left) {
    Linear value = {0};
    FOR_EACH (Multiple, multiple, left.multiples) {
        value =
            linear_add(value, multiple.factor, linear_of(grid_axis(grid, multiple.term)->entry));
    }
    return value;
}

// That the left side never rises, and that it never falls.
static void add_monotone(Search *search, Linear left) {
    Linear gain = linear_add(left, -1, entry_value(search->grid, left));
    add(search, search->grid->cell, gain);
    add(search, search->grid->cell, linear_scale(gain, -1, 0));
}

// A diagonal step leaves the sums across it as they are.
static void add_diagonals(Search *search, Term *call) {
    FOR_EACH (Axis, first, search->grid->axes) {
        FOR_EACH (Axis, second, search->grid->axes) {
            long down = 0;
            long across = 0;
            if (first_index < second_index &&
                linear_shift(call->call.arguments[first.position], first.coordinate, &down) &&
                linear_shift(call->call.arguments[second.position], second.coordinate, &across) &&
                down && across && labs(down) <= FACTOR_MOST && labs(across) <= FACTOR_MOST) {
                add_monotone(search,
                             linear_add(linear_scale(linear_of(first.coordinate), across, 0), -down,
                                        linear_of(second.coordinate)));
            }
        }
    }
}

// The sum without the terms that are neither parameters nor fixed; false if it bounds nothing.
static bool keep_plain_terms(const Search *search, const Member *member, Linear *sum) {
    Linear plain = {.constant = sum->constant};
    int parameters = 0;
    FOR_EACH (Multiple, multiple, sum->multiples) {
        bool is_parameter = terms_index(member->parameters, multiple.term) >= 0;
        if (is_parameter || group_is_fixed(search->grid->group, multiple.term)) {
            LIST_PUSH(plain.multiples, multiple);
        }
        parameters += !is_parameter ? 0 : labs(multiple.factor) <= FACTOR_MOST ? 1 : FACTOR_MOST;
    }
    *sum = plain;
    return parameters > 0 && parameters <= (member->is_tabled ? 2 : 3);
}

static void add_tests(Search *search, const Member *member) {
    LinearList differences = linear_comparisons(member->body);
    FOR_EACH (Linear, difference, differences) {
        for (int i = 0; i < 4 && keep_plain_terms(search, member, &difference); i++) {
            add(search, member, linear_scale(difference, i < 2 ? 1 : -1, i % 2));
        }
    }
}

static void add_cap(Search *search, Axis axis, Term *cap, long sign, long gap) {
    if (group_is_fixed(search->grid->group, cap)) {
        Linear excess = linear_scale(linear_difference(axis.coordinate, cap), sign, gap);
        add(search, search->grid->cell, excess);
    }
}

// An argument such as `m`, `s mod m` or `min(s, m)` is bounded by m.
static void add_caps(Search *search, Axis axis, Term *argument) {
    argument = term_result(argument);
    add_cap(search, axis, argument, 1, 0);
    add_cap(search, axis, argument, -1, 0);
    if (argument->kind == TERM_IF) {
        add_caps(search, axis, argument->branch.then_term);
        add_caps(search, axis, argument->branch.else_term);
    } else if (term_is_primitive(argument, PRIMITIVE_MODULO)) {
        add_cap(search, axis, argument->call.arguments[1], 1, 1);
        add_cap(search, axis, term_integer(0), -1, 0);
    } else if (term_is_primitive(argument, PRIMITIVE_MINIMUM) ||
               term_is_primitive(argument, PRIMITIVE_MAXIMUM) ||
               term_is_primitive(argument, PRIMITIVE_SUBTRACT)) {
        FOR_EACH (Term *, cap, term_arguments(argument)) {
            if (cap_index == 0 || !term_is_primitive(argument, PRIMITIVE_SUBTRACT)) {
                add_cap(search, axis, cap, term_is_primitive(argument, PRIMITIVE_MAXIMUM) ? -1 : 1,
                        0);
            }
        }
    }
}

// In three of four: a stray input may end although it lies on the wrong side of a test.
static bool holds_in_samples(const Search *search, Term *test) {
    TermList parameters = search->grid->first->source_parameters;
    TermList variables = term_variables(test);
    FOR_EACH (Term *, variable, variables) {
        if (terms_index(parameters, variable) < 0) {
            return false;
        }
    }
    int against = 0;
    FOR_EACH (const Value *, sample, search->overlap->samples) {
        Budget budget = budget_of_steps(SAMPLE_STEPS);
        Outcome outcome =
            interpreter_evaluate(search->interpreter, test, parameters, sample, &budget);
        against += outcome.kind == OUTCOME_VALUE && outcome.value.cell->constructor->index == 0;
    }
    return against * 4 < search->overlap->samples.count;
}

// Whether each call that moves the one coordinate in the candidate lands within it.
static bool is_cap(const Search *search, const Candidate *candidate) {
    const Grid *grid = search->grid;
    Linear left = bounds_left_side(grid, candidate->sum);
    if (left.multiples.count != 1) {
        return false;
    }
    Term *coordinate = left.multiples.items[0].term;
    FOR_EACH (Site, site, grid->group->sites) {
        if (site.callee == grid->cell &&
            member_at(grid->cell, coordinate, site.call) != coordinate &&
            !affine_implies(search->affine, site.guard,
                            member_at(grid->cell, candidate->test, site.call))) {
            return false;
        }
    }
    return true;
}

// What is assumed must be possible, or anything would follow from it.
static void strike_contradictions(const Search *search, CandidateList *list, Term *recurs) {
    Term *taken = recurs;
    for (int round = 0; round < 2; round++) {
        for (Candidate *candidate = list->items; candidate < list->items + list->count;
             candidate++) {
            if (candidate->is_assumed && !candidate->is_struck &&
                candidate->is_cap == (round == 0)) {
                candidate->is_struck =
                    affine_implies(search->affine, taken, term_not(candidate->test));
                taken = candidate->is_struck ? taken : term_and(taken, candidate->test);
            }
        }
    }
}

static void add_cell_candidates(Search *search) {
    Grid *grid = search->grid;
    FOR_EACH (Axis, axis, grid->axes) {
        if (axis.kind != AXIS_CHOICE) {
            add_monotone(search, linear_of(axis.coordinate));
        }
    }
    FOR_EACH (Site, site, grid->group->sites) {
        for (int i = 0; site.callee == grid->cell && i < grid->axes.count; i++) {
            add_caps(search, grid->axes.items[i], site.call->call.arguments[i]);
        }
        if (site.callee == grid->cell && site.caller == grid->cell) {
            add_diagonals(search, site.call);
        }
    }
    add_tests(search, grid->cell);
    Term *recurs = grid_at_entry(grid, group_recurs(grid->group, grid->cell->body));
    CandidateList *list = map_get(&search->candidates, grid->cell);
    for (Candidate *candidate = list->items; candidate < list->items + list->count; candidate++) {
        Term *test = grid_at_entry(grid, candidate->test);
        if (!candidate->is_given && !affine_implies(search->affine, recurs, test)) {
            candidate->is_cap = is_cap(search, candidate);
            candidate->is_struck = !candidate->is_cap && !holds_in_samples(search, test);
            candidate->is_assumed = true;
        }
    }
    strike_contradictions(search, list, group_recurs(grid->group, grid->cell->body));
}

// A loop's numbers lie within the cell's bounds, and in some order.
static void add_loop_candidates(Search *search, const Member *member) {
    TermList numbers = {0};
    FOR_EACH (Term *, parameter, member->parameters) {
        if (sort_is_number(parameter->sort)) {
            LIST_PUSH(numbers, parameter);
        }
    }
    add_tests(search, member);
    const CandidateList *cell_list = map_get(&search->candidates, search->grid->cell);
    FOR_EACH (Term *, number, numbers) {
        FOR_EACH (Candidate, bound, *cell_list) {
            Linear left = bounds_left_side(search->grid, bound.sum);
            if (bound.is_struck || left.multiples.count != 1) {
                continue;
            }
            long factor = left.multiples.items[0].factor;
            Linear moved = linear_add(linear_add(bound.sum, -1, left), factor, linear_of(number));
            add(search, member, moved);
            add(search, member, linear_scale(moved, 1, -1));
            for (int i = 0; factor > 0 && bound.sum.multiples.count > 1 && i < number_index; i++) {
                add(search, member, linear_add(moved, factor, linear_of(numbers.items[i])));
            }
        }
        FOR_EACH (Term *, other, numbers) {
            for (long gap = 0; other != number && gap <= 1; gap++) {
                add(search, member, linear_scale(linear_difference(number, other), 1, gap));
            }
        }
    }
}

static void add_givens(Search *search, const Member *member) {
    map_put(&search->candidates, member, NEW(CandidateList));
    FOR_EACH (Term *, parameter, member->parameters) {
        const Linear *most = map_get(&search->grid->givens, parameter);
        if (most) {
            add(search, member, linear_add(linear_of(parameter), -1, *most))->is_given = true;
        }
        if (parameter->sort == sort_nat()) {
            add(search, member, linear_scale(linear_of(parameter), -1, 0))->is_given = true;
        }
    }
}

static Term *invariant(const Search *search, const Member *member) {
    const CandidateList *list = map_get(&search->candidates, member);
    Term *all = term_bool(true);
    FOR_EACH (Candidate, candidate, *list) {
        all = candidate.is_struck ? all : term_and(all, candidate.test);
    }
    return all;
}

static bool strike_at(const Search *search, Site site) {
    Term *recurs = group_recurs(search->grid->group, site.callee->body);
    Term *premise = term_and(term_and(invariant(search, site.caller), site.guard),
                             member_at(site.callee, recurs, site.call));
    CandidateList *list = map_get(&search->candidates, site.callee);
    bool has_struck = false;
    for (Candidate *candidate = list->items; candidate < list->items + list->count; candidate++) {
        if (!candidate->is_struck && !candidate->is_given &&
            !affine_implies(search->affine, premise,
                            member_at(site.callee, candidate->test, site.call))) {
            candidate->is_struck = has_struck = true;
        }
    }
    return has_struck;
}

// Whether another limit with the same left side is at least as tight. Limits that the entry may
// break do not count, since they may be void.
static bool is_superseded(const CandidateList *list, int index) {
    Candidate candidate = list->items[index];
    FOR_EACH (Candidate, other, *list) {
        Linear gap = linear_add(other.sum, -1, candidate.sum);
        if (!other.is_struck && other_index != index && gap.multiples.count == 0 &&
            (!other.is_assumed || candidate.is_assumed) &&
            (gap.constant > 0 || (gap.constant == 0 && other_index < index))) {
            return true;
        }
    }
    return false;
}

static const Linear *extreme_within(const Grid *grid, Term *coordinate, long sign, int depth) {
    for (int count = 1; count <= 2; count++) {
        FOR_EACH (Linear, limit, grid->limits) {
            Linear left = bounds_left_side(grid, limit);
            long factor = linear_factor(left, coordinate) * sign;
            if (left.multiples.count != count || factor <= 0) {
                continue;
            }
            Linear rest = linear_add(limit, -1, left);
            Multiple other =
                left.multiples.items[left.multiples.items[0].term == coordinate ? count - 1 : 0];
            const Linear *far =
                count == 1  ? &(Linear){0}
                : depth > 0 ? extreme_within(grid, other.term, other.factor > 0 ? -1 : 1, depth - 1)
                            : NULL;
            if (far) {
                Linear bound = linear_scale(linear_add(rest, other.factor, *far), -sign, 0);
                return memory_copy(&bound, sizeof bound);
            }
        }
    }
    return NULL;
}

const Linear *bounds_extreme(const Grid *grid, Term *coordinate, bool is_greatest) {
    return extreme_within(grid, coordinate, is_greatest ? 1 : -1, grid->axes.count - 1);
}

static void add_limit(Grid *grid, Linear sum, Term *condition) {
    LIST_PUSH(grid->limits, sum);
    LIST_PUSH(grid->conditions, condition);
}

static void open_side(Grid *grid, Axis *axis, long sign) {
    axis->is_open = true;
    grid->reach = grid->reach ? grid->reach : term_new_variable("reach", sort_int());
    Linear distance = linear_scale(linear_difference(axis->coordinate, axis->entry), sign, 0);
    add_limit(grid, linear_add(distance, -1, linear_of(grid->reach)), NULL);
}

// A cap holds of every cell but perhaps the entry, so it is raised to take that in.
static Linear raised(const Grid *grid, Linear cap) {
    Linear left = bounds_left_side(grid, cap);
    long sign = left.multiples.items[0].factor > 0 ? 1 : -1;
    Term *own = linear_term(linear_scale(linear_add(left, -1, cap), sign, 0), sort_int());
    Term *entry = linear_term(linear_scale(entry_value(grid, left), sign, 0), sort_int());
    return linear_add(
        left, -sign,
        linear_of(term_binary(sign > 0 ? PRIMITIVE_MAXIMUM : PRIMITIVE_MINIMUM, own, entry)));
}

static void take_limits(Search *search) {
    Grid *grid = search->grid;
    const CandidateList *list = map_get(&search->candidates, grid->cell);
    FOR_EACH (Candidate, candidate, *list) {
        if (!candidate.is_struck && grid->limits.count < LIMITS_MOST &&
            !is_superseded(list, candidate_index)) {
            bool is_conditional = candidate.is_assumed && !candidate.is_cap;
            add_limit(grid, candidate.is_cap ? raised(grid, candidate.sum) : candidate.sum,
                      is_conditional ? grid_at_entry(grid, candidate.test) : NULL);
        }
    }
    FOR_EACH (Axis, axis, grid->axes) {
        for (long sign = -1; sign <= 1; sign += 2) {
            if (!bounds_extreme(grid, axis.coordinate, sign > 0)) {
                open_side(grid, &grid->axes.items[axis_index], sign);
            }
        }
    }
}

void bounds_find(Affine *affine, Grid *grid, const Overlap *overlap) {
    Search search = {affine, grid, overlap,
                     .interpreter = interpreter_new((InterpreterOptions){0})};
    FOR_EACH (Member *, member, grid->group->members) {
        add_givens(&search, member);
        if (member == grid->cell) {
            add_cell_candidates(&search);
        } else {
            add_loop_candidates(&search, member);
        }
    }
    for (bool has_struck = true; has_struck;) {
        has_struck = false;
        FOR_EACH (Site, site, grid->group->sites) {
            has_struck |= strike_at(&search, site);
        }
    }
    FOR_EACH (Member *, member, grid->group->members) {
        map_put(&grid->invariants, member, invariant(&search, member));
    }
    take_limits(&search);
}
