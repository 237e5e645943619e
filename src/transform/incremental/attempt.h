// Rewrites a term without binders as a sequence of `let`s and tests, so that its evaluation can be
// given up. The result is then a word: the value, or unknown.
#ifndef ASPIK_TRANSFORM_INCREMENTAL_ATTEMPT_H
#define ASPIK_TRANSFORM_INCREMENTAL_ATTEMPT_H

#include "transform/incremental/forge.h"

typedef struct Sequence Sequence;

// Each level gives up wherever those before it do.
typedef enum Caution {
    CAUTION_NONE,      // never gives up, and the result is the value itself
    CAUTION_CALLS,     // where a call does
    CAUTION_TENTATIVE, // where the term is undefined, or a product is very long
    CAUTION_SMALL,     // where a number is not small
} Caution;

typedef struct Style {
    Forge *forge;
    Caution caution;
    Term *sweep;    // says which products are too long
    TermList small; // variables that are known to be small
    Op *last;       // arguments that call this op are evaluated after the others
    void *context;
    // Each may be NULL, or return NULL for the usual way.
    Term *(*value)(void *context, Sequence *sequence, Term *term);   // the value of any subterm
    Term *(*call)(void *context, Sequence *sequence, Term *call);    // the result of a call
    Term *(*finish)(void *context, Sequence *sequence, Term *value); // the result of the whole
    Term *give_up;                                                   // in place of unknown
} Style;

// The rewritten term.
Term *attempt(const Style *style, Term *term);

// An empty sequence, and one that follows another on some ways.
Sequence *sequence_new(const Style *style);
Sequence *sequence_within(const Sequence *outer);

// Adds what evaluates the term, and returns a term for its value that cannot fail.
Term *sequence_value(Sequence *sequence, Term *term);

// The same for the arguments of a call.
TermList sequence_arguments(Sequence *sequence, Term *call);

// Adds a `let` of a term as it stands, and returns the variable.
Term *sequence_bind(Sequence *sequence, const char *name, Term *value);

// The same, unless the term has been shared before.
Term *sequence_share(Sequence *sequence, const char *name, Term *value);

// Gives up unless the test, as it stands, is true.
void sequence_require(Sequence *sequence, Term *test);

// Gives up if the word is unknown, and returns its value.
Term *sequence_unpack(Sequence *sequence, Term *word, Sort *sort);

// Whether some op is called on the way through the sequence and those around it.
bool sequence_has_called(const Sequence *sequence);

// The sequence with `last` at its end.
Term *sequence_close(const Sequence *sequence, Term *last, Term *give_up);

#endif
