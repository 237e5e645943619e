#include "transform/incremental/group.h"

#include "core/print.h"
#include "core/subterms.h"

Term *term_result(Term *term) {
    while (term_is_primitive(term, PRIMITIVE_AFTER)) {
        term = term->call.arguments[1];
    }
    return term;
}

Term *term_whole(Term *term, int *depth) {
    *depth = 0;
    for (term = term_result(term); term_is_primitive(term, PRIMITIVE_SELECT); ++*depth) {
        term = term_result(term->call.arguments[0]);
    }
    return term->kind == TERM_VARIABLE ? term : NULL;
}

bool sort_is_chain(const Sort *sort, Chain *chain) {
    if (sort->constructors.count != 2) {
        return false;
    }
    int end = sort->constructors.items[0]->arguments.count != 0;
    *chain = (Chain){sort->constructors.items[end], sort->constructors.items[1 - end], -1};
    int links = 0;
    FOR_EACH (Sort *, field, chain->link->arguments) {
        links += field == sort;
        chain->rest = field == sort ? field_index : chain->rest;
    }
    return chain->end->arguments.count == 0 && links == 1;
}

bool sort_is_choice(const Sort *sort) {
    FOR_EACH (Op *, constructor, sort->constructors) {
        if (constructor->arguments.count) {
            return false;
        }
    }
    return sort->constructors.count > 0;
}

Member *group_callee(const Group *group, Term *term) {
    return term->kind == TERM_CALL ? map_get(&group->member_of, term->call.op) : NULL;
}

bool group_is_called_in(const Group *group, Term *term) {
    bool is_called = group_callee(group, term);
    for (int i = 0; !is_called && !term->is_value && i < term_child_count(term); i++) {
        is_called = group_is_called_in(group, term_child(term, i));
    }
    return is_called;
}

bool group_is_fixed(const Group *group, Term *term) {
    TermList variables = term_variables(term);
    FOR_EACH (Term *, variable, variables) {
        if (terms_index(group->fixed, variable) < 0) {
            return false;
        }
    }
    return !group_is_called_in(group, term);
}

static Term *either(Term *left, Term *right) {
    if (left == term_bool(false) || right == term_bool(true)) {
        return right;
    }
    return left == term_bool(true) || right == term_bool(false) ? left : term_or(left, right);
}

Term *group_recurs(const Group *group, Term *term) {
    if (group_callee(group, term) || !group_is_called_in(group, term)) {
        return term_bool(group_callee(group, term));
    }
    if (term->kind == TERM_IF) {
        Term *then_recurs = group_recurs(group, term->branch.then_term);
        Term *else_recurs = group_recurs(group, term->branch.else_term);
        return either(group_recurs(group, term->branch.condition),
                      then_recurs == else_recurs
                          ? then_recurs
                          : term_if(term->branch.condition, then_recurs, else_recurs));
    }
    Term *recurs = term_bool(false);
    for (int i = 0; i < term_child_count(term); i++) {
        recurs = either(recurs, group_recurs(group, term_child(term, i)));
    }
    return recurs;
}

typedef struct CallMapping {
    const Group *group;
    Term *(*change)(void *context, Member *callee, Term *call);
    void *context;
    Map done;
} CallMapping;

static Term *map_calls(void *context, Term *term) {
    CallMapping *mapping = context;
    Term *result = term->is_value ? term : map_get(&mapping->done, term);
    if (!result) {
        result = term_map_children(term, map_calls, mapping);
        Member *callee = group_callee(mapping->group, term);
        result = callee ? mapping->change(mapping->context, callee, result) : result;
        map_put(&mapping->done, term, result);
    }
    return result;
}

Term *group_map_calls(const Group *group, Term *term,
                      Term *(*change)(void *context, Member *callee, Term *call), void *context) {
    return map_calls(&(CallMapping){.group = group, .change = change, .context = context}, term);
}

Term *member_at(const Member *member, Term *term, Term *call) {
    Substitution arguments = substitution_of(member->parameters, call->call.arguments);
    return term_substitute(term, &arguments);
}

TermList member_source_arguments(const Member *member) {
    TermList arguments = {0};
    int next = 0;
    FOR_EACH (Sort *, sort, member->source->arguments) {
        int count = sort->kind == SORT_TUPLE ? sort->constructors.items[0]->arguments.count : 1;
        LIST_PUSH(arguments, term_tuple(terms_copy(member->source_parameters.items + next, count)));
        next += count;
    }
    return arguments;
}

const char *member_call_text(const Member *member, Term *call) {
    return term_text(
        member_at(member, term_call(member->source, member_source_arguments(member).items), call));
}

void member_redefine(Forge *forge, const Member *member, Term *body) {
    TermList parameters = member_source_arguments(member);
    FOR_EACH (Term *, argument, parameters) {
        if (argument->sort->kind == SORT_TUPLE) {
            parameters.items[argument_index] = term_new_variable("parts", argument->sort);
            body = term_let(argument, parameters.items[argument_index], body);
        }
    }
    forge_replace(forge, member->source, parameters, body);
}

// `made` holds the calls that have been made on the way.
static void add_sites(Group *group, Member *caller, Term *term, Term *guard, TermList *made) {
    if (term->kind == TERM_IF) {
        Term *test = term->branch.condition;
        add_sites(group, caller, test, guard, made);
        int count = made->count;
        add_sites(group, caller, term->branch.then_term, term_and(guard, test), made);
        made->count = count;
        add_sites(group, caller, term->branch.else_term, term_and(guard, term_not(test)), made);
        made->count = count;
        return;
    }
    for (int i = 0; !term->is_value && i < term_child_count(term); i++) {
        add_sites(group, caller, term_child(term, i), guard, made);
    }
    Member *callee = group_callee(group, term);
    if (callee && terms_index(*made, term) < 0) {
        LIST_PUSH(*made, term);
        LIST_PUSH(group->sites, (Site){caller, callee, term, guard});
    }
}

Group *group_of_members(Effects *effects, MemberList members, TermList fixed) {
    Group *group = NEW(Group);
    *group = (Group){.effects = effects, .members = members, .fixed = fixed};
    FOR_EACH (Member *, member, members) {
        map_put(&group->member_of, member->op, member);
    }
    FOR_EACH (Member *, member, members) {
        add_sites(group, member, member->body, term_bool(true), &(TermList){0});
    }
    return group;
}
