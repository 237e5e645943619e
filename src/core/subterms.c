#include "core/subterms.h"

#include "base/limits.h"

enum {
    SMALL_TERM = 32, // cheaper to walk again than to remember
    HUGE_TERM = 20000,
};

int terms_index(TermList terms, Term *term) {
    for (int i = 0; i < terms.count; i++) {
        if (terms.items[i] == term) {
            return i;
        }
    }
    return -1;
}

static void collect_subterms(Term *term, Map *seen, TermList *found) {
    if (map_add(seen, term)) {
        for (int i = 0; i < term_child_count(term); i++) {
            collect_subterms(term_child(term, i), seen, found);
        }
        LIST_PUSH(*found, term);
    }
}

TermList term_subterms(Term *term) {
    // Pass after pass asks about the same definition, and walking a huge one misses every cache.
    static TermList last_huge;
    TermList found = {0};
    if (last_huge.count > 0 && LIST_LAST(last_huge) == term) {
        LIST_APPEND(found, last_huge);
        return found;
    }
    collect_subterms(term, &(Map){0}, &found);
    if (found.count > HUGE_TERM) {
        last_huge = (TermList){0};
        LIST_APPEND(last_huge, found);
    }
    return found;
}

// Most variables are bound everywhere or nowhere, so one walk notes which are used and which bound.
typedef struct Census {
    Map seen;
    Map used;
    Map bound;
} Census;

static void note_bound(Term *pattern, Census *census) {
    if (pattern->kind == TERM_VARIABLE) {
        map_add(&census->bound, pattern);
    }
    for (int i = 0; pattern->variable_bits && i < term_child_count(pattern); i++) {
        note_bound(term_child(pattern, i), census);
    }
}

static void take_census(Term *term, Census *census) {
    if (term->kind == TERM_VARIABLE) {
        map_add(&census->used, term);
    } else if (term->variable_bits && (term->size <= SMALL_TERM || map_add(&census->seen, term))) {
        for (int i = 0; i < term_child_count(term); i++) {
            if (term_child_pattern(term, i)) {
                note_bound(term_child_pattern(term, i), census);
            }
            take_census(term_child(term, i), census);
        }
    }
}

// The variables that are free in the term though some pattern of the whole binds them.
static const Map *escaping_variables(Term *term, const Census *census, Map *known) {
    static const Map none;
    const Map *result = term->variable_bits ? map_get(known, term) : &none;
    if (result) {
        return result;
    }
    Map *escaping = NEW(Map);
    if (map_has(&census->bound, term)) {
        map_add(escaping, term);
    }
    for (int i = 0; i < term_child_count(term); i++) {
        const Map *inner = escaping_variables(term_child(term, i), census, known);
        Term *pattern = term_child_pattern(term, i);
        FOR_EACH (MapEntry, entry, inner->entries) {
            if (!pattern || !term_contains(pattern, entry.key)) {
                map_add(escaping, entry.key);
            }
        }
    }
    map_put(known, term, escaping);
    return escaping;
}

TermList term_variables(Term *term) {
    Census census = {0};
    take_census(term, &census);
    const Map *escaping = term->has_binders ? escaping_variables(term, &census, &(Map){0}) : NULL;
    TermList variables = {0};
    FOR_EACH (MapEntry, entry, census.used.entries) {
        if (!escaping || !map_has(&census.bound, entry.key) || map_has(escaping, entry.key)) {
            LIST_PUSH(variables, entry.key);
        }
    }
    return variables;
}

bool pattern_binds_in(Term *pattern, Term *term) {
    if (!pattern || !(pattern->variable_bits & term->variable_bits)) {
        return false;
    }
    if (pattern->kind == TERM_VARIABLE) {
        return term_contains(term, pattern);
    }
    for (int i = 0; i < pattern->call.count; i++) {
        if (pattern_binds_in(pattern->call.arguments[i], term)) {
            return true;
        }
    }
    return false;
}

bool term_may_contain(Term *term, Term *part) {
    return term->size >= part->size && !(part->variable_bits & ~term->variable_bits);
}

static bool contains(Term *term, Term *part, Map *seen) {
    if (term == part) {
        return true;
    }
    if (!term_may_contain(term, part) || (term->size > SMALL_TERM && !map_add(seen, term))) {
        return false;
    }
    for (int i = 0; i < term_child_count(term); i++) {
        if (!pattern_binds_in(term_child_pattern(term, i), part) &&
            contains(term_child(term, i), part, seen)) {
            return true;
        }
    }
    return false;
}

bool term_contains(Term *term, Term *part) {
    return contains(term, part, &(Map){0});
}

static bool always_evaluates(Term *term, Term *part, Map *known) {
    if (term == part || term->kind == TERM_ERROR) {
        return true;
    }
    if (term->size > SMALL_TERM && map_has(known, term)) {
        return map_get(known, term);
    }
    bool in_strict_child = false;
    bool in_every_branch = term->kind == TERM_IF || term->kind == TERM_CASE;
    for (int i = 0; i < term_child_count(term) && !in_strict_child; i++) {
        Term *child = term_child(term, i);
        bool evaluates =
            child->kind == TERM_ERROR || (!pattern_binds_in(term_child_pattern(term, i), part) &&
                                          always_evaluates(child, part, known));
        if (term_child_is_strict(term, i)) {
            in_strict_child = evaluates;
        } else if (!evaluates) {
            in_every_branch = false;
            break;
        }
    }
    bool result = in_strict_child || in_every_branch;
    if (term->size > SMALL_TERM) {
        map_put(known, term, result ? term : NULL);
    }
    return result;
}

bool term_always_evaluates(Term *term, Term *part) {
    return always_evaluates(term, part, &(Map){0});
}

static bool is_plainly_defined(Term *term, Map *seen) {
    if (term->is_value || (term->size > SMALL_TERM && !map_add(seen, term))) {
        return true;
    }
    if (term->kind == TERM_CALL && !term_is_constructed(term) &&
        (term->call.op->kind != OP_PRIMITIVE || op_is_partial_primitive(term->call.op))) {
        return false;
    }
    for (int i = 0; i < term_child_count(term); i++) {
        if (!is_plainly_defined(term_child(term, i), seen)) {
            return false;
        }
    }
    return term->kind != TERM_ERROR;
}

bool term_is_plainly_defined(Term *term) {
    return !term->has_binders && is_plainly_defined(term, &(Map){0});
}

OpList term_ops(Term *term) {
    Map seen = {0};
    OpList ops = {0};
    TermList subterms = term_subterms(term);
    FOR_EACH (Term *, subterm, subterms) {
        if (subterm->kind == TERM_CALL && map_add(&seen, subterm->call.op)) {
            LIST_PUSH(ops, subterm->call.op);
        }
    }
    return ops;
}

static bool calls(Term *term, const Op *op, Map *seen) {
    if (term_is_call_of(term, op)) {
        return true;
    }
    if (term->size > SMALL_TERM && !map_add(seen, term)) {
        return false;
    }
    for (int i = 0; i < term_child_count(term); i++) {
        if (calls(term_child(term, i), op, seen)) {
            return true;
        }
    }
    return false;
}

bool term_calls(Term *term, const Op *op) {
    return calls(term, op, &(Map){0});
}

Term *term_at(Term *term, Path path) {
    FOR_EACH (int, index, path) {
        if (index < 0 || index >= term_child_count(term)) {
            return NULL;
        }
        term = term_child(term, index);
    }
    return term;
}

Term *term_replace_at(Term *term, Path path, Term *replacement) {
    if (path.count == 0) {
        return replacement;
    }
    int count = term_child_count(term);
    REQUIRE(path.items[0] >= 0 && path.items[0] < count);
    Term **children = NEW_ARRAY(Term *, count);
    for (int i = 0; i < count; i++) {
        children[i] = term_child(term, i);
    }
    Path rest = {.items = path.items + 1, .count = path.count - 1};
    children[path.items[0]] = term_replace_at(children[path.items[0]], rest, replacement);
    return term_with_children(term, children);
}
