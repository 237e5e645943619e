// What the variables of a rule are bound to, and the sequences of terms that they yield.
#ifndef ASPIK_TRANSFORM_FUNCTION_H
#define ASPIK_TRANSFORM_FUNCTION_H

#include "core/substitute.h"

// A λ-term with any number of values. It is strict, and may mention the op's fixed parameters.
typedef struct Function {
    TermList parameters;
    TermList values;
} Function;

// A new function.
Function *function_new(TermList parameters, TermList values);

// The values for these arguments. An argument that none of them evaluates is evaluated first.
TermList function_apply(const Function *function, TermList arguments);

// Whether the functions differ at most in the names of their parameters.
bool functions_alike(const Function *left, const Function *right);

// The function for a person, as in `λu, v. v + u`.
const char *function_text(const Function *function);

// The list of one term.
TermList terms_of(Term *term);

// The sorts of the terms.
SortList terms_sorts(TermList terms);

// Whether the lists are the same.
bool terms_equal(TermList left, TermList right);

// Whether the lists are the same.
bool sorts_equal(SortList left, SortList right);

// Whether one of the parts stands in the term.
bool term_contains_any(Term *term, TermList parts);

// Some value of the sort, or NULL if none can be written.
Term *term_any_value(Sort *sort);

#endif
