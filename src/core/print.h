// Terms, formulas and definitions as text that the reader accepts.
#ifndef ASPIK_CORE_PRINT_H
#define ASPIK_CORE_PRINT_H

#include "base/text.h"
#include "core/formula.h"
#include "core/subterms.h"

// Where a subterm stands in the printed text, in bytes.
typedef struct Mark {
    Path path; // from the printed term, or from the definition's body
    Term *term;
    int start;
    int end;
} Mark;

typedef LIST(Mark) MarkList;

// `{0}` prints on one line.
typedef struct PrintOptions {
    int width;        // break lines to stay within this many columns
    int indent;       // the column at which the text starts
    bool is_explicit; // state the sort of each term that overloading could make ambiguous
    MarkList *marks;  // receives each printed subterm, parents first
    Map *names;       // receives variable term -> printed name; names given in it are kept
} PrintOptions;

// Each appends to the text. Variables are renamed where they would hide another or an op.
void print_term(Text *text, Term *term, PrintOptions options);
void print_formula(Text *text, Formula *formula, PrintOptions options);
void print_definition(Text *text, Op *op, const Definition *definition, PrintOptions options);

// Each on one line. A declaration reads `name: sort sort -> sort`.
const char *term_text(Term *term);
const char *formula_text(Formula *formula);
const char *declaration_text(const Op *op);

#endif
