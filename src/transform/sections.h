// What is added to a spec, or makes up a new one, as the sections of its text.
#ifndef ASPIK_TRANSFORM_SECTIONS_H
#define ASPIK_TRANSFORM_SECTIONS_H

#include "transform/renaming.h"
#include "transform/revision.h"

// The originals are listed, and their copies in the renaming are printed.
typedef struct Sections {
    const Revision *revision; // has the definitions that replace the ops' own
    Renaming *renaming;
    bool is_explicit; // ascribe sorts wherever overloading could mislead
    SortList sorts;
    OpList ops; // to declare, constructors too
    PropList props;
} Sections;

// The definition that the revision leaves the op with.
const Definition *revision_definition(const Revision *revision, const Op *op);

// Each appends whole lines: `sorts`, `ops`, `props` and `axioms`; `private ops` and `constructors`.
void sections_add_header(Text *text, const Sections *sections);
void sections_add_body(Text *text, const Sections *sections);

// The op's clauses, for a place that is `indent` columns in.
const char *sections_definition(const Sections *sections, Op *op, int indent);

// The revised spec with all that it uses, as one spec that needs only NAT and INT.
const char *sections_whole_spec(const Revision *revision, Spec *spec, bool is_explicit);

#endif
