// Which spec's text takes each part of a revision.
#ifndef ASPIK_TRANSFORM_PLACEMENT_H
#define ASPIK_TRANSFORM_PLACEMENT_H

#include "transform/sections.h"

// What one spec's text gains.
typedef struct Home {
    Spec *spec;
    Sections added;
    Map followers; // Op * defined here, or NULL for the end -> OpList * of new definitions after it
    Map nameable;  // the ops that its text can name, as far as they were there before
} Home;

typedef LIST(Home *) HomeList;

// Whether the spec is a user's text: not from the library, and no instance.
bool placement_can_edit(const Spec *spec);

// Gives each change a home, and copies what is new into the renaming. An op whose text cannot be
// edited is declared again in `spec`, with the ops that lead to it and the private ops that it
// needs. Returns false if something cannot be named where it is needed.
bool placement_find(const Revision *revision, Spec *spec, Renaming *renaming, HomeList *homes);

#endif
