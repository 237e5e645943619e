#include "derive/termination.h"

#include "core/call_graph.h"
#include "derive/fold_count.h"
#include "derive/measure.h"

// The program that a step would make, and the ops in it that could fail to end.
typedef struct Proposal {
    Program *program;
    OpList group;
    Map members;
} Proposal;

OpList termination_group(const Program *program, Op *op) {
    CallGraph graph = call_graph_new(program, (OpList){.items = &op, .count = 1});
    const CallGroup *group = map_get(&graph.group_of, op);
    return group->is_recursive ? group->ops : (OpList){0};
}

static Proposal propose(Attempt *attempt, Op *op, const Definition *candidate) {
    Proposal proposal = {.program = stage_program(attempt->derivation, attempt->stage)};
    program_plan(proposal.program, op)->definition = candidate;
    proposal.group = termination_group(proposal.program, op);
    FOR_EACH (Op *, member, proposal.group) {
        map_add(&proposal.members, member);
    }
    return proposal;
}

// The first call of the group in the term that `old` need not make, or NULL.
static Term *new_call(const Proposal *proposal, Term *old, Term *term, Map *seen) {
    if (!map_add(seen, term) || (old && term_always_evaluates(old, term))) {
        return NULL;
    }
    if (term->kind == TERM_CALL && map_has(&proposal->members, term->call.op)) {
        return term;
    }
    Term *found = NULL;
    for (int i = 0; !found && i < term_child_count(term); i++) {
        found = new_call(proposal, old, term_child(term, i), seen);
    }
    return found;
}

static bool was_so_before(const Attempt *attempt, const Proposal *proposal) {
    for (int index = 0; index <= attempt->derivation->taken; index++) {
        bool is_same = true;
        FOR_EACH (Op *, member, proposal->group) {
            is_same =
                is_same && definitions_alike(
                               stage_definition(attempt->derivation->stages.items[index], member),
                               program_definition(proposal->program, member));
        }
        if (is_same) {
            return true;
        }
    }
    return false;
}

static Term *in_turn(Term *first, Term *second) {
    return first->is_value ? second : second->is_value ? first : term_after(first, second);
}

// A term that makes the calls of the group that this one makes, to their shadows, and nothing of
// the results. Tests and arguments keep the real ops, so that laws about those can be used.
static Term *skeleton(const Map *shadows, Term *term) {
    int count = term_child_count(term);
    Term **patterns = NEW_ARRAY(Term *, count);
    Term **children = NEW_ARRAY(Term *, count);
    Term *calls = term_bool(true);
    bool has_guarded_calls = false;
    for (int i = 0; i < count; i++) {
        patterns[i] = term_child_pattern(term, i);
        children[i] = skeleton(shadows, term_child(term, i));
        if (i == 0 || term->kind == TERM_CALL) {
            calls = in_turn(calls, children[i]);
        } else {
            has_guarded_calls |= !children[i]->is_value;
        }
    }
    if (has_guarded_calls) {
        children[0] = term_child(term, 0);
        return in_turn(calls, term->kind == TERM_IF ? term_with_children(term, children)
                                                    : term_with_patterns(term, patterns, children));
    }
    Op *shadow = term->kind == TERM_CALL ? map_get(shadows, term->call.op) : NULL;
    return shadow ? in_turn(calls, term_call(shadow, term->call.arguments)) : calls;
}

// The prover reads only `Op.definition`, so it is asked about new ops with the proposed calls.
static bool is_proved_to_end(Attempt *attempt, const Proposal *proposal, Op *op) {
    Map shadows = {0};
    FOR_EACH (Op *, member, proposal->group) {
        map_put(&shadows, member, op_new(member->name, member->arguments, sort_bool()));
    }
    FOR_EACH (Op *, member, proposal->group) {
        const Definition *definition = program_definition(proposal->program, member);
        op_define(map_get(&shadows, member),
                  definition_new(definition->parameters, skeleton(&shadows, definition->body)));
    }
    // Each member is asked, since one that `op` reaches only with some arguments is called by
    // others with any.
    Budget budget = budget_of_steps(4 * PROVER_STEPS_NORMAL);
    FOR_EACH (Op *, member, proposal->group) {
        if (prover_terminates(attempt_prover(attempt), map_get(&shadows, member), NULL, NULL,
                              &budget)
                .verdict != VERDICT_PROVED) {
            return false;
        }
    }
    attempt_ground(attempt, "the recursion of `%s` is proved to end", op->name);
    return true;
}

static bool passes_count(Attempt *attempt, const Proposal *proposal, bool may_prove) {
    const Program *now = stage_program(attempt->derivation, attempt->stage);
    bool passes = fold_count_holds(attempt, now, proposal->program, proposal->group, may_prove) ||
                  fold_count_holds(attempt, NULL, proposal->program, proposal->group, may_prove);
    if (passes) {
        attempt_ground(attempt, "unfolding makes up for each fold, so termination is kept");
    }
    return passes;
}

static bool require(Attempt *attempt, Op *op, const Proposal *proposal, Term *call) {
    if (was_so_before(attempt, proposal)) {
        attempt_ground(attempt, "`%s` has had this recursion before", op->name);
        return true;
    }
    if (passes_count(attempt, proposal, false) ||
        measures_decrease(attempt, proposal->program, proposal->group) ||
        is_proved_to_end(attempt, proposal, op) || passes_count(attempt, proposal, true)) {
        return true;
    }
    attempt_refuse(attempt, "`%s` could lose termination", op->name);
    if (call && call->call.op == op) {
        attempt_note(attempt, "it would call itself as %s", term_quoted(call));
    } else if (call) {
        attempt_note(attempt, "it would call %s, which leads back to it", term_quoted(call));
    }
    attempt_note(attempt, "no unfolding makes up for that, and it is not proved to end");
    attempt_note(attempt, "if it does end, say why with MEASURE");
    return false;
}

bool termination_require(Attempt *attempt, Op *op, const Definition *candidate) {
    if (candidate->body->size > DEFINITION_SIZE_MOST) {
        limit_reached("`%s` would grow past the limit of %d nodes", op->name, DEFINITION_SIZE_MOST);
    }
    Proposal proposal = propose(attempt, op, candidate);
    return proposal.group.count == 0 ||
           require(attempt, op, &proposal, new_call(&proposal, NULL, candidate->body, &(Map){0}));
}

// Gerlach's condition, that the op folded with does not depend on this one, is the case of no new
// call.
bool termination_require_at(Attempt *attempt, Op *op, Site *site, Term *replacement) {
    Term *body = site_replace(site, replacement);
    Proposal proposal =
        propose(attempt, op, definition_with_body(attempt_definition(attempt, op), body));
    Term *call = new_call(&proposal, site->term, replacement, &(Map){0});
    return !call || require(attempt, op, &proposal, call);
}
