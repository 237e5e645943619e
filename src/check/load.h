// The way from text to checked specs and terms. Each function reports what is wrong and then
// returns NULL.
#ifndef ASPIK_CHECK_LOAD_H
#define ASPIK_CHECK_LOAD_H

#include "base/diagnostics.h"
#include "core/spec.h"

typedef struct LoadOptions {
    StringList include_folders;
    bool only_checks; // the specs will not be used, so their `visible` lists may stay empty
} LoadOptions;

// Reads and checks a file in the format that its name tells, with all that it uses.
Document *load_file(const char *path, const LoadOptions *options, Diagnostics *diagnostics);

// The same for text in memory; used files are looked for beside `source->path`.
Document *load_source(Source *source, const LoadOptions *options, Diagnostics *diagnostics);

// What a piece of text may name. Only `spec` is needed.
typedef struct Setting {
    Spec *spec;
    TermList variables;        // by their names; a later one hides an earlier one
    OpList extra_ops;          // made since the spec was checked
    SortList extra_sorts;      // likewise
    Sort *expected;            // the sort that a term must have
    bool allows_new_variables; // an unknown name is a variable, of the sort that its place needs
    bool allows_private;       // private ops may be named
} Setting;

// Each reads the text of the span, which may be part of a line of a script.
Term *load_term(Span span, const Setting *setting, Diagnostics *diagnostics);
Formula *load_formula(Span span, const Setting *setting, Diagnostics *diagnostics);

// The tree that a spec was checked from, with each clause's op; NULL for a copy or another format.
const struct SpecSyntax *spec_syntax(const Spec *spec);

#endif
