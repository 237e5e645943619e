/* The grammar of REC-2017. Actions only build trees. After an error, the next line is read. */
%require "3.6"
%define api.pure full
%define api.prefix {rec_}
%define api.token.prefix {REC_}
%define api.value.type union
%define api.location.type {Extent}
%define parse.lac full
%define parse.error custom
%locations
%param {RecParser *parser}
%expect 0

%code requires {
#include "syntax/rec.h"

typedef struct RecArguments {
    RecTerm *first;
    RecTerm *last;
} RecArguments;
}

%code provides {
// Hands the parser its next token.
int rec_next_token(REC_STYPE *value, Extent *extent, RecParser *parser);
}

%code {
#undef yylex
#define yylex rec_next_token

static void rec_error(const Extent *extent, RecParser *parser, const char *message);

static RecTerm *term_new(Word name, RecTerm *arguments) {
    RecTerm *term = NEW(RecTerm);
    *term = (RecTerm){name, arguments, NULL};
    return term;
}
}

%token END 0 "the end of the text"
%token HEADING "`REC-SPEC`" SECTION_WORD "a section word"
%token STRAY_LINE SORTS_LINE OP_LINE VARIABLES_LINE RULE_LINE TERM_LINE
%token <Word> NAME "a name"
%token NEWLINE "the end of the line" OPEN "`(`" CLOSE "`)`" COMMA "`,`" COLON "`:`" ARROW "`->`"
%token JOINS "`-><-`" DIFFERS "`->/<-`" IF "`if`" AND_IF "`and-if`" OTHER
/* No text gives this token: it words the error for a line outside every section. */
%token NOTHING "`REC-SPEC` or a section word such as `SORTS`"

%type <WordList> names
%type <RecTerm *> term
%type <RecArguments> arguments
%type <RecCondition> condition
%type <RecConditionList> conditions guard

%%

lines: %empty | lines line NEWLINE | lines error NEWLINE { yyerrok; } ;

line
    : HEADING NAME { parser->text->name = $2.text; }
    | SECTION_WORD
    | STRAY_LINE NOTHING
    | SORTS_LINE names { rec_add_line(parser, (RecLine){.names = $2}, @$); }
    | OP_LINE NAME COLON names ARROW NAME {
        RecLine line = {.arguments = $4, .sort = $6};
        LIST_PUSH(line.names, $2);
        rec_add_line(parser, line, @$);
    }
    | VARIABLES_LINE names COLON NAME {
        rec_add_line(parser, (RecLine){.names = $2, .sort = $4}, @$);
    }
    | RULE_LINE term ARROW term guard {
        rec_add_line(parser, (RecLine){.left = $2, .right = $4, .conditions = $5}, @$);
    }
    | TERM_LINE term { rec_add_line(parser, (RecLine){REC_EVALUATIONS, .left = $2}, @$); }
    ;

names
    : %empty { $$ = (WordList){0}; }
    | names NAME { $$ = $1; LIST_PUSH($$, $2); }
    ;

guard: %empty { $$ = (RecConditionList){0}; } | IF conditions { $$ = $2; } ;

conditions
    : condition { $$ = (RecConditionList){0}; LIST_PUSH($$, $1); }
    | conditions AND_IF condition { $$ = $1; LIST_PUSH($$, $3); }
    ;

condition
    : term JOINS term { $$ = (RecCondition){$1, $3, true}; }
    | term DIFFERS term { $$ = (RecCondition){$1, $3, false}; }
    ;

term
    : NAME { $$ = term_new($1, NULL); }
    | NAME OPEN arguments CLOSE { $$ = term_new($1, $3.first); }
    ;

arguments
    : term { $$ = (RecArguments){$1, $1}; }
    | arguments COMMA term { $1.last->next = $3; $$ = (RecArguments){$1.first, $3}; }
    ;

%%

static int yyreport_syntax_error(const yypcontext_t *context, RecParser *parser) {
    yysymbol_kind_t kinds[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, kinds, YYNTOKENS);
    StringList expected = {0};
    for (int index = 0; index < count; index++) {
        LIST_PUSH(expected, yysymbol_name(kinds[index]));
    }
    if (!diagnostics_are_full(parser->text->diagnostics)) {
        rec_report_unexpected(parser, *yypcontext_location(context), expected);
    }
    return 0;
}

// Syntax errors go elsewhere, so this is called only when the stack is full.
static void rec_error(const Extent *extent, RecParser *parser, const char *message) {
    (void)message;
    report_deep_nesting(parser->text->diagnostics, span_of(parser->span.source, *extent));
}
