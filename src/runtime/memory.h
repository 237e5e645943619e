// Collected memory within a limit. Two macros help to find faults: with ASPIK_COLLECT_OFTEN the
// collector runs every few allocations, and with ASPIK_PLAIN_MALLOC every block comes from malloc
// and none is collected, so that AddressSanitizer sees its bounds.
#ifndef ASPIK_RUNTIME_MEMORY_H
#define ASPIK_RUNTIME_MEMORY_H

#include "runtime/value.h"

// Cells of up to this many words come from free lists.
enum { RT_LISTED_WORDS = 16 };

// What `--stats` prints. Set `is_on` before the first allocation; counting is slower.
typedef struct RtStats {
    bool is_on;
    size_t cells;            // taken from the collector; a cell that is used again counts once
    size_t allocated_bytes;  // of those cells and of big numbers
    size_t peak_frame_bytes; // the most that frames took
    size_t peak_table_bytes; // the most that tables took
} RtStats;

RT_EXTERN RtStats rt_stats;

// How many frames of one word the limit allows. Calls that need no frame at all stop here too.
RT_EXTERN size_t rt_most_depth;

// For each size in pairs of words, free cells linked through their first word.
RT_EXTERN Value *rt_free_cells[RT_LISTED_WORDS / 2 + 1];

// Starts the collector unless that has been done; call it before all else, as often as you like.
// A program owns its process and tunes the collector; a library leaves the host's settings alone.
RT_API void rt_start(bool owns_process);

// Caps the collected heap, frames and tables included. 0 is the default: half of the machine's
// memory, and at most 4 GB.
RT_API void rt_set_memory_limit(size_t bytes);

// The cap in force.
RT_API size_t rt_memory_limit(void);

// Fails unless this many more bytes fit within the limit.
RT_API void rt_require_room(size_t bytes);

// A zeroed block that may hold values. Keep a pointer to its start: others do not keep it alive.
RT_API void *rt_allocate(size_t bytes);

// Likewise, but neither zeroed nor searched for values.
RT_API void *rt_allocate_bytes(size_t bytes);

// Gives a block back at once. NULL is allowed.
RT_API void rt_release(void *block);

// The slow way to a cell, which also fills its free list.
RT_API RT_COLD __attribute__((returns_nonnull)) Value *rt_refill(size_t words);

// A cell whose words the caller must set.
RT_INLINE Value *rt_new(size_t words) {
    if (words > RT_LISTED_WORDS) {
        return rt_refill(words);
    }
    Value **list = &rt_free_cells[(words + 1) / 2];
    Value *cell = *list;
    if (RT_UNLIKELY(!cell)) {
        return rt_refill(words);
    }
    *list = (Value *)cell[0];
    return cell;
}

// The same, for a function that would take long to compile with so many copies of it.
RT_APART Value *rt_new_apart(size_t words) {
    return rt_new(words);
}

// Takes back a cell that nothing refers to any more.
RT_INLINE void rt_recycle(Value *cell, size_t words) {
#ifdef ASPIK_PLAIN_MALLOC
    (void)words;
    rt_release(cell);
#else
    if (words <= RT_LISTED_WORDS) {
        Value **list = &rt_free_cells[(words + 1) / 2];
        cell[0] = (Value)*list;
        *list = cell;
    }
#endif
}

#endif
