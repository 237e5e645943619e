// What the C API and the built program's table both need to know and say about the exports.
#ifndef ASPIK_EMIT_EXPORTS_H
#define ASPIK_EMIT_EXPORTS_H

#include "core/program.h"

// Every sort that a value which goes in or out can hold, in the order of declaration.
SortList exported_sorts(const Program *program);

// A `//` comment that holds the text and ends at its line's end, whatever the text is.
const char *comment_line(const char *text);

#endif
