#include "base/list.h"

#include <limits.h>
#include <string.h>

void *list_grow(void *items, int count, int *capacity, size_t item_size) {
    if (count > INT_MAX / 2) {
        memory_exhausted();
    }
    int wanted = count < 2 ? 3 : count * 2 + 1;
    void *grown = memory_allocate((size_t)wanted * item_size);
    if (count > 0) {
        memcpy(grown, items, (size_t)count * item_size);
    }
    *capacity = wanted;
    return grown;
}
