// From an op's conditional rewrite rules to one definition: the first rule that applies is taken.
#ifndef ASPIK_CHECK_REC_RULES_H
#define ASPIK_CHECK_REC_RULES_H

#include "core/spec.h"

typedef struct Condition {
    Term *left;
    Term *right;
    bool is_equal;
} Condition;

typedef LIST(Condition) ConditionList;

// Rules whose patterns differ only in names must have one pattern term.
typedef struct RewriteRule {
    Term *pattern; // for all the arguments, a tuple if there are several; NULL for a constant
    ConditionList conditions;
    Term *result;
    Span span;
} RewriteRule;

typedef LIST(RewriteRule) RewriteRuleList;

// Defines the op, in a size linear in that of the rules. Appends the helper ops that this takes.
void rules_define(Op *op, RewriteRuleList rules, OpList *helpers);

#endif
