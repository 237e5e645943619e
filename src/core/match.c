// First-order matching, which substitute.h declares.
#include "core/substitute.h"

#include "core/subterms.h"

enum { SMALL_TERM = 32 }; // cheaper to walk again than to remember

typedef struct Matcher {
    const TermList *unknowns;
    Substitution *substitution;
    // The variables that the patterns on the way down bind, in pairs, innermost last.
    TermList scheme_bound;
    TermList term_bound;
    Map matched; // large scheme -> the term that it matched outside every pattern
} Matcher;

static int innermost_index(TermList bound, Term *variable) {
    int index = bound.count - 1;
    while (index >= 0 && bound.items[index] != variable) {
        index--;
    }
    return index;
}

static bool uses_bound_variable(const Matcher *matcher, Term *term) {
    FOR_EACH (Term *, variable, matcher->term_bound) {
        if (term_contains(term, variable)) {
            return true;
        }
    }
    return false;
}

static bool match_variable(Matcher *matcher, Term *variable, Term *term) {
    int index = innermost_index(matcher->scheme_bound, variable);
    if (index >= 0) {
        return index == innermost_index(matcher->term_bound, term);
    }
    if (uses_bound_variable(matcher, term)) {
        return false;
    }
    if (matcher->unknowns && terms_index(*matcher->unknowns, variable) < 0) {
        return variable == term;
    }
    Term *earlier = map_get(matcher->substitution, variable);
    if (!earlier) {
        map_put(matcher->substitution, variable, term);
    }
    return !earlier || term_alike(earlier, term);
}

static bool same_head(Term *scheme, Term *term) {
    if (scheme->kind != term->kind || scheme->sort != term->sort) {
        return false;
    }
    return scheme->kind == TERM_NUMBER ? scheme == term
           : scheme->kind == TERM_CALL ? scheme->call.op == term->call.op
                                       : term_child_count(scheme) == term_child_count(term);
}

static bool pair_patterns(Matcher *matcher, Term *scheme, Term *pattern) {
    if (!same_head(scheme, pattern)) {
        return false;
    }
    if (scheme->kind == TERM_VARIABLE) {
        LIST_PUSH(matcher->scheme_bound, scheme);
        LIST_PUSH(matcher->term_bound, pattern);
    }
    for (int i = 0; i < term_child_count(scheme); i++) {
        if (!pair_patterns(matcher, term_child(scheme, i), term_child(pattern, i))) {
            return false;
        }
    }
    return true;
}

static bool match(Matcher *matcher, Term *scheme, Term *term) {
    if (scheme->kind == TERM_VARIABLE) {
        return scheme->sort == term->sort && match_variable(matcher, scheme, term);
    }
    if (scheme == term && !scheme->variable_bits) {
        return true;
    }
    int outer_count = matcher->scheme_bound.count;
    bool is_remembered = scheme->size > SMALL_TERM && outer_count == 0;
    if (is_remembered && map_get(&matcher->matched, scheme) == term) {
        return true;
    }
    if (!same_head(scheme, term)) {
        return false;
    }
    for (int i = 0; i < term_child_count(scheme); i++) {
        Term *pattern = term_child_pattern(scheme, i);
        if ((pattern && !pair_patterns(matcher, pattern, term_child_pattern(term, i))) ||
            !match(matcher, term_child(scheme, i), term_child(term, i))) {
            return false;
        }
        matcher->scheme_bound.count = matcher->term_bound.count = outer_count;
    }
    if (is_remembered) {
        map_put(&matcher->matched, scheme, term);
    }
    return true;
}

bool term_match(Term *scheme, Term *term, const TermList *unknowns, Substitution *substitution) {
    int earlier_count = substitution->entries.count;
    Matcher matcher = {.unknowns = unknowns, .substitution = substitution};
    if (match(&matcher, scheme, term)) {
        return true;
    }
    map_truncate(substitution, earlier_count);
    return false;
}

bool term_alike(Term *left, Term *right) {
    return left == right || (left->size == right->size &&
                             term_match(left, right, &(TermList){0}, &(Substitution){0}));
}
