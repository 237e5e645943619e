// What the parts of the emitter share.
#ifndef ASPIK_EMIT_WRITER_H
#define ASPIK_EMIT_WRITER_H

#include "emit/emit.h"
#include "lower/module.h"

// C names that are given out once each.
typedef struct Namespace {
    Map taken; // interned name -> the next number to try after it
    Map names; // what is named -> its name
} Namespace;

struct Emitter {
    Module *module;
    Namespace globals;
    Map runtime;    // interned names of the runtime files asked for
    Map described;  // Sort * -> the name of its description
    Map enumerated; // the sorts whose constructors have C names
    Map constants;  // Term * -> an expression for its static data
    Map written;    // Function *
    Map widths;     // interned names of the structures for several results
    Text declarations;
    Text descriptions;
    Text functions;
};

// The C function being written.
typedef struct Writer {
    Emitter *emitter;
    const Function *function;
    const Routine *routine;
    Namespace locals;
    Text text;
    int depth;        // of braces
    int *weights;     // for each block of the routine, the size of all that it dominates
    BlockList *joins; // for each block, the joins that it dominates directly
    Map labels;       // blocks and routines that a goto names -> the label
    StringList results;
    StringList holes;
    bool has_return;
    const char *attribute; // of the C function, with a space after it
    const char *variant;   // ends the names of the functions that give cells and frames
} Writer;

// names.c: a new name with this stem, and a new local one that is like the spec's name.
const char *namespace_fresh(Namespace *space, const char *stem);
const char *namespace_fresh_local(Namespace *space, const char *name);

// names.c: the C function of a routine, and the variable of a local.
const char *routine_name(Emitter *emitter, const Routine *routine);
const char *local_name(Writer *writer, const Local *local);

// sorts.c: a C name for the constructor's code.
const char *constructor_code(Emitter *emitter, const Op *constructor);

// sorts.c: writes the descriptions that were asked for.
void write_descriptions(Emitter *emitter);

// constants.c: a constant C expression for a value.
const char *constant_text(Emitter *emitter, Term *value);

// look_up.c: a C expression that reads the result of a tabulated op.
const char *look_up_text(Emitter *emitter, Op *op, StringList operands);

// expressions.c: C expressions for a local, its negation, and what a step computes, loads or calls.
const char *local_text(Writer *writer, const Local *local);
const char *negation_text(Writer *writer, const Local *condition);
const char *step_text(Writer *writer, const Step *step);

// expressions.c: the locals with commas between, and the runtime's function for an operation.
const char *arguments_text(Writer *writer, LocalList arguments);
const char *operation_function(const Writer *writer, Operation operation);

// expressions.c: a word of the cell that a constructor made, as something to read or assign.
const char *word_text(Writer *writer, const Local *cell, const Op *constructor, int place);

// expressions.c: whether the local's expression reads the variable.
bool local_reads(const Local *local, const Local *variable);

// statements.c: a line at the current depth, one that opens a brace, and a closing brace.
void write_line(Writer *writer, const char *format, ...) PRINTF_LIKE(2, 3);
void write_open(Writer *writer, const char *format, ...) PRINTF_LIKE(2, 3);
void write_close(Writer *writer);

// statements.c: a label, and the body of the current routine.
void write_label(Writer *writer, const char *label);
void write_body(Writer *writer);

// transfers.c: the ways out of a body. `write_repeat` leaves out its jump if `falls_through`.
void write_repeat(Writer *writer, const End *end, bool falls_through);
void write_return(Writer *writer, LocalList values);
void write_framed_call(Writer *writer, const Step *call);

// transfers.c: what a function with frames, holes or an offset has before and after its bodies.
void write_transfer_variables(Writer *writer);
void write_dispatch(Writer *writer);

// quick_loop.c: the function's quick loop, the jump out of it, and a step that may take that jump.
void write_quick_loop(Writer *writer);
void write_leave(Writer *writer);
void write_leaving_step(Writer *writer, const Step *step);

// quick_loop.c: the C type of a local of the current routine.
const char *local_type(const Writer *writer, const Local *local);

// functions.c: the C type of this many results.
const char *results_type(Emitter *emitter, int width);

// functions.c: writes the function after all that it calls, unless that has been done.
void write_function(Emitter *emitter, const Function *function);

#endif
