// Heap frames. No generated function is entered twice at once, so each that needs frames has one
// static stack, and keeps its top in a local variable. A stack is a chain of chunks that never
// move.
#ifndef ASPIK_RUNTIME_STACK_H
#define ASPIK_RUNTIME_STACK_H

#include "runtime/failure.h"
#include "runtime/memory.h"

typedef struct RtChunk RtChunk;

// Zero is an empty stack, whose top is `base`.
typedef struct RtStack {
    Value *base;  // of the chunk in use
    Value *limit; // how far the top may go before `rt_stack_grow`
    Value *floor; // the base of the first chunk
    RtChunk *chunk;
    size_t peak_words; // kept only for statistics
    RtCleanup cleanup;
} RtStack;

// The slow ways of the two functions below.
RT_API RT_COLD Value *rt_stack_grow(RtStack *stack, Value *top, long words);
RT_API RT_COLD Value *rt_stack_shrink(RtStack *stack);

// Where a new frame starts. The new top is its end.
RT_INLINE Value *rt_push(RtStack *stack, Value *top, long words) {
    bool is_full = (uintptr_t)top + (uintptr_t)words * sizeof(Value) > (uintptr_t)stack->limit;
    return RT_UNLIKELY(is_full) ? rt_stack_grow(stack, top, words) : top;
}

// The same, for a function that would take long to compile with so many copies of it.
RT_APART Value *rt_push_apart(RtStack *stack, Value *top, long words) {
    return rt_push(stack, top, words);
}

// Whether there is a frame; if so, it ends at `*top`.
RT_INLINE bool rt_has_frame(RtStack *stack, Value **top) {
    while (*top == stack->base) {
        if (RT_LIKELY(*top == stack->floor)) {
            return false;
        }
        *top = rt_stack_shrink(stack);
    }
    return true;
}

// Counts one more pending call that needs no frame.
RT_INLINE size_t rt_deeper(size_t depth) {
    if (RT_UNLIKELY(depth >= rt_most_depth)) {
        rt_out_of_memory();
    }
    return depth + 1;
}

// Reads a word of a frame and clears it, so that the collector can free what it points to.
RT_INLINE Value rt_take(Value *word) {
    Value value = *word;
    *word = 0;
    return value;
}

#endif
