// The loop meets inputs that the recursion never asks for. That is harmless if each of them is
// cheap and has a value. If one may be undefined, a flag beside each kept value says whether it is.
#include "transform/incremental/window.h"

#include "core/print.h"
#include "core/subterms.h"
#include "transform/incremental/tupling.h"
#include "transform/simplify.h"

#include <stdlib.h>

enum { VARIABLES_MOST = 16, PRINTED_VARIABLES_MOST = 256, EXTRA_LINKS = 3 };

static Lane *lane_of(const Window *window, const Member *member) {
    return &window->lanes.items[map_index(&window->stride.group->member_of, member->op)];
}

static void add_lanes(Window *window) {
    const Stride *stride = &window->stride;
    FOR_EACH (Member *, member, stride->group->members) {
        int width = 0;
        FOR_EACH (Site, site, stride->group->sites) {
            int lag = site.callee == member ? stride_lag(stride, site.call) : 0;
            width = lag > width ? lag : width;
        }
        Lane lane = {.member = member, .filler = term_any_value(member->op->result)};
        for (int lag = 0; lag <= width; lag++) {
            const char *name = forge_name(member->source, string_format("_%d", lag));
            LIST_PUSH(lane.values, term_new_variable(name, member->op->result));
            LIST_PUSH(lane.flags,
                      term_new_variable(name_intern(string_format("has_%s", name)), sort_bool()));
            LIST_PUSH(lane.starts, NULL);
            map_add(&window->kept, LIST_LAST(lane.values));
        }
        LIST_PUSH(window->lanes, lane);
    }
}

static Term *read_lane(void *context, Member *callee, Term *call) {
    const Window *window = context;
    return term_after(call->call.arguments[0],
                      lane_of(window, callee)->values.items[stride_lag(&window->stride, call)]);
}

// A value that is read must be there even if nothing uses it.
static Term *read_flagged_lane(void *context, Member *callee, Term *call) {
    const Window *window = context;
    Term *flag = lane_of(window, callee)->flags.items[stride_lag(&window->stride, call)];
    return term_if(flag, read_lane(context, callee, call), term_error(call->sort, NULL));
}

static Term *to_error(void *context, Member *callee, Term *call) {
    (void)context;
    Blame blame = {"the recursion never ends", callee->source, callee->source->definition->span};
    return term_error(call->sort, memory_copy(&blame, sizeof blame));
}

static Term *under(const Window *window, Term *premise, Term *term) {
    return simplify_under(affine_prune(window->affine, premise, simplify_under(term, NULL)),
                          facts_with_test(NULL, premise, true));
}

// A term that is sure to evaluate an `error` is that error.
static Term *raise_errors(void *context, Term *term) {
    term = term->is_value ? term : term_map_children(term, raise_errors, context);
    for (int i = 0; i < term_child_count(term) && term_child_is_strict(term, i); i++) {
        if (term_child(term, i)->kind == TERM_ERROR) {
            return term_error(term->sort, term_child(term, i)->blame);
        }
    }
    return term;
}

// The member's value at an input before the edge.
static Term *base_value(const Window *window, const Member *member, Term *premise, Term *input) {
    Term *base = group_map_calls(window->stride.group, member->body, to_error, NULL);
    return under(window, premise,
                 term_replace(raise_errors(NULL, base), window->stride.input, input));
}

// The first input from the edge on that is a whole number of increments from the op's own.
static Term *first_input(const Window *window) {
    const Stride *stride = &window->stride;
    Term *edge = linear_term(window->edge, stride->input->sort);
    if (labs(stride->increment) == 1) {
        return edge;
    }
    bool ascends = stride->increment > 0;
    Term *distance = term_binary(PRIMITIVE_SUBTRACT, ascends ? stride->input : edge,
                                 ascends ? edge : stride->input);
    return term_binary(
        ascends ? PRIMITIVE_ADD : PRIMITIVE_SUBTRACT, edge,
        term_binary(PRIMITIVE_MODULO, distance, term_small(labs(stride->increment), edge->sort)));
}

static void find_steps(Window *window) {
    const Stride *stride = &window->stride;
    bool is_number = !stride->chain.link;
    Term *premise = is_number ? stride_has_reached(stride, window->edge) : term_bool(true);
    window->first = is_number ? first_input(window) : term_call(stride->chain.end, NULL);
    for (int i = 0; i < window->lanes.count; i++) {
        Lane *lane = &window->lanes.items[i];
        lane->step = under(window, premise,
                           group_map_calls(stride->group, lane->member->body, read_lane, window));
        lane->flagged =
            under(window, premise,
                  group_map_calls(stride->group, lane->member->body, read_flagged_lane, window));
        lane->base =
            is_number ? base_value(window, lane->member, term_not(premise), stride->input) : NULL;
        for (int lag = 1; is_number && lag < lane->values.count; lag++) {
            lane->starts.items[lag] =
                base_value(window, lane->member, premise, stride_back(stride, window->first, lag));
        }
    }
}

static bool reads_lane(const Window *window, Term *term) {
    TermList variables = term_variables(term);
    FOR_EACH (Term *, variable, variables) {
        if (map_has(&window->kept, variable)) {
            return true;
        }
    }
    return false;
}

// Whether the term may multiply kept values, which doubles their digits from step to step.
static bool may_explode(const Window *window, Term *term) {
    if (term->is_value || term_is_primitive(term, PRIMITIVE_MODULO)) {
        return !term->is_value && reads_lane(window, term->call.arguments[1]);
    }
    bool explodes = term_is_primitive(term, PRIMITIVE_MULTIPLY) &&
                    reads_lane(window, term->call.arguments[0]) &&
                    reads_lane(window, term->call.arguments[1]);
    for (int i = 0; !explodes && i < term_child_count(term); i++) {
        explodes = may_explode(window, term_child(term, i));
    }
    return explodes;
}

// Whether the term is quickly done, and `term_has_value` can tell how.
static bool is_cheap(const Window *window, Term *term) {
    Effects *effects = window->stride.group->effects;
    OpList ops = term_ops(term);
    FOR_EACH (Op *, op, ops) {
        if (op->kind == OP_LOOSE ||
            (op->kind == OP_DEFINED && ((window->as_text ? !effects_op_ends(effects, op)
                                                         : effects_op_recurses(effects, op)) ||
                                        effects_may_fail(effects, op->definition->body)))) {
            return false;
        }
    }
    return window->as_text || !may_explode(window, term);
}

static bool is_harmless(const Window *window, Term *term, Facts *facts) {
    return is_cheap(window, term) && simplify_under(term_has_value(term), facts) == term_bool(true);
}

// Whether every step that the loop takes is harmless, or one that the recursion takes too.
// That is so of the inputs from which each step reads the one before.
static bool is_always_asked(const Window *window) {
    const Stride *stride = &window->stride;
    const Lane *lane = &window->lanes.items[0];
    if (window->lanes.count > 1) {
        return false;
    }
    Facts *facts = NULL;
    Term *shorter = term_bool(true); // the step for two links fewer than the facts show
    Term *short_step = shorter;
    Facts *shorter_facts = NULL;
    Facts *short_facts = NULL;
    for (int links = 0; links <= (stride->chain.link ? stride->width + EXTRA_LINKS : 0); links++) {
        if (!is_harmless(window, shorter, shorter_facts)) {
            return false;
        }
        if (term_always_evaluates(simplify_under(lane->step, facts), lane->values.items[1])) {
            return true;
        }
        if (stride->chain.link) {
            Term *goes_on = term_is(stride->chain.link, stride_back(stride, stride->input, links));
            shorter = short_step;
            shorter_facts = short_facts;
            short_facts = facts_with_test(facts, goes_on, false);
            short_step = simplify_under(lane->step, short_facts);
            facts = facts_with_test(facts, goes_on, true);
        }
    }
    return false;
}

// Decides whether flags are needed. False if even they would not do.
static bool settle_flags(Window *window) {
    bool is_asked = is_always_asked(window);
    bool all_are_cheap = true;
    FOR_EACH (Lane, lane, window->lanes) {
        all_are_cheap = all_are_cheap && lane.filler && is_cheap(window, lane.step);
        window->has_flags |= !is_asked && !is_harmless(window, lane.step, NULL);
        FOR_EACH (Term *, start, lane.starts) {
            if (start) {
                bool is_read =
                    is_asked && term_always_evaluates(lane.step, lane.values.items[start_index]);
                window->has_flags |= !is_read && !is_harmless(window, start, NULL);
                all_are_cheap = all_are_cheap && is_cheap(window, start);
            } else if (start_index > 0 && !lane.filler) {
                return false;
            }
        }
    }
    return all_are_cheap || !window->has_flags;
}

static const char *back_text(const Stride *stride, int lag) {
    const char *name = stride->input->variable->name;
    return stride->chain.link ? string_format("%s without %d", name, lag)
                              : term_text(stride_back(stride, stride->input, lag));
}

static Outline outline_of(const Window *window) {
    const Stride *stride = &window->stride;
    const char *name = stride->input->variable->name;
    StringList values = {0};
    FOR_EACH (Lane, lane, window->lanes) {
        for (int lag = 1; lag < lane.values.count; lag++) {
            LIST_PUSH(values,
                      string_format("%s at %s", lane.member->source->name, back_text(stride, lag)));
        }
    }
    bool reverses = stride->chain.link && stride->chain.link->arguments.count > 1;
    const char *variables =
        string_format("%d variables%s", values.count,
                      window->has_flags ? ", each with a flag for undefined" : "");
    return (Outline){
        .method = "window",
        .increment = stride->chain.link
                         ? string_format("one more %s on %s", stride->chain.link->name, name)
                         : string_format("%s -> %s", name, back_text(stride, -1)),
        .cache = string_join(values, ", "),
        .table = string_format("none: %s", variables),
        .time = string_format(stride->chain.link ? "linear: a step for each link of %s"
                                                 : "linear: a step for each increment of %s",
                              name),
        .space = reverses ? string_format("the reverse of %s, in place if it is unshared", name)
                          : "constant",
        .has_growing_space = reverses};
}

const char *window_build(Forge *forge, Affine *affine, const Group *group, bool as_text,
                         Outline *outline) {
    Window window = {.forge = forge, .affine = affine, .as_text = as_text};
    const char *reason = stride_find(affine, group, &window.stride);
    if (reason) {
        return reason;
    }
    int most = as_text ? PRINTED_VARIABLES_MOST : VARIABLES_MOST;
    if (window.stride.width > most) {
        return string_format("a call looks back more than %d steps", most);
    }
    bool is_solid = true;
    if (!window.stride.chain.link &&
        !stride_find_edge(affine, &window.stride, &window.edge, &is_solid)) {
        return "no comparison marks where the base cases end";
    }
    if (!is_solid && !as_text) {
        return "the recursion may stop far from the first base cases";
    }
    add_lanes(&window);
    find_steps(&window);
    if (!settle_flags(&window)) {
        return "the loop would meet inputs that the recursion may not ask for, and that may take "
               "long or never end";
    }
    tupling_write(&window);
    *outline = outline_of(&window);
    return NULL;
}
