#include "runtime/store.h"

#include "runtime/failure.h"
#include "runtime/memory.h"

struct RtArray {
    RtArray *next;
    size_t count;
    Value words[];
};

static RtStore *rt_open_stores;
static RtCleanup rt_store_cleanup;
static size_t rt_store_bytes;

static void rt_store_release(RtArray *array) {
    rt_store_bytes -= array->count * sizeof(Value);
    rt_release(array);
}

RT_API Value rt_store_close(Value result) {
    RtStore *store = rt_open_stores;
    while (store->arrays) {
        RtArray *array = store->arrays;
        store->arrays = array->next;
        rt_store_release(array);
    }
    rt_open_stores = store->earlier;
    rt_release(store);
    return result;
}

static void rt_store_close_all(void *state) {
    (void)state;
    while (rt_open_stores) {
        rt_store_close(0);
    }
}

RT_API void *rt_store_open(size_t bytes) {
    rt_on_failure(&rt_store_cleanup, rt_store_close_all, NULL);
    RtStore *store = rt_allocate(bytes);
    store->earlier = rt_open_stores;
    rt_open_stores = store;
    return store;
}

RT_API Value *rt_store_array(RtStore *store, size_t words) {
    if (words > rt_memory_limit() / sizeof(Value)) {
        rt_out_of_memory();
    }
    RtArray *array = rt_allocate(sizeof(RtArray) + words * sizeof(Value));
    array->next = store->arrays;
    array->count = words;
    store->arrays = array;
    for (size_t i = 0; i < words; i++) {
        array->words[i] = RT_UNKNOWN;
    }
    rt_store_bytes += words * sizeof(Value);
    if (rt_store_bytes > rt_stats.peak_table_bytes) {
        rt_stats.peak_table_bytes = rt_store_bytes;
    }
    return array->words;
}

RT_API void rt_store_drop(RtStore *store, Value *words) {
    for (RtArray **link = &store->arrays; *link; link = &(*link)->next) {
        RtArray *array = *link;
        if (array->words == words) {
            *link = array->next;
            rt_store_release(array);
            return;
        }
    }
}
