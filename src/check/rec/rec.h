// Reads a REC-2017 file (.rec) as one spec. Every sort is the file's own, its booleans too, and
// an op is undefined where none of its rules applies.
#ifndef ASPIK_CHECK_REC_H
#define ASPIK_CHECK_REC_H

#include "check/load.h"

// Reports what is wrong and then returns NULL.
Document *rec_load(Source *source, const LoadOptions *options, Diagnostics *diagnostics);

#endif
