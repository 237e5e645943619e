// Numbers are kept as `base + shift` where possible, so that the patterns s(s(x)) and n + 2 become
// comparisons of the argument itself with constants.
#include "lower/builder.h"

#include "base/limits.h"

#include <limits.h>

// Bounds and shifts stay below this, so that sums of a few cannot overflow.
static const long MODEST = 1L << 40;

typedef struct Range {
    long least; // LONG_MIN if unknown
    long most;  // LONG_MAX if unknown
} Range;

typedef struct Shifted {
    Local *base;
    long shift;
} Shifted;

static const char TOPIC_RANGE[] = "range";

static bool is_natural(const Local *number) {
    return number->sort->kind != SORT_INT;
}

static bool is_modest(const Local *number, long *value) {
    if (!number->constant || number->constant->kind != TERM_NUMBER ||
        !number_is_small(number->constant->number)) {
        return false;
    }
    *value = number_small(number->constant->number);
    return -MODEST < *value && *value < MODEST;
}

static Shifted shifted(Local *number) {
    long amount = 0;
    bool adds = local_is_computed(number, OPERATION_ADD);
    if ((adds || local_is_computed(number, OPERATION_DECREASE)) &&
        is_modest(number->origin->operands.items[1], &amount)) {
        return (Shifted){number->origin->operands.items[0], adds ? amount : -amount};
    }
    return (Shifted){number, 0};
}

static Range range_of(Builder *builder, Local *number) {
    long value = 0;
    if (is_modest(number, &value)) {
        return (Range){value, value};
    }
    Shifted parts = shifted(number);
    Range *known = builder_recall(builder, question_about(builder, TOPIC_RANGE, parts.base));
    Range range = known ? *known : (Range){is_natural(parts.base) ? 0 : LONG_MIN, LONG_MAX};
    range.least += range.least == LONG_MIN ? 0 : parts.shift;
    range.most += range.most == LONG_MAX ? 0 : parts.shift;
    range.least = is_natural(number) && range.least < 0 ? 0 : range.least;
    return range;
}

static void narrow(Builder *builder, Local *number, Range bounds) {
    if (!number->constant && shifted(number).base == number) {
        Range range = range_of(builder, number);
        range.least = bounds.least > range.least ? bounds.least : range.least;
        range.most = bounds.most < range.most ? bounds.most : range.most;
        builder_learn(builder, question_about(builder, TOPIC_RANGE, number),
                      memory_copy(&range, sizeof range));
    }
}

static void learn_less(Builder *builder, Local *left, Local *right, long gap) {
    long least = range_of(builder, left).least;
    long most = range_of(builder, right).most;
    narrow(builder, right, (Range){least == LONG_MIN ? least : least + gap, LONG_MAX});
    narrow(builder, left, (Range){LONG_MIN, most == LONG_MAX ? most : most - gap});
}

void build_learn_comparison(Builder *builder, const Step *comparison, bool truth) {
    Local *const *sides = comparison->operands.items;
    long value = 0;
    if (comparison->operation == OPERATION_LESS) {
        learn_less(builder, sides[!truth], sides[truth], truth);
    } else if (comparison->operation == OPERATION_SAME_WORD && is_modest(sides[1], &value)) {
        Range range = range_of(builder, sides[0]);
        Range without = {range.least + (range.least == value), range.most - (range.most == value)};
        narrow(builder, sides[0], truth ? (Range){value, value} : without);
    }
}

static Local *compute(Builder *builder, Operation operation, Local *left, Local *right,
                      Sort *sort) {
    Step step = {.kind = STEP_COMPUTE,
                 .operation = operation,
                 .operands = {.items = (Local *[]){left, right}, .count = right ? 2 : 1}};
    Local *result = build_step(builder, step, sort);
    return sort == sort_bool() ? build_decided(builder, result) : result;
}

static Local *small(Builder *builder, long value) {
    return build_number(builder, number_of(value));
}

static Sort *wider_sort(const Local *left, const Local *right) {
    return is_natural(left) && is_natural(right) ? sort_nat() : sort_int();
}

// `number + amount`, which is known not to be negative if `number` is a natural and `amount` is.
static Local *build_shift(Builder *builder, Local *number, long amount) {
    Shifted parts = shifted(number);
    if (is_natural(number) && is_natural(parts.base)) {
        number = parts.base;
        amount += parts.shift;
    }
    if (amount == 0) {
        return number;
    }
    return amount > 0
               ? compute(builder, OPERATION_ADD, number, small(builder, amount),
                         wider_sort(number, number))
               : compute(builder, OPERATION_DECREASE, number, small(builder, -amount), sort_nat());
}

static Local *build_comparison(Builder *builder, Operation operation, Local *left, Local *right) {
    if (left == right) {
        return build_bool(builder, operation != OPERATION_LESS);
    }
    Range first = range_of(builder, left);
    Range second = range_of(builder, right);
    long value = 0;
    if (is_modest(right, &value) && shifted(left).base != left) {
        return build_comparison(builder, operation, shifted(left).base,
                                small(builder, value - shifted(left).shift));
    }
    if (is_modest(left, &value) && shifted(right).base != right) {
        return build_comparison(builder, operation, small(builder, value - shifted(right).shift),
                                shifted(right).base);
    }
    if (operation == OPERATION_LESS) {
        if (first.most < second.least || first.least >= second.most) {
            return build_bool(builder, first.most < second.least);
        }
        return compute(builder, operation, left, right, sort_bool());
    }
    if (first.most < second.least || second.most < first.least) {
        return build_bool(builder, false);
    }
    if (first.least == first.most && second.least == second.most) {
        return build_bool(builder, true);
    }
    bool is_word = right->constant && number_is_small(right->constant->number);
    return compute(builder, is_word ? OPERATION_SAME_WORD : operation, left, right, sort_bool());
}

static bool is_known_at_least(Builder *builder, Local *left, Local *right) {
    return build_comparison(builder, OPERATION_LESS, left, right) == build_bool(builder, false) ||
           build_comparison(builder, OPERATION_LESS, right, left) == build_bool(builder, true);
}

// The result for two constants, or NULL. Big ones are left alone: a few squarings make them huge.
static Local *fold(Builder *builder, Operation operation, Number left, Number right) {
    int order = number_compare(left, right);
    if (operation == OPERATION_LESS || operation == OPERATION_SAME_NUMBER) {
        return build_bool(builder, operation == OPERATION_LESS ? order < 0 : order == 0);
    }
    if (!number_is_small(left) || !number_is_small(right)) {
        return NULL;
    }
    switch (operation) {
    case OPERATION_ADD:
        return build_number(builder, number_add(left, right));
    case OPERATION_SUBTRACT:
        return build_number(builder, number_subtract(left, right));
    case OPERATION_MONUS:
    case OPERATION_DECREASE:
        return build_number(builder, order > 0 ? number_subtract(left, right) : number_of(0));
    case OPERATION_MULTIPLY:
        return build_number(builder, number_multiply(left, right));
    case OPERATION_DIVIDE:
        return build_number(builder, number_divide(left, right));
    case OPERATION_MODULO:
        return build_number(builder, number_modulo(left, right));
    case OPERATION_MINIMUM:
        return build_number(builder, order < 0 ? left : right);
    case OPERATION_MAXIMUM:
        return build_number(builder, order < 0 ? right : left);
    default:
        UNREACHABLE();
    }
}

static bool commutes(Operation operation) {
    return operation == OPERATION_ADD || operation == OPERATION_MULTIPLY ||
           operation == OPERATION_SAME_NUMBER || operation == OPERATION_MINIMUM ||
           operation == OPERATION_MAXIMUM;
}

static Local *build_difference(Builder *builder, Operation operation, Local *left, Local *right) {
    long amount = 0;
    if (left == right) {
        return small(builder, 0);
    }
    if (operation == OPERATION_MONUS && !is_known_at_least(builder, left, right)) {
        return compute(builder, operation, left, right, sort_nat());
    }
    return is_modest(right, &amount)
               ? build_shift(builder, left, -amount)
               : compute(builder, OPERATION_DECREASE, left, right, sort_nat());
}

Local *build_arithmetic(Builder *builder, Operation operation, Local *left, Local *right) {
    if (operation == OPERATION_ABSOLUTE) {
        return is_natural(left) ? left : compute(builder, operation, left, NULL, sort_nat());
    }
    if (left->constant && right->constant) {
        Local *result = fold(builder, operation, left->constant->number, right->constant->number);
        if (result) {
            return result;
        }
    } else if (left->constant && commutes(operation)) {
        return build_arithmetic(builder, operation, right, left);
    }
    if ((operation == OPERATION_MULTIPLY || operation == OPERATION_DIVIDE) &&
        right == small(builder, 1)) {
        return left;
    }
    Sort *sort = wider_sort(left, right);
    long amount = 0;
    switch (operation) {
    case OPERATION_LESS:
    case OPERATION_SAME_NUMBER:
        return build_comparison(builder, operation, left, right);
    case OPERATION_ADD:
        return is_modest(right, &amount) && amount >= 0
                   ? build_shift(builder, left, amount)
                   : compute(builder, operation, left, right, sort);
    case OPERATION_SUBTRACT:
        return compute(builder, operation, left, right, sort_int());
    case OPERATION_MONUS:
    case OPERATION_DECREASE:
        return build_difference(builder, operation, left, right);
    case OPERATION_DIVIDE:
        return compute(builder, sort == sort_nat() ? OPERATION_NAT_DIVIDE : operation, left, right,
                       sort);
    case OPERATION_MODULO:
        return compute(builder, sort == sort_nat() ? OPERATION_NAT_MODULO : operation, left, right,
                       sort_nat());
    default:
        return compute(builder, operation, left, right, sort);
    }
}
