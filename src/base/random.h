// Seeded random numbers, the same on every machine.
#ifndef ASPIK_BASE_RANDOM_H
#define ASPIK_BASE_RANDOM_H

#include <stdint.h>

// Any state is a good seed.
typedef struct Random {
    uint64_t state;
} Random;

// Folds a value into a hash so that every bit depends on both.
static inline uint64_t hash_mix(uint64_t hash, uint64_t value) {
    uint64_t mixed = (hash ^ (hash >> 29)) * 0xbf58476d1ce4e5b9U + value;
    mixed = (mixed ^ (mixed >> 31)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 32);
}

// The next 64 bits.
static inline uint64_t random_next(Random *random) {
    random->state += 0x9e3779b97f4a7c15U;
    return hash_mix(random->state, 0);
}

// A number from 0 to `bound - 1`.
static inline int random_below(Random *random, int bound) {
    return (int)(random_next(random) % (uint64_t)bound);
}

#endif
