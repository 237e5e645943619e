// Between a library's values and its host's numbers and text. Each function is one call of the
// library: it returns a status, and stores its result only on success.
#ifndef ASPIK_RUNTIME_CONVERSIONS_H
#define ASPIK_RUNTIME_CONVERSIONS_H

#include "runtime/library.h"
#include "runtime/number.h"

#include <stdio.h>

// A negative number is invalid for nat.
RT_API int rt_from_mpz(const RtSort *sort, mpz_srcptr integer, Value *result);
RT_API int rt_from_magnitude(const RtSort *sort, bool is_negative, uint64_t magnitude,
                             Value *result);
RT_API int rt_from_digits(const RtSort *sort, const char *digits, Value *result);

// A number that does not fit is invalid.
RT_API int rt_to_int64(Value number, int64_t *result);
RT_API int rt_to_uint64(Value number, uint64_t *result);
RT_API int rt_to_mpz(Value number, mpz_ptr result);

// The string comes from malloc, and may be as long as the memory limit.
RT_API int rt_to_stream(const RtSort *sort, Value value, FILE *stream);
RT_API int rt_to_string(const RtSort *sort, Value value, char **result);

#endif
