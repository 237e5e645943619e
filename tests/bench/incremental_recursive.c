// The recursions of Liu and Stoller's figures 1 and 2 as they stand, with collected cells.
// The second number of each example is how many times to run it.
#include "incremental_shared.h"

#include <gc.h>

static List *cons(Word head, List *tail) {
    List *list = GC_MALLOC(sizeof *list);
    if (!list) {
        abort();
    }
    *list = (List){head, tail};
    return list;
}

static Word least(const List *list) {
    if (!list->tail) {
        return list->head;
    }
    Word other = least(list->tail);
    return list->head < other ? list->head : other;
}

static List *rest(Word x, List *list) {
    return x == list->head ? list->tail : cons(list->head, rest(x, list->tail));
}

static List *sort(List *list) {
    if (!list) {
        return NULL;
    }
    Word first = least(list);
    return cons(first, sort(rest(first, list)));
}

static Word fib(Word n) {
    return n <= 1 ? 1 : fib(n - 1) + fib(n - 2);
}

static Word fibs(Word n, Word times) {
    return times == 0 ? 0 : fib(n) % PRIME + fibs(n, times - 1);
}

static Word sorts_of(Word n, Word times) {
    Word total = 0;
    for (; times > 0; times--) {
        List *list = noise_list(n, times);
        total += digest(sort(list));
        free(list);
    }
    return total;
}

static Word leasts(Word n, Word times) {
    List *list = noise_list(n, 1);
    Word total = 0;
    for (; times > 0; times--) {
        total += least(&(List){times, list});
    }
    free(list);
    return total;
}

static Word rests(Word n, Word times) {
    List *list = NULL;
    for (Word x = 1; x <= n; x++) {
        list = cons(x, list);
    }
    for (; n > 0 && times > 0; times--) {
        Word x = n - (times - 1) % n;
        list = cons(x, rest(x, list));
    }
    return digest(list);
}

int main(int count, char **arguments) {
    GC_INIT();
    static const Example examples[] = {
        {"fibs", fibs}, {"sorts_of", sorts_of}, {"leasts", leasts}, {"rests", rests}, {0}};
    return run_example(examples, count, arguments);
}
