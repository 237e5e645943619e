// The pattern of what a generated header declares for nat and for int; see api_common.h.
#ifndef ASPIK_RUNTIME_API_NUMBER_H
#define ASPIK_RUNTIME_API_NUMBER_H

#include "runtime/api_sort.h"

// PATTERN START
// Conversions. A number that the other side cannot hold is Prefix_INVALID. A string is decimal
// digits after an optional minus sign; an mpz_t result has to be initialized.
Prefix_status_t Prefix_Sort_from_int64(int64_t number, Prefix_Sort_t *result);
Prefix_status_t Prefix_Sort_from_uint64(uint64_t number, Prefix_Sort_t *result);
Prefix_status_t Prefix_Sort_from_mpz(mpz_srcptr number, Prefix_Sort_t *result);
Prefix_status_t Prefix_Sort_from_string(const char *digits, Prefix_Sort_t *result);
Prefix_status_t Prefix_Sort_to_int64(Prefix_Sort_t value, int64_t *result);
Prefix_status_t Prefix_Sort_to_uint64(Prefix_Sort_t value, uint64_t *result);
Prefix_status_t Prefix_Sort_to_mpz(Prefix_Sort_t value, mpz_ptr result);
// PATTERN END

#endif
