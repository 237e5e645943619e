// What names mean in a spec. All specs of one load share one index of names, and a scope is the
// set of specs whose entries count, so using a spec copies nothing.
#ifndef ASPIK_CHECK_SCOPE_H
#define ASPIK_CHECK_SCOPE_H

#include "base/diagnostics.h"
#include "core/spec.h"
#include "syntax/tree.h"

// `{0}` is empty.
typedef struct NameIndex {
    Map ops;        // name -> list of entries
    Map sorts;      // likewise
    Map owners;     // built-in Op * or Sort * -> the Spec * that names it
    SpecList specs; // by number, so each comes after all that it uses
} NameIndex;

// Whose private ops count.
typedef enum View { VIEW_OUTSIDE, VIEW_INSIDE, VIEW_ALL, VIEW_COUNT } View;

// An op that a name may mean. A hidden one is meant only where no other fits.
typedef struct Choice {
    Op *op;
    bool is_hidden;
} Choice;

typedef LIST(Choice) ChoiceList;

typedef struct Scope {
    NameIndex *index;
    int number;
    uint64_t *members;       // a bit for the number of each spec in the closure
    Map choices[VIEW_COUNT]; // name -> ChoiceList *, filled on demand
    SortList *list_sorts;    // filled on demand
    SpecSyntax *syntax;      // of a spec that was written in ASPIK
    struct Origin *origin;   // of a copy
    bool is_rec;             // terms are read in REC's syntax, whose names may be ASPIK's keywords
} Scope;

// Whether one more spec is within the limit; if not, reports that.
bool scope_has_room(const NameIndex *index, Span span, Diagnostics *diagnostics);

// Gives the spec its scope. Its `uses` must be complete.
void scope_open(Spec *spec, NameIndex *index);

// Each makes the item the spec's own. All must be added before any is looked up.
void scope_add_sort(Spec *spec, Sort *sort);
void scope_add_op(Spec *spec, Op *op);

// Whether `other` is the spec or one that it uses.
bool scope_includes(const Spec *spec, const Spec *other);

// As `spec_closure`, but quicker.
SpecList scope_members(const Spec *spec);

// The ops of this name.
ChoiceList scope_find_ops(Spec *spec, const char *name, View view);

// The sorts of this name that are not hidden.
SortList scope_find_sorts(Spec *spec, const char *name);

// The sorts whose values are written as [a, b].
SortList scope_list_sorts(Spec *spec);

// Every name, for suggestions.
StringList scope_op_names(Spec *spec);
StringList scope_sort_names(Spec *spec);

// The sort that the syntax names, or NULL after reporting why there is none.
Sort *scope_read_sort(Spec *spec, SortList extra_sorts, const SortSyntax *syntax, Source *source,
                      Diagnostics *diagnostics);

// The same without a report.
Sort *scope_find_sort(Spec *spec, SortList extra_sorts, const SortSyntax *syntax);

// Fills `spec->visible`.
void scope_publish(Spec *spec);

// The keys of a map whose keys are names.
StringList names_in(const Map *map);

// Whether the op may stand in a pattern: a constructor, or `succ`, which is none in core.
bool op_constructs(const Op *op);

// Whether the lists hold the same sorts in the same order.
bool sorts_are_same(SortList left, SortList right);

// The spec as messages name it: a copy with its instance, and NULL as the library.
const char *spec_label(const Spec *spec);

// Adds a note that shows the op's declaration and its spec.
void note_declaration(Diagnostic *diagnostic, const Op *op);

#endif
