// How a computation ends without a value: it jumps back to `rt_try`.
#ifndef ASPIK_RUNTIME_FAILURE_H
#define ASPIK_RUNTIME_FAILURE_H

#include "runtime/value.h"

// The numbers are the exit statuses of a built program.
typedef enum RtStatus { RT_DONE = 0, RT_UNDEFINED = 3, RT_LIMIT = 4 } RtStatus;

// Why and where there is no value. The strings last for ever.
typedef struct RtBlame {
    const char *reason; // "error", "no pattern matches", "division by zero", ...
    const char *op;     // in whose definition, or NULL
    const char *file;   // or NULL
    int line;
} RtBlame;

// Of the latest failure.
RT_EXTERN RtBlame rt_blame;

// Runs `work`, and tells how it ended. Everything that allocates or may fail runs inside one.
// Calls may nest, but not from within an op.
RT_API RtStatus rt_try(void (*work)(void *context), void *context);

// Something that ops keep between calls and that a failure may leave half changed.
typedef struct RtCleanup {
    void (*reset)(void *state);
    void *state;
    struct RtCleanup *next;
} RtCleanup;

// Has `reset` called at the next failure, once however often it is asked for. The cleanup is
// static, and zero at first.
RT_API void rt_on_failure(RtCleanup *cleanup, void (*reset)(void *state), void *state);

// Leaves the innermost `rt_try` with RT_UNDEFINED.
RT_API RT_COLD _Noreturn void rt_undefined(const char *reason, const char *op, const char *file,
                                           int line);

// Leaves the innermost `rt_try` with RT_LIMIT.
RT_API RT_COLD _Noreturn void rt_out_of_memory(void);

#endif
