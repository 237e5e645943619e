/* The tokens of ASPIK. */
%option reentrant prefix="aspik_" extra-type="Parser *" 8bit fast
%option noyywrap nounput noinput nodefault never-interactive batch warn

%top{
#include "grammar/aspik.tab.h"
#include "base/limits.h"
}

%{
#define YY_DECL static int scan(yyscan_t yyscanner)
#define YY_FATAL_ERROR(message) ((void)yy_fatal_error, limit_reached("%s", message))
#define YY_USER_ACTION yyextra->offset += yyleng;
#define HERE ((Extent){yyextra->offset - yyleng, yyextra->offset})
#define SPAN span_of(yyextra->span.source, HERE)
#define ADD(kind) tokens_add(yyextra, TOKEN_##kind, HERE)
#define FOREIGN(own) report_error(yyextra->diagnostics, SPAN, "`%s` is no operator here: write `%s`", yytext, own)
#define KEEP_ONLY(length) do { yyextra->offset -= yyleng - (length); yyless(length); } while (0)

/* A section word ends a `use`, unless it stands in the brackets of an instantiation. */
#define SECTION(kind) do { ADD(kind); yyextra->is_in_use &= yyextra->mapping_depth > 0; BEGIN(INITIAL); } while (0)
#define LAST_SECTION(kind) do { yyextra->mapping_depth = 0; SECTION(kind); } while (0)
%}

/* In SPEC_NAMES a `-` joins words. */
%s SPEC_NAMES
%x COMMENT SPEC_COMMENT

TAIL        [\x80-\xbf]
WIDE        [\xc2-\xdf]{TAIL}|[\xe0-\xef]{TAIL}{2}|[\xf0-\xf4]{TAIL}{3}
/* Leaves out the blocks of ¬, arrows and mathematical operators; `name_length` sees to the rest. */
WIDE_LETTER \xc2[\x80-\xab\xad-\xbf]|[\xc3-\xdf]{TAIL}|\xe2[\x80-\x85\x8c-\xbf]{TAIL}|[\xe0\xe1\xe3-\xef]{TAIL}{2}|[\xf0-\xf4]{TAIL}{3}
LETTER      [A-Za-z]|{WIDE_LETTER}
INNER       {LETTER}|[0-9_']

%%

[ \t\n\f\v\r]+          ;
"//".*                  ;
"/*"                    { yyextra->comment_start = HERE.start;
                          BEGIN(YY_START == SPEC_NAMES ? SPEC_COMMENT : COMMENT); }
<COMMENT,SPEC_COMMENT>{
"*/"                    BEGIN(YY_START == SPEC_COMMENT ? SPEC_NAMES : INITIAL);
[^*]+|"*"               ;
<<EOF>>                 { int start = yyextra->comment_start;
                          report_error(yyextra->diagnostics, (Span){yyextra->span.source, start, start + 2},
                                       "this comment is never closed: expected `*/`");
                          return 0; }
}

"spec"                  { LAST_SECTION(SPEC); BEGIN(SPEC_NAMES); }
"use"                   { LAST_SECTION(USE); yyextra->is_in_use = true; BEGIN(SPEC_NAMES); }
"body"                  LAST_SECTION(BODY);
"endspec"               LAST_SECTION(ENDSPEC);
"props"                 LAST_SECTION(PROPS);
"axioms"                LAST_SECTION(AXIOMS);
"sorts"                 SECTION(SORTS);
"ops"                   SECTION(OPS);
"rename"                SECTION(RENAME);
"private"               ADD(PRIVATE);
"constructors"          ADD(CONSTRUCTORS);
"define"                ADD(DEFINE);
"if"                    ADD(IF);
"then"                  ADD(THEN);
"else"                  ADD(ELSE);
"let"                   ADD(LET);
"in"|"∈"                ADD(IN);
"case"                  ADD(CASE);
"is"                    ADD(IS);
"otherwise"             ADD(OTHERWISE);
"esac"                  ADD(ESAC);
"all"|"∀"               ADD(ALL);
"ex"|"∃"                ADD(EX);
"defined"               ADD(DEFINED);
"and"|"∧"               ADD(AND);
"or"|"∨"                ADD(OR);
"not"|"¬"               ADD(NOT);
"div"                   ADD(DIV);
"mod"                   ADD(MOD);
"error"                 ADD(ERROR);
"error-"[A-Za-z(\xc3-\xf4] { KEEP_ONLY(6); ADD(ERROR_OF); }

"->"|"→"                ADD(ARROW);
"<->"|"↔"               ADD(IFF);
"="                     ADD(EQUAL);
"/="|"!="|"≠"           ADD(UNEQUAL);
"<"                     ADD(LESS);
"<="|"≤"                ADD(LESS_EQUAL);
">"                     ADD(GREATER);
">="|"≥"                ADD(GREATER_EQUAL);
"+"                     ADD(PLUS);
"-"                     ADD(MINUS);
"*"                     ADD(TIMES);
"|"                     ADD(BAR);
","                     ADD(COMMA);
":"                     ADD(COLON);
"_"                     ADD(WILDCARD);
"["                     ADD(OPEN_LIST);
"]"                     ADD(CLOSE_LIST);
"("                     { ADD(OPEN); yyextra->mapping_depth += yyextra->is_in_use; }
")"                     { ADD(CLOSE);
                          if (yyextra->mapping_depth > 0 && --yyextra->mapping_depth == 0) {
                              BEGIN(SPEC_NAMES);
                          } }

"=="                    { if (yyextra->mapping_depth > 0) { /* as in `ops same==` */
                              KEEP_ONLY(1);
                              ADD(EQUAL);
                          } else {
                              FOREIGN("=");
                          } }
"<>"                    FOREIGN("/=");
"&&"|"&"                FOREIGN("and");
"||"                    FOREIGN("or");
"!"                     FOREIGN("not");
"%"                     FOREIGN("mod");
"/"                     FOREIGN("div");

[0-9]+                  { if (yyleng > NUMERAL_DIGITS_MOST) {
                              report_limit(yyextra->diagnostics, SPAN,
                                           "this numeral is longer than the limit of %d digits",
                                           NUMERAL_DIGITS_MOST);
                          }
                          ADD(NUMERAL); }
<SPEC_NAMES>{LETTER}{INNER}*("-"{INNER}+)+ |
{LETTER}{INNER}*"?"?    { Span name = SPAN;
                          int length = name_length(name);
                          if (length < yyleng) {
                              name.start += length;
                              report_stray_character(yyextra->diagnostics, name);
                          }
                          name_is_within_limit(yyextra->diagnostics, name);
                          ADD(NAME); }
{WIDE}|.                { report_stray_character(yyextra->diagnostics, SPAN);
                          if (diagnostics_are_full(yyextra->diagnostics)) {
                              return 0;
                          } }

%%

bool tokens_scan(Parser *parser) {
    Span span = parser->span;
    int errors_before = parser->diagnostics->error_count;
    yyscan_t scanner;
    if (aspik_lex_init_extra(parser, &scanner)) {
        limit_reached("out of memory");
    }
    parser->offset = span.start;
    aspik__scan_bytes(span.source->text + span.start, span.end - span.start, scanner);
    scan(scanner);
    aspik_lex_destroy(scanner);
    int end = parser->token_count ? parser->tokens[parser->token_count - 1].extent.end : span.start;
    tokens_add(parser, TOKEN_END, (Extent){end, end});
    return parser->diagnostics->error_count == errors_before;
}
