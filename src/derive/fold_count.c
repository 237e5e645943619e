#include "derive/fold_count.h"

#include "core/call_graph.h"
#include "core/flatten.h"
#include "derive/unfolding.h"

enum { UNFOLDINGS_DEEP = 3, VISITS_MOST = 20000, ALTERNATIVES_MOST = 24, QUESTIONS_MOST = 40 };

// The outcomes of the tests on the way to a call, the latest first.
typedef const struct Way {
    Term *test;
    bool outcome;
    const struct Way *earlier;
} Way;

typedef struct Reached {
    Term *call;
    Way *way;
    int depth; // how many weighed calls were unfolded to reach it
} Reached;

typedef LIST(Reached) ReachedList;

typedef struct Count {
    Attempt *attempt;
    const Program *base;
    const Program *proposal;
    OpList group;
    Map members;
    Map weighed;     // a recursive group of the base, and the recursive ops that reach it
    Map transparent; // the other ops that reach it
    int questions_left;
} Count;

typedef struct Walk {
    const Program *base;
    const Map *wanted;
    const Map *transparent;
    int depth_most;
    int visits;
    ReachedList found;
} Walk;

static Way *way_with(Way *way, Term *test, bool outcome) {
    return memory_copy(&(Way){test, outcome, way}, sizeof(Way));
}

// The way, then `further` with the values put in.
static Way *way_joined(Way *way, Way *further, const Substitution *values) {
    return further
               ? way_with(way_joined(way, further->earlier, values),
                          offsets_joined(term_substitute(further->test, values)), further->outcome)
               : way;
}

static Term *plain_body(const Definition *definition) {
    return offsets_joined(term_without_binders(definition->body, NULL));
}

static void visit(Walk *walk, Term *term, Way *way, int depth);

// The arguments are values by now, so they are put in only after the body has been walked.
static void visit_call(Walk *walk, Term *call, Way *way, int depth) {
    const Op *op = call->call.op;
    bool is_wanted = map_has(walk->wanted, op);
    if (is_wanted) {
        LIST_PUSH(walk->found, (Reached){call, way, depth});
    }
    if (is_wanted ? depth >= walk->depth_most : !map_has(walk->transparent, op)) {
        return;
    }
    const Definition *definition = program_definition(walk->base, op);
    Substitution values = substitution_of(definition->parameters, call->call.arguments);
    int first = walk->found.count;
    visit(walk, plain_body(definition), NULL, depth + is_wanted);
    for (int i = first; i < walk->found.count; i++) {
        Reached *reached = &walk->found.items[i];
        reached->call = offsets_joined(term_substitute(reached->call, &values));
        reached->way = way_joined(way, reached->way, &values);
    }
}

static void visit(Walk *walk, Term *term, Way *way, int depth) {
    if (term->is_value || ++walk->visits > VISITS_MOST) {
        return;
    }
    for (int i = 0; i < term_child_count(term); i++) {
        bool is_guarded = term->kind == TERM_IF && i > 0;
        visit(walk, term_child(term, i),
              is_guarded ? way_with(way, term->branch.condition, i == 1) : way, depth);
    }
    if (term->kind == TERM_CALL) {
        visit_call(walk, term, way, depth);
    }
}

// The weighed calls that the call stands for, and those that they lead to.
static Walk calls_behind(const Count *count, Term *call, Way *way, int depth_most) {
    Walk walk = {.base = count->base,
                 .wanted = &count->weighed,
                 .transparent = &count->transparent,
                 .depth_most = depth_most};
    visit_call(&walk, call, way, 0);
    return walk;
}

static bool way_has(Way *way, Way *step) {
    while (way && (way->outcome != step->outcome || !term_alike(way->test, step->test))) {
        way = way->earlier;
    }
    return way;
}

static bool way_includes(Way *way, Way *part) {
    while (part && way_has(way, part)) {
        part = part->earlier;
    }
    return !part;
}

static Formula *way_formula(Way *way) {
    return way ? formula_both(way_formula(way->earlier),
                              formula_equal(way->test, term_bool(way->outcome)))
               : formula_holds(term_bool(true));
}

// Whether, on this way, one of the offered calls from `depth` down is made and is the wanted call.
// Without a wanted call any will do.
static bool is_made(Count *count, Way *way, Term *wanted, ReachedList offered, int depth) {
    Formula *any = NULL;
    int alternatives = 0;
    FOR_EACH (Reached, offer, offered) {
        if (offer.depth < depth || (wanted && offer.call->call.op != wanted->call.op)) {
            continue;
        }
        if ((!wanted || term_alike(offer.call, wanted)) && way_includes(way, offer.way)) {
            return true;
        }
        Formula *this = way_formula(offer.way);
        for (int i = 0; wanted && i < wanted->call.count; i++) {
            this =
                formula_both(this, formula_equal(term_child(offer.call, i), term_child(wanted, i)));
        }
        if (alternatives++ < ALTERNATIVES_MOST) {
            any = any ? formula_pair(FORMULA_OR, any, this) : this;
        }
    }
    return any && count->questions_left-- > 0 &&
           attempt_prove(count->attempt, way_formula(way), any, 3 * PROVER_STEPS_QUICK).verdict ==
               VERDICT_PROVED;
}

// Whether the call weighs at most what its caller does, or with `is_strict` less.
static bool is_lighter(Count *count, Reached call, ReachedList offered, bool is_strict) {
    Walk needed = calls_behind(count, call.call, call.way, 0);
    if (needed.visits > VISITS_MOST) {
        return false;
    }
    FOR_EACH (Reached, need, needed.found) {
        if (!is_made(count, need.way, need.call, offered, is_strict)) {
            return false;
        }
    }
    // A call that stands for nothing is lighter only than a caller that stands for something.
    return !is_strict || map_has(&count->weighed, call.call->call.op) ||
           is_made(count, call.way, NULL, offered, 0);
}

// Lists the members that the op may call without losing weight. False if a call may gain some.
static bool find_level_calls(Count *count, Op *op, OpList *level) {
    const Definition *definition = program_definition(count->proposal, op);
    static const Map none;
    Walk calls = {.wanted = &count->members, .transparent = &none};
    visit(&calls, plain_body(definition), NULL, 0);
    if (calls.visits > VISITS_MOST) {
        return false;
    }
    bool is_unchanged = definitions_alike(definition, program_definition(count->base, op));
    if (is_unchanged && map_has(&count->weighed, op)) {
        return true;
    }
    Term *caller = term_call(op, definition->parameters.items);
    ReachedList offered = calls_behind(count, caller, NULL, UNFOLDINGS_DEEP).found;
    FOR_EACH (Reached, call, calls.found) {
        if (is_unchanged || !is_lighter(count, call, offered, true)) {
            if (!is_unchanged && !is_lighter(count, call, offered, false)) {
                return false;
            }
            LIST_PUSH(*level, call.call->call.op);
        }
    }
    return true;
}

static bool every_cycle_loses_weight(Count *count) {
    OpList *level = NEW_ARRAY(OpList, count->group.count);
    FOR_EACH (Op *, op, count->group) {
        if (!find_level_calls(count, op, &level[op_index])) {
            return false;
        }
    }
    // The level calls have no cycle if the ops can be taken away one by one, callees first.
    Map removed = {0};
    for (int before = -1; before < removed.entries.count;) {
        before = removed.entries.count;
        FOR_EACH (Op *, op, count->group) {
            bool is_free = true;
            FOR_EACH (Op *, callee, level[op_index]) {
                is_free &= map_has(&removed, callee);
            }
            if (is_free) {
                map_add(&removed, op);
            }
        }
    }
    return removed.entries.count == count->group.count;
}

// Groups come callees first, so one pass finds all that reach the chosen one.
static void choose_weighed(Count *count, const CallGraph *graph, const CallGroup *chosen) {
    count->weighed = (Map){0};
    count->transparent = (Map){0};
    FOR_EACH (const CallGroup *, group, graph->groups) {
        bool reaches = group == chosen;
        FOR_EACH (Op *, op, group->ops) {
            OpList callees = term_ops(program_definition(count->base, op)->body);
            FOR_EACH (Op *, callee, callees) {
                reaches |= map_has(&count->weighed, callee) || map_has(&count->transparent, callee);
            }
        }
        for (int i = 0; reaches && i < group->ops.count; i++) {
            map_add(group->is_recursive ? &count->weighed : &count->transparent,
                    group->ops.items[i]);
        }
    }
}

bool fold_count_holds(Attempt *attempt, const Program *base, const Program *proposal, OpList group,
                      bool may_prove) {
    Count count = {.attempt = attempt,
                   .base = base,
                   .proposal = proposal,
                   .group = group,
                   .questions_left = may_prove ? QUESTIONS_MOST : 0};
    FOR_EACH (Op *, op, group) {
        map_add(&count.members, op);
    }
    CallGraph graph = call_graph_new(base, group);
    for (int index = graph.groups.count - 1; index >= 0 && !budget_is_interrupted(); index--) {
        if (graph.groups.items[index]->is_recursive) {
            choose_weighed(&count, &graph, graph.groups.items[index]);
            if (every_cycle_loses_weight(&count)) {
                return true;
            }
        }
    }
    return false;
}
