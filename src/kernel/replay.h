// The rules of inference. For kernel.c alone.
#ifndef ASPIK_KERNEL_REPLAY_H
#define ASPIK_KERNEL_REPLAY_H

#include "kernel/kernel.h"

// Replays the refutation of one of the claims, and adds the theorems that it uses to the set.
// Returns what was wrong, or NULL.
const char *replay_claim(Kernel *kernel, ClaimList claims, int index, Map *uses);

#endif
