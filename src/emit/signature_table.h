// The `main` of a built program, with the table by which it reads terms (runtime/signature.h).
#ifndef ASPIK_EMIT_SIGNATURE_TABLE_H
#define ASPIK_EMIT_SIGNATURE_TABLE_H

#include "emit/emit.h"

// Appends the table and `main`.
void signature_table_generate(Text *text, Emitter *emitter, const Program *program,
                              FileFormat format, bool has_owning_entries);

#endif
