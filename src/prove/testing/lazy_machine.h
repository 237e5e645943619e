// Lazy evaluation over inputs with holes. A hole is filled only when a result depends on it, and
// each result knows on which of those choices it depends.
// The machine is a guide: it skips what a strict meaning would evaluate, and has small numbers
// only.
#ifndef ASPIK_PROVE_LAZY_MACHINE_H
#define ASPIK_PROVE_LAZY_MACHINE_H

#include "prove/testing/lazy_code.h"
#include "prove/testing/model.h"

// A set of choices, by the order in which they were made. The top bit stands for all later ones.
typedef unsigned __int128 ChoiceSet;

enum { CHOICE_SET_TOP = 127, HOLE_OPEN = -1 };

// The set of one choice.
static inline ChoiceSet choice_set_of(int level) {
    return (ChoiceSet)1 << (level < CHOICE_SET_TOP ? level : CHOICE_SET_TOP);
}

typedef struct Hole Hole;
struct Hole {
    Sort *sort;
    int depth;
    int level;     // which choice filled it, or HOLE_OPEN
    long number;   // the number, or the constructor's index
    Hole **fields; // of that constructor
};

// Fills an open hole, and tells whether it could.
typedef bool (*HoleFiller)(void *context, Hole *hole);

typedef struct LazyMachine LazyMachine;

typedef enum LazyVerdict {
    LAZY_TRUE,
    LAZY_FALSE,
    LAZY_UNDEFINED,
    LAZY_STOPPED, // out of fuel, out of small numbers, or at a hole that could not be filled
} LazyVerdict;

typedef struct LazyRun {
    Hole **inputs;
    int input_count;
    HoleFiller fill;
    void *context;
    int64_t fuel;      // steps; what is left after the run
    bool looks_ahead;  // when `a` decides `a and b`, tries whether `b` does so by earlier choices
    ChoiceSet reasons; // after the run: the choices that settle a true or false verdict
} LazyRun;

// A machine for one boolean function.
LazyMachine *lazy_machine_new(Model *model, const LazyFunction *function);

// Evaluates the function from the start.
LazyVerdict lazy_machine_run(LazyMachine *machine, LazyRun *run);

#endif
