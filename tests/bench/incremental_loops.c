// The six programs as one would write them in C: loops, arrays and one row where one will do.
#include "incremental_shared.h"

static Word fib_modulo(Word n, Word unused) {
    (void)unused;
    Word last = 1;
    Word before = 1;
    for (Word i = 2; i <= n; i++) {
        Word next = (last + before) % PRIME;
        before = last;
        last = next;
    }
    return last;
}

// Only the band of Pascal's triangle that leads to the answer.
static Word binomial(Word n, Word k) {
    Word *row = allocate(k + 1, sizeof *row);
    row[0] = 1;
    for (Word i = 1; i <= n; i++) {
        Word least = i + k > n ? i + k - n : 1;
        for (Word j = i < k ? i : k; j >= least; j--) {
            row[j] = (row[j] + row[j - 1]) % PRIME;
        }
    }
    return row[k];
}

static Word common(Word n, Word m) {
    const Word *a = noise(n, 1);
    const Word *b = noise(m, 2);
    Word *row = allocate(m + 1, sizeof *row);
    for (Word i = 0; i < n; i++) {
        Word x = a[i];
        Word diagonal = 0;
        Word left = 0;
        for (Word j = 0; j < m; j++) {
            Word above = row[j];
            left = x == b[j] ? diagonal + 1 : left > above ? left : above;
            row[j] = left;
            diagonal = above;
        }
    }
    return row[m - 1];
}

static Word knapsack(Word n, Word room) {
    const Word *weights = noise(n, 1);
    const Word *values = noise(n, 2);
    Word *row = allocate(room + 1, sizeof *row);
    for (Word i = 0; i < n; i++) {
        Word weight = weights[i];
        Word value = values[i];
        for (Word j = room + 1; j-- > weight;) {
            Word with = value + row[j - weight];
            row[j] = with > row[j] ? with : row[j];
        }
    }
    return row[room];
}

static Word bricks(Word height, Word unused) {
    (void)unused;
    Word *drops = allocate(height + 1, sizeof *drops);
    for (Word x = 1; x <= height; x++) {
        Word best = UINT64_MAX;
        for (Word h = 1; h <= x; h++) {
            Word worst = h - 1 > drops[x - h] ? h - 1 : drops[x - h];
            best = worst < best ? worst : best;
        }
        drops[x] = 1 + best;
    }
    return drops[height];
}

// On a list and in place, as in Liu and Stoller's sort3.
static Word sort(Word n, Word unused) {
    (void)unused;
    List *list = noise_list(n, 1);
    for (List **rest = &list; *rest; rest = &(*rest)->tail) {
        Word least = (*rest)->head;
        for (const List *cell = (*rest)->tail; cell; cell = cell->tail) {
            least = cell->head < least ? cell->head : least;
        }
        List **link = rest;
        while ((*link)->head != least) {
            link = &(*link)->tail;
        }
        List *cell = *link;
        *link = cell->tail;
        cell->tail = *rest;
        *rest = cell;
    }
    return digest(list);
}

int main(int count, char **arguments) {
    static const Example examples[] = {{"fib_modulo", fib_modulo},
                                       {"binomial", binomial},
                                       {"common", common},
                                       {"knapsack", knapsack},
                                       {"bricks", bricks},
                                       {"sort", sort},
                                       {0}};
    return run_example(examples, count, arguments);
}
