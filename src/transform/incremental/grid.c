#include "transform/incremental/grid.h"

#include "core/subterms.h"
#include "transform/function.h"
#include "transform/simplify.h"

enum {
    AXES_MOST = 5, // as in runtime/sweep.h
    CHOICES_MOST = 64,
    LEADERS_MOST = 2,
};

// What stands for a parameter of the original group.
typedef struct Coding {
    Term *number; // the new parameter
    int list;     // of a suffix, in `Grid.lists`; else -1
} Coding;

typedef struct Builder {
    Forge *forge;
    Affine *affine;
    const Group *source;
    Grid *grid;
    Map codings; // parameter -> Coding *
    Map ops;     // Member * of the source -> the new Op *
    bool has_failed;
} Builder;

static Term *choice_index(Term *value) {
    OpList constructors = value->sort->constructors;
    if (value->sort == sort_bool()) {
        return term_if(value, term_small(1, sort_nat()), term_small(0, sort_nat()));
    }
    Term *index = term_small(constructors.count - 1, sort_nat());
    for (int i = constructors.count - 2; i >= 0; i--) {
        index = term_if(term_is(constructors.items[i], value), term_small(i, sort_nat()), index);
    }
    return term_after(value, index);
}

static Term *choose(Term *index, TermList terms) {
    Term *chosen = LIST_LAST(terms);
    for (int i = terms.count - 2; i >= 0; i--) {
        chosen = term_if(term_equal(index, term_small(i, sort_nat())), terms.items[i], chosen);
    }
    return chosen;
}

static Term *choice_at(Term *index, Sort *sort) {
    TermList constants = {0};
    FOR_EACH (Op *, constructor, sort->constructors) {
        LIST_PUSH(constants, term_call(constructor, NULL));
    }
    return choose(index, constants);
}

static void give_range(Grid *grid, Term *parameter, Linear most) {
    map_put(&grid->givens, parameter, memory_copy(&most, sizeof most));
}

static void add_axis(Grid *grid, AxisKind kind, Term *coordinate, Term *entry, const char *name) {
    LIST_PUSH(grid->axes, (Axis){kind, coordinate, entry, name, .position = grid->axes.count});
}

static Coding *coding_new(Term *parameter, int list) {
    const char *name = parameter->variable->name;
    Term *number = sort_is_number(parameter->sort)
                       ? term_variable_like(parameter)
                       : term_new_variable(name_intern(string_format("%s_at", name)), sort_nat());
    return memory_copy(&(Coding){number, list}, sizeof(Coding));
}

static Coding *code_position(Builder *builder, Term *entry) {
    Grid *grid = builder->grid;
    const char *name = entry->variable->name;
    Chain chain = {0};
    bool is_list = sort_is_chain(entry->sort, &chain);
    Coding *coding = coding_new(entry, is_list ? grid->lists.count : -1);
    if (is_list) {
        Term *length = term_new_variable(name_intern(string_format("%s_length", name)), sort_nat());
        LIST_PUSH(grid->lists, (GridList){entry, length, chain, NULL});
        add_axis(grid, AXIS_SUFFIX, coding->number, term_small(0, sort_nat()), name);
        give_range(grid, coding->number, linear_of(length));
    } else if (sort_is_choice(entry->sort) && entry->sort->constructors.count <= CHOICES_MOST) {
        add_axis(grid, AXIS_CHOICE, coding->number, choice_index(entry), name);
        give_range(grid, coding->number, (Linear){.constant = entry->sort->constructors.count - 1});
    } else {
        builder->has_failed |= !sort_is_number(entry->sort);
        add_axis(grid, AXIS_NUMBER, coding->number, entry, name);
    }
    return coding;
}

static void code_tabled(Builder *builder, MemberList tabled) {
    Grid *grid = builder->grid;
    const Member *first = tabled.items[0];
    FOR_EACH (Member *, member, tabled) {
        builder->has_failed |= member->op->result != first->op->result ||
                               !sorts_equal(member->op->arguments, first->op->arguments);
    }
    for (int i = 0; i < first->parameters.count && !builder->has_failed; i++) {
        Coding *coding = code_position(builder, first->parameters.items[i]);
        FOR_EACH (Member *, member, tabled) {
            map_put(&builder->codings, member->parameters.items[i], coding);
        }
    }
    if (tabled.count > 1) {
        grid->which = term_new_variable("which", sort_nat());
        add_axis(grid, AXIS_CHOICE, term_variable_like(grid->which), grid->which, "op");
        give_range(grid, LIST_LAST(grid->axes).coordinate, (Linear){.constant = tabled.count - 1});
    }
}

// The coding of the list that the term is a suffix of, or NULL.
static const Coding *suffix_coding(const Builder *builder, Term *term, int *depth) {
    Term *whole = term_whole(term, depth);
    const Coding *coding = whole ? map_get(&builder->codings, whole) : NULL;
    if (!coding || coding->list < 0) {
        return NULL;
    }
    Chain chain = builder->grid->lists.items[coding->list].chain;
    for (int i = 0; i < *depth; i++) {
        whole = term_select(chain.link, chain.rest, whole);
    }
    return whole == term_result(term) ? coding : NULL;
}

// A loop's parameter that is given a suffix is taken for one. If it is also given anything else,
// that shows when the calls are rewritten.
static void code_loops(Builder *builder) {
    const Group *source = builder->source;
    for (int round = 1; round < source->members.count; round++) {
        FOR_EACH (Site, site, source->sites) {
            FOR_EACH (Term *, parameter, site.callee->parameters) {
                const Coding *passed =
                    suffix_coding(builder, site.call->call.arguments[parameter_index], &(int){0});
                if (passed && !map_has(&builder->codings, parameter)) {
                    Coding *coding = coding_new(parameter, passed->list);
                    map_put(&builder->codings, parameter, coding);
                    give_range(builder->grid, coding->number,
                               linear_of(builder->grid->lists.items[passed->list].length));
                }
            }
        }
    }
}

static Term *encode(Builder *builder, Term *parameter, Term *argument) {
    const Coding *coding = map_get(&builder->codings, parameter);
    if (!coding || sort_is_number(parameter->sort)) {
        return argument;
    }
    if (coding->list < 0) {
        const Coding *passed = map_get(&builder->codings, argument);
        return passed ? passed->number : choice_index(argument);
    }
    int depth = 0;
    const Coding *passed = suffix_coding(builder, argument, &depth);
    if (!passed || passed->list != coding->list) {
        builder->has_failed = true;
        return coding->number;
    }
    return term_after(argument,
                      term_binary(PRIMITIVE_ADD, passed->number, term_small(depth, sort_nat())));
}

static Term *encode_call(void *context, Member *callee, Term *call) {
    Builder *builder = context;
    TermList arguments = {0};
    FOR_EACH (Term *, parameter, callee->parameters) {
        LIST_PUSH(arguments, encode(builder, parameter, call->call.arguments[parameter_index]));
    }
    if (callee->is_tabled && builder->grid->which) {
        LIST_PUSH(arguments,
                  term_small(map_index(&builder->source->member_of, callee->op), sort_nat()));
    }
    return term_call(map_get(&builder->ops, callee), arguments.items);
}

static Term *suffix_at(const Builder *builder, int list, Term *depth) {
    return PURE(builder->forge, builder->grid->lists.items[list].entry->sort, "rt_sweep_suffix",
                builder->grid->sweep, term_integer(list), depth);
}

static Term *coded_body(Builder *builder, const Member *member) {
    Term *body = group_map_calls(builder->source, member->body, encode_call, builder);
    Substitution decoding = {0};
    FOR_EACH (Term *, parameter, member->parameters) {
        const Coding *coding = map_get(&builder->codings, parameter);
        if (coding) {
            map_put(&decoding, parameter,
                    coding->list >= 0 ? suffix_at(builder, coding->list, coding->number)
                    : sort_is_number(parameter->sort) ? coding->number
                                                      : choice_at(coding->number, parameter->sort));
        }
    }
    return term_substitute(simplify_under(body, NULL), &decoding);
}

static Member *member_like(const Member *member, TermList parameters) {
    Member *copy = memory_copy(member, sizeof *member);
    copy->parameters = parameters;
    copy->op = forge_declare(member->op, "", parameters, member->op->result);
    return copy;
}

static TermList coordinates(const Grid *grid) {
    TermList variables = {0};
    FOR_EACH (Axis, axis, grid->axes) {
        LIST_PUSH(variables, axis.coordinate);
    }
    return variables;
}

static void set_members(Grid *grid, Effects *effects, MemberList members) {
    Map seen = {0};
    TermList fixed = {0};
    FOR_EACH (Member *, member, members) {
        TermList variables = terms_join(TERMS(grid->sweep), term_variables(member->body));
        FOR_EACH (Term *, variable, variables) {
            if (terms_index(member->parameters, variable) < 0 && map_add(&seen, variable)) {
                LIST_PUSH(fixed, variable);
            }
        }
    }
    grid->cell = members.items[0];
    grid->group = group_of_members(effects, members, fixed);
}

static void code_members(Builder *builder) {
    Grid *grid = builder->grid;
    MemberList members = {0};
    LIST_PUSH(members, member_like(grid->first, coordinates(grid)));
    FOR_EACH (Member *, member, builder->source->members) {
        TermList parameters = {0};
        FOR_EACH (Term *, parameter, member->parameters) {
            const Coding *coding = map_get(&builder->codings, parameter);
            LIST_PUSH(parameters, coding ? coding->number : parameter);
        }
        if (!member->is_tabled) {
            LIST_PUSH(members, member_like(member, parameters));
        }
        map_put(&builder->ops, member, LIST_LAST(members)->op);
    }
    TermList cases = {0};
    int loops = 0;
    FOR_EACH (Member *, member, builder->source->members) {
        if (member->is_tabled) {
            LIST_PUSH(cases, coded_body(builder, member));
        } else {
            members.items[++loops]->body = coded_body(builder, member);
        }
    }
    members.items[0]->body = choose(LIST_LAST(grid->axes).coordinate, cases);
    set_members(grid, builder->source->effects, members);
}

// `n - 2 + 1`, as patterns leave it, is `n - 1` where the tests show that.
static Term *plain_shift(const Builder *builder, Term *call, int position) {
    Term *argument = call->call.arguments[position];
    Term *coordinate = builder->grid->cell->parameters.items[position];
    long shift = 0;
    if (!term_is_plainly_defined(argument) || !linear_shift(argument, coordinate, &shift)) {
        return argument;
    }
    Term *shifted = linear_term(linear_scale(linear_of(coordinate), 1, shift), coordinate->sort);
    bool is_shown = false;
    FOR_EACH (Site, site, builder->grid->group->sites) {
        if (site.call == call && shifted != argument) {
            is_shown = affine_implies(builder->affine, site.guard, term_equal(argument, shifted));
            if (!is_shown) {
                break;
            }
        }
    }
    return is_shown ? shifted : argument;
}

static Term *with_plain_shifts(void *context, Member *callee, Term *call) {
    const Builder *builder = context;
    TermList arguments = {0};
    for (int i = 0; i < call->call.count; i++) {
        LIST_PUSH(arguments, plain_shift(builder, call, i));
    }
    return term_call(callee->op, arguments.items);
}

// Whether no call changes the sum of coordinates.
static bool is_constant(const Builder *builder, Linear sum) {
    Term *now = linear_term(sum, sort_int());
    FOR_EACH (Site, site, builder->grid->group->sites) {
        Term *then = member_at(site.callee, now, site.call);
        Linear change = linear_difference(now, then);
        if (change.constant || change.multiples.count ||
            !affine_implies(builder->affine, site.guard, term_equal(now, then))) {
            return false;
        }
    }
    return true;
}

typedef struct Dropping {
    int position;
    Op *op;
} Dropping;

// What the argument does besides giving a number.
static Term *after_effects(Term *argument, Term *rest) {
    if (term_is_primitive(argument, PRIMITIVE_AFTER)) {
        return term_after(argument->call.arguments[0],
                          after_effects(argument->call.arguments[1], rest));
    }
    return term_is_plainly_defined(argument) ? rest : term_after(argument, rest);
}

static Term *drop_argument(void *context, Member *callee, Term *call) {
    const Dropping *dropping = context;
    TermList arguments = {0};
    for (int i = 0; i < callee->parameters.count; i++) {
        if (i != dropping->position) {
            LIST_PUSH(arguments, call->call.arguments[i]);
        }
    }
    return after_effects(call->call.arguments[dropping->position],
                         term_call(dropping->op, arguments.items));
}

// A cell at which the follower would have no value is undefined; no call leads there.
static void drop_axis(Builder *builder, Axis follower, Linear leaders) {
    Grid *grid = builder->grid;
    AxisList axes = grid->axes;
    grid->axes = (AxisList){0};
    FOR_EACH (Axis, axis, axes) {
        if (axis.position != follower.position) {
            add_axis(grid, axis.kind, axis.coordinate, axis.entry, axis.name);
        }
    }
    Member *cell = member_like(grid->cell, coordinates(grid));
    Term *body = group_map_calls(grid->group, grid->cell->body, drop_argument,
                                 &(Dropping){follower.position, cell->op});
    Linear moved = linear_add(linear_add(linear_of(follower.entry), 1, leaders), -1,
                              linear_of(grid_at_entry(grid, linear_term(leaders, sort_int()))));
    Term *value = linear_term(moved, sort_int());
    value = follower.coordinate->sort == sort_nat() ? term_unary(PRIMITIVE_TO_NAT, value) : value;
    FOR_EACH (GridList, list, grid->lists) {
        if (term_contains(list.suffix ? list.suffix : grid->sweep, follower.coordinate)) {
            Term *is_there = term_binary(PRIMITIVE_LESS_EQUAL, follower.coordinate, list.length);
            body = term_replace(body, list.suffix,
                                term_if(is_there, list.suffix, term_error(list.entry->sort, NULL)));
            grid->lists.items[list_index].suffix = NULL;
        }
    }
    cell->body = term_replace(body, follower.coordinate, value);
    set_members(grid, grid->group->effects, (MemberList){memory_copy(&cell, sizeof cell), 1, 1});
}

// Drops the follower if it moves as `leaders` does with some of the axes from `next` on, each added
// or subtracted.
static bool drop_if_led(Builder *builder, Axis follower, Linear leaders, int next) {
    const Grid *grid = builder->grid;
    if (next == grid->axes.count) {
        bool is_led = leaders.multiples.count &&
                      is_constant(builder, linear_add(leaders, -1, linear_of(follower.coordinate)));
        if (is_led) {
            drop_axis(builder, follower, leaders);
        }
        return is_led;
    }
    Axis axis = grid->axes.items[next];
    bool may_lead = axis.position != follower.position && axis.kind != AXIS_CHOICE &&
                    leaders.multiples.count < LEADERS_MOST;
    for (long sign = may_lead ? -1 : 0; sign <= may_lead; sign++) {
        if (drop_if_led(builder, follower, linear_add(leaders, sign, linear_of(axis.coordinate)),
                        next + 1)) {
            return true;
        }
    }
    return false;
}

// A suffix has bounds of its own, so it is the last to go.
static bool drop_some_axis(Builder *builder) {
    AxisList axes = builder->grid->axes;
    for (AxisKind kind = AXIS_NUMBER; kind <= AXIS_SUFFIX; kind++) {
        for (int i = axes.count - 1; i >= 0; i--) {
            if (axes.items[i].kind == kind && drop_if_led(builder, axes.items[i], (Linear){0}, 0)) {
                return true;
            }
        }
    }
    return false;
}

Grid *grid_new(Forge *forge, Affine *affine, const Group *group) {
    Grid *grid = NEW(Grid);
    *grid =
        (Grid){.first = group->members.items[0], .sweep = term_new_variable("sweep", sort_word())};
    Builder builder = {.forge = forge, .affine = affine, .source = group, .grid = grid};
    MemberList tabled = {0};
    FOR_EACH (Member *, member, group->members) {
        if (member->is_tabled) {
            LIST_PUSH(tabled, member);
        }
    }
    code_tabled(&builder, tabled);
    if (builder.has_failed || grid->lists.count > AXES_MOST || grid->axes.count > 2 * AXES_MOST) {
        return NULL;
    }
    FOR_EACH (GridList, list, grid->lists) {
        const Coding *coding = map_get(&builder.codings, list.entry);
        grid->lists.items[list_index].suffix = suffix_at(&builder, list_index, coding->number);
    }
    code_loops(&builder);
    code_members(&builder);
    if (!builder.has_failed && grid->group->members.count == 1) {
        grid->cell->body =
            group_map_calls(grid->group, grid->cell->body, with_plain_shifts, &builder);
        set_members(grid, group->effects, grid->group->members);
        while (drop_some_axis(&builder)) {
        }
    }
    return builder.has_failed || grid->axes.count > AXES_MOST ? NULL : grid;
}

const Axis *grid_axis(const Grid *grid, Term *term) {
    FOR_EACH (Axis, axis, grid->axes) {
        if (axis.coordinate == term) {
            return &grid->axes.items[axis_index];
        }
    }
    return NULL;
}

Term *grid_at_entry(const Grid *grid, Term *term) {
    Substitution entry = {0};
    FOR_EACH (Axis, axis, grid->axes) {
        map_put(&entry, axis.coordinate, axis.entry);
    }
    return term_substitute(term, &entry);
}
