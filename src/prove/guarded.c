#include "prove/guarded.h"

#include "core/subterms.h"
#include "prove/termination/descent.h"
#include "prove/testing/trials.h"

enum { MOST_MEASURES = 24, MOST_BODY_SIZE = 400 };

// The literals that can be tested without running the op.
static LiteralList premises_of(Clause clause, const Symbol *symbol) {
    LiteralList premises = {0};
    FOR_EACH (Literal, literal, clause.literals) {
        if (!term_calls(literal.atom, symbol->op) && !term_calls(literal.atom, symbol->domain)) {
            LIST_PUSH(premises, literal);
        }
    }
    return premises;
}

static Literal descent_at(Logic *logic, MemberList group, Measure measure, Term *call) {
    Formula *descent = descent_formula(group, measure, NULL);
    Substitution values = substitution_of(group.items[0].parameters, call->call.arguments);
    return (Literal){term_substitute(logic_clause(logic, descent).literals.items[0].atom, &values),
                     true};
}

const TermList *guarded_measure(Knowledge *knowledge, Clause clause, Term *call, Budget *budget) {
    const Symbol *symbol = knowledge_symbol(knowledge, call);
    if (symbol->group.count != 1 || !symbol->domain || symbol->source->size > MOST_BODY_SIZE ||
        !budget_spend(budget, symbol->source->size)) {
        return NULL;
    }
    Logic *logic = &knowledge->kernel->logic;
    MemberList group = {0};
    LIST_PUSH(group, (Member){.op = symbol->op, symbol->parameters, symbol->source});
    MeasureList measures = measures_guess(knowledge, group, (OpList){0});
    Trials trials = {knowledge, .budget = budget};
    for (int i = 0; i < measures.count && i < MOST_MEASURES; i++) {
        LiteralList literals = premises_of(clause, symbol);
        LIST_PUSH(literals, descent_at(logic, group, measures.items[i], call));
        if (trials_run(&trials, literals) == TRIAL_PASSED) {
            TermList *parts = NEW(TermList);
            FOR_EACH (Term *, part, measures.items[i].items[0]) {
                LIST_PUSH(*parts, logic_value(logic, part));
            }
            return parts;
        }
    }
    return NULL;
}
