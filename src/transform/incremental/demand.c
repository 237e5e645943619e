#include "transform/incremental/demand.h"

#include "transform/incremental/accumulate.h"
#include "transform/incremental/attempt.h"
#include "transform/incremental/lookup.h"
#include "transform/incremental/overlap.h"

enum { KEYS_MOST = 6 }; // as in runtime/word.h

struct Demand {
    Forge *forge;
    const Group *group;
    bool is_limited;
    Term *tables;
    Lookups lookups;
    Map versions; // Member.op -> the op that uses the tables
};

// Where one call keeps its value.
typedef struct Place {
    const Demand *demand;
    TermList table; // the tables and an index
    TermList keys;
} Place;

static TermList carried(const Demand *demand) {
    return terms_join(TERMS(demand->tables), demand->group->fixed);
}

static Term *call_version(void *context, Sequence *sequence, Term *call) {
    const Demand *demand = ((const Place *)context)->demand;
    Op *version = map_get(&demand->versions, call->call.op);
    if (!version) {
        return NULL;
    }
    return term_call(version,
                     terms_join(carried(demand), sequence_arguments(sequence, call)).items);
}

static Term *look_up(void *context, Sequence *sequence, Term *term) {
    const Demand *demand = ((const Place *)context)->demand;
    if (!map_has(&demand->lookups.index_of, term)) {
        return NULL;
    }
    TermList arguments = sequence_arguments(sequence, term);
    return sequence_bind(sequence, "_",
                         lookups_apply(demand->forge, &demand->lookups, demand->tables, term,
                                       arguments, term_call(term->call.op, arguments.items)));
}

// A value that took no call is quicker to compute again.
static Term *keep(void *context, Sequence *sequence, Term *value) {
    const Place *place = context;
    if (!sequence_has_called(sequence)) {
        return NULL;
    }
    return forge_call(place->demand->forge, "rt_table_keep", false,
                      place->demand->is_limited ? sort_word() : value->sort,
                      terms_join(terms_join(place->table, TERMS(value)), place->keys));
}

static Term *key_of(const Demand *demand, Term *parameter) {
    Forge *forge = demand->forge;
    switch (overlap_key_kind(demand->group, parameter)) {
    case KEY_NUMBER:
    case KEY_COUNT:
        return EFFECT(forge, sort_word(), "rt_table_number_key", demand->tables, parameter);
    case KEY_CHOICE:
        return PURE(forge, sort_word(), "rt_table_constant_key", parameter);
    case KEY_PART:
        return EFFECT(forge, sort_word(), "rt_word_cast", parameter);
    default:
        return forge_intern(forge, demand->tables, parameter);
    }
}

static TermList bind_keys(const Demand *demand, Sequence *sequence, TermList parameters) {
    TermList keys = {0};
    for (int i = 0; i < parameters.count && i < KEYS_MOST; i++) {
        TermList rest = terms_copy(parameters.items + i, parameters.count - i);
        Term *key = i == KEYS_MOST - 1 && rest.count > 1
                        ? forge_intern(demand->forge, demand->tables, term_tuple(rest))
                        : key_of(demand, parameters.items[i]);
        LIST_PUSH(keys, sequence_bind(sequence, "key", key));
    }
    return keys;
}

static Term *version_body(const Demand *demand, const Member *member, int index) {
    Forge *forge = demand->forge;
    Place place = {.demand = demand, .table = TERMS(demand->tables, term_integer(index))};
    Style style = {.forge = forge,
                   .caution = demand->is_limited ? CAUTION_CALLS : CAUTION_NONE,
                   .context = &place,
                   .value = look_up,
                   .call = call_version};
    if (!member->is_tabled) {
        // A loop that waited for itself first would wait again in each cell that it asks for.
        style.last = member->op;
        return attempt(&style, member->body);
    }
    Sequence *sequence = sequence_new(&style);
    place.keys = bind_keys(demand, sequence, member->parameters);
    style.finish = keep;
    Term *found = sequence_bind(sequence, "found",
                                forge_call(forge, "rt_table_find", false, sort_word(),
                                           terms_join(place.table, place.keys)));
    Term *compute = attempt(&style, member->body);
    if (demand->is_limited) {
        compute = term_if(EFFECT(forge, sort_bool(), "rt_table_spend", demand->tables), compute,
                          forge_unknown(forge));
    }
    Term *body =
        term_if(forge_is_known(forge, found), forge_cast(forge, found, compute->sort), compute);
    return sequence_close(sequence, body, NULL);
}

Demand *demand_new(Forge *forge, const Group *group, bool is_limited) {
    Demand *demand = NEW(Demand);
    *demand =
        (Demand){forge, group, is_limited, .tables = term_new_variable("tables", sort_word())};
    MemberList members = {0};
    int table_count = 0;
    FOR_EACH (Member *, member, group->members) {
        MemberList parts = member->is_tabled ? (MemberList){&member, 1, 1} : accumulate(member);
        LIST_APPEND(members, parts);
        table_count += member->is_tabled;
    }
    demand->lookups = lookups_find(group, table_count);
    FOR_EACH (Member *, member, members) {
        map_put(&demand->versions, member->op,
                forge_declare(member->op, "_asked", terms_join(carried(demand), member->parameters),
                              is_limited ? sort_word() : member->op->result));
    }
    FOR_EACH (Member *, member, members) {
        forge_define(forge, map_get(&demand->versions, member->op),
                     terms_join(carried(demand), member->parameters),
                     version_body(demand, member, member_index));
    }
    return demand;
}

Term *demand_word(const Demand *demand, const Member *member, Term *allowance) {
    Forge *forge = demand->forge;
    Term *call = term_call(map_get(&demand->versions, member->op),
                           terms_join(carried(demand), member->parameters).items);
    return term_let(demand->tables,
                    EFFECT(forge, sort_word(), "rt_table_open",
                           term_integer(demand->lookups.table_count), allowance),
                    EFFECT(forge, call->sort, "rt_store_close", call));
}

Term *demand_value(const Demand *demand, const Member *member) {
    return forge_cast(demand->forge, demand_word(demand, member, term_integer(-1)),
                      member->op->result);
}

Outline demand_outline(const Group *group) {
    StringList tables = {0};
    FOR_EACH (Member *, member, group->members) {
        StringList keys = {0};
        FOR_EACH (Term *, parameter, member->parameters) {
            LIST_PUSH(keys, parameter->variable->name);
        }
        if (member->is_tabled) {
            LIST_PUSH(tables,
                      string_format("%s by %s", member->source->name, string_join(keys, ", ")));
        }
    }
    return (Outline){
        .method = "table",
        .increment = "none: values are computed when they are asked for",
        .cache = string_format("every value of %s", string_join(tables, "; ")),
        .table = "hashed, over the support; an array where the keys turn out to fill a box",
        .time = "one evaluation of the body for each distinct call",
        .space = "a table entry for each distinct call, and a frame for each waiting one",
        .has_growing_space = true};
}
