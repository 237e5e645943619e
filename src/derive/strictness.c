#include "derive/strictness.h"

enum { CALLS_DEEP = 3, LOOKS_MOST = 2000, STEPS_TO_ASK = 30000 };

static bool is_total_by_form(Term *term) {
    return term_is_constructed(term) ||
           (term->kind == TERM_CALL && term->call.op->kind == OP_PRIMITIVE &&
            !op_is_partial_primitive(term->call.op));
}

static void collect_risky_parts(Term *term, Map *seen, TermList *parts) {
    if (term_is_plainly_defined(term) || !map_add(seen, term)) {
        return;
    }
    if (!is_total_by_form(term)) {
        LIST_PUSH(*parts, term);
        return;
    }
    for (int i = 0; i < term->call.count; i++) {
        collect_risky_parts(term->call.arguments[i], seen, parts);
    }
}

// The largest parts of the term that might be undefined: it has a value if they all do.
static TermList risky_parts(Term *term) {
    TermList parts = {0};
    collect_risky_parts(term, &(Map){0}, &parts);
    return parts;
}

typedef struct Search {
    const Stage *stage;
    Term *part;
    int looks_left;
} Search;

static bool evaluates(Search *search, Term *whole, int depth) {
    if (whole->kind == TERM_ERROR || term_alike(whole, search->part)) {
        return true;
    }
    if (whole->is_value || search->looks_left-- <= 0) {
        return false;
    }
    bool in_every_branch = whole->kind == TERM_IF || whole->kind == TERM_CASE;
    for (int i = 0; i < term_child_count(whole); i++) {
        bool is_strict = term_child_is_strict(whole, i);
        bool found = (is_strict || in_every_branch) &&
                     !pattern_binds_in(term_child_pattern(whole, i), search->part) &&
                     evaluates(search, term_child(whole, i), depth);
        if (found && is_strict) {
            return true;
        }
        in_every_branch &= is_strict || found;
    }
    if (whole->kind != TERM_CALL || whole->call.op->kind != OP_DEFINED || depth == 0) {
        return in_every_branch;
    }
    const Definition *definition = stage_definition(search->stage, whole->call.op);
    Substitution arguments = substitution_of(definition->parameters, whole->call.arguments);
    return evaluates(search, term_substitute(definition->body, &arguments), depth - 1);
}

// Whether `whole` is undefined wherever `part` is. Looks a few calls deep.
static bool needs(Attempt *attempt, Term *whole, Term *part) {
    return term_always_evaluates(whole, part) ||
           evaluates(&(Search){attempt->stage, part, LOOKS_MOST}, whole, CALLS_DEEP);
}

static bool is_evaluated_beside(Attempt *attempt, Site *site, Term *part) {
    for (; site->parent; site = site->parent) {
        Term *parent = site->parent->term;
        for (int i = 0; i < term_child_count(parent); i++) {
            if (i != site->index && term_child_is_strict(parent, i) &&
                !pattern_binds_in(term_child_pattern(parent, i), part) &&
                needs(attempt, term_child(parent, i), part)) {
                return true;
            }
        }
    }
    return false;
}

static void note_ground(Attempt *attempt, Term *part, const char *fact) {
    if (!attempt->is_exploring) {
        attempt_ground(attempt, "%s %s", term_quoted(part), fact);
    }
}

static bool has_value(Attempt *attempt, Site *site, Term *part, Judgement *doubt) {
    if (term_is_plainly_defined(part)) {
        return true;
    }
    if (is_evaluated_beside(attempt, site, part)) {
        note_ground(attempt, part, "is evaluated anyway");
        return true;
    }
    if (!budget_spend(&attempt->definedness, STEPS_TO_ASK)) {
        return false;
    }
    Budget budget = budget_within(&attempt->definedness, PROVER_STEPS_NORMAL);
    Judgement judgement = prover_defined(attempt_prover(attempt), part, site_guards(site), &budget);
    if (judgement.verdict == VERDICT_PROVED) {
        note_ground(attempt, part, "is proved to have a value there");
    } else if (doubt) {
        *doubt = judgement;
    }
    return judgement.verdict == VERDICT_PROVED;
}

static bool is_lost(Attempt *attempt, Site *site, Term *part, Term *result, Judgement *doubt) {
    return !needs(attempt, result, part) && !has_value(attempt, site, part, doubt);
}

Term *strictness_lost_part(Attempt *attempt, Site *site, Term *term, Term *result,
                           Judgement *doubt) {
    TermList parts = risky_parts(term);
    FOR_EACH (Term *, part, parts) {
        if (is_lost(attempt, site, part, result, doubt)) {
            return part;
        }
    }
    return NULL;
}

bool strictness_require(Attempt *attempt, Site *site, Term *result, Term *value) {
    Judgement doubt = {0};
    Term *dropped = strictness_lost_part(attempt, site, value, result, &doubt);
    Term *lifted = dropped ? NULL : strictness_lost_part(attempt, site, value, site->term, &doubt);
    if (!dropped && !lifted) {
        return true;
    }
    attempt_refuse(attempt, "%s may be undefined, and %s", term_quoted(dropped ? dropped : lifted),
                   dropped ? "the result need not evaluate it"
                           : "would be evaluated where a guard now keeps it from that");
    attempt_note_judgement(attempt, doubt);
    return false;
}

static const char *name_for(Term *part, const Substitution *names) {
    FOR_EACH (MapEntry, entry, names->entries) {
        if (entry.value == part) {
            return ((Term *)entry.key)->variable->name;
        }
    }
    return "_";
}

Term *strictness_keep(Attempt *attempt, Site *site, Term *term, Term *result,
                      const Substitution *names) {
    TermList parts = risky_parts(term);
    while (parts.count > 0) {
        Term *part = LIST_POP(parts);
        if (is_lost(attempt, site, part, result, NULL)) {
            Term *variable = term_new_variable(name_for(part, names), part->sort);
            result = term_let(variable, part, term_replace(result, part, variable));
            note_ground(attempt, part, "may be undefined, so a `let` still evaluates it");
        }
    }
    return result;
}
