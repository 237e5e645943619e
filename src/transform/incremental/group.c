#include "transform/incremental/group.h"

#include "core/flatten.h"
#include "core/print.h"
#include "core/subterms.h"
#include "transform/recursion.h"
#include "transform/simplify.h"

enum {
    BODY_SIZE_MOST = 6000,
    UNFOLDED_SIZE_MOST = 200, // of the body of an op from outside
    UNFOLDED_DEPTH_MOST = 6,
    MEMBERS_MOST = 64,
};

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

// cons(head(l), tail(l)) is l, and `l = nil` is the test for nil.
static Term *tidy_call(Term *call) {
    TermList arguments = term_arguments(call);
    if (term_is_primitive(call, PRIMITIVE_EQUAL) && !sort_is_choice(arguments.items[0]->sort)) {
        FOR_EACH (Term *, side, arguments) {
            if (term_is_constructed(side) && side->call.count == 0) {
                return term_is(side->call.op, arguments.items[1 - side_index]);
            }
        }
    }
    if (!term_is_constructed(call) || arguments.count == 0 ||
        !term_is_primitive(arguments.items[0], PRIMITIVE_SELECT)) {
        return call;
    }
    Term *whole = arguments.items[0]->call.arguments[0];
    FOR_EACH (Term *, field, arguments) {
        if (whole->sort != call->sort || field != term_select(call->call.op, field_index, whole)) {
            return call;
        }
    }
    return term_after(arguments.items[0], whole);
}

static Term *tidy_node(void *context, Term *term) {
    if (term->is_value) {
        return term;
    }
    term = term_map_children(term, tidy_node, context);
    return term->kind == TERM_CALL ? tidy_call(term) : term;
}

static Term *tidy(Term *term) {
    return simplify_under(tidy_node(NULL, simplify_under(term, NULL)), NULL);
}

static Term *unfold(TermList parameters, Term *body, Term *call) {
    return function_apply(function_new(parameters, terms_of(body)), term_arguments(call)).items[0];
}

typedef struct Unfolding {
    Effects *effects;
    int depth;
} Unfolding;

static Term *unfold_small_ops(void *context, Term *term) {
    const Unfolding *unfolding = context;
    if (term->is_value) {
        return term;
    }
    term = term_map_children(term, unfold_small_ops, context);
    Op *op = term->kind == TERM_CALL ? term->call.op : NULL;
    if (!op || op->kind != OP_DEFINED || op->definition->body->size > UNFOLDED_SIZE_MOST ||
        unfolding->depth == UNFOLDED_DEPTH_MOST || term->size > BODY_SIZE_MOST ||
        effects_op_recurses(unfolding->effects, op)) {
        return term;
    }
    Term *body = term_without_binders(op->definition->body, op);
    if (body->size <= UNFOLDED_SIZE_MOST) {
        body = unfold_small_ops(&(Unfolding){unfolding->effects, unfolding->depth + 1}, body);
    }
    return body->size > UNFOLDED_SIZE_MOST ? term : unfold(op->definition->parameters, body, term);
}

static Member *member_new(Effects *effects, Op *op, const Definition *definition) {
    Term *body = term_without_binders(definition->body, op);
    if (body->size > BODY_SIZE_MOST) {
        return NULL;
    }
    Term *unfolded = unfold_small_ops(&(Unfolding){effects, 0}, body);
    Member *member = NEW(Member);
    *member = (Member){.source = op,
                       .source_parameters = definition->parameters,
                       .op = op,
                       .parameters = definition->parameters,
                       .body = tidy(unfolded->size > BODY_SIZE_MOST ? body : unfolded)};
    return member;
}

Member *member_of_op(Effects *effects, Op *op) {
    return member_new(effects, op, op->definition);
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

// The source's arguments, with its tuples put together again.
static TermList source_arguments(const Member *member) {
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
        member_at(member, term_call(member->source, source_arguments(member).items), call));
}

void member_redefine(Forge *forge, const Member *member, Term *body) {
    TermList parameters = source_arguments(member);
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

static TermList parts_of(Term *term) {
    if (term->sort->kind != SORT_TUPLE) {
        return TERMS(term);
    }
    Op *tuple = term->sort->constructors.items[0];
    TermList parts = {0};
    for (int i = 0; i < tuple->arguments.count; i++) {
        LIST_PUSH(parts, term_select(tuple, i, term));
    }
    return parts;
}

static Term *spread_arguments(void *spread, Member *callee, Term *call) {
    TermList arguments = {0};
    FOR_EACH (Term *, argument, term_arguments(call)) {
        arguments = terms_join(arguments, parts_of(argument));
    }
    return term_call(((const Member *)map_get(spread, callee))->op, arguments.items);
}

static Group *without_tuple_parameters(const Group *group) {
    Map spread = {0};
    MemberList members = {0};
    FOR_EACH (Member *, member, group->members) {
        Member *next = NEW(Member);
        next->source = member->source;
        FOR_EACH (Term *, parameter, member->parameters) {
            FOR_EACH (Term *, part, parts_of(parameter)) {
                LIST_PUSH(next->parameters,
                          term_new_variable(parameter->variable->name, part->sort));
            }
        }
        next->source_parameters = next->parameters;
        next->op = forge_declare(next->source, "", next->parameters, next->source->result);
        map_put(&spread, member, next);
        LIST_PUSH(members, next);
    }
    FOR_EACH (Member *, member, group->members) {
        Member *next = members.items[member_index];
        Substitution parts = substitution_of(member->parameters, source_arguments(next).items);
        next->body = tidy(term_substitute(
            group_map_calls(group, member->body, spread_arguments, &spread), &parts));
    }
    return group_of_members(group->effects, members, group->fixed);
}

static int least_parameter_count(const Group *group) {
    int least = group->members.items[0]->parameters.count;
    FOR_EACH (Member *, member, group->members) {
        least = member->parameters.count < least ? member->parameters.count : least;
    }
    return least;
}

static Term *unfold_member(void *unfolded, Member *callee, Term *call) {
    return callee == unfolded ? unfold(callee->parameters, callee->body, call) : call;
}

// The group with the member unfolded into the others; NULL if that is not possible or not wise.
static Group *without_member(const Group *group, Member *member) {
    int uses = 0;
    FOR_EACH (Site, site, group->sites) {
        uses += site.callee == member;
    }
    // One with the fewest parameters is the one to keep a table of, unless others are like it.
    int peers = 0;
    FOR_EACH (Member *, other, group->members) {
        peers += other->parameters.count <= member->parameters.count;
    }
    if (term_calls(member->body, member->op) || peers == 1 ||
        (uses > 1 && member->parameters.count == least_parameter_count(group))) {
        return NULL;
    }
    MemberList others = {0};
    FOR_EACH (Member *, other, group->members) {
        if (other == member) {
            continue;
        }
        Member *changed = memory_copy(other, sizeof *other);
        if (term_calls(other->body, member->op)) {
            Term *body = group_map_calls(group, other->body, unfold_member, member);
            if (body->size > BODY_SIZE_MOST) {
                return NULL;
            }
            changed->body = tidy(body);
        }
        LIST_PUSH(others, changed);
    }
    return group_of_members(group->effects, others, group->fixed);
}

static Group *without_passing_members(Group *group) {
    int most = 0;
    FOR_EACH (Member *, member, group->members) {
        most = member->parameters.count > most ? member->parameters.count : most;
    }
    for (int count = most; count >= 0; count--) {
        for (int i = group->members.count - 1; i >= 0 && group->members.count > 1; i--) {
            Member *member = group->members.items[i];
            Group *rest = member->parameters.count == count ? without_member(group, member) : NULL;
            group = rest ? rest : group;
        }
    }
    return group;
}

// For each member, the position that always has the value of the first one's parameter at
// `position`; NULL if there is none for some member.
static int *fixed_positions(const Group *group, int position) {
    int *positions = NEW_ARRAY(int, group->members.count);
    Map places = {0}; // Member * -> its entry in `positions`
    map_put(&places, group->members.items[0], positions);
    positions[0] = position;
    FOR_EACH (MapEntry, entry, places.entries) {
        FOR_EACH (Site, site, group->sites) {
            if (site.callee != entry.key) {
                continue;
            }
            int passed = terms_index(site.caller->parameters,
                                     site.call->call.arguments[*(int *)entry.value]);
            int *place = map_get(&places, site.caller);
            if (passed < 0 || (place && *place != passed)) {
                return NULL;
            }
            place = &positions[map_index(&group->member_of, site.caller->op)];
            *place = passed;
            map_put(&places, site.caller, place);
        }
    }
    return places.entries.count == group->members.count ? positions : NULL;
}

static Term *drop_fixed_arguments(void *narrowed, Member *callee, Term *call) {
    const Member *member = map_get(narrowed, callee);
    TermList arguments = {0};
    FOR_EACH (Term *, parameter, member->source_parameters) {
        if (terms_index(member->parameters, parameter) >= 0) {
            LIST_PUSH(arguments, call->call.arguments[parameter_index]);
        }
    }
    return term_call(member->op, arguments.items);
}

// A new variable like the parameter, numbered if another has its name.
static Term *distinct_variable(TermList parameters, int position) {
    Term *parameter = parameters.items[position];
    const char *name = parameter->variable->name;
    int namesakes = 0;
    int rank = 0;
    FOR_EACH (Term *, other, parameters) {
        namesakes += other->variable->name == name;
        rank = other == parameter ? namesakes : rank;
    }
    return term_new_variable(namesakes > 1 ? name_intern(string_format("%s%d", name, rank)) : name,
                             parameter->sort);
}

// Gives the members new variables: the same ones for their fixed parameters.
static Map narrowed_members(const Group *group, TermList *fixed) {
    Map narrowed = {0};
    FOR_EACH (Member *, member, group->members) {
        Member *next = NEW(Member);
        next->source = member->source;
        for (int i = 0; i < member->parameters.count; i++) {
            LIST_PUSH(next->source_parameters, distinct_variable(member->parameters, i));
        }
        map_put(&narrowed, member, next);
    }
    for (int position = 0; position < group->members.items[0]->parameters.count; position++) {
        const int *positions = fixed_positions(group, position);
        for (int i = 0; positions && i < group->members.count; i++) {
            const Member *next = narrowed.entries.items[i].value;
            bool is_taken = terms_index(*fixed, next->source_parameters.items[positions[i]]) >= 0;
            positions = is_taken ? NULL : positions;
        }
        if (positions) {
            LIST_PUSH(*fixed, distinct_variable(group->members.items[0]->parameters, position));
            FOR_EACH (MapEntry, entry, narrowed.entries) {
                ((Member *)entry.value)->source_parameters.items[positions[entry_index]] =
                    LIST_LAST(*fixed);
            }
        }
    }
    return narrowed;
}

static Group *without_fixed_arguments(const Group *group) {
    TermList fixed = {0};
    Map narrowed = narrowed_members(group, &fixed);
    MemberList members = {0};
    FOR_EACH (MapEntry, entry, narrowed.entries) {
        Member *next = entry.value;
        FOR_EACH (Term *, parameter, next->source_parameters) {
            if (terms_index(fixed, parameter) < 0) {
                LIST_PUSH(next->parameters, parameter);
            }
        }
        next->op = forge_declare(next->source, "", next->parameters, next->source->result);
        LIST_PUSH(members, next);
    }
    FOR_EACH (Member *, member, group->members) {
        Member *next = members.items[member_index];
        Substitution renaming = substitution_of(member->parameters, next->source_parameters.items);
        next->body = term_substitute(
            group_map_calls(group, member->body, drop_fixed_arguments, &narrowed), &renaming);
    }
    return group_of_members(group->effects, members, fixed);
}

// Whether the member calls, of those not tabled, only itself and earlier loops, and itself at most
// once on any way. Then it takes time in proportion to its turns without a table.
static bool is_loop(const Group *group, const Member *member) {
    Map self = {0};
    map_add(&self, member->op);
    return member->parameters.count > least_parameter_count(group) &&
           recursion_kind(member->body, &self) <= RECURSION_LINEAR;
}

// Whether a member is called again before a tabled one is, other than by itself.
static bool is_in_untabled_cycle(const Group *group, Member *member) {
    Map reached = {0};
    map_add(&reached, member);
    FOR_EACH (MapEntry, entry, reached.entries) {
        FOR_EACH (Site, site, group->sites) {
            if (site.caller != entry.key || site.callee->is_tabled || site.callee == site.caller) {
                continue;
            }
            if (site.callee == member) {
                return true;
            }
            map_add(&reached, site.callee);
        }
    }
    return false;
}

static Group *with_tabled_first(Group *group) {
    FOR_EACH (Member *, member, group->members) {
        member->is_tabled = !is_loop(group, member);
    }
    MemberList tabled = {0};
    MemberList loops = {0};
    FOR_EACH (Member *, member, group->members) {
        member->is_tabled = member->is_tabled || is_in_untabled_cycle(group, member);
        MemberList *list = member->is_tabled ? &tabled : &loops;
        LIST_PUSH(*list, member);
    }
    LIST_APPEND(tabled, loops);
    return group_of_members(group->effects, tabled, group->fixed);
}

Group *group_new(Effects *effects, const Program *program, const CallGroup *ops) {
    MemberList members = {0};
    FOR_EACH (Op *, op, ops->ops) {
        LIST_PUSH(members, ops->ops.count > MEMBERS_MOST
                               ? NULL
                               : member_new(effects, op, program_definition(program, op)));
        if (!LIST_LAST(members)) {
            return NULL;
        }
    }
    Group *group = without_tuple_parameters(group_of_members(effects, members, (TermList){0}));
    group = without_fixed_arguments(without_passing_members(group));
    return least_parameter_count(group) > 0 ? with_tabled_first(group) : NULL;
}
