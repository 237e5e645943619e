#include "runtime/api_common.h"

#include "runtime/library.h"
#include "runtime/memory.h"

// PATTERN START
Prefix_failure_t Prefix_last_failure(void) {
    RtFailure last = rt_last_failure();
    RtBlame blame = last.blame;
    return (Prefix_failure_t){last.status, blame.reason, blame.op, blame.file, blame.line};
}

static void rt_work_set_limit(void *bytes) {
    rt_set_memory_limit(*(const size_t *)bytes);
}

Prefix_status_t Prefix_set_memory_limit(size_t bytes) {
    return rt_serve(rt_work_set_limit, &bytes);
}

size_t Prefix_memory_limit(void) {
    return rt_memory_limit();
}

void *Prefix_roots_new(size_t bytes) {
    return rt_serve_roots(bytes);
}

void Prefix_roots_free(void *roots) {
    rt_serve_free_roots(roots);
}

void Prefix_tune_collector(void) {
    rt_start(true);
}

Prefix_status_t Prefix_allow_threads(void) {
    return rt_allow_threads();
}
// PATTERN END
