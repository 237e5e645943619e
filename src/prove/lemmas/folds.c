#include "prove/lemmas/folds.h"

#include "base/limits.h"

static const char *const fold_names[] = {
    [FOLD_TALLY] = "times_in",
    [FOLD_LOWER] = "lower_bound?",
    [FOLD_UPPER] = "upper_bound?",
    [FOLD_SORTED] = "in_order?",
};

bool folds_is_container(const Folds *folds, Sort *sort) {
    Map sorts = {0};
    map_add(&sorts, sort);
    FOR_EACH (MapEntry, entry, sorts.entries) {
        FOR_EACH (Op *, constructor, ((const Sort *)entry.key)->constructors) {
            FOR_EACH (Sort *, field, constructor->arguments) {
                map_add(&sorts, field);
            }
        }
    }
    return map_has(&sorts, folds->element);
}

// A fold that began with `if`, as `and` does, would unfold only once its condition was decided.
static Term *conjoin(Folds *folds, Term *left, Term *right) {
    if (left == term_bool(true) || right == term_bool(true)) {
        return left == term_bool(true) ? right : left;
    }
    if (!folds->both) {
        TermList parameters = {0};
        LIST_PUSH(parameters, term_new_variable("p", sort_bool()));
        LIST_PUSH(parameters, term_new_variable("q", sort_bool()));
        folds->both = op_new(name_intern("both"),
                             op_primitive(PRIMITIVE_EQUAL, sort_bool())->arguments, sort_bool());
        op_define(folds->both,
                  definition_new(parameters, term_and(parameters.items[0], parameters.items[1])));
    }
    return TERM_APPLY(folds->both, left, right);
}

Term *folds_measure_all(Folds *folds, FoldKind kind, Term *element, TermList containers) {
    Term *whole = kind == FOLD_TALLY ? term_small(0, sort_nat()) : term_bool(true);
    FOR_EACH (Term *, container, containers) {
        Term *part = folds_measure(folds, kind, element, container);
        if (kind != FOLD_TALLY) {
            whole = conjoin(folds, whole, part);
        } else {
            whole = container_index == 0 ? part : term_binary(PRIMITIVE_ADD, whole, part);
        }
    }
    return whole;
}

static Term *node_is_sorted(Folds *folds, TermList fields) {
    TermList elements = {0};
    TermList subtrees = {0};
    FOR_EACH (Term *, field, fields) {
        TermList *kind = field->sort == folds->element ? &elements : &subtrees;
        LIST_PUSH(*kind, field);
    }
    Term *whole = term_bool(true);
    FOR_EACH (Term *, subtree, subtrees) {
        FoldKind bound = subtree_index == 0 ? folds->arrangement.first : folds->arrangement.others;
        if (elements.count == 1) {
            whole = conjoin(folds, whole,
                            folds_measure(folds, subtrees.count > 1 ? bound : FOLD_LOWER,
                                          elements.items[0], subtree));
        }
        whole = conjoin(folds, whole, folds_sorted(folds, subtree));
    }
    return whole;
}

static Op *fold_op(Folds *folds, FoldKind kind, Sort *sort) {
    Op *op = map_get(&folds->ops[kind], sort);
    if (op) {
        return op;
    }
    TermList parameters = {0};
    SortList sorts = {0};
    if (kind != FOLD_SORTED) {
        LIST_PUSH(parameters, term_new_variable("x", folds->element));
        LIST_PUSH(sorts, folds->element);
    }
    LIST_PUSH(parameters, term_new_variable("c", sort));
    LIST_PUSH(sorts, sort);
    op =
        op_new(name_intern(fold_names[kind]), sorts, kind == FOLD_TALLY ? sort_nat() : sort_bool());
    map_put(&folds->ops[kind], sort, op);
    order_demote(folds->order, op, 1 + (int)kind);
    ArmList arms = {0};
    FOR_EACH (Op *, constructor, sort->constructors) {
        TermList fields = {0};
        TermList holding = {0};
        FOR_EACH (Sort *, field, constructor->arguments) {
            LIST_PUSH(fields, term_new_variable(field == folds->element ? "y" : "d", field));
            if (folds_is_container(folds, field)) {
                LIST_PUSH(holding, LIST_LAST(fields));
            }
        }
        Term *body = kind == FOLD_SORTED
                         ? node_is_sorted(folds, holding)
                         : folds_measure_all(folds, kind, parameters.items[0], holding);
        LIST_PUSH(arms, (Arm){term_call(constructor, fields.items), body});
    }
    op_define(op, definition_new(parameters, term_case(LIST_LAST(parameters), arms)));
    return op;
}

Term *folds_measure(Folds *folds, FoldKind kind, Term *element, Term *container) {
    if (container->sort != folds->element) {
        return TERM_APPLY(fold_op(folds, kind, container->sort), element, container);
    }
    if (kind == FOLD_TALLY) {
        return term_if(term_equal(element, container), term_small(1, sort_nat()),
                       term_small(0, sort_nat()));
    }
    return kind == FOLD_LOWER ? TERM_APPLY(folds->at_most, element, container)
                              : TERM_APPLY(folds->at_most, container, element);
}

Term *folds_sorted(Folds *folds, Term *container) {
    return container->sort == folds->element
               ? term_bool(true)
               : TERM_APPLY(fold_op(folds, FOLD_SORTED, container->sort), container);
}

static Op *new_first_difference(Folds *folds, Sort *list) {
    Op *empty;
    Op *link;
    REQUIRE(sort_is_list(list, &empty, &link));
    Term *a = term_new_variable("a", list);
    Term *b = term_new_variable("b", list);
    Term *otherwise = term_new_variable("z", folds->element);
    Term *parameters[] = {a, b, otherwise};
    Sort *sorts[] = {list, list, folds->element};
    Op *op =
        op_new(name_intern("first_difference"),
               (SortList){memory_copy(sorts, sizeof sorts), COUNT_OF(sorts), 0}, folds->element);
    Term *x = term_select(link, 0, a);
    Term *y = term_select(link, 0, b);
    Term *both =
        term_if(term_equal(x, y),
                TERM_APPLY(op, term_select(link, 1, a), term_select(link, 1, b), otherwise),
                term_if(TERM_APPLY(folds->at_most, x, y), x, y));
    Term *body = term_if(term_is(link, a), term_if(term_is(link, b), both, x),
                         term_if(term_is(link, b), y, otherwise));
    op_define(op, definition_new((TermList){memory_copy(parameters, sizeof parameters),
                                            COUNT_OF(parameters), 0},
                                 body));
    return op;
}

Term *folds_first_difference(Folds *folds, Term *left, Term *right, Term *otherwise) {
    if (!map_has(&folds->differences, left->sort)) {
        map_put(&folds->differences, left->sort, new_first_difference(folds, left->sort));
    }
    return TERM_APPLY((Op *)map_get(&folds->differences, left->sort), left, right, otherwise);
}
