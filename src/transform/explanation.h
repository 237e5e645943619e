// The record of how an op's recursion is removed, or of why it is not.
#ifndef ASPIK_TRANSFORM_EXPLANATION_H
#define ASPIK_TRANSFORM_EXPLANATION_H

#include "prove/prover.h"
#include "transform/recursion.h"
#include "transform/revision.h"

// A name with its value as text: a binding such as `Phi`, or a fact such as `increment`.
typedef struct Entry {
    const char *name;
    const char *value;
} Entry;

typedef LIST(Entry) EntryList;

// A condition that a method rests on.
typedef struct Evidence {
    const char *claim;   // in the spec's own terms
    Judgement judgement; // has no theorem if the two sides are one term
} Evidence;

typedef LIST(Evidence) EvidenceList;

typedef enum RefusalKind {
    REFUSAL_SHAPE,     // the definition does not match the scheme
    REFUSAL_DISPROVED, // a condition is false, or no value was found for an unknown
    REFUSAL_UNPROVED,  // a condition passed every test, but has no proof
    REFUSAL_ORDER,     // an error could become an endless loop
    REFUSAL_SLOWER,    // the result would be slower, so its conditions were not proved
} RefusalKind;

// Why one method is not used.
typedef struct Refusal {
    const char *method;
    RefusalKind kind;
    const char *reason;
    StringList counterexample; // a fact on each line
    const char *unlock;        // a prop that, once proved, would let the rule apply; or NULL
    int node;                  // where the rule's path through the network ended, or -1
} Refusal;

typedef LIST(Refusal) RefusalList;

typedef struct Explanation {
    Op *op;
    RecursionKind kind;
    OpList group;           // the ops that it is recursive with, itself included
    const char *method;     // NULL if the definition stays as it is
    const char *rule_file;  // the user's file that the rule comes from, or NULL
    Revision revision;      // what the method makes
    EntryList bindings;     // of the rule's variables
    EntryList facts;        // what else the method has to say
    EvidenceList evidence;  // the conditions, all proved
    StringList assumptions; // the unproved claims and users' rules that the result rests on
    const char *space;      // what the method itself takes; NULL if only loops and frames remain
    bool has_growing_space; // that space, as of a table, grows with the input
    const char *slower;     // why the result may be slower than the source, or NULL
    RefusalList refusals;   // of the methods that were tried first
    IntList path;           // the network's nodes from the scheme to the rule
} Explanation;

// Adds to what the result rests on, unless it is there already.
void explanation_assume(Explanation *explanation, const char *assumption);

// The word for the kind: "shape", "disproved", "unproved", "order" or "slower".
const char *refusal_kind_name(RefusalKind kind);

// The refusal for a person: the reason first, then the counterexample or the prop.
StringList refusal_lines(const Refusal *refusal);

#endif
