// Values of generated programs: one word each, whose meaning depends on the sort.
//
// The runtime's files are pasted into each generated file, where everything is static so that two
// libraries link into one program. Nothing in them recurses.
#ifndef ASPIK_RUNTIME_VALUE_H
#define ASPIK_RUNTIME_VALUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// RT_API starts the declaration and the definition of a function. RT_EXTERN declares a variable
// and RT_DATA defines it.
#ifdef RT_SINGLE_FILE
#define RT_API static __attribute__((unused))
#define RT_EXTERN static __attribute__((unused))
#define RT_DATA static
#else
#define RT_API
#define RT_EXTERN extern
#define RT_DATA
#endif

#define RT_INLINE static inline __attribute__((always_inline, unused))
#define RT_APART static __attribute__((noinline, unused))
#define RT_COLD __attribute__((cold, noinline))
#define RT_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define RT_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

// For a function with thousands of steps, on which gcc's other passes take quadratic time.
#if defined(__OPTIMIZE__) && !defined(__clang__)
#define RT_HUGE __attribute__((noinline, optimize("Og")))
#else
#define RT_HUGE __attribute__((noinline))
#endif

// gcc 12 takes a value read from a returned structure for a pointer to that structure.
#if defined(__GNUC__) && !defined(__clang__) && __GNUC__ >= 12
#pragma GCC diagnostic ignored "-Wdangling-pointer"
#endif

// A bool is 0 or 1; for numbers see number.h, and for all other sorts shape.h.
typedef uintptr_t Value;

_Static_assert(sizeof(Value) == 8 && sizeof(long) == 8, "generated code needs a 64-bit machine");

// Cells are aligned to 16 bytes, which leaves four bits of a pointer for its constructor's index.
// A constant is that tag alone. Constructors from the 15th on share the last two tags.
enum {
    RT_TAG_BITS = 4,
    RT_TAG_MASK = 15,
    RT_TAG_HEADED = 14,   // the index is the cell's first word
    RT_TAG_CONSTANT = 15, // the index is in the upper bits
};

// The low bits of a value of a sort with cells.
RT_INLINE Value rt_tag(Value value) {
    return value & RT_TAG_MASK;
}

// The words of the cell that a value with this tag points to.
RT_INLINE Value *rt_cell(Value value, Value tag) {
    return (Value *)(value - tag);
}

// The index of the constructor of a value of a sort with cells.
RT_INLINE Value rt_index(Value value) {
    if (rt_tag(value) < RT_TAG_HEADED) {
        return rt_tag(value);
    }
    return rt_tag(value) == RT_TAG_HEADED ? rt_cell(value, RT_TAG_HEADED)[0] : value >> RT_TAG_BITS;
}

// A field of a packed value.
RT_INLINE Value rt_bits(Value value, int shift, int width) {
    return (value >> shift) & (((Value)1 << width) - 1);
}

// An entry of a table that fits one word.
RT_INLINE Value rt_look_up(Value table, Value index, int width) {
    return rt_bits(table, (int)index * width, width);
}

#endif
