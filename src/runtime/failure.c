#include "runtime/failure.h"

#include <setjmp.h>

RT_DATA RtBlame rt_blame;

static jmp_buf *rt_handler;
static RtStatus rt_failure_status;
static RtCleanup *rt_cleanups;

RT_API void rt_on_failure(RtCleanup *cleanup, void (*reset)(void *state), void *state) {
    if (!cleanup->reset) {
        *cleanup = (RtCleanup){.reset = reset, .state = state, .next = rt_cleanups};
        rt_cleanups = cleanup;
    }
}

static void rt_clean_up(void) {
    while (rt_cleanups) {
        RtCleanup cleanup = *rt_cleanups;
        rt_cleanups->reset = NULL;
        rt_cleanups = cleanup.next;
        cleanup.reset(cleanup.state);
    }
}

RT_API RtStatus rt_try(void (*work)(void *context), void *context) {
    jmp_buf here;
    jmp_buf *outer = rt_handler;
    if (setjmp(here)) {
        rt_handler = outer;
        rt_clean_up();
        return rt_failure_status;
    }
    rt_handler = &here;
    work(context);
    rt_handler = outer;
    return RT_DONE;
}

RT_API _Noreturn void rt_undefined(const char *reason, const char *op, const char *file, int line) {
    rt_blame = (RtBlame){.reason = reason, .op = op, .file = file, .line = line};
    rt_failure_status = RT_UNDEFINED;
    longjmp(*rt_handler, 1);
}

RT_API _Noreturn void rt_out_of_memory(void) {
    rt_blame = (RtBlame){.reason = "the memory limit was reached"};
    rt_failure_status = RT_LIMIT;
    longjmp(*rt_handler, 1);
}
