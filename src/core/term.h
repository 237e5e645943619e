// Terms: unchanging, well sorted by construction, and shared, so that equal terms are one pointer.
// A small term can therefore stand for a huge tree: walks over large terms remember what they saw.
//
// A pattern is a term too: a variable, a numeral, `variable + numeral`, or a constructor applied to
// patterns. It binds its variables, each once. An inner pattern may bind an outer variable again.
#ifndef ASPIK_CORE_TERM_H
#define ASPIK_CORE_TERM_H

#include "base/number.h"
#include "core/signature.h"

typedef enum TermKind {
    TERM_VARIABLE,
    TERM_NUMBER,
    TERM_CALL, // of any op, constructors and tuples too; every argument is evaluated
    TERM_IF,
    TERM_LET,  // evaluates its value even if unused; undefined if the pattern does not match
    TERM_CASE, // takes the first arm that matches; undefined if none does
    TERM_ERROR,
} TermKind;

typedef struct Arm {
    Term *pattern;
    Term *body;
} Arm;

typedef LIST(Arm) ArmList;

// Why and where a value is undefined. It goes into messages and has no part in the meaning.
typedef struct Blame {
    const char *reason; // "error", "no pattern matches", "division by zero", ...
    Op *op;             // in whose definition; may be NULL
    Span span;
} Blame;

struct Term {
    TermKind kind;
    bool is_value;          // only constructors and numerals
    bool has_binders;       // holds a `let` or `case`
    uint32_t hash;          // of the structure, the same on every run
    int size;               // nodes as a tree, without patterns; stops growing at TERM_SIZE_MOST
    uint64_t variable_bits; // bit `id % 64` of each variable in it; 0 if it has none
    Sort *sort;
    union {
        const Variable *variable;
        Number number;
        struct {
            Op *op;
            int count;
            Term *const *arguments;
        } call;
        struct {
            Term *condition;
            Term *then_term;
            Term *else_term;
        } branch;
        struct {
            Term *pattern;
            Term *value;
            Term *body;
        } let;
        struct {
            Term *subject;
            int count;
            const Arm *arms;
        } match;
        const Blame *blame; // may be NULL
    };
};

enum { TERM_SIZE_MOST = 1 << 30 };

// A variable that is distinct from every other.
Term *term_new_variable(const char *name, Sort *sort);

// A new variable with the name and sort of another.
Term *term_variable_like(Term *variable);

// Each returns the one term of that shape, without simplifying. Arrays are copied.
Term *term_number(Number number, Sort *sort);
Term *term_call(Op *op, Term *const *arguments);
Term *term_if(Term *condition, Term *then_term, Term *else_term);
Term *term_let(Term *pattern, Term *value, Term *body);
Term *term_case(Term *subject, ArmList arms);
Term *term_error(Sort *sort, const Blame *blame);

// Shorthands for the above. `term_tuple` of one term is that term.
Term *term_small(long value, Sort *sort);
Term *term_bool(bool value);
Term *term_tuple(TermList components);
Term *term_unary(Primitive primitive, Term *operand);
Term *term_binary(Primitive primitive, Term *left, Term *right);
Term *term_not(Term *operand);
Term *term_equal(Term *left, Term *right);
Term *term_and(Term *left, Term *right); // if left then right else false
Term *term_or(Term *left, Term *right);  // if left then true else right
Term *term_is(Op *constructor, Term *subject);
Term *term_select(Op *constructor, int field, Term *subject);
Term *term_after(Term *first, Term *second);

#define TERM_APPLY(op, ...) term_call(op, (Term *[]){__VA_ARGS__})

// Tests on the outermost node.
bool term_is_call_of(Term *term, const Op *op);
bool term_is_primitive(Term *term, Primitive primitive);
bool term_is_constructed(Term *term);
bool term_is_tuple(Term *term);

// A call's arguments; none for any other term.
TermList term_arguments(Term *term);

// The subterms in the order in which they are written, without patterns: the arguments;
// condition, then, else; value, body; subject, arms.
int term_child_count(Term *term);
Term *term_child(Term *term, int index);

// The pattern whose variables are bound in that child, or NULL.
Term *term_child_pattern(Term *term, int index);

// Whether that child is evaluated whenever the term is.
bool term_child_is_strict(Term *term, int index);

// The same node over other children.
Term *term_with_children(Term *term, Term *const *children);

// A `let` or `case` of the same kind over other patterns and children, both by child index.
Term *term_with_patterns(Term *term, Term *const *patterns, Term *const *children);

// The same node over `change` of each child.
Term *term_map_children(Term *term, Term *(*change)(void *context, Term *child), void *context);

// A total order that is the same on every run: by size, then by structure.
int term_compare(Term *left, Term *right);

#endif
