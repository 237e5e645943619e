// The examples of recursion removal as the loops that a C programmer would write.
#include "rules_shared.h"

enum { DEPTH_MOST = 256 }; // of the subtrees that wait in the benchmark's trees

static Word times(Word x, Word y) {
    Word product = 0;
    for (; y != 0; y--) {
        product = add(product, x);
    }
    return product;
}

static Word square(Word x) {
    Word sum = 1;
    for (; x != 1; x--) {
        sum = add(sum, multiply(2, x) - 1);
    }
    return sum;
}

static Word sum_to(Word n) {
    Word sum = 0;
    for (; n != 0; n--) {
        sum = add(sum, n);
    }
    return sum;
}

static Word foo(Word x) {
    Word sum = 0;
    for (; x > 50; x -= 7) {
        sum = add(sum, multiply(x, x));
    }
    return add(sum, x > 1 ? 4 : 20);
}

static Word checksum(Word n) {
    Word hash = 7;
    for (Word i = 1; i <= n; i++) {
        hash = mix(hash, i);
    }
    return hash;
}

static Word stride(Word n) {
    Word hash = n <= 9 ? n : 7 + (n - 7) % 3;
    for (Word i = hash + 3; i <= n; i += 3) {
        hash = mix(hash, i);
    }
    return hash;
}

static Word collatz(Word n) {
    Word steps = 0;
    for (; n > 1; steps++) {
        n = n % 2 == 0 ? n / 2 : add(multiply(3, n), 1);
    }
    return steps;
}

static void factorial(mpz_t result, Word n) {
    mpz_set_ui(result, 1);
    for (Word i = 1; i <= n; i++) {
        mpz_mul_ui(result, result, (unsigned long)i);
    }
}

static List *reverse(List *list) {
    List *reversed = NULL;
    while (list) {
        List *next = list->tail;
        list->tail = reversed;
        reversed = list;
        list = next;
    }
    return reversed;
}

static List *countdown(Word n) {
    List *list = cons(9, NULL);
    for (Word i = 1; i <= n; i++) {
        list = cons(i, list);
    }
    return list;
}

static List *squares(List *list) {
    for (List *cell = list; cell; cell = cell->tail) {
        cell->head = multiply(cell->head, cell->head);
    }
    return list;
}

static Word horner(List *list) {
    Word hash = 7;
    for (list = reverse(list); list; list = list->tail) {
        hash = list->head ? mix(hash, list->head) : hash;
    }
    return hash;
}

static Word least(List *list) {
    Word smallest = list->head;
    for (; list; list = list->tail) {
        smallest = list->head < smallest ? list->head : smallest;
    }
    return smallest;
}

static List *selection_sort(List *list) {
    for (List **rest = &list; *rest; rest = &(*rest)->tail) {
        Word smallest = least(*rest);
        List **link = rest;
        while ((*link)->head != smallest) {
            link = &(*link)->tail;
        }
        List *cell = *link;
        *link = cell->tail;
        cell->tail = *rest;
        *rest = cell;
    }
    return list;
}

static Word mccarthy(Word n) {
    for (Word calls = 1; calls != 0;) {
        if (n > 100) {
            n -= 10;
            calls--;
        } else {
            n += 11;
            calls++;
        }
    }
    return n;
}

static Word knuth(Word a, Word b, Word d, Word x) {
    for (Word calls = 1; calls != 0;) {
        if (x > a) {
            x -= b;
            calls--;
        } else {
            x = add(x, d);
            calls += 2;
        }
    }
    return x;
}

static List *tips(Tree *node) {
    Tree *pending[DEPTH_MOST];
    List *list = NULL;
    for (int depth = 0;; node = pending[--depth]) {
        for (; node->left; node = node->right) {
            pending[depth++] = node->left;
        }
        list = cons(node->value, list);
        if (depth == 0) {
            return list;
        }
    }
}

static Word weight(Tree *node) {
    Tree *pending[DEPTH_MOST];
    Word sum = 0;
    for (int depth = 0;; node = pending[--depth]) {
        for (; node->left; node = node->left) {
            pending[depth++] = node->right;
        }
        sum = add(sum, node->value);
        if (depth == 0) {
            return sum;
        }
    }
}

static Word value(Tree *node) {
    Tree *pending[DEPTH_MOST];
    Word signs[DEPTH_MOST];
    Word sum = 0;
    Word sign = 1;
    for (int depth = 0;; node = pending[--depth], sign = signs[depth]) {
        for (; node->left; node = node->left) {
            if (node->right) {
                signs[depth] = sign;
                pending[depth++] = node->right;
            } else {
                sign = -sign;
            }
        }
        sum = add(sum, multiply(sign, node->value));
        if (depth == 0) {
            return sum;
        }
    }
}
