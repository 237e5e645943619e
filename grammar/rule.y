/* Rule files; doc/rules.md describes them. */
%require "3.6"
%define api.pure full
%define api.prefix {rule_}
%define api.token.prefix {RULE_TOKEN_}
%define api.location.type {Span}
%define parse.error detailed
%define parse.lac full
%locations
%expect 0
%param {void *scanner}
%parse-param {RuleReader *reader}

%code requires {
#include "base/limits.h"
#include "transform/rule.h"
}

%code {
#define YYMALLOC memory_allocate
#define YYFREE(block) ((void)(block))
#define YYLLOC_DEFAULT(whole, parts, count)                                                        \
    ((whole) = (Span){reader->source,                                                              \
                      (count) ? YYRHSLOC(parts, 1).start : YYRHSLOC(parts, 0).end,                 \
                      YYRHSLOC(parts, count).end})

int rule_lex(RULE_STYPE *value, Span *span, void *scanner);

static void rule_error(const Span *span, void *scanner, RuleReader *reader, const char *message) {
    (void)scanner;
    static const char opening[] = "syntax error, ";
    report_error(reader->diagnostics, *span, "%s",
                 message + (string_starts_with(message, opening) ? sizeof opening - 1 : 0));
}

static Template *node(TemplateKind kind, Span span, Template *first, Template *second) {
    Template *part = NEW(Template);
    *part = (Template){.kind = kind, .span = span};
    if (first) {
        LIST_PUSH(part->arguments, first);
    }
    if (second) {
        LIST_PUSH(part->arguments, second);
    }
    return part;
}

static Template *operation(Primitive primitive, Span span, Template *left, Template *right) {
    Template *part = node(TEMPLATE_OPERATOR, span, left, right);
    part->primitive = primitive;
    return part;
}

static Template *named(const char *name, Span span, TemplateList arguments) {
    Template *part = node(TEMPLATE_NAME, span, NULL, NULL);
    part->name = name;
    part->arguments = arguments;
    return part;
}

static RuleStep *step_new(RuleStepKind kind, Span span) {
    RuleStep *step = NEW(RuleStep);
    *step = (RuleStep){.kind = kind, .span = span};
    return step;
}
}

%union {
    const char *text;
    bool flag;
    Template *part;
    TemplateList parts;
    Shape shape;
    Parameter parameter;
    ParameterList parameters;
    Candidate candidate;
    CandidateList candidates;
    Equation *equation;
    EquationList equations;
    RuleStep *step;
    RuleStepList steps;
}

%token <text> NAME "name" NUMERAL "numeral" STRING "quoted text"
%token ALL "`all`" AND "`and`" BECAUSE "`because`" DESCENT "`descent`" DIV "`div`"
%token EARLY "`early`" ELSE "`else`" END "`end`" ENDPOINT "`endpoint`" FIND "`find`" IF "`if`"
%token IN "`in`" INVERSE "`inverse`" MAYBE "`maybe`" MOD "`mod`" NOT "`not`" OF "`of`"
%token OPS "`ops`" OR "`or`" REGROUPS "`regroups`" REORDERS "`reorders`" REQUIRE_ "`require`"
%token RESULT "`result`" RULE "`rule`" SCHEME "`scheme`" STACK "`stack`" THEN "`then`"
%token TRY "`try`" VALUES "`values`" WHILE "`while`" WITH "`with`"
%token ARROW "`->`" UNEQUAL "`/=`" AT_MOST "`<=`" AT_LEAST "`>=`"

%type <flag> regroups with_stack maybe
%type <part> term
%type <parts> terms names
%type <shape> shape
%type <parameter> parameter
%type <parameters> parameters signature quantifier
%type <candidate> candidate
%type <candidates> candidates
%type <equation> equation
%type <equations> equations
%type <step> step
%type <steps> steps

%precedence ELSE
%left OR
%left AND
%precedence NOT
%nonassoc '=' UNEQUAL '<' '>' AT_MOST AT_LEAST
%left '+' '-'
%left '*' DIV MOD

%%

file: %empty | file rule | file error END { yyerrok; } ;

rule: RULE NAME SCHEME equation steps regroups RESULT equations with_stack BECAUSE STRING END {
    Rule *rule = NEW(Rule);
    *rule = (Rule){.name = $2, .span = @2, .scheme = $4, .steps = $5, .regroups = $6,
                   .results = $8, .ends_with_stack = $9, .reason = $11};
    LIST_PUSH(reader->rules, rule);
} ;

regroups: %empty { $$ = false; } | REGROUPS { $$ = true; } ;
with_stack: %empty { $$ = false; } | WITH STACK { $$ = true; } ;
maybe: %empty { $$ = false; } | MAYBE { $$ = true; } ;

steps: %empty { $$ = (RuleStepList){0}; } | steps step { $$ = $1; LIST_PUSH($$, $2); } ;

step: FIND NAME signature IN shape TRY candidates {
        $$ = step_new(STEP_FIND, @$);
        $$->unknown = (Parameter){$2, $5, @2};
        $$->parameters = $3;
        $$->candidates = $7;
    }
    | REQUIRE_ quantifier term {
        $$ = step_new(STEP_REQUIRE, @$);
        $$->parameters = $2;
        $$->claim = $3;
    }
    | REQUIRE_ quantifier term ARROW term {
        $$ = step_new(STEP_REQUIRE, @$);
        $$->parameters = $2;
        $$->premise = $3;
        $$->claim = $5;
    }
    | REQUIRE_ DESCENT term WHILE term {
        $$ = step_new(STEP_DESCENT, @$);
        $$->claim = $3;
        $$->premise = $5;
    }
    | EARLY names { $$ = step_new(STEP_EARLY, @$); $$->names = $2; }
    | REORDERS { $$ = step_new(STEP_REORDER, @$); }
    ;

quantifier: %empty { $$ = (ParameterList){0}; } | ALL parameters ':' { $$ = $2; } ;
signature: %empty { $$ = (ParameterList){0}; } | '(' parameters ')' { $$ = $2; } ;

parameters: parameter { $$ = (ParameterList){0}; LIST_PUSH($$, $1); }
    | parameters ',' parameter { $$ = $1; LIST_PUSH($$, $3); }
    ;

parameter: NAME { $$ = (Parameter){.name = $1, .span = @1}; }
    | NAME IN shape { $$ = (Parameter){$1, $3, @1}; }
    ;

shape: NAME { $$ = (Shape){$1, false, @1}; } | STACK '(' NAME ')' { $$ = (Shape){$3, true, @3}; } ;

candidates: candidate { $$ = (CandidateList){0}; LIST_PUSH($$, $1); }
    | candidates ',' candidate { $$ = $1; LIST_PUSH($$, $3); }
    ;

candidate: term { $$ = (Candidate){CANDIDATE_TERM, $1}; }
    | VALUES { $$ = (Candidate){CANDIDATE_VALUES, NULL}; }
    | OPS { $$ = (Candidate){CANDIDATE_OPS, NULL}; }
    | OPS OF NAME { $$ = (Candidate){CANDIDATE_OPS, named($3, @3, (TemplateList){0})}; }
    | INVERSE NAME { $$ = (Candidate){CANDIDATE_INVERSE, named($2, @2, (TemplateList){0})}; }
    | ENDPOINT term { $$ = (Candidate){CANDIDATE_ENDPOINT, $2}; }
    ;

names: NAME { $$ = (TemplateList){0}; LIST_PUSH($$, named($1, @1, (TemplateList){0})); }
    | names ',' NAME { $$ = $1; LIST_PUSH($$, named($3, @3, (TemplateList){0})); }
    ;

equations: equation { $$ = (EquationList){0}; LIST_PUSH($$, $1); }
    | equations equation { $$ = $1; LIST_PUSH($$, $2); }
    ;

equation: NAME '(' parameters ')' '=' term {
        $$ = NEW(Equation);
        *$$ = (Equation){.name = $1, .parameters = $3, .body = $6, .span = @$};
    }
    | NAME '(' parameters ')' IN shape '=' term {
        $$ = NEW(Equation);
        *$$ = (Equation){.name = $1, .parameters = $3, .result = $6, .body = $8, .span = @$};
    }
    ;

terms: term { $$ = (TemplateList){0}; LIST_PUSH($$, $1); }
    | terms ',' term { $$ = $1; LIST_PUSH($$, $3); }
    ;

term: NAME { $$ = named($1, @$, (TemplateList){0}); }
    | NAME '(' terms ')' { $$ = named($1, @$, $3); }
    | NAME '^' '(' term ')' '(' term ')' { $$ = node(TEMPLATE_POWER, @$, $4, $7); $$->name = $1; }
    | NUMERAL { $$ = node(TEMPLATE_NUMERAL, @$, NULL, NULL); $$->number = number_parse($1); }
    | '(' term ')' { $$ = $2; }
    | maybe IF term THEN term ELSE term {
        $$ = node(TEMPLATE_IF, (Span){reader->source, @2.start, @7.end}, $3, $5);
        LIST_PUSH($$->arguments, $7);
        $$->is_optional = $1;
    }
    | term OR term { $$ = node(TEMPLATE_OR, @$, $1, $3); }
    | term AND term { $$ = node(TEMPLATE_AND, @$, $1, $3); }
    | NOT term { $$ = operation(PRIMITIVE_NOT, @$, $2, NULL); }
    | term '=' term { $$ = operation(PRIMITIVE_EQUAL, @$, $1, $3); }
    | term UNEQUAL term {
        $$ = operation(PRIMITIVE_NOT, @$, operation(PRIMITIVE_EQUAL, @$, $1, $3), NULL);
    }
    | term '<' term { $$ = operation(PRIMITIVE_LESS, @$, $1, $3); }
    | term '>' term { $$ = operation(PRIMITIVE_GREATER, @$, $1, $3); }
    | term AT_MOST term { $$ = operation(PRIMITIVE_LESS_EQUAL, @$, $1, $3); }
    | term AT_LEAST term { $$ = operation(PRIMITIVE_GREATER_EQUAL, @$, $1, $3); }
    | term '+' term { $$ = operation(PRIMITIVE_ADD, @$, $1, $3); }
    | term '-' term { $$ = operation(PRIMITIVE_SUBTRACT, @$, $1, $3); }
    | term '*' term { $$ = operation(PRIMITIVE_MULTIPLY, @$, $1, $3); }
    | term DIV term { $$ = operation(PRIMITIVE_DIVIDE, @$, $1, $3); }
    | term MOD term { $$ = operation(PRIMITIVE_MODULO, @$, $1, $3); }
    ;
