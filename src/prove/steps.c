#include "prove/steps.h"

#include "core/subterms.h"
#include "kernel/compute.h"

struct Step *step_new(StepKind kind, Term *left, Term *right, StepList premises) {
    struct Step *step = NEW(struct Step);
    *step = (struct Step){.kind = kind, .left = left, .right = right, .premises = premises};
    return step;
}

static StepList steps_of(Step *const *steps, int count) {
    return (StepList){.items = memory_copy(steps, sizeof(Step *) * count), .count = count};
}

Step *step_chain(Step *first, Step *second) {
    if (!first || !second) {
        return first ? first : second;
    }
    return step_new(STEP_CHAIN, first->left, second->right, steps_of((Step *[]){first, second}, 2));
}

Step *step_assume(Literal literal) {
    return step_new(STEP_ASSUMPTION, literal.atom, term_bool(literal.truth), (StepList){0});
}

Step *step_restate(Step *premise, Term *left, Term *right) {
    if (premise->left == left && premise->right == right) {
        return premise;
    }
    return step_new(STEP_RESTATE, left, right, steps_of(&premise, 1));
}

Step *step_turn(Step *step) {
    return step ? step_restate(step, step->right, step->left) : NULL;
}

Step *step_congruence(Term *term, Step *const *children) {
    int count = term_child_count(term);
    Term *results[count + 1];
    bool has_changed = false;
    for (int i = 0; i < count; i++) {
        results[i] = step_result(children[i], term_child(term, i));
        has_changed |= children[i] != NULL;
    }
    if (!has_changed) {
        return NULL;
    }
    return step_new(STEP_CONGRUENCE, term, term_with_children(term, results),
                    steps_of(children, count));
}

Step *step_within(Term *context, Term *hole, Step *step) {
    if (context == hole || !term_contains(context, hole)) {
        return context == hole ? step : NULL;
    }
    int count = term_child_count(context);
    Step *children[count];
    for (int i = 0; i < count; i++) {
        children[i] = step_within(term_child(context, i), hole, step);
    }
    return step_congruence(term_replace(context, hole, step->left), children);
}

Step *step_compute(Term *term) {
    Term *result = compute_root(term);
    return result == term ? NULL : step_new(STEP_COMPUTE, term, result, (StepList){0});
}

Step *step_arithmetic(Term *left, Term *right, StepList premises) {
    return left == right ? NULL : step_new(STEP_ARITHMETIC, left, right, premises);
}

Step *step_clash(Step *first, Step *second) {
    return first->right == term_bool(true) ? step_chain(step_turn(first), second)
                                           : step_chain(step_turn(second), first);
}

void step_collect(Step *step, Map *steps) {
    if (step && map_add(steps, step)) {
        FOR_EACH (Step *, premise, step->premises) {
            step_collect(premise, steps);
        }
    }
}

Literal step_literal(Step *step) {
    return (Literal){step->left, step->right == term_bool(true)};
}
