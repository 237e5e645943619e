#include "transform/incremental/overlap.h"

#include "core/subterms.h"
#include "transform/incremental/linear.h"
#include "transform/incremental/prepare.h"
#include "transform/incremental/rehearsal.h"
#include "transform/recursion.h"

enum {
    FIRST_STEPS = 250 * 1000, // for a group that shows no sign of overlap
    MOST_STEPS = 1200 * 1000,
    SHORT_STEPS = 6 * 1000, // for most rehearsals, since many inputs are too large or never end
    LONG_STEPS = 60 * 1000,
    LONG_PERIOD = 6,
    MOST_REHEARSALS = 400,
    ENOUGH_SAMPLES = 12,
};

// How many calls for each distinct one show overlap. Small data repeats itself by chance.
static const double LEAST_RATIO = 2;
static const double LEAST_DATA_RATIO = 48;
static const double SAMPLE_RATIO = 1.4;

typedef struct PartSearch {
    const Group *group;
    Map assumed; // parameters of members, and ops from outside
} PartSearch;

static bool is_part(PartSearch *search, Term *parameter);

// Whether the term makes no cell of its value: it finds it in its variables, as `drop(l, k)` does.
// Those that are members' parameters must be parts themselves.
static bool selects(PartSearch *search, Term *term) {
    term = term_result(term);
    if (term->kind == TERM_IF) {
        return selects(search, term->branch.then_term) && selects(search, term->branch.else_term);
    }
    if (term->kind != TERM_CALL) {
        return term->kind != TERM_VARIABLE || is_part(search, term);
    }
    Op *op = term->call.op;
    if (op->kind == OP_DEFINED) {
        const Member *helper =
            map_add(&search->assumed, op) ? member_of_op(search->group->effects, op) : NULL;
        if (helper && !selects(search, helper->body)) {
            return false;
        }
    } else if (op->primitive != PRIMITIVE_SELECT) {
        return op->kind == OP_CONSTRUCTOR && term->call.count == 0;
    }
    FOR_EACH (Term *, argument, term_arguments(term)) {
        if ((op->kind != OP_DEFINED || argument->sort == term->sort) &&
            !selects(search, argument)) {
            return false;
        }
    }
    return true;
}

static bool is_part(PartSearch *search, Term *parameter) {
    if (!map_add(&search->assumed, parameter)) {
        return true;
    }
    FOR_EACH (Site, site, search->group->sites) {
        int position = terms_index(site.callee->parameters, parameter);
        if (position >= 0 && !selects(search, site.call->call.arguments[position])) {
            return false;
        }
    }
    return true;
}

KeyKind overlap_key_kind(const Group *group, Term *parameter) {
    Sort *sort = parameter->sort;
    if (sort_is_number(sort) || sort_is_choice(sort)) {
        return sort_is_number(sort) ? KEY_NUMBER : KEY_CHOICE;
    }
    if (sort_is_counter(sort)) {
        return KEY_COUNT;
    }
    // A tuple has no address of its own: it is passed field by field.
    return sort->constructors.count > 1 && is_part(&(PartSearch){.group = group}, parameter)
               ? KEY_PART
               : KEY_STRUCTURE;
}

bool overlap_is_possible(const Group *group) {
    FOR_EACH (Member *, member, group->members) {
        if (recursion_kind(member->body, &group->member_of) > RECURSION_LINEAR) {
            return true;
        }
    }
    return false;
}

// Whether the argument is the parameter moved by an amount that no changing number affects.
static bool is_translation(const Group *group, Site site, int position) {
    Term *parameter = site.caller->parameters.items[position];
    Term *argument = site.call->call.arguments[position];
    if (argument->sort != parameter->sort || group_is_called_in(group, argument)) {
        return false;
    }
    if (!sort_is_number(argument->sort)) {
        return sort_is_choice(argument->sort) || (sort_is_chain(argument->sort, &(Chain){0}) &&
                                                  term_whole(argument, &(int){0}) == parameter);
    }
    Linear step = linear_difference(argument, parameter);
    FOR_EACH (Multiple, multiple, step.multiples) {
        FOR_EACH (Term *, other, site.caller->parameters) {
            if (sort_is_number(other->sort) && term_contains(multiple.term, other)) {
                return false;
            }
        }
    }
    return true;
}

// Translations commute, so the calls reach the same arguments in different orders.
static bool has_only_translations(const Group *group) {
    FOR_EACH (Site, site, group->sites) {
        if (site.caller->parameters.count != site.callee->parameters.count) {
            return false;
        }
        for (int i = 0; i < site.call->call.count; i++) {
            if (!is_translation(group, site, i)) {
                return false;
            }
        }
    }
    return true;
}

// Whether every call takes another field of one parameter, so that no two meet.
static bool divides_parameter(const Group *group, int position) {
    FOR_EACH (Site, site, group->sites) {
        int depth = 0;
        Term *argument = site.call->call.arguments[position];
        if (term_whole(argument, &depth) != site.caller->parameters.items[position] || depth == 0) {
            return false;
        }
        FOR_EACH (Site, other, group->sites) {
            if (other.call != site.call &&
                term_contains(other.call->call.arguments[position], term_result(argument))) {
                return false;
            }
        }
    }
    return true;
}

static bool divides_data(const Group *group) {
    for (int i = 0; group->members.count == 1 && i < group->members.items[0]->parameters.count;
         i++) {
        if (divides_parameter(group, i)) {
            return true;
        }
    }
    return false;
}

static bool has_data_keys(const Group *group) {
    FOR_EACH (Member *, member, group->members) {
        FOR_EACH (Term *, parameter, member->parameters) {
            if (member->is_tabled && overlap_key_kind(group, parameter) == KEY_STRUCTURE &&
                sort_is_unbounded(parameter->sort)) {
                return true;
            }
        }
    }
    return false;
}

Overlap overlap_find(const Group *group) {
    if (divides_data(group)) {
        return (Overlap){.evidence = "each call takes a part of the data that no other takes"};
    }
    Overlap overlap = {.is_found = has_only_translations(group)};
    overlap.evidence = overlap.is_found ? "the calls move the arguments by steps that commute"
                                        : "on small inputs, few calls or none were made twice";
    Rehearsals *rehearsals = rehearsals_new(group);
    bool may_be_chance = has_data_keys(group);
    bool has_hint = false;
    Budget budget = budget_of_steps(MOST_STEPS);
    for (int i = 0; i < MOST_REHEARSALS && !budget_is_spent(&budget); i++) {
        Budget part = budget_within(&budget, i % LONG_PERIOD ? SHORT_STEPS : LONG_STEPS);
        Rehearsal run = rehearsals_run(rehearsals, &part);
        has_hint = has_hint || run.ratio > 1;
        if (run.has_ended && run.ratio >= SAMPLE_RATIO) {
            LIST_PUSH(overlap.samples, run.values);
        }
        if (!overlap.is_found &&
            run.ratio >= (may_be_chance && !run.is_varied ? LEAST_DATA_RATIO : LEAST_RATIO)) {
            overlap.is_found = true;
            overlap.evidence =
                string_format("on a small input, %.0f calls that recur were %d distinct ones",
                              run.ratio * run.distinct, run.distinct);
        }
        if (overlap.is_found ? overlap.samples.count >= ENOUGH_SAMPLES
                             : budget.spent > FIRST_STEPS && !has_hint) {
            break;
        }
    }
    return overlap;
}
