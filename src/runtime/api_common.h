// The part of every generated header that does not depend on the spec. The api_ files are patterns:
// the lines between their markers are copied with the library's prefix in place of `Prefix`, the
// sort's name in place of `Sort`, and its description in place of `DESCRIPTION`.
#ifndef ASPIK_RUNTIME_API_COMMON_H
#define ASPIK_RUNTIME_API_COMMON_H

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

// PATTERN START
// Values never change, are passed by copy, and are not freed by hand: libgc takes back those that
// nothing holds. Local and static variables hold a value, and so does memory from
// Prefix_roots_new. Memory from malloc or new, and thread-local variables, do not.
//
// A function that returns a status stores its results only if that is Prefix_OK. A result may be
// stored over an argument. After any failure the library and all values are still good.
typedef enum Prefix_status_t {
    Prefix_OK = 0,
    Prefix_INVALID = 1,      // a number out of range, wrong digits, or another constructor
    Prefix_UNDEFINED = 3,    // the op has no value for these arguments
    Prefix_LIMIT = 4,        // the memory limit was reached
    Prefix_WRITE_FAILED = 5, // see errno
    Prefix_WRONG_THREAD = 6  // see Prefix_allow_threads
} Prefix_status_t;

// The strings are constants.
typedef struct Prefix_failure_t {
    Prefix_status_t status;
    const char *reason; // such as "division by zero"
    const char *op;     // in whose definition the value is undefined, or NULL
    const char *file;   // where that is written, or NULL
    int line;
} Prefix_failure_t;

// The calling thread's latest failure; before the first, its status is Prefix_OK.
Prefix_failure_t Prefix_last_failure(void);

// Caps the collected heap, which all users of libgc in the process share. 0 is the default: half
// of the machine's memory, and at most 4 GB.
Prefix_status_t Prefix_set_memory_limit(size_t bytes);
size_t Prefix_memory_limit(void);

// Zeroed memory that holds the values stored in it until it is freed; NULL on failure.
void *Prefix_roots_new(size_t bytes);
void Prefix_roots_free(void *roots);

// Tunes libgc for generated code, which halves the size of list cells. Call it before all else, and
// only if nothing but generated libraries uses libgc in this process.
void Prefix_tune_collector(void);

// Lets every thread call the library; calls then take turns. Call it on the main thread, before the
// others do. A thread holds values only from its first call that can allocate.
Prefix_status_t Prefix_allow_threads(void);
// PATTERN END

#endif
