// Adds steps to a body, leaving out those whose result is already known: from constants, from an
// equal step on every way here, or from the branches that were taken.
#ifndef ASPIK_LOWER_BUILDER_H
#define ASPIK_LOWER_BUILDER_H

#include "lower/module.h"

// Something that may be known, named by a sequence of pointers.
typedef struct Question Question;

typedef struct Builder {
    Module *module;
    Body *body;
    Block *block; // where steps go; NULL where no way leads
    Question *questions;
} Builder;

// A block that has no end yet, with the values that it hands on.
typedef struct Exit {
    Block *block;
    LocalList values;
} Exit;

typedef LIST(Exit) ExitList;

// The two sides of a test; NULL for one that cannot be taken.
typedef struct Fork {
    Block *yes;
    Block *no;
} Fork;

// builder.c: knowledge and control.

// A builder that knows nothing, at the end of a block or at the start of a new body.
Builder builder_in(Module *module, Body *body, Block *block);
Builder builder_new(Module *module);

// The question named by `topic` and `subject`, and one that goes on from another.
Question *question_about(Builder *builder, const void *topic, const void *subject);
Question *question_with(Question *question, const void *detail);

// Records an answer for this block and those that it dominates, and finds one or NULL.
void builder_learn(Builder *builder, Question *question, const void *answer);
void *builder_recall(const Builder *builder, const Question *question);

// The constant for a value, a number and a truth.
Local *build_constant(Builder *builder, Term *value);
Local *build_number(Builder *builder, Number number);
Local *build_bool(Builder *builder, bool truth);

// Each adds a step with one result of this sort; the second finds an equal one if it can.
Local *build_new_step(Builder *builder, Step step, Sort *sort);
Local *build_step(Builder *builder, Step step, Sort *sort);

// Ends the block with a test, unless its outcome is known.
Fork build_branch(Builder *builder, Local *condition);

// Ends the block with a choice among constructors that `build_may_be` allows, and returns a block
// for each, then with `has_others` one for the rest.
BlockList build_switch(Builder *builder, Local *subject, OpList constructors, bool has_others);

// Ends the block.
void build_fail(Builder *builder, Blame blame);

// Goes on where the exits meet, and returns their values there. `sorts` are those of the values.
LocalList build_merge(Builder *builder, ExitList exits, SortList sorts);

// The truth of a condition as a constant if it is known here, else the condition.
Local *build_decided(Builder *builder, Local *condition);

// data.c: constructors.

// The constructor known to have made the value, or NULL; and whether this one may have.
Op *build_known_constructor(Builder *builder, Local *value);
bool build_may_be(Builder *builder, Local *value, Op *constructor);

// Records what a test has shown.
void build_learn_constructor(Builder *builder, Local *value, Op *constructor, bool is_so);

// Applies, tests for and selects from a constructor; the last only where it made the value.
Local *build_construct(Builder *builder, Op *constructor, LocalList fields);
Local *build_is(Builder *builder, Op *constructor, Local *value);
Local *build_field(Builder *builder, Op *constructor, int field, Local *value);

// Structural equality and negation.
Local *build_equal(Builder *builder, Sort *sort, Local *left, Local *right);
Local *build_not(Builder *builder, Local *condition);

// Appends the words in which a value is passed, and their sorts.
void build_spread(Builder *builder, Sort *sort, Local *value, LocalList *words);
void spread_sorts(Layouts *layouts, Sort *sort, SortList *sorts);

// The value that was spread from position `*next` on, which advances.
Local *build_gather(Builder *builder, Sort *sort, LocalList words, int *next);

// arithmetic.c: numbers.

// One of the operations up to OPERATION_LESS, or OPERATION_SAME_NUMBER. Division picks its own
// variant for naturals. `right` is NULL for OPERATION_ABSOLUTE.
Local *build_arithmetic(Builder *builder, Operation operation, Local *left, Local *right);

// Records what a comparison of numbers has shown.
void build_learn_comparison(Builder *builder, const Step *comparison, bool truth);

#endif
