// The names in a generated header. Each is the prefix, an underscore, and a word made from the
// spec's name for the thing; doc/c-api.md gives the rules.
#ifndef ASPIK_EMIT_API_NAMES_H
#define ASPIK_EMIT_API_NAMES_H

#include "core/program.h"

typedef struct ApiNames {
    const char *prefix;
    SortList sorts; // all but bool, which is C's own
    OpList ops;     // those that get a function
    Map words;      // Sort * or Op * -> its word
    Map cases;      // constructor -> its word among those of its sort
    Map taken;      // interned words
} ApiNames;

// Names all that the program exports. Without a prefix, makes one from the spec's name.
ApiNames api_names_new(const Program *program, const char *prefix);

// The word of a sort or an op.
const char *api_word(const ApiNames *names, const void *sort_or_op);

// The C type of a sort's values.
const char *api_type(const ApiNames *names, const Sort *sort);

// The words of the enumerator that stands for a constructor, and of the function that gets its
// fields.
const char *api_kind_word(const ApiNames *names, const Op *constructor);
const char *api_getter_word(const ApiNames *names, const Op *constructor);

// The marked lines of src/runtime/api_FILE for this prefix and sort, which may be left out.
const char *api_pattern(const char *file, const char *prefix, const char *sort_word,
                        const char *description);

#endif
