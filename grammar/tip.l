/* The tokens of TIP, which are those of SMT-LIB. */
%option reentrant bison-bridge bison-locations prefix="tip_yy" extra-type="TipParse *"
%option noyywrap nounput noinput nodefault never-interactive 8bit

%{
#include "base/limits.h"
#include "grammar/tip.tab.h"

#define YYSTYPE TIP_YYSTYPE
#define YYLTYPE TIP_YYLTYPE
#define YY_USER_ACTION                                                            \
    *yylloc = (Span){yyextra->source, yyextra->offset, yyextra->offset + yyleng}; \
    yyextra->offset += yyleng;

#define REFUSE(message)                                        \
    report_error(yyextra->diagnostics, *yylloc, "%s", message); \
    return TIP_T_TIP_YYerror

static TipName token_name(const char *bytes, int length, Span span) {
    return (TipName){name_intern_bytes(bytes, length), span};
}
%}

LETTER [A-Za-z~!@$%^&*_+=<>.?/'\x80-\xff-]
WORD   {LETTER}({LETTER}|[0-9])*

%%

[ \t\r\n\f]+|;[^\n]* {}

"("                 { return TIP_T_OPEN; }
")"                 { return TIP_T_CLOSE; }
"_"                 { return TIP_T_UNDERSCORE; }
"!"                 { return TIP_T_BANG; }
as                  { return TIP_T_AS; }
assert              { return TIP_T_ASSERT; }
assert-not|prove    { return TIP_T_PROVE; }
check-sat           { return TIP_T_CHECK_SAT; }
declare-const       { return TIP_T_DECLARE_CONST; }
declare-datatype    { return TIP_T_DECLARE_DATATYPE; }
declare-datatypes   { return TIP_T_DECLARE_DATATYPES; }
declare-fun         { return TIP_T_DECLARE_FUN; }
declare-sort        { return TIP_T_DECLARE_SORT; }
define-fun          { return TIP_T_DEFINE_FUN; }
define-fun-rec      { return TIP_T_DEFINE_FUN_REC; }
define-funs-rec     { return TIP_T_DEFINE_FUNS_REC; }
exists              { return TIP_T_EXISTS; }
forall              { return TIP_T_FORALL; }
lambda              { return TIP_T_LAMBDA; }
let                 { return TIP_T_LET; }
match               { return TIP_T_MATCH; }
par                 { return TIP_T_PAR; }
set-(logic|info|option)|get-(model|info) { return TIP_T_SETTING; }

[0-9]+              { yylval->TIP_T_NUMERAL = token_name(yytext, yyleng, *yylloc); return TIP_T_NUMERAL; }
{WORD}              { yylval->TIP_T_SYMBOL = token_name(yytext, yyleng, *yylloc); return TIP_T_SYMBOL; }
"|"[^|]*"|"         {
                        yylval->TIP_T_SYMBOL = token_name(yytext + 1, yyleng - 2, *yylloc);
                        return TIP_T_SYMBOL;
                    }
":"{WORD}           { return TIP_T_KEYWORD; }
[0-9]+"."[0-9]+|"#"[xb][0-9A-Fa-f]+|\"([^"]|\"\")*\" { return TIP_T_LITERAL; }

"|"                 { REFUSE("this quoted name has no closing '|'"); }
\"                  { REFUSE("this string has no closing '\"'"); }
.                   { REFUSE("this character has no meaning in TIP"); }
<<EOF>>             {
                        *yylloc = (Span){yyextra->source, yyextra->offset, yyextra->offset};
                        return TIP_T_END;
                    }

%%

bool tip_parse(Source *source, Diagnostics *diagnostics, TipCommandList *commands) {
    TipParse parse = {.source = source, .diagnostics = diagnostics};
    yyscan_t scanner;
    if (tip_yylex_init_extra(&parse, &scanner) != 0) {
        limit_reached("out of memory");
    }
    tip_yy_scan_bytes(source->text, source->length, scanner);
    int errors_before = diagnostics->error_count;
    tip_yyparse(scanner, &parse);
    tip_yylex_destroy(scanner);
    *commands = parse.commands;
    return diagnostics->error_count == errors_before;
}
