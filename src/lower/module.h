// The state of lowering, and its passes in the order in which they run. An op is lowered when it
// is first asked for.
#ifndef ASPIK_LOWER_MODULE_H
#define ASPIK_LOWER_MODULE_H

#include "core/call_graph.h"
#include "lower/form.h"
#include "lower/lower.h"

// An op's body before modes are chosen, and the routines made from it.
typedef struct Draft {
    Op *op;
    Body *body;
    bool is_inlined;
    bool has_leap;
    int size;       // in steps and blocks
    int cache_bits; // see Routine
    bool is_cached;
    TermList table;    // all its results, or none; see finite_tabulate
    bool has_effects;  // reaches a STEP_RUNTIME
    bool may_run_on;   // reaches a recursion that is not known to end
    bool keeps_cells;  // and one that may store its operands
    bool *wants_owned; // of each parameter: whether that mode could change the code
    bool *wants_lent;
    RoutineList routines;
} Draft;

struct Module {
    Program *program;
    LowerOptions options;
    Layouts *layouts;
    CallGraph graph;
    Map constants;         // Term * -> Local *
    Map flattened;         // Op * -> Definition *
    Map specials;          // Op * -> Map * from a constructor to the op specialized for it
    Map calls_recursion;   // Op * -> itself or NULL
    Map drafts;            // Op * -> Draft *
    Map entries[2];        // Op * -> Routine *, borrowing and owning
    RoutineList unsettled; // routines whose modes and results must be looked at again
    struct Interpreter *interpreter; // fills tables
    int64_t tabulating_steps;
};

// The finished routine through which callers outside reach an export.
Routine *module_entry(Module *module, Op *op, bool is_owning);

// What a settled routine calls or repeats, once for each place.
RoutineList routine_callees(const Routine *routine);

// The draft of a defined op.
Draft *module_draft(Module *module, Op *op);

// Whether a call of `callee` in the definition of `caller` can lead back there.
bool module_is_recursive_call(const Module *module, const Op *caller, const Op *callee);

// Whether a call in the definition of `caller` might never end. Such a call is not moved ahead of
// one that could fail: the meaning would be the same, but the user would wait for no error.
bool module_may_run_on(Module *module, const Op *caller, Op *callee);

// specialize.c: the op's planned definition with its patterns as decision trees.
const Definition *specialize_flat_definition(Module *module, Op *op);

// specialize.c: whether cells that were just built for the arguments select a small clause.
bool specialize_selects_small_clause(Module *module, Op *op, LocalList arguments);

// specialize.c: if the op starts by taking apart an argument that was just built, an op of the same
// group that takes its fields instead, as `arguments` then has them. Otherwise the op itself.
Op *specialize_call(Module *module, Op *op, LocalList *arguments);

// translate.c: the body of a defined op, or of the entry of any op. `work` receives how many terms
// were visited.
Body *translate_definition(Module *module, Op *op, int *work);
Body *translate_entry(Module *module, Op *op);

// schedule.c: drops the steps that nothing needs, moves others into the branch that needs them,
// and delays recursive calls where that makes them the last thing to do.
void schedule_body(Module *module, Op *op, Body *body);

// schedule.c: only drops steps.
void schedule_drop_unused(Module *module, Body *body);

// leap.c: makes each call of the op to itself that only counts stand for as many as would follow
// it. Tells whether there was one, and so whether the body is to be scheduled again.
bool leap_over_counting(Module *module, Op *op, Body *body);

// finite.c: whether the op's arguments and result are each a packed word.
bool finite_has_packed_signature(Module *module, const Op *op);

// finite.c: if the op is on a few bits and always has a value, its results. The index is the bits
// of the arguments, the first lowest; where these are no values the entry is NULL.
TermList finite_tabulate(Module *module, const Draft *draft);

// demand.c: sets the effects and the wanted modes of the drafts of a group.
void demand_find(Module *module, const CallGroup *group);

// ownership.c: the routine for these modes, or for weaker ones. Each new routine joins `unsettled`.
Routine *ownership_routine(Module *module, Op *op, const Mode *modes);

// A routine for this body, which joins `unsettled`.
Routine *ownership_add(Module *module, Op *op, Body *body, const Mode *modes);

// Chooses the callee of every call in the unsettled routines and in all that they come to call.
void ownership_settle(Module *module);

// Adds STEP_RECYCLE to a settled routine wherever a cell that it owns dies.
void ownership_recycle(Module *module, Routine *routine);

// recursion.c: turns the calls among the function's routines into jumps and frames.
void recursion_remove(Module *module, Function *function);

// quick.c: gives the function a quick loop if it can have one.
void quick_add(Module *module, Function *function);

// fold.c: counts uses, and marks the locals that need no variable.
void fold_routine(Module *module, Routine *routine);

#endif
