#include "check/load.h"

#include "check/finder.h"
#include "check/specs.h"
#include "check/tip.h"
#include "check/typer.h"
#include "syntax/parse.h"

typedef struct Reading {
    Expression *expression;
    Term *term;
    Formula *formula;
} Reading;

Document *load_file(const char *path, const LoadOptions *options, Diagnostics *diagnostics) {
    Source *source = source_read(path, diagnostics);
    return source ? load_source(source, options, diagnostics) : NULL;
}

Document *load_source(Source *source, const LoadOptions *options, Diagnostics *diagnostics) {
    if (string_ends_with(source->path, ".smt2")) {
        return tip_load(source, diagnostics);
    }
    return specs_load(source, options, diagnostics);
}

// A spec from another reader gets its names when a term is first read in it.
static void give_scope(Spec *spec) {
    Spec *names = spec_new(spec->name, spec->span);
    scope_open(names, NEW(NameIndex));
    Contents contents = spec_contents(spec);
    Map seen = {0};
    SortList sorts = {0};
    LIST_APPEND(sorts, contents.sorts);
    OpList ops = {0};
    LIST_APPEND(ops, spec->visible);
    LIST_APPEND(ops, sort_bool()->constructors);
    Sort *built_in[] = {sort_bool(), sort_nat(), sort_int()};
    for (int index = 0; index < COUNT_OF(built_in); index++) {
        LIST_PUSH(sorts, built_in[index]);
        for (Primitive primitive = PRIMITIVE_ADD; primitive <= PRIMITIVE_TO_NAT; primitive++) {
            LIST_PUSH(ops, op_primitive(primitive, built_in[index]));
        }
    }
    FOR_EACH (Sort *, sort, sorts) {
        if (map_add(&seen, sort)) {
            scope_add_sort(names, sort);
        }
    }
    FOR_EACH (Op *, op, ops) {
        if (op && map_add(&seen, op)) {
            scope_add_op(names, op);
        }
    }
    spec->scope = names->scope;
}

static void read_term(Typer *typer, void *context) {
    Reading *reading = context;
    Sort *expected = typer->setting.expected;
    reading->term = expected ? build_term(typer, reading->expression, expected)
                             : build_any_term(typer, reading->expression);
}

static void read_formula(Typer *typer, void *context) {
    Reading *reading = context;
    reading->formula = build_formula(typer, reading->expression);
}

static Reading read_text(Span span, const Setting *setting, void (*work)(Typer *, void *),
                         Diagnostics *diagnostics) {
    if (!setting->spec->scope) {
        give_scope(setting->spec);
    }
    Reading reading = {.expression = parse_expression(span, diagnostics)};
    Typer *typer =
        typer_new(setting, setting->allows_private ? VIEW_ALL : VIEW_OUTSIDE, span.source);
    return reading.expression && typer_settle(typer, work, &reading, diagnostics) ? reading
                                                                                  : (Reading){0};
}

Term *load_term(Span span, const Setting *setting, Diagnostics *diagnostics) {
    return read_text(span, setting, read_term, diagnostics).term;
}

Formula *load_formula(Span span, const Setting *setting, Diagnostics *diagnostics) {
    return read_text(span, setting, read_formula, diagnostics).formula;
}

const SpecSyntax *spec_syntax(const Spec *spec) {
    return spec->scope ? spec->scope->syntax : NULL;
}
