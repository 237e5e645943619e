#include "transform/incremental/turns.h"

#include "core/subterms.h"
#include "transform/incremental/linear.h"

typedef struct Counting {
    Forge *forge;
    Affine *affine;
    const Member *loop;
    Op *turns;
    Term *premise;
} Counting;

// Sums of the parameters that are likely to be at most 0.
static LinearList candidates(Affine *affine, const Member *loop, Term *likely) {
    LinearList differences = linear_comparisons(loop->body);
    TermList nodes = term_subterms(loop->body);
    FOR_EACH (Term *, node, nodes) {
        if (term_is_primitive(node, PRIMITIVE_SUBTRACT) && node->sort == sort_nat()) {
            LIST_PUSH(differences, linear_of(node));
        }
    }
    LinearList sums = {0};
    Map tests = {0};
    FOR_EACH (Linear, difference, differences) {
        bool is_plain = difference.multiples.count > 0;
        FOR_EACH (Multiple, multiple, difference.multiples) {
            is_plain = is_plain && multiple.term->kind == TERM_VARIABLE;
        }
        for (int i = 0; is_plain && i < 4; i++) {
            Linear sum = linear_scale(difference, i < 2 ? 1 : -1, -(i % 2));
            if (map_add(&tests, linear_test(sum)) &&
                affine_implies(affine, likely, linear_test(sum))) {
                LIST_PUSH(sums, sum);
            }
        }
    }
    return sums;
}

static Term *all_hold(LinearList sums) {
    Term *all = term_bool(true);
    FOR_EACH (Linear, sum, sums) {
        all = sum_index ? term_and(all, linear_test(sum)) : linear_test(sum);
    }
    return all;
}

// Whether every call keeps the sum at most 0; with `must_rise`, whether it raises the sum.
static bool holds_at_calls(Affine *affine, SiteList sites, Term *premise, Linear sum,
                           bool must_rise) {
    Term *now = linear_term(sum, sort_int());
    FOR_EACH (Site, site, sites) {
        Term *next = member_at(site.callee, now, site.call);
        Term *claim = must_rise ? term_binary(PRIMITIVE_LESS, now, next)
                                : term_binary(PRIMITIVE_LESS_EQUAL, next, term_integer(0));
        if (!affine_implies(affine, term_and(premise, site.guard), claim)) {
            return false;
        }
    }
    return true;
}

static LinearList kept_by_calls(Affine *affine, SiteList sites, LinearList sums) {
    LinearList kept = {0};
    FOR_EACH (Linear, sum, sums) {
        if (holds_at_calls(affine, sites, all_hold(sums), sum, false)) {
            LIST_PUSH(kept, sum);
        }
    }
    return kept.count == sums.count ? kept : kept_by_calls(affine, sites, kept);
}

static Term *rewrite_under(const Counting *counting, Term *test, Term *term);

// Calls of ops from outside stay as they are, since lookups know them by their form.
static Term *rewrite(void *context, Term *term) {
    const Counting *counting = context;
    if (term->is_value || (term->kind == TERM_CALL && term->call.op->kind == OP_DEFINED)) {
        return term;
    }
    if (term->kind == TERM_IF) {
        Term *test = term->branch.condition;
        Term *then_term = rewrite_under(counting, test, term->branch.then_term);
        Term *else_term = rewrite_under(counting, term_not(test), term->branch.else_term);
        return term_if(rewrite(context, test), then_term, else_term);
    }
    Term *result = term_map_children(term, rewrite, context);
    if (term_is_call_of(term, counting->loop->op)) {
        return term_call(counting->turns, result->call.arguments);
    }
    if (term_is_primitive(term, PRIMITIVE_SUBTRACT) && term->sort == sort_nat() &&
        affine_implies(counting->affine, counting->premise,
                       term_binary(PRIMITIVE_GREATER_EQUAL, term->call.arguments[0],
                                   term->call.arguments[1]))) {
        return forge_call(counting->forge, "rt_word_minus", true, term->sort,
                          term_arguments(result));
    }
    return result;
}

static Term *rewrite_under(const Counting *counting, Term *test, Term *term) {
    Counting inner = *counting;
    inner.premise = term_and(counting->premise, test);
    return rewrite(&inner, term);
}

MemberList turns_count(Forge *forge, Affine *affine, const Member *loop, Term *likely, Term *fuel) {
    Member *start = memory_copy(loop, sizeof *loop);
    SiteList sites = group_of_members(NULL, (MemberList){&start, 1, 1}, (TermList){0})->sites;
    LinearList sums = kept_by_calls(affine, sites, candidates(affine, loop, likely));
    MemberList members = {0};
    FOR_EACH (Linear, sum, sums) {
        if (!holds_at_calls(affine, sites, all_hold(sums), sum, true)) {
            continue;
        }
        Member *turns = memory_copy(loop, sizeof *loop);
        turns->op = forge_declare(loop->op, "_turns", loop->parameters, loop->op->result);
        turns->body =
            rewrite(&(Counting){forge, affine, loop, turns->op, all_hold(sums)}, loop->body);
        Term *is_short = linear_test(linear_add(linear_scale(sum, -1, 0), -1, linear_of(fuel)));
        Term *failure = term_error(loop->op->result, NULL);
        start->body = term_if(is_short, term_call(turns->op, loop->parameters.items), failure);
        FOR_EACH (Linear, other, sums) {
            start->body = term_if(linear_test(other), start->body, failure);
        }
        LIST_PUSH(members, start);
        LIST_PUSH(members, turns);
        break;
    }
    return members;
}
