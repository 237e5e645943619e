// Files that the build puts into the binary: lib/, src/runtime/ and src/web/page/.
#ifndef ASPIK_BASE_EMBEDDED_H
#define ASPIK_BASE_EMBEDDED_H

#include <stddef.h>

typedef struct EmbeddedFile {
    const char *path;  // from the project's root, as in "lib/specs/list.aspik"
    const char *bytes; // followed by NUL
    size_t length;
} EmbeddedFile;

// Sorted by path; the entry after the last has no path.
extern const EmbeddedFile embedded_files[];

// The file with this path, or NULL.
const EmbeddedFile *embedded_find(const char *path);

#endif
