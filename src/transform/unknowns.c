#include "transform/unknowns.h"

#include "core/subterms.h"

enum { CANDIDATES_MOST = 24, RECORD_DEPTH_MOST = 2, INVERSE_DEPTH_MOST = 4 };

typedef struct Search {
    Expansion *expansion;
    const Vocabulary *vocabulary;
    TermList parameters;
    SortList sorts;
    FunctionList found;
} Search;

static void offer(Search *search, TermList values) {
    TermList changing = search->expansion->form->changing;
    bool sees_arguments = terms_index(search->parameters, changing.items[0]) >= 0;
    FOR_EACH (Term *, value, values) {
        if (!value || (!sees_arguments && term_contains_any(value, changing))) {
            return;
        }
    }
    FOR_EACH (const Function *, known, search->found) {
        if (terms_equal(known->values, values)) {
            return;
        }
    }
    if (sorts_equal(terms_sorts(values), search->sorts) &&
        search->found.count < 2 * CANDIDATES_MOST) {
        LIST_PUSH(search->found, function_new(search->parameters, values));
    }
}

static void offer_term(Search *search, const Template *part) {
    Expansion trial = *search->expansion;
    TermList values = expand_as(&trial, part, search->sorts);
    FOR_EACH (Term *, value, values) {
        values.items[value_index] = simplify_under(value, NULL);
    }
    if (!trial.problem) {
        offer(search, values);
    }
}

typedef LIST(TermList) Rows;

static TermList constants_of(const Search *search, Sort *sort, int depth);

// The first ways to choose a constant of each sort.
static Rows rows_of(const Search *search, SortList sorts, int depth) {
    Rows rows = {0};
    LIST_PUSH(rows, (TermList){0});
    FOR_EACH (Sort *, sort, sorts) {
        TermList constants = constants_of(search, sort, depth);
        Rows longer = {0};
        for (int i = 0; i < rows.count * constants.count && i < CANDIDATES_MOST; i++) {
            TermList row = {0};
            LIST_APPEND(row, rows.items[i / constants.count]);
            LIST_PUSH(row, constants.items[i % constants.count]);
            LIST_PUSH(longer, row);
        }
        rows = longer;
    }
    return rows;
}

// 0 and 1, constants, and records of these, such as an identity matrix.
static TermList constants_of(const Search *search, Sort *sort, int depth) {
    TermList constants = {0};
    for (long value = 0; sort_is_number(sort) && value <= 1; value++) {
        LIST_PUSH(constants, term_small(value, sort));
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        bool is_record = sort->constructors.count == 1 && depth < RECORD_DEPTH_MOST;
        Rows rows = is_record || !constructor->arguments.count
                        ? rows_of(search, constructor->arguments, depth + 1)
                        : (Rows){0};
        FOR_EACH (TermList, row, rows) {
            LIST_PUSH(constants, term_call(constructor, row.items));
        }
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        if (constants.count && constructor->arguments.count && sort_is_counter(sort)) {
            LIST_PUSH(constants, TERM_APPLY(constructor, constants.items[0]));
        }
    }
    FOR_EACH (Op *, op, search->vocabulary->constants) {
        if (op->result == sort && op->kind != OP_CONSTRUCTOR) {
            LIST_PUSH(constants, term_call(op, NULL));
        }
    }
    return constants;
}

static void offer_constants(Search *search) {
    Rows rows = rows_of(search, search->sorts, 0);
    FOR_EACH (TermList, row, rows) {
        offer(search, row);
    }
}

// A base value is a likely unit.
static void offer_written_values(Search *search) {
    const NormalForm *form = search->expansion->form;
    FOR_EACH (Tree *, leaf, form->leaves) {
        if (leaf->term->is_value) {
            offer(search, terms_of(leaf->term));
        }
    }
    FOR_EACH (Term *, value, search->vocabulary->values) {
        offer(search, terms_of(value));
    }
}

static void offer_op(Search *search, Op *op) {
    TermList reversed = {0};
    for (int i = search->parameters.count - 1; i >= 0; i--) {
        LIST_PUSH(reversed, search->parameters.items[i]);
    }
    const TermList orders[] = {search->parameters, reversed};
    for (int i = 0; i < COUNT_OF(orders); i++) {
        if (sorts_equal(op->arguments, terms_sorts(orders[i]))) {
            offer(search, terms_of(term_call(op, orders[i].items)));
        }
    }
}

static void offer_ops(Search *search, const Template *binding) {
    OpList ops = search->vocabulary->others;
    if (binding) {
        const Function *function = map_get(&search->expansion->bindings, binding->name);
        ops = function && function->values.count ? term_ops(term_tuple(function->values))
                                                 : (OpList){0};
    }
    FOR_EACH (Op *, op, ops) {
        if (op->primitive != PRIMITIVE_AFTER) {
            offer_op(search, op);
        }
    }
}

// Solves `K(x) = u` for x, one argument at a time.
typedef struct Solving {
    TermList unknowns;
    Substitution solved;
} Solving;

static bool is_unsolved(const Solving *solving, Term *term) {
    FOR_EACH (Term *, unknown, solving->unknowns) {
        if (!map_has(&solving->solved, unknown) && term_contains(term, unknown)) {
            return true;
        }
    }
    return false;
}

static Term *undo_binary(Primitive primitive, bool is_left, Term *target, Term *other) {
    switch (primitive) {
    case PRIMITIVE_ADD:
        return term_binary(PRIMITIVE_SUBTRACT, target, other);
    case PRIMITIVE_SUBTRACT:
        return is_left ? term_binary(PRIMITIVE_ADD, target, other)
                       : term_binary(PRIMITIVE_SUBTRACT, other, target);
    case PRIMITIVE_MULTIPLY:
        return term_binary(PRIMITIVE_DIVIDE, target, other);
    case PRIMITIVE_DIVIDE:
        return is_left ? term_binary(PRIMITIVE_MULTIPLY, target, other) : NULL;
    default:
        return NULL;
    }
}

static Term *undo_unary(Op *op, Term *target) {
    switch (op->primitive) {
    case PRIMITIVE_NOT:
    case PRIMITIVE_NEGATE:
        return TERM_APPLY(op, target);
    case PRIMITIVE_SUCCESSOR:
        return term_binary(PRIMITIVE_SUBTRACT, target, term_small(1, target->sort));
    case PRIMITIVE_TO_INT:
        return term_unary(PRIMITIVE_TO_NAT, target);
    case PRIMITIVE_TO_NAT:
        return term_unary(PRIMITIVE_TO_INT, target);
    case PRIMITIVE_SELECT:
        return op->constructor->arguments.count == 1 ? TERM_APPLY(op->constructor, target) : NULL;
    default:
        return NULL;
    }
}

static void solve(Solving *solving, Term *term, Term *target) {
    if (!target || !is_unsolved(solving, term)) {
        return;
    }
    TermList arguments = term_arguments(term);
    if (term->kind == TERM_VARIABLE) {
        map_put(&solving->solved, term, target);
    } else if (term_is_constructed(term)) {
        FOR_EACH (Term *, field, arguments) {
            solve(solving, field, term_select(term->call.op, field_index, target));
        }
    } else if (arguments.count == 1) {
        solve(solving, arguments.items[0], undo_unary(term->call.op, target));
    } else if (arguments.count == 2) {
        bool is_left = is_unsolved(solving, arguments.items[0]);
        Term *other = arguments.items[is_left];
        if (!is_unsolved(solving, other)) {
            other = term_substitute(other, &solving->solved);
            solve(solving, arguments.items[!is_left],
                  undo_binary(term->call.op->primitive, is_left, target, other));
        }
    }
}

static TermList solved_inverse(TermList unknowns, TermList steps, TermList targets) {
    Solving solving = {.unknowns = unknowns};
    for (int round = 0; round < targets.count; round++) {
        FOR_EACH (Term *, step, steps) {
            solve(&solving, step, targets.items[step_index]);
        }
    }
    TermList values = {0};
    for (int i = 0; i < unknowns.count && solving.solved.entries.count == unknowns.count; i++) {
        LIST_PUSH(values, map_get(&solving.solved, unknowns.items[i]));
    }
    return values;
}

static TermList steps_under(TermList steps, Term *test, bool outcome) {
    TermList chosen = {0};
    FOR_EACH (Term *, step, steps) {
        bool forks = step->kind == TERM_IF && step->branch.condition == test;
        LIST_PUSH(chosen, forks ? term_child(step, outcome ? 1 : 2) : step);
    }
    return chosen;
}

// The unknowns from which the steps lead to the targets, or no terms. Where a test chooses the
// step, the first one is undone if the test holds at the place that this gives.
static TermList inverse_of(TermList unknowns, TermList steps, TermList targets, int depth) {
    Term *test = NULL;
    FOR_EACH (Term *, step, steps) {
        test = !test && step->kind == TERM_IF ? step->branch.condition : test;
    }
    if (!test || depth == INVERSE_DEPTH_MOST) {
        return solved_inverse(unknowns, steps, targets);
    }
    TermList first = inverse_of(unknowns, steps_under(steps, test, true), targets, depth + 1);
    TermList second = inverse_of(unknowns, steps_under(steps, test, false), targets, depth + 1);
    TermList values = {0};
    for (int i = 0; i < first.count && second.count; i++) {
        Substitution earlier = substitution_of(unknowns, first.items);
        Term *value = term_if(term_substitute(test, &earlier), first.items[i], second.items[i]);
        LIST_PUSH(values, simplify_under(value, NULL));
    }
    return values;
}

// An inverse by algebra. Where the step is a user's op, any op of the right sorts may undo it.
static void offer_inverse(Search *search, const Function *step) {
    if (!step || !sorts_equal(terms_sorts(step->values), terms_sorts(search->parameters))) {
        return;
    }
    TermList targets = {0};
    FOR_EACH (Term *, value, step->values) {
        LIST_PUSH(targets, term_new_variable("u", value->sort));
    }
    TermList values = inverse_of(step->parameters, step->values, targets, 0);
    if (values.count) {
        offer(search, function_apply(function_new(targets, values), search->parameters));
    } else if (targets.count == 1) {
        offer_ops(search, NULL);
    }
}

// The value that the fact leaves for the parameter, or may leave; NULL if it says nothing.
static Term *value_from(Facts *fact, Term *parameter, TermList changing) {
    Term *test = fact->term;
    TermList sides = term_arguments(test);
    int side = terms_index(sides, parameter);
    if (test == parameter || side < 0 || !fact->outcome || test->call.op->kind != OP_PRIMITIVE) {
        return test == parameter ? fact->outcome : NULL;
    }
    bool holds = fact->outcome == term_bool(true);
    if (sides.count == 1) {
        FOR_EACH (Op *, constructor, parameter->sort->constructors) {
            if (!constructor->arguments.count &&
                (constructor == test->call.op->constructor) == holds) {
                return term_call(constructor, NULL);
            }
        }
        return NULL;
    }
    if (term_contains_any(sides.items[1 - side], changing)) {
        return NULL;
    }
    if (term_is_primitive(test, PRIMITIVE_EQUAL)) {
        return holds ? sides.items[1 - side] : NULL;
    }
    return parameter->sort == sort_nat() ? term_small(0, sort_nat()) : NULL;
}

static void offer_endpoint(void *context, Facts *facts) {
    Search *search = context;
    TermList changing = search->expansion->form->changing;
    TermList values = {0};
    bool is_pinned = false;
    FOR_EACH (Term *, parameter, changing) {
        Term *value = NULL;
        for (Facts *fact = facts; fact && !value; fact = fact->earlier) {
            value = value_from(fact, parameter, changing);
        }
        is_pinned |= value != NULL;
        LIST_PUSH(values, value ? value : term_any_value(parameter->sort));
    }
    if (is_pinned) {
        offer(search, values);
    }
}

static void offer_candidate(Search *search, Candidate candidate) {
    Expansion *expansion = search->expansion;
    switch (candidate.kind) {
    case CANDIDATE_TERM:
        offer_term(search, candidate.part);
        break;
    case CANDIDATE_VALUES:
        offer_constants(search);
        offer_written_values(search);
        break;
    case CANDIDATE_OPS:
        offer_ops(search, candidate.part);
        break;
    case CANDIDATE_INVERSE:
        offer_inverse(search, map_get(&expansion->bindings, candidate.part->name));
        break;
    case CANDIDATE_ENDPOINT:
        simplify_each_way(expand_test(expansion, candidate.part), NULL, offer_endpoint, search);
        break;
    }
}

FunctionList unknowns_find(Expansion *expansion, const RuleStep *step,
                           const Vocabulary *vocabulary) {
    Search search = {
        expansion, vocabulary, expand_parameters(expansion, step->parameters), {0}, {0}};
    search.sorts = expand_shape(expansion, step->unknown.shape);
    for (int i = 0; i < step->candidates.count && !expansion->problem; i++) {
        offer_candidate(&search, step->candidates.items[i]);
    }
    return search.found;
}
