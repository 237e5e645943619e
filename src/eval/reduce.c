#include "eval/reduce.h"

// A number as `base + amount`; the base of a numeral is NULL.
typedef struct Offset {
    Term *base;
    Number amount;
} Offset;

static Offset offset_of(Term *term) {
    if (term->kind == TERM_NUMBER) {
        return (Offset){NULL, term->number};
    }
    if (term_is_primitive(term, PRIMITIVE_ADD) && term->call.arguments[1]->kind == TERM_NUMBER) {
        return (Offset){term->call.arguments[0], term->call.arguments[1]->number};
    }
    if (term_is_primitive(term, PRIMITIVE_ADD) && term->call.arguments[0]->kind == TERM_NUMBER) {
        return (Offset){term->call.arguments[1], term->call.arguments[0]->number};
    }
    return (Offset){term, number_of(0)};
}

static Term *term_of(Offset offset, Sort *sort, bool numeral_first) {
    if (offset.base && number_sign(offset.amount) == 0) {
        return offset.base;
    }
    Term *numeral = term_number(offset.amount, sort);
    return !offset.base    ? numeral
           : numeral_first ? term_binary(PRIMITIVE_ADD, numeral, offset.base)
                           : term_binary(PRIMITIVE_ADD, offset.base, numeral);
}

static Answer answer_of(bool truth) {
    return truth ? ANSWER_YES : ANSWER_NO;
}

static Answer is_at_most(Term *left, Term *right) {
    Offset low = offset_of(left);
    Offset high = offset_of(right);
    bool amounts_agree = number_compare(low.amount, high.amount) <= 0;
    // On nat a base can only add.
    bool base_agrees = left->sort->kind == SORT_NAT && !(amounts_agree ? low.base : high.base);
    return low.base == high.base || base_agrees ? answer_of(amounts_agree) : ANSWER_OPEN;
}

static Answer both(Answer first, Answer second) {
    return first == ANSWER_NO || second == ANSWER_YES ? first : second;
}

static Answer is_equal(Term *left, Term *right) {
    if (left == right || (left->is_value && right->is_value)) {
        return answer_of(left == right);
    }
    if (sort_is_number(left->sort)) {
        return both(is_at_most(left, right), is_at_most(right, left));
    }
    if (!term_is_constructed(left) || !term_is_constructed(right)) {
        return ANSWER_OPEN;
    }
    Answer answer = answer_of(left->call.op == right->call.op);
    for (int i = 0; answer != ANSWER_NO && i < left->call.count; i++) {
        answer = both(answer, is_equal(left->call.arguments[i], right->call.arguments[i]));
    }
    return answer;
}

static Term *reduce_sum(Term *left, Term *right) {
    Offset first = offset_of(left);
    Offset second = offset_of(right);
    if (first.base && second.base) {
        return term_binary(PRIMITIVE_ADD, left, right);
    }
    Offset sum = {first.base ? first.base : second.base, number_add(first.amount, second.amount)};
    return term_of(sum, left->sort, !first.base);
}

static Term *reduce_difference(Term *left, Term *right) {
    Offset first = offset_of(left);
    Offset second = offset_of(right);
    if ((second.base && second.base != first.base) ||
        number_compare(first.amount, second.amount) < 0) {
        return term_binary(PRIMITIVE_SUBTRACT, left, right);
    }
    Offset rest = {second.base ? NULL : first.base, number_subtract(first.amount, second.amount)};
    return term_of(rest, left->sort, false);
}

Answer reduce_match(Term *pattern, Term *term, Substitution *bindings) {
    if (pattern->kind == TERM_VARIABLE) {
        map_put(bindings, pattern, term);
        return ANSWER_YES;
    }
    if (pattern->kind == TERM_NUMBER) {
        return is_equal(pattern, term);
    }
    if (!term_is_constructed(pattern)) {
        Term *least = pattern->call.arguments[1];
        map_put(bindings, pattern->call.arguments[0], reduce_difference(term, least));
        return is_at_most(least, term);
    }
    if (!term_is_constructed(term)) {
        return ANSWER_OPEN;
    }
    Answer answer = answer_of(pattern->call.op == term->call.op);
    for (int i = 0; answer != ANSWER_NO && i < pattern->call.count; i++) {
        answer = both(answer,
                      reduce_match(pattern->call.arguments[i], term->call.arguments[i], bindings));
    }
    return answer;
}

static Term *decided(Answer answer, bool when_yes, Term *otherwise) {
    return answer == ANSWER_OPEN ? otherwise : term_bool((answer == ANSWER_YES) == when_yes);
}

static bool is_one(Term *term) {
    return term->kind == TERM_NUMBER && number_is(term->number, 1);
}

Term *reduce_primitive(Term *call) {
    const Op *op = call->call.op;
    Term *left = call->call.arguments[0];
    Term *right = call->call.arguments[call->call.count - 1];
    switch (op->primitive) {
    case PRIMITIVE_NOT:
        return term_is_primitive(left, PRIMITIVE_NOT) ? left->call.arguments[0] : call;
    case PRIMITIVE_EQUAL:
        return decided(is_equal(left, right), true, call);
    case PRIMITIVE_LESS_EQUAL:
    case PRIMITIVE_GREATER:
        return decided(is_at_most(left, right), op->primitive == PRIMITIVE_LESS_EQUAL, call);
    case PRIMITIVE_GREATER_EQUAL:
    case PRIMITIVE_LESS:
        return decided(is_at_most(right, left), op->primitive == PRIMITIVE_GREATER_EQUAL, call);
    case PRIMITIVE_SUCCESSOR:
        return reduce_sum(left, term_small(1, left->sort));
    case PRIMITIVE_ADD:
        return reduce_sum(left, right);
    case PRIMITIVE_SUBTRACT:
        return reduce_difference(left, right);
    case PRIMITIVE_MULTIPLY:
        return is_one(left) ? right : is_one(right) ? left : call;
    case PRIMITIVE_IS:
        return term_is_constructed(left) ? term_bool(left->call.op == op->constructor) : call;
    case PRIMITIVE_SELECT:
        return term_is_call_of(left, op->constructor) ? left->call.arguments[op->index] : call;
    case PRIMITIVE_AFTER:
        return right;
    default:
        return call;
    }
}
