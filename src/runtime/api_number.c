#include "runtime/api_number.h"

#include "runtime/conversions.h"

// PATTERN START
Prefix_status_t Prefix_Sort_from_int64(int64_t number, Prefix_Sort_t *result) {
    uint64_t magnitude = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    return rt_from_magnitude(DESCRIPTION, number < 0, magnitude, &result->word);
}

Prefix_status_t Prefix_Sort_from_uint64(uint64_t number, Prefix_Sort_t *result) {
    return rt_from_magnitude(DESCRIPTION, false, number, &result->word);
}

Prefix_status_t Prefix_Sort_from_mpz(mpz_srcptr number, Prefix_Sort_t *result) {
    return rt_from_mpz(DESCRIPTION, number, &result->word);
}

Prefix_status_t Prefix_Sort_from_string(const char *digits, Prefix_Sort_t *result) {
    return rt_from_digits(DESCRIPTION, digits, &result->word);
}

Prefix_status_t Prefix_Sort_to_int64(Prefix_Sort_t value, int64_t *result) {
    return rt_to_int64(value.word, result);
}

Prefix_status_t Prefix_Sort_to_uint64(Prefix_Sort_t value, uint64_t *result) {
    return rt_to_uint64(value.word, result);
}

Prefix_status_t Prefix_Sort_to_mpz(Prefix_Sort_t value, mpz_ptr result) {
    return rt_to_mpz(value.word, result);
}
// PATTERN END
