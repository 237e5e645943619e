// Makes the new ops of a method, and calls of the runtime's functions.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_FORGE_H
#define ASPIK_TRANSFORM_INCREMENTAL_FORGE_H

#include "core/substitute.h"

// `{0}` has made nothing.
typedef struct Forge {
    Map definitions; // Op * -> Definition *, for the user's ops
    OpList ops;      // the new ones
    OpList externals;
} Forge;

// A list of the given terms.
#define TERMS(...) terms_copy((Term *[]){__VA_ARGS__}, COUNT_OF(((Term *[]){__VA_ARGS__})))
TermList terms_copy(Term *const *items, int count);

// The terms of one list, then of the other.
TermList terms_join(TermList first, TermList second);

// The op's name with a suffix, in a form that can name an op or a variable.
const char *forge_name(Op *op, const char *suffix);

// A loose op named after `origin`, with the sorts of the parameters.
Op *forge_declare(Op *origin, const char *suffix, TermList parameters, Sort *result);

// Defines such an op as one of the new ones.
void forge_define(Forge *forge, Op *op, TermList parameters, Term *body);

// Makes a new op of a declared one whose body may call it and may have other variables, which
// become its first parameters. Returns its call on those variables and these arguments.
Term *forge_close(Forge *forge, Op *declared, TermList parameters, Term *body, TermList arguments);

// Gives one of the user's ops another definition.
void forge_replace(Forge *forge, Op *op, TermList parameters, Term *body);

// The new ops that the definitions reach; rewriting may have dropped the calls of others.
OpList forge_used_ops(const Forge *forge);

// The sort of a word of the runtime: a table, a line, or a value that may be unknown.
Sort *sort_word(void);

// A call of the runtime function `rt_FILE_...`. A pure one depends on its arguments alone.
Term *forge_call(Forge *forge, const char *function, bool is_pure, Sort *result,
                 TermList arguments);
#define PURE(forge, sort, function, ...) forge_call(forge, function, true, sort, TERMS(__VA_ARGS__))
#define EFFECT(forge, sort, function, ...)                                                         \
    forge_call(forge, function, false, sort, TERMS(__VA_ARGS__))

// The one word for all values equal to this one, among these tables.
Term *forge_intern(Forge *forge, Term *tables, Term *value);

// The unknown word, the test for any other, and a value as a word or a word as a value.
Term *forge_unknown(Forge *forge);
Term *forge_is_known(Forge *forge, Term *word);
Term *forge_cast(Forge *forge, Term *value, Sort *sort);

// The word if it is known, else `otherwise`.
Term *forge_known_or(Forge *forge, Term *word, Term *otherwise);

// Evaluates one term for its effect, then another.
Term *term_then(Term *effect, Term *rest);

// A numeral of sort int.
Term *term_integer(long value);

// The test on its arguments that a call of a partial primitive needs; true for any other call.
Term *term_precondition(Term *call);

// A test for whether a term without binders has a value, given that the ops which it calls have.
Term *term_has_value(Term *term);

#endif
