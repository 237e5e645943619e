// Values of any sort to test with: the smallest ones in order, and seeded random ones.
// Members of a loose sort are the numbers from 0.
#ifndef ASPIK_PROVE_SAMPLES_H
#define ASPIK_PROVE_SAMPLES_H

#include "base/random.h"
#include "eval/value.h"

typedef struct Sampler Sampler;

// A sampler for which every loose sort has `loose_size` members.
Sampler *sampler_new(int loose_size);

// Makes the numerals in the term, and in the definitions that it reaches, likely in large values.
void sampler_add_constants(Sampler *sampler, Term *term);

// The numerals added so far, each once.
ValueList sampler_constants(const Sampler *sampler);

// Whether the sort has a value that can be made.
bool sampler_can_make(Sampler *sampler, Sort *sort);

// The sort's `count` smallest values, smallest first; fewer only if it has no more.
ValueList sampler_smallest(Sampler *sampler, Sort *sort, int count);

// Whether the sort has at most `most` values; if so, lists them all.
bool sampler_all(Sampler *sampler, Sort *sort, int most, ValueList *values);

// A value of about `size` constructors or fewer, whose numbers are at most about `size`.
// The sampler must be able to make one.
Value sampler_random(Sampler *sampler, Random *random, Sort *sort, int size);

// The same, but numbers are often huge: near the added constants, or near powers of two.
Value sampler_random_large(Sampler *sampler, Random *random, Sort *sort, int size);

// The sort of a row of values for one or more variables, so that rows are made like any value.
Sort *samples_row_sort(TermList variables);

// The values in such a row.
const Value *samples_row_values(const Value *row, TermList variables);

// Whether the value, as a tree, has more than `most` parts. Sharing lets a few steps build a value
// that would take for ever to hash or print.
bool samples_is_larger(Value value, int most);

// Values that are a little simpler than this one, the simplest first.
ValueList sampler_shrink(Sampler *sampler, Value value, Sort *sort);

#endif
