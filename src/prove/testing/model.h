// Models: meanings for loose sorts and ops, so that any term can be evaluated.
// The members of a loose sort are the first few numbers, and what closures make (see theory.h).
#ifndef ASPIK_PROVE_MODEL_H
#define ASPIK_PROVE_MODEL_H

#include "eval/interpreter.h"
#include "prove/testing/samples.h"
#include "prove/testing/theory.h"

typedef struct Model Model;
typedef LIST(Model *) ModelList;

// One call of a loose op.
typedef struct LooseCall {
    Op *op;
    const Value *arguments;
    Outcome outcome;
} LooseCall;

typedef LIST(LooseCall) LooseCallList;

// What a loose op means where the theory's rules say nothing.
typedef struct Meaning {
    Outcome (*call)(void *context, Op *op, const Value *arguments);
    void *context;
} Meaning;

typedef struct ModelOptions {
    int loose_size;
    uint64_t seed;   // picks the results of ops that have no meaning set
    bool is_partial; // those may be undefined, where the theory allows
} ModelOptions;

// A model of the theory's rules. Whether it satisfies the constraints remains to be seen.
Model *model_new(const Theory *theory, ModelOptions options);

// What the model was made with, and the sampler of its values.
ModelOptions model_options(const Model *model);
Sampler *model_sampler(const Model *model);

// Sets an op's meaning. With no `call` the op has none, and a term that calls it is OUTCOME_LOOSE.
void model_set_meaning(Model *model, Op *op, Meaning meaning);

// Whether no op was left without a meaning.
bool model_is_plausible(const Model *model);

// Whether the sampler's values are all that the sort has in the model.
bool model_is_closed(const Model *model, Sort *sort);

// As the interpreter's functions of the same names.
Outcome model_evaluate(Model *model, Term *term, TermList variables, const Value *values,
                       Budget *budget);
Outcome model_apply(Model *model, Op *op, const Value *arguments, Budget *budget);

// From now on adds each new call that no rule decides to the list; NULL stops that.
void model_record(Model *model, LooseCallList *facts);

// The fact for this call, or NULL.
LooseCall *loose_call_find(LooseCallList facts, const Op *op, const Value *arguments);

#endif
