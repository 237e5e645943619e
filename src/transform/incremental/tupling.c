#include "transform/incremental/tupling.h"

#include "base/limits.h"
#include "core/subterms.h"
#include "transform/restore.h"

// The term, which has no binders, as a person would write it.
static Term *readable(const Window *window, Term *term) {
    const Group *group = window->stride.group;
    Op *op = group->members.items[0]->source;
    NormalForm form = {.op = op, .definition = op->definition, .effects = group->effects};
    const Chain *chain = &window->stride.chain;
    for (int i = 0; chain->link && i < chain->link->arguments.count; i++) {
        map_put(&form.names, op_selector(chain->link, i), i == chain->rest ? "rest" : "x");
    }
    return restore(&form, simplify_under(term, NULL));
}

// The kept values and their flags, from one lag up to before another, counted from the end.
static TermList kept(const Window *window, int first, int dropped) {
    TermList variables = {0};
    FOR_EACH (Lane, lane, window->lanes) {
        for (int lag = first; lag < lane.values.count - dropped; lag++) {
            if (window->has_flags) {
                LIST_PUSH(variables, lane.flags.items[lag]);
            }
            LIST_PUSH(variables, lane.values.items[lag]);
        }
    }
    return variables;
}

static Term *latest(const Window *window) {
    TermList variables = {0};
    FOR_EACH (Lane, lane, window->lanes) {
        if (window->has_flags) {
            LIST_PUSH(variables, lane.flags.items[0]);
        }
        LIST_PUSH(variables, lane.values.items[0]);
    }
    return term_tuple(variables);
}

static TermList start_values(const Window *window) {
    TermList values = {0};
    FOR_EACH (Lane, lane, window->lanes) {
        for (int lag = 1; lag < lane.values.count; lag++) {
            Term *start = lane.starts.items[lag] ? lane.starts.items[lag] : lane.filler;
            if (window->has_flags) {
                Term *flag = term_has_value(start);
                LIST_PUSH(values, readable(window, flag));
                start = term_if(flag, start, lane.filler);
            }
            LIST_PUSH(values, readable(window, start));
        }
    }
    return values;
}

static Term *with_steps(const Window *window, Term *at, Term *rest) {
    for (int i = window->lanes.count - 1; i >= 0; i--) {
        const Lane *lane = &window->lanes.items[i];
        Term *step = term_replace(lane->step, window->stride.input, at);
        Term *flag = lane->flags.items[0];
        Term *value = window->has_flags ? term_if(flag, step, lane->filler) : step;
        rest = term_let(lane->values.items[0], readable(window, value), rest);
        if (window->has_flags) {
            rest = term_let(flag,
                            readable(window, term_has_value(term_replace(
                                                 lane->flagged, window->stride.input, at))),
                            rest);
        }
    }
    return rest;
}

// A pattern for one more link on `rest`, and the same link on another chain.
static Term *relink(const Chain *chain, Term *rest, Term *other, Term **moved) {
    TermList fields = {0};
    FOR_EACH (Sort *, sort, chain->link->arguments) {
        LIST_PUSH(fields, sort_index == chain->rest ? other : term_new_variable("x", sort));
    }
    REQUIRE(fields.count > 0);
    *moved = term_call(chain->link, fields.items);
    fields.items[chain->rest] = rest;
    return term_call(chain->link, fields.items);
}

static Term *by_link(const Chain *chain, Term *subject, Term *at_end, Term *pattern,
                     Term *at_link) {
    ArmList arms = {0};
    LIST_PUSH(arms, (Arm){term_call(chain->end, NULL), at_end});
    LIST_PUSH(arms, (Arm){pattern, at_link});
    return term_case(subject, arms);
}

// The input's links, last first. A count is its own reverse.
static Term *reversed_input(const Window *window, Op *origin) {
    const Stride *stride = &window->stride;
    if (stride->chain.link->arguments.count == 1) {
        return stride->input;
    }
    Term *rest = term_new_variable("rest", stride->input->sort);
    Term *done = term_new_variable("done", rest->sort);
    TermList parameters = TERMS(stride->input, done);
    Op *reverse = forge_declare(origin, "_reverse", parameters, rest->sort);
    Term *longer = NULL;
    Term *pattern = relink(&stride->chain, rest, done, &longer);
    forge_define(
        window->forge, reverse, parameters,
        by_link(&stride->chain, stride->input, done, pattern, TERM_APPLY(reverse, rest, longer)));
    return TERM_APPLY(reverse, stride->input, window->first);
}

// The call that gives the latest values for the op's own input.
static Term *make_loop(const Window *window) {
    const Stride *stride = &window->stride;
    Op *origin = window->lanes.items[0].member->source;
    Sort *sort = stride->input->sort;
    Term *at = term_new_variable(stride->chain.link ? "part" : "i", sort);
    Term *goal = stride->chain.link ? term_new_variable("ahead", sort) : stride->input;
    TermList parameters = terms_join(TERMS(goal, at), kept(window, 1, 0));
    Op *loop = forge_declare(origin, "_loop", parameters, latest(window)->sort);
    Term *body = NULL;
    if (stride->chain.link) {
        Term *rest = term_new_variable("rest", sort);
        Term *longer = NULL;
        Term *pattern = relink(&stride->chain, rest, at, &longer);
        Term *next = term_call(loop, terms_join(TERMS(rest, longer), kept(window, 0, 1)).items);
        body = by_link(&stride->chain, goal, latest(window), pattern, next);
    } else {
        TermList next = terms_join(TERMS(goal, stride_back(stride, at, -1)), kept(window, 0, 1));
        body = term_if(term_equal(at, goal), latest(window), term_call(loop, next.items));
    }
    Term *start = stride->chain.link ? reversed_input(window, origin) : goal;
    return forge_close(window->forge, loop, parameters, with_steps(window, at, body),
                       terms_join(TERMS(start, window->first), start_values(window)));
}

static void make_entry(const Window *window, const Lane *lane, Term *loop) {
    const Stride *stride = &window->stride;
    Term *value = lane->values.items[0];
    Term *result = window->has_flags
                       ? term_if(lane->flags.items[0], value, term_error(value->sort, NULL))
                       : value;
    Term *body = latest(window) == result ? loop : term_let(latest(window), loop, result);
    if (!stride->chain.link) {
        Term *has_reached = stride_has_reached(stride, window->edge);
        body = term_if(has_reached, body, readable(window, lane->base));
    }
    member_redefine(window->forge, lane->member, body);
}

void tupling_write(const Window *window) {
    Term *loop = make_loop(window);
    FOR_EACH (Lane, lane, window->lanes) {
        make_entry(window, &lane, loop);
    }
}
