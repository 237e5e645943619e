#include "runtime/number.h"

#include "runtime/failure.h"
#include "runtime/memory.h"

#include <limits.h>
#include <string.h>

_Static_assert(sizeof(mp_limb_t) == sizeof(Value), "a limb is a word");

enum {
    RT_SCRATCH_FACTOR = 4,       // about how many times its result's size GMP takes from malloc
    RT_MOST_LIMBS = INT_MAX / 2, // GMP counts limbs in an int
    RT_FEW_LIMBS = 1024,
};

// GMP aborts when malloc fails, so large work is refused beforehand.
static void rt_require_scratch(size_t limbs) {
    if (limbs > RT_FEW_LIMBS) {
        rt_require_room(limbs * sizeof(mp_limb_t) * RT_SCRATCH_FACTOR);
    }
}

static RtBig *rt_big_new(size_t limbs) {
    if (limbs > RT_MOST_LIMBS) {
        rt_out_of_memory();
    }
    size_t bytes = sizeof(RtBig) + limbs * sizeof(mp_limb_t);
    rt_stats.allocated_bytes += bytes;
    return rt_allocate_bytes(bytes);
}

static bool rt_fits_small(mp_limb_t magnitude, bool is_negative) {
    return magnitude < ((mp_limb_t)1 << 62) + is_negative;
}

static Value rt_small_of(mp_limb_t magnitude, bool is_negative) {
    return RT_SMALL(is_negative ? -magnitude : magnitude);
}

// The number that the limbs spell, in its one form.
static Value rt_big_finish(RtBig *big, size_t limbs, bool is_negative) {
    while (limbs > 0 && big->limbs[limbs - 1] == 0) {
        limbs--;
    }
    if (limbs == 0) {
        return RT_SMALL(0);
    }
    if (limbs == 1 && rt_fits_small(big->limbs[0], is_negative)) {
        return rt_small_of(big->limbs[0], is_negative);
    }
    big->size = is_negative ? -(mp_size_t)limbs : (mp_size_t)limbs;
    return (Value)big;
}

static Value rt_number_of_limb(mp_limb_t magnitude, bool is_negative) {
    if (rt_fits_small(magnitude, is_negative)) {
        return rt_small_of(magnitude, is_negative);
    }
    RtBig *big = rt_big_new(1);
    big->limbs[0] = magnitude;
    return rt_big_finish(big, 1, is_negative);
}

RT_API Value rt_number_from_long(long integer) {
    return rt_number_of_limb(integer < 0 ? -(mp_limb_t)integer : (mp_limb_t)integer, integer < 0);
}

RT_API Value rt_number_from_mpz(mpz_srcptr integer) {
    size_t limbs = mpz_size(integer);
    if (limbs <= 1) {
        return rt_number_of_limb(mpz_getlimbn(integer, 0), mpz_sgn(integer) < 0);
    }
    RtBig *big = rt_big_new(limbs);
    memcpy(big->limbs, mpz_limbs_read(integer), limbs * sizeof(mp_limb_t));
    return rt_big_finish(big, limbs, mpz_sgn(integer) < 0);
}

// An integer for GMP to write to. It is static so that a failure leaks nothing.
static mpz_ptr rt_scratch(void) {
    static mpz_t scratch;
    static bool is_ready;
    if (!is_ready) {
        mpz_init(scratch);
        is_ready = true;
    }
    return scratch;
}

RT_API Value rt_number_parse(const char *digits) {
    enum { DIGITS_PER_LIMB = 19 };
    rt_require_scratch(strlen(digits) / DIGITS_PER_LIMB);
    mpz_set_str(rt_scratch(), digits, 10);
    return rt_number_from_mpz(rt_scratch());
}

RT_API mpz_srcptr rt_number_view(Value number, RtView *view) {
    if (!rt_is_small(number)) {
        const RtBig *big = (const RtBig *)number;
        return mpz_roinit_n(view->integer, big->limbs, big->size);
    }
    long small = rt_small_value(number);
    view->limb = (mp_limb_t)(small < 0 ? -small : small);
    return mpz_roinit_n(view->integer, &view->limb, small < 0 ? -1 : 1);
}

// A number as GMP's lower layer takes it; `limbs` may point to `own`.
typedef struct RtLimbs {
    const mp_limb_t *limbs;
    mp_size_t count;
    bool is_negative;
    mp_limb_t own;
} RtLimbs;

static void rt_limbs_of(Value number, RtLimbs *result) {
    if (rt_is_small(number)) {
        long small = rt_small_value(number);
        result->own = (mp_limb_t)(small < 0 ? -small : small);
        result->limbs = &result->own;
        result->count = 1;
        result->is_negative = small < 0;
        return;
    }
    const RtBig *big = (const RtBig *)number;
    result->limbs = big->limbs;
    result->count = big->size < 0 ? -big->size : big->size;
    result->is_negative = big->size < 0;
}

static int rt_compare_magnitudes(const RtLimbs *left, const RtLimbs *right) {
    if (left->count != right->count) {
        return left->count < right->count ? -1 : 1;
    }
    return mpn_cmp(left->limbs, right->limbs, left->count);
}

RT_API int rt_big_compare(Value left, Value right) {
    RtLimbs first;
    RtLimbs second;
    rt_limbs_of(left, &first);
    rt_limbs_of(right, &second);
    if (first.is_negative != second.is_negative) {
        return first.is_negative ? -1 : 1;
    }
    int order = rt_compare_magnitudes(&first, &second);
    return first.is_negative ? -order : order;
}

static Value rt_big_sum(Value left, Value right, bool subtracts) {
    RtLimbs first;
    RtLimbs second;
    rt_limbs_of(left, &first);
    rt_limbs_of(right, &second);
    second.is_negative ^= subtracts;
    bool is_ordered = rt_compare_magnitudes(&first, &second) >= 0;
    const RtLimbs *large = is_ordered ? &first : &second;
    const RtLimbs *small = is_ordered ? &second : &first;
    RtBig *big = rt_big_new((size_t)large->count + 1);
    big->limbs[large->count] =
        large->is_negative == small->is_negative
            ? mpn_add(big->limbs, large->limbs, large->count, small->limbs, small->count)
            : mpn_sub(big->limbs, large->limbs, large->count, small->limbs, small->count);
    return rt_big_finish(big, (size_t)large->count + 1, large->is_negative);
}

RT_API Value rt_big_add(Value left, Value right) {
    if (left == RT_SMALL(0) || right == RT_SMALL(0)) {
        return left == RT_SMALL(0) ? right : left;
    }
    return rt_big_sum(left, right, false);
}

RT_API Value rt_big_subtract(Value left, Value right) {
    return rt_big_sum(left, right, true);
}

RT_API Value rt_big_multiply(Value left, Value right) {
    RtLimbs first;
    RtLimbs second;
    rt_limbs_of(left, &first);
    rt_limbs_of(right, &second);
    const RtLimbs *large = first.count >= second.count ? &first : &second;
    const RtLimbs *small = first.count >= second.count ? &second : &first;
    size_t limbs = (size_t)(first.count + second.count);
    rt_require_scratch(limbs);
    RtBig *big = rt_big_new(limbs);
    mpn_mul(big->limbs, large->limbs, large->count, small->limbs, small->count);
    return rt_big_finish(big, limbs, first.is_negative != second.is_negative);
}

RT_API Value rt_big_divide(Value left, Value right) {
    RtView views[2];
    mpz_srcptr dividend = rt_number_view(left, &views[0]);
    mpz_srcptr divisor = rt_number_view(right, &views[1]);
    rt_require_scratch(mpz_size(dividend));
    if (mpz_sgn(divisor) > 0) {
        mpz_fdiv_q(rt_scratch(), dividend, divisor);
    } else {
        mpz_cdiv_q(rt_scratch(), dividend, divisor);
    }
    return rt_number_from_mpz(rt_scratch());
}

RT_API Value rt_big_modulo(Value left, Value right) {
    RtView views[2];
    mpz_srcptr dividend = rt_number_view(left, &views[0]);
    rt_require_scratch(mpz_size(dividend));
    mpz_mod(rt_scratch(), dividend, rt_number_view(right, &views[1]));
    return rt_number_from_mpz(rt_scratch());
}
