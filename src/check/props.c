// Props: their formulas, their names, and whether each is assumed or has to be proved.
#include "check/declarations.h"
#include "check/typer.h"
#include "core/call_graph.h"
#include "core/subterms.h"

typedef struct Attempt {
    Expression *expression;
    Formula *formula;
} Attempt;

static void build(Typer *typer, void *context) {
    Attempt *attempt = context;
    attempt->formula = build_formula(typer, attempt->expression);
}

static bool holds_loose_sort(Sort *sort) {
    Map seen = {0};
    map_add(&seen, sort);
    FOR_EACH (MapEntry, entry, seen.entries) {
        const Sort *part = entry.key;
        if (part->kind == SORT_LOOSE) {
            return true;
        }
        FOR_EACH (Op *, constructor, part->constructors) {
            FOR_EACH (Sort *, field, constructor->arguments) {
                map_add(&seen, field);
            }
        }
    }
    return false;
}

// Whether some instantiation could make the formula true or false.
static bool is_about_something_loose(Formula *formula) {
    OpList reached = ops_reached(NULL, formula_ops(formula));
    FOR_EACH (Op *, op, reached) {
        if (op->kind == OP_LOOSE ||
            (op->primitive == PRIMITIVE_EQUAL && holds_loose_sort(op->arguments.items[0]))) {
            return true;
        }
    }
    TermList terms = formula_terms(formula);
    FOR_EACH (Term *, term, terms) {
        if (term->sort->kind == SORT_LOOSE) {
            return true;
        }
    }
    return false;
}

static PropRole find_role(const Prop *prop, const PropSyntax *syntax, Diagnostics *diagnostics) {
    OpList ops = formula_ops(prop->formula);
    FOR_EACH (Op *, op, ops) {
        if (op->kind == OP_LOOSE && op->spec == prop->spec) {
            return PROP_AXIOM;
        }
    }
    if (!syntax->is_under_axioms) {
        return PROP_CLAIM;
    }
    if (is_about_something_loose(prop->formula)) {
        return PROP_AXIOM;
    }
    report_warning(diagnostics, prop->span,
                   "`%s` is about nothing loose, so it is a claim to be proved and no axiom",
                   prop->name);
    return PROP_CLAIM;
}

void props_check(Spec *spec, Diagnostics *diagnostics) {
    Typer *typer = typer_new(&(Setting){.spec = spec}, VIEW_INSIDE, spec->span.source);
    Map labels = {0};
    FOR_EACH (PropSyntax *, syntax, spec->scope->syntax->props) {
        Span span = span_of(spec->span.source, syntax->extent);
        if (diagnostics_are_full(diagnostics)) {
            return;
        }
        if (syntax->label && !map_add(&labels, syntax->label)) {
            report_error(diagnostics, span, "%s already has a prop named `%s`", spec->name,
                         syntax->label);
        }
        Attempt attempt = {.expression = syntax->formula};
        if (!typer_settle(typer, build, &attempt, diagnostics)) {
            continue;
        }
        Prop *prop = NEW(Prop);
        *prop = (Prop){.formula = attempt.formula, .spec = spec, .span = span};
        prop->name = syntax->label
                         ? syntax->label
                         : name_intern(string_format("%s.%d", spec->name, syntax_index + 1));
        prop->role = find_role(prop, syntax, diagnostics);
        LIST_PUSH(spec->own.props, prop);
    }
}
