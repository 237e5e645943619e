#include "runtime/stack.h"

enum {
    RT_FIRST_CHUNK_WORDS = 120,
    RT_MOST_CHUNK_WORDS = (1 << 16) - 16,
    RT_KEPT_WORDS = 1 << 18, // chunks up to this depth stay for the next call
};

struct RtChunk {
    RtChunk *previous;
    RtChunk *next;
    size_t capacity;
    size_t depth; // the words in use in earlier chunks
    Value words[];
};

static void rt_stack_reset(void *state) {
    RtStack *stack = state;
    RtChunk *chunk = stack->chunk;
    while (chunk && chunk->next) {
        chunk = chunk->next;
    }
    while (chunk) {
        RtChunk *previous = chunk->previous;
        rt_release(chunk);
        chunk = previous;
    }
    *stack = (RtStack){.peak_words = stack->peak_words};
}

// With statistics on, the limit is the deepest point so far, so that each new one is noticed.
static void rt_stack_use(RtStack *stack, RtChunk *chunk) {
    size_t room = chunk->capacity;
    if (rt_stats.is_on && stack->peak_words - chunk->depth < room) {
        room = stack->peak_words - chunk->depth;
    }
    stack->chunk = chunk;
    stack->base = chunk->words;
    stack->limit = chunk->words + room;
}

static RtChunk *rt_chunk_after(RtChunk *previous, size_t words) {
    if (previous && previous->next && previous->next->capacity >= words) {
        return previous->next;
    }
    size_t capacity = previous ? previous->capacity * 4 : RT_FIRST_CHUNK_WORDS;
    capacity = capacity > RT_MOST_CHUNK_WORDS ? RT_MOST_CHUNK_WORDS : capacity;
    capacity = capacity < words ? words : capacity;
    RtChunk *chunk = rt_allocate(sizeof(RtChunk) + capacity * sizeof(Value));
    chunk->previous = previous;
    chunk->capacity = capacity;
    if (previous) {
        previous->next = chunk;
    }
    return chunk;
}

RT_API Value *rt_stack_grow(RtStack *stack, Value *top, long words) {
    rt_on_failure(&stack->cleanup, rt_stack_reset, stack);
    RtChunk *chunk = stack->chunk;
    size_t used = chunk ? (size_t)(top - chunk->words) : 0;
    size_t depth = chunk ? chunk->depth + used : 0;
    if (!chunk || used + (size_t)words > chunk->capacity) {
        chunk = rt_chunk_after(chunk, (size_t)words);
        chunk->depth = depth;
        top = chunk->words;
        stack->floor = chunk->previous ? stack->floor : top;
    }
    if (rt_stats.is_on && depth + (size_t)words > stack->peak_words) {
        rt_stats.peak_frame_bytes += (depth + (size_t)words - stack->peak_words) * sizeof(Value);
        stack->peak_words = depth + (size_t)words;
    }
    rt_stack_use(stack, chunk);
    return top;
}

RT_API Value *rt_stack_shrink(RtStack *stack) {
    RtChunk *emptied = stack->chunk;
    // The emptied chunk stays, or a loop at its edge would allocate on every turn.
    if (emptied->depth > RT_KEPT_WORDS) {
        rt_release(emptied->next);
        emptied->next = NULL;
    }
    rt_stack_use(stack, emptied->previous);
    return stack->base + (emptied->depth - stack->chunk->depth);
}
