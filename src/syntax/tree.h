// ASPIK text as trees with spans. Names are interned, and symbols have their ASCII spelling.
// Terms, patterns and formulas share one kind of tree; the checker tells them apart.
#ifndef ASPIK_SYNTAX_TREE_H
#define ASPIK_SYNTAX_TREE_H

#include "base/source.h"

// The bytes from `start` up to `end` of the source that a tree was read from.
typedef struct Extent {
    int start;
    int end;
} Extent;

typedef struct Word {
    const char *text;
    Extent extent;
} Word;

typedef LIST(Word) WordList;

typedef struct SortSyntax SortSyntax;
typedef LIST(SortSyntax *) SortSyntaxList;

// A name, or without one a tuple.
struct SortSyntax {
    Word name;
    SortSyntaxList components;
};

typedef struct Expression Expression;
typedef LIST(Expression *) ExpressionList;

typedef struct ArmSyntax {
    Expression *pattern;
    Expression *body;
} ArmSyntax;

typedef LIST(ArmSyntax) ArmSyntaxList;

// `x, y in sort`
typedef struct Group {
    WordList names;
    SortSyntax *sort;
} Group;

typedef LIST(Group) GroupList;

typedef enum ExpressionKind {
    EXPRESSION_APPLY, // a name with or without arguments, or an operator that specs may declare
    EXPRESSION_NUMERAL,
    EXPRESSION_WILDCARD,
    EXPRESSION_TUPLE,
    EXPRESSION_LIST,
    EXPRESSION_ASCRIPTION,
    EXPRESSION_ERROR, // an ascription without an operand, and maybe without a sort
    EXPRESSION_IF,
    EXPRESSION_LET, // a match with one arm
    EXPRESSION_CASE,
    EXPRESSION_NOT,
    EXPRESSION_DEFINED,
    EXPRESSION_EQUAL,
    EXPRESSION_UNEQUAL,
    EXPRESSION_AND,
    EXPRESSION_OR,
    EXPRESSION_IMPLIES,
    EXPRESSION_IFF,
    EXPRESSION_ALL,
    EXPRESSION_EXISTS,
} ExpressionKind;

struct Expression {
    ExpressionKind kind;
    Extent extent;
    struct Inference *inference; // the checker's notes
    union {
        struct {
            Word name;
            ExpressionList arguments;
        } apply;
        const char *digits; // in a pattern they may follow a minus sign
        ExpressionList elements;
        Expression *operand;
        struct {
            Expression *operand;
            SortSyntax *sort;
        } ascription;
        struct {
            Expression *left;
            Expression *right;
        } pair;
        struct {
            Expression *condition;
            Expression *then_term;
            Expression *else_term;
        } branch;
        struct {
            Expression *subject;
            ArmSyntaxList arms;
        } match;
        struct {
            GroupList groups;
            Expression *body;
        } quantifier;
    };
};

// `from = to` or `FORMAL -> ACTUAL`
typedef struct WordPair {
    Word from;
    Word to;
} WordPair;

typedef LIST(WordPair) WordPairList;

typedef struct SortPair {
    Word from;
    SortSyntax *to;
} SortPair;

typedef LIST(SortPair) SortPairList;

typedef struct UseSyntax {
    Word name;
    Extent extent;
    WordPairList specs; // empty unless the use instantiates
    SortPairList sorts;
    WordPairList ops;
    WordPairList renames;
} UseSyntax;

typedef struct Declaration {
    WordList names;
    SortSyntaxList arguments;
    SortSyntax *result;
    bool is_private;
    Extent extent;
} Declaration;

typedef struct PropSyntax {
    const char *label; // may be NULL
    Extent extent;
    Expression *formula;
    bool is_under_axioms;
} PropSyntax;

typedef struct Clause {
    Expression *head; // the op applied to patterns
    Expression *body;
    struct Op *op; // what the checker found the clause to define
} Clause;

typedef struct SpecSyntax {
    Word name;
    Extent extent;
    LIST(UseSyntax *) uses;
    WordList sorts;
    LIST(Declaration *) declarations;
    LIST(PropSyntax *) props;
    WordList constructors;
    LIST(Clause) clauses;
    Extent body_words;         // `spec body`; empty if there is none
    LIST(Extent) define_words; // each `define ops`
    LIST(Extent) sections;     // each section of the header and the body, from its first word
} SpecSyntax;

typedef LIST(SpecSyntax *) SpecSyntaxList;

// The extent as a place in its source.
static inline Span span_of(Source *source, Extent extent) {
    return (Span){source, extent.start, extent.end};
}

// Each makes a node. The fields that it is not given are empty.
Expression *expression_new(ExpressionKind kind, Extent extent);
Expression *expression_apply(Word name, ExpressionList arguments, Extent extent);
Expression *expression_infix(Expression *left, Word symbol, Expression *right);
Expression *expression_numeral(const char *digits, Extent extent);
Expression *expression_sequence(ExpressionKind kind, ExpressionList elements, Extent extent);
Expression *expression_unary(ExpressionKind kind, Expression *operand, Extent extent);
Expression *expression_pair(ExpressionKind kind, Expression *left, Expression *right);
Expression *expression_ascribe(ExpressionKind kind, Expression *operand, SortSyntax *sort,
                               Extent extent);
Expression *expression_match(ExpressionKind kind, Expression *subject, ArmSyntaxList arms,
                             Extent extent);
SortSyntax *sort_syntax_new(Word name, SortSyntaxList components);

// A list of one.
ExpressionList expressions_of(Expression *first);

#endif
