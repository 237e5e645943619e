// Decision trees for one `case`: each part of the subject is tested at most once on any way down.
// For flatten.c alone.
#ifndef ASPIK_CORE_DECISION_TREE_H
#define ASPIK_CORE_DECISION_TREE_H

#include "core/substitute.h"

// Puts the tree's own variables in for a pattern's, in an arm's body.
typedef Term *(*BodyBinder)(void *context, Term *body, const Substitution *substitution);

// The tree for arms whose bodies are flat already. The subject is a variable or a tuple of such
// subjects, and `failure` stands where no arm matches.
Term *decision_tree(Term *subject, ArmList arms, Term *failure, BodyBinder bind, void *context);

#endif
