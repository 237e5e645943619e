// The state of printing and the names of variables: what print.c and print_term.c share.
#ifndef ASPIK_CORE_PRINTER_H
#define ASPIK_CORE_PRINTER_H

#include "base/layout.h"
#include "core/print.h"

// How tightly a form binds, loosest first.
typedef enum Level {
    LEVEL_BINDER,
    LEVEL_IFF,
    LEVEL_IMPLIES,
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_NOT,
    LEVEL_COMPARISON,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_SIGN,
    LEVEL_ATOM,
} Level;

typedef struct Printer {
    PrintOptions options;
    Layout layout;
    Map names; // variable in scope -> its name
    Map taken; // the names of those variables, and of the ops in the text
    Path path;
    LIST(Mark *) marks;
    int pattern_depth; // above 0 within a pattern, which gets no marks and no sorts
    bool is_value;     // the whole text is a value, so an empty list is `[]`
} Printer;

// What `printer_leave` returns to.
typedef struct NameScope {
    int name_count;
    int taken_count;
} NameScope;

// Starts a text that calls these ops and has these free variables.
Printer printer_new(PrintOptions options, OpList ops, TermList variables);

// Names variables until `printer_leave`. A wildcard stays `_` unless `body` uses it.
NameScope printer_bind(Printer *printer, TermList variables, Term *body);
void printer_leave(Printer *printer, NameScope scope);

// Adds a term, in brackets if it binds more loosely than `level`.
void printer_term(Printer *printer, Term *term, Level level);

// The same for the child of the term at the current path.
void printer_child(Printer *printer, Term *term, int index, Level level);

// Adds a pattern whose variables are bound.
void printer_pattern(Printer *printer, Term *pattern);

// Adds a term where nothing around it tells the reader its sort; `other` may, if it is not NULL.
void printer_unguided(Printer *printer, Term *term, Term *other, Level level);

// Appends the text and hands over the marks.
void printer_finish(Printer *printer, Text *text);

#endif
