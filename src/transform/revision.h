// Changes to a checked spec, and the file that results from them.
#ifndef ASPIK_TRANSFORM_REVISION_H
#define ASPIK_TRANSFORM_REVISION_H

#include "check/load.h"

// `{0}` changes nothing. New ops and sorts belong to no spec; their names may clash with any
// other, and are changed in print where they do.
typedef struct Revision {
    Map definitions;        // Op * -> const Definition *, in place of the op's own
    OpList ops;             // new defined ops; `is_private` says where they are declared
    SortList sorts;         // new sorts, with their constructors
    PropList props;         // new props; only `name`, which may be NULL, and `formula` are read
    OpList removed_ops;     // of the file's own specs; nothing that stays may mention them
    PropList removed_props; // likewise
} Revision;

// Adds the changes of `later` to the revision.
void revision_extend(Revision *revision, const Revision *later);

// The document with these changes to `spec`, as ASPIK text that loads from any folder.
// Specs from other files, the library's aside, are copied in, and all other text is kept. An op
// from the library or from an instance is declared again in `spec`, where it hides the old one.
// A document in another format, or a change that cannot be made in place, becomes one new spec.
// Returns NULL, with the reason in `diagnostics`, if the result does not load.
const char *revision_text(const Revision *revision, const Document *document, Spec *spec,
                          const LoadOptions *options, Diagnostics *diagnostics);

#endif
