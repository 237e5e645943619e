// Ops that the prover makes up in order to say what a container holds. A container is any sort
// whose values can hold elements: a list, a tree, a list of heaps, a pair with a list in it, or an
// element itself. The ops are ordinary definitions, so the kernel takes nothing on trust.
#ifndef ASPIK_PROVE_FOLDS_H
#define ASPIK_PROVE_FOLDS_H

#include "prove/order.h"

typedef enum FoldKind {
    FOLD_TALLY,  // how often an element is in the container
    FOLD_LOWER,  // whether an element is at most each one in the container
    FOLD_UPPER,  // at least
    FOLD_SORTED, // whether each node's element bounds its subtrees, as `Arrangement` says
    FOLD_KIND_COUNT,
} FoldKind;

// The bounds that a node with one element puts on its first subtree and on the others, if it has
// several. A single subtree, like the rest of a list, is always bounded from below.
typedef struct Arrangement {
    FoldKind first;
    FoldKind others;
} Arrangement;

typedef struct Folds {
    Order *order;
    Sort *element;
    Op *at_most; // NULL if the elements have no order
    Arrangement arrangement;
    Map ops[FOLD_KIND_COUNT]; // Sort * -> Op *
    Op *both;
    Map differences; // likewise
} Folds;

// Whether values of the sort can hold elements.
bool folds_is_container(const Folds *folds, Sort *sort);

// The tally of the element in the container, or whether it is a bound of it.
Term *folds_measure(Folds *folds, FoldKind kind, Term *element, Term *container);

// Whether the container is sorted; `true` for one that cannot fail to be.
Term *folds_sorted(Folds *folds, Term *container);

// The sum of the tallies, or the conjunction of the bounds.
Term *folds_measure_all(Folds *folds, FoldKind kind, Term *element, TermList containers);

// The smaller element at the first place where two lists differ, else `otherwise`. If the lists are
// sorted, their tallies of it differ too.
Term *folds_first_difference(Folds *folds, Term *left, Term *right, Term *otherwise);

#endif
