// Which locals will still be read at each point of a body.
#ifndef ASPIK_LOWER_LIVENESS_H
#define ASPIK_LOWER_LIVENESS_H

#include "lower/form.h"

// Some locals of one body.
typedef struct LocalSet LocalSet;

// Each ignores constants and NULL.
LocalSet *local_set_new(void);
bool local_set_has(const LocalSet *set, const Local *local);
void local_set_add(LocalSet *set, const Local *local);
void local_set_add_all(LocalSet *set, LocalList locals);

// The members in the order in which they were made.
LocalList local_set_list(const LocalSet *set, const Body *body);

// For each block, what is live on the way in: its own parameters are not.
LocalSet **liveness_of_blocks(const Body *body);

// What is live once the block's end has read its operands.
LocalSet *liveness_at_exit(LocalSet *const *of_blocks, const Block *block);

// What is live before each step of the block, then before its end.
LocalSet **liveness_of_steps(LocalSet *const *of_blocks, const Block *block);

#endif
