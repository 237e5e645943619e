// The examples of recursion removal, word for word in C.
#include "rules_shared.h"

static Word times(Word x, Word y) {
    return y != 0 ? add(x, times(x, y - 1)) : 0;
}

static Word square(Word x) {
    return x != 1 ? add(multiply(2, x) - 1, square(x - 1)) : 1;
}

static Word sum_to(Word n) {
    return n == 0 ? 0 : add(n, sum_to(n - 1));
}

static Word foo(Word x) {
    return x > 1 ? x <= 50 ? 4 : add(multiply(x, x), foo(x - 7)) : 20;
}

static Word checksum(Word n) {
    return n == 0 ? 7 : mix(checksum(n - 1), n);
}

static Word stride(Word n) {
    return n <= 9 ? n : mix(stride(n - 3), n);
}

static Word collatz(Word n) {
    return n <= 1 ? 0 : add(1, n % 2 == 0 ? collatz(n / 2) : collatz(add(multiply(3, n), 1)));
}

static void factorial(mpz_t result, Word n) {
    if (n == 0) {
        mpz_set_ui(result, 1);
    } else {
        factorial(result, n - 1);
        mpz_mul_ui(result, result, (unsigned long)n);
    }
}

// The first list is never used again, so its cells are freed.
static List *append(List *first, List *second) {
    if (!first) {
        return second;
    }
    List old = *first;
    free(first);
    return cons(old.head, append(old.tail, second));
}

static List *reverse(List *list) {
    return list ? append(reverse(list->tail), cons(list->head, NULL)) : NULL;
}

static List *countdown(Word n) {
    return n == 0 ? cons(9, NULL) : append(cons(n, NULL), countdown(n - 1));
}

static List *squares(List *list) {
    return list ? cons(multiply(list->head, list->head), squares(list->tail)) : NULL;
}

static Word horner(List *list) {
    return !list ? 7 : list->head == 0 ? horner(list->tail) : mix(horner(list->tail), list->head);
}

static Word least(List *list) {
    if (!list->tail) {
        return list->head;
    }
    Word others = least(list->tail);
    return list->head < others ? list->head : others;
}

static List *without(Word x, List *list) {
    List old = *list;
    free(list);
    return x == old.head ? old.tail : cons(old.head, without(x, old.tail));
}

static List *selection_sort(List *list) {
    if (!list) {
        return NULL;
    }
    Word first = least(list);
    return cons(first, selection_sort(without(first, list)));
}

static Word mccarthy(Word n) {
    return n > 100 ? n - 10 : mccarthy(mccarthy(add(n, 11)));
}

static Word knuth(Word a, Word b, Word d, Word x) {
    return x > a ? x - b : knuth(a, b, d, knuth(a, b, d, knuth(a, b, d, add(x, d))));
}

static List *tips(Tree *node) {
    return node->left ? append(tips(node->left), tips(node->right)) : cons(node->value, NULL);
}

static Word weight(Tree *node) {
    return node->left ? add(weight(node->left), weight(node->right)) : node->value;
}

static Word value(Tree *node) {
    if (!node->left) {
        return node->value;
    }
    return node->right ? add(value(node->left), value(node->right))
                       : multiply(-1, value(node->left));
}
