// Assembles a generated C file: the runtime, descriptions of sorts, the ops' functions and their
// entries, then whatever the caller adds. All that this module defines is static, and is named
// `Value` or starts with `rt_`, `Rt`, `RT_` or `op_`.
#ifndef ASPIK_EMIT_EMIT_H
#define ASPIK_EMIT_EMIT_H

#include "base/text.h"
#include "lower/lower.h"

typedef struct Emitter Emitter;

// An emitter for the module's exports.
Emitter *emitter_new(Module *module);

// Asks for src/runtime/NAME.h and NAME.c, whichever exist, and for the runtime files that they
// include. Each is pasted once.
void emit_require_runtime(Emitter *emitter, const char *name);

// A constant C expression of type `const RtSort *`. Asking puts the description into the file.
// A loose sort is described as having cells and no constructors.
const char *emit_sort_reference(Emitter *emitter, Sort *sort);

// Likewise, of type `const RtConstructor *`.
const char *emit_constructor_reference(Emitter *emitter, Op *constructor);

// The name of a `Value f(const Value *arguments)` for an export that is defined or primitive.
// It never changes its arguments. Asking puts it into the file.
const char *emit_entry_function(Emitter *emitter, Op *op);

// An initializer of an RtEntry for such an export. With `is_owning`, which needs a module with
// owning entries, the entry may destroy its arguments: each must be unshared and not used again.
const char *emit_entry(Emitter *emitter, Op *op, bool is_owning);

// The whole file. `opening` comes first; `closing` comes last and may use all that was asked for.
const char *emit_file(Emitter *emitter, const char *opening, const char *closing);

// The name in ASCII letters, digits and single inner underscores, starting with a letter:
// `empty?` is `empty_p` and `+` is `plus`. Different names may give the same result.
const char *emit_identifier(const char *name);

// A C string literal.
const char *emit_string_literal(const char *string);

#endif
