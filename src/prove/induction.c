#include "prove/induction.h"

#include "core/subterms.h"
#include "kernel/compute.h"
#include "prove/guarded.h"
#include "prove/numbers.h"
#include "prove/split.h"
#include "prove/steps.h"

enum { MOST_VARIABLES = 3, MOST_CALLS = 2 };

Term *induction_size(Knowledge *knowledge, Term *term, bool is_deep) {
    if (term->sort->constructors.count == 0 || term->sort == sort_bool()) {
        return term->sort == sort_nat() ? term : NULL;
    }
    return TERM_APPLY(logic_size(&knowledge->kernel->logic, term->sort, is_deep), term);
}

// How well the call lends itself to induction on its computation: 0 not at all, 2 if each argument
// that changes is a variable of its own.
static int call_merit(Knowledge *knowledge, Term *call) {
    const Symbol *symbol = knowledge_symbol(knowledge, call);
    if (!symbol || symbol->kind != SYMBOL_OP || symbol->group.count == 0) {
        return 0;
    }
    const Traits *traits = order_traits(&knowledge->order, symbol->op);
    TermList arguments = term_arguments(call);
    uint64_t changing = symbol->group.count > 1 ? ~(uint64_t)0 : traits->changing;
    int merit = changing ? 2 : 1;
    FOR_EACH (Term *, argument, arguments) {
        if (argument_index >= 64 || !(changing >> argument_index & 1) ||
            (argument->kind == TERM_VARIABLE &&
             terms_index(arguments, argument) == argument_index)) {
            continue;
        }
        if (!numbers_is_sum(argument) && !term_is_constructed(argument) && !argument->is_value) {
            return 0;
        }
        merit = 1;
    }
    return merit;
}

// Whether the op is one of a group that ends by more than the size of one argument.
static bool has_joint_measure(Knowledge *knowledge, Op *op) {
    const TermList *measure = map_get(&knowledge->measures, op);
    return measure && logic_symbol(&knowledge->kernel->logic, op)->group.count > 1 &&
           measure->items[0]->size > 2;
}

static TermList promising_calls(Knowledge *knowledge, Simplifier *simplifier, TermList subterms) {
    TermList calls = {0};
    for (int merit = 2; merit > 0; merit--) {
        FOR_EACH (Term *, subterm, subterms) {
            const Symbol *symbol = knowledge_symbol(knowledge, subterm);
            Term *call = symbol && symbol->kind == SYMBOL_DOMAIN
                             ? term_call(symbol->subject, subterm->call.arguments)
                             : subterm;
            if (call_merit(knowledge, call) != merit || terms_index(calls, call) >= 0) {
                continue;
            }
            Term *subject = split_obstacle(simplifier, subterm).subject;
            if (!order_traits(&knowledge->order, call->call.op)->is_structural ||
                (subject ? subject->sort == sort_bool() : call != subterm) ||
                has_joint_measure(knowledge, call->call.op)) {
                LIST_PUSH(calls, call);
            }
        }
    }
    return calls;
}

// A variable scores for each call that it blocks, and loses where a call would pass it on changed.
static void score_variables(Simplifier *simplifier, Term *subterm, TermList variables,
                            int *scores) {
    Knowledge *knowledge = simplifier->context->knowledge;
    Term *subject = split_obstacle(simplifier, subterm).subject;
    if (subject && arithmetic_is_comparison(subject) && subject->call.arguments[1]->is_value) {
        subject = subject->call.arguments[0];
    }
    int index = subject ? terms_index(variables, subject) : -1;
    if (index >= 0) {
        scores[index] += scores[index] > 0 ? 8 : 100;
    }
    TermList arguments = term_arguments(subterm);
    const Symbol *symbol = knowledge_symbol(knowledge, subterm);
    FOR_EACH (Term *, argument, arguments) {
        index = terms_index(variables, argument);
        if (index < 0 || argument == subject || argument_index >= 64) {
            continue;
        }
        if (symbol && symbol->group.count > 0) {
            bool shrinks =
                order_traits(&knowledge->order, symbol->op)->shrinking >> argument_index & 1;
            scores[index] += shrinks ? (scores[index] > 0 ? 2 : 50) : scores[index] > 50 ? -3 : 0;
        } else if (numbers_is_operation(subterm) && !numbers_is_sum(subterm) &&
                   !term_is_primitive(subterm, PRIMITIVE_SUBTRACT) && scores[index] == 0) {
            scores[index] = 1;
        }
    }
}

// Induction on a computation needs the call to be defined, and sees only the op's calls of itself.
static Scheme scheme_of_call(Simplifier *simplifier, Clause clause, Term *call) {
    Knowledge *knowledge = simplifier->context->knowledge;
    const Symbol *symbol = knowledge_symbol(knowledge, call);
    const TermList *measure = map_get(&knowledge->measures, symbol->op);
    Term *in_domain =
        symbol->domain ? term_call(symbol->domain, call->call.arguments) : term_bool(true);
    bool is_defined = step_result(simplify(simplifier, in_domain), in_domain) == term_bool(true);
    if (!measure && !is_defined) {
        measure = guarded_measure(knowledge, clause, call, simplifier->context->budget);
    }
    if (!measure || (symbol->group.count == 1 && is_defined)) {
        return (Scheme){.claim = {.clause = clause, .call = call}};
    }
    Scheme scheme = {.claim.clause = clause, .focus = call};
    FOR_EACH (Term *, part, *measure) {
        LIST_PUSH(scheme.claim.measure,
                  compute_instance(part, symbol->parameters, call->call.arguments));
    }
    return scheme;
}

bool induction_follows_call(Scheme scheme) {
    return scheme.focus || scheme.claim.call;
}

SchemeList induction_choices(Knowledge *knowledge, Clause clause, Budget *budget) {
    Goal goal = goal_of_clause(knowledge, budget, clause);
    Simplifier *simplifier = goal_simplifier(&goal);
    TermList subterms = term_subterms(kernel_disjunction(clause.literals).atom);
    SchemeList choices = {0};
    TermList calls = promising_calls(knowledge, simplifier, subterms);
    for (int i = 0; i < calls.count && i < MOST_CALLS; i++) {
        LIST_PUSH(choices, scheme_of_call(simplifier, clause, calls.items[i]));
    }
    int *scores = NEW_ARRAY(int, clause.variables.count + 1);
    FOR_EACH (Term *, subterm, subterms) {
        score_variables(simplifier, subterm, clause.variables, scores);
    }
    for (int taken = 0; taken < MOST_VARIABLES;) {
        int best = 0;
        for (int i = 1; i < clause.variables.count; i++) {
            best = scores[i] > scores[best] ? i : best;
        }
        if (scores[best] <= 0) {
            break;
        }
        scores[best] = 0;
        Claim claim = {.clause = clause};
        if (split_is_recursive(clause.variables.items[best]->sort)) {
            LIST_PUSH(claim.measure,
                      induction_size(knowledge, clause.variables.items[best], false));
            LIST_PUSH(choices, (Scheme){.claim = claim});
            taken++;
        }
    }
    return choices;
}
