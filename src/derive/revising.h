// A stage as a file, and as a loaded spec.
#ifndef ASPIK_DERIVE_REVISING_H
#define ASPIK_DERIVE_REVISING_H

#include "derive/stage.h"

// The file with the stage's definitions and laws, or NULL after reporting why it does not load.
const char *revising_text(Derivation *derivation, const Stage *stage, Diagnostics *diagnostics);

#endif
