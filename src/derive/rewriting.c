#include "derive/rewriting.h"

#include "core/print.h"
#include "derive/commands.h"
#include "derive/operands.h"
#include "derive/strictness.h"
#include "derive/termination.h"

#include <string.h>

// Only laws that fit in form are proved. `failed` receives one that fits but does not hold.
static RewritingList places_of(Attempt *attempt, SiteList sites, EquationList equations,
                               bool is_reversed, const Equation **failed) {
    RewritingList places = {0};
    FOR_EACH (Site *, site, sites) {
        FOR_EACH (const Equation *, equation, equations) {
            Rewriting rewriting;
            if (!equation_fits(equation, is_reversed, site, &rewriting)) {
                continue;
            }
            if (lawbook_holds(attempt, equation, true)) {
                LIST_PUSH(places, rewriting);
                break;
            }
            *failed = equation;
        }
    }
    return places;
}

static bool mentions(const Equation *equation, const char *topic) {
    if (equation->rewrite) {
        return true;
    }
    TermList subterms = term_subterms(equation->left);
    TermList on_right = term_subterms(equation->right);
    LIST_APPEND(subterms, on_right);
    FOR_EACH (Term *, subterm, subterms) {
        if (subterm->kind == TERM_CALL ? string_equal(subterm->call.op->name, topic)
                                       : subterm->kind == TERM_IF && string_equal(topic, "if")) {
            return true;
        }
    }
    return false;
}

// `lift` holds of every op, so for a topic it is listed where it fits a call of that op.
static bool is_about(Rewriting rewriting, const char *topic) {
    Term *term = rewriting.site->term;
    return !topic || !rewriting.equation->rewrite || string_equal(topic, "if") ||
           (term->kind == TERM_CALL && string_equal(term->call.op->name, topic));
}

static bool is_worth_listing(const Equation *equation, bool is_reversed) {
    Term *from = is_reversed ? equation->right : equation->left;
    Term *to = is_reversed ? equation->left : equation->right;
    bool is_symmetric = term_match(from, to, NULL, &(Substitution){0}) &&
                        term_match(to, from, NULL, &(Substitution){0});
    return from->kind != TERM_VARIABLE && !(is_reversed && (is_symmetric || from->is_value)) &&
           term_variables(from).count == equation->variables.count;
}

static bool repeats(UsableList listed, const Equation *equation, bool is_reversed) {
    FOR_EACH (Usable, usable, listed) {
        const Equation *other = usable.equation;
        Term *sides = is_reversed ? term_equal(equation->right, equation->left)
                                  : term_equal(equation->left, equation->right);
        Term *other_sides = usable.is_reversed ? term_equal(other->right, other->left)
                                               : term_equal(other->left, other->right);
        if ((usable.is_reversed == is_reversed && string_equal(other->name, equation->name)) ||
            (!equation->prop && !other->premise &&
             term_match(other_sides, sides, NULL, &(Substitution){0}))) {
            return true;
        }
    }
    return false;
}

static bool fits_any(const Equation *equation, bool is_reversed, SiteList sites,
                     const char *topic) {
    FOR_EACH (Site *, site, sites) {
        Rewriting rewriting;
        if (equation_fits(equation, is_reversed, site, &rewriting) && is_about(rewriting, topic)) {
            return true;
        }
    }
    return false;
}

// The ops that a name like `homomorphism(length, append, +)` speaks of.
static OpList ops_in_name(const Attempt *attempt, const char *name) {
    OpList all = stage_ops(attempt->derivation, attempt->stage);
    LIST_APPEND(all, attempt->derivation->spec->visible);
    OpList named = {0};
    for (name += strcspn(name, "("); *name;) {
        name += strspn(name, "(), ");
        const char *word = string_slice(name, strcspn(name, "(), "));
        FOR_EACH (Op *, op, all) {
            if (string_equal(op->name, word)) {
                LIST_PUSH(named, op);
            }
        }
        name += strlen(word);
    }
    return named;
}

static EquationList laws_named(const Attempt *attempt, Term *body, const char *name) {
    return equations_named(lawbook_all(attempt, body, ops_in_name(attempt, name)), name);
}

UsableList rewriting_usable(Attempt *attempt, Op *op, const char *topic, const Path *path) {
    const Definition *definition = attempt_definition(attempt, op);
    SiteList sites = site_written(definition);
    SiteList chosen = path ? (SiteList){0} : sites;
    for (int i = 0; path && i < sites.count; i++) {
        if (site_is_at(sites.items[i], *path)) {
            LIST_PUSH(chosen, sites.items[i]);
        }
    }
    EquationList equations = lawbook_all(attempt, definition->body, (OpList){0});
    UsableList listed = {0};
    for (int pass = 0; pass < 4; pass++) {
        bool is_reversed = pass % 2;
        bool is_conditional = pass / 2;
        FOR_EACH (const Equation *, equation, equations) {
            if (is_conditional == (equation->premise != NULL) &&
                (!topic || mentions(equation, topic)) && is_worth_listing(equation, is_reversed) &&
                fits_any(equation, is_reversed, chosen, topic) &&
                !repeats(listed, equation, is_reversed) &&
                lawbook_holds(attempt, equation, false)) {
                const Equation *failed = NULL;
                EquationList named = laws_named(attempt, definition->body, equation->name);
                LIST_PUSH(listed, (Usable){equation, is_reversed,
                                           places_of(attempt, sites, named, is_reversed, &failed)});
            }
        }
    }
    return listed;
}

const char *usable_operands(Usable usable) {
    return string_format("%s%s", usable.equation->name, usable.is_reversed ? ", REVERSE" : "");
}

static StringList listing_of(UsableList laws) {
    StringList listing = {0};
    FOR_EACH (Usable, usable, laws) {
        LIST_PUSH(listing, usable_operands(usable));
    }
    return listing;
}

static bool is_topic(const Attempt *attempt, const char *name) {
    return string_equal(name, "if") || string_equal(name, "=") || string_equal(name, "not") ||
           stage_has_name(attempt->derivation, attempt->stage, name);
}

bool verb_showlaws(Attempt *attempt) {
    Op *op = operand_op(attempt, NULL);
    const char *topic = op && !operand_is_last(attempt) ? operand_word(attempt, "an op") : NULL;
    if (!op || !operand_end(attempt)) {
        return false;
    }
    if (topic && !is_topic(attempt, topic)) {
        return attempt_refuse(attempt, "%s has no op '%s'", attempt->derivation->spec->name, topic);
    }
    UsableList laws = rewriting_usable(attempt, op, topic, NULL);
    Text text = {0};
    FOR_EACH (Usable, usable, laws) {
        text_printf(&text, "%d  %s: %s  (%d place%s)\n", usable_index + 1, usable_operands(usable),
                    equation_text(usable.equation, usable.is_reversed), usable.places.count,
                    usable.places.count == 1 ? "" : "s");
    }
    attempt->reply->text =
        laws.count > 0 ? text_string(&text) : string_format("no proved law fits `%s`\n", op->name);
    StringList listing = listing_of(laws);
    attempt->listing = memory_copy(&listing, sizeof listing);
    return true;
}

// A variable that the match leaves open takes the variable of its name, if there is one.
static bool complete_values(Attempt *attempt, const Definition *home, Rewriting *rewriting) {
    const Equation *equation = rewriting->equation;
    FOR_EACH (Term *, variable, equation->variables) {
        if (!map_has(&rewriting->values, variable)) {
            Term *namesake = site_namesake(rewriting->site, home, variable);
            if (!namesake) {
                return attempt_refuse(attempt, "%s does not tell the variable `%s` of the law",
                                      term_quoted(rewriting->site->term), variable->variable->name);
            }
            map_put(&rewriting->values, variable, namesake);
        }
    }
    return true;
}

static bool require_premise(Attempt *attempt, Rewriting rewriting) {
    Formula *premise = formula_substitute(rewriting.equation->premise, &rewriting.values);
    Judgement judgement =
        attempt_prove(attempt, site_guards(rewriting.site), premise, 4 * PROVER_STEPS_NORMAL);
    if (judgement.verdict == VERDICT_PROVED) {
        attempt_ground(attempt, "`%s` is proved there", formula_text(premise));
        return true;
    }
    attempt_refuse(attempt, "the law needs `%s`, which is not proved there", formula_text(premise));
    attempt_note_judgement(attempt, judgement);
    return false;
}

static Term *rewritten(Attempt *attempt, const Definition *home, Rewriting rewriting) {
    const Equation *equation = rewriting.equation;
    if (equation->rewrite) {
        return equation->rewrite(rewriting.site->term, rewriting.is_reversed);
    }
    if (!complete_values(attempt, home, &rewriting)) {
        return NULL;
    }
    Term *result =
        term_substitute(term_rename_bound(rewriting.is_reversed ? equation->left : equation->right),
                        &rewriting.values);
    FOR_EACH (Term *, variable, equation->strict) {
        if (!strictness_require(attempt, rewriting.site, result,
                                map_get(&rewriting.values, variable))) {
            return NULL;
        }
    }
    return !equation->premise || require_premise(attempt, rewriting) ? result : NULL;
}

static bool apply(Attempt *attempt, Op *op, Rewriting rewriting) {
    const Equation *equation = rewriting.equation;
    attempt_ground(attempt, "by %s: %s", equation->name,
                   equation_text(equation, rewriting.is_reversed));
    Term *result = rewritten(attempt, attempt_definition(attempt, op), rewriting);
    return result &&
           (equation->is_built_in || termination_require_at(attempt, op, rewriting.site, result)) &&
           attempt_add_body(attempt, op, site_replace(rewriting.site, result));
}

static bool takes_direction(Attempt *attempt) {
    return operand_keyword(attempt, "REVERSE") || operand_keyword(attempt, "<-") ||
           operand_keyword(attempt, "←");
}

// Without a SHOWLAWS before it, a number counts the laws that SHOWLAWS would list for the op.
static const char *read_law(Attempt *attempt, Op *op, bool *is_reversed) {
    int number = 0;
    if (!operand_is_number(attempt)) {
        return operand_word(attempt, "the law");
    }
    if (!operand_optional_number(attempt, &number)) {
        return NULL;
    }
    StringList listing = attempt->derivation->listing
                             ? *attempt->derivation->listing
                             : listing_of(rewriting_usable(attempt, op, NULL, NULL));
    if (number > listing.count) {
        attempt_refuse(attempt, "there is no law %d: SHOWLAWS lists %d", number, listing.count);
        return NULL;
    }
    Span rest = attempt->rest;
    attempt->rest = derivation_line(listing.items[number - 1]);
    const char *name = operand_word(attempt, "the law");
    *is_reversed = takes_direction(attempt);
    attempt->rest = rest;
    return name;
}

static bool refuse_unknown_law(Attempt *attempt, Term *body, const char *name) {
    EquationList all = lawbook_all(attempt, body, (OpList){0});
    StringList known = {0};
    FOR_EACH (const Equation *, equation, all) {
        LIST_PUSH(known, equation->name);
    }
    attempt_refuse(attempt, "there is no equation named `%s`", name);
    diagnostic_suggest(LIST_LAST(attempt->reply->diagnostics.list), name, known);
    return false;
}

static bool refuse_unproved(Attempt *attempt, const Equation *equation) {
    Judgement judgement = lawbook_judge(attempt, equation, true);
    attempt_refuse(attempt, "the law `%s` is %s: %s", equation->name,
                   judgement.verdict == VERDICT_DISPROVED ? "false" : "not proved",
                   equation_text(equation, false));
    attempt_note_judgement(attempt, judgement);
    return false;
}

// A law that fits only from right to left is read that way, unless it would then fit any term.
static EquationList reversible(EquationList equations) {
    EquationList kept = {0};
    FOR_EACH (const Equation *, equation, equations) {
        if (is_worth_listing(equation, true)) {
            LIST_PUSH(kept, equation);
        }
    }
    return kept;
}

bool verb_uselaw(Attempt *attempt) {
    Op *op = operand_op(attempt, NULL);
    int number = 1;
    if (!op || (operand_is_number(attempt) && !operand_optional_number(attempt, &number))) {
        return false;
    }
    bool is_reversed = false;
    const char *name = read_law(attempt, op, &is_reversed);
    bool is_turned = name && takes_direction(attempt);
    bool has_direction = is_turned || is_reversed;
    is_reversed ^= is_turned;
    if (!name || !operand_end(attempt)) {
        return false;
    }
    const Definition *definition = attempt_definition(attempt, op);
    EquationList equations = laws_named(attempt, definition->body, name);
    if (equations.count == 0) {
        return refuse_unknown_law(attempt, definition->body, name);
    }
    const Equation *failed = NULL;
    RewritingList places =
        places_of(attempt, site_written(definition), equations, is_reversed, &failed);
    if (places.count == 0 && !failed && !has_direction) {
        places = places_of(attempt, site_written(definition), reversible(equations), true, &failed);
        is_reversed = places.count > 0;
    }
    if (places.count == 0 && failed) {
        return refuse_unproved(attempt, failed);
    }
    if (!site_count_reaches(attempt, op, places.count, number,
                            string_format("places that fit `%s`", name))) {
        attempt_note(attempt, "the law reads %s; REVERSE turns it round",
                     equation_text(equations.items[0], is_reversed));
        return false;
    }
    attempt->line =
        string_format("USELAW, %s, %d, %s%s", derivation_op_name(attempt->derivation, op), number,
                      name, is_reversed ? ", REVERSE" : "");
    return apply(attempt, op, places.items[number - 1]);
}
