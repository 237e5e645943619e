// What the recursive and the iterative C programs of bench_rules.py share: data, inputs and `main`.
// Numbers are machine words. Sums and products are checked, as any faithful version must check
// them.
#include <gmp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef int64_t Word;

typedef struct List {
    Word head;
    struct List *tail;
} List;

// A leaf has no children, and a negation has no right one.
typedef struct Tree {
    Word value;
    struct Tree *left;
    struct Tree *right;
} Tree;

static inline Word add(Word left, Word right) {
    Word sum;
    if (__builtin_add_overflow(left, right, &sum)) {
        abort();
    }
    return sum;
}

static inline Word multiply(Word left, Word right) {
    Word product;
    if (__builtin_mul_overflow(left, right, &product)) {
        abort();
    }
    return product;
}

static inline Word mix(Word hash, Word value) {
    return (Word)((uint64_t)add(multiply(hash, 31), value) % 1000003);
}

static inline void *allocate(size_t size) {
    void *block = malloc(size);
    if (!block) {
        abort();
    }
    return block;
}

static inline List *cons(Word head, List *tail) {
    List *list = allocate(sizeof *list);
    *list = (List){head, tail};
    return list;
}

static inline Tree *tree(Word value, Tree *left, Tree *right) {
    Tree *node = allocate(sizeof *node);
    *node = (Tree){value, left, right};
    return node;
}

static Word times(Word x, Word y);
static Word square(Word x);
static Word sum_to(Word n);
static Word foo(Word x);
static Word checksum(Word n);
static Word stride(Word n);
static Word collatz(Word n);
static void factorial(mpz_t result, Word n);
static List *reverse(List *list);
static List *countdown(Word n);
static List *squares(List *list);
static Word horner(List *list);
static Word least(List *list);
static List *selection_sort(List *list);
static Word mccarthy(Word n);
static Word knuth(Word a, Word b, Word d, Word x);
static List *tips(Tree *node);
static Word weight(Tree *node);
static Word value(Tree *node);

static List *noise(Word n) {
    List *list = NULL;
    List **end = &list;
    for (Word seed = 1; n > 0; n--, seed = multiply(seed, 48271) % 2147483647) {
        *end = cons(seed % 1009, NULL);
        end = &(*end)->tail;
    }
    return list;
}

static Word digest(const List *list) {
    Word hash = 0;
    for (; list; list = list->tail) {
        hash = mix(hash, list->head);
    }
    return hash;
}

static Tree *comb(Word n) {
    Tree *node = tree(0, NULL, NULL);
    for (Word i = 1; i <= n; i++) {
        node = tree(0, node, tree(i, NULL, NULL));
    }
    return node;
}

static Tree *bush(Word n, int has_negations) {
    Tree *node = tree(1, NULL, NULL);
    for (; n > 0; n--) {
        node = tree(0, node, has_negations ? tree(0, tree(0, node, NULL), NULL) : node);
    }
    return node;
}

static Word total_of(Word (*function)(Word), Word n) {
    Word total = 0;
    for (; n > 0; n--) {
        total = add(total, function(n));
    }
    return total;
}

static Word mccarthy_below_128(Word n) {
    return mccarthy(n % 128);
}

static Word factorial_digest(Word n) {
    mpz_t product;
    mpz_init(product);
    factorial(product, n);
    return (Word)mpz_fdiv_ui(product, 1000003);
}

#define CASE(name, result)                                                                         \
    if (strcmp(arguments[1], name) == 0) {                                                         \
        return printf("%lld\n", (long long)(result)) < 0;                                          \
    }

int main(int count, char **arguments) {
    if (count != 3) {
        return 2;
    }
    Word n = strtoll(arguments[2], NULL, 10);
    CASE("times", times(n % 7, n))
    CASE("square", square(n))
    CASE("sum_to", sum_to(n))
    CASE("foo", total_of(foo, n))
    CASE("checksum", checksum(n))
    CASE("stride", stride(n))
    CASE("collatz", total_of(collatz, n))
    CASE("factorial", factorial_digest(n))
    CASE("reverse", digest(reverse(noise(n))))
    CASE("countdown", digest(countdown(n)))
    CASE("squares", digest(squares(noise(n))))
    CASE("horner", horner(noise(n)))
    CASE("least", least(noise(n)))
    CASE("selection_sort", digest(selection_sort(noise(n))))
    CASE("sort", digest(selection_sort(noise(n))))
    CASE("mccarthy", total_of(mccarthy_below_128, n))
    CASE("knuth", knuth(n, n % 3 + 10, 2 * (n % 3) + 21, 0))
    CASE("tips", digest(tips(comb(n))))
    CASE("weight", weight(bush(n, 0)))
    CASE("value", value(bush(n, 1)))
    return 2;
}
