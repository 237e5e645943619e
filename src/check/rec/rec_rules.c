// Neighbouring rules with one pattern become one arm, whose conditions are a chain of `if`s. Where
// all of them can fail, the chain ends in the later arms: a copy if they are small, else a call of
// a helper op that takes them over.
#include "check/rec/rec_rules.h"

#include "check/definitions.h"
#include "core/subterms.h"

enum {
    COPIED_SIZE_MOST = 200,   // of the later arms that one arm may repeat
    SCANNED_ARMS_MOST = 1000, // that are searched for overlaps with one arm
    REPEATED_SIZE_MOST = 12,  // of what both branches of a test may fall back on
};

typedef struct Definer {
    Op *op;
    TermList parameters;
    Term *failure;
    ArmList later; // the arms so far, the last one first
    OpList *helpers;
    Span span;
} Definer;

static RewriteRuleList slice(RewriteRuleList rules, int start, int end) {
    int count = end - start;
    return (RewriteRuleList){count > 0 ? rules.items + start : NULL, count, count};
}

// The other constant, if the term is one of just two.
static Term *opposite(Term *term) {
    OpList constructors = term->sort->constructors;
    if (!term->is_value || constructors.count != 2 || constructors.items[0]->arguments.count > 0 ||
        constructors.items[1]->arguments.count > 0) {
        return NULL;
    }
    return term_call(constructors.items[1 - term->call.op->index], NULL);
}

typedef enum Agreement { AGREEMENT_NONE, AGREEMENT_SAME, AGREEMENT_OPPOSITE } Agreement;

// What the rule's first condition is, given that `test` holds.
static Agreement agreement(Condition test, const RewriteRule *rule) {
    if (rule->conditions.count == 0) {
        return AGREEMENT_NONE;
    }
    Condition own = rule->conditions.items[0];
    bool has_same_sign = own.is_equal == test.is_equal;
    if ((own.left == test.left && own.right == test.right) ||
        (own.left == test.right && own.right == test.left)) {
        return has_same_sign ? AGREEMENT_SAME : AGREEMENT_OPPOSITE;
    }
    if (own.left == test.left && own.right == opposite(test.right)) {
        return has_same_sign ? AGREEMENT_OPPOSITE : AGREEMENT_SAME;
    }
    return AGREEMENT_NONE;
}

static Term *condition_term(Condition condition) {
    Term *equation = term_equal(condition.left, condition.right);
    return condition.is_equal ? equation : term_not(equation);
}

static Term *chain_plainly(RewriteRuleList rules, Term *fallback) {
    while (rules.count > 0) {
        RewriteRule rule = LIST_POP(rules);
        Term *test = NULL;
        while (rule.conditions.count > 0) {
            Term *first = condition_term(LIST_POP(rule.conditions));
            test = test ? term_and(first, test) : first;
        }
        fallback = test ? term_if(test, rule.result, fallback) : rule.result;
    }
    return fallback;
}

// The rules whose first condition agrees so with the test, without that condition.
static RewriteRuleList branch_of(RewriteRuleList rules, Condition test, Agreement wanted,
                                 bool *always_applies) {
    RewriteRuleList branch = {0};
    FOR_EACH (RewriteRule, rule, rules) {
        if (agreement(test, &rule) == wanted) {
            rule.conditions.items++;
            rule.conditions.count--;
            *always_applies |= rule.conditions.count == 0;
            LIST_PUSH(branch, rule);
        }
    }
    return branch;
}

// Rules that open with the same test, or its opposite, share one `if`.
static Term *chain(RewriteRuleList rules, Term *fallback) {
    if (rules.count <= 1 || rules.items[0].conditions.count == 0) {
        return chain_plainly(slice(rules, 0, rules.count > 0), fallback);
    }
    Condition test = rules.items[0].conditions.items[0];
    int count = 1;
    while (count < rules.count && agreement(test, &rules.items[count]) != AGREEMENT_NONE) {
        count++;
    }
    RewriteRuleList run = slice(rules, 0, count);
    Term *rest = chain(slice(rules, count, rules.count), fallback);
    bool needs_rest_once = false;
    RewriteRuleList holding = branch_of(run, test, AGREEMENT_SAME, &needs_rest_once);
    RewriteRuleList failing = branch_of(run, test, AGREEMENT_OPPOSITE, &needs_rest_once);
    if (count == 1 || (!needs_rest_once && rest->size > REPEATED_SIZE_MOST)) {
        return chain_plainly(run, rest);
    }
    return term_if(condition_term(test), chain(holding, rest), chain(failing, rest));
}

static bool overlap(Term *left, Term *right) {
    if (left->kind == TERM_VARIABLE || right->kind == TERM_VARIABLE) {
        return true;
    }
    bool agree = left->call.op == right->call.op;
    for (int index = 0; agree && index < left->call.count; index++) {
        agree = overlap(left->call.arguments[index], right->call.arguments[index]);
    }
    return agree;
}

static bool subsumes(Term *general, Term *special) {
    if (general->kind == TERM_VARIABLE || special->kind == TERM_VARIABLE) {
        return general->kind == TERM_VARIABLE;
    }
    bool agree = general->call.op == special->call.op;
    for (int index = 0; agree && index < general->call.count; index++) {
        agree = subsumes(general->call.arguments[index], special->call.arguments[index]);
    }
    return agree;
}

static void define_by_later_arms(Definer *definer, Op *op) {
    ArmList arms = {0};
    while (definer->later.count > 0) {
        LIST_PUSH(arms, LIST_POP(definer->later));
    }
    Definition *definition = definition_of_clauses(definer->parameters, arms);
    definition->span = definer->span;
    op_define(op, definition);
}

// Moves the later arms into an op of their own, and returns the call of it.
static Term *hand_over(Definer *definer) {
    Op *op = definer->op;
    Op *helper = op_new(string_format("%s_rest%d", op->name, definer->helpers->count + 1),
                        op->arguments, op->result);
    helper->origin = op;
    helper->is_private = true;
    helper->spec = op->spec;
    helper->span = op->span;
    define_by_later_arms(definer, helper);
    LIST_PUSH(*definer->helpers, helper);
    TermList variables = {0};
    FOR_EACH (Term *, parameter, definer->parameters) {
        LIST_PUSH(variables, term_variable_like(parameter));
    }
    LIST_PUSH(definer->later, (Arm){term_tuple(variables), term_call(helper, variables.items)});
    return term_call(helper, definer->parameters.items);
}

// What the op is for arguments that match the pattern, by the later arms alone.
static Term *find_fallback(Definer *definer, Term *pattern) {
    ArmList copied = {0};
    long size = 0;
    for (int index = definer->later.count - 1; index >= 0; index--) {
        Arm arm = definer->later.items[index];
        bool overlaps = overlap(arm.pattern, pattern);
        size += overlaps ? (long)arm.pattern->size + arm.body->size : 0;
        if (size > COPIED_SIZE_MOST || definer->later.count - index > SCANNED_ARMS_MOST) {
            return hand_over(definer);
        }
        if (overlaps) {
            LIST_PUSH(copied, arm);
            if (subsumes(arm.pattern, pattern)) {
                break;
            }
        }
    }
    return copied.count > 0 ? term_case(term_tuple(definer->parameters), copied) : definer->failure;
}

static void add_arm(Definer *definer, RewriteRuleList rules) {
    Term *pattern = rules.items[0].pattern;
    Term *body = chain(rules, definer->failure);
    if (LIST_LAST(rules).conditions.count > 0 && term_contains(body, definer->failure)) {
        body = chain(rules, find_fallback(definer, pattern));
    }
    LIST_PUSH(definer->later, (Arm){pattern, body});
}

void rules_define(Op *op, RewriteRuleList rules, OpList *helpers) {
    Definer definer = {.op = op, .helpers = helpers};
    definer.span = rules.count > 0 ? rules.items[0].span : op->span;
    Blame *blame = NEW(Blame);
    *blame = (Blame){"no rule applies", op, definer.span};
    definer.failure = term_error(op->result, blame);
    ArmList patterns = {0};
    FOR_EACH (RewriteRule, rule, rules) {
        LIST_PUSH(patterns, (Arm){.pattern = rule.pattern});
    }
    definer.parameters = clause_parameters(op, patterns);
    if (op->arguments.count == 0 || rules.count == 0) {
        Definition *definition = definition_new(definer.parameters, chain(rules, definer.failure));
        definition->span = definer.span;
        op_define(op, definition);
        return;
    }
    for (int end = rules.count, start; end > 0; end = start) {
        start = end - 1;
        while (start > 0 && rules.items[start - 1].pattern == rules.items[start].pattern) {
            start--;
        }
        add_arm(&definer, slice(rules, start, end));
    }
    define_by_later_arms(&definer, op);
}
