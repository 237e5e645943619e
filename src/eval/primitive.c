#include "eval/primitive.h"

#include "base/limits.h"

static Number arithmetic(const Op *op, Number left, Number right) {
    switch (op->primitive) {
    case PRIMITIVE_ADD:
        return number_add(left, right);
    case PRIMITIVE_SUBTRACT:
        return op->result->kind == SORT_NAT && number_compare(left, right) <= 0
                   ? number_of(0)
                   : number_subtract(left, right);
    case PRIMITIVE_MULTIPLY:
        return number_multiply(left, right);
    case PRIMITIVE_DIVIDE:
        return number_divide(left, right);
    case PRIMITIVE_MODULO:
        return number_modulo(left, right);
    case PRIMITIVE_MINIMUM:
        return number_compare(left, right) <= 0 ? left : right;
    case PRIMITIVE_MAXIMUM:
        return number_compare(left, right) >= 0 ? left : right;
    case PRIMITIVE_SUCCESSOR:
        return number_add(left, number_of(1));
    case PRIMITIVE_NEGATE:
        return number_negate(left);
    case PRIMITIVE_ABSOLUTE:
        return number_sign(left) < 0 ? number_negate(left) : left;
    case PRIMITIVE_TO_INT:
    case PRIMITIVE_TO_NAT:
        return left;
    default:
        UNREACHABLE();
    }
}

static bool test(const Op *op, Value left, Value right) {
    switch (op->primitive) {
    case PRIMITIVE_NOT:
        return left.cell->constructor == value_of_bool(false).cell->constructor;
    case PRIMITIVE_EQUAL:
        return value_equal(left, right);
    case PRIMITIVE_LESS:
        return number_compare(left.number, right.number) < 0;
    case PRIMITIVE_LESS_EQUAL:
        return number_compare(left.number, right.number) <= 0;
    case PRIMITIVE_GREATER:
        return number_compare(left.number, right.number) > 0;
    case PRIMITIVE_GREATER_EQUAL:
        return number_compare(left.number, right.number) >= 0;
    case PRIMITIVE_IS:
        return left.cell->constructor == op->constructor;
    default:
        UNREACHABLE();
    }
}

const char *primitive_apply(const Op *op, Value left, Value right, Value *result) {
    Primitive primitive = op->primitive;
    if ((primitive == PRIMITIVE_DIVIDE || primitive == PRIMITIVE_MODULO) &&
        number_is(right.number, 0)) {
        return "division by zero";
    }
    if (primitive == PRIMITIVE_TO_NAT && number_sign(left.number) < 0) {
        return "to_nat of a negative number";
    }
    if (primitive == PRIMITIVE_SELECT && left.cell->constructor != op->constructor) {
        return "no pattern matches";
    }
    *result = primitive == PRIMITIVE_SELECT  ? left.cell->fields[op->index]
              : primitive == PRIMITIVE_AFTER ? right
              : op->result->kind == SORT_DATA
                  ? value_of_bool(test(op, left, right))
                  : value_of_number(arithmetic(op, left.number, right.number));
    return NULL;
}
