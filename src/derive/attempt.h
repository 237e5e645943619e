// One command on its way: what it may ask, and how it ends. Nothing here touches the derivation;
// the stage of an attempt that succeeds becomes the next one.
#ifndef ASPIK_DERIVE_ATTEMPT_H
#define ASPIK_DERIVE_ATTEMPT_H

#include "derive/stage.h"
#include "prove/prover.h"

// A step may not make a definition larger than this many nodes.
enum { DEFINITION_SIZE_MOST = 20000 };

typedef struct Attempt {
    Derivation *derivation;
    Stage *stage;
    Reply *reply;
    Span command;
    Span rest;                 // of the command, not read yet
    const char *usage;         // the command's form, for a message
    const char *line;          // for the script, if this turns out to be a step
    bool is_step;              // `stage` has changed
    int moves;                 // by UNDO and REDO
    const StringList *listing; // by SHOWLAWS
    bool is_exploring;         // most of what is shown now will not be used, so it is no ground
    Budget definedness;        // for all the questions whether a term has a value
    Prover *prover;            // made on first use
} Attempt;

// An attempt at the current stage. The command may be no place, for questions alone.
Attempt *attempt_new(Derivation *derivation, Span command);

// Refuses the command. Returns false, for the caller to return.
bool attempt_refuse(Attempt *attempt, const char *format, ...) PRINTF_LIKE(2, 3);

// Adds a line to the refusal, or what the prover found: a counterexample or where it stuck.
void attempt_note(Attempt *attempt, const char *format, ...) PRINTF_LIKE(2, 3);
void attempt_note_judgement(Attempt *attempt, Judgement judgement);

// Says why the step keeps the meaning.
void attempt_ground(Attempt *attempt, const char *format, ...) PRINTF_LIKE(2, 3);

// A new prover that knows the spec and these proved laws, and has seen no other question.
Prover *prover_with_laws(Spec *spec, PropList laws);

// The attempt's own such prover.
Prover *attempt_prover(Attempt *attempt);

// Asks it whether the goal follows from the condition, which may be NULL.
Judgement attempt_prove(Attempt *attempt, Formula *condition, Formula *goal, int64_t steps);

// The current definition of a defined op, as printed.
const Definition *attempt_definition(Attempt *attempt, Op *op);

// What the command's terms may name.
Setting attempt_setting(const Attempt *attempt);

// Refuses the command if one of the ops has been deleted.
bool attempt_may_use(Attempt *attempt, OpList ops);

// Each changes the stage; the caller has shown that the meaning stays. They refuse a definition
// that is too large or calls a deleted op.
bool attempt_add_version(Attempt *attempt, Op *op, const Definition *definition);
bool attempt_add_body(Attempt *attempt, Op *op, Term *body);
bool attempt_add_op(Attempt *attempt, Op *op);
bool attempt_choose_version(Attempt *attempt, Op *op, int number);

// The term in backquotes for a message, cut short if it is long.
const char *term_quoted(Term *term);

// Both formulas; either may be NULL.
Formula *formula_both(Formula *left, Formula *right);

#endif
