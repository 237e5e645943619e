// A host of two generated libraries. It is C, and is compiled as C++ too.
#include "clash.h"
#include "shop.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define DO(call) CHECK((int)(call) == (int)Shop_OK)
#define CHECK_TEXT(sort, value, expected)                                                          \
    do {                                                                                           \
        char *text = NULL;                                                                         \
        DO(sort##_to_string(value, &text));                                                        \
        CHECK(strcmp(text, expected) == 0);                                                        \
        free(text);                                                                                \
    } while (0)

enum { THREADS = 3, HELD = 50 };

static void check(bool holds, const char *condition, int line) {
    if (!holds) {
        fprintf(stderr, "host.c:%d: %s\n", line, condition);
        exit(EXIT_FAILURE);
    }
}

static Shop_nat_t nat(uint64_t number) {
    Shop_nat_t value;
    DO(Shop_nat_from_uint64(number, &value));
    return value;
}

static Shop_int_t integer(int64_t number) {
    Shop_int_t value;
    DO(Shop_int_from_int64(number, &value));
    return value;
}

static uint64_t plain(Shop_nat_t value) {
    uint64_t number = 0;
    DO(Shop_nat_to_uint64(value, &number));
    return number;
}

static Shop_list_t upto(uint64_t number) {
    Shop_list_t list;
    DO(Shop_upto(nat(number), &list));
    return list;
}

static uint64_t sum(Shop_list_t list) {
    uint64_t total = 0;
    Shop_nat_t item;
    while (Shop_list_get_cons(list, &item, &list) == Shop_OK) {
        total += plain(item);
    }
    return total;
}

static void test_numbers(void) {
    int64_t small = 0;
    uint64_t kept = 7;
    Shop_nat_t big;
    CHECK(plain(nat(UINT64_MAX)) == UINT64_MAX && plain(nat(0)) == 0);
    DO(Shop_int_to_int64(integer(INT64_MIN), &small));
    CHECK(small == INT64_MIN);
    CHECK(Shop_nat_to_int64(nat(UINT64_MAX), &small) == Shop_INVALID);
    CHECK(Shop_int_to_uint64(integer(-1), &kept) == Shop_INVALID && kept == 7);
    CHECK(Shop_nat_from_int64(-1, &big) == Shop_INVALID);
    const char *const wrong[] = {"", "-", "-1", "1x", " 1", "+1", "1 2"};
    for (size_t index = 0; index < sizeof wrong / sizeof *wrong; index++) {
        CHECK(Shop_nat_from_string(wrong[index], &big) == Shop_INVALID);
    }
    DO(Shop_nat_from_string("0018446744073709551615", &big));
    DO(Shop_nat_add(big, nat(1), &big));
    CHECK_TEXT(Shop_nat, big, "18446744073709551616");
    mpz_t number;
    mpz_init(number);
    DO(Shop_nat_to_mpz(big, number));
    mpz_mul_si(number, number, -10);
    Shop_int_t negative;
    DO(Shop_int_from_mpz(number, &negative));
    CHECK(Shop_nat_from_mpz(number, &big) == Shop_INVALID);
    mpz_clear(number);
    CHECK_TEXT(Shop_int, negative, "-184467440737095516160");
}

static void test_constructors(void) {
    Shop_list_t list;
    bool truth = false;
    DO(Shop_nil_to_list(&list));
    CHECK(Shop_list_kind(list) == Shop_list_is_nil);
    CHECK(Shop_list_get_cons(list, NULL, NULL) == Shop_INVALID);
    DO(Shop_cons_nat_list(nat(1), list, &list));
    DO(Shop_list_equal(list, upto(1), &truth));
    CHECK(truth && Shop_list_kind(list) == Shop_list_is_cons);

    Shop_colour_t colour;
    Shop_pair_t pair;
    DO(Shop_green(&colour));
    DO(Shop_pair(colour, false, &pair));
    DO(Shop_red(&colour));
    DO(Shop_pair_get_pair(pair, &colour, &truth));
    CHECK(Shop_colour_kind(colour) == Shop_colour_is_green && !truth);

    Shop_count_t count;
    DO(Shop_unary(nat(3), &count));
    DO(Shop_count_get_next(count, &count));
    CHECK_TEXT(Shop_count, count, "next(next(zero))");

    Shop_tuple_int_int_t both;
    Shop_int_t second;
    DO(Shop_tuple_int_int_make(integer(-4), integer(1), &both));
    DO(Shop_swap(both, &both));
    DO(Shop_tuple_int_int_get(both, NULL, &second));
    CHECK_TEXT(Shop_int, second, "-4");
}

static void test_names(void) {
    Shop_nat_t number;
    Shop_colour_t colour;
    Shop_status_2_t status;
    DO(Shop_size_list(upto(3), &number));
    DO(Shop_list_print_nat(number, &number));
    DO(Shop_last_failure_nat(number, &number));
    DO(Shop_main(number, &number));
    CHECK(plain(number) == 3 + 2 + 3 + 4);
    DO(Shop_which_int(integer(0), &colour));
    CHECK_TEXT(Shop_colour, colour, "green");
    DO(Shop_OK_to_status_2(&status));
    CHECK_TEXT(Shop_status_2, status, "OK");
}

static void test_arguments_are_kept(void) {
    Shop_list_t list = upto(3);
    Shop_list_t doubled;
    DO(Shop_double(list, &doubled));
    CHECK_TEXT(Shop_list, doubled, "[6, 4, 2]");
    CHECK_TEXT(Shop_list, list, "[3, 2, 1]");
}

static void test_failures(void) {
    Shop_list_t list = upto(100);
    Shop_nat_t number = nat(7);
    CHECK(Shop_head(upto(0), &number) == Shop_UNDEFINED && plain(number) == 7);
    Shop_failure_t failure = Shop_last_failure();
    CHECK(failure.status == Shop_UNDEFINED && strcmp(failure.op, "head") == 0);
    CHECK(strstr(failure.file, "shop.aspik") && failure.line == 39);
    CHECK(Gc_last_failure().status == Gc_OK);

    Shop_tree_t tree;
    char *text = NULL;
    DO(Shop_set_memory_limit(8 << 20));
    CHECK(Shop_memory_limit() == 8 << 20);
    CHECK(Shop_forever(nat(0), &number) == Shop_LIMIT);
    CHECK(Shop_last_failure().status == Shop_LIMIT);
    DO(Shop_bush(nat(80), &tree));
    CHECK(Shop_tree_to_string(tree, &text) == Shop_LIMIT && !text);
    CHECK(sum(list) == 5050 && sum(upto(1000)) == 500500);
    DO(Shop_set_memory_limit(0));

    FILE *full = fopen("/dev/full", "w");
    if (full) {
        CHECK(Shop_tree_print(tree, full) == Shop_WRITE_FAILED);
        fclose(full);
    }
}

// The garbage of one library makes the collector look for the values of the other.
static void test_roots(void) {
    Shop_list_t *held = (Shop_list_t *)Shop_roots_new(HELD * sizeof *held);
    CHECK(held != NULL);
    for (int index = 0; index < HELD; index++) {
        held[index] = upto(100);
        Gc_nat_t length;
        Gc_list_t garbage;
        DO(Gc_nat_from_int64(10000, &length));
        DO(Gc_malloc(length, &garbage));
    }
    for (int index = 0; index < HELD; index++) {
        CHECK(sum(held[index]) == 5050);
    }
    Shop_roots_free(held);
}

static void *call_too_early(void *unused) {
    Shop_nat_t number;
    CHECK(Shop_nat_from_int64(1, &number) == Shop_WRONG_THREAD);
    return unused;
}

static void *work(void *unused) {
    Shop_list_t kept = upto(100);
    for (int round = 0; round < 30; round++) {
        CHECK(sum(upto(2000)) == 2001000 && sum(kept) == 5050);
    }
    return unused;
}

static void run_threads(void *(*start)(void *)) {
    pthread_t threads[THREADS];
    for (int index = 0; index < THREADS; index++) {
        CHECK(pthread_create(&threads[index], NULL, start, NULL) == 0);
    }
    for (int index = 0; index < THREADS; index++) {
        CHECK(pthread_join(threads[index], NULL) == 0);
    }
}

int main(int count, char **arguments) {
    if (count > 1 && strcmp(arguments[1], "tuned") == 0) {
        Shop_tune_collector();
    }
    test_numbers();
    test_constructors();
    test_names();
    test_arguments_are_kept();
    test_failures();
    run_threads(call_too_early);
    DO(Shop_allow_threads());
    run_threads(work);
    test_roots();
    DO(Shop_list_print(upto(2), stdout));
    return EXIT_SUCCESS;
}
