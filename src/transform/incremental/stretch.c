#include "transform/incremental/stretch.h"

#include "core/subterms.h"
#include "transform/simplify.h"

bool stretch_is_invariant(const Grid *grid, Term *term) {
    return !term_contains(term, LIST_LAST(grid->axes).coordinate) &&
           !group_is_called_in(grid->group, term);
}

static Term *as_int(Term *term) {
    if (term->kind == TERM_NUMBER) {
        return term_number(term->number, sort_int());
    }
    return term->sort == sort_int() ? term : term_unary(PRIMITIVE_TO_INT, term);
}

static Term *combine(Primitive primitive, Term *left, Term *right) {
    return simplify_under(term_binary(primitive, as_int(left), as_int(right)), NULL);
}

// In a sum or difference with one invariant operand, the position of the other; else -1.
static int moving_operand(const Grid *grid, Term *term) {
    if (!term_is_primitive(term, PRIMITIVE_ADD) && !term_is_primitive(term, PRIMITIVE_SUBTRACT)) {
        return -1;
    }
    return stretch_is_invariant(grid, term->call.arguments[1])   ? 0
           : stretch_is_invariant(grid, term->call.arguments[0]) ? 1
                                                                 : -1;
}

// A difference of naturals may have stopped at 0, which a further subtraction does not undo.
static Term *offset_of(const Grid *grid, Term *term, bool may_stop) {
    if (term == LIST_LAST(grid->axes).coordinate) {
        return term_integer(0);
    }
    int moving = moving_operand(grid, term);
    bool adds = term_is_primitive(term, PRIMITIVE_ADD);
    if (moving < 0 || (!adds && (moving == 1 || (term->sort == sort_nat() && !may_stop)))) {
        return NULL;
    }
    Term *inner = offset_of(grid, term->call.arguments[moving], may_stop && !adds);
    return inner ? combine(term->call.op->primitive, inner, term->call.arguments[1 - moving])
                 : NULL;
}

Term *stretch_offset(const Grid *grid, Term *term) {
    return offset_of(grid, term, true);
}

// The coordinate at which the term, which rises or falls with it, would be `value`; or NULL.
static Term *solve(const Grid *grid, Term *term, Term *value) {
    if (term == LIST_LAST(grid->axes).coordinate) {
        return as_int(value);
    }
    if (term_is_primitive(term, PRIMITIVE_TO_INT)) {
        return solve(grid, term->call.arguments[0], value);
    }
    int moving = moving_operand(grid, term);
    if (moving < 0) {
        return NULL;
    }
    Term *other = term->call.arguments[1 - moving];
    Term *rest = term_is_primitive(term, PRIMITIVE_ADD) ? combine(PRIMITIVE_SUBTRACT, value, other)
                 : moving == 0                          ? combine(PRIMITIVE_ADD, value, other)
                                                        : combine(PRIMITIVE_SUBTRACT, other, value);
    return solve(grid, term->call.arguments[moving], rest);
}

static Term *threshold_of(const Grid *grid, Term *test) {
    if (test->call.op->kind != OP_PRIMITIVE || test->call.count != 2 ||
        term_is_primitive(test, PRIMITIVE_AFTER) ||
        !sort_is_number(test->call.arguments[0]->sort)) {
        return NULL;
    }
    for (int side = 0; side < 2; side++) {
        if (stretch_is_invariant(grid, test->call.arguments[1 - side])) {
            return solve(grid, test->call.arguments[side], test->call.arguments[1 - side]);
        }
    }
    return NULL;
}

static Split split_at(const Grid *grid, Term *body, Term *test) {
    bool is_invariant = stretch_is_invariant(grid, test);
    Split split = {.test = test, .threshold = is_invariant ? NULL : threshold_of(grid, test)};
    if (!is_invariant && !split.threshold) {
        return (Split){0};
    }
    split.is_fork = true;
    for (int truth = 0; truth < 2; truth++) {
        bool is_rare = truth && !is_invariant && term_is_primitive(test, PRIMITIVE_EQUAL);
        split.bodies[truth] =
            is_rare ? term_error(body->sort, NULL)
                    : simplify_under(term_replace(body, test, term_bool(truth)), NULL);
        split.is_fork = split.is_fork && group_is_called_in(grid->group, split.bodies[truth]);
    }
    return split;
}

// Only a term that the body is sure to evaluate is asked at the start: another may be defined only
// under the tests before it.
Split stretch_split(const Grid *grid, Term *body, bool may_fork) {
    TermList nodes = term_subterms(body);
    FOR_EACH (Term *, node, nodes) {
        if (node->sort != sort_bool() || node->kind != TERM_CALL || node->is_value ||
            !term_always_evaluates(body, node)) {
            continue;
        }
        Split split = split_at(grid, body, node);
        if (split.test && (!split.is_fork || (may_fork && split.threshold))) {
            return split;
        }
    }
    return (Split){0};
}
