// The loop form: blocks of simple steps over typed locals, each of which is set in one place.
// The blocks of a body form no cycle. Loops come from END_REPEAT and from calls with a Frame,
// which start a body of the same C function afresh.
#ifndef ASPIK_LOWER_FORM_H
#define ASPIK_LOWER_FORM_H

#include "lower/layout.h"

typedef struct Local Local;
typedef struct Step Step;
typedef struct Block Block;
typedef struct Routine Routine;
typedef struct Function Function;

typedef LIST(Local *) LocalList;
typedef LIST(Step *) StepList;
typedef LIST(Block *) BlockList;
typedef LIST(Routine *) RoutineList;

// One word. Counts and naturals are the same to the loop form, so either sort may stand for both.
struct Local {
    int id;           // its position among the body's locals; -1 for a constant
    const char *name; // from the spec, or NULL
    Sort *sort;
    Term *constant; // a value; equal constants are one Local
    Step *origin;   // NULL for a constant or a parameter
    int use_count;  // set last, like the next
    bool is_folded; // computed where it is used
};

// What STEP_COMPUTE does. None can fail: a divisor has been tested.
typedef enum Operation {
    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_MONUS,
    OPERATION_DECREASE, // of a natural by one that is no greater
    OPERATION_MULTIPLY,
    OPERATION_DIVIDE,
    OPERATION_MODULO,
    OPERATION_NAT_DIVIDE,
    OPERATION_NAT_MODULO,
    OPERATION_MINIMUM,
    OPERATION_MAXIMUM,
    OPERATION_ABSOLUTE,
    OPERATION_LESS,
    OPERATION_SAME_WORD,
    OPERATION_SAME_NUMBER,
    OPERATION_SAME_CELLS,
    OPERATION_NOT,
    OPERATION_IS,       // whether `op` made the value
    OPERATION_PACK,     // applies `op`, a constructor of a packed sort
    OPERATION_UNPACK,   // its field `field`
    OPERATION_LOOK_UP,  // applies `op` by reading the table in its draft
    OPERATION_EXTERNAL, // `op`, which is external and pure
} Operation;

typedef enum StepKind {
    STEP_COMPUTE,
    STEP_LOAD,       // field `field` of a cell of `op`
    STEP_CONSTRUCT,  // a cell of `op`; a NULL operand is left for a hole
    STEP_CALL,       // of `op`, with spread arguments and results
    STEP_RUNTIME,    // a call of the external `op`, never dropped, moved or shared
    STEP_RECYCLE,    // frees the operand's cell, which `op` made
    STEP_FILL,       // writes the operand to hole `field`
    STEP_ACCUMULATE, // adds the operand to whatever will be returned
} StepKind;

// A cell that nothing refers to any more, and that a step uses for its own ends.
typedef struct Spare {
    Local *local;
    Op *constructor;
} Spare;

// A local kept in a word of a frame or cell during a call.
typedef struct Saved {
    Local *local;
    int place;
    bool is_there; // the word holds it already
} Saved;

// Where the function keeps what it needs after a recursive call.
typedef enum FrameKind {
    FRAMES_NONE,
    FRAMES_STACK,    // on its stack in the heap
    FRAMES_COUNTED,  // nowhere, as it needs nothing: a count of the pending calls is enough
    FRAMES_LINKED,   // in a dead cell of the argument, linked to the one before
    FRAMES_REVERSED, // in a live cell, whose link points backwards until the call returns
} FrameKind;

typedef struct Frame {
    int site; // tells the function's calls apart
    LIST(Saved) saved;
    // On the stack, in this order: `saved`, the offset, the holes, the results, the site.
    int words;
    int offset_place; // -1 if the offset is not saved
    int hole_count;   // saved from `hole_place` on
    int hole_place;
    int result_place; // with holes, the callee writes its results here
    // In a cell:
    Spare cell;
    int link_place;
    StepList reloads; // the loads to repeat once a reversed cell is whole again
} Frame;

struct Step {
    StepKind kind;
    LocalList results;
    LocalList operands;
    Operation operation;
    Op *op;
    int field;
    bool may_leave; // a quick loop, if its result does not fit
    Routine *callee;
    Frame *frame;      // of a call within the same C function
    Spare reused;      // by a construction, in place of a new cell
    bool *is_in_place; // for each operand, whether the reused cell holds it already
};

// Where a result of the next turn goes: into a field of a new cell, or where result `hole` would.
typedef struct Aim {
    Local *cell;
    Op *constructor;
    int field;
    int hole;
} Aim;

typedef LIST(Aim) AimList;

typedef enum EndKind {
    END_JUMP,   // the operands become the target's parameters
    END_IF,     // to the first target if the operand is true
    END_SWITCH, // a target for each of `constructors`, then perhaps one for all others
    END_RETURN,
    END_FAIL,
    END_REPEAT, // starts `callee`, of the same C function, on the operands
    END_LEAVE,  // from a quick loop to the general one
} EndKind;

// A target of END_IF or END_SWITCH has no other way in.
typedef struct End {
    EndKind kind;
    LocalList operands;
    BlockList targets;
    OpList constructors;
    Blame blame;
    Routine *callee;
    AimList aims; // for each result of the callee; none if all stay
} End;

struct Block {
    int id; // its position in the body
    LocalList parameters;
    StepList steps;
    End end;
    bool is_join;     // reached by END_JUMP
    Block *dominator; // the nearest block that every way here passes; NULL for the first
    Block *shortcut;  // a farther one, for quick searches
    int depth;        // how many dominate it
};

typedef struct Body {
    BlockList blocks; // each before those that it leads to; the first has the op's parameters
    LocalList locals;
    SortList results;
} Body;

// What a routine may do with the spine of an argument.
typedef enum Mode {
    MODE_SHARED, // only read it
    MODE_LENT,   // change it and put it back: nothing else looks at it meanwhile
    MODE_OWNED,  // anything: nothing else will ever look at it
} Mode;

// An op compiled for one choice of modes.
struct Routine {
    Op *op;
    Body *body;
    Mode *modes;       // of each parameter
    bool *is_unshared; // of each result: whether the caller owns it
    bool is_entry;     // takes an array of arguments, and spreads nothing
    bool is_cached;    // a constant, computed once
    bool adds_offset;  // to what it returns
    bool is_unsettled; // its callees have yet to be chosen, or chosen again
    int cache_bits;    // if not 0, results are kept for arguments of at most this many bits
    bool is_quick;     // its numbers are machine integers
    RoutineList callers;
    Function *function;
};

// Routines that call each other, as one C function.
struct Function {
    RoutineList routines;
    int width;      // the most results that one has
    int hole_count; // 0, or `width` if results are written through pointers
    bool has_offset;
    bool has_loop;
    bool reuses_cells;
    Routine *quick; // a copy of the only routine's loop that runs first, or NULL
    FrameKind frames;
    LIST(Step *) sites; // the calls with frames
};

// Each makes a new part of the body.
Local *body_add_local(Body *body, const char *name, Sort *sort);
Block *body_add_block(Body *body, Block *dominator);

// The parameters of the first block.
LocalList body_parameters(const Body *body);

// A copy that shares only constants with the original.
Body *body_copy(const Body *body);

// Whether every way to `block` passes `dominator`. A block dominates itself.
bool block_dominates(const Block *dominator, const Block *block);

// The nearest block that dominates both.
Block *block_common_dominator(Block *left, Block *right);

// A step with one operand and no results, in no block yet.
Step *step_on(StepKind kind, Local *operand);

// Whether the local is the result of this operation.
bool local_is_computed(const Local *local, Operation operation);

// The position of the local in the list, or -1.
int locals_index(LocalList locals, const Local *local);

#endif
