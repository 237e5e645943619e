#include "unit.h"

#include "core/find_op.h"

static void require_clean(const Diagnostics *diagnostics) {
    if (diagnostics->error_count > 0) {
        diagnostics_print(diagnostics, stderr);
        fail();
    }
}

static Span span_of(const char *text) {
    Source *source = source_of_text("test.aspik", text);
    return (Span){source, 0, source->length};
}

Spec *unit_spec(const char *text) {
    Diagnostics diagnostics = {0};
    Document *document = load_source(span_of(text).source, &(LoadOptions){0}, &diagnostics);
    require_clean(&diagnostics);
    return LIST_LAST(document->specs);
}

Term *unit_term(Spec *spec, const char *text) {
    Diagnostics diagnostics = {0};
    Setting setting = {.spec = spec, .allows_new_variables = true, .allows_private = true};
    Term *term = load_term(span_of(text), &setting, &diagnostics);
    require_clean(&diagnostics);
    return term;
}

Formula *unit_formula(Spec *spec, const char *text) {
    Diagnostics diagnostics = {0};
    Setting setting = {.spec = spec, .allows_private = true};
    Formula *formula = load_formula(span_of(text), &setting, &diagnostics);
    require_clean(&diagnostics);
    return formula;
}

Op *unit_op(Spec *spec, const char *name) {
    Diagnostics diagnostics = {0};
    Op *op = spec_find_op(spec, name, (OpList){0}, (Span){0}, &diagnostics);
    require_clean(&diagnostics);
    return op;
}

static int start_tests(void *context) {
    (void)context;
    return unit_run() != 0;
}

int main(void) {
    return memory_run(start_tests, NULL);
}
