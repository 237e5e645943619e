#include "check/scope.h"

#include "core/print.h"

enum { SPECS_MOST = 10000, WORD_BITS = 64, DECLARATION_NOTES_MOST = 8 };

typedef struct Entry {
    union {
        Op *op;
        Sort *sort;
    };
    Spec *owner;
} Entry;

typedef LIST(Entry) EntryList;

bool scope_has_room(const NameIndex *index, Span span, Diagnostics *diagnostics) {
    if (index->specs.count >= SPECS_MOST) {
        report_limit(diagnostics, span, "more specs and instances than the limit of %d",
                     SPECS_MOST);
    }
    return index->specs.count < SPECS_MOST;
}

void scope_open(Spec *spec, NameIndex *index) {
    Scope *scope = NEW(Scope);
    scope->index = index;
    scope->number = index->specs.count;
    scope->members = NEW_ARRAY(uint64_t, scope->number / WORD_BITS + 1);
    scope->members[scope->number / WORD_BITS] = UINT64_C(1) << scope->number % WORD_BITS;
    FOR_EACH (Spec *, used, spec->uses) {
        for (int word = 0; word <= used->scope->number / WORD_BITS; word++) {
            scope->members[word] |= used->scope->members[word];
        }
    }
    spec->scope = scope;
    LIST_PUSH(index->specs, spec);
}

static bool has_member(const Scope *scope, int number) {
    return number <= scope->number && scope->members[number / WORD_BITS] >> number % WORD_BITS & 1;
}

bool scope_includes(const Spec *spec, const Spec *other) {
    return has_member(spec->scope, other->scope->number);
}

SpecList scope_members(const Spec *spec) {
    const Scope *scope = spec->scope;
    SpecList members = {0};
    for (int word = 0; word <= scope->number / WORD_BITS; word++) {
        for (uint64_t bits = scope->members[word]; bits; bits &= bits - 1) {
            LIST_PUSH(members, scope->index->specs.items[word * WORD_BITS + __builtin_ctzll(bits)]);
        }
    }
    return members;
}

static void add_entry(Map *entries, const char *name, Entry entry) {
    EntryList *list = map_get(entries, name);
    if (!list) {
        list = NEW(EntryList);
        map_put(entries, name, list);
    }
    LIST_PUSH(*list, entry);
}

void scope_add_sort(Spec *spec, Sort *sort) {
    NameIndex *index = spec->scope->index;
    LIST_PUSH(spec->own.sorts, sort);
    add_entry(&index->sorts, sort->name, (Entry){.sort = sort, .owner = spec});
    if (!sort->spec) {
        map_put(&index->owners, sort, spec);
    }
}

void scope_add_op(Spec *spec, Op *op) {
    NameIndex *index = spec->scope->index;
    LIST_PUSH(spec->own.ops, op);
    add_entry(&index->ops, op->name, (Entry){.op = op, .owner = spec});
    if (!op->spec) {
        map_put(&index->owners, op, spec);
    }
}

static EntryList entries_within(const Spec *spec, const Map *entries, const char *name) {
    const EntryList *all = map_get(entries, name);
    if (all && all->count == 1 && scope_includes(spec, all->items[0].owner)) {
        return *all;
    }
    EntryList found = {0};
    for (int index = 0; all && index < all->count; index++) {
        if (scope_includes(spec, all->items[index].owner)) {
            LIST_PUSH(found, all->items[index]);
        }
    }
    return found;
}

bool sorts_are_same(SortList left, SortList right) {
    bool same = left.count == right.count;
    for (int index = 0; same && index < left.count; index++) {
        same = left.items[index] == right.items[index];
    }
    return same;
}

bool op_constructs(const Op *op) {
    return op->kind == OP_CONSTRUCTOR || op->primitive == PRIMITIVE_SUCCESSOR;
}

static bool is_open_to(const Spec *spec, Entry entry, View view) {
    return !entry.op->is_private || (view != VIEW_OUTSIDE && entry.owner->scope == spec->scope);
}

// The op that hides the entry's, or NULL. Entries are in the order of their specs, so only a later
// one can.
static const Op *find_hider(const Spec *spec, EntryList entries, Entry entry, View view) {
    for (int index = entries.count - 1; entries.items[index].owner != entry.owner; index--) {
        Entry later = entries.items[index];
        if (scope_includes(later.owner, entry.owner) && is_open_to(spec, later, view) &&
            sorts_are_same(later.op->arguments, entry.op->arguments)) {
            return later.op;
        }
    }
    return NULL;
}

ChoiceList scope_find_ops(Spec *spec, const char *name, View view) {
    ChoiceList *choices = map_get(&spec->scope->choices[view], name);
    if (choices) {
        return *choices;
    }
    choices = NEW(ChoiceList);
    EntryList entries = entries_within(spec, &spec->scope->index->ops, name);
    FOR_EACH (Entry, entry, entries) {
        bool is_open = is_open_to(spec, entry, view);
        const Op *hider = find_hider(spec, entries, entry, view);
        // Only a pattern can still mean an op that has the very sorts of the one that hides it.
        bool is_lost = hider && hider->result == entry.op->result && !op_constructs(entry.op);
        if ((is_open || view == VIEW_ALL) && !is_lost) {
            LIST_PUSH(*choices, (Choice){entry.op, !is_open || hider});
        }
    }
    map_put(&spec->scope->choices[view], name, choices);
    return *choices;
}

SortList scope_find_sorts(Spec *spec, const char *name) {
    EntryList entries = entries_within(spec, &spec->scope->index->sorts, name);
    if (entries.count == 1) {
        return (SortList){&entries.items[0].sort, 1, 1};
    }
    SortList sorts = {0};
    FOR_EACH (Entry, entry, entries) {
        bool hidden = false;
        for (int later = entry_index + 1; !hidden && later < entries.count; later++) {
            Spec *owner = entries.items[later].owner;
            hidden = owner != entry.owner && scope_includes(owner, entry.owner);
        }
        if (!hidden) {
            LIST_PUSH(sorts, entry.sort);
        }
    }
    return sorts;
}

SortList scope_list_sorts(Spec *spec) {
    Scope *scope = spec->scope;
    if (!scope->list_sorts) {
        scope->list_sorts = NEW(SortList);
        SpecList members = scope_members(spec);
        FOR_EACH (Spec *, member, members) {
            FOR_EACH (Sort *, sort, member->own.sorts) {
                Op *empty;
                Op *link;
                if (sort_is_list(sort, &empty, &link)) {
                    LIST_PUSH(*scope->list_sorts, sort);
                }
            }
        }
    }
    return *scope->list_sorts;
}

static StringList names_within(const Spec *spec, const Map *entries) {
    StringList names = {0};
    FOR_EACH (MapEntry, entry, entries->entries) {
        if (entries_within(spec, entries, entry.key).count > 0) {
            LIST_PUSH(names, entry.key);
        }
    }
    return names;
}

StringList names_in(const Map *map) {
    StringList names = {0};
    FOR_EACH (MapEntry, entry, map->entries) {
        LIST_PUSH(names, entry.key);
    }
    return names;
}

StringList scope_op_names(Spec *spec) {
    return names_within(spec, &spec->scope->index->ops);
}

StringList scope_sort_names(Spec *spec) {
    return names_within(spec, &spec->scope->index->sorts);
}

const char *spec_label(const Spec *spec) {
    if (!spec) {
        return "the library";
    }
    if (!spec->instance ||
        string_starts_with(spec->instance->name, string_format("%s(", spec->name))) {
        return spec->instance ? spec->instance->name : spec->name;
    }
    return string_format("%s in %s", spec->name, spec->instance->name);
}

static void report_no_single_sort(Spec *spec, SortList found, const char *name, Span span,
                                  Diagnostics *diagnostics) {
    if (found.count > 1) {
        Diagnostic *error = report_error(diagnostics, span, "the sort `%s` is ambiguous", name);
        FOR_EACH (Sort *, sort, found) {
            diagnostic_note(error, "one comes from %s", spec_label(sort->spec));
        }
        diagnostic_note(error, "an instantiation can give its sorts new names with `rename`");
        return;
    }
    Diagnostic *error = report_error(diagnostics, span, "unknown sort `%s`", name);
    if (string_equal(name, sort_nat()->name) || string_equal(name, sort_int()->name)) {
        diagnostic_note(error, "it comes with `use %s`",
                        string_equal(name, sort_nat()->name) ? "NAT" : "INT");
    } else if (!diagnostics_are_full(diagnostics)) {
        diagnostic_suggest(error, name, scope_sort_names(spec));
    }
}

Sort *scope_read_sort(Spec *spec, SortList extra_sorts, const SortSyntax *syntax, Source *source,
                      Diagnostics *diagnostics) {
    if (!syntax->name.text) {
        SortList components = {0};
        FOR_EACH (SortSyntax *, component, syntax->components) {
            Sort *sort = scope_read_sort(spec, extra_sorts, component, source, diagnostics);
            if (sort) {
                LIST_PUSH(components, sort);
            }
        }
        return components.count == syntax->components.count ? sort_tuple(components) : NULL;
    }
    FOR_EACH (Sort *, sort, extra_sorts) {
        if (sort->name == syntax->name.text) {
            return sort;
        }
    }
    SortList found = scope_find_sorts(spec, syntax->name.text);
    if (found.count == 1) {
        return found.items[0];
    }
    if (diagnostics) {
        report_no_single_sort(spec, found, syntax->name.text, span_of(source, syntax->name.extent),
                              diagnostics);
    }
    return NULL;
}

Sort *scope_find_sort(Spec *spec, SortList extra_sorts, const SortSyntax *syntax) {
    return scope_read_sort(spec, extra_sorts, syntax, NULL, NULL);
}

// A hidden constructor stays visible beside an op of another result sort, as values are printed
// with it.
static bool is_visible(Choice choice, ChoiceList choices) {
    if (!choice.is_hidden || choice.op->kind != OP_CONSTRUCTOR) {
        return !choice.is_hidden;
    }
    FOR_EACH (Choice, other, choices) {
        if (!other.is_hidden && other.op->result == choice.op->result &&
            sorts_are_same(other.op->arguments, choice.op->arguments)) {
            return false;
        }
    }
    return true;
}

void scope_publish(Spec *spec) {
    SpecList members = scope_members(spec);
    Map shared_names = {0};
    Map visible = {0}; // of the ops with those names
    FOR_EACH (Spec *, member, members) {
        FOR_EACH (Op *, op, member->own.ops) {
            const EntryList *namesakes = map_get(&spec->scope->index->ops, op->name);
            if (namesakes->count > 1 && map_add(&shared_names, op->name)) {
                ChoiceList choices = scope_find_ops(spec, op->name, VIEW_OUTSIDE);
                FOR_EACH (Choice, choice, choices) {
                    if (is_visible(choice, choices)) {
                        map_add(&visible, choice.op);
                    }
                }
            }
            if (namesakes->count > 1 ? map_has(&visible, op) : !op->is_private) {
                LIST_PUSH(spec->visible, op);
            }
        }
    }
}

void note_declaration(Diagnostic *diagnostic, const Op *op) {
    if (diagnostic->notes.count < DECLARATION_NOTES_MOST) {
        diagnostic_note(diagnostic, "%s has `%s`", spec_label(op->spec), declaration_text(op));
    }
}
