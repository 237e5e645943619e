#include "transform/effects.h"

#include "core/call_graph.h"
#include "core/flatten.h"
#include "core/subterms.h"

typedef enum Answer { ANSWER_NOT_ASKED, ANSWER_NO, ANSWER_YES } Answer;

// What holds of all the ops in a call group.
typedef struct Summary {
    const CallGroup *group;
    OpList callees; // outside the group
    bool may_fail;
    bool recurses;
    bool is_open;
    Answer ends;
} Summary;

struct Effects {
    Prover *prover;
    Map summaries; // Op * -> Summary *
    Map loads;     // Op * -> a Load for each parameter
};

Effects *effects_new(Prover *prover) {
    Effects *effects = NEW(Effects);
    effects->prover = prover;
    return effects;
}

static bool node_may_fail(Term *node) {
    if (node->kind != TERM_CALL) {
        return node->kind == TERM_ERROR;
    }
    Op *op = node->call.op;
    if (op->primitive == PRIMITIVE_DIVIDE || op->primitive == PRIMITIVE_MODULO) {
        Term *divisor = node->call.arguments[1];
        return divisor->kind != TERM_NUMBER || number_is(divisor->number, 0);
    }
    // Passes select only under the constructor's test.
    return op->kind == OP_LOOSE ||
           (op_is_partial_primitive(op) && op->primitive != PRIMITIVE_SELECT);
}

bool effects_form_may_fail(Term *term) {
    TermList nodes = term_subterms(term->has_binders ? term_flatten(term, NULL) : term);
    FOR_EACH (Term *, node, nodes) {
        if (node_may_fail(node)) {
            return true;
        }
    }
    return false;
}

static void summarize(Effects *effects, const CallGroup *group) {
    Summary *summary = NEW(Summary);
    *summary = (Summary){.group = group, .recurses = group->is_recursive};
    Map seen = {0};
    FOR_EACH (Op *, op, group->ops) {
        map_put(&effects->summaries, op, summary);
        map_add(&seen, op);
    }
    FOR_EACH (Op *, op, group->ops) {
        TermList nodes = term_subterms(term_flatten(op->definition->body, op));
        FOR_EACH (Term *, node, nodes) {
            summary->may_fail |= node_may_fail(node);
            Op *callee = node->kind == TERM_CALL ? node->call.op : NULL;
            summary->is_open |= callee && callee->kind == OP_LOOSE;
            if (callee && callee->kind == OP_DEFINED && map_add(&seen, callee)) {
                const Summary *inner = map_get(&effects->summaries, callee);
                summary->may_fail |= inner->may_fail;
                summary->recurses |= inner->recurses;
                summary->is_open |= inner->is_open;
                LIST_PUSH(summary->callees, callee);
            }
        }
    }
}

void effects_survey(Effects *effects, OpList ops) {
    CallGraph graph = call_graph_new(NULL, ops);
    FOR_EACH (CallGroup *, group, graph.groups) {
        if (!map_has(&effects->summaries, group->ops.items[0])) {
            summarize(effects, group);
        }
    }
}

// NULL unless the op is defined.
static Summary *summary_of(Effects *effects, Op *op) {
    if (op->kind == OP_DEFINED && !map_has(&effects->summaries, op)) {
        effects_survey(effects, (OpList){&op, 1, 1});
    }
    return map_get(&effects->summaries, op);
}

bool effects_may_fail(Effects *effects, Term *term) {
    OpList ops = term_ops(term);
    FOR_EACH (Op *, op, ops) {
        const Summary *summary = summary_of(effects, op);
        if (summary && summary->may_fail) {
            return true;
        }
    }
    return effects_form_may_fail(term);
}

// The prover does not take loose ops to end, so above them each group is asked about by itself.
static bool open_group_ends(Effects *effects, const Summary *summary) {
    FOR_EACH (Op *, callee, summary->callees) {
        if (!effects_op_ends(effects, callee)) {
            return false;
        }
    }
    Budget budget = budget_of_steps(PROVER_STEPS_QUICK);
    return !summary->group->is_recursive ||
           prover_terminates(effects->prover, summary->group->ops.items[0], NULL, NULL, &budget)
                   .verdict == VERDICT_PROVED;
}

bool effects_op_ends(Effects *effects, Op *op) {
    Summary *summary = summary_of(effects, op);
    if (!summary || !summary->recurses) {
        return true;
    }
    if (summary->ends == ANSWER_NOT_ASKED) {
        bool ends = summary->is_open ? open_group_ends(effects, summary)
                                     : prover_always_ends(effects->prover, op);
        summary->ends = ends ? ANSWER_YES : ANSWER_NO;
    }
    return summary->ends == ANSWER_YES;
}

bool effects_term_ends(Effects *effects, Term *term) {
    OpList ops = term_ops(term);
    FOR_EACH (Op *, op, ops) {
        if (!effects_op_ends(effects, op)) {
            return false;
        }
    }
    return true;
}

bool effects_op_recurses(Effects *effects, Op *op) {
    const Summary *summary = summary_of(effects, op);
    return summary && summary->recurses;
}

static bool term_recurses(Effects *effects, Term *term) {
    OpList ops = term_ops(term);
    FOR_EACH (Op *, op, ops) {
        if (effects_op_recurses(effects, op)) {
            return true;
        }
    }
    return false;
}

static bool has_selector(Term *term) {
    OpList ops = term_ops(term);
    FOR_EACH (Op *, op, ops) {
        if (op->primitive == PRIMITIVE_SELECT) {
            return true;
        }
    }
    return false;
}

bool effects_is_harmless(Effects *effects, Term *term, Formula *condition) {
    if (term_recurses(effects, term)) {
        return false;
    }
    Budget budget = budget_of_steps(PROVER_STEPS_QUICK / 10);
    if (!effects_may_fail(effects, term) && !has_selector(term)) {
        return true;
    }
    Judgement judgement = prover_defined(effects->prover, term, condition, &budget);
    return judgement.verdict == VERDICT_PROVED && !judgement.assumptions.count;
}

bool effects_op_is_open(Effects *effects, Op *op) {
    const Summary *summary = summary_of(effects, op);
    return summary ? summary->is_open : op->kind == OP_LOOSE;
}

bool sort_is_counter(const Sort *sort) {
    if (sort->constructors.count != 2) {
        return sort_is_number(sort);
    }
    SortList first = sort->constructors.items[0]->arguments;
    SortList second = sort->constructors.items[1]->arguments;
    return first.count + second.count == 1 && (first.count ? first : second).items[0] == sort;
}

// `bounded` holds NULL for a sort that is being looked at, so a cycle is unbounded.
static bool is_bounded(Sort *sort, Map *bounded) {
    if (map_has(bounded, sort)) {
        return map_get(bounded, sort);
    }
    map_put(bounded, sort, NULL);
    bool result = sort->constructors.count > 0;
    FOR_EACH (Op *, constructor, sort->constructors) {
        FOR_EACH (Sort *, field, constructor->arguments) {
            result = result && is_bounded(field, bounded);
        }
    }
    map_put(bounded, sort, result ? sort : NULL);
    return result;
}

bool sort_is_unbounded(Sort *sort) {
    Map bounded = {0};
    return !is_bounded(sort, &bounded);
}

static const Load *loads_of(Effects *effects, Op *op);

// The load that a node puts on one of its children. In a loop, a test decides how long it runs.
static Load child_load(Effects *effects, Term *node, int index, bool is_loop) {
    if (node->kind != TERM_CALL) {
        return is_loop && index == 0 ? LOAD_WALK : LOAD_NONE;
    }
    Op *op = node->call.op;
    if (op->primitive == PRIMITIVE_MULTIPLY) {
        return LOAD_DIGITS;
    }
    if (op->primitive == PRIMITIVE_EQUAL) {
        Term *other = node->call.arguments[1 - index];
        bool walks =
            !other->is_value && !sort_is_counter(other->sort) && sort_is_unbounded(other->sort);
        return walks ? LOAD_WALK : LOAD_NONE;
    }
    return op->kind == OP_DEFINED ? loads_of(effects, op)[index] : LOAD_NONE;
}

static Load load_in(Effects *effects, Term *term, Term *part, bool is_loop) {
    Map loads = {0}; // the subterms that hold the part -> Load *
    TermList nodes = term_subterms(term);
    FOR_EACH (Term *, node, nodes) {
        bool holds_part = node == part;
        Load load = LOAD_NONE;
        for (int i = 0; node != part && i < term_child_count(node); i++) {
            const Load *inner = map_get(&loads, term_child(node, i));
            if (inner) {
                Load own = child_load(effects, node, i, is_loop);
                load = own > load ? own : load;
                load = *inner > load ? *inner : load;
                holds_part = true;
            }
        }
        if (term_is_primitive(node, PRIMITIVE_MODULO) && load == LOAD_DIGITS) {
            load = LOAD_NONE; // a remainder does not grow
        }
        if (holds_part) {
            map_put(&loads, node, memory_copy(&load, sizeof load));
        }
    }
    const Load *load = map_get(&loads, term);
    return load ? *load : LOAD_NONE;
}

// Raises the loads of a group's parameters until they hold still.
static const Load *loads_of(Effects *effects, Op *op) {
    if (map_has(&effects->loads, op)) {
        return map_get(&effects->loads, op);
    }
    const CallGroup *group = summary_of(effects, op)->group;
    TermList bodies = {0};
    FOR_EACH (Op *, member, group->ops) {
        map_put(&effects->loads, member, NEW_ARRAY(Load, member->arguments.count + 1));
        LIST_PUSH(bodies, term_without_binders(member->definition->body, member));
    }
    for (bool has_risen = true; has_risen;) {
        has_risen = false;
        FOR_EACH (Op *, member, group->ops) {
            Load *loads = map_get(&effects->loads, member);
            FOR_EACH (Term *, parameter, member->definition->parameters) {
                Load load =
                    load_in(effects, bodies.items[member_index], parameter, group->is_recursive);
                if (load > loads[parameter_index]) {
                    loads[parameter_index] = load;
                    has_risen = group->is_recursive;
                }
            }
        }
    }
    return map_get(&effects->loads, op);
}

Load effects_load(Effects *effects, Term *term, Term *part) {
    return sort_is_unbounded(part->sort) ? load_in(effects, term, part, false) : LOAD_NONE;
}
