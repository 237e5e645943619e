#include "check/load.h"

#include "check/finder.h"
#include "check/rec/rec.h"
#include "check/specs.h"
#include "check/tip/tip.h"
#include "check/typer.h"
#include "syntax/parse.h"
#include "syntax/rec.h"

#include <string.h>

// About what checking allocates for each byte of text; most of it stays in use.
enum { HEAP_BYTES_PER_BYTE = 36 };

typedef struct Reading {
    Expression *expression;
    Term *term;
    Formula *formula;
} Reading;

Document *load_file(const char *path, const LoadOptions *options, Diagnostics *diagnostics) {
    Source *source = source_read(path, diagnostics);
    return source ? load_source(source, options, diagnostics) : NULL;
}

static void name_built_ins(Spec *spec) {
    Sort *sorts[] = {sort_bool(), sort_nat(), sort_int()};
    for (int index = 0; index < COUNT_OF(sorts); index++) {
        scope_add_sort(spec, sorts[index]);
        FOR_EACH (Op *, constructor, sorts[index]->constructors) {
            scope_add_op(spec, constructor);
        }
        for (Primitive primitive = PRIMITIVE_ADD; primitive <= PRIMITIVE_TO_NAT; primitive++) {
            Op *op = op_primitive(primitive, sorts[index]);
            if (op) {
                scope_add_op(spec, op);
            }
        }
    }
}

// Lets terms be read in a spec that another reader made. Its names hide the built-in ones.
static void give_scope(Spec *spec) {
    NameIndex *index = NEW(NameIndex);
    Spec *built_in = spec_new("BUILT-IN", spec->span);
    scope_open(built_in, index);
    name_built_ins(built_in);
    Spec *names = spec_new(spec->name, spec->span);
    LIST_PUSH(names->uses, built_in);
    scope_open(names, index);
    Contents contents = spec_contents(spec);
    FOR_EACH (Sort *, sort, contents.sorts) {
        if (!map_has(&index->owners, sort)) {
            scope_add_sort(names, sort);
        }
    }
    FOR_EACH (Op *, op, contents.ops) {
        if (!map_has(&index->owners, op)) {
            scope_add_op(names, op);
        }
    }
    spec->scope = names->scope;
}

static Document *read_document(Source *source, const LoadOptions *options,
                               Diagnostics *diagnostics) {
    if (source->text[strspn(source->text, " \t\n")] == '\0') {
        report_error(diagnostics, (Span){source, 0, 0}, "the file is empty");
        return NULL;
    }
    const char *path = name_lower(source->path);
    if (string_ends_with(path, ".rec")) {
        return rec_load(source, options, diagnostics);
    }
    if (string_ends_with(path, ".smt2")) {
        return tip_load(source, diagnostics);
    }
    return specs_load(source, options, diagnostics);
}

Document *load_source(Source *source, const LoadOptions *options, Diagnostics *diagnostics) {
    memory_expect((size_t)source->length * HEAP_BYTES_PER_BYTE);
    int first = diagnostics->list.count;
    Document *document = read_document(source, options, diagnostics);
    diagnostics_sort(diagnostics, first);
    if (document && document->format != FORMAT_ASPIK) {
        FOR_EACH (Spec *, spec, document->specs) {
            give_scope(spec);
            spec->scope->is_rec = document->format == FORMAT_REC;
        }
    }
    return document;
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
    Reading reading = {.expression = setting->spec->scope->is_rec ? rec_parse_term(span) : NULL};
    if (!reading.expression) {
        reading.expression = parse_expression(span, diagnostics);
    }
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
