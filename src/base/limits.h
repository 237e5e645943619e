// How a run ends early: exit statuses, stated limits and broken invariants.
#ifndef ASPIK_BASE_LIMITS_H
#define ASPIK_BASE_LIMITS_H

#include "base/text.h"

typedef enum ExitStatus {
    EXIT_DONE = 0,
    EXIT_REFUSED = 1, // wrong input, a refused step or an unproved prop
    EXIT_USAGE = 2,
    EXIT_UNDEFINED = 3,
    EXIT_LIMIT = 4,
} ExitStatus;

// Leaves the innermost `limit_try`; outside any, prints the message and exits with EXIT_LIMIT.
_Noreturn void limit_reached(const char *format, ...) PRINTF_LIKE(1, 2);

// The same with a finished message, for when nothing can be allocated.
_Noreturn void limit_leave(const char *message);

// Runs `work`. Returns NULL if it ends by itself, else the message of the limit that it reached.
const char *limit_try(void (*work)(void *context), void *context);

// Reports a fault in aspik itself and aborts: better no answer than a wrong one.
_Noreturn void internal_error(const char *file, int line, const char *what);

#define REQUIRE(condition) ((condition) ? (void)0 : internal_error(__FILE__, __LINE__, #condition))
#define UNREACHABLE() internal_error(__FILE__, __LINE__, "unreachable")

#endif
