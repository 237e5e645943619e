#include "base/limits.h"

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf *innermost_try;
static const char *reached_message;

void limit_leave(const char *message) {
    if (innermost_try) {
        reached_message = message;
        longjmp(*innermost_try, 1);
    }
    fflush(stdout);
    fprintf(stderr, "aspik: error: %s\n", message);
    exit(EXIT_LIMIT);
}

void limit_reached(const char *format, ...) {
    Text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    limit_leave(text_string(&message));
}

const char *limit_try(void (*work)(void *context), void *context) {
    jmp_buf *outer = innermost_try;
    jmp_buf here;
    innermost_try = &here;
    if (setjmp(here)) {
        innermost_try = outer;
        return reached_message;
    }
    work(context);
    innermost_try = outer;
    return NULL;
}

void internal_error(const char *file, int line, const char *what) {
    fflush(stdout);
    fprintf(stderr, "aspik: internal error at %s:%d: %s\nPlease report it with your input.\n", file,
            line, what);
    abort();
}
