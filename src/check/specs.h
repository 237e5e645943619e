// Checks the specs of an ASPIK file, each after all that it uses.
#ifndef ASPIK_CHECK_SPECS_H
#define ASPIK_CHECK_SPECS_H

#include "check/load.h"

// Reports what is wrong and then returns NULL.
Document *specs_load(Source *source, const LoadOptions *options, Diagnostics *diagnostics);

#endif
