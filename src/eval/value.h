// The interpreter's values: a number, or a constructor with its fields, in one word.
#ifndef ASPIK_EVAL_VALUE_H
#define ASPIK_EVAL_VALUE_H

#include "base/budget.h"
#include "base/text.h"
#include "core/term.h"

// A number keeps its own bits, so a value whose low two bits are 0 points to a cell.
typedef union Value {
    Number number;
    struct Cell *cell;
} Value;

typedef struct Cell {
    Op *constructor;
    Value fields[];
} Cell;

typedef LIST(Value) ValueList;

// Whether `number` or `cell` is to be read.
static inline bool value_is_number(Value value) {
    return value.number.bits & 3;
}

// Each makes a value. A member of a loose sort is a number, or a cell of a made-up constant.
Value value_of_number(Number number);
Value value_of_bool(bool truth);
Value value_construct(Op *constructor, const Value *fields);

// A cell whose fields are yet to be set.
Cell *cell_new(Op *constructor, int field_count);

// Structural equality and a hash that agrees with it, at any depth.
bool value_equal(Value left, Value right);
uint64_t value_hash(Value value);

// Equality that spends the budget, since shared parts can make a small value a huge tree.
// If the budget runs out, the answer is false and means nothing.
bool value_equal_within(Value left, Value right, Budget *budget);

// Conversions from and to terms for which `is_value` holds.
Value value_of_term(Term *term);
Term *value_to_term(Value value, Sort *sort);

// Appends the value as it is read, at any depth.
void value_print(Text *text, Value value);

#endif
