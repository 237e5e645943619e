// The ops of core.aspik as a C programmer would write them: machine words, loops, changes in place,
// and a free list so that malloc is not what is measured.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CELLS_IN_BLOCK = 4096 };

typedef struct Cell {
    struct Cell *rest;
    uint64_t value;
} Cell;

static Cell *free_cells;

static void release(Cell *cell) {
    cell->rest = free_cells;
    free_cells = cell;
}

static Cell *cell_new(uint64_t value) {
    if (!free_cells) {
        Cell *block = malloc(CELLS_IN_BLOCK * sizeof *block);
        if (!block) {
            abort();
        }
        for (int i = CELLS_IN_BLOCK - 1; i >= 0; i--) {
            release(&block[i]);
        }
    }
    Cell *cell = free_cells;
    free_cells = cell->rest;
    cell->value = value;
    return cell;
}

static Cell *numbers(uint64_t count, uint64_t seed) {
    Cell *first = NULL;
    Cell **end = &first;
    for (; count > 0; count--) {
        *end = cell_new(seed % 100003);
        end = &(*end)->rest;
        seed = seed * 48271 % 2147483647;
    }
    *end = NULL;
    return first;
}

// Frees the list.
static uint64_t digest(Cell *list, uint64_t hash) {
    while (list) {
        Cell *rest = list->rest;
        hash = (hash * 31 + list->value) % 1000003;
        release(list);
        list = rest;
    }
    return hash;
}

static Cell *sort(Cell *list) {
    Cell *first = NULL;
    Cell **end = &first;
    while (list) {
        Cell **least = &list;
        uint64_t value = list->value;
        for (Cell **link = &list->rest; *link; link = &(*link)->rest) {
            if ((*link)->value < value) {
                least = link;
                value = (*link)->value;
            }
        }
        *end = *least;
        *least = (*least)->rest;
        end = &(*end)->rest;
    }
    *end = NULL;
    return first;
}

static uint64_t sorting(uint64_t count, uint64_t rounds) {
    uint64_t hash = 0;
    for (; rounds > 0; rounds--) {
        hash = digest(sort(numbers(count, rounds)), hash);
    }
    return hash;
}

static Cell *append(const Cell *list, Cell *tail) {
    Cell *first = NULL;
    Cell **end = &first;
    for (; list; list = list->rest) {
        *end = cell_new(list->value);
        end = &(*end)->rest;
    }
    *end = tail;
    return first;
}

static uint64_t appending(uint64_t count, uint64_t rounds) {
    const Cell *list = numbers(count, 1);
    uint64_t hash = 0;
    while (rounds-- > 0) {
        Cell *last = cell_new(rounds);
        last->rest = NULL;
        hash = digest(append(list, last), hash);
    }
    return hash;
}

static uint64_t mapping(uint64_t count, uint64_t rounds) {
    Cell *list = numbers(count, 1);
    for (; rounds > 0; rounds--) {
        for (Cell *cell = list; cell; cell = cell->rest) {
            cell->value = cell->value / 2 + 7919;
        }
    }
    return digest(list, 0);
}

static uint64_t counting(uint64_t count) {
    uint64_t sum = 0;
    while (count-- > 0) {
        sum += count % 7;
    }
    return sum;
}

static uint64_t collatz(uint64_t count) {
    uint64_t sum = 0;
    for (; count > 0; count--) {
        for (uint64_t n = count; n != 1; sum++) {
            n = n % 2 == 0 ? n / 2 : 3 * n + 1;
        }
    }
    return sum;
}

int main(int count, char **words) {
    if (count < 3) {
        return 2;
    }
    uint64_t first = strtoull(words[2], NULL, 10);
    uint64_t second = count > 3 ? strtoull(words[3], NULL, 10) : 0;
    uint64_t result = !strcmp(words[1], "sorting")     ? sorting(first, second)
                      : !strcmp(words[1], "appending") ? appending(first, second)
                      : !strcmp(words[1], "mapping")   ? mapping(first, second)
                      : !strcmp(words[1], "counting")  ? counting(first)
                                                       : collatz(first);
    printf("%llu\n", (unsigned long long)result);
    return 0;
}
