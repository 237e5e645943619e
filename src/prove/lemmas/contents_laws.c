#include "prove/lemmas/contents_laws.h"

#include "core/subterms.h"
#include "prove/search.h"

enum { MOST_HOLDING = 3, INDUCTION_STEPS = 250 * 1000, LAW_STEPS = 500 * 1000 };

// A law that is to be proved by induction on the computation of the call.
typedef struct Proposal {
    Formula *formula;
    Term *call;
} Proposal;

typedef LIST(Proposal) ProposalList;

static Term *call_over(Op *op, TermList arguments) {
    static const char *const names[] = {"a", "b", "c", "d", "e"};
    for (int i = arguments.count; i < op->arguments.count; i++) {
        LIST_PUSH(arguments, term_new_variable(names[i % COUNT_OF(names)], op->arguments.items[i]));
    }
    return term_call(op, arguments.items);
}

Term *study_call(Op *op) {
    return call_over(op, (TermList){0});
}

bool study_passes(Study *study, Formula *formula) {
    return !budget_is_spent(study->budget) &&
           !tester_refutes(study->prover->knowledge->tester, formula, study->budget);
}

static Claim claim_of(Study *study, Formula *formula) {
    OpList ops = ops_reached(NULL, formula_ops(formula));
    FOR_EACH (Op *, op, ops) {
        if (op->kind == OP_DEFINED) {
            prover_learn_totality(study->prover, op, study->budget);
        }
    }
    formula = formula_close(formula);
    return (Claim){logic_clause(&study->prover->kernel->logic, formula), .formula = formula};
}

static const void *key_of(Study *study, Claim claim) {
    return knowledge_key(study->prover->knowledge, claim.clause);
}

static Theorem *prove_alone(Study *study, Claim claim) {
    const void *key = key_of(study, claim);
    if (!map_has(study->tried, key)) {
        Budget share = budget_within(study->budget, LAW_STEPS);
        Theorem *theorem = search_conjecture(study->prover->knowledge, claim.formula,
                                             (Effort){.level = 3}, &share);
        if (theorem || !budget_is_spent(study->budget)) {
            map_put(study->tried, key, theorem);
        }
    }
    return map_get(study->tried, key);
}

Theorem *study_prove(Study *study, Formula *formula) {
    return study_passes(study, formula) ? prove_alone(study, claim_of(study, formula)) : NULL;
}

// Every other op that is left folded gives way to its laws, which keeps the goals small.
static OpList callees_of(Study *study, Op *op) {
    OpList callees = {0};
    OpList reached = ops_reached(NULL, (OpList){&op, 1, 0});
    FOR_EACH (Op *, callee, reached) {
        if (callee != op && callee->kind == OP_DEFINED &&
            logic_symbol(&study->prover->kernel->logic, callee)->group.count > 0) {
            LIST_PUSH(callees, callee);
        }
    }
    return callees;
}

// Each law may use all the others at the calls that its own call makes.
static bool prove_together(Study *study, ClaimList claims, bool unfolds_callees) {
    Knowledge *knowledge = study->prover->knowledge;
    Budget share = budget_within(study->budget, (int64_t)INDUCTION_STEPS * claims.count);
    Attempt attempt = {.induction.claims = claims};
    bool is_proved = true;
    knowledge->guess_depth++;
    for (int i = 0; is_proved && i < claims.count; i++) {
        attempt.induction.current = i;
        knowledge_trace(knowledge, "try together", claims.items[i].clause);
        knowledge_learn_quantifiers(knowledge, claims.items[i].clause.literals.items[0].atom);
        Goal goal = goal_of_clause(knowledge, &share, claims.items[i].clause);
        if (!unfolds_callees) {
            goal.context.frozen = callees_of(study, claims.items[i].call->call.op);
        }
        claims.items[i].refutation = solve(&attempt, &goal);
        is_proved = claims.items[i].refutation != NULL;
    }
    knowledge->guess_depth--;
    TheoremList theorems =
        is_proved ? knowledge_check_together(knowledge, claims) : (TheoremList){0};
    FOR_EACH (Theorem *, theorem, theorems) {
        map_put(study->tried, key_of(study, theorem->claim), theorem);
        search_learn(knowledge, theorem);
    }
    return theorems.count > 0;
}

// Tells whether all are proved. With `is_thorough`, those that are left get a search of their own.
static bool prove_proposals(Study *study, ProposalList proposals, bool is_recursive,
                            bool is_thorough) {
    ClaimList claims = {0};
    FOR_EACH (Proposal, proposal, proposals) {
        Claim claim = claim_of(study, proposal.formula);
        claim.call = proposal.call;
        if (!map_get(study->tried, key_of(study, claim))) {
            LIST_PUSH(claims, claim);
        }
    }
    bool is_new = claims.count > 0 && !map_has(study->tried, key_of(study, claims.items[0]));
    if (is_new && is_recursive &&
        (prove_together(study, claims, false) || prove_together(study, claims, true))) {
        return true;
    }
    bool is_proved = true;
    FOR_EACH (Claim, claim, claims) {
        is_proved = (is_thorough || !is_recursive) && prove_alone(study, claim) && is_proved;
    }
    return is_proved;
}

Theorem *study_prove_along(Study *study, Formula *formula, Term *call) {
    if (!study_passes(study, formula)) {
        return NULL;
    }
    prove_proposals(study, (ProposalList){&(Proposal){formula, call}, 1, 0}, true, true);
    return map_get(study->tried, key_of(study, claim_of(study, formula)));
}

// The law, for where the call has a value.
static Formula *where_defined(Study *study, Term *call, Formula *law) {
    return prover_learn_totality(study->prover, call->call.op, study->budget)
               ? law
               : formula_pair(FORMULA_IMPLIES, formula_defined(call), law);
}

static bool propose(Study *study, Term *call, Formula *law, ProposalList *proposals) {
    law = where_defined(study, call, law);
    bool passes = study_passes(study, law);
    if (passes) {
        LIST_PUSH(*proposals, (Proposal){law, call});
    }
    return passes;
}

static Formula *implication(Term *premise, Term *conclusion) {
    return premise == term_bool(true)
               ? formula_holds(conclusion)
               : formula_pair(FORMULA_IMPLIES, formula_holds(premise), formula_holds(conclusion));
}

// The arguments that are elements, or the other containers, or with both set all of them.
static TermList arguments_holding(Study *study, Term *call, bool elements, bool others) {
    TermList holding = {0};
    TermList arguments = term_arguments(call);
    FOR_EACH (Term *, argument, arguments) {
        if ((argument->sort == study->folds.element ? elements : others) &&
            folds_is_container(&study->folds, argument->sort) && holding.count < MOST_HOLDING) {
            LIST_PUSH(holding, argument);
        }
    }
    return holding;
}

static TermList subset(TermList terms, int bits) {
    TermList chosen = {0};
    FOR_EACH (Term *, term, terms) {
        if (bits >> term_index & 1) {
            LIST_PUSH(chosen, term);
        }
    }
    return chosen;
}

// measure(x, f(a, b)) = measure(x, a) + measure(x, b), for some of the arguments.
static bool propose_keeping(Study *study, FoldKind kind, Term *call, ProposalList *proposals) {
    Term *whole = folds_measure(&study->folds, kind, study->element, call);
    TermList holding = arguments_holding(study, call, true, true);
    for (int bits = (1 << holding.count) - 1; bits > 0; bits--) {
        Term *parts = folds_measure_all(&study->folds, kind, study->element, subset(holding, bits));
        if (propose(study, call, formula_equal(whole, parts), proposals)) {
            return true;
        }
    }
    return false;
}

// An op of an element and a container may filter by a comparison, or take the element out once.
static bool propose_removing(Study *study, Term *call, ProposalList *proposals) {
    Folds *folds = &study->folds;
    TermList elements = arguments_holding(study, call, true, false);
    TermList containers = arguments_holding(study, call, false, true);
    if (elements.count != 1 || containers.count != 1) {
        return false;
    }
    Term *x = study->element;
    Term *y = elements.items[0];
    Term *after = folds_measure(folds, FOLD_TALLY, x, call);
    Term *before = folds_measure(folds, FOLD_TALLY, x, containers.items[0]);
    Term *none = term_small(0, sort_nat());
    Term *fewer = term_binary(PRIMITIVE_SUBTRACT, before, term_small(1, sort_nat()));
    TermList results = {0};
    LIST_PUSH(results, term_if(term_equal(x, y), fewer, before));
    for (FoldKind kind = FOLD_TALLY; kind <= (folds->at_most ? FOLD_UPPER : FOLD_TALLY); kind++) {
        Term *test = kind == FOLD_TALLY ? term_equal(x, y) : folds_measure(folds, kind, x, y);
        LIST_PUSH(results, term_if(test, before, none));
        LIST_PUSH(results, term_if(test, none, before));
    }
    FOR_EACH (Term *, result, results) {
        if (propose(study, call, formula_equal(after, result), proposals)) {
            return true;
        }
    }
    return false;
}

// Two ops of the same arguments may share the contents out between them.
static void prove_sharing(Study *study, Term *call, OpList others) {
    Folds *folds = &study->folds;
    TermList containers = arguments_holding(study, call, false, true);
    FOR_EACH (Op *, other, others) {
        SortList sorts = call->call.op->arguments;
        bool fits = other->arguments.count == sorts.count && containers.count > 0;
        for (int i = 0; fits && i < sorts.count; i++) {
            fits = other->arguments.items[i] == sorts.items[i];
        }
        if (!fits) {
            continue;
        }
        TermList halves = {0};
        LIST_PUSH(halves, call_over(other, term_arguments(call)));
        LIST_PUSH(halves, call);
        Formula *law =
            formula_equal(folds_measure_all(folds, FOLD_TALLY, study->element, halves),
                          folds_measure_all(folds, FOLD_TALLY, study->element, containers));
        study_prove(study, where_defined(study, call, where_defined(study, halves.items[0], law)));
    }
}

// An op that gives an element may pick one of those it is given: the least, say.
static void propose_picking(Study *study, FoldKind kind, Term *call, ProposalList *proposals) {
    Folds *folds = &study->folds;
    TermList holding = arguments_holding(study, call, true, true);
    if (arguments_holding(study, call, false, true).count == 0) {
        return;
    }
    if (kind == FOLD_TALLY) {
        Term *tally =
            folds_measure_all(folds, kind, call, arguments_holding(study, call, false, true));
        Formula *law = formula_holds(term_binary(PRIMITIVE_LESS, term_small(0, sort_nat()), tally));
        TermList elements = arguments_holding(study, call, true, false);
        FOR_EACH (Term *, element, elements) {
            law = formula_pair(FORMULA_OR, formula_equal(call, element), law);
        }
        propose(study, call, law, proposals);
    } else if (propose(study, call, formula_holds(folds_measure_all(folds, kind, call, holding)),
                       proposals)) {
        propose(study, call,
                implication(folds_measure_all(folds, kind, study->element, holding),
                            folds_measure(folds, kind, study->element, call)),
                proposals);
    }
}

// A bound of the arguments is one of the result, and a filter is bounded by its element.
static void propose_bounds(Study *study, FoldKind kind, Term *call, ProposalList *proposals) {
    Folds *folds = &study->folds;
    Term *kept = folds_measure(folds, kind, study->element, call);
    bool is_found = false;
    for (int with_elements = 0; with_elements < 2 && !is_found; with_elements++) {
        TermList holding = arguments_holding(study, call, with_elements, true);
        is_found = propose(
            study, call, implication(folds_measure_all(folds, kind, study->element, holding), kept),
            proposals);
    }
    TermList elements = arguments_holding(study, call, true, false);
    FOR_EACH (Term *, element, elements) {
        propose(study, call, formula_holds(folds_measure(folds, kind, element, call)), proposals);
    }
}

static Term *all_sorted(Folds *folds, TermList containers) {
    Term *whole = term_bool(true);
    FOR_EACH (Term *, container, containers) {
        Term *part = folds_sorted(folds, container);
        whole = container_index == 0 ? part : term_and(whole, part);
    }
    return whole;
}

// An op that puts one container before a list keeps the order if that list starts with a pivot.
static void prove_joining(Study *study, Term *call, TermList containers) {
    Folds *folds = &study->folds;
    Op *empty;
    Op *link;
    Term *first = containers.items[0];
    Term *second = containers.items[1];
    if (!sort_is_list(second->sort, &empty, &link) || link->arguments.items[0] != folds->element) {
        return;
    }
    Term *pivoted = TERM_APPLY(link, study->element, second);
    Term *premise = term_and(term_and(folds_sorted(folds, first), folds_sorted(folds, second)),
                             term_and(folds_measure(folds, FOLD_UPPER, study->element, first),
                                      folds_measure(folds, FOLD_LOWER, study->element, second)));
    Term *joined = term_replace(call, second, pivoted);
    if (study_prove(study, where_defined(study, joined,
                                         implication(premise, folds_sorted(folds, joined))))) {
        Term *alone = term_replace(call, second, term_call(empty, NULL));
        study_prove(study, where_defined(study, alone,
                                         implication(folds_sorted(folds, first),
                                                     folds_sorted(folds, alone))));
    }
}

// A flag beside the result, such as "something was swapped", may tell that the argument is sorted.
static void prove_flags(Study *study, Term *call, Term *container) {
    Op *constructor = call->sort->constructors.items[0];
    FOR_EACH (Sort *, field, constructor->arguments) {
        if (field == sort_bool() && call->sort->constructors.count == 1) {
            Term *flag = term_select(constructor, field_index, call);
            Term *sorted = folds_sorted(&study->folds, container);
            study_prove_along(study, implication(flag, sorted), call);
            study_prove_along(study, implication(term_not(flag), sorted), call);
        }
    }
}

static void propose_sorting(Study *study, Term *call, ProposalList *proposals) {
    Folds *folds = &study->folds;
    TermList containers = arguments_holding(study, call, false, true);
    if (containers.count == 1) {
        prove_flags(study, call, containers.items[0]);
    }
    Term *sorted = folds_sorted(folds, call);
    for (int bits = 0; bits < 1 << containers.count; bits++) {
        if (propose(study, call, implication(all_sorted(folds, subset(containers, bits)), sorted),
                    proposals)) {
            return;
        }
    }
    if (containers.count == 2) {
        prove_joining(study, call, containers);
    }
}

// An op that unfolds whatever its arguments are needs no laws.
static bool always_unfolds(Study *study, Term *call) {
    const Symbol *symbol = knowledge_symbol(study->prover->knowledge, call);
    return symbol->group.count == 0 && symbol->body->kind != TERM_IF;
}

// An op that looks into the result of its own recursive call needs to know that it is not empty.
static void prove_not_empty(Study *study, Term *call) {
    bool looks = false;
    TermList subterms = term_subterms(knowledge_symbol(study->prover->knowledge, call)->body);
    FOR_EACH (Term *, subterm, subterms) {
        looks = looks ||
                (subterm->kind == TERM_IF && term_calls(subterm->branch.condition, call->call.op));
    }
    Op *empty;
    Op *link;
    Op *other_empty;
    TermList containers = arguments_holding(study, call, false, true);
    if (looks && containers.count == 1 && sort_is_list(call->sort, &empty, &link) &&
        sort_is_list(containers.items[0]->sort, &other_empty, &link)) {
        Formula *law =
            formula_equal(term_is(empty, call), term_is(other_empty, containers.items[0]));
        study_prove_along(study, where_defined(study, call, law), call);
    }
}

static TermList calls_to_study(Study *study, const CallGroup *group) {
    TermList calls = {0};
    FOR_EACH (Op *, op, group->ops) {
        Term *call = study_call(op);
        if (folds_is_container(&study->folds, op->result) && !always_unfolds(study, call)) {
            LIST_PUSH(calls, call);
        }
    }
    return calls;
}

// Equations make better rules, but may be harder to prove than implications.
static bool keeps_bounds_exactly(Study *study, FoldKind kind, TermList calls, bool is_recursive) {
    ProposalList proposals = {0};
    FOR_EACH (Term *, call, calls) {
        if (call->sort == study->folds.element || !propose_keeping(study, kind, call, &proposals)) {
            return false;
        }
    }
    return prove_proposals(study, proposals, is_recursive, false);
}

// `losing` holds the ops so far that keep only some of the contents.
static void propose_for(Study *study, FoldKind kind, Term *call, OpList *losing,
                        ProposalList *proposals) {
    if (call->sort == study->folds.element) {
        if (kind != FOLD_SORTED) {
            propose_picking(study, kind, call, proposals);
        }
    } else if (kind == FOLD_SORTED) {
        propose_sorting(study, call, proposals);
    } else if (kind != FOLD_TALLY) {
        propose_bounds(study, kind, call, proposals);
    } else if (!propose_keeping(study, kind, call, proposals) &&
               !propose_removing(study, call, proposals)) {
        prove_sharing(study, call, *losing);
        LIST_PUSH(*losing, call->call.op);
    }
}

void study_ops_for(Study *study, CallGraph graph, FoldKind kind) {
    OpList losing = {0};
    for (int i = 0; i < graph.groups.count && !budget_is_spent(study->budget); i++) {
        const CallGroup *group = graph.groups.items[i];
        TermList calls = calls_to_study(study, group);
        FOR_EACH (Term *, call, calls) {
            prove_not_empty(study, call);
        }
        if ((kind == FOLD_LOWER || kind == FOLD_UPPER) &&
            keeps_bounds_exactly(study, kind, calls, group->is_recursive)) {
            continue;
        }
        ProposalList proposals = {0};
        FOR_EACH (Term *, call, calls) {
            propose_for(study, kind, call, &losing, &proposals);
        }
        prove_proposals(study, proposals, group->is_recursive, true);
    }
}
