// Finding the text of a spec: in the same file, beside it, in the `-I` folders, in the library.
#ifndef ASPIK_CHECK_FINDER_H
#define ASPIK_CHECK_FINDER_H

#include "check/load.h"
#include "syntax/tree.h"

typedef struct SpecFile SpecFile;

typedef enum Progress { PROGRESS_NONE, PROGRESS_STARTED, PROGRESS_DONE } Progress;

// A spec that has been parsed.
typedef struct Written {
    SpecSyntax *syntax;
    SpecFile *file;
    Progress progress;
    Spec *spec; // once done; NULL if it cannot be used
} Written;

struct SpecFile {
    Source *source; // NULL if the file could not be read or parsed
    bool is_library;
    bool is_built_in; // BOOL, NAT or INT
    Map specs;        // name -> Written *, in the order of the text
};

typedef struct Finder {
    const LoadOptions *options;
    Diagnostics *diagnostics;
    Map files;        // real path -> SpecFile *
    StringList paths; // of the files that were read from disk
} Finder;

// Parses the source, so that specs can be found in it.
SpecFile *finder_add(Finder *finder, Source *source);

// The spec that a name in the file means, or NULL after reporting why there is none.
Written *finder_find(Finder *finder, SpecFile *from, Word name);

// The library's BOOL.
Written *finder_bool(Finder *finder);

// Where a file of this name is found: beside the source, else in an `-I` folder. NULL if nowhere.
const char *find_file(const char *name, const Source *beside, const LoadOptions *options);

// One interned name for all the paths that lead to a file.
const char *file_identity(const char *path);

// The name in lower case.
const char *name_lower(const char *name);

#endif
