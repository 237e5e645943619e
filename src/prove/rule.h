// Decides how a clause is to be used: which way it rewrites, and what calls for its instances.
#ifndef ASPIK_PROVE_RULE_H
#define ASPIK_PROVE_RULE_H

#include "prove/knowledge.h"

// The rule for a theorem whose clause is in normal form and has a literal.
Rule *rule_of_theorem(Knowledge *knowledge, Theorem *theorem);

#endif
