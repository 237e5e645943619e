// First-order formulas over terms. Variables range over defined values.
#ifndef ASPIK_CORE_FORMULA_H
#define ASPIK_CORE_FORMULA_H

#include "core/substitute.h"

typedef const struct Formula Formula;
typedef LIST(Formula *) FormulaList;

typedef enum FormulaKind {
    FORMULA_HOLDS,   // the term evaluates to true
    FORMULA_DEFINED, // the term has a value
    FORMULA_EQUAL,   // both sides have one value, or both are undefined
    FORMULA_NOT,
    FORMULA_AND,
    FORMULA_OR,
    FORMULA_IMPLIES,
    FORMULA_IFF,
    FORMULA_ALL,
    FORMULA_EXISTS,
} FormulaKind;

struct Formula {
    FormulaKind kind;
    union {
        Term *term;
        struct {
            Term *left;
            Term *right;
        } equation;
        Formula *negated;
        struct {
            Formula *left;
            Formula *right;
        } pair;
        struct {
            TermList variables;
            Formula *body;
        } quantifier;
    };
};

// Each builds a formula. A quantifier over no variables is its body.
Formula *formula_holds(Term *term);
Formula *formula_defined(Term *term);
Formula *formula_equal(Term *left, Term *right);
Formula *formula_not(Formula *negated);
Formula *formula_pair(FormulaKind kind, Formula *left, Formula *right);
Formula *formula_quantify(FormulaKind kind, TermList variables, Formula *body);

// Binds every free variable with `all`.
Formula *formula_close(Formula *formula);

// The free variables in order of first use.
TermList formula_variables(Formula *formula);

// The outermost terms, left to right.
TermList formula_terms(Formula *formula);

// The ops that the terms call, each once.
OpList formula_ops(Formula *formula);

// As the functions of the same name on terms.
Formula *formula_substitute(Formula *formula, const Substitution *substitution);
Formula *formula_translate(Formula *formula, Translation *translation);

#endif
