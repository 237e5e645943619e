// Reads a TIP problem (.smt2) as one spec, whose axioms come first and whose goals come last.
//
// - A polymorphic sort or function is copied for each instance in use. A goal's type variables
//   become loose sorts. Where polymorphic recursion would go on for ever, the deeper instances are
//   left loose and marked `is_abstracted`.
// - A datatype shaped like the naturals is read as `nat`.
// - Every op is total. A selector on the wrong constructor, and division by 0, call a loose op.
// - A function sort is loose and has a loose `apply`. A lambda is a loose op of the variables that
//   it captures, with the axiom `apply(lambda1(captured), x) = body`. Where it can, a
//   function that is given a lambda is copied with the lambda built in.
#ifndef ASPIK_CHECK_TIP_H
#define ASPIK_CHECK_TIP_H

#include "base/diagnostics.h"
#include "core/spec.h"

// Reports what is wrong and then returns NULL.
Document *tip_load(Source *source, Diagnostics *diagnostics);

#endif
