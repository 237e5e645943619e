// Descriptions of sorts, and what can be done with any value given its sort's description.
#ifndef ASPIK_RUNTIME_SHAPE_H
#define ASPIK_RUNTIME_SHAPE_H

#include "runtime/value.h"

typedef enum RtLayout {
    RT_NAT,    // a number; has no constructors
    RT_INT,    // likewise
    RT_COUNT,  // one constant and one unary constructor: the number of times the latter is applied
    RT_PACKED, // finitely many values, such as bool's: the constructor's index and fields, in bits
    RT_CELLS,  // constants are immediate, and other values are tagged pointers to cells
} RtLayout;

typedef struct RtSort RtSort;

typedef struct RtField {
    const RtSort *sort;
    int place; // the word in the cell, or the lowest bit if packed
} RtField;

typedef struct RtConstructor {
    const char *name;
    const RtSort *sort;
    int arity;
    const RtField *fields;
    Value code; // the value of a constant, else the pointer's tag or the packed index
    int words;  // of its cell; 0 if it has none
} RtConstructor;

struct RtSort {
    const char *name;
    RtLayout layout;
    bool is_tuple; // has one constructor
    bool is_list;  // written [a, b]: has one constant and one constructor of (element, list)
    int constructor_count;
    const RtConstructor *constructors; // in the spec's order
    int index_bits;                    // if packed, how many low bits hold the constructor's index
    int bits;                          // if packed, how many there are in all
};

// The value that a constructor makes of its fields. May allocate.
RT_API Value rt_construct(const RtConstructor *constructor, const Value *fields);

// What made a value of a sort that has constructors.
RT_API const RtConstructor *rt_constructor_of(const RtSort *sort, Value value);

// A field of a value that this constructor made. Allocates only for a count beyond 62 bits.
RT_API Value rt_field(const RtConstructor *constructor, Value value, int index);

// Structural equality, and a hash that agrees with it. Both may allocate.
RT_API bool rt_equal(const RtSort *sort, Value left, Value right);
RT_API uint64_t rt_hash(const RtSort *sort, Value value);

// One way to call an op. Each argument and the result is one value; a tuple is a cell.
typedef struct RtEntry {
    Value (*call)(const Value *arguments);
    bool gives_unshared; // whether nothing else can reach the cells of the result
} RtEntry;

#endif
