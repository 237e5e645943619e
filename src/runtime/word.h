// Words that hold a value or say that none is known, and arithmetic on small numbers alone.
// A loop that uses only these calls nothing, and leaves the rare large number to slower code.
#ifndef ASPIK_RUNTIME_WORD_H
#define ASPIK_RUNTIME_WORD_H

#include "runtime/number.h"

// No value of any sort: it is even, wider than a packed value, and points nowhere.
#define RT_UNKNOWN (~(Value)RT_TAG_MASK)

// The word for no value, and the test for any other.
RT_INLINE Value rt_word_unknown(void) {
    return RT_UNKNOWN;
}

RT_INLINE bool rt_word_is_known(Value word) {
    return word != RT_UNKNOWN;
}

// Whether the word is known and a small number.
RT_INLINE bool rt_word_is_small(Value word) {
    return RT_LIKELY(word & 1);
}

// A word that is small if both are.
RT_INLINE Value rt_word_both(Value left, Value right) {
    return left & right;
}

// A value as a word, or a known word as its value.
RT_INLINE Value rt_word_cast(Value word) {
    return word;
}

// Comparisons of small numbers.
RT_INLINE bool rt_word_same(Value left, Value right) {
    return left == right;
}

RT_INLINE bool rt_word_less(Value left, Value right) {
    return (long)left < (long)right;
}

RT_INLINE Value rt_word_minimum(Value left, Value right) {
    return (long)left < (long)right ? left : right;
}

RT_INLINE Value rt_word_maximum(Value left, Value right) {
    return (long)left < (long)right ? right : left;
}

// Sums, differences and products, each with the test for whether it is small. The C compiler
// computes the two at once.
RT_INLINE bool rt_word_plus_fits(Value left, Value right) {
    long sum;
    return RT_LIKELY(!__builtin_add_overflow((long)(left - 1), (long)right, &sum));
}

RT_INLINE Value rt_word_plus(Value left, Value right) {
    long sum;
    (void)__builtin_add_overflow((long)(left - 1), (long)right, &sum);
    return (Value)sum;
}

RT_INLINE bool rt_word_minus_fits(Value left, Value right) {
    long difference;
    return RT_LIKELY(!__builtin_sub_overflow((long)left, (long)(right - 1), &difference));
}

RT_INLINE Value rt_word_minus(Value left, Value right) {
    long difference;
    (void)__builtin_sub_overflow((long)left, (long)(right - 1), &difference);
    return (Value)difference;
}

RT_INLINE bool rt_word_times_fits(Value left, Value right) {
    long product;
    return RT_LIKELY(!__builtin_mul_overflow((long)(left - 1), rt_small_value(right), &product));
}

RT_INLINE Value rt_word_times(Value left, Value right) {
    long product;
    (void)__builtin_mul_overflow((long)(left - 1), rt_small_value(right), &product);
    return (Value)product + 1;
}

// Subtracts naturals, stopping at 0.
RT_INLINE Value rt_word_monus(Value left, Value right) {
    return (long)left < (long)right ? RT_SMALL(0) : left - (right - 1);
}

// Euclidean division by a positive number.
RT_INLINE Value rt_word_modulo(Value left, Value right) {
    long rest = rt_small_value(left) % rt_small_value(right);
    return RT_SMALL(rest < 0 ? rest + rt_small_value(right) : rest);
}

RT_INLINE Value rt_word_divide(Value left, Value right) {
    long rest = rt_small_value(left) % rt_small_value(right);
    return RT_SMALL(rt_small_value(left) / rt_small_value(right) - (rest < 0));
}

// The same for naturals.
RT_INLINE Value rt_word_nat_modulo(Value left, Value right) {
    return left % (right - 1);
}

RT_INLINE Value rt_word_nat_divide(Value left, Value right) {
    return RT_SMALL(left / (right - 1));
}

// A few words that are passed as one value. RT_WORDS makes one of a macro's arguments.
enum { RT_WORDS_MOST = 6 };

typedef struct RtWords {
    int count;
    Value items[RT_WORDS_MOST];
} RtWords;

#define RT_WORDS(...)                                                                              \
    ((RtWords){(int)(sizeof(Value[]){__VA_ARGS__} / sizeof(Value)), {__VA_ARGS__}})

#endif
