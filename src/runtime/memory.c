#include "runtime/memory.h"

#include "runtime/failure.h"

#include <gc.h>
#include <gc/gc_mark.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

RT_DATA RtStats rt_stats;
RT_DATA Value *rt_free_cells[RT_LISTED_WORDS / 2 + 1];

RT_DATA size_t rt_most_depth;

static size_t rt_limit;

static size_t rt_default_limit(void) {
    size_t most = (size_t)4 << 30;
    long pages = sysconf(_SC_PHYS_PAGES);
    size_t half = (size_t)pages / 2 * (size_t)sysconf(_SC_PAGESIZE);
    return pages > 0 && half < most ? half : most;
}

RT_API void rt_set_memory_limit(size_t bytes) {
    rt_limit = bytes ? bytes : rt_default_limit();
    rt_most_depth = rt_limit / sizeof(Value);
}

RT_API size_t rt_memory_limit(void) {
    return rt_limit ? rt_limit : rt_default_limit();
}

static bool rt_fits(size_t used, size_t bytes, size_t limit) {
    return bytes <= limit && used <= limit - bytes;
}

static void *rt_checked(void *block) {
    if (!block) {
        rt_out_of_memory();
    }
    return block;
}

static void rt_count_cell(size_t words) {
    rt_stats.cells++;
    rt_stats.allocated_bytes += (words + 1) / 2 * 2 * sizeof(Value);
}

#ifdef ASPIK_PLAIN_MALLOC

// Nothing is collected, so the limit applies to what one computation takes.
static size_t rt_taken_bytes;
static RtCleanup rt_taken_cleanup;

static void rt_forget_taken(void *state) {
    *(size_t *)state = 0;
}

RT_API void rt_start(bool owns_process) {
    (void)owns_process;
    rt_set_memory_limit(rt_limit);
}

RT_API void rt_require_room(size_t bytes) {
    if (!rt_fits(rt_taken_bytes, bytes, rt_memory_limit())) {
        rt_on_failure(&rt_taken_cleanup, rt_forget_taken, &rt_taken_bytes);
        rt_out_of_memory();
    }
}

RT_API void *rt_allocate_bytes(size_t bytes) {
    rt_require_room(bytes);
    rt_taken_bytes += bytes;
    return rt_checked(malloc(bytes ? bytes : 1));
}

RT_API void *rt_allocate(size_t bytes) {
    return memset(rt_allocate_bytes(bytes), 0, bytes);
}

RT_API void rt_release(void *block) {
    free(block);
}

RT_API Value *rt_refill(size_t words) {
    rt_count_cell(words);
    return rt_allocate((words + 1) / 2 * 2 * sizeof(Value));
}

#else

enum {
    RT_BYTES_BETWEEN_COLLECTIONS = 8 << 20,
    RT_SMALL_HEAP_BYTES = 16 << 20,
    RT_LARGE_BYTES = 32 << 10,
    RT_ALLOCATIONS_BETWEEN_STRESS = 16,
};

static bool rt_tunes_collector;

// A large heap is faster to fill and to mark in huge pages.
static void rt_notice_growth(void) {
#ifdef MADV_HUGEPAGE
    static size_t advised_bytes = RT_SMALL_HEAP_BYTES;
    if (GC_get_heap_size() > advised_bytes) {
        advised_bytes = GC_get_heap_size();
        uintptr_t start = (uintptr_t)GC_least_plausible_heap_addr & -(uintptr_t)getpagesize();
        madvise((void *)start, (uintptr_t)GC_greatest_plausible_heap_addr - start, MADV_HUGEPAGE);
    }
#endif
}

RT_API void rt_start(bool owns_process) {
    static bool is_started;
    if (is_started) {
        return;
    }
    is_started = true;
    rt_set_memory_limit(rt_limit);
    if (owns_process && !GC_is_init_called()) {
        // Interior pointers would add a byte to each cell, and so double a cell of two words.
        GC_set_all_interior_pointers(0);
        rt_tunes_collector = true;
        GC_set_warn_proc(GC_ignore_warn_proc);
        GC_set_free_space_divisor(2);
#if GC_VERSION_MAJOR * 100 + GC_VERSION_MINOR >= 802
        GC_set_min_bytes_allocd(RT_BYTES_BETWEEN_COLLECTIONS);
#endif
    }
    GC_INIT();
    for (size_t tag = 1; tag <= RT_TAG_MASK; tag++) {
        GC_register_displacement(tag);
    }
}

static size_t rt_used_bytes(void) {
    return GC_get_heap_size() - GC_get_free_bytes();
}

// Recycled cells would otherwise keep their memory, and what they pointed to, for ever.
static void rt_drop_free_cells(void) {
    memset(rt_free_cells, 0, sizeof rt_free_cells);
}

#ifdef ASPIK_COLLECT_OFTEN
// The gap grows with the heap, so that a large test still ends.
static void rt_stress(void) {
    static size_t countdown;
    if (countdown-- == 0) {
        GC_gcollect();
        countdown = RT_ALLOCATIONS_BETWEEN_STRESS + rt_used_bytes() / 4096;
    }
}
#endif

RT_API void rt_require_room(size_t bytes) {
    static GC_word collections;
#ifdef ASPIK_COLLECT_OFTEN
    rt_stress();
#endif
    if (collections != GC_get_gc_no()) {
        collections = GC_get_gc_no();
        rt_drop_free_cells();
    }
    if (rt_tunes_collector) {
        rt_notice_growth();
    }
    size_t limit = rt_memory_limit();
    if (rt_fits(rt_used_bytes(), bytes, limit)) {
        return;
    }
    rt_drop_free_cells();
    GC_gcollect();
    // With less to spare, the program would do little but collect.
    if (!rt_fits(rt_used_bytes(), bytes, limit - limit / 16)) {
        rt_out_of_memory();
    }
}

RT_API void *rt_allocate(size_t bytes) {
    rt_require_room(bytes);
    return rt_checked(bytes < RT_LARGE_BYTES ? GC_malloc(bytes) : GC_malloc_ignore_off_page(bytes));
}

RT_API void *rt_allocate_bytes(size_t bytes) {
    rt_require_room(bytes);
    return rt_checked(bytes < RT_LARGE_BYTES ? GC_malloc_atomic(bytes)
                                             : GC_malloc_atomic_ignore_off_page(bytes));
}

RT_API void rt_release(void *block) {
    GC_free(block);
}

static bool rt_takes_cells_singly(void) {
#ifdef ASPIK_COLLECT_OFTEN
    return true;
#else
    return rt_stats.is_on;
#endif
}

RT_API Value *rt_refill(size_t words) {
    size_t pairs = (words + 1) / 2;
    if (words > RT_LISTED_WORDS || rt_takes_cells_singly()) {
        rt_count_cell(words);
        return rt_allocate(pairs * 2 * sizeof(Value));
    }
    rt_require_room(0);
    Value *cell = rt_checked(GC_malloc_many(pairs * 2 * sizeof(Value)));
    rt_free_cells[pairs] = (Value *)cell[0];
    return cell;
}

#endif
