// Scripts: a command on each line, or several with `;` between them. Comments are ASPIK's, and `#`.
// A command goes on in the lines after it that are indented and do not start with a command's name.
#ifndef ASPIK_DERIVE_SCRIPT_H
#define ASPIK_DERIVE_SCRIPT_H

#include "base/source.h"

typedef LIST(Span) SpanList;

// The commands of a script, each for `derivation_run`.
SpanList script_commands(Source *script);

#endif
