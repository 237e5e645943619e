#include "check/instantiate.h"

#include "core/call_graph.h"

// Sorts, ops and term nodes that one load may copy or compare.
enum { COPIED_SIZE_MOST = 20000000 };

// How a copy came from the spec that the user wrote.
typedef struct Origin {
    Spec *root;
    SortList sorts; // what each sort in the root's closure has become
    OpList ops;     // likewise
} Origin;

typedef struct Copier {
    const Mapping *mapping;
    Copies *copies;
    Instance *instance;
    Map images;         // Spec * -> its copy
    Map parameterized;  // the specs that are formal or use one that is
    Map renames;        // name -> WordPair *
    Map renamed;        // the names that were met
    bool changes_sorts; // some loose sort becomes another
    Diagnostics *diagnostics;
} Copier;

static Origin origin_of(Spec *spec) {
    if (spec->scope->origin) {
        return *spec->scope->origin;
    }
    Origin origin = {.root = spec};
    SpecList members = scope_members(spec);
    FOR_EACH (Spec *, member, members) {
        LIST_APPEND(origin.sorts, member->own.sorts);
        LIST_APPEND(origin.ops, member->own.ops);
    }
    return origin;
}

static const char *new_name(Copier *copier, const char *name) {
    const WordPair *pair = map_get(&copier->renames, name);
    if (pair) {
        map_add(&copier->renamed, name);
    }
    return pair ? pair->to.text : name;
}

// Whether the copy of `spec` gets a sort or an op of its own for this one.
static bool copies_sort(const Copier *copier, const Spec *spec, const Sort *sort) {
    return sort->spec == spec && !map_has(&copier->mapping->sorts, sort);
}

static bool copies_op(const Copier *copier, const Spec *spec, const Op *op) {
    return op->spec == spec && !map_has(&copier->mapping->ops, op);
}

// Whether the spec has to be copied. The specs that it uses have been seen to.
static bool is_affected(Copier *copier, Spec *spec) {
    const Mapping *mapping = copier->mapping;
    bool changes = false;
    bool is_parameterized = false;
    bool has_renamed = false;
    FOR_EACH (Spec *, used, spec->uses) {
        changes |= map_has(&copier->images, used);
        is_parameterized |= map_has(&copier->parameterized, used);
    }
    FOR_EACH (Sort *, sort, spec->own.sorts) {
        Sort *image = map_get(&mapping->sorts, sort);
        changes |= image && image != sort;
        is_parameterized |= image != NULL;
        has_renamed |= !image && map_has(&copier->renames, sort->name);
    }
    FOR_EACH (Op *, op, spec->own.ops) {
        Op *image = map_get(&mapping->ops, op);
        changes |= image && image != op;
        is_parameterized |= image != NULL;
        has_renamed |= !image && map_has(&copier->renames, op->name);
    }
    if (is_parameterized) {
        map_add(&copier->parameterized, spec);
    }
    return changes || (is_parameterized && has_renamed);
}

// An axiom stays one while it constrains an op that the instantiation leaves loose, or says just
// what it said before. Any other has to be proved.
static PropRole new_role(const Copier *copier, const Prop *prop) {
    if (prop->role != PROP_AXIOM) {
        return prop->role;
    }
    bool changes = copier->changes_sorts;
    OpList reached = ops_reached(NULL, formula_ops(prop->formula));
    FOR_EACH (Op *, op, reached) {
        if (op->kind == OP_LOOSE) {
            Op *image = map_get(&copier->mapping->ops, op);
            if (!image) {
                return PROP_AXIOM;
            }
            changes |= image != op;
        }
    }
    return changes ? PROP_DUTY : PROP_AXIOM;
}

// Without the duties that the spec's instantiations put first, which belong to their copies.
static PropList declared_props(const Spec *spec) {
    PropList props = {0};
    FOR_EACH (Prop *, prop, spec->own.props) {
        if (prop->spec == spec) {
            LIST_PUSH(props, prop);
        }
    }
    return props;
}

// All that a copy depends on: its root, what it is made over, its own names and its props' roles.
static const char *copy_key(Copier *copier, Spec *spec, const Origin *origin) {
    Translation *translation = &copier->instance->translation;
    Text key = {0};
    text_printf(&key, "%d", origin->root->scope->number);
    FOR_EACH (Sort *, sort, origin->sorts) {
        if (copies_sort(copier, spec, sort)) {
            text_printf(&key, " '%s", new_name(copier, sort->name));
        } else {
            text_printf(&key, " %d", sort_translate(sort, translation)->id);
        }
    }
    FOR_EACH (Op *, op, origin->ops) {
        if (copies_op(copier, spec, op)) {
            text_printf(&key, " '%s", new_name(copier, op->name));
        } else {
            text_printf(&key, " %d", op_translate(op, translation)->id);
        }
    }
    PropList props = declared_props(spec);
    FOR_EACH (Prop *, prop, props) {
        text_printf(&key, " %d", new_role(copier, prop));
    }
    copier->copies->size += origin->sorts.count + origin->ops.count;
    return name_intern(text_string(&key));
}

// A copy uses only the specs that it needs, not all of the actual spec, since another
// instantiation may come to share it.
static SpecList new_uses(const Copier *copier, const Spec *spec) {
    const NameIndex *index = spec->scope->index;
    SpecList uses = {0};
    FOR_EACH (Spec *, used, spec->uses) {
        Spec *image = map_get(&copier->images, used);
        specs_add(&uses, image ? image : used);
    }
    FOR_EACH (Sort *, sort, spec->own.sorts) {
        Sort *image = map_get(&copier->mapping->sorts, sort);
        if (image) {
            specs_add_owners(&uses, index, image);
        }
    }
    FOR_EACH (Op *, op, spec->own.ops) {
        Op *image = map_get(&copier->mapping->ops, op);
        if (image) {
            specs_add(&uses, image->spec ? image->spec : map_get(&index->owners, image));
        }
    }
    return uses;
}

static Op *copy_declaration(Copier *copier, const Op *op, Spec *copy) {
    Translation *translation = &copier->instance->translation;
    SortList arguments = {0};
    FOR_EACH (Sort *, argument, op->arguments) {
        LIST_PUSH(arguments, sort_translate(argument, translation));
    }
    Op *image =
        op_new(new_name(copier, op->name), arguments, sort_translate(op->result, translation));
    image->is_private = op->is_private;
    image->spec = copy;
    image->span = op->span;
    return image;
}

static void copy_signature(Copier *copier, Spec *spec, Spec *copy) {
    Translation *translation = &copier->instance->translation;
    FOR_EACH (Sort *, sort, spec->own.sorts) {
        if (copies_sort(copier, spec, sort)) {
            Sort *image = sort_new(new_name(copier, sort->name));
            image->spec = copy;
            image->span = sort->span;
            scope_add_sort(copy, image);
            map_put(&translation->sorts, sort, image);
        }
    }
    FOR_EACH (Op *, op, spec->own.ops) {
        if (copies_op(copier, spec, op)) {
            Op *image = copy_declaration(copier, op, copy);
            scope_add_op(copy, image);
            map_put(&translation->ops, op, image);
        }
    }
    FOR_EACH (Sort *, sort, spec->own.sorts) {
        FOR_EACH (Op *, constructor, sort->constructors) {
            sort_add_constructor(op_translate(constructor, translation));
        }
    }
}

static void copy_meaning(Copier *copier, Spec *spec, Spec *copy) {
    Translation *translation = &copier->instance->translation;
    FOR_EACH (Op *, op, spec->own.ops) {
        if (op->kind == OP_DEFINED) {
            op_define(op_translate(op, translation),
                      definition_translate(op->definition, translation));
            copier->copies->size += op->definition->body->size;
        }
    }
    PropList props = declared_props(spec);
    FOR_EACH (Prop *, prop, props) {
        Prop *image = NEW(Prop);
        *image = (Prop){.name = prop->name,
                        .role = new_role(copier, prop),
                        .formula = formula_translate(prop->formula, translation),
                        .spec = copy,
                        .span = prop->span,
                        .generic = prop,
                        .instance = copier->instance};
        LIST_PUSH(copy->own.props, image);
    }
}

static Spec *make_copy(Copier *copier, Spec *spec, const Origin *origin) {
    Translation *translation = &copier->instance->translation;
    Spec *copy = spec_new(spec->name, spec->span);
    copy->generic = spec;
    copy->instance = copier->instance;
    copy->uses = new_uses(copier, spec);
    scope_open(copy, spec->scope->index);
    copy_signature(copier, spec, copy);
    copy_meaning(copier, spec, copy);
    Origin *composed = NEW(Origin);
    composed->root = origin->root;
    FOR_EACH (Sort *, sort, origin->sorts) {
        LIST_PUSH(composed->sorts, sort_translate(sort, translation));
    }
    FOR_EACH (Op *, op, origin->ops) {
        LIST_PUSH(composed->ops, op_translate(op, translation));
    }
    copy->scope->origin = composed;
    return copy;
}

// Equal keys mean that the copy's own items are those of the spec that are not mapped, in order.
static void share_copy(Copier *copier, const Spec *spec, const Spec *copy) {
    Translation *translation = &copier->instance->translation;
    int next = 0;
    FOR_EACH (Sort *, sort, spec->own.sorts) {
        if (copies_sort(copier, spec, sort)) {
            map_put(&translation->sorts, sort, copy->own.sorts.items[next++]);
        }
    }
    next = 0;
    FOR_EACH (Op *, op, spec->own.ops) {
        if (copies_op(copier, spec, op)) {
            map_put(&translation->ops, op, copy->own.ops.items[next++]);
        }
    }
}

static void copy_spec(Copier *copier, Spec *spec) {
    Origin origin = origin_of(spec);
    const char *key = copy_key(copier, spec, &origin);
    Spec *copy = map_get(&copier->copies->by_key, key);
    if (copy) {
        share_copy(copier, spec, copy);
    } else {
        copy = make_copy(copier, spec, &origin);
        map_put(&copier->copies->by_key, key, copy);
    }
    map_put(&copier->images, spec, copy);
    PropList props = declared_props(spec);
    FOR_EACH (Prop *, prop, props) {
        Prop *image = copy->own.props.items[prop_index];
        if (prop->role == PROP_AXIOM && image->role == PROP_DUTY) {
            LIST_PUSH(copier->instance->duties, image);
        }
    }
}

static Instance *instance_new(const Mapping *mapping) {
    StringList pairs = {0};
    FOR_EACH (WordPair, pair, mapping->use->specs) {
        LIST_PUSH(pairs, string_format("%s -> %s", pair.from.text, pair.to.text));
    }
    Instance *instance = NEW(Instance);
    instance->name = string_format("%s(%s)", mapping->generic->name, string_join(pairs, ", "));
    instance->span = span_of(mapping->source, mapping->use->extent);
    instance->translation.sorts = map_copy(&mapping->sorts);
    instance->translation.ops = map_copy(&mapping->ops);
    return instance;
}

static bool is_valid_new_name(const char *name) {
    static const char *const reserved[] = {"=", "/=", "and", "or", "not"};
    for (int index = 0; index < COUNT_OF(reserved); index++) {
        if (string_equal(name, reserved[index])) {
            return false;
        }
    }
    return name[0] < '0' || name[0] > '9';
}

static void list_renames(Copier *copier) {
    WordPairList pairs = copier->mapping->use->renames;
    Source *source = copier->mapping->source;
    FOR_EACH (WordPair, pair, pairs) {
        if (map_has(&copier->renames, pair.from.text)) {
            report_error(copier->diagnostics, span_of(source, pair.from.extent),
                         "`%s` is renamed twice", pair.from.text);
        } else if (!is_valid_new_name(pair.to.text)) {
            report_error(copier->diagnostics, span_of(source, pair.to.extent),
                         "`%s` has a fixed meaning, so nothing can be renamed to it", pair.to.text);
        } else {
            map_put(&copier->renames, pair.from.text, &pairs.items[pair_index]);
        }
    }
}

static void report_unmet_renames(Copier *copier) {
    const Mapping *mapping = copier->mapping;
    FOR_EACH (MapEntry, entry, copier->renames.entries) {
        const WordPair *pair = entry.value;
        if (!map_has(&copier->renamed, entry.key)) {
            Diagnostic *error =
                report_error(copier->diagnostics, span_of(mapping->source, pair->from.extent),
                             "this instance makes no sort or op `%s` to rename", pair->from.text);
            StringList names = scope_sort_names(mapping->generic);
            StringList op_names = scope_op_names(mapping->generic);
            LIST_APPEND(names, op_names);
            diagnostic_suggest(error, pair->from.text, names);
        }
    }
}

static bool is_within_limits(const Copier *copier) {
    Span span = copier->instance->span;
    if (copier->copies->size > COPIED_SIZE_MOST) {
        report_limit(copier->diagnostics, span,
                     "instantiations copy more than the limit of %d sorts, ops and term nodes",
                     COPIED_SIZE_MOST);
        return false;
    }
    return scope_has_room(copier->mapping->generic->scope->index, span, copier->diagnostics);
}

Spec *instantiate(Mapping *mapping, Copies *copies, PropList *duties, Diagnostics *diagnostics) {
    int errors_before = diagnostics->error_count;
    if (!mapping_complete(mapping, &copies->stand_ins, diagnostics)) {
        return NULL;
    }
    Copier copier = {.mapping = mapping,
                     .copies = copies,
                     .instance = instance_new(mapping),
                     .diagnostics = diagnostics};
    FOR_EACH (MapEntry, entry, mapping->sorts.entries) {
        copier.changes_sorts |= entry.key != entry.value;
    }
    list_renames(&copier);
    SpecList members = scope_members(mapping->generic);
    FOR_EACH (Spec *, member, members) {
        if (!is_within_limits(&copier)) {
            return NULL;
        }
        if (is_affected(&copier, member)) {
            copy_spec(&copier, member);
        }
    }
    report_unmet_renames(&copier);
    if (diagnostics->error_count > errors_before) {
        return NULL;
    }
    LIST_APPEND(*duties, copier.instance->duties);
    Spec *copy = map_get(&copier.images, mapping->generic);
    return copy ? copy : mapping->generic;
}
