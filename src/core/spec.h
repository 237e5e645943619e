// Checked specs: what every reader produces and every later stage starts from.
#ifndef ASPIK_CORE_SPEC_H
#define ASPIK_CORE_SPEC_H

#include "core/formula.h"

typedef struct Prop Prop;
typedef LIST(Prop *) PropList;
typedef LIST(Spec *) SpecList;

// One `use P(FORMAL -> ACTUAL ...)`. It copies P, and each spec between P and FORMAL, under
// `translation`; the copies have sorts, ops and props of their own.
typedef struct Instance {
    const char *name; // as in "SORT-ALG(ORDELEM -> NAT)"
    Translation translation;
    PropList duties;
    Span span;
} Instance;

typedef enum PropRole {
    PROP_AXIOM, // assumed
    PROP_CLAIM, // a law only once proved
    PROP_DUTY,  // an axiom whose loose ops an instance replaced; a law only once proved
} PropRole;

struct Prop {
    const char *name;
    PropRole role;
    Formula *formula; // closed
    Spec *spec;
    Span span;
    Prop *generic;      // what this is a translated copy of, or NULL
    Instance *instance; // what made the copy
};

// What a spec declares, or all that it depends on.
typedef struct Contents {
    SortList sorts;
    OpList ops;
    PropList props; // in the order of the text, with an instance's duties before its claims
} Contents;

struct Spec {
    const char *name;
    Span span;           // from `spec` to `endspec`
    SpecList uses;       // directly; an instantiation appears as its copy
    Contents own;        // `props` starts with the duties of the spec's own instantiations
    OpList visible;      // the ops that a term may name from outside: neither hidden nor private
    Spec *generic;       // what this is a translated copy of, or NULL
    Instance *instance;  // what made the copy
    struct Scope *scope; // the checker's names, for reading terms later
};

typedef enum FileFormat { FORMAT_ASPIK, FORMAT_REC, FORMAT_TIP } FileFormat;

// A checked file.
typedef struct Document {
    FileFormat format;
    Source *source;
    SpecList specs;          // in the order of the file
    TermList evaluations;    // the EVAL terms of a REC file
    StringList dependencies; // the paths of the files that were read, the library's aside
} Document;

// An empty spec.
Spec *spec_new(const char *name, Span span);

// The spec and all that it uses, each once, used ones first.
SpecList spec_closure(Spec *spec);

// The contents of the whole closure, each item once, hidden and private ones too.
Contents spec_contents(Spec *spec);

#endif
