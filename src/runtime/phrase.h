// A term that a built program was given: its text, its nodes, and complaints about it.
#ifndef ASPIK_RUNTIME_PHRASE_H
#define ASPIK_RUNTIME_PHRASE_H

#include "runtime/signature.h"

// For code that runs once for each word of a term or less. It keeps the C compiler quick.
#if defined(__OPTIMIZE__) && !defined(__clang__)
#define RT_BRIEF __attribute__((noinline, optimize("Og")))
#else
#define RT_BRIEF __attribute__((noinline))
#endif

// Bytes of the text.
typedef struct RtPlace {
    int start;
    int length;
} RtPlace;

// Nodes stand in the order of evaluation: the arguments, then their call.
typedef struct RtNode {
    RtPlace place;
    int count; // of arguments
    int first; // the first node of the subterm that this one ends
    int op;    // the first row with its name; once overloading is resolved, the row that is meant
    int guard; // the `and` or `or` whose left operand this is, else 0
    // A tuple that is no argument is taken part by part, as the program may not know its sort.
    int opened; // how many outer tuples start here
    bool is_outer_tuple;
    bool is_part; // the whole term or a component of an outer tuple, and no outer tuple itself
} RtNode;

typedef struct RtPhrase {
    const RtSignature *signature;
    const char *origin; // stands for a file name in complaints
    long line;          // where the text starts
    const char *text;   // followed by NUL
    int length;
    RtNode *nodes;
    int node_count;
    int node_capacity;
} RtPhrase;

// The argument before this one.
RT_INLINE int rt_previous_argument(const RtPhrase *phrase, int argument) {
    return phrase->nodes[argument].first - 1;
}

// Prints `ORIGIN:LINE:COLUMN: error: ...` with the text underlined, and returns false.
RT_API RT_BRIEF __attribute__((format(printf, 3, 4))) bool
rt_complain(const RtPhrase *phrase, RtPlace place, const char *format, ...);

// Makes room in a full array that holds no values, and returns the array to use from now on.
RT_API RT_BRIEF void *rt_enlarge(void *items, int *capacity, size_t item_size);

#endif
