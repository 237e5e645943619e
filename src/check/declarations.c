#include "check/declarations.h"

#include "base/limits.h"
#include "core/print.h"

typedef struct Declarer {
    Spec *spec;
    bool is_built_in;
    Map sorts; // name -> Sort *
    Map ops;   // name -> OpList *
    Diagnostics *diagnostics;
} Declarer;

static Span word_span(const Declarer *declarer, Word word) {
    return span_of(declarer->spec->span.source, word.extent);
}

static Sort *built_in_sort(const char *name) {
    Sort *sorts[] = {sort_bool(), sort_nat(), sort_int()};
    for (int index = 0; index < COUNT_OF(sorts); index++) {
        if (sorts[index]->name == name) {
            return sorts[index];
        }
    }
    UNREACHABLE();
}

static Op *built_in_op(const char *name, SortList arguments, const Sort *result) {
    FOR_EACH (Op *, constructor, result->constructors) {
        if (constructor->name == name) {
            return constructor;
        }
    }
    for (Primitive primitive = PRIMITIVE_NOT; primitive <= PRIMITIVE_TO_NAT; primitive++) {
        Op *op = op_primitive(primitive, arguments.items[0]);
        if (op && op->name == name && op->result == result &&
            sorts_are_same(op->arguments, arguments)) {
            return op;
        }
    }
    UNREACHABLE();
}

static void report_twice(Declarer *declarer, Word name, const char *what, Span first) {
    Diagnostic *error = report_error(declarer->diagnostics, word_span(declarer, name),
                                     "`%s` is declared twice", what);
    diagnostic_note(error, "first in line %d", span_position(first).line);
}

static void declare_sort(Declarer *declarer, Word name) {
    Sort *sort = map_get(&declarer->sorts, name.text);
    if (sort) {
        report_twice(declarer, name, name.text, sort->span);
        return;
    }
    if (declarer->is_built_in) {
        sort = built_in_sort(name.text);
    } else {
        sort = sort_new(name.text);
        sort->spec = declarer->spec;
        sort->span = word_span(declarer, name);
    }
    map_put(&declarer->sorts, name.text, sort);
    scope_add_sort(declarer->spec, sort);
}

static bool is_among(const char *name, const char *const *names) {
    while (*names && !string_equal(name, *names)) {
        names++;
    }
    return *names;
}

// Whether the declaration makes an op. One of equality is allowed and adds nothing.
static bool check_symbol(Declarer *declarer, Word name, SortList arguments, const Sort *result) {
    static const char *const equalities[] = {"=", "/=", NULL};
    static const char *const connectives[] = {"and", "or", "not", NULL};
    static const char *const infixes[] = {"<", "<=", ">", ">=", "+", "-", "*", "div", "mod", NULL};
    Span span = word_span(declarer, name);
    if (is_among(name.text, equalities)) {
        if (arguments.count != 2 || arguments.items[0] != arguments.items[1] ||
            result != sort_bool()) {
            report_error(declarer->diagnostics, span,
                         "`%s` is structural: it takes two values of one sort and gives `bool`",
                         name.text);
        }
        return false;
    }
    if (is_among(name.text, connectives)) {
        report_error(declarer->diagnostics, span, "`%s` has a fixed meaning and cannot be declared",
                     name.text);
        return false;
    }
    if (is_among(name.text, infixes) && arguments.count != 2 &&
        !(arguments.count == 1 && string_equal(name.text, "-"))) {
        report_error(declarer->diagnostics, span, "`%s` is infix, so it takes two arguments",
                     name.text);
        return false;
    }
    return true;
}

static void declare_op(Declarer *declarer, Word name, const Op *pattern) {
    if (declarer->is_built_in) {
        scope_add_op(declarer->spec, built_in_op(name.text, pattern->arguments, pattern->result));
        return;
    }
    if (!check_symbol(declarer, name, pattern->arguments, pattern->result)) {
        return;
    }
    OpList *namesakes = map_get(&declarer->ops, name.text);
    if (!namesakes) {
        namesakes = NEW(OpList);
        map_put(&declarer->ops, name.text, namesakes);
    }
    FOR_EACH (Op *, other, *namesakes) {
        if (other->result == pattern->result &&
            sorts_are_same(other->arguments, pattern->arguments)) {
            report_twice(declarer, name, declaration_text(other), other->span);
            return;
        }
    }
    Op *op = op_new(name.text, pattern->arguments, pattern->result);
    op->is_private = pattern->is_private;
    op->spec = declarer->spec;
    op->span = word_span(declarer, name);
    LIST_PUSH(*namesakes, op);
    scope_add_op(declarer->spec, op);
}

static Sort *read_sort(Declarer *declarer, const SortSyntax *syntax) {
    return scope_read_sort(declarer->spec, (SortList){0}, syntax, declarer->spec->span.source,
                           declarer->diagnostics);
}

static void declare_ops(Declarer *declarer, const Declaration *declaration) {
    int errors_before = declarer->diagnostics->error_count;
    Op pattern = {.is_private = declaration->is_private};
    FOR_EACH (SortSyntax *, argument, declaration->arguments) {
        LIST_PUSH(pattern.arguments, read_sort(declarer, argument));
    }
    pattern.result = read_sort(declarer, declaration->result);
    if (declarer->diagnostics->error_count > errors_before) {
        return;
    }
    FOR_EACH (Word, name, declaration->names) {
        declare_op(declarer, name, &pattern);
    }
}

static void report_no_constructor(Declarer *declarer, Word name) {
    Spec *spec = declarer->spec;
    Span span = word_span(declarer, name);
    const OpList *own = map_get(&declarer->ops, name.text);
    if (own) {
        report_error(declarer->diagnostics, span,
                     "`%s` cannot be a constructor: its sort `%s` is not declared in %s", name.text,
                     own->items[0]->result->name, spec->name);
        return;
    }
    Diagnostic *error = report_error(declarer->diagnostics, span, "`%s` is not declared in %s",
                                     name.text, spec->name);
    if (!diagnostics_are_full(declarer->diagnostics)) {
        diagnostic_suggest(error, name.text, scope_op_names(spec));
    }
}

// The name stands for each of the spec's own ops that gives one of its own sorts.
static void declare_constructor(Declarer *declarer, Word name) {
    const OpList *own = map_get(&declarer->ops, name.text);
    bool is_found = false;
    for (int index = 0; own && index < own->count; index++) {
        Op *op = own->items[index];
        if (op->result->spec == declarer->spec) {
            is_found = true;
            if (op->kind == OP_LOOSE) {
                sort_add_constructor(op);
            }
        }
    }
    if (!is_found) {
        report_no_constructor(declarer, name);
    }
}

static void note_needs(Map *waiting, const Map *sorts, const Sort *needed, Op *constructor,
                       int *unmet) {
    if (needed->kind == SORT_TUPLE) {
        FOR_EACH (Sort *, component, needed->constructors.items[0]->arguments) {
            note_needs(waiting, sorts, component, constructor, unmet);
        }
    } else if (needed->kind == SORT_DATA && map_has(sorts, needed)) {
        if (!map_has(waiting, needed)) {
            map_put(waiting, needed, NEW(OpList));
        }
        OpList *waiters = map_get(waiting, needed);
        LIST_PUSH(*waiters, constructor);
        ++*unmet;
    }
}

void report_sorts_without_values(SortList sorts, Diagnostics *diagnostics) {
    Map members = {0};
    FOR_EACH (Sort *, sort, sorts) {
        map_add(&members, sort);
    }
    Map waiting = {0};   // Sort * -> the constructors that need a value of it
    Map unmet = {0};     // Op * -> how many values it still needs
    Map inhabited = {0}; // grows as it is walked
    FOR_EACH (Sort *, sort, sorts) {
        FOR_EACH (Op *, constructor, sort->constructors) {
            int *count = NEW(int);
            FOR_EACH (Sort *, field, constructor->arguments) {
                note_needs(&waiting, &members, field, constructor, count);
            }
            map_put(&unmet, constructor, count);
            if (*count == 0) {
                map_add(&inhabited, sort);
            }
        }
    }
    FOR_EACH (MapEntry, entry, inhabited.entries) {
        const OpList *waiters = map_get(&waiting, entry.key);
        for (int index = 0; waiters && index < waiters->count; index++) {
            int *count = map_get(&unmet, waiters->items[index]);
            if (--*count == 0) {
                map_add(&inhabited, waiters->items[index]->result);
            }
        }
    }

    FOR_EACH (Sort *, sort, sorts) {
        if (sort->kind == SORT_DATA && !map_has(&inhabited, sort)) {
            report_error(
                diagnostics, sort->span,
                "`%s` has no values: each constructor needs one that cannot be built first",
                sort->name);
        }
    }
}

bool declarations_check(Spec *spec, bool is_built_in, Diagnostics *diagnostics) {
    Declarer declarer = {.spec = spec, .is_built_in = is_built_in, .diagnostics = diagnostics};
    const SpecSyntax *syntax = spec->scope->syntax;
    int errors_before = diagnostics->error_count;
    FOR_EACH (Word, name, syntax->sorts) {
        declare_sort(&declarer, name);
    }
    FOR_EACH (Declaration *, declaration, syntax->declarations) {
        declare_ops(&declarer, declaration);
    }
    if (diagnostics->error_count > errors_before) {
        return false;
    }
    FOR_EACH (Word, name, syntax->constructors) {
        declare_constructor(&declarer, name);
    }
    if (diagnostics->error_count > errors_before) {
        return false;
    }
    report_sorts_without_values(spec->own.sorts, diagnostics);
    return true;
}
