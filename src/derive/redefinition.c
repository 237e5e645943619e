// REDEFINE and REPLACE: any other text for an op or a subterm, if the prover shows it equal.
#include "derive/clauses.h"
#include "derive/commands.h"
#include "derive/operands.h"
#include "derive/reading.h"
#include "derive/termination.h"

// The child of `right` in the variables of `left`'s pattern; NULL if the patterns differ.
static Term *aligned_child(Term *left, Term *right, int index) {
    Term *pattern = term_child_pattern(right, index);
    Term *own = term_child_pattern(left, index);
    Substitution renaming = {0};
    if (pattern && (pattern->sort != own->sort || !term_match(pattern, own, NULL, &renaming) ||
                    !term_match(own, pattern, NULL, &(Substitution){0}))) {
        return NULL;
    }
    return term_substitute(term_child(right, index), &renaming);
}

// The children of `other` to compare with those of the term, if only its branches can differ.
static Term **branches_to_compare(Term *term, Term *other) {
    int count = term_child_count(term);
    if (term->kind != other->kind || term->kind == TERM_CALL || count == 0 ||
        count != term_child_count(other) ||
        term_child(term, 0)->sort != term_child(other, 0)->sort ||
        !term_alike(term_child(term, 0), term_child(other, 0))) {
        return NULL;
    }
    Term **children = NEW_ARRAY(Term *, count);
    for (int i = 0; i < count; i++) {
        children[i] = aligned_child(term, other, i);
        if (!children[i]) {
            return NULL;
        }
    }
    return children;
}

// Under the same tests, terms are equal exactly if their branches are, and those are smaller goals.
static Judgement prove_equal(Attempt *attempt, Site *site, Term *other, int64_t steps) {
    Judgement judgement = {.verdict = VERDICT_PROVED};
    if (term_alike(site->term, other)) {
        return judgement;
    }
    Term **branches = branches_to_compare(site->term, other);
    if (!branches) {
        return attempt_prove(attempt, site_guards(site), formula_equal(site->term, other), steps);
    }
    for (int i = 1; judgement.verdict == VERDICT_PROVED && i < term_child_count(other); i++) {
        judgement = prove_equal(attempt, site_child(site, i), branches[i], steps);
    }
    return judgement;
}

// The current body and the op itself mean the same, but either may be the easier to reason about.
static Judgement prove_definition(Attempt *attempt, Op *op, const Definition *candidate) {
    const Definition *current = attempt_definition(attempt, op);
    Substitution parameters = substitution_of(candidate->parameters, current->parameters.items);
    Term *body = term_substitute(term_rename_bound(candidate->body), &parameters);
    Formula *equation = formula_equal(term_call(op, current->parameters.items), body);
    Site *root =
        definition_has_clauses(candidate) ? site_of_definition(current) : site_root(current->body);
    Judgement judgement = {0};
    int64_t efforts[] = {2 * PROVER_STEPS_NORMAL, PROVER_STEPS_DEEP};
    for (int i = 0; judgement.verdict == VERDICT_UNKNOWN && i < COUNT_OF(efforts); i++) {
        judgement = prove_equal(attempt, root, body, efforts[i]);
        if (judgement.verdict == VERDICT_UNKNOWN) {
            judgement = attempt_prove(attempt, NULL, equation, efforts[i]);
        }
    }
    return judgement;
}

static bool require_equal(Attempt *attempt, Judgement judgement, const char *what) {
    if (judgement.verdict == VERDICT_PROVED) {
        attempt_ground(attempt, "the new %s is proved equal to the old one", what);
        return true;
    }
    attempt_refuse(attempt, "the new %s %s the old one", what,
                   judgement.verdict == VERDICT_DISPROVED ? "differs from"
                                                          : "is not proved equal to");
    attempt_note_judgement(attempt, judgement);
    return false;
}

static bool patterns_alike(Term *left, Term *right) {
    return term_match(left, right, NULL, &(Substitution){0}) &&
           term_match(right, left, NULL, &(Substitution){0});
}

// Clauses whose patterns the op has already take the place of just those, unless one is general.
static Definition *merged_definition(const Definition *current, Clauses clauses) {
    if (!definition_has_clauses(current)) {
        return clauses_definition(clauses);
    }
    ArmList arms = {0};
    int replaced = 0;
    for (int i = 0; i < current->body->match.count; i++) {
        Arm arm = current->body->match.arms[i];
        if (replaced < clauses.arms.count &&
            patterns_alike(arm.pattern, clauses.arms.items[replaced].pattern)) {
            arm = clauses.arms.items[replaced++];
        }
        LIST_PUSH(arms, arm);
    }
    return replaced == clauses.arms.count && !pattern_always_matches(clauses.arms.items[0].pattern)
               ? definition_with_body(current, term_case(current->body->match.subject, arms))
               : clauses_definition(clauses);
}

// Like the other steps, this one may name its op first: `REDEFINE, f, f(x) = ...`.
static void skip_op_name(Attempt *attempt) {
    Span word = operand_peek(attempt);
    Span after = span_trimmed((Span){word.source, word.end, attempt->rest.end});
    if (word.start < word.end && after.end - after.start > word.end - word.start &&
        string_starts_with(after.source->text + after.start, span_text(word))) {
        attempt->rest = after;
    }
}

bool verb_redefine(Attempt *attempt) {
    Span text;
    skip_op_name(attempt);
    Clauses clauses = operand_rest(attempt, "the definition", &text)
                          ? clauses_of_old_op(attempt, text)
                          : (Clauses){0};
    if (!clauses.op) {
        return false;
    }
    Definition *candidate = merged_definition(attempt_definition(attempt, clauses.op), clauses);
    candidate->span = clauses.op->definition->span;
    return attempt_may_use(attempt, term_ops(candidate->body)) &&
           require_equal(attempt, prove_definition(attempt, clauses.op, candidate), "definition") &&
           termination_require(attempt, clauses.op, candidate) &&
           attempt_add_version(attempt, clauses.op, candidate);
}

bool verb_replace(Attempt *attempt) {
    Op *op = operand_op(attempt, NULL);
    int number = 1;
    Span text;
    Span left;
    Span right;
    if (!op || !operand_number_before_term(attempt, &number) ||
        !operand_rest(attempt, "`term = term`", &text) ||
        !reading_split_equation(attempt, text, &left, &right)) {
        return false;
    }
    const Definition *home = attempt_definition(attempt, op);
    Site *site = reading_site(attempt, left, op, number);
    if (!site) {
        return false;
    }
    Term *other =
        reading_term_at(attempt, right, site, home, site->term->sort, &attempt->reply->diagnostics);
    return other && attempt_may_use(attempt, term_ops(other)) &&
           require_equal(attempt, prove_equal(attempt, site, other, PROVER_STEPS_DEEP), "term") &&
           termination_require_at(attempt, op, site, other) &&
           attempt_add_body(attempt, op, site_replace(site, other));
}
