#include "derive/revising.h"

#include "transform/revision.h"

static bool is_of_file(const Derivation *derivation, const Spec *spec) {
    FOR_EACH (Spec *, own, derivation->document->specs) {
        if (own == spec) {
            return true;
        }
    }
    return false;
}

static Revision revision_of(Derivation *derivation, const Stage *stage) {
    Revision revision = {
        .ops = stage->new_ops, .sorts = stage->new_sorts, .props = stage->new_laws};
    FOR_EACH (MapEntry, entry, stage->histories.entries) {
        const Op *op = entry.key;
        const History *history = entry.value;
        bool is_as_written = history->current == 1 && !history->versions.items[0].step;
        if (!is_as_written && !map_has(&stage->deleted, op)) {
            map_put(&revision.definitions, op, stage_definition(stage, op));
        }
    }
    Contents contents = spec_contents(derivation->spec);
    FOR_EACH (Op *, op, contents.ops) {
        if (map_has(&stage->deleted, op)) {
            LIST_PUSH(revision.removed_ops, op);
        }
    }
    FOR_EACH (Prop *, prop, contents.props) {
        if (map_has(&stage->deleted, prop) && is_of_file(derivation, prop->spec)) {
            LIST_PUSH(revision.removed_props, prop);
        }
    }
    return revision;
}

const char *revising_text(Derivation *derivation, const Stage *stage, Diagnostics *diagnostics) {
    Revision revision = revision_of(derivation, stage);
    return revision_text(&revision, derivation->document, derivation->spec, &derivation->options,
                         diagnostics);
}

const char *derivation_text(Derivation *derivation, Diagnostics *diagnostics) {
    return revising_text(derivation, stage_current(derivation), diagnostics);
}

static OpList without_deleted(OpList ops, const Stage *stage) {
    OpList kept = {0};
    FOR_EACH (Op *, op, ops) {
        if (!map_has(&stage->deleted, op)) {
            LIST_PUSH(kept, op);
        }
    }
    return kept;
}

// The laws go in as axioms, as for the derivation's own provers: they are proved, and a proof
// about the old definitions might not be found again for the new ones.
void derivation_install(Derivation *derivation) {
    const Stage *stage = stage_current(derivation);
    Spec *spec = derivation->spec;
    FOR_EACH (MapEntry, entry, stage->histories.entries) {
        op_define((Op *)entry.key, stage_definition(stage, entry.key));
    }
    spec->own.ops = without_deleted(spec->own.ops, stage);
    spec->visible = without_deleted(spec->visible, stage);
    FOR_EACH (Sort *, sort, stage->new_sorts) {
        LIST_PUSH(spec->own.sorts, sort);
        LIST_APPEND(spec->own.ops, sort->constructors);
    }
    FOR_EACH (Op *, op, stage->new_ops) {
        op->spec = spec;
        op->origin = NULL;
        LIST_PUSH(spec->own.ops, op);
        if (!op->is_private) {
            LIST_PUSH(spec->visible, op);
        }
    }
    PropList props = {0};
    FOR_EACH (Prop *, prop, spec->own.props) {
        if (!map_has(&stage->deleted, prop)) {
            LIST_PUSH(props, prop);
        }
    }
    FOR_EACH (Prop *, law, stage->new_laws) {
        law->role = PROP_AXIOM;
        LIST_PUSH(props, law);
    }
    spec->own.props = props;
}
