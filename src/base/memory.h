// Collected memory. Nothing is freed by hand, and running out reaches the memory limit.
// GMP and isl stay on malloc: isl keeps GMP numbers in blocks that the collector does not scan.
#ifndef ASPIK_BASE_MEMORY_H
#define ASPIK_BASE_MEMORY_H

#include <stddef.h>

// Zeroed memory that may hold pointers.
void *memory_allocate(size_t size);

// Uninitialized memory that the collector does not scan.
void *memory_allocate_bytes(size_t size);

// A copy of `size` bytes that may hold pointers.
void *memory_copy(const void *original, size_t size);

// Caps the heap and the interpreter's stack; past the cap the memory limit is reached.
void memory_set_limit(size_t bytes);

// The cap in force.
size_t memory_limit(void);

// Makes room for about this many bytes that will stay in use, so that no time goes into collecting.
void memory_expect(size_t bytes);

// A hint for a large block that will be used all over: small pages would cost a third more time.
void memory_prefer_huge_pages(void *block, size_t bytes);

// Reaches the memory limit.
_Noreturn void memory_exhausted(void);

// Starts the collector on a stack deep enough for any term within the limits, and returns
// what `work` returns. Every program that links libaspik.a runs inside one call of this.
int memory_run(int (*work)(void *context), void *context);

#define NEW(Type) ((Type *)memory_allocate(sizeof(Type)))
#define NEW_ARRAY(Type, count) ((Type *)memory_allocate(sizeof(Type) * (size_t)(count)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
