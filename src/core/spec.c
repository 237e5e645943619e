#include "core/spec.h"

#include "base/text.h"

Spec *spec_new(const char *name, Span span) {
    Spec *spec = NEW(Spec);
    spec->name = name_intern(name);
    spec->span = span;
    return spec;
}

static void collect_specs(Spec *spec, Map *seen, SpecList *found) {
    if (map_add(seen, spec)) {
        FOR_EACH (Spec *, used, spec->uses) {
            collect_specs(used, seen, found);
        }
        LIST_PUSH(*found, spec);
    }
}

SpecList spec_closure(Spec *spec) {
    SpecList found = {0};
    collect_specs(spec, &(Map){0}, &found);
    return found;
}

Contents spec_contents(Spec *spec) {
    Contents all = {0};
    Map seen = {0};
    SpecList closure = spec_closure(spec);
    FOR_EACH (Spec *, member, closure) {
        FOR_EACH (Sort *, sort, member->own.sorts) {
            if (map_add(&seen, sort)) {
                LIST_PUSH(all.sorts, sort);
            }
        }
        FOR_EACH (Op *, op, member->own.ops) {
            if (map_add(&seen, op)) {
                LIST_PUSH(all.ops, op);
            }
        }
        FOR_EACH (Prop *, prop, member->own.props) {
            if (map_add(&seen, prop)) {
                LIST_PUSH(all.props, prop);
            }
        }
    }
    return all;
}
