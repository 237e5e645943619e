// The state that ASPIK's scanner and parser share. The text is scanned whole before it is parsed,
// because what a `*` means depends on what follows it.
#ifndef ASPIK_SYNTAX_TOKENS_H
#define ASPIK_SYNTAX_TOKENS_H

#include "syntax/reading.h"

typedef struct Token {
    short kind;
    bool is_in_mapping; // within the brackets of an instantiation, where `ops` opens no section
    Extent extent;
} Token;

typedef struct Parser {
    Span span;
    Diagnostics *diagnostics;

    // Scanning
    int offset;
    int comment_start;
    bool is_in_use;
    int mapping_depth; // the brackets that are open in a `use`
    Token *tokens;     // to be freed; the last one is the end of the text
    int token_count;
    int token_capacity;

    // Parsing
    IntList preamble; // kinds of tokens to hand out first, the last one first
    int next;
    SpecSyntaxList specs;
    SpecSyntax *spec;
    bool is_private;
    bool is_under_axioms;
    Expression *expression;
} Parser;

// Fills `tokens`, and tells whether every character belongs to one.
bool tokens_scan(Parser *parser);

// Adds a token, as the scanner finds it.
void tokens_add(Parser *parser, int kind, Extent extent);

// Turns each `*` that starts an arm of a `case` into a `|`. False if brackets nest too deep.
bool tokens_mark_arms(Parser *parser);

// After a syntax error, moves on to the next section, or to the next item of this one that starts
// a line, and sets the preamble that leads the parser there. False if there is no such place.
bool tokens_resume(Parser *parser, int previous_start);

// Reports that the last token handed out is none of those named.
void tokens_report_unexpected(Parser *parser, StringList expected);

#endif
