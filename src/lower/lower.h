// Turns a program into loops. Every decision about the generated code is made in this folder.
#ifndef ASPIK_LOWER_LOWER_H
#define ASPIK_LOWER_LOWER_H

#include "core/program.h"

typedef struct Module Module;

typedef struct LowerOptions {
    // Also make entries that may destroy their arguments, for a caller who owns them.
    bool has_owning_entries;
} LowerOptions;

// The loop form of the exports and all that they reach, none of which may be loose.
Module *lower_program(Program *program, LowerOptions options);

// What became of an op's recursion, as seen by a caller who keeps its arguments or, with
// `is_owning`, by one who gives them up. All is false for an op that is not recursive.
typedef struct Lowering {
    bool is_recursive;
    bool has_loop;              // some call became a jump
    bool passes_destination;    // some call under constructors became a jump
    bool accumulates;           // some call under an addition became a jump
    bool reverses_pointers;     // some call finds its way back through the cells that it walks
    bool has_frames;            // some call needs a heap frame, so extra space grows with the depth
    int frame_words;            // of the largest frame
    bool reuses_cells;          // some cell is changed in place
    OpList callees_with_frames; // other ops that it reaches and that have frames
} Lowering;

// The op must be an export, or be called by one.
Lowering lowering_of(Module *module, Op *op, bool is_owning);

#endif
