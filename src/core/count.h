// Sorts shaped like the naturals. Generated code stores their values as numbers.
#ifndef ASPIK_CORE_COUNT_H
#define ASPIK_CORE_COUNT_H

#include "core/signature.h"

// Whether the sort is a constant and one unary constructor over itself; if so, finds them.
bool sort_is_count(const Sort *sort, Op **zero, Op **successor);

#endif
