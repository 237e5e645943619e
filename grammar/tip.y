/* TIP: the part of SMT-LIB 2.6 that has datatypes, functions and integers, with `par`, `prove`,
   `lambda` and `@`. Actions only build the tree. */
%require "3.6"
%define api.pure full
%define api.prefix {tip_yy}
%define api.token.prefix {TIP_T_}
%define api.value.type union
%define api.location.type {Span}
%define parse.lac full
%define parse.error custom
%locations
%expect 0
%param {void *scanner}
%parse-param {TipParse *parse}

%code requires {
#include "syntax/tip_tree.h"
}

%code {
#include <stdlib.h>
#include <string.h>

// The parser's stack holds the only pointers to unfinished trees, so the collector has to see it.
#define YYMALLOC memory_allocate
#define YYFREE(block) ((void)(block))
#define YYMAXDEPTH 4000000
#define YYLLOC_DEFAULT(whole, parts, count)                                       \
    ((whole) = (Span){parse->source,                                              \
                      (count) ? YYRHSLOC(parts, 1).start : YYRHSLOC(parts, 0).end, \
                      YYRHSLOC(parts, count).end})
#define MAKE(Type, ...) ((Type *)memory_copy(&(Type){__VA_ARGS__}, sizeof(Type)))

int tip_yylex(TIP_YYSTYPE *value, Span *span, void *scanner);

static void tip_yyerror(const Span *span, void *scanner, TipParse *parse, const char *message) {
    (void)scanner;
    (void)message;
    report_limit(parse->diagnostics, *span, "brackets are nested too deeply");
}

static TipCommand *declare_sort(TipSort *sort) {
    TipCommand *command = MAKE(TipCommand, .kind = TIP_SORTS);
    LIST_PUSH(command->sorts, sort);
    return command;
}

static TipCommand *declare_function(TipCommandKind kind, TipName name, TipFunction *function) {
    TipCommand *command = MAKE(TipCommand, .kind = kind);
    function->name = name;
    LIST_PUSH(command->functions, function);
    return command;
}

static bool counts_agree(TipParse *parse, Span span, int declared, int given) {
    if (declared != given) {
        report_error(parse->diagnostics, span, "%d declared, but %d defined", declared, given);
    }
    return declared == given;
}

static TipBinding unnamed(TipType *type) {
    return (TipBinding){.name = {name_intern("_"), type->name.span}, .type = type};
}

static int arity_of(TipName numeral) {
    enum { MOST_DIGITS = 6, TOO_MANY = 1000000 };
    return strlen(numeral.text) > MOST_DIGITS ? TOO_MANY : atoi(numeral.text);
}
}

%token END 0 "the end of the file"
%token OPEN "'('" CLOSE "')'" UNDERSCORE "'_'" BANG "'!'" AS "'as'" PAR "'par'"
%token ASSERT "'assert'" PROVE "'prove'" CHECK_SAT "'check-sat'" SETTING "a setting"
%token DECLARE_CONST "'declare-const'" DECLARE_FUN "'declare-fun'" DECLARE_SORT "'declare-sort'"
%token DECLARE_DATATYPE "'declare-datatype'" DECLARE_DATATYPES "'declare-datatypes'"
%token DEFINE_FUN "'define-fun'" DEFINE_FUN_REC "'define-fun-rec'"
%token DEFINE_FUNS_REC "'define-funs-rec'"
%token EXISTS "'exists'" FORALL "'forall'" LAMBDA "'lambda'" LET "'let'" MATCH "'match'"
%token KEYWORD "an attribute" LITERAL "a literal that is no integer"
%token <TipName> SYMBOL "a name" NUMERAL "a numeral"

%type <TipCommand *> command statement
%type <TipSort *> datatype sort_head
%type <TipSortList> datatypes sort_heads
%type <TipFunction *> constructor profile plain_profile signature plain_signature constant head
%type <TipFunctionList> constructors heads
%type <TipName> variable
%type <TipNameList> type_parameters names variables
%type <TipType *> type
%type <TipTypeList> types
%type <TipBindingList> parameters unnamed_parameters values
%type <TipTerm *> term identifier
%type <TipTermList> terms
%type <TipArm> pattern
%type <TipArmList> arms
%type <TipTermKind> binder

%%

file
    : %empty
    | file OPEN command CLOSE {
        $command->span = (Span){parse->source, @2.start, @4.end};
        LIST_PUSH(parse->commands, $command);
    }
    | file OPEN SETTING data CLOSE
    | file OPEN SYMBOL {
        if (!string_equal($SYMBOL.text, "exit")) {
            report_error(parse->diagnostics, @SYMBOL, "unknown command '%s'", $SYMBOL.text);
            YYABORT;
        }
    } CLOSE
    ;

command
    : DECLARE_SORT SYMBOL NUMERAL {
        $$ = declare_sort(MAKE(TipSort, .name = $SYMBOL, .arity = arity_of($NUMERAL)));
    }
    | DECLARE_DATATYPE SYMBOL datatype { $datatype->name = $SYMBOL; $$ = declare_sort($datatype); }
    | DECLARE_DATATYPES OPEN sort_heads CLOSE OPEN datatypes CLOSE {
        if (!counts_agree(parse, @1, $sort_heads.count, $datatypes.count)) {
            YYABORT;
        }
        FOR_EACH (TipSort *, sort, $datatypes) {
            sort->name = $sort_heads.items[sort_index]->name;
            sort->arity = $sort_heads.items[sort_index]->arity;
        }
        $$ = MAKE(TipCommand, .kind = TIP_SORTS, .sorts = $datatypes);
    }
    | DECLARE_CONST SYMBOL constant { $$ = declare_function(TIP_FUNCTIONS, $SYMBOL, $constant); }
    | DECLARE_FUN SYMBOL signature { $$ = declare_function(TIP_FUNCTIONS, $SYMBOL, $signature); }
    | DEFINE_FUN SYMBOL profile term {
        $profile->body = $term;
        $$ = declare_function(TIP_FUNCTIONS, $SYMBOL, $profile);
    }
    | DEFINE_FUN_REC SYMBOL profile term {
        $profile->body = $term;
        $$ = declare_function(TIP_RECURSIVE_FUNCTIONS, $SYMBOL, $profile);
    }
    | DEFINE_FUNS_REC OPEN heads CLOSE OPEN terms CLOSE {
        if (!counts_agree(parse, @1, $heads.count, $terms.count)) {
            YYABORT;
        }
        FOR_EACH (TipFunction *, function, $heads) {
            function->body = $terms.items[function_index];
        }
        $$ = MAKE(TipCommand, .kind = TIP_RECURSIVE_FUNCTIONS, .functions = $heads);
    }
    | ASSERT statement { $$ = $statement; $$->kind = TIP_ASSERT; }
    | PROVE statement  { $$ = $statement; $$->kind = TIP_PROVE; }
    | CHECK_SAT        { $$ = MAKE(TipCommand, .kind = TIP_CHECK_SAT); }
    ;

statement
    : term { $$ = MAKE(TipCommand, .formula = $term); }
    | OPEN type_parameters term CLOSE {
        $$ = MAKE(TipCommand, .type_parameters = $type_parameters, .formula = $term);
    }
    ;

type_parameters: PAR OPEN names CLOSE { $$ = $names; };

names
    : %empty       { $$ = (TipNameList){0}; }
    | names SYMBOL { $$ = $1; LIST_PUSH($$, $SYMBOL); }
    ;

/* Datatypes */

sort_head
    : OPEN SYMBOL NUMERAL CLOSE { $$ = MAKE(TipSort, .name = $2, .arity = arity_of($3)); }
    ;

sort_heads
    : sort_head            { $$ = (TipSortList){0}; LIST_PUSH($$, $1); }
    | sort_heads sort_head { $$ = $1; LIST_PUSH($$, $2); }
    ;

datatype
    : OPEN constructors CLOSE { $$ = MAKE(TipSort, .constructors = $constructors); }
    | OPEN type_parameters OPEN constructors CLOSE CLOSE {
        $$ = MAKE(TipSort, .arity = $2.count, .type_parameters = $2, .constructors = $4);
    }
    ;

datatypes
    : datatype           { $$ = (TipSortList){0}; LIST_PUSH($$, $1); }
    | datatypes datatype { $$ = $1; LIST_PUSH($$, $2); }
    ;

constructor
    : OPEN SYMBOL parameters CLOSE { $$ = MAKE(TipFunction, .name = $2, .parameters = $3); }
    ;

constructors
    : constructor              { $$ = (TipFunctionList){0}; LIST_PUSH($$, $1); }
    | constructors constructor { $$ = $1; LIST_PUSH($$, $2); }
    ;

/* Functions */

constant
    : type { $$ = MAKE(TipFunction, .result = $type); }
    | OPEN type_parameters type CLOSE {
        $$ = MAKE(TipFunction, .type_parameters = $type_parameters, .result = $type);
    }
    ;

plain_signature
    : OPEN unnamed_parameters CLOSE type { $$ = MAKE(TipFunction, .parameters = $2, .result = $4); }
    ;

signature
    : plain_signature
    | OPEN type_parameters OPEN plain_signature CLOSE CLOSE { $$ = $4; $$->type_parameters = $2; }
    ;

plain_profile
    : OPEN parameters CLOSE type { $$ = MAKE(TipFunction, .parameters = $2, .result = $4); }
    ;

profile
    : plain_profile
    | OPEN type_parameters OPEN plain_profile CLOSE CLOSE { $$ = $4; $$->type_parameters = $2; }
    ;

head
    : OPEN SYMBOL profile CLOSE       { $$ = $profile; $$->name = $SYMBOL; }
    | OPEN type_parameters head CLOSE { $$ = $3; $$->type_parameters = $2; }
    ;

heads
    : head       { $$ = (TipFunctionList){0}; LIST_PUSH($$, $1); }
    | heads head { $$ = $1; LIST_PUSH($$, $2); }
    ;

parameters
    : %empty { $$ = (TipBindingList){0}; }
    | parameters OPEN variable type CLOSE {
        $$ = $1;
        LIST_PUSH($$, (TipBinding){.name = $variable, .type = $type});
    }
    ;

unnamed_parameters
    : %empty                  { $$ = (TipBindingList){0}; }
    | unnamed_parameters type { $$ = $1; LIST_PUSH($$, unnamed($type)); }
    ;

type
    : SYMBOL                  { $$ = MAKE(TipType, .name = $SYMBOL); }
    | OPEN SYMBOL types CLOSE { $$ = MAKE(TipType, .name = $SYMBOL, .arguments = $types); }
    ;

types
    : type       { $$ = (TipTypeList){0}; LIST_PUSH($$, $1); }
    | types type { $$ = $1; LIST_PUSH($$, $2); }
    ;

/* Terms */

term
    : NUMERAL { $$ = MAKE(TipTerm, .kind = TIP_NUMERAL, .span = @$, .name = $NUMERAL); }
    | identifier
    | OPEN identifier terms CLOSE { $$ = $identifier; $$->arguments = $terms; $$->span = @$; }
    | OPEN LET OPEN values CLOSE term[body] CLOSE {
        $$ = MAKE(TipTerm, .kind = TIP_LET, .span = @$, .bindings = $values, .body = $body);
    }
    | OPEN binder OPEN parameters CLOSE term[body] CLOSE {
        $$ = MAKE(TipTerm, .kind = $binder, .span = @$, .bindings = $parameters, .body = $body);
    }
    | OPEN MATCH term[subject] OPEN arms CLOSE CLOSE {
        $$ = MAKE(TipTerm, .kind = TIP_MATCH, .span = @$, .body = $subject, .arms = $arms);
    }
    | OPEN BANG term[annotated] data CLOSE { $$ = $annotated; }
    ;

terms
    : term       { $$ = (TipTermList){0}; LIST_PUSH($$, $1); }
    | terms term { $$ = $1; LIST_PUSH($$, $2); }
    ;

identifier
    : SYMBOL { $$ = MAKE(TipTerm, .kind = TIP_CALL, .span = @$, .name = $SYMBOL); }
    | OPEN UNDERSCORE SYMBOL types CLOSE {
        $$ = MAKE(TipTerm, .kind = TIP_CALL, .span = @$, .name = $SYMBOL, .type_arguments = $types);
    }
    | OPEN AS SYMBOL type CLOSE {
        $$ = MAKE(TipTerm, .kind = TIP_CALL, .span = @$, .name = $SYMBOL, .result = $type);
    }
    ;

binder
    : LAMBDA { $$ = TIP_LAMBDA; }
    | FORALL { $$ = TIP_FORALL; }
    | EXISTS { $$ = TIP_EXISTS; }
    ;

values
    : %empty { $$ = (TipBindingList){0}; }
    | values OPEN variable term CLOSE {
        $$ = $1;
        LIST_PUSH($$, (TipBinding){.name = $variable, .value = $term});
    }
    ;

arms
    : %empty                       { $$ = (TipArmList){0}; }
    | arms OPEN pattern term CLOSE { $$ = $1; $pattern.body = $term; LIST_PUSH($$, $pattern); }
    ;

pattern
    : variable                    { $$ = (TipArm){.head = $variable}; }
    | OPEN SYMBOL variables CLOSE { $$ = (TipArm){.head = $SYMBOL, .fields = $variables}; }
    ;

variable
    : SYMBOL
    | UNDERSCORE { $$ = (TipName){name_intern("_"), @1}; }
    ;

variables
    : variable           { $$ = (TipNameList){0}; LIST_PUSH($$, $1); }
    | variables variable { $$ = $1; LIST_PUSH($$, $2); }
    ;

/* Settings and annotations are read and ignored. */

data: %empty | data datum;

datum: SYMBOL {} | NUMERAL {} | KEYWORD | LITERAL | UNDERSCORE | AS | OPEN data CLOSE;

%%

static int yyreport_syntax_error(const yypcontext_t *context, void *scanner, TipParse *parse) {
    (void)scanner;
    enum { MOST_LISTED = 4 };
    yysymbol_kind_t expected[MOST_LISTED];
    int count = yypcontext_expected_tokens(context, expected, MOST_LISTED);
    const char *found = yysymbol_name(yypcontext_token(context));
    StringList names = {0};
    for (int i = 0; i < count; i++) {
        LIST_PUSH(names, yysymbol_name(expected[i]));
    }
    Span span = *yypcontext_location(context);
    if (count > 0) {
        report_error(parse->diagnostics, span, "expected %s, but found %s",
                     string_join(names, " or "), found);
    } else {
        report_error(parse->diagnostics, span, "did not expect %s here", found);
    }
    return 0;
}
