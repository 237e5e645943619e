// The state of a derivation between two steps.
//
// `Op.definition` never changes, so it fixes what each op means, and that is all the prover reads.
// The invariant: the least fixpoint of the current definitions is that meaning. It follows that
// every version of every op is a true equation, and that a proved law stays true.
#ifndef ASPIK_DERIVE_STAGE_H
#define ASPIK_DERIVE_STAGE_H

#include "core/program.h"
#include "derive/derivation.h"
#include "transform/network.h"

// A step works on a copy, so an earlier stage is never changed.
typedef struct Stage {
    Map histories; // Op * -> History *, of the ops that steps made or changed
    OpList new_ops;
    SortList new_sorts;
    PropList new_laws; // all proved
    Map measures;      // Op * -> a Definition of the number that its calls are said to lower
    Map deleted;       // the Op * and Prop * that steps deleted
    Map *verdicts;     // a cache of what follows from `new_laws`
} Stage;

struct Derivation {
    Document *document;
    Spec *spec;
    LoadOptions options;
    StringList rule_files;
    const Network *network;     // loaded on first use
    LIST(const Stage *) stages; // before the first step, then after each
    ReplyList steps;            // those past `taken` are undone
    int taken;
    Map originals;             // Op * -> History *, of the ops that no step changed
    const StringList *listing; // the laws of the last SHOWLAWS, as USELAW names them
};

// The stage after the steps in force.
const Stage *stage_current(const Derivation *derivation);

// A stage that may be changed.
Stage *stage_copy(const Stage *stage);

// The versions of a defined op.
History stage_history(Derivation *derivation, const Stage *stage, Op *op);

// The current definition, in whatever names; NULL if the op has none.
const Definition *stage_definition(const Stage *stage, const Op *op);

// The current definitions as plans.
Program *stage_program(const Derivation *derivation, const Stage *stage);

// The new ops, and the constructors of the new sorts.
OpList stage_made_ops(const Stage *stage);

// The ops of the spec and of all that it uses, then the new ones; none that is deleted.
OpList stage_ops(const Derivation *derivation, const Stage *stage);

// Likewise the props.
PropList stage_props(const Derivation *derivation, const Stage *stage);

// Whether some op has the name. Those of the spec keep theirs even when they are deleted.
bool stage_has_name(const Derivation *derivation, const Stage *stage, const char *name);

// The same definition, with no variable bound twice and each named as it is printed.
const Definition *definition_as_printed(Op *op, const Definition *definition);

// Whether the definition is a series of clauses, which are then the arms of its body.
bool definition_has_clauses(const Definition *definition);

// Whether the definitions differ at most in names.
bool definitions_alike(const Definition *left, const Definition *right);

#endif
