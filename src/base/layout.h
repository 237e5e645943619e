// Line breaking. Text comes in nested groups: a group that fits stays on its line, and any other
// starts a new line at each of its own breaks.
#ifndef ASPIK_BASE_LAYOUT_H
#define ASPIK_BASE_LAYOUT_H

#include "base/text.h"

// `{0}` is empty.
typedef struct Layout {
    LIST(struct Piece) pieces;
    long flat_width;
} Layout;

// Adds text without line ends. The string must outlast the layout.
void layout_text(Layout *layout, const char *string);

// Adds a space, or in a broken group a new line `indent` columns right of the group's start.
void layout_break(Layout *layout, int indent);

// The same, but a new line only if the text up to the next break would not fit.
void layout_soft_break(Layout *layout, int indent);

// Starts and ends a group.
void layout_open(Layout *layout);
void layout_close(Layout *layout);

// Has `layout_write` store the length of the text at this point.
void layout_offset(Layout *layout, int *offset);

// Appends the layout, starting at `column`. A width of 0 gives one line.
void layout_write(Layout *layout, Text *text, int column, int width);

#endif
