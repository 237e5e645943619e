#include "base/number.h"

#include "base/limits.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

#define SMALL_MOST (INTPTR_MAX >> 1)
#define SMALL_LEAST (INTPTR_MIN >> 1)

enum { BIG_TAG = 2 };

typedef struct Big {
    mp_size_t size; // negative for a negative number, as in GMP
    mp_limb_t limbs[];
} Big;

// A read-only GMP integer over a number's own limbs.
typedef struct View {
    mpz_t integer;
    mp_limb_t limb;
} View;

static mpz_srcptr view_of(Number number, View *view) {
    if (number_is_small(number)) {
        long value = number_small(number);
        view->limb = (mp_limb_t)labs(value);
        return mpz_roinit_n(view->integer, &view->limb, (value > 0) - (value < 0));
    }
    const Big *big = (const Big *)(number.bits - BIG_TAG);
    return mpz_roinit_n(view->integer, big->limbs, big->size);
}

static Number big_of(const mp_limb_t *limbs, size_t count, int sign) {
    Big *big = memory_allocate_bytes(sizeof(Big) + count * sizeof *limbs);
    big->size = sign * (mp_size_t)count;
    memcpy(big->limbs, limbs, count * sizeof *limbs);
    return (Number){(intptr_t)big + BIG_TAG};
}

Number number_of(long value) {
    if (value >= SMALL_LEAST && value <= SMALL_MOST) {
        return (Number){value * 2 + 1};
    }
    mp_limb_t magnitude = value < 0 ? -(mp_limb_t)value : (mp_limb_t)value;
    return big_of(&magnitude, 1, value < 0 ? -1 : 1);
}

Number number_from_mpz(mpz_srcptr value) {
    if (mpz_fits_slong_p(value)) {
        return number_of(mpz_get_si(value));
    }
    return big_of(mpz_limbs_read(value), mpz_size(value), mpz_sgn(value));
}

void number_to_mpz(Number number, mpz_ptr result) {
    View view;
    mpz_set(result, view_of(number, &view));
}

static Number take(mpz_ptr value) {
    Number number = number_from_mpz(value);
    mpz_clear(value);
    return number;
}

Number number_parse(const char *digits) {
    if (strlen(digits) <= 18) {
        return number_of(strtol(digits, NULL, 10));
    }
    mpz_t value;
    int failed = mpz_init_set_str(value, digits, 10);
    REQUIRE(!failed);
    return take(value);
}

const char *number_text(Number number) {
    View view;
    mpz_srcptr value = view_of(number, &view);
    return mpz_get_str(memory_allocate_bytes(mpz_sizeinbase(value, 10) + 2), 10, value);
}

static Number compute(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), Number left,
                      Number right) {
    View views[2];
    mpz_srcptr first = view_of(left, &views[0]);
    mpz_srcptr second = view_of(right, &views[1]);
    // GMP aborts when malloc fails, and needs several times the result's size to work in.
    if ((mpz_size(first) + mpz_size(second)) * sizeof(mp_limb_t) > memory_limit() / 8) {
        memory_exhausted();
    }
    mpz_t result;
    mpz_init(result);
    operation(result, first, second);
    return take(result);
}

static bool both_small(Number left, Number right) {
    return number_is_small(left) && number_is_small(right);
}

Number number_add(Number left, Number right) {
    return both_small(left, right) ? number_of(number_small(left) + number_small(right))
                                   : compute(mpz_add, left, right);
}

Number number_subtract(Number left, Number right) {
    return both_small(left, right) ? number_of(number_small(left) - number_small(right))
                                   : compute(mpz_sub, left, right);
}

Number number_multiply(Number left, Number right) {
    long product;
    if (both_small(left, right) &&
        !__builtin_mul_overflow(number_small(left), number_small(right), &product)) {
        return number_of(product);
    }
    return compute(mpz_mul, left, right);
}

Number number_divide(Number left, Number right) {
    if (both_small(left, right)) {
        long remainder = number_small(number_modulo(left, right));
        return number_of((number_small(left) - remainder) / number_small(right));
    }
    return compute(number_sign(right) > 0 ? mpz_fdiv_q : mpz_cdiv_q, left, right);
}

Number number_modulo(Number left, Number right) {
    REQUIRE(!number_is(right, 0));
    if (both_small(left, right)) {
        long remainder = number_small(left) % number_small(right);
        return number_of(remainder < 0 ? remainder + labs(number_small(right)) : remainder);
    }
    return compute(mpz_mod, left, right);
}

Number number_negate(Number number) {
    return number_subtract(number_of(0), number);
}

int number_compare(Number left, Number right) {
    if (both_small(left, right)) {
        return (left.bits > right.bits) - (left.bits < right.bits);
    }
    View views[2];
    int order = mpz_cmp(view_of(left, &views[0]), view_of(right, &views[1]));
    return (order > 0) - (order < 0);
}

int number_sign(Number number) {
    return number_compare(number, number_of(0));
}

bool number_is(Number number, long value) {
    return number_compare(number, number_of(value)) == 0;
}

long number_limbs(Number number) {
    View view;
    return number_is_small(number) ? 0 : (long)mpz_size(view_of(number, &view));
}

uint64_t number_hash(Number number) {
    if (number_is_small(number)) {
        return hash_mix(0, (uint64_t)number.bits);
    }
    View view;
    mpz_srcptr value = view_of(number, &view);
    uint64_t hash = (uint64_t)mpz_sgn(value);
    for (size_t i = 0; i < mpz_size(value); i++) {
        hash = hash_mix(hash, mpz_limbs_read(value)[i]);
    }
    return hash;
}
