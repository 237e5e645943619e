// Rules as they are written: a scheme, conditions and a result. doc/rules.md has the language.
#ifndef ASPIK_TRANSFORM_RULE_H
#define ASPIK_TRANSFORM_RULE_H

#include "base/number.h"
#include "core/signature.h"
#include "transform/network.h"

typedef struct Template Template;
typedef LIST(Template *) TemplateList;

typedef enum TemplateKind {
    TEMPLATE_NAME, // with or without arguments
    TEMPLATE_NUMERAL,
    TEMPLATE_OPERATOR,
    TEMPLATE_AND,
    TEMPLATE_OR,
    TEMPLATE_IF,    // the arguments are the condition and the two branches
    TEMPLATE_POWER, // F^(count)(argument); the arguments are these two
} TemplateKind;

// A second-order term. It stands for a sequence of terms, which may be empty.
struct Template {
    TemplateKind kind;
    Span span;
    const char *name;
    Primitive primitive;
    Number number;
    TemplateList arguments;
    bool is_optional; // `maybe if`: an arm of a scheme that no case has to match
};

// The sorts of the values that a name yields, or one stack of such values.
typedef struct Shape {
    const char *name; // NULL if none is written
    bool is_stack;
    Span span;
} Shape;

// Without a shape, it is the scheme's own parameter.
typedef struct Parameter {
    const char *name;
    Shape shape;
    Span span;
} Parameter;

typedef LIST(Parameter) ParameterList;

typedef struct Equation {
    const char *name;
    ParameterList parameters;
    Shape result; // without a name, that of the op
    Template *body;
    Span span;
} Equation;

typedef LIST(Equation *) EquationList;

typedef enum CandidateKind {
    CANDIDATE_TERM,
    CANDIDATE_VALUES,   // the constants of the sort
    CANDIDATE_OPS,      // the ops of the right sorts; with a name, those in that binding
    CANDIDATE_INVERSE,  // what undoes the binding
    CANDIDATE_ENDPOINT, // the arguments that the test singles out
} CandidateKind;

typedef struct Candidate {
    CandidateKind kind;
    Template *part;
} Candidate;

typedef LIST(Candidate) CandidateList;

typedef enum RuleStepKind {
    STEP_FIND,    // binds `unknown` to each of the `candidates`
    STEP_REQUIRE, // for all `parameters`, `claim` holds where `premise`, if any, does
    STEP_DESCENT, // replacing the arguments by `claim` while `premise` holds comes to an end
    STEP_EARLY,   // the result evaluates the `names` sooner than the source
    STEP_REORDER, // the result evaluates in another order altogether
} RuleStepKind;

struct RuleStep {
    RuleStepKind kind;
    Span span;
    Parameter unknown;
    ParameterList parameters;
    CandidateList candidates;
    Template *premise;
    Template *claim;
    TemplateList names;
};

typedef LIST(RuleStep *) RuleStepList;

struct Rule {
    const char *name;
    Span span;
    Equation *scheme;
    RuleStepList steps;
    bool regroups; // operands are combined in another order, which may change the cost
    EquationList results;
    bool ends_with_stack; // in tail form, the calls that remain get frames
    const char *reason;   // why it keeps the meaning
    bool is_users;        // not from the library
    int loop_count;       // of the results that call themselves
    bool has_stack;       // the results keep a stack of their own
};

typedef struct RuleReader {
    Source *source;
    Diagnostics *diagnostics;
    int offset;
    LIST(Rule *) rules;
} RuleReader;

// Adds the source's rules to the reader's, and reports errors of syntax.
void rule_read_source(RuleReader *reader);

// Reports names that are unknown or misused, and fills in what follows from the results.
void rule_check(Rule *rule, Diagnostics *diagnostics);

// The text on one line, with single spaces.
const char *rule_words(const char *text, int length);

// The span's text likewise, without comments.
const char *rule_label(Span span);

// Whether the name is `empty`, `empty?`, `push`, `top` or `pop`.
bool rule_is_stack_op(const char *name);

// Whether the name stands anywhere in the part.
bool template_mentions(const Template *part, const char *name);

#endif
