#ifndef GC_THREADS
#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#endif

#include "runtime/library.h"

#include "runtime/memory.h"

#include <gc.h>
#include <pthread.h>
#include <stdlib.h>

typedef struct RtRequest {
    Value (*entry)(const Value *);
    const RtConstructor *constructor;
    const RtSort *sort;
    const Value *arguments;
    Value *results;
} RtRequest;

typedef struct RtRoots {
    size_t bytes;
    void *block;
} RtRoots;

static _Thread_local RtFailure rt_failure;
static pthread_mutex_t rt_turn = PTHREAD_MUTEX_INITIALIZER;
static bool rt_allows_threads;

RT_API RtFailure rt_last_failure(void) {
    return rt_failure;
}

RT_API int rt_refuse(int status, const char *reason) {
    rt_failure = (RtFailure){status, {.reason = reason}};
    return status;
}

#ifdef ASPIK_PLAIN_MALLOC

static bool rt_prepare_threads(void) {
    return true;
}

static bool rt_admit_thread(void) {
    return true;
}

#else

static pthread_key_t rt_admitted;

static void rt_dismiss_thread(void *mark) {
    (void)mark;
    GC_unregister_my_thread();
}

static bool rt_prepare_threads(void) {
    if (!GC_thread_is_registered() || pthread_key_create(&rt_admitted, rt_dismiss_thread) != 0) {
        return false;
    }
    GC_allow_register_threads();
    return true;
}

// The collector would miss the values on the stack of a thread that it does not know.
static bool rt_admit_thread(void) {
    if (GC_thread_is_registered()) {
        return true;
    }
    struct GC_stack_base base;
    return rt_allows_threads && GC_get_stack_base(&base) == GC_SUCCESS &&
           pthread_setspecific(rt_admitted, &rt_admitted) == 0 &&
           GC_register_my_thread(&base) == GC_SUCCESS;
}

#endif

RT_API int rt_allow_threads(void) {
    rt_start(false);
    if (!rt_allows_threads && !rt_prepare_threads()) {
        return rt_refuse(RT_WRONG_THREAD, "only the thread that called first can allow others");
    }
    rt_allows_threads = true;
    return RT_DONE;
}

RT_API int rt_serve(void (*work)(void *context), void *context) {
    rt_start(false);
    if (!rt_admit_thread()) {
        return rt_refuse(RT_WRONG_THREAD, "calls from other threads have not been allowed");
    }
    bool takes_turns = rt_allows_threads;
    if (takes_turns) {
        pthread_mutex_lock(&rt_turn);
    }
    RtStatus status = rt_try(work, context);
    if (status != RT_DONE) {
        rt_failure = (RtFailure){(int)status, rt_blame};
    }
    if (takes_turns) {
        pthread_mutex_unlock(&rt_turn);
    }
    return (int)status;
}

static void rt_work_call(void *context) {
    const RtRequest *request = context;
    *request->results = request->entry(request->arguments);
}

RT_API int rt_serve_call(Value (*entry)(const Value *), const Value *arguments, Value *result) {
    return rt_serve(rt_work_call,
                    &(RtRequest){.entry = entry, .arguments = arguments, .results = result});
}

RT_API int rt_serve_test(Value (*entry)(const Value *), const Value *arguments, bool *result) {
    Value truth = 0;
    int status = rt_serve_call(entry, arguments, &truth);
    if (status == RT_DONE) {
        *result = truth;
    }
    return status;
}

static void rt_work_construct(void *context) {
    const RtRequest *request = context;
    *request->results = rt_construct(request->constructor, request->arguments);
}

RT_API int rt_serve_construct(const RtConstructor *constructor, const Value *fields,
                              Value *result) {
    RtRequest request = {.constructor = constructor, .arguments = fields, .results = result};
    return rt_serve(rt_work_construct, &request);
}

static void rt_work_fields(void *context) {
    const RtRequest *request = context;
    for (int index = 0; index < request->constructor->arity; index++) {
        request->results[index] = rt_field(request->constructor, *request->arguments, index);
    }
}

RT_API int rt_serve_fields(const RtConstructor *constructor, Value value, Value *fields) {
    if (rt_constructor_of(constructor->sort, value) != constructor) {
        return rt_refuse(RT_INVALID, "another constructor made the value");
    }
    RtRequest request = {.constructor = constructor, .arguments = &value, .results = fields};
    return rt_serve(rt_work_fields, &request);
}

static void rt_work_equal(void *context) {
    const RtRequest *request = context;
    *request->results = rt_equal(request->sort, request->arguments[0], request->arguments[1]);
}

RT_API int rt_serve_equal(const RtSort *sort, Value left, Value right, bool *result) {
    Value truth = 0;
    RtRequest request = {.sort = sort, .arguments = (Value[]){left, right}, .results = &truth};
    int status = rt_serve(rt_work_equal, &request);
    if (status == RT_DONE) {
        *result = truth;
    }
    return status;
}

static void rt_work_roots(void *context) {
    RtRoots *roots = context;
    rt_require_room(roots->bytes);
#ifdef ASPIK_PLAIN_MALLOC
    roots->block = rt_allocate(roots->bytes);
#else
    roots->block = GC_malloc_uncollectable(roots->bytes);
#endif
    if (!roots->block) {
        rt_out_of_memory();
    }
}

RT_API void *rt_serve_roots(size_t bytes) {
    RtRoots roots = {bytes, NULL};
    rt_serve(rt_work_roots, &roots);
    return roots.block;
}

RT_API void rt_serve_free_roots(void *roots) {
    rt_serve(rt_release, roots);
}
