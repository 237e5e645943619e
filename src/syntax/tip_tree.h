// The tree of a TIP file: SMT-LIB with `par`, `prove`, `lambda` and `@`.
#ifndef ASPIK_SYNTAX_TIP_TREE_H
#define ASPIK_SYNTAX_TIP_TREE_H

#include "base/diagnostics.h"

typedef struct TipName {
    const char *text; // interned, without the bars of |a quoted name|
    Span span;
} TipName;

typedef struct TipType TipType;
typedef struct TipTerm TipTerm;
typedef LIST(TipName) TipNameList;
typedef LIST(TipType *) TipTypeList;
typedef LIST(TipTerm *) TipTermList;

// `Int`, `(list a)`, or `(=> a b)`.
struct TipType {
    TipName name;
    TipTypeList arguments;
};

// A name with its type, or in a `let` with its value.
typedef struct TipBinding {
    TipName name;
    TipType *type;
    TipTerm *value;
} TipBinding;

typedef LIST(TipBinding) TipBindingList;

// `((cons x xs) body)`. Without fields the head may also be a variable, or `_`.
typedef struct TipArm {
    TipName head;
    TipNameList fields;
    TipTerm *body;
} TipArm;

typedef LIST(TipArm) TipArmList;

typedef enum TipTermKind {
    TIP_NUMERAL,
    TIP_CALL, // a variable or constant too
    TIP_LET,
    TIP_MATCH,
    TIP_LAMBDA,
    TIP_FORALL,
    TIP_EXISTS,
} TipTermKind;

struct TipTerm {
    TipTermKind kind;
    Span span;
    TipName name;               // what is called, or the digits
    TipTypeList type_arguments; // from `(_ name type...)`
    TipType *result;            // from `(as name type)`
    TipTermList arguments;
    TipBindingList bindings;
    TipTerm *body; // of a `match`, its subject
    TipArmList arms;
};

// A function or a constructor, whose parameters are named by its selectors.
typedef struct TipFunction {
    TipName name;
    TipNameList type_parameters;
    TipBindingList parameters;
    TipType *result;
    TipTerm *body; // NULL unless it is defined
} TipFunction;

typedef LIST(TipFunction *) TipFunctionList;

// A datatype, or without constructors a declared sort.
typedef struct TipSort {
    TipName name;
    int arity;
    TipNameList type_parameters;
    TipFunctionList constructors;
} TipSort;

typedef LIST(TipSort *) TipSortList;

typedef enum TipCommandKind {
    TIP_SORTS,
    TIP_FUNCTIONS,
    TIP_RECURSIVE_FUNCTIONS,
    TIP_ASSERT,
    TIP_PROVE,
    TIP_CHECK_SAT,
} TipCommandKind;

typedef struct TipCommand {
    TipCommandKind kind;
    Span span;
    TipSortList sorts;
    TipFunctionList functions;
    TipNameList type_parameters; // of the formula
    TipTerm *formula;
} TipCommand;

typedef LIST(TipCommand *) TipCommandList;

// What the scanner and the parser share.
typedef struct TipParse {
    Source *source;
    Diagnostics *diagnostics;
    int offset; // of the next token
    TipCommandList commands;
} TipParse;

// Reads the commands of a file; reports the first syntax error, and then returns false.
bool tip_parse(Source *source, Diagnostics *diagnostics, TipCommandList *commands);

#endif
