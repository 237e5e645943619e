// What the two halves of translation share.
#ifndef ASPIK_LOWER_TRANSLATOR_H
#define ASPIK_LOWER_TRANSLATOR_H

#include "lower/builder.h"

// One use of a definition.
typedef struct Scope {
    Op *op;
    const Definition *definition;
    Map values;        // variable -> Local *
    const void *epoch; // changes when a variable takes another value
} Scope;

typedef struct Translator {
    Builder builder;
    Op *root;
    Scope *scope;
    Map leads_to_call; // Term * -> itself or NULL
    int work;
    int unfolding; // how many calls around this point were unfolded
    int effects;   // how many steps with effects there are so far
} Translator;

// Where the values of a term go.
typedef struct Outlet {
    ExitList exits;
    bool is_final; // they are returned, at most under constructors and additions
} Outlet;

// translate.c: adds the term's exits to the outlet. For a call of a defined op, this and the like
// below return the question that its value answers, and otherwise NULL.
Question *translate_term(Translator *translator, Term *term, Outlet *outlet);

// translate.c: the value of a term, or NULL if it never has one.
Local *translate_value(Translator *translator, Term *term);

// translate.c: makes the current block, if there is one, an exit with this value.
void translate_exit(Translator *translator, Outlet *outlet, Local *value);

// translate.c: the op's definition in a scope of its own.
void translate_body(Translator *translator, Op *op, LocalList arguments, Outlet *outlet);

// translate.c: who is to blame if the term fails.
Blame translate_blame(const Translator *translator, Term *term, const char *reason);

// calls.c: a call, and one whose arguments have been evaluated.
Question *translate_call(Translator *translator, Term *term, Outlet *outlet);
Question *translate_application(Translator *translator, Term *term, LocalList arguments,
                                Outlet *outlet);

#endif
