#include "prove/lemmas/contents.h"

#include "core/subterms.h"
#include "prove/lemmas/contents_laws.h"
#include "prove/search.h"

enum { CLAIM_STEPS = 600 * 1000 };

// What one of the spec's own ops turns out to be.
typedef enum Reading {
    READS_NOTHING,
    READS_COUNT,
    READS_MEMBER,
    READS_PERMUTED,
    READS_SORTED
} Reading;

typedef struct Link {
    Reading reading;
    Term *call;
    Formula *law; // the call in the words of folds.h
} Link;

typedef LIST(Link) LinkList;

// The sort of the elements of the first list that an op takes, unless they have constructors.
static Sort *element_sort(OpList ops) {
    FOR_EACH (Op *, op, ops) {
        FOR_EACH (Sort *, sort, op->arguments) {
            Op *empty;
            Op *link;
            if (sort_is_list(sort, &empty, &link) &&
                link->arguments.items[0]->constructors.count == 0) {
                return link->arguments.items[0];
            }
        }
    }
    return NULL;
}

static bool is_list_of_elements(const Study *study, Sort *sort) {
    Op *empty;
    Op *link;
    return sort_is_list(sort, &empty, &link) && link->arguments.items[0] == study->folds.element;
}

static Op *order_of(Study *study, OpList ops) {
    Sort *element = study->folds.element;
    if (sort_is_number(element)) {
        return op_primitive(PRIMITIVE_LESS_EQUAL, element);
    }
    FOR_EACH (Op *, op, ops) {
        if (op->kind == OP_LOOSE && op->result == sort_bool() && op->arguments.count == 2 &&
            op->arguments.items[0] == element && op->arguments.items[1] == element) {
            return op;
        }
    }
    return NULL;
}

static Formula *same_tallies(Study *study, Term *left, Term *right) {
    Term *x = term_new_variable("x", study->folds.element);
    TermList bound = {0};
    LIST_PUSH(bound, x);
    return formula_quantify(FORMULA_ALL, bound,
                            formula_equal(folds_measure(&study->folds, FOLD_TALLY, x, left),
                                          folds_measure(&study->folds, FOLD_TALLY, x, right)));
}

static Link guess_link(Study *study, Term *call) {
    Folds *folds = &study->folds;
    TermList arguments = term_arguments(call);
    bool is_test = call->sort == sort_bool();
    if (arguments.count == 0 || arguments.count > 2 || !(is_test || sort_is_number(call->sort))) {
        return (Link){0};
    }
    bool is_swapped = LIST_LAST(arguments)->sort == folds->element;
    Term *first = is_swapped ? LIST_LAST(arguments) : arguments.items[0];
    Term *last = is_swapped ? arguments.items[0] : LIST_LAST(arguments);
    if (last->sort == folds->element || !folds_is_container(folds, last->sort)) {
        return (Link){0};
    }
    if (arguments.count == 1) {
        return is_test && folds->at_most && is_list_of_elements(study, last->sort)
                   ? (Link){READS_SORTED, call, formula_equal(call, folds_sorted(folds, last))}
                   : (Link){0};
    }
    if (first->sort != folds->element) {
        return is_test && first->sort == last->sort
                   ? (Link){READS_PERMUTED, call,
                            formula_pair(FORMULA_IFF, formula_holds(call),
                                         same_tallies(study, first, last))}
                   : (Link){0};
    }
    Term *tally = folds_measure(folds, FOLD_TALLY, first, last);
    if (is_test) {
        Term *is_in = term_binary(PRIMITIVE_LESS, term_small(0, sort_nat()), tally);
        return (Link){READS_MEMBER, call, formula_equal(call, is_in)};
    }
    tally = call->sort == sort_int() ? term_unary(PRIMITIVE_TO_INT, tally) : tally;
    return (Link){READS_COUNT, call, formula_equal(call, tally)};
}

// A test cannot show `all` true, so a permutation test is also tried on a list and a shuffle of it.
static bool passes_as_link(Study *study, Link link) {
    if (link.reading == READS_NOTHING || !study_passes(study, link.law)) {
        return false;
    }
    Op *empty;
    Op *put;
    if (link.reading != READS_PERMUTED) {
        return true;
    }
    Term *rest = link.call->call.arguments[0];
    if (!is_list_of_elements(study, rest->sort) || !sort_is_list(rest->sort, &empty, &put)) {
        return false;
    }
    Term *x = study->element;
    Term *y = term_variable_like(x);
    return study_passes(study, formula_holds(TERM_APPLY(
                                   link.call->call.op, TERM_APPLY(put, x, TERM_APPLY(put, y, rest)),
                                   TERM_APPLY(put, y, TERM_APPLY(put, x, rest)))));
}

static bool has_reading(LinkList links, Reading reading) {
    FOR_EACH (Link, link, links) {
        if (link.reading == reading) {
            return true;
        }
    }
    return false;
}

static void prove_links(Study *study, LinkList links, Reading reading) {
    FOR_EACH (Link, link, links) {
        if (link.reading == reading && reading == READS_PERMUTED) {
            Formula *test = link.law->pair.left;
            Formula *same = link.law->pair.right;
            study_prove_along(study, formula_pair(FORMULA_IMPLIES, test, same->quantifier.body),
                              link.call);
            study_prove_along(study, formula_pair(FORMULA_IMPLIES, same, test), link.call);
        }
        if (link.reading == reading) {
            study_prove(study, link.law);
        }
    }
}

// The formula's equation, if its sides are lists that tests find sorted.
static Formula *equation_of_sorted(Study *study, Formula *formula) {
    while (formula->kind == FORMULA_ALL) {
        formula = formula->quantifier.body;
    }
    bool fits =
        formula->kind == FORMULA_EQUAL && study->folds.at_most &&
        is_list_of_elements(study, formula->equation.left->sort) &&
        study_passes(study, formula_holds(folds_sorted(&study->folds, formula->equation.left)));
    return fits ? formula : NULL;
}

static bool branches(const Folds *folds, const Sort *sort) {
    FOR_EACH (Op *, constructor, sort->constructors) {
        int subtrees = 0;
        FOR_EACH (Sort *, field, constructor->arguments) {
            subtrees += field != folds->element && folds_is_container(folds, field);
        }
        if (subtrees > 1 && sort->constructors.count > 1) {
            return true;
        }
    }
    return false;
}

// Takes the arrangement that the ops which build trees from lists keep. Tells whether there are
// any.
static bool choose_arrangement(Study *study, OpList ops) {
    static const Arrangement arrangements[] = {
        {FOLD_UPPER, FOLD_LOWER}, {FOLD_LOWER, FOLD_LOWER}, {FOLD_UPPER, FOLD_UPPER}};
    FOR_EACH (Op *, op, ops) {
        if (op->arguments.count != 1 || !is_list_of_elements(study, op->arguments.items[0]) ||
            !branches(&study->folds, op->result)) {
            continue;
        }
        for (int i = 0; i < COUNT_OF(arrangements); i++) {
            Folds trial = {study->folds.order, study->folds.element, study->folds.at_most,
                           .arrangement = arrangements[i]};
            if (study_passes(study, formula_holds(folds_sorted(&trial, study_call(op))))) {
                study->folds.arrangement = arrangements[i];
                return true;
            }
        }
    }
    return false;
}

// bound(y, c) and x beyond y -> bound(x, c), for each container that has such an op so far.
static void prove_weakening(Study *study, FoldKind kind, OpList ops) {
    Folds *folds = &study->folds;
    Map sorts = {0};
    FOR_EACH (Op *, op, ops) {
        if (op->result == folds->element || !folds_is_container(folds, op->result) ||
            op->result->constructors.count < 2 || !map_add(&sorts, op->result)) {
            continue;
        }
        Term *x = study->element;
        Term *y = term_new_variable("y", x->sort);
        Term *container = term_new_variable("c", op->result);
        Term *premise =
            term_and(folds_measure(folds, kind, y, container), folds_measure(folds, kind, x, y));
        study_prove(study, formula_pair(FORMULA_IMPLIES, formula_holds(premise),
                                        formula_holds(folds_measure(folds, kind, x, container))));
    }
}

// Sorted lists with the same tallies are equal. The theorem's variables are the two lists and any
// element.
static Theorem *prove_uniqueness(Study *study, Sort *list) {
    Folds *folds = &study->folds;
    Term *x = study->element;
    Term *y = term_new_variable("y", x->sort);
    Term *a = term_new_variable("a", list);
    Term *b = term_new_variable("b", list);
    Term *is_in = term_binary(PRIMITIVE_LESS, term_small(0, sort_nat()),
                              folds_measure(folds, FOLD_TALLY, x, a));
    study_prove(study,
                formula_pair(FORMULA_IMPLIES,
                             formula_holds(term_and(folds_measure(folds, FOLD_LOWER, y, a), is_in)),
                             formula_holds(folds_measure(folds, FOLD_LOWER, y, x))));
    Term *witness = folds_first_difference(folds, a, b, x);
    Term *premise = term_and(term_and(folds_sorted(folds, a), folds_sorted(folds, b)),
                             term_equal(folds_measure(folds, FOLD_TALLY, witness, a),
                                        folds_measure(folds, FOLD_TALLY, witness, b)));
    return study_prove_along(
        study, formula_pair(FORMULA_IMPLIES, formula_holds(premise), formula_equal(a, b)), witness);
}

static Theorem *prove_claim(Study *study, Claim claim, Formula *equation) {
    Theorem *uniqueness = equation ? prove_uniqueness(study, equation->equation.left->sort) : NULL;
    StepList hints = {0};
    if (uniqueness) {
        Logic *logic = &study->prover->kernel->logic;
        Term *sides[] = {logic_value(logic, equation->equation.left),
                         logic_value(logic, equation->equation.right),
                         term_error(study->folds.element, NULL)};
        LIST_PUSH(hints, instance_of(uniqueness, sides));
    }
    Budget share = budget_within(study->budget, CLAIM_STEPS);
    return search_claim(study->prover->knowledge, claim, hints, (Effort){.level = 2}, &share);
}

static void study_order(Study *study, LinkList links, CallGraph graph, OpList ops) {
    prove_weakening(study, FOLD_LOWER, ops);
    prove_links(study, links, READS_SORTED);
    study_ops_for(study, graph, FOLD_LOWER);
    prove_weakening(study, FOLD_UPPER, ops);
    study_ops_for(study, graph, FOLD_UPPER);
    study_ops_for(study, graph, FOLD_SORTED);
}

static Study *study_of(Prover *prover, OpList ops, Sort *element) {
    Study *study = map_get(&prover->studied, element);
    if (!study) {
        study = NEW(Study);
        *study = (Study){.prover = prover,
                         .folds = {.order = &prover->knowledge->order,
                                   .element = element,
                                   .arrangement = {FOLD_UPPER, FOLD_LOWER}},
                         .element = term_new_variable("x", element),
                         .tried = NEW(Map)};
        map_put(&prover->studied, element, study);
    }
    study->folds.at_most = study->folds.at_most ? study->folds.at_most : order_of(study, ops);
    return study;
}

// Tests can say nothing of what such an op does to the contents.
static bool has_loose_builder(OpList ops) {
    FOR_EACH (Op *, op, ops) {
        if (op->kind == OP_LOOSE && !op->is_declared_total && op->result != sort_bool() &&
            op->result->constructors.count > 0) {
            return true;
        }
    }
    return false;
}

Theorem *contents_prove(Prover *prover, Claim claim, OpList ops, Budget *budget) {
    Sort *element = element_sort(ops);
    if (!element || has_loose_builder(ops)) {
        return NULL;
    }
    Study *study = study_of(prover, ops, element);
    study->budget = budget;
    LinkList links = {0};
    FOR_EACH (Op *, op, ops) {
        Link link = op->kind == OP_DEFINED ? guess_link(study, study_call(op)) : (Link){0};
        if (passes_as_link(study, link)) {
            LIST_PUSH(links, link);
        }
    }
    Formula *equation = equation_of_sorted(study, claim.formula);
    bool orders = equation || has_reading(links, READS_SORTED);
    bool counts = equation || has_reading(links, READS_COUNT) || has_reading(links, READS_PERMUTED);
    CallGraph graph = call_graph_new(NULL, ops);
    if (counts) {
        prove_links(study, links, READS_COUNT);
        prove_links(study, links, READS_MEMBER);
        study_ops_for(study, graph, FOLD_TALLY);
        prove_links(study, links, READS_PERMUTED);
    }
    if (orders) {
        choose_arrangement(study, ops);
        study_order(study, links, graph, ops);
    }
    return counts || orders ? prove_claim(study, claim, equation) : NULL;
}
