#include "runtime/conversions.h"

#include "runtime/memory.h"
#include "runtime/printer.h"

#include <stdlib.h>
#include <string.h>

typedef struct RtConversion {
    mpz_srcptr integer; // or else
    const char *digits;
    Value *result;
} RtConversion;

typedef struct RtString {
    char *bytes;
    size_t length;
    size_t capacity;
} RtString;

static void rt_work_convert(void *context) {
    const RtConversion *conversion = context;
    *conversion->result = conversion->integer ? rt_number_from_mpz(conversion->integer)
                                              : rt_number_parse(conversion->digits);
}

static int rt_convert(const RtSort *sort, bool is_negative, RtConversion conversion) {
    if (is_negative && sort->layout == RT_NAT) {
        return rt_refuse(RT_INVALID, "a nat cannot be negative");
    }
    return rt_serve(rt_work_convert, &conversion);
}

RT_API int rt_from_mpz(const RtSort *sort, mpz_srcptr integer, Value *result) {
    return rt_convert(sort, mpz_sgn(integer) < 0, (RtConversion){integer, NULL, result});
}

RT_API int rt_from_magnitude(const RtSort *sort, bool is_negative, uint64_t magnitude,
                             Value *result) {
    mp_limb_t limb = magnitude;
    mpz_t integer;
    return rt_from_mpz(sort, mpz_roinit_n(integer, &limb, is_negative ? -1 : 1), result);
}

RT_API int rt_from_digits(const RtSort *sort, const char *digits, Value *result) {
    const char *magnitude = digits + (*digits == '-');
    if (!*magnitude || magnitude[strspn(magnitude, "0123456789")]) {
        return rt_refuse(RT_INVALID, "the text is not a decimal number");
    }
    bool is_negative = *digits == '-' && magnitude[strspn(magnitude, "0")];
    return rt_convert(sort, is_negative, (RtConversion){NULL, digits, result});
}

RT_API int rt_to_int64(Value number, int64_t *result) {
    RtView view;
    mpz_srcptr integer = rt_number_view(number, &view);
    if (!mpz_fits_slong_p(integer)) {
        return rt_refuse(RT_INVALID, "the number does not fit int64_t");
    }
    *result = mpz_get_si(integer);
    return RT_DONE;
}

RT_API int rt_to_uint64(Value number, uint64_t *result) {
    RtView view;
    mpz_srcptr integer = rt_number_view(number, &view);
    if (!mpz_fits_ulong_p(integer)) {
        return rt_refuse(RT_INVALID, "the number does not fit uint64_t");
    }
    *result = mpz_get_ui(integer);
    return RT_DONE;
}

// Another thread may collect meanwhile, so the value has to stay where the collector looks.
static void rt_hold(Value value) {
    __asm__ volatile("" : : "g"(value) : "memory");
}

RT_API int rt_to_mpz(Value number, mpz_ptr result) {
    RtView view;
    mpz_set(result, rt_number_view(number, &view));
    rt_hold(number);
    return RT_DONE;
}

RT_API int rt_to_stream(const RtSort *sort, Value value, FILE *stream) {
    bool is_printed = rt_print(sort, value, rt_write_stream, stream);
    rt_hold(value);
    return is_printed ? RT_DONE : rt_refuse(RT_WRITE_FAILED, "the value could not be written");
}

static bool rt_write_string(void *target, const char *bytes, size_t length) {
    RtString *string = target;
    if (string->length + length >= string->capacity) {
        size_t capacity = string->length + string->length / 2 + length + 1;
        char *larger = capacity <= rt_memory_limit() ? realloc(string->bytes, capacity) : NULL;
        if (!larger) {
            return false;
        }
        string->bytes = larger;
        string->capacity = capacity;
    }
    memcpy(string->bytes + string->length, bytes, length);
    string->length += length;
    string->bytes[string->length] = '\0';
    return true;
}

RT_API int rt_to_string(const RtSort *sort, Value value, char **result) {
    RtString string = {0};
    bool is_printed = rt_print(sort, value, rt_write_string, &string);
    rt_hold(value);
    if (!is_printed) {
        free(string.bytes);
        return rt_refuse(RT_LIMIT, "the text does not fit the memory limit");
    }
    *result = string.bytes;
    return RT_DONE;
}
