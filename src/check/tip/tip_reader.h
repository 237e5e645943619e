// What the parts of the TIP reader share. A function that returns a pointer reports what is wrong
// and then returns NULL.
#ifndef ASPIK_CHECK_TIP_READER_H
#define ASPIK_CHECK_TIP_READER_H

#include "check/tip/tip.h"
#include "syntax/tip_tree.h"

typedef enum TipRole { TIP_FUNCTION, TIP_CONSTRUCTOR, TIP_SELECTOR, TIP_TESTER } TipRole;

// What a function's name stands for.
typedef struct TipSymbol TipSymbol;
struct TipSymbol {
    TipRole role;
    TipFunction *function;
    TipSort *datatype;      // unless it is a TIP_FUNCTION
    TipSymbol *constructor; // of a selector or tester
    int index;              // of a constructor in its datatype, or of a selected field
    TipSymbol *tester;      // of a constructor
    LIST(TipSymbol *) selectors;
};

// A TipSort or TipSymbol at some type arguments.
typedef struct TipCopy TipCopy;
struct TipCopy {
    const void *generic;
    SortList arguments;
    int depth;       // of the deepest argument
    TipCopy *parent; // the copy that first needed this one
    Sort *sort;
    Op *op; // for a function sort, its `apply`
};

typedef LIST(TipCopy *) TipCopyList;

// A lambda's op, and the two sides of its axiom.
typedef struct TipClosure {
    Op *op;
    Term *call;
    Term *body;
    Prop *axiom;
} TipClosure;

// The sorts, ops and axioms made so far. Each command is first checked in a world of its own.
typedef struct TipWorld {
    Spec *spec;
    bool uses_nat;         // the first datatype shaped like the naturals becomes `nat`
    Map copies;            // generic -> TipCopyList *
    Map shapes;            // Sort * -> TipCopy *
    TipCopyList functions; // each copy of a TipSymbol
    int defined_count;     // how many of those have been given their bodies
    TipCopy *current;
    LIST(TipClosure) closures;
    int helper_count;
    OpList stand_ins; // for arithmetic on sorts other than int
    Op *quotient;
    Op *remainder;
    Map compared;            // the function sorts that have their extensionality axiom
    bool inspects_functions; // compares functions, or ranges over all of them
} TipWorld;

typedef struct TipReader {
    Diagnostics *diagnostics;
    Map sorts;     // name -> TipSort *
    Map symbols;   // name -> TipSymbol *
    TipSort arrow; // the generic of the function sorts
    TipWorld *world;
} TipReader;

typedef struct TipLocal {
    const char *name;
    Term *variable;
    const struct TipLocal *outer;
} TipLocal;

// The names that are bound at some place.
typedef struct TipScope {
    TipNameList type_names;
    SortList type_values;
    const TipLocal *locals;
} TipScope;

// tip_copies.c

// Adds a new loose sort, or a new total op, to the spec.
Sort *tip_new_sort(TipReader *reader, const char *name, Span span);
Op *tip_new_op(TipReader *reader, const char *name, SortList arguments, Sort *result, Span span);

// Adds a prop to the spec, closing its formula.
void tip_add_prop(TipReader *reader, const char *name, PropRole role, Formula *formula, Span span);

// The sort that a type means.
Sort *tip_sort(TipReader *reader, TipType *type, TipScope scope);

// The copy of a datatype, a declared sort or `arrow`.
Sort *tip_sort_copy(TipReader *reader, TipSort *generic, SortList arguments);

// The `apply` of a function sort; NULL, with no report, for any other sort.
Op *tip_apply_op(TipReader *reader, Sort *sort);

// The copy of a symbol. Its body waits for `tip_define_copies`.
Op *tip_op_copy(TipReader *reader, TipSymbol *symbol, SortList arguments);

// A constructor of a datatype that is not cut off, applied as in a term or as in a pattern.
Term *tip_construct(const TipSymbol *constructor, Sort *sort, TermList fields, bool is_pattern);

// Gives each copy its body, and the copies that those need.
void tip_define_copies(TipReader *reader);

// The function sorts that a value of the sort can hold.
SortList tip_function_sorts_in(TipReader *reader, Sort *sort);

// tip_declarations.c

// A new loose sort for each type variable.
SortList tip_loose_sorts(TipReader *reader, TipNameList names);

// Each declares and checks, and tells whether later commands can use the names.
bool tip_declare_sorts(TipReader *reader, TipSortList sorts);
bool tip_declare_functions(TipReader *reader, TipFunctionList functions, bool is_recursive);

// tip_terms.c

// The term, which must have the sort if one is given.
Term *tip_term(TipReader *reader, TipTerm *tree, TipScope scope, Sort *expected);

// Whether the term that was read from the tree has the sort; if not, reports it.
bool tip_has_sort(TipReader *reader, TipTerm *tree, Term *term, Sort *expected);

// Adds a new variable for each typed name to the scope and the list; tells whether all is well.
bool tip_bind(TipReader *reader, TipBindingList bindings, TipScope *scope, TermList *variables);

// The variable of this name; NULL, with no report, if there is none.
Term *tip_local(TipScope scope, const char *name);

// tip_calls.c

// A variable, or a call of a declared or built-in function. `hint` may settle type arguments.
Term *tip_call(TipReader *reader, TipTerm *tree, TipScope scope, Sort *hint);

// Whether the tree is a call of the built-in function with this name.
bool tip_is_builtin_call(TipReader *reader, TipTerm *tree, TipScope scope, const char *name);

// tip_formulas.c

// A boolean term as a formula. `is_outermost` holds at the top of a goal.
Formula *tip_formula(TipReader *reader, TipTerm *tree, TipScope scope, bool is_outermost);

// Notes that values of the sort are compared; for functions that needs an axiom.
void tip_note_comparison(TipReader *reader, Sort *sort, Span span);

// tip_specialize.c

// Copies each function that is given a lambda, with the lambda built in.
void tip_specialize(TipReader *reader);

#endif
