// Unbounded integers, for nat and int alike. A small number n is the word 2n + 1; any other points
// to unchanging limbs. A number that fits is always small, so a small one never equals a big one.
#ifndef ASPIK_RUNTIME_NUMBER_H
#define ASPIK_RUNTIME_NUMBER_H

#include "runtime/value.h"

#include <gmp.h>

// The number for a C integer that fits 63 bits.
#define RT_SMALL(integer) ((Value)(integer)*2 + 1)

typedef struct RtBig {
    mp_size_t size; // the count of limbs, negated if the number is negative
    mp_limb_t limbs[];
} RtBig;

// Whether `rt_small_value` can be used.
RT_INLINE bool rt_is_small(Value number) {
    return number & 1;
}

// The integer that a small number stands for.
RT_INLINE long rt_small_value(Value number) {
    return (long)number >> 1;
}

// Conversions; those that give a number may allocate. `rt_number_parse` takes decimal digits with
// an optional minus sign.
RT_API Value rt_number_from_long(long integer);
RT_API Value rt_number_from_mpz(mpz_srcptr integer);
RT_API Value rt_number_parse(const char *digits);

// Room for looking at a number through GMP.
typedef struct RtView {
    mpz_t integer;
    mp_limb_t limb;
} RtView;

// The number as a GMP integer, to read while the view and the number last. Allocates nothing.
RT_API mpz_srcptr rt_number_view(Value number, RtView *view);

// The general cases of the functions below.
RT_API RT_COLD Value rt_big_add(Value left, Value right);
RT_API RT_COLD Value rt_big_subtract(Value left, Value right);
RT_API RT_COLD Value rt_big_multiply(Value left, Value right);
RT_API RT_COLD Value rt_big_divide(Value left, Value right);
RT_API RT_COLD Value rt_big_modulo(Value left, Value right);
RT_API RT_COLD __attribute__((pure)) int rt_big_compare(Value left, Value right);

// Comparisons.
RT_INLINE bool rt_same_number(Value left, Value right) {
    return left == right || (RT_UNLIKELY(!((left | right) & 1)) && !rt_big_compare(left, right));
}

RT_INLINE bool rt_less(Value left, Value right) {
    return RT_LIKELY(left & right & 1) ? (long)left < (long)right : rt_big_compare(left, right) < 0;
}

RT_INLINE bool rt_at_most(Value left, Value right) {
    return !rt_less(right, left);
}

RT_INLINE Value rt_minimum(Value left, Value right) {
    if (RT_LIKELY(left & right & 1)) {
        return (long)left < (long)right ? left : right;
    }
    return rt_big_compare(left, right) < 0 ? left : right;
}

RT_INLINE Value rt_maximum(Value left, Value right) {
    if (RT_LIKELY(left & right & 1)) {
        return (long)left < (long)right ? right : left;
    }
    return rt_big_compare(left, right) < 0 ? right : left;
}

// Arithmetic on integers.
RT_INLINE Value rt_add(Value left, Value right) {
    long sum;
    if (RT_LIKELY(left & right & 1) &&
        RT_LIKELY(!__builtin_add_overflow((long)left, (long)(right - 1), &sum))) {
        return (Value)sum | 1;
    }
    return rt_big_add(left, right);
}

RT_INLINE Value rt_subtract(Value left, Value right) {
    long difference;
    if (RT_LIKELY(left & right & 1) &&
        RT_LIKELY(!__builtin_sub_overflow((long)left, (long)(right - 1), &difference))) {
        return (Value)difference | 1;
    }
    return rt_big_subtract(left, right);
}

RT_INLINE Value rt_multiply(Value left, Value right) {
    long product;
    if (RT_LIKELY(left & right & 1) &&
        RT_LIKELY(!__builtin_mul_overflow((long)(left - 1), rt_small_value(right), &product))) {
        return (Value)product | 1;
    }
    return rt_big_multiply(left, right);
}

RT_INLINE Value rt_negate(Value number) {
    return rt_subtract(RT_SMALL(0), number);
}

RT_INLINE Value rt_absolute(Value number) {
    return rt_less(number, RT_SMALL(0)) ? rt_negate(number) : number;
}

// Euclidean division; the divisor is not 0.
RT_INLINE Value rt_divide(Value left, Value right) {
    if (RT_LIKELY(left & right & 1) && RT_LIKELY((long)right > 0)) {
        long dividend = rt_small_value(left);
        long divisor = rt_small_value(right);
        return RT_SMALL(dividend / divisor - (dividend % divisor < 0));
    }
    return rt_big_divide(left, right);
}

RT_INLINE Value rt_modulo(Value left, Value right) {
    if (RT_LIKELY(left & right & 1)) {
        long divisor = rt_small_value(right);
        long remainder = rt_small_value(left) % divisor;
        return RT_SMALL(remainder + (remainder >= 0 ? 0 : divisor < 0 ? -divisor : divisor));
    }
    return rt_big_modulo(left, right);
}

// The same for naturals, which need fewer checks.
RT_INLINE Value rt_nat_divide(Value left, Value right) {
    return RT_LIKELY(left & right & 1) ? RT_SMALL(left / (right - 1)) : rt_big_divide(left, right);
}

RT_INLINE Value rt_nat_modulo(Value left, Value right) {
    return RT_LIKELY(left & right & 1) ? (left % (right - 1)) | 1 : rt_big_modulo(left, right);
}

// Subtracts from a natural one that is no greater.
RT_INLINE Value rt_decrease(Value left, Value right) {
    return RT_LIKELY(left & 1) ? left - (right - 1) : rt_big_subtract(left, right);
}

// Subtracts naturals, stopping at 0.
RT_INLINE Value rt_monus(Value left, Value right) {
    if (RT_LIKELY(left & right & 1)) {
        return left > right ? left - (right - 1) : RT_SMALL(0);
    }
    return rt_big_compare(left, right) > 0 ? rt_big_subtract(left, right) : RT_SMALL(0);
}

#endif
