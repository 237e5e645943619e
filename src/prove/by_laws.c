#include "prove/by_laws.h"

#include "prove/solve.h"

enum { TRY_STEPS = 60 * 1000 };

static bool tests_only_constructors(Term *body) {
    if (body->kind != TERM_IF) {
        return true;
    }
    Term *test = body->branch.condition;
    bool is_pattern =
        term_is_primitive(test, PRIMITIVE_IS) ||
        (term_is_primitive(test, PRIMITIVE_EQUAL) && test->call.arguments[1]->is_value);
    return is_pattern && tests_only_constructors(body->branch.then_term) &&
           tests_only_constructors(body->branch.else_term);
}

// First the ops that would lead to splits on conditions, then each op that tests anything.
static OpList folded_ops(Knowledge *knowledge, OpList ops, bool spares_patterns) {
    OpList folded = {0};
    FOR_EACH (Op *, op, ops) {
        const Symbol *symbol = logic_symbol(&knowledge->kernel->logic, op);
        if (!symbol->body || symbol->body->kind != TERM_IF ||
            (spares_patterns && symbol->group.count > 0 && tests_only_constructors(symbol->body))) {
            continue;
        }
        LIST_PUSH(folded, op);
        if (symbol->domain && symbol->group.count > 0) {
            LIST_PUSH(folded, symbol->domain);
        }
    }
    return folded;
}

Theorem *by_laws_prove(Knowledge *knowledge, Claim claim, OpList ops, Budget *budget) {
    for (int round = 0; round < 2 && !claim.refutation; round++) {
        Budget share = budget_within(budget, TRY_STEPS);
        Goal goal = goal_of_clause(knowledge, &share, claim.clause);
        goal.context.frozen = folded_ops(knowledge, ops, round == 0);
        claim.refutation = goal.context.frozen.count > 0 ? solve(&(Attempt){0}, &goal) : NULL;
    }
    return claim.refutation ? knowledge_check(knowledge, claim) : NULL;
}
