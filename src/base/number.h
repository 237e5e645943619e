// Unbounded integers in one word: 63 bits at once, else a pointer to unchanging limbs.
// A number that fits is always small, so a small number never equals a big one.
#ifndef ASPIK_BASE_NUMBER_H
#define ASPIK_BASE_NUMBER_H

#include <gmp.h>
#include <stdbool.h>
#include <stdint.h>

// The low bits are x1 for a small number and 10 for a big one.
typedef struct Number {
    intptr_t bits;
} Number;

// Whether `number_small` can be used.
static inline bool number_is_small(Number number) {
    return number.bits & 1;
}

// The value of a small number.
static inline long number_small(Number number) {
    return number.bits >> 1;
}

// Conversions. `number_to_mpz` sets an initialized integer; `number_parse` takes decimal digits
// with an optional minus sign.
Number number_of(long value);
Number number_from_mpz(mpz_srcptr value);
void number_to_mpz(Number number, mpz_ptr result);
Number number_parse(const char *digits);
const char *number_text(Number number);

// Arithmetic. Division is Euclidean, and the divisor must not be 0.
Number number_add(Number left, Number right);
Number number_subtract(Number left, Number right);
Number number_multiply(Number left, Number right);
Number number_divide(Number left, Number right);
Number number_modulo(Number left, Number right);
Number number_negate(Number number);

// Each returns -1, 0 or 1.
int number_compare(Number left, Number right);
int number_sign(Number number);

// Whether the number is `value`.
bool number_is(Number number, long value);

// How many words the number takes beyond its own.
long number_limbs(Number number);

// A hash of the value.
uint64_t number_hash(Number number);

#endif
