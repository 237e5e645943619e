/* The tokens of REC-2017. Each line that holds an item opens with a token for its section. */
%option reentrant prefix="rec_" extra-type="RecParser *" 8bit
%option noyywrap nounput noinput nodefault never-interactive batch warn

%top{
#include "grammar/rec.tab.h"
#include "base/limits.h"

#include <string.h>
}

%{
#define YY_DECL static int scan(yyscan_t yyscanner)
#define YY_FATAL_ERROR(message) ((void)yy_fatal_error, limit_reached("%s", message))
#define YY_USER_ACTION yyextra->offset += yyleng;
#define SPAN ((Span){yyextra->span.source, yyextra->offset - yyleng, yyextra->offset})
#define REFUSE(...) report_error(yyextra->text->diagnostics, SPAN, __VA_ARGS__)
#define SECTION(kind) do { yyextra->text->section = kind; BEGIN(LINE); return REC_SECTION_WORD; } while (0)

static int line_opener(RecSection section) {
    static const int openers[] = {
        [REC_NO_SECTION] = REC_STRAY_LINE,     [REC_SORTS] = REC_SORTS_LINE,
        [REC_CONSTRUCTORS] = REC_OP_LINE,      [REC_OPERATIONS] = REC_OP_LINE,
        [REC_VARIABLES] = REC_VARIABLES_LINE,  [REC_RULES] = REC_RULE_LINE,
        [REC_EVALUATIONS] = REC_TERM_LINE,     [REC_ENDED] = REC_STRAY_LINE,
    };
    return openers[section];
}

static void include(RecParser *parser, Span directive) {
    const char *text = directive.source->text;
    Span name = {directive.source, (int)(strchr(text + directive.start, '"') + 1 - text), directive.end - 1};
    if (parser->text->include) {
        parser->text->include(parser->text->context, name);
    } else {
        report_error(parser->text->diagnostics, directive, "`#include` stands only in a file");
    }
}
%}

/* INITIAL is the start of a line. */
%x LINE

BLANK [ \t\f\v\r]
WIDE  [\xc2-\xf4][\x80-\xbf]{1,3}
NAME  ([A-Za-z]|{WIDE})([A-Za-z0-9_'"]|{WIDE})*

%%

<*>{BLANK}+|"%".*       ;
\n                      ;
"#"{BLANK}*"include"{BLANK}*\"[^"\n]+\" { include(yyextra, SPAN); }
"#".*                   REFUSE("expected `#include \"FILE\"`");
"REC-SPEC"              { BEGIN(LINE); return REC_HEADING; }
"SORTS"                 SECTION(REC_SORTS);
"CONS"                  SECTION(REC_CONSTRUCTORS);
"OPNS"                  SECTION(REC_OPERATIONS);
"VARS"                  SECTION(REC_VARIABLES);
"RULES"                 SECTION(REC_RULES);
"EVAL"                  SECTION(REC_EVALUATIONS);
"END-SPEC"              SECTION(REC_ENDED);
"OPS"                   { REFUSE("OPS is from REC-2008: put constructors under CONS and other operations under OPNS");
                          return REC_END; }
"get normal form for:"  { BEGIN(LINE); return REC_TERM_LINE; } /* REC-2008's form of an EVAL term */
"META"                  { REFUSE("a META block is a program that writes terms: run it, and put its output here");
                          return REC_END; }
{NAME}|.                { if (yyextra->text->section == REC_ENDED) {
                              diagnostic_note(REFUSE("expected nothing after END-SPEC"),
                                              "the terms to evaluate stand under EVAL");
                              return REC_END;
                          }
                          yyextra->offset -= yyleng;
                          yyless(0);
                          BEGIN(LINE);
                          return line_opener(yyextra->text->section); }

<LINE>{
\n                      { BEGIN(INITIAL); yyextra->depth = 0; return REC_NEWLINE; }
<<EOF>>                 { BEGIN(INITIAL); yyleng = 0; return REC_NEWLINE; }
"("                     { if (++yyextra->depth > NESTING_MOST) {
                              report_deep_nesting(yyextra->text->diagnostics, SPAN);
                          }
                          return REC_OPEN; }
")"                     { yyextra->depth--; return REC_CLOSE; }
[,;]                    return REC_COMMA;
":"                     return REC_COLON;
"->"|"→"                return REC_ARROW;
"-><-"                  return REC_JOINS;
"->/<-"                 return REC_DIFFERS;
"if"                    return REC_IF;
"and-if"                return REC_AND_IF;
{NAME}                  return name_length(SPAN) == yyleng ? REC_NAME : REC_OTHER;
[A-Za-z]+("-"[A-Za-z]+)+|[0-9]+|. return REC_OTHER;
}

%%

// Keeps the words that a message about a misspelled section word needs.
static void remember(RecParser *parser, int kind, Word word) {
    if (kind == REC_NEWLINE) {
        return;
    }
    if (kind >= REC_HEADING && kind <= REC_TERM_LINE) {
        parser->lone_word = parser->tokens_in_line == 1 ? parser->first_word : (Word){0};
        parser->first_word = (Word){0};
        parser->tokens_in_line = 0;
    } else if (parser->tokens_in_line++ == 0) {
        parser->first_word = word;
    }
}

int rec_next_token(REC_STYPE *value, Extent *extent, RecParser *parser) {
    Diagnostics *diagnostics = parser->text->diagnostics;
    int kind = diagnostics_are_full(diagnostics) ? REC_END : scan(parser->scanner);
    int length = kind == REC_END ? 0 : rec_get_leng(parser->scanner);
    *extent = (Extent){parser->offset - length, parser->offset};
    Word word = {NULL, *extent};
    if (kind == REC_NAME) {
        name_is_within_limit(diagnostics, span_of(parser->span.source, *extent));
        word.text = name_intern_bytes(rec_get_text(parser->scanner), length);
    }
    value->REC_NAME = word;
    remember(parser, kind, word);
    return kind;
}

void rec_read(RecParser *parser) {
    Span span = parser->span;
    if (rec_lex_init_extra(parser, &parser->scanner)) {
        limit_reached("out of memory");
    }
    parser->offset = span.start;
    rec__scan_bytes(span.source->text + span.start, span.end - span.start, parser->scanner);
    rec_parse(parser);
    rec_lex_destroy(parser->scanner);
}
