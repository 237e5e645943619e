#include "transform/cost.h"

#include "core/subterms.h"
#include "transform/recursion.h"

// One self-recursive op of a result.
typedef struct Loop {
    DraftOp op;
    bool is_tail;
    Term *turn;     // what it evaluates again and again
    TermList calls; // of itself
} Loop;

typedef LIST(Loop) LoopList;

// A tail-recursive body without the cases that leave the loop.
static Term *without_exits(Term *term, const Op *op) {
    if (term->kind == TERM_IF) {
        return term_if(term->branch.condition, without_exits(term->branch.then_term, op),
                       without_exits(term->branch.else_term, op));
    }
    return term_calls(term, op) ? term : term_error(term->sort, NULL);
}

static TermList calls_of(Term *term, const Op *op) {
    TermList calls = {0};
    TermList nodes = term_subterms(term);
    FOR_EACH (Term *, node, nodes) {
        if (term_is_call_of(node, op)) {
            LIST_PUSH(calls, node);
        }
    }
    return calls;
}

static LoopList loops_of(const Draft *draft) {
    LoopList loops = {0};
    FOR_EACH (DraftOp, op, draft->ops) {
        Map itself = {0};
        map_add(&itself, op.op);
        RecursionKind kind = recursion_kind(op.body, &itself);
        if (kind != RECURSION_NONE) {
            bool is_tail = kind == RECURSION_TAIL;
            LIST_PUSH(loops, (Loop){op, is_tail, is_tail ? without_exits(op.body, op.op) : op.body,
                                    calls_of(op.body, op.op)});
        }
    }
    return loops;
}

static Load heavier(Load left, Load right) {
    return left > right ? left : right;
}

// The load that the values of these calls put on the term.
static Load load_of_results(Effects *effects, Term *term, TermList calls) {
    Load load = LOAD_NONE;
    FOR_EACH (Term *, call, calls) {
        load = heavier(load, effects_load(effects, term, call));
    }
    return load;
}

// The load that the loop's accumulators put on each turn. `depends_on_order` is set if what is
// added to them differs from turn to turn.
static Load load_of_accumulators(const NormalForm *form, const Loop *loop, bool *depends_on_order) {
    Load load = loop->is_tail ? LOAD_NONE : load_of_results(form->effects, loop->turn, loop->calls);
    *depends_on_order = !loop->is_tail;
    FOR_EACH (Term *, parameter, loop->op.parameters) {
        if (terms_index(form->definition->parameters, parameter) >= 0) {
            continue;
        }
        FOR_EACH (Term *, call, loop->calls) {
            Term *next = call->call.arguments[parameter_index];
            if (next != parameter) {
                load = heavier(load, effects_load(form->effects, loop->turn, parameter));
                *depends_on_order |= term_contains_any(next, form->changing);
            }
        }
    }
    return load;
}

static bool is_costly(Effects *effects, Op *op) {
    bool takes_cell = op->kind == OP_CONSTRUCTOR && op->arguments.count &&
                      op->result->kind == SORT_DATA && !sort_is_counter(op->result);
    return takes_cell || effects_op_recurses(effects, op);
}

// Work that each turn does and the source did not, or that two loops both do.
static const char *added_work(const NormalForm *form, LoopList loops, Load old_load) {
    Map earlier = {0};
    FOR_EACH (Loop, loop, loops) {
        OpList ops = term_ops(loop.turn);
        FOR_EACH (Op *, op, ops) {
            if (op == form->op || !is_costly(form->effects, op)) {
                continue;
            }
            if (!map_add(&earlier, op) && loop.is_tail) {
                return string_format("two loops would each call `%s` at every step", op->name);
            }
            if (op->kind == OP_DEFINED && old_load != LOAD_WALK && !term_calls(form->body, op)) {
                return string_format("it would call `%s` at every step", op->name);
            }
        }
    }
    return NULL;
}

static const char *added_loop(const NormalForm *form, LoopList loops) {
    FOR_EACH (Loop, loop, loops) {
        FOR_EACH (Loop, inner, loops) {
            if (loop.op.op != form->op && inner_index != loop_index &&
                term_calls(loop.turn, inner.op.op)) {
                return "it would run a second loop inside the first";
            }
        }
        Term *test = loop.turn;
        while (test->kind == TERM_IF) {
            test = test->branch.condition;
        }
        if (term_is_primitive(test, PRIMITIVE_EQUAL) && !term_contains(form->body, test) &&
            effects_load(form->effects, test, test->call.arguments[0]) == LOAD_WALK) {
            return "it would compare whole values at every step";
        }
    }
    return NULL;
}

static Cost cost_of_loop(const NormalForm *form, const Rule *rule, const Loop *loop, Load old_load,
                         const char **reason) {
    bool depends_on_order = false;
    Load load = load_of_accumulators(form, loop, &depends_on_order);
    bool is_as_before = load <= old_load && !(rule->regroups && depends_on_order);
    if (load == LOAD_NONE || (load == LOAD_DIGITS && is_as_before)) {
        return COST_GOOD;
    }
    *reason = load == LOAD_WALK ? "every step would walk the growing accumulator"
                                : "it would multiply larger numbers than the recursion does";
    return is_as_before || (load == LOAD_DIGITS && loop->is_tail) ? COST_SECOND_BEST : COST_SLOWER;
}

Cost cost_of_draft(const Draft *draft, const Rule *rule, const char **reason) {
    const NormalForm *form = draft->form;
    LoopList loops = loops_of(draft);
    Load old_load = load_of_results(form->effects, form->body, calls_of(form->body, form->op));
    Cost cost = COST_GOOD;
    for (int i = 0; i < loops.count && cost != COST_SLOWER; i++) {
        Cost own = cost_of_loop(form, rule, &loops.items[i], old_load, reason);
        cost = own > cost ? own : cost;
    }
    if (cost == COST_SLOWER) {
        return cost;
    }
    const char *added = added_loop(form, loops);
    added = added ? added : added_work(form, loops, old_load);
    *reason = added ? added : *reason;
    return added ? COST_SLOWER : cost;
}

bool cost_suits_lowering(Term *term, const Op *op) {
    if (!term_calls(term, op)) {
        return true;
    }
    if (term_is_call_of(term, op)) {
        return !term_calls(term_tuple(term_arguments(term)), op);
    }
    bool is_fork = term->kind == TERM_IF || term_is_primitive(term, PRIMITIVE_AFTER);
    bool suits = is_fork ? !term_calls(term_child(term, 0), op)
                         : term_is_constructed(term) && !sort_is_counter(term->sort);
    for (int i = 0; suits && i < term_child_count(term); i++) {
        suits = cost_suits_lowering(term_child(term, i), op);
    }
    return suits;
}
