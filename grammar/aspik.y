/* The grammar of ASPIK. Actions only build trees. There are no `error` rules: after a syntax
   error, src/syntax/parse.c starts the parser again at the next section or item. */
%require "3.6"
%define api.pure full
%define api.prefix {aspik_}
%define api.token.prefix {TOKEN_}
%define api.value.type union
%define api.location.type {Extent}
%define parse.lac full
%define parse.error custom
%locations
%param {Parser *parser}
%expect 0

%code requires {
#include "syntax/tokens.h"
}

%code provides {
// Hands the parser its next token.
int aspik_lex(ASPIK_STYPE *value, Extent *extent, Parser *parser);
}

%code {
static void aspik_error(const Extent *extent, Parser *parser, const char *message);

#define SYMBOL(text, extent) ((Word){name_intern(text), extent})
#define INFIX(left, text, extent, right) expression_infix(left, SYMBOL(text, extent), right)
#define PAIR(kind, left, right) expression_pair(EXPRESSION_##kind, left, right)
#define ADDED(result, list, ...) do { result = list; LIST_PUSH(result, __VA_ARGS__); } while (0)
}

%token END 0 "the end of the text"
%token START_EXPRESSION
%token <Word> NAME "a name" NUMERAL "a numeral"
%token SPEC "`spec`" BODY "`body`" ENDSPEC "`endspec`" USE "`use`" SORTS "`sorts`" OPS "`ops`"
%token PROPS "`props`" AXIOMS "`axioms`" PRIVATE "`private`" CONSTRUCTORS "`constructors`"
%token DEFINE "`define`" RENAME "`rename`"
%token IF "`if`" THEN "`then`" ELSE "`else`" LET "`let`" IN "`in`" CASE "`case`" IS "`is`"
%token OTHERWISE "`otherwise`" ESAC "`esac`" ALL "`all`" EX "`ex`" DEFINED "`defined`"
%token ERROR "`error`" ERROR_OF "`error-`" NOT "`not`"
%token AND "`and`" OR "`or`" ARROW "`->`" IFF "`<->`" EQUAL "`=`" UNEQUAL "`/=`"
%token LESS "`<`" LESS_EQUAL "`<=`" GREATER "`>`" GREATER_EQUAL "`>=`"
%token PLUS "`+`" MINUS "`-`" TIMES "`*`" DIV "`div`" MOD "`mod`"
%token BAR "`|`" COMMA "`,`" COLON "`:`" WILDCARD "`_`"
%token OPEN "`(`" CLOSE "`)`" OPEN_LIST "`[`" CLOSE_LIST "`]`"

%precedence FAR_RIGHT
%left IFF
%right ARROW
%left OR
%left AND
%precedence NOT
%nonassoc EQUAL UNEQUAL LESS LESS_EQUAL GREATER GREATER_EQUAL
%left PLUS MINUS
%left TIMES DIV MOD
%precedence NEGATION

%type <Word> op target infix
%type <WordList> names ops
%type <WordPairList> spec_pairs pairs op_pairs renames
%type <SortPairList> sort_pairs sort_mapping
%type <UseSyntax *> use
%type <SortSyntax *> sort
%type <SortSyntaxList> arguments components
%type <Expression *> term quantified head call_pattern pattern closed_pattern
%type <ExpressionList> terms patterns
%type <ArmSyntaxList> arms all_arms
%type <Group> group
%type <GroupList> groups
%type <PropSyntax *> prop

%%

text
    : specs
    | START_EXPRESSION term { parser->expression = $2; }
    ;

specs: %empty | specs spec ;

spec: spec_name headers body ENDSPEC { parser->spec->extent = @$; } ;

spec_name
    : SPEC NAME {
        parser->spec = NEW(SpecSyntax);
        parser->spec->name = $2;
        parser->is_private = false;
        LIST_PUSH(parser->specs, parser->spec);
    }
    ;

headers: %empty | headers header { LIST_PUSH(parser->spec->sections, @2); } ;

header
    : USE uses
    | SORTS sort_names
    | OPS declarations
    | PROPS { parser->is_under_axioms = false; } props
    | AXIOMS { parser->is_under_axioms = true; } props
    ;

body: %empty | body_words body_sections ;

body_words: SPEC BODY { parser->is_private = true; parser->spec->body_words = @$; } ;

body_sections
    : %empty
    | body_sections body_section { LIST_PUSH(parser->spec->sections, @2); }
    ;

body_section
    : CONSTRUCTORS names { LIST_APPEND(parser->spec->constructors, $2); }
    | PRIVATE OPS declarations
    | DEFINE OPS clauses { LIST_PUSH(parser->spec->define_words, (Extent){@1.start, @2.end}); }
    ;

optional_comma: %empty | COMMA ;

names
    : NAME { ADDED($$, (WordList){0}, $1); }
    | names COMMA NAME { ADDED($$, $1, $3); }
    ;

/* Uses */

uses
    : use { LIST_PUSH(parser->spec->uses, $1); }
    | uses COMMA use { LIST_PUSH(parser->spec->uses, $3); }
    ;

use
    : NAME { $$ = NEW(UseSyntax); *$$ = (UseSyntax){.name = $1, .extent = @$}; }
    | NAME OPEN spec_pairs sort_mapping op_pairs renames CLOSE {
        $$ = NEW(UseSyntax);
        *$$ = (UseSyntax){$1, @$, .specs = $3, .sorts = $4, .ops = $5, .renames = $6};
    }
    ;

spec_pairs
    : NAME ARROW NAME { ADDED($$, (WordPairList){0}, (WordPair){$1, $3}); }
    | spec_pairs COMMA NAME ARROW NAME { ADDED($$, $1, (WordPair){$3, $5}); }
    ;

sort_mapping: %empty { $$ = (SortPairList){0}; } | SORTS sort_pairs { $$ = $2; } ;
op_pairs: %empty { $$ = (WordPairList){0}; } | OPS pairs { $$ = $2; } ;
renames: %empty { $$ = (WordPairList){0}; } | RENAME pairs { $$ = $2; } ;

sort_pairs
    : NAME EQUAL sort { ADDED($$, (SortPairList){0}, (SortPair){$1, $3}); }
    | sort_pairs optional_comma NAME EQUAL sort { ADDED($$, $1, (SortPair){$3, $5}); }
    ;

pairs
    : op EQUAL target { ADDED($$, (WordPairList){0}, (WordPair){$1, $3}); }
    | pairs optional_comma op EQUAL target { ADDED($$, $1, (WordPair){$3, $5}); }
    ;

target: op | NUMERAL ;

/* Signatures */

sort_names
    : NAME { LIST_PUSH(parser->spec->sorts, $1); }
    | sort_names optional_comma NAME { LIST_PUSH(parser->spec->sorts, $3); }
    ;

declarations: declaration | declarations declaration ;

declaration
    : ops COLON arguments ARROW sort {
        Declaration *declaration = NEW(Declaration);
        *declaration = (Declaration){$1, $3, $5, parser->is_private, @$};
        LIST_PUSH(parser->spec->declarations, declaration);
    }
    ;

ops
    : op { ADDED($$, (WordList){0}, $1); }
    | ops COMMA op { ADDED($$, $1, $3); }
    ;

op
    : NAME
    | infix
    | EQUAL { $$ = SYMBOL("=", @1); }
    | UNEQUAL { $$ = SYMBOL("/=", @1); }
    | AND { $$ = SYMBOL("and", @1); }
    | OR { $$ = SYMBOL("or", @1); }
    | NOT { $$ = SYMBOL("not", @1); }
    ;

infix
    : LESS { $$ = SYMBOL("<", @1); }
    | LESS_EQUAL { $$ = SYMBOL("<=", @1); }
    | GREATER { $$ = SYMBOL(">", @1); }
    | GREATER_EQUAL { $$ = SYMBOL(">=", @1); }
    | PLUS { $$ = SYMBOL("+", @1); }
    | MINUS { $$ = SYMBOL("-", @1); }
    | TIMES { $$ = SYMBOL("*", @1); }
    | DIV { $$ = SYMBOL("div", @1); }
    | MOD { $$ = SYMBOL("mod", @1); }
    ;

arguments
    : %empty { $$ = (SortSyntaxList){0}; }
    | arguments sort { ADDED($$, $1, $2); }
    ;

sort
    : NAME { $$ = sort_syntax_new($1, (SortSyntaxList){0}); }
    | OPEN components CLOSE { $$ = sort_syntax_new((Word){NULL, @$}, $2); }
    ;

components
    : sort COMMA sort { ADDED($$, (SortSyntaxList){0}, $1); LIST_PUSH($$, $3); }
    | components COMMA sort { ADDED($$, $1, $3); }
    ;

/* Props */

props
    : prop { LIST_PUSH(parser->spec->props, $1); }
    | props prop { LIST_PUSH(parser->spec->props, $2); }
    ;

prop
    : NAME COLON term {
        $$ = NEW(PropSyntax);
        *$$ = (PropSyntax){$1.text, @$, $3, parser->is_under_axioms};
    }
    | quantified {
        $$ = NEW(PropSyntax);
        *$$ = (PropSyntax){NULL, @$, $1, parser->is_under_axioms};
    }
    ;

quantified
    : ALL groups COLON term %prec FAR_RIGHT {
        $$ = expression_new(EXPRESSION_ALL, @$);
        $$->quantifier.groups = $2;
        $$->quantifier.body = $4;
    }
    | EX groups COLON term %prec FAR_RIGHT {
        $$ = expression_new(EXPRESSION_EXISTS, @$);
        $$->quantifier.groups = $2;
        $$->quantifier.body = $4;
    }
    ;

groups
    : group { ADDED($$, (GroupList){0}, $1); }
    | groups COMMA group { ADDED($$, $1, $3); }
    ;

group: names IN sort { $$ = (Group){$1, $3}; } ;

/* Definitions */

clauses: clause | clauses clause ;

clause: head EQUAL term { LIST_PUSH(parser->spec->clauses, (Clause){$1, $3, NULL}); } ;

head
    : call_pattern
    | call_pattern infix closed_pattern { $$ = expression_infix($1, $2, $3); }
    ;

call_pattern
    : NAME { $$ = expression_apply($1, (ExpressionList){0}, @$); }
    | NAME OPEN patterns CLOSE { $$ = expression_apply($1, $3, @$); }
    ;

closed_pattern
    : call_pattern
    | WILDCARD { $$ = expression_new(EXPRESSION_WILDCARD, @$); }
    | NUMERAL { $$ = expression_numeral($1.text, @$); }
    | MINUS NUMERAL { $$ = expression_numeral(string_format("-%s", $2.text), @$); }
    | OPEN patterns CLOSE { $$ = expression_sequence(EXPRESSION_TUPLE, $2, @$); }
    | OPEN pattern COLON sort CLOSE { $$ = expression_ascribe(EXPRESSION_ASCRIPTION, $2, $4, @$); }
    | OPEN_LIST CLOSE_LIST { $$ = expression_new(EXPRESSION_LIST, @$); }
    | OPEN_LIST patterns CLOSE_LIST { $$ = expression_sequence(EXPRESSION_LIST, $2, @$); }
    ;

pattern
    : closed_pattern
    | closed_pattern PLUS NUMERAL { $$ = INFIX($1, "+", @2, expression_numeral($3.text, @3)); }
    ;

patterns
    : pattern { $$ = expressions_of($1); }
    | patterns COMMA pattern { ADDED($$, $1, $3); }
    ;

/* Terms and formulas */

term
    : NAME { $$ = expression_apply($1, (ExpressionList){0}, @$); }
    | NAME OPEN terms CLOSE { $$ = expression_apply($1, $3, @$); }
    | NUMERAL { $$ = expression_numeral($1.text, @$); }
    | OPEN terms CLOSE { $$ = expression_sequence(EXPRESSION_TUPLE, $2, @$); }
    | OPEN term COLON sort CLOSE { $$ = expression_ascribe(EXPRESSION_ASCRIPTION, $2, $4, @$); }
    | OPEN_LIST CLOSE_LIST { $$ = expression_new(EXPRESSION_LIST, @$); }
    | OPEN_LIST terms CLOSE_LIST { $$ = expression_sequence(EXPRESSION_LIST, $2, @$); }
    | ERROR { $$ = expression_new(EXPRESSION_ERROR, @$); }
    | ERROR_OF sort { $$ = expression_ascribe(EXPRESSION_ERROR, NULL, $2, @$); }
    | IF term THEN term ELSE term %prec FAR_RIGHT {
        $$ = expression_new(EXPRESSION_IF, @$);
        $$->branch.condition = $2;
        $$->branch.then_term = $4;
        $$->branch.else_term = $6;
    }
    | LET pattern EQUAL term IN term %prec FAR_RIGHT {
        ArmSyntaxList arms = {0};
        LIST_PUSH(arms, (ArmSyntax){$2, $6});
        $$ = expression_match(EXPRESSION_LET, $4, arms, @$);
    }
    | CASE term IS all_arms ESAC { $$ = expression_match(EXPRESSION_CASE, $2, $4, @$); }
    | MINUS term %prec NEGATION { $$ = expression_apply(SYMBOL("-", @1), expressions_of($2), @$); }
    | NOT term { $$ = expression_unary(EXPRESSION_NOT, $2, @$); }
    | DEFINED OPEN term CLOSE { $$ = expression_unary(EXPRESSION_DEFINED, $3, @$); }
    | quantified
    | term IFF term { $$ = PAIR(IFF, $1, $3); }
    | term ARROW term { $$ = PAIR(IMPLIES, $1, $3); }
    | term OR term { $$ = PAIR(OR, $1, $3); }
    | term AND term { $$ = PAIR(AND, $1, $3); }
    | term EQUAL term { $$ = PAIR(EQUAL, $1, $3); }
    | term UNEQUAL term { $$ = PAIR(UNEQUAL, $1, $3); }
    | term LESS term { $$ = INFIX($1, "<", @2, $3); }
    | term LESS_EQUAL term { $$ = INFIX($1, "<=", @2, $3); }
    | term GREATER term { $$ = INFIX($1, ">", @2, $3); }
    | term GREATER_EQUAL term { $$ = INFIX($1, ">=", @2, $3); }
    | term PLUS term { $$ = INFIX($1, "+", @2, $3); }
    | term MINUS term { $$ = INFIX($1, "-", @2, $3); }
    | term TIMES term { $$ = INFIX($1, "*", @2, $3); }
    | term DIV term { $$ = INFIX($1, "div", @2, $3); }
    | term MOD term { $$ = INFIX($1, "mod", @2, $3); }
    ;

terms
    : term { $$ = expressions_of($1); }
    | terms COMMA term { ADDED($$, $1, $3); }
    ;

/* A `*` that starts an arm arrives as a `|`. */
arms
    : BAR pattern COLON term { ADDED($$, (ArmSyntaxList){0}, (ArmSyntax){$2, $4}); }
    | arms BAR pattern COLON term { ADDED($$, $1, (ArmSyntax){$3, $5}); }
    ;

all_arms
    : arms
    | arms OTHERWISE COLON term {
        ADDED($$, $1, (ArmSyntax){expression_new(EXPRESSION_WILDCARD, @2), $4});
    }
    ;

%%

static int yyreport_syntax_error(const yypcontext_t *context, Parser *parser) {
    yysymbol_kind_t kinds[YYNTOKENS];
    int count = yypcontext_expected_tokens(context, kinds, YYNTOKENS);
    StringList expected = {0};
    for (int index = 0; index < count; index++) {
        if (kinds[index] != YYSYMBOL_START_EXPRESSION) {
            LIST_PUSH(expected, yysymbol_name(kinds[index]));
        }
    }
    tokens_report_unexpected(parser, expected);
    return 0;
}

// Syntax errors go elsewhere, so this is called only when the stack is full.
static void aspik_error(const Extent *extent, Parser *parser, const char *message) {
    (void)message;
    report_deep_nesting(parser->diagnostics, span_of(parser->span.source, *extent));
}
