#include "runtime/printer.h"

#include "runtime/number.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RT_PRINT_BUFFER_BYTES = 1 << 14, RT_SMALL_TEXT_BYTES = 24 };

// A value of which some fields are still to print. A last field needs none: it only adds to the
// parentheses that are due, so values that are deep on the right take no space.
typedef struct RtOpenValue {
    const RtConstructor *constructor;
    Value value;
    int next_field;
    size_t closers; // due after it
} RtOpenValue;

typedef struct RtPrinter {
    RtWriter *writer;
    void *target;
    bool has_failed;
    RtOpenValue *open;
    size_t open_count;
    size_t open_capacity;
    size_t closers; // due after the value that is being printed
    size_t length;
    char buffer[RT_PRINT_BUFFER_BYTES];
} RtPrinter;

RT_API bool rt_write_stream(void *target, const char *bytes, size_t length) {
    return fwrite(bytes, 1, length, target) == length;
}

static RT_COLD void rt_print_flush(RtPrinter *printer) {
    if (!printer->has_failed) {
        printer->has_failed = !printer->writer(printer->target, printer->buffer, printer->length);
    }
    printer->length = 0;
}

RT_INLINE void rt_print_text(RtPrinter *printer, const char *text) {
    size_t length = printer->length;
    for (; *text; text++) {
        if (RT_UNLIKELY(length == RT_PRINT_BUFFER_BYTES)) {
            printer->length = length;
            rt_print_flush(printer);
            length = 0;
        }
        printer->buffer[length++] = *text;
    }
    printer->length = length;
}

RT_INLINE void rt_print_mark(RtPrinter *printer, char mark) {
    if (RT_UNLIKELY(printer->length == RT_PRINT_BUFFER_BYTES)) {
        rt_print_flush(printer);
    }
    printer->buffer[printer->length++] = mark;
}

// Prints the text and the mark this many times. Each copy of what is in the buffer doubles it.
static __attribute__((noinline)) void rt_print_repeated(RtPrinter *printer, const char *text,
                                                        char mark, size_t times) {
    size_t unit = strlen(text) + 1;
    while (times > 0 && !printer->has_failed) {
        rt_print_text(printer, text);
        rt_print_mark(printer, mark);
        times--;
        for (size_t copies = 1; copies <= times; copies *= 2) {
            size_t bytes = copies * unit;
            if (bytes > printer->length || bytes > RT_PRINT_BUFFER_BYTES - printer->length) {
                break;
            }
            char *end = printer->buffer + printer->length;
            memcpy(end, end - bytes, bytes);
            printer->length += bytes;
            times -= copies;
        }
    }
}

static void rt_print_closers(RtPrinter *printer) {
    if (printer->closers == 1) {
        rt_print_mark(printer, ')');
    } else if (printer->closers > 1) {
        rt_print_repeated(printer, "", ')', printer->closers);
    }
    printer->closers = 0;
}

static RT_COLD void rt_print_big(RtPrinter *printer, Value number) {
    RtView view;
    mpz_srcptr integer = rt_number_view(number, &view);
    char *digits = malloc(mpz_sizeinbase(integer, 10) + 2);
    if (!digits) {
        printer->has_failed = true;
        return;
    }
    rt_print_text(printer, mpz_get_str(digits, 10, integer));
    free(digits);
}

static void rt_print_small(RtPrinter *printer, long integer) {
    char digits[RT_SMALL_TEXT_BYTES];
    char *start = digits + sizeof digits;
    *--start = '\0';
    unsigned long rest = (unsigned long)labs(integer);
    do {
        *--start = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (integer < 0) {
        *--start = '-';
    }
    rt_print_text(printer, start);
}

// s(s(...z...)), without taking the number apart.
static void rt_print_count(RtPrinter *printer, const RtSort *sort, Value count) {
    if (!rt_is_small(count)) {
        errno = EFBIG;
        printer->has_failed = true;
        return;
    }
    int step = sort->constructors[0].arity == 0;
    rt_print_repeated(printer, sort->constructors[step].name, '(', (size_t)rt_small_value(count));
    rt_print_text(printer, sort->constructors[1 - step].name);
    printer->closers += (size_t)rt_small_value(count);
}

static void rt_print_open(RtPrinter *printer, const RtConstructor *constructor, Value value) {
    if (RT_UNLIKELY(printer->open_count == printer->open_capacity)) {
        size_t capacity = 2 * printer->open_capacity + 16;
        RtOpenValue *larger = realloc(printer->open, capacity * sizeof *larger);
        if (!larger) {
            printer->has_failed = true;
            return;
        }
        printer->open = larger;
        printer->open_capacity = capacity;
    }
    printer->open[printer->open_count++] = (RtOpenValue){constructor, value, 0, printer->closers};
    printer->closers = 0;
}

// Prints a value up to its first field, and tells whether it has one.
static bool rt_print_head(RtPrinter *printer, const RtSort *sort, Value value) {
    if (sort->layout == RT_COUNT) {
        rt_print_count(printer, sort, value);
        return false;
    }
    if (sort->layout == RT_NAT || sort->layout == RT_INT) {
        if (rt_is_small(value)) {
            rt_print_small(printer, rt_small_value(value));
        } else {
            rt_print_big(printer, value);
        }
        return false;
    }
    const RtConstructor *constructor = rt_constructor_of(sort, value);
    if (constructor->arity == 0) {
        rt_print_text(printer, sort->is_list ? "[]" : constructor->name);
        return false;
    }
    if (!sort->is_list && !sort->is_tuple) {
        rt_print_text(printer, constructor->name);
    }
    rt_print_mark(printer, sort->is_list ? '[' : '(');
    rt_print_open(printer, constructor, value);
    return true;
}

// Moves to the next field of the innermost open value, and gives its sort; NULL if a list ends.
static const RtSort *rt_print_next(RtPrinter *printer, Value *value) {
    RtOpenValue *open = &printer->open[printer->open_count - 1];
    const RtConstructor *constructor = open->constructor;
    bool is_list = constructor->sort->is_list;
    if (is_list && open->next_field > 0) {
        open->value = rt_field(constructor, open->value, 1);
        if (rt_constructor_of(constructor->sort, open->value) != constructor) {
            rt_print_mark(printer, ']');
            printer->closers = open->closers;
            printer->open_count--;
            return NULL;
        }
    }
    if (open->next_field > 0) {
        rt_print_mark(printer, ',');
        rt_print_mark(printer, ' ');
    }
    int field = is_list ? 0 : open->next_field;
    open->next_field = field + 1;
    *value = rt_field(constructor, open->value, field);
    if (open->next_field == constructor->arity) {
        printer->closers = open->closers + 1;
        printer->open_count--;
    }
    return constructor->fields[field].sort;
}

// Flattening takes the calls out of finding constructors and fields.
RT_API __attribute__((flatten)) bool rt_print(const RtSort *sort, Value value, RtWriter *writer,
                                              void *target) {
    RtPrinter printer; // the buffer is not cleared
    printer.writer = writer;
    printer.target = target;
    printer.has_failed = false;
    printer.open = NULL;
    printer.open_count = printer.open_capacity = printer.closers = printer.length = 0;
    for (;;) {
        if (!sort || !rt_print_head(&printer, sort, value)) {
            rt_print_closers(&printer);
        }
        if (printer.open_count == 0 || printer.has_failed) {
            break;
        }
        sort = rt_print_next(&printer, &value);
    }
    rt_print_flush(&printer);
    free(printer.open);
    return !printer.has_failed;
}
