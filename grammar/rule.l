/* The words of rule files. */
%option reentrant bison-bridge bison-locations noyywrap nounput noinput nodefault 8bit
%option never-interactive prefix="rule_" extra-type="RuleReader *"

%top{
#include "grammar/rule.tab.h"
#define YYSTYPE RULE_STYPE
#define YYLTYPE RULE_LTYPE
}

%{
#define YY_USER_ACTION                                                                             \
    *yylloc = (Span){yyextra->source, yyextra->offset, yyextra->offset + yyleng};                  \
    yyextra->offset += yyleng;
%}

%x TITLE

LETTER [A-Za-z\x80-\xff]
NAME   {LETTER}({LETTER}|[0-9_'])*"?"?

%%

<*>[ \t\n]+   ;
<*>"//".*     ;

"rule"        { BEGIN(TITLE); return RULE_TOKEN_RULE; }
<TITLE>{LETTER}({LETTER}|[0-9_-])* {
                BEGIN(INITIAL);
                yylval->text = name_intern(yytext);
                return RULE_TOKEN_NAME;
              }
"all"         return RULE_TOKEN_ALL;
"and"         return RULE_TOKEN_AND;
"because"     return RULE_TOKEN_BECAUSE;
"descent"     return RULE_TOKEN_DESCENT;
"div"         return RULE_TOKEN_DIV;
"early"       return RULE_TOKEN_EARLY;
"else"        return RULE_TOKEN_ELSE;
"end"         return RULE_TOKEN_END;
"endpoint"    return RULE_TOKEN_ENDPOINT;
"find"        return RULE_TOKEN_FIND;
"if"          return RULE_TOKEN_IF;
"in"          return RULE_TOKEN_IN;
"inverse"     return RULE_TOKEN_INVERSE;
"maybe"       return RULE_TOKEN_MAYBE;
"mod"         return RULE_TOKEN_MOD;
"not"         return RULE_TOKEN_NOT;
"of"          return RULE_TOKEN_OF;
"ops"         return RULE_TOKEN_OPS;
"or"          return RULE_TOKEN_OR;
"regroups"    return RULE_TOKEN_REGROUPS;
"reorders"    return RULE_TOKEN_REORDERS;
"require"     return RULE_TOKEN_REQUIRE_;
"result"      return RULE_TOKEN_RESULT;
"scheme"      return RULE_TOKEN_SCHEME;
"stack"       return RULE_TOKEN_STACK;
"then"        return RULE_TOKEN_THEN;
"try"         return RULE_TOKEN_TRY;
"values"      return RULE_TOKEN_VALUES;
"while"       return RULE_TOKEN_WHILE;
"with"        return RULE_TOKEN_WITH;
"->"          return RULE_TOKEN_ARROW;
"/="|"!="     return RULE_TOKEN_UNEQUAL;
"<="          return RULE_TOKEN_AT_MOST;
">="          return RULE_TOKEN_AT_LEAST;
[-+*^=<>(),:] return yytext[0];

{NAME}        { yylval->text = name_intern(yytext); return RULE_TOKEN_NAME; }
[0-9]+        { yylval->text = name_intern(yytext); return RULE_TOKEN_NUMERAL; }
\"[^"]*\"     { yylval->text = rule_words(yytext + 1, yyleng - 2); return RULE_TOKEN_STRING; }
\"            {
                report_error(yyextra->diagnostics, *yylloc, "this text has no closing quote");
                return RULE_TOKEN_RULE_error;
              }
<*>.          {
                report_error(yyextra->diagnostics, *yylloc, "unexpected character in a rule");
                BEGIN(INITIAL);
                return RULE_TOKEN_RULE_error;
              }
<*><<EOF>>    {
                *yylloc = (Span){yyextra->source, yyextra->offset, yyextra->offset};
                return RULE_TOKEN_YYEOF;
              }

%%

void rule_read_source(RuleReader *reader) {
    yyscan_t scanner;
    if (rule_lex_init_extra(reader, &scanner) != 0) {
        limit_reached("out of memory");
    }
    rule__scan_bytes(reader->source->text, reader->source->length, scanner);
    rule_parse(scanner, reader);
    rule_lex_destroy(scanner);
}
