#include "kernel/compute.h"

#include "core/subterms.h"

enum { SMALL_TERM = 24 };

static Term *compute_not(Term *operand) {
    if (operand->is_value) {
        return term_bool(operand == term_bool(false));
    }
    return term_is_primitive(operand, PRIMITIVE_NOT) ? operand->call.arguments[0]
                                                     : term_not(operand);
}

static Term *compute_if(Term *term) {
    Term *condition = term->branch.condition;
    Term *then_term = term->branch.then_term;
    Term *else_term = term->branch.else_term;
    if (condition == term_bool(true) || then_term == else_term) {
        return then_term;
    }
    if (condition == term_bool(false)) {
        return else_term;
    }
    if (term->sort == sort_bool() && then_term->is_value && else_term->is_value) {
        return then_term == term_bool(true) ? condition : compute_not(condition);
    }
    if (term_is_primitive(condition, PRIMITIVE_NOT)) {
        return term_if(condition->call.arguments[0], else_term, then_term);
    }
    return term;
}

// Values are finite, so none equals a part of itself.
static bool is_constructed_around(Term *term, Term *part) {
    if (!term_is_constructed(term) || term->size <= part->size || term->size > 50 * SMALL_TERM) {
        return false;
    }
    for (int i = 0; i < term->call.count; i++) {
        if (term->call.arguments[i] == part ||
            is_constructed_around(term->call.arguments[i], part)) {
            return true;
        }
    }
    return false;
}

static Term *compute_equal(Term *term, Term *left, Term *right) {
    if (left == right || (left->is_value && right->is_value)) {
        return term_bool(left == right);
    }
    if (sort_is_number(left->sort)) {
        return term;
    }
    if (term_is_constructed(left) && term_is_constructed(right)) {
        Term *fields = term_bool(left->call.op == right->call.op);
        for (int i = left->call.count - 1; i >= 0 && fields != term_bool(false); i--) {
            Term *same = term_equal(left->call.arguments[i], right->call.arguments[i]);
            fields = fields == term_bool(true) ? same : term_and(same, fields);
        }
        return fields;
    }
    // One order for both spellings, with a constructor on the right.
    if (term_is_constructed(left) ||
        (!term_is_constructed(right) && term_compare(left, right) < 0)) {
        return compute_equal(term_equal(right, left), right, left);
    }
    if (right->sort == sort_bool() && right->is_value) {
        return right == term_bool(true) ? left : compute_not(left);
    }
    return is_constructed_around(right, left) ? term_bool(false) : term;
}

// Where it can, a test is spelled as a comparison with a constant.
static Term *compute_is(Term *term, Op *constructor, Term *subject) {
    OpList all = subject->sort->constructors;
    if (term_is_constructed(subject) || all.count == 1) {
        return term_bool(all.count == 1 || subject->call.op == constructor);
    }
    if (constructor->arguments.count == 0) {
        return compute_root(term_equal(subject, term_call(constructor, NULL)));
    }
    Op *other = all.items[all.items[0] == constructor];
    if (all.count == 2 && other->arguments.count == 0) {
        return term_not(term_equal(subject, term_call(other, NULL)));
    }
    return term;
}

static Term *compute_numerals(Term *term, Number left, Number right) {
    int order = number_compare(left, right);
    Sort *sort = term->sort;
    switch (term->call.op->primitive) {
    case PRIMITIVE_ADD:
        return term_number(number_add(left, right), sort);
    case PRIMITIVE_SUBTRACT:
        return sort == sort_nat() && order < 0 ? term_small(0, sort)
                                               : term_number(number_subtract(left, right), sort);
    case PRIMITIVE_DIVIDE:
        return number_is(right, 0) ? term : term_number(number_divide(left, right), sort);
    case PRIMITIVE_MODULO:
        return number_is(right, 0) ? term : term_number(number_modulo(left, right), sort);
    case PRIMITIVE_MINIMUM:
        return term_number(order < 0 ? left : right, sort);
    case PRIMITIVE_MAXIMUM:
        return term_number(order < 0 ? right : left, sort);
    case PRIMITIVE_LESS:
        return term_bool(order < 0);
    case PRIMITIVE_LESS_EQUAL:
        return term_bool(order <= 0);
    case PRIMITIVE_GREATER:
        return term_bool(order > 0);
    case PRIMITIVE_GREATER_EQUAL:
        return term_bool(order >= 0);
    default:
        return term;
    }
}

Term *compute_root(Term *term) {
    if (term->kind == TERM_IF) {
        return compute_if(term);
    }
    if (term->kind != TERM_CALL || term->call.op->kind != OP_PRIMITIVE) {
        return term;
    }
    Op *op = term->call.op;
    Term *first = term->call.arguments[0];
    Term *last = term->call.arguments[term->call.count - 1];
    switch (op->primitive) {
    case PRIMITIVE_NOT:
        return compute_not(first);
    case PRIMITIVE_EQUAL:
        return compute_equal(term, first, last);
    case PRIMITIVE_IS:
        return compute_is(term, op->constructor, first);
    case PRIMITIVE_SELECT:
        return term_is_call_of(first, op->constructor) ? first->call.arguments[op->index] : term;
    default:
        return first->kind == TERM_NUMBER && last->kind == TERM_NUMBER
                   ? compute_numerals(term, first->number, last->number)
                   : term;
    }
}

typedef struct Instantiation {
    TermList parameters;
    Term *const *values;
    Map done;
} Instantiation;

static Term *instantiate(void *context, Term *term) {
    Instantiation *instantiation = context;
    if (!term->variable_bits) {
        return term;
    }
    if (term->kind == TERM_VARIABLE) {
        int index = terms_index(instantiation->parameters, term);
        return index < 0 ? term : instantiation->values[index];
    }
    Term *result = term->size > SMALL_TERM ? map_get(&instantiation->done, term) : NULL;
    if (!result) {
        result = compute_root(term_map_children(term, instantiate, instantiation));
        if (term->size > SMALL_TERM) {
            map_put(&instantiation->done, term, result);
        }
    }
    return result;
}

Term *compute_instance(Term *term, TermList parameters, Term *const *values) {
    return instantiate(&(Instantiation){.parameters = parameters, .values = values}, term);
}

void compute_conjuncts(Literal literal, LiteralList *conjuncts) {
    Term *atom = literal.atom;
    Term *excluded = term_bool(!literal.truth);
    if (term_is_primitive(atom, PRIMITIVE_NOT)) {
        compute_conjuncts((Literal){atom->call.arguments[0], !literal.truth}, conjuncts);
    } else if (atom->kind == TERM_IF && atom->branch.else_term == excluded) {
        compute_conjuncts((Literal){atom->branch.condition, true}, conjuncts);
        compute_conjuncts((Literal){atom->branch.then_term, literal.truth}, conjuncts);
    } else if (atom->kind == TERM_IF && atom->branch.then_term == excluded) {
        compute_conjuncts((Literal){atom->branch.condition, false}, conjuncts);
        compute_conjuncts((Literal){atom->branch.else_term, literal.truth}, conjuncts);
    } else if (atom != term_bool(literal.truth)) {
        LIST_PUSH(*conjuncts, literal);
    }
}
