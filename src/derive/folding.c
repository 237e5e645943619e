#include "derive/folding.h"

#include "derive/commands.h"
#include "derive/operands.h"
#include "derive/strictness.h"
#include "derive/termination.h"
#include "derive/unfolding.h"
#include "eval/reduce.h"

// A true equation `call = body` for all values of the call's variables.
typedef struct Scheme {
    Term *call;
    Term *body;
    int version;
} Scheme;

typedef LIST(Scheme) SchemeList;

static bool is_first_to_match(Term *match, int index) {
    for (int i = 0; i < index; i++) {
        if (reduce_match(match->match.arms[i].pattern, match->match.arms[index].pattern,
                         &(Substitution){0}) != ANSWER_NO) {
            return false;
        }
    }
    return true;
}

// A clause whose right side is a mere value or variable would fit nearly anywhere.
static void add_clauses(SchemeList *schemes, Op *op, const Definition *definition, int version) {
    Term *match = definition->body;
    for (int i = 0; i < match->match.count; i++) {
        Arm arm = match->match.arms[i];
        bool is_spread = op->arguments.count > 1;
        if (!arm.body->is_value && arm.body->kind != TERM_VARIABLE && is_first_to_match(match, i)) {
            Term *call = term_call(op, is_spread ? arm.pattern->call.arguments : &arm.pattern);
            LIST_PUSH(*schemes, (Scheme){call, arm.body, version});
        }
    }
}

static void add_version(Attempt *attempt, SchemeList *schemes, Op *op, int version) {
    History history = stage_history(attempt->derivation, attempt->stage, op);
    const Definition *definition = history.versions.items[version - 1].definition;
    Term *call = term_call(op, definition->parameters.items);
    // UNFOLD keeps an argument that the body does not use in a `let`.
    Term *kept = definition->body;
    for (int i = call->call.count - 1; i >= 0; i--) {
        Term *parameter = call->call.arguments[i];
        if (!term_contains(definition->body, parameter)) {
            kept = term_let(term_variable_like(parameter), parameter, kept);
        }
    }
    if (kept != definition->body) {
        LIST_PUSH(*schemes, (Scheme){call, kept, version});
    }
    LIST_PUSH(*schemes, (Scheme){call, definition->body, version});
    if (definition_has_clauses(definition)) {
        Term *as_unfolded = unfolding_narrowed(attempt, site_root(definition->body));
        LIST_PUSH(*schemes, (Scheme){call, as_unfolded, version});
        add_clauses(schemes, op, definition, version);
    }
}

// The current version comes first, as in Gerlach's system. But an op that a step defined is there
// to be folded with that definition, and so is one that is to become recursive by the fold.
static SchemeList schemes_of(Attempt *attempt, Op *op, bool is_in_itself) {
    History history = stage_history(attempt->derivation, attempt->stage, op);
    bool is_eureka =
        history.versions.items[0].step || (is_in_itself && termination_group(NULL, op).count == 0);
    int first = is_eureka ? 1 : history.current;
    SchemeList schemes = {0};
    add_version(attempt, &schemes, op, first);
    for (int version = history.versions.count; version >= 1; version--) {
        if (version != first) {
            add_version(attempt, &schemes, op, version);
        }
    }
    return schemes;
}

static bool is_offset(Term *term) {
    return (term_is_primitive(term, PRIMITIVE_ADD) ||
            term_is_primitive(term, PRIMITIVE_SUBTRACT)) &&
           term_child(term, 0)->kind == TERM_VARIABLE && term_child(term, 1)->kind == TERM_NUMBER;
}

// Guesses values for the variables where the scheme has `n + k` or `n - k` and the term has any
// number. A variable that stands alone overrides such a guess.
static bool guess(Term *scheme, Term *term, Substitution *values, Substitution *guesses) {
    if (scheme->kind == TERM_VARIABLE) {
        if (!map_has(values, scheme)) {
            map_put(values, scheme, term);
        }
        return true;
    }
    if (is_offset(scheme)) {
        Primitive inverse =
            term_is_primitive(scheme, PRIMITIVE_ADD) ? PRIMITIVE_SUBTRACT : PRIMITIVE_ADD;
        map_put(guesses, term_child(scheme, 0),
                offsets_joined(term_binary(inverse, term, term_child(scheme, 1))));
        return true;
    }
    bool fits = scheme->kind == TERM_CALL ? term_is_call_of(term, scheme->call.op)
                : scheme->kind == TERM_IF ? term->kind == TERM_IF
                                          : scheme == term && !scheme->variable_bits;
    for (int i = 0; fits && i < term_child_count(scheme); i++) {
        fits = guess(term_child(scheme, i), term_child(term, i), values, guesses);
    }
    return fits;
}

static bool matches_by_arithmetic(Attempt *attempt, Term *scheme, Site *site,
                                  Substitution *values) {
    Substitution guesses = {0};
    if (is_offset(scheme) || !guess(scheme, site->term, values, &guesses) ||
        guesses.entries.count == 0) {
        return false;
    }
    FOR_EACH (MapEntry, entry, guesses.entries) {
        if (!map_has(values, entry.key)) {
            map_put(values, entry.key, entry.value);
        }
    }
    Term *instance = term_substitute(scheme, values);
    return term_alike(offsets_joined(instance), offsets_joined(site->term)) ||
           attempt_prove(attempt, site_guards(site), formula_equal(instance, site->term),
                         PROVER_STEPS_QUICK)
                   .verdict == VERDICT_PROVED;
}

// A parameter that the body does not use takes the variable of its name, if there is one.
static Fold fold_of(Scheme scheme, Site *site, const Definition *home, Substitution *values) {
    Fold fold = {.site = site, .version = scheme.version};
    TermList variables = term_variables(scheme.call);
    FOR_EACH (Term *, variable, variables) {
        Term *value = map_has(values, variable) ? map_get(values, variable)
                                                : site_namesake(site, home, variable);
        if (!value) {
            fold.missing = variable;
            return fold;
        }
        map_put(values, variable, value);
        LIST_PUSH(fold.values, value);
    }
    fold.call = term_substitute(scheme.call, values);
    return fold;
}

// A clause is an instance of itself, but to count that would only put the useful ones further off.
static bool is_clause_itself(Fold fold, Op *op) {
    Site *site = fold.site;
    return site->parent && site->parent->has_clauses && fold.call && fold.call->call.op == op &&
           term_tuple(term_arguments(fold.call)) ==
               term_child_pattern(site->parent->term, site->index);
}

FoldList folding_sites(Attempt *attempt, Op *op, Op *callee) {
    const Definition *home = attempt_definition(attempt, op);
    SiteList written = site_written(home);
    SiteList sites = {0};
    if (definition_has_clauses(home)) {
        LIST_PUSH(sites, site_root(home->body));
    }
    LIST_APPEND(sites, written);
    SchemeList schemes = schemes_of(attempt, callee, op == callee);
    Map taken = {0};
    FoldList folds = {0};
    for (int pass = 0; pass < 2; pass++) {
        FOR_EACH (Scheme, scheme, schemes) {
            FOR_EACH (Site *, site, sites) {
                Substitution values = {0};
                if (site->term->sort == scheme.body->sort && !map_has(&taken, site) &&
                    (pass == 0 ? term_match(scheme.body, site->term, NULL, &values)
                               : matches_by_arithmetic(attempt, scheme.body, site, &values))) {
                    map_add(&taken, site);
                    LIST_PUSH(folds, fold_of(scheme, site, home, &values));
                    folds.count -= is_clause_itself(LIST_LAST(folds), op);
                }
            }
        }
    }
    return folds;
}

static bool take_fold(Attempt *attempt, Op *op, Op *callee, Fold fold) {
    if (fold.missing) {
        return attempt_refuse(attempt, "%s does not tell the argument `%s` of `%s`",
                              term_quoted(fold.site->term), fold.missing->variable->name,
                              callee->name);
    }
    FOR_EACH (Term *, value, fold.values) {
        if (!strictness_require(attempt, fold.site, fold.call, value)) {
            return false;
        }
    }
    if (fold.version != stage_history(attempt->derivation, attempt->stage, callee).current) {
        attempt_ground(attempt, "folded with version %d of `%s`", fold.version, callee->name);
    }
    return termination_require_at(attempt, op, fold.site, fold.call) &&
           attempt_add_body(attempt, op, site_replace(fold.site, fold.call));
}

bool verb_fold(Attempt *attempt) {
    Op *op = operand_op(attempt, NULL);
    // Of several ops with one name, the one that was called before an UNFOLD is the likeliest.
    Op *callee = op ? operand_op(attempt, op->definition->body) : NULL;
    int number = 1;
    if (!callee || !operand_optional_number(attempt, &number) || !operand_end(attempt)) {
        return false;
    }
    FoldList folds = folding_sites(attempt, op, callee);
    if (!site_count_reaches(attempt, op, folds.count, number,
                            string_format("instances of the body of `%s`", callee->name))) {
        return false;
    }
    if (take_fold(attempt, op, callee, folds.items[number - 1])) {
        return true;
    }
    if (number < folds.count && folds.items[number].call) {
        attempt_note(attempt, "occurrence %d would give %s", number + 1,
                     term_quoted(folds.items[number].call));
    }
    return false;
}
