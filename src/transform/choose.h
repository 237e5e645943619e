// Choosing among the rules for one op.
#ifndef ASPIK_TRANSFORM_CHOOSE_H
#define ASPIK_TRANSFORM_CHOOSE_H

#include "transform/search.h"

typedef enum Purpose {
    PURPOSE_COMPILE, // lowering has a better stack than any rule
    PURPOSE_PRINT,   // the result must be in tail form, unless a rule is named
} Purpose;

// Gives the search the ops that its guesses may use: those that the op reaches, then those of
// the spec that do not reach it; and the values that stand in them and in the spec's props.
void choose_vocabulary(RuleSearch *search, const Program *program, const Spec *spec);

// Applies the cheapest rule, or with a `name` the cheapest variant of that rule, however slow.
// Fills in the explanation, and returns the rule or NULL.
const Rule *choose_rule(RuleSearch *search, const Network *network, Purpose purpose,
                        const char *name, Explanation *explanation);

#endif
