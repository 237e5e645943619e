// REC-2017 text as trees. The format goes by lines, and a line's section decides its form.
#ifndef ASPIK_SYNTAX_REC_H
#define ASPIK_SYNTAX_REC_H

#include "syntax/reading.h"

// Small, since a file may hold millions.
typedef struct RecTerm {
    Word name;
    struct RecTerm *arguments; // the first one
    struct RecTerm *next;      // the next argument of the same call
} RecTerm;

typedef struct RecCondition {
    RecTerm *left;
    RecTerm *right;
    bool is_equal; // `-><-` and not `->/<-`
} RecCondition;

typedef LIST(RecCondition) RecConditionList;

typedef enum RecSection {
    REC_NO_SECTION,
    REC_SORTS,
    REC_CONSTRUCTORS,
    REC_OPERATIONS,
    REC_VARIABLES,
    REC_RULES,
    REC_EVALUATIONS,
    REC_ENDED,
} RecSection;

// One line; its section tells which fields it has.
typedef struct RecLine {
    RecSection section;
    Span span;
    WordList names; // what a declaration declares
    WordList arguments;
    Word sort;
    RecTerm *left; // of a rule, or the term to evaluate
    RecTerm *right;
    RecConditionList conditions;
} RecLine;

// A file with all that it includes.
typedef struct RecText {
    const char *name;   // after REC-SPEC
    RecSection section; // the one being read
    LIST(RecLine *) lines;
    // Has to call `rec_add_source` on the file that the span names, or report why it cannot.
    void (*include)(void *context, Span name);
    void *context;
    Diagnostics *diagnostics;
} RecText;

// Appends the source's lines to the text, and reports what is wrong.
void rec_add_source(RecText *text, Source *source);

// The span as a term in ASPIK's kind of tree, or NULL, without a report, if it is no REC term.
Expression *rec_parse_term(Span span);

// What the scanner and the parser share.
typedef struct RecParser {
    RecText *text;
    Span span;
    void *scanner;
    int offset;
    int depth;       // of brackets
    Word lone_word;  // the last line, if that was one word
    Word first_word; // of this line
    int tokens_in_line;
} RecParser;

// Scans and parses the parser's span.
void rec_read(RecParser *parser);

// Records a line, which is of the current section unless it names another.
void rec_add_line(RecParser *parser, RecLine line, Extent extent);

// Reports a syntax error.
void rec_report_unexpected(RecParser *parser, Extent found, StringList expected);

#endif
