// Gerlach's normalization: a definition as a tree of tests without `let` or `case`, whose leaves
// are its base cases and recursive cases. transform/restore.h is the way back.
#ifndef ASPIK_TRANSFORM_NORMALIZE_H
#define ASPIK_TRANSFORM_NORMALIZE_H

#include "core/call_graph.h"
#include "transform/effects.h"
#include "transform/simplify.h"

typedef enum TreeKind {
    TREE_LEAF,  // `term` is the value, and evaluates each of its recursive calls if it can be
                // matched
    TREE_ERROR, // `term` is an `error`
    TREE_TEST,  // `term` chooses between `next` and `otherwise`
    TREE_GUARD, // `term` is evaluated, then `next`
} TreeKind;

// Only a leaf's term calls the op.
typedef struct Tree {
    TreeKind kind;
    Term *term;
    struct Tree *next;
    struct Tree *otherwise;
    Facts *facts; // of a leaf
    int index;    // of a leaf, in `leaves`
} Tree;

typedef struct NormalForm {
    Op *op;
    const Definition *definition;
    Effects *effects;
    TermList changing; // the parameters that some call changes; the others count as constants
    Term *body;        // without binders
    Tree *tree;
    LIST(Tree *) leaves;
    Map early; // the subterms that are evaluated before a recursive call
    Map late;  // those that are evaluated after one, or in a base case
    Map names; // a term or a selector -> the name that the source gave it
} NormalForm;

// The normal form of an op of the group, with the group's other ops unfolded.
// If there is none, returns NULL and says why.
NormalForm *normalize(Effects *effects, const Program *program, const CallGroup *group, Op *op,
                      const char **reason);

// Whether no order of evaluation can turn an error into an endless loop: the op ends, or never
// fails.
bool normal_form_allows_any_order(const NormalForm *form);

// The arguments for the changing parameters in a call of the op.
TermList normal_form_arguments(const NormalForm *form, Term *call);

// The op's parameters, with these terms in place of the changing ones.
TermList normal_form_complete(const NormalForm *form, TermList changing);

#endif
