// Sorts, ops and variables. Each is compared by pointer; `id` orders them the same on every run.
// Names are interned.
#ifndef ASPIK_CORE_SIGNATURE_H
#define ASPIK_CORE_SIGNATURE_H

#include "base/map.h"
#include "base/source.h"

typedef struct Sort Sort;
typedef struct Op Op;
typedef struct Spec Spec;
typedef const struct Term Term;

typedef LIST(Sort *) SortList;
typedef LIST(Op *) OpList;
typedef LIST(Term *) TermList;

typedef enum SortKind {
    SORT_LOOSE,
    SORT_DATA,  // made by its constructors; bool is one, with `false` before `true`
    SORT_TUPLE, // has one constructor, whose arguments are the components
    SORT_NAT,   // the number sorts have numerals in place of constructors
    SORT_INT,
} SortKind;

struct Sort {
    const char *name;
    int id;
    SortKind kind;
    OpList constructors;
    bool is_abstracted; // loose only because its meaning was left out, so no model may choose one
    bool prefix_only;   // never written as [a, b], whatever its shape
    Spec *spec;         // where it is declared; NULL if built in or made by a pass
    Span span;
};

typedef enum OpKind { OP_LOOSE, OP_DEFINED, OP_CONSTRUCTOR, OP_PRIMITIVE } OpKind;

// Like every op, a primitive is strict. `and` and `or` are no ops: they are written with `if`.
typedef enum Primitive {
    PRIMITIVE_NONE,
    PRIMITIVE_NOT,
    PRIMITIVE_EQUAL, // on every sort; `a /= b` is `not a = b`
    PRIMITIVE_ADD,
    PRIMITIVE_SUBTRACT, // stops at 0 on nat
    PRIMITIVE_MULTIPLY,
    PRIMITIVE_DIVIDE, // Euclidean; undefined for 0
    PRIMITIVE_MODULO,
    PRIMITIVE_MINIMUM,
    PRIMITIVE_MAXIMUM,
    PRIMITIVE_LESS,
    PRIMITIVE_LESS_EQUAL,
    PRIMITIVE_GREATER,
    PRIMITIVE_GREATER_EQUAL,
    PRIMITIVE_SUCCESSOR, // nat -> nat
    PRIMITIVE_NEGATE,    // int -> int
    PRIMITIVE_ABSOLUTE,  // int -> int
    PRIMITIVE_TO_INT,    // nat -> int
    PRIMITIVE_TO_NAT,    // int -> nat; undefined below 0
    // Only passes make the last three; they print as `case` and `let`.
    PRIMITIVE_IS,     // whether `constructor` made the value
    PRIMITIVE_SELECT, // field `index` of `constructor`; undefined on any other
    PRIMITIVE_AFTER,  // after(a, b) is b, and undefined where a is
} Primitive;

// What an op is defined to be. It never changes: a new version is a new Definition.
// Clauses are one `case` on the parameter, or on the tuple of all parameters.
typedef struct Definition {
    TermList parameters; // variables
    Term *body;
    bool from_clauses; // prints as clauses where the body allows
    Span span;         // the first clause
    Map places;        // Term * -> Span *, for each `case`, `let` and primitive that may fail
} Definition;

// A function of the runtime that a plan calls. It takes and gives one word for each value.
typedef struct External {
    const char *file; // src/runtime/FILE.h declares it under the op's name; NULL for a mere cast
    Sort *described;  // if set, this sort's description is passed before the arguments
    bool is_pure;     // its result depends on its arguments alone, and it changes nothing
} External;

struct Op {
    const char *name; // an infix symbol in its ASCII spelling
    int id;
    OpKind kind;
    Primitive primitive;
    SortList arguments;
    Sort *result;
    const Definition *definition; // of an OP_DEFINED
    int index;                    // of a constructor in its sort, or of a selected field
    Op *constructor;              // of PRIMITIVE_IS and PRIMITIVE_SELECT
    Op *tester;                   // of a constructor, made on first use
    OpList selectors;             // likewise
    Op *origin;                   // the user's op that a pass made this one from, or NULL
    const External *external;     // of a loose op that only compiled code can call, or NULL
    bool is_private;
    bool is_abstracted;     // as for a sort
    bool is_declared_total; // the file format says so, as TIP does of all its functions
    Spec *spec;             // where it is declared; NULL if built in or made by a pass
    Span span;
};

// Variables with one name are distinct unless they are one pointer; the printer keeps them apart.
typedef struct Variable {
    const char *name; // "_" for a wildcard
    int id;
    Sort *sort;
} Variable;

// The sorts that are always there.
Sort *sort_bool(void);
Sort *sort_nat(void);
Sort *sort_int(void);

// A new sort, loose until it gets a constructor.
Sort *sort_new(const char *name);

// The one tuple sort with these two or more components.
Sort *sort_tuple(SortList components);

// Makes a loose op the next constructor of its result sort.
void sort_add_constructor(Op *op);

// Whether some constructor without arguments has this name, so that a pattern might mean it.
bool name_is_constant(const char *name);

// Whether the sort is nat or int.
bool sort_is_number(const Sort *sort);

// Whether values are written as [a, b]; if so, finds the constant and the binary constructor.
bool sort_is_list(const Sort *sort, Op **empty, Op **link);

// A new loose op.
Op *op_new(const char *name, SortList arguments, Sort *result);

// Gives a loose op its definition, or a defined op another one.
void op_define(Op *op, const Definition *definition);

// The primitive whose first argument has this sort, or NULL if there is none.
// The last three have functions of their own.
Op *op_primitive(Primitive primitive, Sort *operand);
Op *op_tester(Op *constructor);
Op *op_selector(Op *constructor, int field);
Op *op_after(Sort *first, Sort *second);

// Whether the op is a primitive that is undefined for some arguments.
bool op_is_partial_primitive(const Op *op);

// Whether the op is written between its two arguments.
bool op_is_infix(const Op *op);

// The op that the user wrote: the op itself, or what it was made from.
Op *op_source(Op *op);

// A definition with no places.
Definition *definition_new(TermList parameters, Term *body);

// The same definition with another body.
Definition *definition_with_body(const Definition *definition, Term *body);

// Where the subterm was written, else where the definition was.
Span definition_place(const Definition *definition, Term *term);

#endif
