// The way into a generated library: it starts the collector, admits threads, and turns every
// failure into a status. Results are stored only on success.
#ifndef ASPIK_RUNTIME_LIBRARY_H
#define ASPIK_RUNTIME_LIBRARY_H

#include "runtime/failure.h"
#include "runtime/shape.h"

// With RtStatus, the numbers of the generated header's statuses.
enum { RT_INVALID = 1, RT_WRITE_FAILED = 5, RT_WRONG_THREAD = 6 };

typedef struct RtFailure {
    int status;
    RtBlame blame;
} RtFailure;

// The calling thread's latest failure.
RT_API RtFailure rt_last_failure(void);

// Records a failure and returns its status.
RT_API int rt_refuse(int status, const char *reason);

// From now on calls take turns, and a thread is made known to the collector at its first call.
RT_API int rt_allow_threads(void);

// Runs `work` as one call of the library.
RT_API int rt_serve(void (*work)(void *context), void *context);

// Calls an op's entry.
RT_API int rt_serve_call(Value (*entry)(const Value *), const Value *arguments, Value *result);
RT_API int rt_serve_test(Value (*entry)(const Value *), const Value *arguments, bool *result);

// Applies a constructor, and undoes that.
RT_API int rt_serve_construct(const RtConstructor *constructor, const Value *fields, Value *result);
RT_API int rt_serve_fields(const RtConstructor *constructor, Value value, Value *fields);

// Compares two values.
RT_API int rt_serve_equal(const RtSort *sort, Value left, Value right, bool *result);

// Zeroed memory that the collector searches for values and never takes back; NULL on failure.
RT_API void *rt_serve_roots(size_t bytes);
RT_API void rt_serve_free_roots(void *roots);

#endif
