#include "transform/incremental/prepare.h"

#include "core/flatten.h"
#include "core/subterms.h"
#include "transform/incremental/refold.h"
#include "transform/recursion.h"
#include "transform/simplify.h"

enum {
    BODY_SIZE_MOST = 6000,
    UNFOLDED_SIZE_MOST = 200, // of the body of an op from outside
    UNFOLDED_DEPTH_MOST = 6,
    MEMBERS_MOST = 64,
};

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

// A selector that the user wrote is a check, then the field. The check keeps the error's place.
static Term *tidy_if(Term *term) {
    for (int side = 1; side <= 2; side++) {
        Term *error = term_child(term, side);
        Term *field = term_child(term, 3 - side);
        Term *test = term_result(term->branch.condition);
        if (error->kind == TERM_ERROR && term_is_primitive(term_result(field), PRIMITIVE_SELECT) &&
            term_is_primitive(test, PRIMITIVE_IS) &&
            test->call.arguments[0] == term_result(field)->call.arguments[0]) {
            Term *sides[3] = {term->branch.condition, term_bool(true), term_bool(true)};
            sides[side] = term_error(sort_bool(), error->blame);
            return term_after(term_if(sides[0], sides[1], sides[2]), field);
        }
    }
    return term;
}

// Takes the checks out of what a selector or a test is applied to.
static Term *checks_first(Term *call) {
    Term *subject = call->call.arguments[0];
    if (!term_is_primitive(subject, PRIMITIVE_AFTER)) {
        return call;
    }
    return term_after(subject->call.arguments[0],
                      checks_first(TERM_APPLY(call->call.op, subject->call.arguments[1])));
}

static Term *tidy_node(void *context, Term *term) {
    if (term->is_value) {
        return term;
    }
    term = term_map_children(term, tidy_node, context);
    if (term_is_primitive(term, PRIMITIVE_SELECT) || term_is_primitive(term, PRIMITIVE_IS)) {
        return checks_first(term);
    }
    return term->kind == TERM_CALL ? tidy_call(term) : term->kind == TERM_IF ? tidy_if(term) : term;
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
    body = refold_arguments(definition->parameters, body);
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
        Member *next = map_get(&spread, member);
        Substitution parts =
            substitution_of(member->parameters, member_source_arguments(next).items);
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
        Member *next = map_get(&narrowed, member);
        Substitution renaming = substitution_of(member->parameters, next->source_parameters.items);
        next->body = term_substitute(
            group_map_calls(group, member->body, drop_fixed_arguments, &narrowed), &renaming);
    }
    return group_of_members(group->effects, members, fixed);
}

static Term *unfold_base_case(void *group, Member *callee, Term *call) {
    FOR_EACH (Term *, argument, term_arguments(call)) {
        if (!argument->is_value) {
            return call;
        }
    }
    Term *value = simplify_under(unfold(callee->parameters, callee->body, call), NULL);
    return group_is_called_in(group, value) || value->size > UNFOLDED_SIZE_MOST ? call : value;
}

// A call such as f(0) would be a step of no constant size.
static Group *without_calls_of_base_cases(Group *group) {
    FOR_EACH (Member *, member, group->members) {
        member->body = group_map_calls(group, member->body, unfold_base_case, group);
    }
    return group_of_members(group->effects, group->members, group->fixed);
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
    group = without_calls_of_base_cases(without_fixed_arguments(without_passing_members(group)));
    return least_parameter_count(group) > 0 ? with_tabled_first(group) : NULL;
}
