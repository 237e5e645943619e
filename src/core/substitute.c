#include "core/substitute.h"

#include "base/limits.h"
#include "core/subterms.h"

enum { SMALL_TERM = 32 }; // cheaper to walk again than to remember

// Replaces the keys of `changes` wherever they are free. A binder that interferes starts another.
typedef struct Replacer {
    const Map *changes;
    uint64_t key_bits; // of the keys; 0 if one has no variables, and so may be anywhere
    Map done;
} Replacer;

static Replacer replacer_of(const Map *changes) {
    Replacer replacer = {.changes = changes};
    bool has_ground_key = false;
    FOR_EACH (MapEntry, change, changes->entries) {
        Term *key = change.key;
        Term *value = change.value;
        REQUIRE(key->sort == value->sort);
        has_ground_key |= !key->variable_bits;
        replacer.key_bits |= key->variable_bits;
    }
    if (has_ground_key) {
        replacer.key_bits = 0;
    }
    return replacer;
}

static Term *replace(void *context, Term *term);

static bool binder_interferes(const Replacer *replacer, Term *pattern) {
    FOR_EACH (MapEntry, change, replacer->changes->entries) {
        if (pattern_binds_in(pattern, change.key) || pattern_binds_in(pattern, change.value)) {
            return true;
        }
    }
    return false;
}

static void replace_in_arm(Replacer *replacer, Term **pattern, Term **body) {
    if (!binder_interferes(replacer, *pattern)) {
        *body = replace(replacer, *body);
        return;
    }
    Map changes = {0};
    FOR_EACH (MapEntry, change, replacer->changes->entries) {
        if (!pattern_binds_in(*pattern, change.key) && term_contains(*body, change.key)) {
            map_put(&changes, change.key, change.value);
        }
    }
    Substitution renaming = {0};
    TermList bound = term_variables(*pattern);
    FOR_EACH (Term *, variable, bound) {
        FOR_EACH (MapEntry, change, changes.entries) {
            if (term_contains(change.value, variable)) {
                map_put(&renaming, variable, term_variable_like(variable));
                break;
            }
        }
    }
    FOR_EACH (MapEntry, renamed, renaming.entries) {
        map_put(&changes, renamed.key, renamed.value);
    }
    *pattern = term_substitute(*pattern, &renaming);
    *body = term_substitute(*body, &changes);
}

static Term *replace_under_binders(Replacer *replacer, Term *term) {
    int count = term_child_count(term);
    Term **patterns = NEW_ARRAY(Term *, count);
    Term **children = NEW_ARRAY(Term *, count);
    children[0] = replace(replacer, term_child(term, 0));
    for (int i = 1; i < count; i++) {
        patterns[i] = term_child_pattern(term, i);
        children[i] = term_child(term, i);
        replace_in_arm(replacer, &patterns[i], &children[i]);
    }
    return term_with_patterns(term, patterns, children);
}

static Term *replace(void *context, Term *term) {
    Replacer *replacer = context;
    if (replacer->key_bits && !(term->variable_bits & replacer->key_bits)) {
        return term;
    }
    Term *result = map_get(replacer->changes, term);
    if (!result && term->size > SMALL_TERM) {
        result = map_get(&replacer->done, term);
    }
    if (result) {
        return result;
    }
    result = term->kind == TERM_LET || term->kind == TERM_CASE
                 ? replace_under_binders(replacer, term)
                 : term_map_children(term, replace, replacer);
    if (term->size > SMALL_TERM) {
        map_put(&replacer->done, term, result);
    }
    return result;
}

Substitution substitution_of(TermList variables, Term *const *values) {
    Substitution substitution = {0};
    for (int i = 0; i < variables.count; i++) {
        map_put(&substitution, variables.items[i], values[i]);
    }
    return substitution;
}

Term *term_substitute(Term *term, const Substitution *substitution) {
    if (substitution->entries.count == 0) {
        return term;
    }
    Replacer replacer = replacer_of(substitution);
    return replace(&replacer, term);
}

Term *term_replace(Term *term, Term *part, Term *replacement) {
    Map change = {.entries = {.items = &(MapEntry){part, (void *)replacement}, .count = 1}};
    return term_substitute(term, &change);
}

// The context maps each variable in scope to its new self; one that is bound again hides it.
static Term *rename_bound(void *context, Term *term) {
    Substitution *renaming = context;
    if (term->kind == TERM_VARIABLE) {
        Term *renamed = map_get(renaming, term);
        return renamed ? renamed : term;
    }
    if (!term->has_binders) {
        return term->size <= SMALL_TERM ? term_map_children(term, rename_bound, renaming)
                                        : term_substitute(term, renaming);
    }
    if (term->kind != TERM_LET && term->kind != TERM_CASE) {
        return term_map_children(term, rename_bound, renaming);
    }
    int count = term_child_count(term);
    Term **patterns = NEW_ARRAY(Term *, count);
    Term **children = NEW_ARRAY(Term *, count);
    children[0] = rename_bound(renaming, term_child(term, 0));
    for (int i = 1; i < count; i++) {
        int outer_count = renaming->entries.count;
        Substitution hidden = {0};
        TermList bound = term_variables(term_child_pattern(term, i));
        FOR_EACH (Term *, variable, bound) {
            if (map_has(renaming, variable)) {
                map_put(&hidden, variable, map_get(renaming, variable));
            }
            map_put(renaming, variable, term_variable_like(variable));
        }
        patterns[i] = rename_bound(renaming, term_child_pattern(term, i));
        children[i] = rename_bound(renaming, term_child(term, i));
        map_truncate(renaming, outer_count);
        FOR_EACH (MapEntry, entry, hidden.entries) {
            map_put(renaming, entry.key, entry.value);
        }
    }
    return term_with_patterns(term, patterns, children);
}

Term *term_rename_bound(Term *term) {
    return term->has_binders ? rename_bound(&(Substitution){0}, term) : term;
}
