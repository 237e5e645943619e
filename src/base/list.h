// Growable typed arrays. `typedef LIST(Op *) OpList;` declares one; `{0}` is empty.
// Assigning a list shares its items: use LIST_APPEND on an empty list for a copy that may grow.
#ifndef ASPIK_BASE_LIST_H
#define ASPIK_BASE_LIST_H

#include "base/memory.h"

#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items;                                                                               \
        int count;                                                                                 \
        int capacity;                                                                              \
    }

// Makes room for one more item, and returns the array to use from now on.
void *list_grow(void *items, int count, int *capacity, size_t item_size);

// Adds an item at the end. The item is computed first, so it may come from code that pushes too.
#define LIST_PUSH(list, ...)                                                                       \
    do {                                                                                           \
        __typeof__(*(list).items) pushed_ = (__VA_ARGS__);                                         \
        if ((list).count >= (list).capacity) {                                                     \
            (list).items =                                                                         \
                list_grow((list).items, (list).count, &(list).capacity, sizeof pushed_);           \
        }                                                                                          \
        (list).items[(list).count++] = pushed_;                                                    \
    } while (0)

#define LIST_APPEND(list, other)                                                                   \
    for (int appended_ = 0; appended_ < (other).count; appended_++)                                \
    LIST_PUSH(list, (other).items[appended_])

#define LIST_POP(list) ((list).items[--(list).count])
#define LIST_LAST(list) ((list).items[(list).count - 1])

// `FOR_EACH (Op *, op, ops) { ... }` visits each item, those pushed meanwhile too.
// `break` and `continue` work as in any loop.
#define FOR_EACH(Type, item, list)                                                                 \
    for (int item##_index = 0, item##_going = 1; item##_going && item##_index < (list).count;      \
         item##_index++)                                                                           \
        for (Type item = (item##_going = 0, (list).items[item##_index]); !item##_going;            \
             item##_going = 1)

typedef LIST(int) IntList;
typedef LIST(const char *) StringList;

#endif
