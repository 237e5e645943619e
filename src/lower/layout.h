// How the values of each sort are stored. src/runtime/shape.h describes the layouts.
#ifndef ASPIK_LOWER_LAYOUT_H
#define ASPIK_LOWER_LAYOUT_H

#include "core/spec.h"

typedef enum LayoutKind { LAYOUT_NUMBER, LAYOUT_COUNT, LAYOUT_PACKED, LAYOUT_CELLS } LayoutKind;

typedef struct ConstructorLayout {
    uint64_t code;  // the value of a constant, else the pointer's tag or the packed index
    int words;      // of its cell; 0 if it has none
    bool is_headed; // the cell's first word is the constructor's index
    IntList places; // of each field: its word, or its lowest bit
} ConstructorLayout;

typedef struct Layout {
    LayoutKind kind;
    int index_bits; // if packed
    int bits;
    ConstructorLayout *constructors;
    Sort *family;      // stands for all the sorts that hold each other
    bool is_recursive; // a value can hold another of its family
    bool is_spread;    // passed and returned field by field, so that it needs no cell
} Layout;

typedef struct Layouts {
    Map of_sort;
    Map stored;  // the sorts of the fields of the spec's constructors
    Map holding; // Sort * -> Map * of the sorts whose cells its values can hold, its own too
} Layouts;

// Layouts for the sorts of a spec and any others that passes have made.
Layouts *layouts_new(Spec *spec);

// Each is worked out on first use.
const Layout *layout_of(Layouts *layouts, Sort *sort);
const ConstructorLayout *constructor_layout(Layouts *layouts, const Op *constructor);

// Whether values of the sort may point to cells.
bool layout_has_cells(Layouts *layouts, Sort *sort);

// Whether values of the sort are stored as numbers.
bool layout_has_numbers(Layouts *layouts, Sort *sort);

// Whether the field's cells belong to whoever owns the value. The spine of a list is its links;
// its elements may be shared even where the list is not.
bool layout_is_spine(Layouts *layouts, const Op *constructor, int field);

// Whether a value of sort `whole` can hold a cell of the family of `part`.
bool layout_may_hold(Layouts *layouts, Sort *whole, Sort *part);

// The number that a value of a number sort or a count stands for.
Number layout_number(Term *value);

// The bits of a value of a packed sort.
uint64_t layout_packed_bits(Layouts *layouts, Term *value);

#endif
