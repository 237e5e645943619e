#include "derive/binding.h"

#include "derive/commands.h"
#include "derive/operands.h"
#include "derive/reading.h"
#include "derive/strictness.h"
#include "derive/termination.h"
#include "eval/reduce.h"

// `let pattern = value`, which puts `names[i]` in for `parts[i]`.
typedef struct Abstraction {
    Attempt *attempt;
    const Definition *home;
    Term *pattern;
    Term *value;
    TermList names;
    TermList parts;
    TermList introduced; // by this step, whose text may be a term of several sorts
    int placed;
    bool adds_work; // a part is now evaluated where it was not
    Term *clash;    // a variable in scope that has one of the names
} Abstraction;

// Under binders too: no variable is bound twice, so a part means the same wherever it stands.
static bool holds_a_part(const Abstraction *abstraction, Term *term) {
    bool holds = terms_index(abstraction->parts, term) >= 0;
    for (int i = 0; !holds && i < term_child_count(term); i++) {
        holds = holds_a_part(abstraction, term_child(term, i));
    }
    return holds;
}

// Unlike `term_always_evaluates`, a way that ends in `error` does not count: lifting a term over
// such a guard keeps the meaning, but could turn the error into an endless loop.
static bool is_unguarded(Term *term, Term *part) {
    bool in_every_branch = term->kind == TERM_IF || term->kind == TERM_CASE;
    for (int i = 0; term != part && i < term_child_count(term); i++) {
        bool found = !pattern_binds_in(term_child_pattern(term, i), part) &&
                     is_unguarded(term_child(term, i), part);
        if (found && term_child_is_strict(term, i)) {
            return true;
        }
        in_every_branch &= found || term_child_is_strict(term, i);
    }
    return term == part || in_every_branch;
}

static bool is_in_scope(Site *site, const Definition *home, Term *term) {
    TermList visible = site_variables(site, home);
    TermList used = term_variables(term);
    FOR_EACH (Term *, variable, used) {
        if (terms_index(visible, variable) < 0) {
            return false;
        }
    }
    return true;
}

// A `let` goes as far out as the guards allow, but not around a binder that has no use for it.
static bool belongs_further_in(const Abstraction *abstraction, Site *site) {
    Term *term = site->term;
    if (!site->parent && definition_has_clauses(abstraction->home)) {
        return true;
    }
    int users = 0;
    for (int i = 0; i < term_child_count(term); i++) {
        users += holds_a_part(abstraction, term_child(term, i));
    }
    return term->kind != TERM_CALL && terms_index(abstraction->parts, term) < 0 && users == 1 &&
           !holds_a_part(abstraction, term_child(term, 0));
}

// A component of a tuple that the term does not hold at all may be added, if it has a value.
static bool may_bind_at(Abstraction *abstraction, Site *site) {
    if (belongs_further_in(abstraction, site) ||
        !is_in_scope(site, abstraction->home, abstraction->value)) {
        return false;
    }
    bool adds_work = false;
    FOR_EACH (Term *, part, abstraction->parts) {
        if (!is_unguarded(site->term, part)) {
            adds_work = true;
            if (term_contains(site->term, part) ||
                strictness_lost_part(abstraction->attempt, site, part, site->term, NULL)) {
                return false;
            }
        }
    }
    abstraction->adds_work |= adds_work;
    return true;
}

static void note_clash(Abstraction *abstraction, Site *site) {
    TermList visible = site_variables(site, abstraction->home);
    TermList bound = term_variables(abstraction->pattern);
    FOR_EACH (Term *, variable, bound) {
        FOR_EACH (Term *, other, visible) {
            if (other->variable->name == variable->variable->name &&
                terms_index(abstraction->introduced, other) < 0 &&
                !string_equal(other->variable->name, "_")) {
                abstraction->clash = other;
            }
        }
    }
}

static Term *place(Abstraction *abstraction, Site *site) {
    Term *term = site->term;
    if (!holds_a_part(abstraction, term)) {
        return term;
    }
    if (may_bind_at(abstraction, site)) {
        abstraction->placed++;
        note_clash(abstraction, site);
        Substitution names = substitution_of(abstraction->parts, abstraction->names.items);
        return term_let(abstraction->pattern, abstraction->value, term_substitute(term, &names));
    }
    for (int i = 0; i < term_child_count(term); i++) {
        Term *child = place(abstraction, site_child(site_with(site, term), i));
        term = term_replace_at(term, (Path){&i, 1, 1}, child);
    }
    return term;
}

// Makes the subterms that differ from the part only in bound names the part itself.
static Term *with_one_spelling(void *part, Term *term) {
    return term_alike(term, part) ? part : term_map_children(term, with_one_spelling, part);
}

static Term *abstracted(Abstraction *abstraction, Term *body, Term *pattern, Term *value) {
    abstraction->pattern = pattern;
    abstraction->value = value;
    TermList variables = term_variables(pattern);
    LIST_APPEND(abstraction->introduced, variables);
    bool is_spread = term_is_tuple(pattern) && term_is_tuple(value);
    abstraction->names = abstraction->parts = (TermList){0};
    for (int i = 0; i < (is_spread ? value->call.count : 1); i++) {
        LIST_PUSH(abstraction->names, is_spread ? term_child(pattern, i) : pattern);
        LIST_PUSH(abstraction->parts, is_spread ? term_child(value, i) : value);
        body = with_one_spelling((void *)LIST_LAST(abstraction->parts), body);
    }
    return place(abstraction, site_root(body));
}

bool verb_bind(Attempt *attempt) {
    Op *op = operand_op(attempt, NULL);
    Span text;
    if (!op || !operand_rest(attempt, "`variable = term`", &text)) {
        return false;
    }
    Span left;
    Span right;
    if (!reading_split_equation(attempt, text, &left, &right)) {
        return false;
    }
    Abstraction abstraction = {.attempt = attempt, .home = attempt_definition(attempt, op)};
    TermList values = reading_subterm(attempt, right, abstraction.home);
    if (values.count == 0) {
        return false;
    }
    Term *body = abstraction.home->body;
    Diagnostics misfit = {0};
    FOR_EACH (Term *, value, values) {
        Term *pattern = reading_pattern(attempt, left, value->sort, &misfit);
        if (pattern && !pattern_always_matches(pattern)) {
            return operand_refuse(attempt, left, "expected a new variable, or a tuple of them");
        }
        body = pattern ? abstracted(&abstraction, body, pattern, value) : body;
    }
    if (abstraction.placed == 0 && misfit.error_count > 0) {
        diagnostics_append(&attempt->reply->diagnostics, &misfit);
        return false;
    }
    if (abstraction.placed == 0) {
        return attempt_refuse(attempt,
                              holds_a_part(&abstraction, body)
                                  ? "the parts of %s may be undefined, and no place in `%s` "
                                    "evaluates them all"
                                  : "%s does not occur in `%s`",
                              term_quoted(values.items[0]), op->name);
    }
    if (abstraction.clash) {
        return attempt_refuse(attempt, "`%s` is already a variable there",
                              abstraction.clash->variable->name);
    }
    Definition *bound = definition_with_body(abstraction.home, term_rename_bound(body));
    return (!abstraction.adds_work || termination_require(attempt, op, bound)) &&
           attempt_add_version(attempt, op, bound);
}

static SiteList lets_of(Term *body, const char *name) {
    SiteList all = site_all(site_root(body));
    SiteList lets = {0};
    FOR_EACH (Site *, site, all) {
        if (site->term->kind == TERM_LET && pattern_variable(site->term->let.pattern, name)) {
            LIST_PUSH(lets, site);
        }
    }
    return lets;
}

SiteList binding_sites(Attempt *attempt, Op *op, const char *name) {
    return lets_of(attempt_definition(attempt, op)->body, name);
}

static Term *unbound(Attempt *attempt, Site *site) {
    Term *let = site->term;
    Substitution values = {0};
    if (reduce_match(let->let.pattern, let->let.value, &values) != ANSWER_YES) {
        attempt_refuse(attempt, "%s does not have the form of the pattern %s",
                       term_quoted(let->let.value), term_quoted(let->let.pattern));
        attempt_note(attempt, "unfold it first");
        return NULL;
    }
    Term *result = term_substitute(let->let.body, &values);
    return strictness_require(attempt, site, result, let->let.value) ? result : NULL;
}

bool verb_unbind(Attempt *attempt) {
    Op *op = operand_op(attempt, NULL);
    const char *name = op ? operand_word(attempt, "the variable") : NULL;
    int number = 0;
    if (!name || !operand_optional_number(attempt, &number) || !operand_end(attempt)) {
        return false;
    }
    Term *body = attempt_definition(attempt, op)->body;
    int count = lets_of(body, name).count;
    if (!site_count_reaches(attempt, op, count, number,
                            string_format("`let` clauses for `%s`", name))) {
        return false;
    }
    // From the last to the first, so that each keeps its number.
    for (int next = number ? number : count; next >= (number ? number : 1); next--) {
        Site *site = lets_of(body, name).items[next - 1];
        Term *result = unbound(attempt, site);
        if (!result) {
            return false;
        }
        body = site_replace(site, result);
    }
    return attempt_add_body(attempt, op, body);
}
