// Prints values as they are read, at any depth. Text goes out as it is made, since a value that
// shares its parts can be far longer in print than in memory.
#ifndef ASPIK_RUNTIME_PRINTER_H
#define ASPIK_RUNTIME_PRINTER_H

#include "runtime/shape.h"

// Takes a piece of text, and tells whether it could.
typedef bool RtWriter(void *target, const char *bytes, size_t length);

// A writer whose target is a FILE.
RT_API bool rt_write_stream(void *target, const char *bytes, size_t length);

// If the writer or malloc fails, stops and returns false with `errno` set. It takes nothing from
// the collector, so the memory limit never cuts a value short.
RT_API bool rt_print(const RtSort *sort, Value value, RtWriter *writer, void *target);

#endif
