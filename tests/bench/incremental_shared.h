// What the C programs of bench_incremental.py share. Numbers are unchecked machine words.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef uint64_t Word;

enum { PRIME = 1000003 };

typedef struct List {
    Word head;
    struct List *tail;
} List;

typedef struct Example {
    const char *name;
    Word (*run)(Word first, Word second);
} Example;

static inline void *allocate(size_t count, size_t size) {
    void *block = calloc(count, size);
    if (!block) {
        abort();
    }
    return block;
}

static inline Word *noise(Word count, Word seed) {
    Word *numbers = allocate(count + 1, sizeof *numbers);
    for (Word i = 0; i < count; i++, seed = seed * 48271 % 2147483647) {
        numbers[i] = seed % 1009;
    }
    return numbers;
}

static inline List *noise_list(Word count, Word seed) {
    Word *numbers = noise(count, seed);
    List *cells = allocate(count + 1, sizeof *cells);
    for (Word i = 0; i < count; i++) {
        cells[i] = (List){numbers[i], i + 1 < count ? &cells[i + 1] : NULL};
    }
    free(numbers);
    return cells;
}

static inline Word digest(const List *list) {
    Word hash = 0;
    for (; list; list = list->tail) {
        hash = (hash * 31 + list->head) % PRIME;
    }
    return hash;
}

// The arguments are an example's name and two numbers.
static inline int run_example(const Example *examples, int count, char **arguments) {
    for (; count == 4 && examples->name; examples++) {
        if (strcmp(examples->name, arguments[1]) == 0) {
            Word value =
                examples->run(strtoull(arguments[2], NULL, 10), strtoull(arguments[3], NULL, 10));
            printf("%llu\n", (unsigned long long)value);
            return 0;
        }
    }
    return 2;
}
