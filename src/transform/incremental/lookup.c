#include "transform/incremental/lookup.h"

#include "core/subterms.h"

enum { KEYS_MOST = 3 };

static bool is_lookup(const Group *group, const Member *member, Term *term) {
    if (term->kind != TERM_CALL || term->call.op->kind != OP_DEFINED ||
        group_is_called_in(group, term) || !effects_op_recurses(group->effects, term->call.op)) {
        return false;
    }
    int keys = 0;
    FOR_EACH (Term *, argument, term_arguments(term)) {
        bool is_key = !group_is_fixed(group, argument);
        keys += !is_key ? 0 : sort_is_number(argument->sort) ? 1 : KEYS_MOST + 1;
    }
    return keys <= KEYS_MOST && keys < member->parameters.count;
}

// Whether the calls differ only in their keys.
static bool share_table(const Group *group, Term *call, Term *other) {
    bool share = call->call.op == other->call.op;
    for (int i = 0; share && i < call->call.count; i++) {
        Term *left = call->call.arguments[i];
        Term *right = other->call.arguments[i];
        share = left == right || (!group_is_fixed(group, left) && !group_is_fixed(group, right));
    }
    return share;
}

Lookups lookups_find(const Group *group, int first_index) {
    Lookups lookups = {.group = group, .table_count = first_index};
    FOR_EACH (Member *, member, group->members) {
        TermList nodes = term_subterms(member->body);
        FOR_EACH (Term *, node, nodes) {
            if (map_has(&lookups.index_of, node) || !is_lookup(group, member, node)) {
                continue;
            }
            void *index = NULL;
            FOR_EACH (MapEntry, entry, lookups.index_of.entries) {
                index = share_table(group, node, entry.key) ? entry.value : index;
            }
            map_put(&lookups.index_of, node,
                    index ? index : (void *)(intptr_t)++lookups.table_count);
        }
    }
    return lookups;
}

Term *lookups_apply(Forge *forge, const Lookups *lookups, Term *tables, Term *call,
                    TermList arguments, Term *compute) {
    intptr_t entry = (intptr_t)map_get(&lookups->index_of, call);
    if (!entry) {
        return compute;
    }
    TermList keys = {0};
    FOR_EACH (Term *, argument, arguments) {
        if (!group_is_fixed(lookups->group, call->call.arguments[argument_index])) {
            LIST_PUSH(keys, EFFECT(forge, sort_word(), "rt_table_number_key", tables, argument));
        }
    }
    keys = keys.count ? keys : TERMS(term_integer(0));
    TermList table = TERMS(tables, term_integer(entry - 1));
    Term *found = term_new_variable("found", sort_word());
    Term *kept = forge_call(forge, "rt_table_keep", false, compute->sort,
                            terms_join(terms_join(table, TERMS(compute)), keys));
    return term_let(
        found, forge_call(forge, "rt_table_find", false, sort_word(), terms_join(table, keys)),
        term_if(forge_is_known(forge, found), forge_cast(forge, found, compute->sort), kept));
}
