#include "kernel/replay.h"

#include "core/subterms.h"
#include "kernel/arithmetic.h"
#include "kernel/compute.h"
#include "kernel/evaluate.h"

enum { ARITHMETIC_STEPS = 100 * 1000 * 1000, EVALUATION_STEPS = 1000 * 1000 * 1000 };

typedef struct Equation {
    Term *left;
    Term *right;
} Equation;

// The maps and the list grow inside a case, and are cut back after it.
typedef struct Replay {
    Kernel *kernel;
    ClaimList claims;
    const Claim *current;
    LIST(Equation) assumptions;
    Map scope;   // the variables in force, their sorts, and the terms found admissible
    Map checked; // steps
    Map *uses;
    const char *fault;
} Replay;

static bool check(Replay *replay, Step *step);

static bool shows(Step *step, Term *left, Term *right) {
    return step && step->left == left && step->right == right;
}

static bool shows_literal(Step *step, Literal literal) {
    return shows(step, literal.atom, term_bool(literal.truth));
}

static bool is_refutation(Step *step) {
    return shows(step, term_bool(true), term_bool(false));
}

// A loose sort stands for one that an instance could put in, and each of those has a value.
static bool is_inhabited(Replay *replay, Sort *sort, Map *open) {
    if (sort->constructors.count == 0 || map_has(&replay->scope, sort)) {
        return true;
    }
    int open_count = open->entries.count;
    if (!map_add(open, sort)) {
        return false;
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        bool has_fields = true;
        FOR_EACH (Sort *, field, constructor->arguments) {
            has_fields = has_fields && is_inhabited(replay, field, open);
        }
        if (has_fields) {
            map_add(&replay->scope, sort);
            map_truncate(open, open_count);
            return true;
        }
    }
    return false;
}

// The logic gives even `error` a value, which would be wrong in a data sort that has none. A term
// is admissible if its variables are in force and no part of it has such a sort.
static bool is_admissible(Replay *replay, Term *term) {
    if (term->kind == TERM_VARIABLE || term->has_binders || map_has(&replay->scope, term)) {
        return map_has(&replay->scope, term);
    }
    for (int i = 0; i < term_child_count(term); i++) {
        if (!is_admissible(replay, term_child(term, i))) {
            return false;
        }
    }
    return is_inhabited(replay, term->sort, &(Map){0}) && map_add(&replay->scope, term);
}

static bool are_admissible(Replay *replay, TermList terms) {
    FOR_EACH (Term *, term, terms) {
        if (!is_admissible(replay, term)) {
            return false;
        }
    }
    return true;
}

// Brings variables into force, each of which must be new.
static bool introduce(Replay *replay, TermList variables) {
    FOR_EACH (Term *, variable, variables) {
        if (variable->kind != TERM_VARIABLE || !map_add(&replay->scope, variable)) {
            return false;
        }
        map_add(&replay->scope, variable->sort);
    }
    return true;
}

static bool refutes_assuming(Replay *replay, TermList variables, Equation assumption, Step *step) {
    int scope_count = replay->scope.entries.count;
    int checked_count = replay->checked.entries.count;
    LIST_PUSH(replay->assumptions, assumption);
    bool is_right = introduce(replay, variables) && is_refutation(step) && check(replay, step);
    replay->assumptions.count--;
    map_truncate(&replay->scope, scope_count);
    map_truncate(&replay->checked, checked_count);
    return is_right;
}

static bool is_assumed(Replay *replay, Step *step) {
    FOR_EACH (Equation, assumption, replay->assumptions) {
        if (shows(step, assumption.left, assumption.right)) {
            return true;
        }
    }
    return false;
}

static bool says_equal(Term *atom, Term *value, Term *left, Term *right) {
    return value == term_bool(true) &&
           (atom == term_equal(left, right) || atom == term_equal(right, left));
}

// Whether the step only says again, in part or in other words, that `left` equals `right`.
static bool restates(Step *step, Term *left, Term *right) {
    if (shows(step, left, right) || shows(step, right, left) ||
        says_equal(left, right, step->left, step->right) ||
        says_equal(step->left, step->right, left, right)) {
        return true;
    }
    LiteralList conjuncts = {0};
    if (right->sort == sort_bool() && right->is_value) {
        compute_conjuncts((Literal){left, right == term_bool(true)}, &conjuncts);
    }
    FOR_EACH (Literal, conjunct, conjuncts) {
        if (shows_literal(step, conjunct)) {
            return true;
        }
    }
    return false;
}

static bool check_congruence(Step *step) {
    Term *left = step->left;
    Term *right = step->right;
    bool is_alike = left->kind == TERM_CALL ? term_is_call_of(right, left->call.op)
                                            : left->kind == TERM_IF && right->kind == TERM_IF;
    if (!is_alike || step->premises.count != term_child_count(left)) {
        return false;
    }
    FOR_EACH (Step *, premise, step->premises) {
        Term *before = term_child(left, premise_index);
        Term *after = term_child(right, premise_index);
        if (before != after && !shows(premise, before, after)) {
            return false;
        }
    }
    return true;
}

static bool check_unfold(Replay *replay, Step *step) {
    Term *call = step->left;
    const Symbol *symbol =
        call->kind == TERM_CALL ? logic_symbol(&replay->kernel->logic, call->call.op) : NULL;
    if (!symbol || !symbol->body || symbol->kind == SYMBOL_QUANTIFIER ||
        !is_admissible(replay, call) || !is_admissible(replay, step->right)) {
        return false;
    }
    int next = 0;
    StepList premises = step->premises;
    if (symbol->needs_domain) {
        Literal in_domain = {term_call(symbol->domain, call->call.arguments), true};
        if (premises.count == 0 || !shows_literal(premises.items[next++], in_domain)) {
            return false;
        }
    }
    Term *body = symbol->body;
    while (body->kind == TERM_IF) {
        Term *condition =
            compute_instance(body->branch.condition, symbol->parameters, call->call.arguments);
        Step *decision = next < premises.count ? premises.items[next] : NULL;
        if (decision && decision->left == condition && is_admissible(replay, condition)) {
            condition = decision->right;
            next++;
        }
        if (!condition->is_value) {
            break;
        }
        body = condition == term_bool(true) ? body->branch.then_term : body->branch.else_term;
    }
    return step->right == compute_instance(body, symbol->parameters, call->call.arguments);
}

static Literal equation_literal(Step *step) {
    return (Literal){compute_root(term_equal(step->left, step->right)), true};
}

static bool check_arithmetic(Step *step) {
    LiteralList literals = {0};
    LIST_PUSH(literals, literal_negate(equation_literal(step)));
    FOR_EACH (Step *, premise, step->premises) {
        if (premise) {
            LIST_PUSH(literals, equation_literal(premise));
        }
    }
    Budget budget = budget_of_steps(ARITHMETIC_STEPS);
    return arithmetic_refutes(literals, arithmetic_isl, &budget);
}

// `hypothesis` is NULL for a theorem.
static bool check_instance(Replay *replay, Step *step, Clause clause, const Claim *hypothesis) {
    if (step->terms.count != clause.variables.count || !are_admissible(replay, step->terms)) {
        return false;
    }
    FOR_EACH (Term *, variable, clause.variables) {
        if (variable->sort != step->terms.items[variable_index]->sort) {
            return false;
        }
    }
    Substitution values = substitution_of(clause.variables, step->terms.items);
    LiteralList literals = {0};
    FOR_EACH (Literal, literal, clause.literals) {
        LIST_PUSH(literals, (Literal){term_substitute(literal.atom, &values), literal.truth});
    }
    if (hypothesis) {
        LIST_PUSH(literals, kernel_not_smaller(&replay->kernel->logic, replay->current, hypothesis,
                                               step->terms.items));
    }
    LiteralList left_over = {0};
    FOR_EACH (Literal, literal, literals) {
        if (literal_index >= step->premises.count ||
            !shows_literal(step->premises.items[literal_index], literal_negate(literal))) {
            LIST_PUSH(left_over, literal);
        }
    }
    Literal result = kernel_disjunction(left_over);
    return restates(step, result.atom, term_bool(result.truth));
}

// The new variables of case number `index`, if the pattern has the right shape.
static bool is_case(Term *pattern, Sort *sort, int index, TermList *variables) {
    if (sort != sort_nat()) {
        *variables = term_arguments(pattern);
        return term_is_call_of(pattern, sort->constructors.items[index]);
    }
    if (index == 0 || !term_is_primitive(pattern, PRIMITIVE_ADD)) {
        return index == 0 && pattern == term_small(0, sort);
    }
    LIST_PUSH(*variables, pattern->call.arguments[0]);
    return pattern->call.arguments[1] == term_small(1, sort);
}

static bool check_cases(Replay *replay, Step *step) {
    if (!step->subject || !is_refutation(step) || !is_admissible(replay, step->subject)) {
        return false;
    }
    Sort *sort = step->subject->sort;
    int count = sort == sort_nat() ? 2 : sort->constructors.count;
    if (count == 0 || step->terms.count != count || step->premises.count != count) {
        return false;
    }
    FOR_EACH (Term *, pattern, step->terms) {
        TermList variables = {0};
        if (!is_case(pattern, sort, pattern_index, &variables) ||
            !refutes_assuming(replay, variables, (Equation){step->subject, pattern},
                              step->premises.items[pattern_index])) {
            return false;
        }
    }
    return true;
}

static bool check_witness(Replay *replay, Step *step) {
    Term *call = step->subject;
    const Symbol *symbol = call && call->kind == TERM_CALL
                               ? logic_symbol(&replay->kernel->logic, call->call.op)
                               : NULL;
    if (!symbol || symbol->kind != SYMBOL_QUANTIFIER || !is_refutation(step) ||
        step->premises.count != 2 || step->terms.count != symbol->bound.count ||
        !shows_literal(step->premises.items[0], (Literal){call, false}) ||
        !is_admissible(replay, call) || !check(replay, step->premises.items[0])) {
        return false;
    }
    Substitution values = substitution_of(symbol->parameters, call->call.arguments);
    FOR_EACH (Term *, variable, symbol->bound) {
        if (variable->sort != step->terms.items[variable_index]->sort) {
            return false;
        }
        map_put(&values, variable, step->terms.items[variable_index]);
    }
    Equation fails = {term_substitute(symbol->body, &values), term_bool(false)};
    return refutes_assuming(replay, step->terms, fails, step->premises.items[1]);
}

// The premises are known to be right, unless the rule checks them under further assumptions.
static bool check_rule(Replay *replay, Step *step) {
    Step *first = step->premises.count > 0 ? step->premises.items[0] : NULL;
    Step *second = step->premises.count > 1 ? step->premises.items[1] : NULL;
    switch (step->kind) {
    case STEP_ASSUMPTION:
        return is_assumed(replay, step);
    case STEP_RESTATE:
        return first && restates(step, first->left, first->right);
    case STEP_CHAIN:
        return first && first->left == step->left && shows(second, first->right, step->right);
    case STEP_CONGRUENCE:
        return check_congruence(step);
    case STEP_COMPUTE:
        return step->right == compute_root(step->left);
    case STEP_EVALUATE: {
        Budget budget = budget_of_steps(EVALUATION_STEPS);
        return step->right == evaluate_ground(&replay->kernel->logic, step->left, &budget);
    }
    case STEP_UNFOLD:
        return check_unfold(replay, step);
    case STEP_ARITHMETIC:
        return check_arithmetic(step);
    case STEP_INSTANCE:
        if (!step->theorem || !map_has(&replay->kernel->theorems, step->theorem)) {
            return false;
        }
        map_add(replay->uses, step->theorem);
        return check_instance(replay, step, step->theorem->claim.clause, NULL);
    case STEP_HYPOTHESIS:
        return step->claim >= 0 && step->claim < replay->claims.count &&
               check_instance(replay, step, replay->claims.items[step->claim].clause,
                              &replay->claims.items[step->claim]);
    case STEP_CASES:
        return check_cases(replay, step);
    case STEP_WITNESS:
        return check_witness(replay, step);
    }
    return false;
}

static const char *const faults[] = {
    [STEP_ASSUMPTION] = "an assumption is not in force",
    [STEP_RESTATE] = "a step says more than its premise",
    [STEP_CHAIN] = "two equations do not meet",
    [STEP_CONGRUENCE] = "a subterm changes without a reason",
    [STEP_COMPUTE] = "a built-in op is computed wrongly",
    [STEP_EVALUATE] = "a term has another value",
    [STEP_UNFOLD] = "a definition is unfolded wrongly",
    [STEP_ARITHMETIC] = "an arithmetic step does not follow",
    [STEP_INSTANCE] = "a theorem is applied wrongly",
    [STEP_HYPOTHESIS] = "an induction hypothesis is applied wrongly",
    [STEP_CASES] = "a case split is incomplete or reuses a variable",
    [STEP_WITNESS] = "a witness is not justified or not new",
};

// A step counts as checked only once its premises do, so a proof that leans on itself is refused.
static bool check(Replay *replay, Step *step) {
    if (map_has(&replay->checked, step)) {
        return map_get(&replay->checked, step) != NULL;
    }
    map_put(&replay->checked, step, NULL);
    if (step->kind != STEP_CASES && step->kind != STEP_WITNESS) {
        FOR_EACH (Step *, premise, step->premises) {
            if (premise && !check(replay, premise)) {
                return false;
            }
        }
    }
    if (step->left->sort != step->right->sort || !check_rule(replay, step)) {
        replay->fault = replay->fault ? replay->fault : faults[step->kind];
        return false;
    }
    map_put(&replay->checked, step, step);
    return true;
}

static bool is_well_formed(Replay *replay, const Claim *claim) {
    bool is_right =
        introduce(replay, claim->clause.variables) && are_admissible(replay, claim->measure) &&
        (!claim->call ||
         (claim->call->kind == TERM_CALL && are_admissible(replay, term_arguments(claim->call))));
    FOR_EACH (Term *, part, claim->measure) {
        is_right &= part->sort == sort_nat();
    }
    FOR_EACH (Literal, literal, claim->clause.literals) {
        is_right &= literal.atom->sort == sort_bool() && !literal.atom->has_binders;
        TermList variables = term_variables(literal.atom);
        is_right = is_right && are_admissible(replay, variables);
    }
    const Claim *first = &replay->claims.items[0];
    return is_right && claim->measure.count == first->measure.count && !claim->call == !first->call;
}

const char *replay_claim(Kernel *kernel, ClaimList claims, int index, Map *uses) {
    const Claim *claim = &claims.items[index];
    Replay replay = {.kernel = kernel, .claims = claims, .current = claim, .uses = uses};
    if (!is_well_formed(&replay, claim)) {
        return "a claim is ill formed";
    }
    FOR_EACH (Literal, literal, claim->clause.literals) {
        LIST_PUSH(replay.assumptions, (Equation){literal.atom, term_bool(!literal.truth)});
    }
    if (is_refutation(claim->refutation) && check(&replay, claim->refutation)) {
        return NULL;
    }
    return replay.fault ? replay.fault : "the proof is circular or ends in no contradiction";
}
