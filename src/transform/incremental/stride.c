#include "transform/incremental/stride.h"

#include "core/subterms.h"
#include "transform/simplify.h"

#include <stdlib.h>

enum {
    SHIFT_MOST = 1 << 20,
    UNFOLDED_SIZE_MOST = 6000,
    SCATTERED_BASE_CASES = 64, // so many inputs past the edge may still be base cases
};

static Term *unfold_unmoved(void *input, Member *callee, Term *call) {
    return call->call.arguments[0] == input ? callee->body : call;
}

// The group over one variable, with the calls on that very variable unfolded as far as they go.
static Group *over_one_input(const Group *group, Term *input) {
    MemberList members = {0};
    FOR_EACH (Member *, member, group->members) {
        Member *copy = memory_copy(member, sizeof *member);
        copy->parameters = TERMS(input);
        copy->body = term_replace(member->body, member->parameters.items[0], input);
        copy->source_parameters = terms_join(member->source_parameters, (TermList){0});
        copy->source_parameters
            .items[terms_index(member->source_parameters, member->parameters.items[0])] = input;
        LIST_PUSH(members, copy);
    }
    Group *renamed = group_of_members(group->effects, members, group->fixed);
    for (int round = 1; round < members.count; round++) {
        FOR_EACH (Member *, member, members) {
            Term *body = group_map_calls(renamed, member->body, unfold_unmoved, (void *)input);
            if (body != member->body && body->size <= UNFOLDED_SIZE_MOST) {
                member->body = simplify_under(body, NULL);
            }
        }
    }
    return group_of_members(group->effects, members, group->fixed);
}

static Term *moved(Term *number, long shift) {
    return term_binary(shift < 0 ? PRIMITIVE_SUBTRACT : PRIMITIVE_ADD, number,
                       term_small(labs(shift), number->sort));
}

// How far the call moves the input: negative for a suffix, and 0 if not by a constant.
static long shift_of(Affine *affine, const Stride *stride, Site site) {
    Term *argument = site.call->call.arguments[0];
    if (stride->chain.link) {
        int depth = 0;
        return term_whole(argument, &depth) == stride->input &&
                       term_result(argument) == stride_back(stride, stride->input, depth)
                   ? -depth
                   : 0;
    }
    long shift = 0;
    bool is_exact =
        linear_shift(argument, stride->input, &shift) && labs(shift) <= SHIFT_MOST &&
        affine_implies(affine, site.guard, term_equal(argument, moved(stride->input, shift)));
    return is_exact ? shift : 0;
}

static long common_divisor(long left, long right) {
    return right == 0 ? left : common_divisor(right, left % right);
}

const char *stride_find(Affine *affine, const Group *group, Stride *stride) {
    Term *input = group->members.items[0]->parameters.items[0];
    FOR_EACH (Member *, member, group->members) {
        if (member->parameters.count != 1 || member->parameters.items[0]->sort != input->sort) {
            return "more than one argument changes from call to call";
        }
    }
    *stride = (Stride){.group = over_one_input(group, input), .input = input};
    if (!sort_is_number(input->sort) && !sort_is_chain(input->sort, &stride->chain)) {
        return "the argument that changes is neither a number nor a list";
    }
    IntList shifts = {0};
    long divisor = 0;
    FOR_EACH (Site, site, stride->group->sites) {
        LIST_PUSH(shifts, (int)shift_of(affine, stride, site));
        if ((long)LIST_LAST(shifts) * shifts.items[0] <= 0) {
            return string_format("%s is not a constant step in the direction of the other calls",
                                 member_call_text(site.callee, site.call));
        }
        divisor = common_divisor(labs(LIST_LAST(shifts)), divisor);
    }
    if (divisor == 0) {
        return "no call is ever made";
    }
    stride->increment = stride->chain.link ? 1 : shifts.items[0] < 0 ? divisor : -divisor;
    FOR_EACH (Site, site, stride->group->sites) {
        int lag = (int)(-shifts.items[site_index] / stride->increment);
        map_put(&stride->lags, site.call, (void *)(intptr_t)lag);
        stride->width = lag > stride->width ? lag : stride->width;
    }
    return NULL;
}

int stride_lag(const Stride *stride, Term *call) {
    return (int)(intptr_t)map_get(&stride->lags, call);
}

Term *stride_back(const Stride *stride, Term *input, int lag) {
    if (!stride->chain.link) {
        return moved(input, -lag * stride->increment);
    }
    for (int i = 0; i < lag; i++) {
        input = term_select(stride->chain.link, stride->chain.rest, input);
    }
    return input;
}

static long direction(const Stride *stride) {
    return stride->increment > 0 ? 1 : -1;
}

Term *stride_has_reached(const Stride *stride, Linear edge) {
    return linear_test(
        linear_scale(linear_add(edge, -1, linear_of(stride->input)), direction(stride), 0));
}

// Whether the recursion itself would evaluate all that the edge is made of.
static bool is_safe_to_evaluate(const Stride *stride, Linear edge) {
    FOR_EACH (Multiple, multiple, edge.multiples) {
        if (!group_is_fixed(stride->group, multiple.term)) {
            return false;
        }
        FOR_EACH (Member *, member, stride->group->members) {
            if (!term_is_plainly_defined(multiple.term) &&
                !term_always_evaluates(member->body, multiple.term)) {
                return false;
            }
        }
    }
    return true;
}

// Whether each call made before the edge leads to another, which is further from it.
static bool is_edge(Affine *affine, const Stride *stride, Linear edge) {
    Term *is_before = term_not(stride_has_reached(stride, edge));
    FOR_EACH (Site, site, stride->group->sites) {
        Term *recurs = group_recurs(stride->group, site.callee->body);
        if (!affine_implies(affine, term_and(is_before, site.guard),
                            member_at(site.callee, recurs, site.call))) {
            return false;
        }
    }
    return true;
}

static bool is_solid_past(Affine *affine, const Stride *stride, Linear edge) {
    Term *is_far = stride_has_reached(
        stride, linear_scale(edge, 1, stride->increment * (SCATTERED_BASE_CASES + stride->width)));
    FOR_EACH (Member *, member, stride->group->members) {
        if (!affine_implies(affine, is_far, group_recurs(stride->group, member->body))) {
            return false;
        }
    }
    return true;
}

// The values that the input is compared with, and those just past them.
static LinearList edge_candidates(const Stride *stride) {
    LinearList candidates = {0};
    if (stride->input->sort == sort_nat() && stride->increment > 0) {
        LIST_PUSH(candidates, (Linear){.constant = 1});
    }
    FOR_EACH (Member *, member, stride->group->members) {
        LinearList differences = linear_comparisons(member->body);
        FOR_EACH (Linear, difference, differences) {
            long factor = linear_factor(difference, stride->input);
            if (labs(factor) == 1) {
                Linear other = linear_add(linear_of(stride->input), -factor, difference);
                LIST_PUSH(candidates, other);
                LIST_PUSH(candidates, linear_scale(other, 1, direction(stride)));
            }
        }
    }
    return candidates;
}

bool stride_find_edge(Affine *affine, const Stride *stride, Linear *edge, bool *is_solid) {
    bool is_found = false;
    *is_solid = false;
    LinearList candidates = edge_candidates(stride);
    FOR_EACH (Linear, candidate, candidates) {
        Linear gain = is_found ? linear_add(candidate, -1, *edge) : (Linear){0};
        bool is_better = gain.multiples.count ? !*is_solid : gain.constant * direction(stride) > 0;
        if ((!is_found || is_better) && is_safe_to_evaluate(stride, candidate) &&
            is_edge(affine, stride, candidate)) {
            *edge = candidate;
            *is_solid = is_solid_past(affine, stride, candidate);
            is_found = true;
        }
    }
    return is_found;
}
