// The kernel's logic is classical, total and free of quantifiers. This module translates partial
// ops and formulas into it, so that undefined values are dealt with here and nowhere else.
//
// A term of the logic has no `let` or `case`, and always has a value: where an op is undefined, and
// for `error`, it has some fixed value that nothing is known about. A further op, the domain of f,
// tells where f is really defined. So `0 * head(l) = 0` becomes
// `if domain_head(l) then 0 * head(l) = 0 else false`, and algebra needs no side conditions.
#ifndef ASPIK_KERNEL_LOGIC_H
#define ASPIK_KERNEL_LOGIC_H

#include "core/formula.h"

// Says that a bool term has this value.
typedef struct Literal {
    Term *atom;
    bool truth;
} Literal;

typedef LIST(Literal) LiteralList;

// For all values of the variables, some literal holds.
typedef struct Clause {
    TermList variables;
    LiteralList literals;
} Clause;

typedef enum SymbolKind {
    SYMBOL_OP,         // an op of a spec or of a pass
    SYMBOL_DOMAIN,     // whether `subject` is defined for the arguments
    SYMBOL_QUANTIFIER, // whether `body` holds for all values of `bound`
} SymbolKind;

// What the logic knows of a loose or defined op. It is fixed when the op is first met.
typedef struct Symbol {
    SymbolKind kind;
    Op *op;
    TermList parameters;
    Term *body;        // in the logic; NULL for a loose op and its domain
    Term *source;      // the body before translation, without binders
    Op *domain;        // NULL if the op is total by declaration
    Op *subject;       // of a domain
    TermList bound;    // of a quantifier
    Formula *formula;  // of a quantifier: the `all` that it stands for, or the `ex` that it denies
    OpList group;      // the ops that reach each other with this one; empty if it does not recurse
    bool needs_domain; // the op equals its body only where `domain` holds
    int order;         // callees have lower numbers, except within a group
    int lowest_order;  // while groups are being found
} Symbol;

// `{0}` is ready for use.
typedef struct Logic {
    Map symbols;                     // Op * -> Symbol *
    Map quantifiers;                 // Formula * -> Term *
    Map sizes[2];                    // Sort * -> Op *, by `is_deep`
    struct Interpreter *interpreter; // made on first use
    OpList open;                     // ops whose group is not complete yet
    int visit_count;
    int order_count;
} Logic;

// The symbol of a loose or defined op; NULL for a constructor or primitive.
const Symbol *logic_symbol(Logic *logic, Op *op);

// A term of the logic that equals the term wherever that is defined.
Term *logic_value(Logic *logic, Term *term);

// A term of the logic that is true exactly where the term is defined.
Term *logic_definedness(Logic *logic, Term *term);

// A clause of one literal that means the same as the closure of the formula.
Clause logic_clause(Logic *logic, Formula *formula);

// A total op that counts the constructors of a data sort's value: those of sorts that recurse with
// it, or if `is_deep` those of all its parts.
Op *logic_size(Logic *logic, Sort *sort, bool is_deep);

// A term that is true only if `caller` is defined and its evaluation directly makes the call
// `callee`. Chains of such calls are finite, which is the ground of computational induction.
Term *logic_calls(Logic *logic, Term *caller, Term *callee);

// Connectives that drop constant operands.
Term *logic_and(Term *left, Term *right);
Term *logic_or(Term *left, Term *right);

// The term that is true where the literal holds.
Term *literal_term(Literal literal);

// The opposite literal.
static inline Literal literal_negate(Literal literal) {
    return (Literal){literal.atom, !literal.truth};
}

#endif
