#include "derive/offers.h"

#include "core/print.h"
#include "derive/binding.h"
#include "derive/elimination.h"
#include "derive/folding.h"
#include "derive/instantiation.h"
#include "derive/reading.h"
#include "derive/rewriting.h"
#include "derive/simplification.h"
#include "derive/termination.h"
#include "derive/unfolding.h"

typedef struct Survey {
    Attempt *attempt; // for questions alone
    Op *op;
    const char *name; // the op's, for a command
    const Definition *definition;
    SiteList sites;
    const Path *path; // the only place of interest, or NULL
    OfferKind kind;
    OfferList offers;
} Survey;

static bool is_wanted(const Survey *survey, Site *site) {
    return !survey->path || site_is_at(site, *survey->path);
}

static void offer(Survey *survey, Site *site, const char *label, const char *line) {
    if (is_wanted(survey, site)) {
        LIST_PUSH(survey->offers, (Offer){survey->kind, site_path(site), label, line, NULL});
    }
}

static const char *name_of(const Survey *survey, Op *op) {
    return derivation_op_name(survey->attempt->derivation, op);
}

static void offer_unfolds(Survey *survey) {
    OpList callees = term_ops(survey->definition->body);
    FOR_EACH (Op *, callee, callees) {
        SiteList calls = callee->kind == OP_DEFINED
                             ? unfolding_sites(survey->attempt, survey->op, callee)
                             : (SiteList){0};
        FOR_EACH (Site *, site, calls) {
            offer(survey, site, string_format("unfold %s", callee->name),
                  string_format("UNFOLD, %s, %s, %d", survey->name, name_of(survey, callee),
                                site_index + 1));
        }
    }
}

// An op whose body is just a parameter would be offered everywhere, so it is not offered at all.
static void offer_folds(Survey *survey) {
    OpList callees = derivation_ops(survey->attempt->derivation, true);
    FOR_EACH (Op *, callee, callees) {
        if (attempt_definition(survey->attempt, callee)->body->kind == TERM_VARIABLE) {
            continue;
        }
        FoldList folds = folding_sites(survey->attempt, survey->op, callee);
        FOR_EACH (Fold, fold, folds) {
            if (fold.call) {
                offer(survey, fold.site, string_format("fold into %s", term_text(fold.call)),
                      string_format("FOLD, %s, %s, %d", survey->name, name_of(survey, callee),
                                    fold_index + 1));
            }
        }
    }
}

// The initial of the op that is called, as in `m` for `min(l)`.
static const char *new_variable_name(const Survey *survey, Term *term) {
    const char *op_name = term->kind == TERM_CALL ? term->call.op->name : "";
    char initial = *op_name >= 'a' && *op_name <= 'z' ? *op_name : 'v';
    const char *name = string_format("%c", initial);
    for (int number = 1; instantiation_variables(survey->definition, name).count > 0 ||
                         stage_has_name(survey->attempt->derivation, survey->attempt->stage, name);
         number++) {
        name = string_format("%c%d", initial, number);
    }
    return name;
}

static void offer_bindings(Survey *survey) {
    FOR_EACH (Site *, site, survey->sites) {
        Term *term = site->term;
        if (is_wanted(survey, site) && term_child_count(term) > 0 && !term->is_value) {
            const char *equation =
                string_format("%s = %s", new_variable_name(survey, term), term_text(term));
            offer(survey, site, string_format("bind %s", equation),
                  string_format("BIND, %s, %s", survey->name, equation));
        }
    }
}

// At the `let`, and at each use of its variables.
static void offer_unbindings(Survey *survey) {
    FOR_EACH (Site *, site, survey->sites) {
        TermList bound =
            site->term->kind == TERM_LET ? term_variables(site->term->let.pattern) : (TermList){0};
        if (bound.count == 0) {
            continue;
        }
        const char *name = bound.items[0]->variable->name;
        SiteList lets = binding_sites(survey->attempt, survey->op, name);
        int number = 1;
        while (!site_is_at(lets.items[number - 1], site_path(site))) {
            number++;
        }
        SiteList within = site_all(site);
        FOR_EACH (Site *, place, within) {
            if (place == site || terms_index(bound, place->term) >= 0) {
                offer(survey, place, string_format("unbind %s", term_text(site->term->let.pattern)),
                      string_format("UNBIND, %s, %s, %d", survey->name, name, number));
            }
        }
    }
}

static void offer_laws(Survey *survey) {
    UsableList laws = rewriting_usable(survey->attempt, survey->op, NULL, survey->path);
    FOR_EACH (Usable, usable, laws) {
        FOR_EACH (Rewriting, place, usable.places) {
            offer(survey, place.site,
                  string_format("%s: %s", usable.equation->name,
                                equation_text(place.equation, usable.is_reversed)),
                  string_format("USELAW, %s, %d, %s", survey->name, place_index + 1,
                                usable_operands(usable)));
        }
    }
}

static void offer_instantiations(Survey *survey) {
    FOR_EACH (Site *, site, survey->sites) {
        if (site->term->kind != TERM_VARIABLE || !is_wanted(survey, site) ||
            instantiation_cases(site->term).count == 0) {
            continue;
        }
        const char *name = site->term->variable->name;
        ScopedList variables = instantiation_variables(survey->definition, name);
        FOR_EACH (Scoped, scoped, variables) {
            if (scoped.variable == site->term) {
                const char *which =
                    variables.count > 1 ? string_format("@%d", scoped_index + 1) : "";
                offer(survey, site, string_format("instantiate %s", name),
                      string_format("INSTANTIATE, %s, %s%s", survey->name, name, which));
            }
        }
    }
}

static bool is_clause(const Survey *survey, Site *site) {
    return definition_has_clauses(survey->definition) && !site->parent->parent;
}

static void offer_simplification_at(Survey *survey, Site *site) {
    if (!is_wanted(survey, site) || term_child_count(site->term) == 0 ||
        term_alike(simplification_of(survey->attempt, survey->op, site), site->term)) {
        return;
    }
    if (!site->parent || is_clause(survey, site)) {
        offer(survey, site, "simplify",
              string_format("SIMPLIFY, %s%s", survey->name,
                            site->parent ? string_format(", %d", site->index) : ""));
        return;
    }
    const char *text = term_text(site->term);
    SiteList alike = reading_sites(survey->attempt, derivation_line(text), survey->definition);
    FOR_EACH (Site *, other, alike) {
        if (site_is_at(other, site_path(site))) {
            offer(survey, site, "simplify",
                  string_format("SIMPLIFY, %s, %d, %s", survey->name, other_index + 1, text));
        }
    }
}

static void offer_simplifications(Survey *survey) {
    if (definition_has_clauses(survey->definition)) {
        offer_simplification_at(survey, site_root(survey->definition->body));
    }
    FOR_EACH (Site *, site, survey->sites) {
        offer_simplification_at(survey, site);
    }
}

static void offer_eliminations(Survey *survey) {
    const Attempt *attempt = survey->attempt;
    OpList group =
        termination_group(stage_program(attempt->derivation, attempt->stage), survey->op);
    const char *line = string_format("ELIM, %s", survey->name);
    Site *root = site_root(survey->definition->body);
    if (group.count > 0) {
        offer(survey, root, "remove recursion", line);
    }
    if (group.count > 0 && survey->path && is_wanted(survey, root)) {
        StringList rules = elimination_fitting_rules(survey->attempt, survey->op);
        FOR_EACH (const char *, rule, rules) {
            offer(survey, root, string_format("remove recursion by %s", rule),
                  string_format("%s, %s", line, rule));
        }
    }
    FOR_EACH (Site *, site, survey->sites) {
        bool fits = group.count > 0 && is_clause(survey, site);
        FOR_EACH (Op *, member, group) {
            fits |= site->parent && term_is_call_of(site->term, member);
        }
        if (fits) {
            offer(survey, site, "remove recursion", line);
        }
    }
}

static const struct {
    const char *name;
    void (*find)(Survey *survey);
} kinds[OFFER_KIND_COUNT] = {
    [OFFER_UNFOLD] = {"unfold", offer_unfolds},
    [OFFER_FOLD] = {"fold", offer_folds},
    [OFFER_BIND] = {"bind", offer_bindings},
    [OFFER_UNBIND] = {"unbind", offer_unbindings},
    [OFFER_LAW] = {"law", offer_laws},
    [OFFER_INSTANTIATE] = {"instantiate", offer_instantiations},
    [OFFER_SIMPLIFY] = {"simplify", offer_simplifications},
    [OFFER_ELIM] = {"elim", offer_eliminations},
};

const char *offer_kind_name(OfferKind kind) {
    return kinds[kind].name;
}

static void run_survey(void *context) {
    Survey *survey = context;
    survey->sites = site_written(survey->definition);
    kinds[survey->kind].find(survey);
}

// What was found before a limit was reached is still worth offering.
static OfferList find_offers(Derivation *derivation, Op *op, OfferKind kind, const Path *path) {
    Survey survey = {.attempt = attempt_new(derivation, (Span){0}),
                     .op = op,
                     .name = derivation_op_name(derivation, op),
                     .definition = derivation_definition(derivation, op),
                     .path = path,
                     .kind = kind};
    limit_try(run_survey, &survey);
    return survey.offers;
}

OfferList offers_at(Derivation *derivation, Op *op, Path path, bool tries) {
    OfferList offers = {0};
    for (OfferKind kind = 0; kind < OFFER_KIND_COUNT; kind++) {
        OfferList found = find_offers(derivation, op, kind, &path);
        LIST_APPEND(offers, found);
    }
    for (int i = 0; tries && i < offers.count; i++) {
        offers.items[i].reply = derivation_try(derivation, derivation_line(offers.items[i].line));
    }
    return offers;
}

OfferList offers_of_kind(Derivation *derivation, Op *op, OfferKind kind) {
    return find_offers(derivation, op, kind, NULL);
}
