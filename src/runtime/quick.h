// Arithmetic on plain machine integers, for the quick copy of a loop. A function that returns bool
// stores its result and returns true, or returns false where the general loop must take over.
#ifndef ASPIK_RUNTIME_QUICK_H
#define ASPIK_RUNTIME_QUICK_H

#include "runtime/number.h"

// Conversions.
RT_INLINE bool rt_quick_load(Value number, long *result) {
    *result = rt_small_value(number);
    return RT_LIKELY(rt_is_small(number));
}

RT_INLINE Value rt_quick_number(long integer) {
    Value small = RT_SMALL(integer);
    return RT_LIKELY(rt_small_value(small) == integer) ? small : rt_number_from_long(integer);
}

// As the functions of number.h.
RT_INLINE bool rt_quick_add(long left, long right, long *result) {
    return RT_LIKELY(!__builtin_add_overflow(left, right, result));
}

RT_INLINE bool rt_quick_subtract(long left, long right, long *result) {
    return RT_LIKELY(!__builtin_sub_overflow(left, right, result));
}

RT_INLINE bool rt_quick_multiply(long left, long right, long *result) {
    return RT_LIKELY(!__builtin_mul_overflow(left, right, result));
}

RT_INLINE bool rt_quick_absolute(long integer, long *result) {
    *result = integer;
    return integer >= 0 || rt_quick_subtract(0, integer, result);
}

RT_INLINE bool rt_quick_divide(long left, long right, long *result) {
    *result = right > 0 ? left / right - (left % right < 0) : 0;
    return RT_LIKELY(right > 0);
}

RT_INLINE bool rt_quick_modulo(long left, long right, long *result) {
    *result = right > 0 ? left % right + (left % right < 0 ? right : 0) : 0;
    return RT_LIKELY(right > 0);
}

RT_INLINE long rt_quick_nat_divide(long left, long right) {
    return (long)((unsigned long)left / (unsigned long)right);
}

RT_INLINE long rt_quick_nat_modulo(long left, long right) {
    return (long)((unsigned long)left % (unsigned long)right);
}

RT_INLINE long rt_quick_decrease(long left, long right) {
    return left - right;
}

RT_INLINE long rt_quick_monus(long left, long right) {
    return left > right ? left - right : 0;
}

RT_INLINE long rt_quick_minimum(long left, long right) {
    return left < right ? left : right;
}

RT_INLINE long rt_quick_maximum(long left, long right) {
    return left < right ? right : left;
}

RT_INLINE bool rt_quick_less(long left, long right) {
    return left < right;
}

RT_INLINE bool rt_quick_at_most(long left, long right) {
    return left <= right;
}

RT_INLINE bool rt_quick_same_number(long left, long right) {
    return left == right;
}

#endif
