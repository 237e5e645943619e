#include "core/printer.h"

#include <string.h>

static const char *unused_name(const Printer *printer, const char *wanted) {
    const char *name = wanted;
    for (int attempt = 1; map_has(&printer->taken, name) || name_is_constant(name); attempt++) {
        // Counting from 1 every time would be quadratic in the depth of nesting.
        int number = attempt < 10 ? attempt : attempt + printer->taken.entries.count;
        const char *mark = string_ends_with(wanted, "?") ? "?" : "";
        int length = (int)(strlen(wanted) - strlen(mark));
        name = name_intern(string_format("%.*s%d%s", length, wanted, number, mark));
    }
    return name;
}

static const char *choose_name(const Printer *printer, Term *variable, Term *body) {
    const char *given = printer->options.names ? map_get(printer->options.names, variable) : NULL;
    const char *wanted = given ? name_intern(given) : variable->variable->name;
    if (!string_equal(wanted, "_")) {
        return unused_name(printer, wanted);
    }
    return !body || term_contains(body, variable) ? unused_name(printer, name_intern("x")) : wanted;
}

NameScope printer_bind(Printer *printer, TermList variables, Term *body) {
    NameScope scope = {printer->names.entries.count, printer->taken.entries.count};
    FOR_EACH (Term *, variable, variables) {
        const char *name = map_get(&printer->names, variable);
        if (name && !string_equal(name, "_")) {
            continue; // bound again: the name hides the outer one just as the variable does
        }
        name = choose_name(printer, variable, body);
        map_put(&printer->names, variable, name);
        map_add(&printer->taken, name);
        if (printer->options.names && !map_has(printer->options.names, variable)) {
            map_put(printer->options.names, variable, name);
        }
    }
    return scope;
}

void printer_leave(Printer *printer, NameScope scope) {
    map_truncate(&printer->names, scope.name_count);
    map_truncate(&printer->taken, scope.taken_count);
}

Printer printer_new(PrintOptions options, OpList ops, TermList variables) {
    Printer printer = {.options = options};
    FOR_EACH (Op *, op, ops) {
        if (op->result->kind != SORT_TUPLE || op->kind != OP_CONSTRUCTOR) {
            map_add(&printer.taken, op->name);
        }
    }
    // A name that was given stands for one variable through a series of texts.
    for (int i = 0; options.names && i < options.names->entries.count; i++) {
        MapEntry given = options.names->entries.items[i];
        const char *name = name_intern(given.value);
        if (terms_index(variables, given.key) >= 0 && !string_equal(name, "_") &&
            map_add(&printer.taken, name)) {
            map_put(&printer.names, given.key, name);
        }
    }
    printer_bind(&printer, variables, NULL);
    return printer;
}

void printer_finish(Printer *printer, Text *text) {
    layout_write(&printer->layout, text, printer->options.indent, printer->options.width);
    FOR_EACH (Mark *, mark, printer->marks) {
        LIST_PUSH(*printer->options.marks, *mark);
    }
}
