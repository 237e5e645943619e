#include "transform/placement.h"

#include "core/call_graph.h"
#include "core/subterms.h"

typedef struct Placing {
    const Revision *revision;
    Renaming *renaming;
    Map homes;     // Spec * -> Home *
    Map placed;    // a new or copied op, or a new sort -> its Home *
    Map overrides; // the ops to declare again
    bool has_failed;
} Placing;

bool placement_can_edit(const Spec *spec) {
    return spec && !spec->generic && spec_syntax(spec) &&
           !string_starts_with(spec->span.source->path, "<library>/");
}

static Home *home_of(Placing *placing, Spec *spec) {
    if (!map_has(&placing->homes, spec)) {
        Home *home = NEW(Home);
        *home = (Home){.spec = spec,
                       .added = {.revision = placing->revision, .renaming = placing->renaming}};
        FOR_EACH (Op *, op, spec->visible) {
            map_add(&home->nameable, op);
        }
        FOR_EACH (Op *, op, spec->own.ops) {
            map_add(&home->nameable, op);
        }
        map_put(&placing->homes, spec, home);
    }
    return map_get(&placing->homes, spec);
}

// A private op that a second spec needs has to be public.
static void share(Placing *placing, const Home *home, const void *item, Op *op) {
    if (map_get(&placing->placed, item) != home) {
        op_translate(op, &placing->renaming->translation)->is_private = false;
    }
}

static void place_sort(Placing *placing, Home *home, Sort *sort) {
    bool is_new = map_has(&placing->renaming->translation.sorts, sort) &&
                  sort->kind != SORT_TUPLE && !sort->spec;
    if (!is_new && sort->kind != SORT_TUPLE) {
        return;
    }
    if (is_new && map_has(&placing->placed, sort)) {
        return;
    }
    if (is_new) {
        map_put(&placing->placed, sort, home);
        LIST_PUSH(home->added.sorts, sort);
        LIST_APPEND(home->added.ops, sort->constructors);
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        FOR_EACH (Sort *, field, constructor->arguments) {
            place_sort(placing, home, field);
        }
    }
}

static void place_term(Placing *placing, Home *home, Op *leader, Term *term);

// The op's definition goes after that of `leader`.
static void place_op(Placing *placing, Home *home, Op *leader, Op *op) {
    map_put(&placing->placed, op, home);
    if (op->spec && !map_has(&home->nameable, op)) {
        renaming_copy_op(placing->renaming, op)->is_private = true;
    }
    FOR_EACH (Sort *, sort, op->arguments) {
        place_sort(placing, home, sort);
    }
    place_sort(placing, home, op->result);
    LIST_PUSH(home->added.ops, op);
    if (!map_has(&home->followers, leader)) {
        map_put(&home->followers, leader, NEW(OpList));
    }
    OpList *followers = map_get(&home->followers, leader);
    LIST_PUSH(*followers, op);
    place_term(placing, home, leader, revision_definition(placing->revision, op)->body);
}

static void place_callee(Placing *placing, Home *home, Op *leader, Op *op) {
    op = op->constructor ? op->constructor : op;
    if (op->kind == OP_CONSTRUCTOR && !op->spec) {
        place_sort(placing, home, op->result);
        if (map_has(&placing->placed, op->result)) {
            share(placing, home, op->result, op);
        }
    } else if (op->kind == OP_PRIMITIVE || map_has(&home->nameable, op)) {
        return;
    } else if (map_has(&placing->placed, op)) {
        share(placing, home, op, op);
    } else if (op->kind == OP_DEFINED) {
        place_op(placing, home, leader, op);
    } else {
        placing->has_failed = true;
    }
}

static void place_term(Placing *placing, Home *home, Op *leader, Term *term) {
    TermList nodes = term_subterms(term);
    FOR_EACH (Term *, node, nodes) {
        if (node->kind == TERM_CALL) {
            place_callee(placing, home, leader, node->call.op);
        }
        for (int i = 0; node->has_binders && i < term_child_count(node); i++) {
            if (term_child_pattern(node, i)) {
                place_term(placing, home, leader, term_child_pattern(node, i));
            }
        }
    }
}

// The changed ops whose text cannot be edited, and all such ops that call them.
static OpList find_overrides(Placing *placing, Spec *spec) {
    OpList overrides = {0};
    CallGraph graph = call_graph_new(NULL, spec_contents(spec).ops);
    FOR_EACH (CallGroup *, group, graph.groups) {
        bool is_touched = false;
        FOR_EACH (Op *, op, group->ops) {
            is_touched |= map_has(&placing->revision->definitions, op);
            OpList callees = term_ops(op->definition->body);
            FOR_EACH (Op *, callee, callees) {
                is_touched |= map_has(&placing->overrides, callee);
            }
        }
        FOR_EACH (Op *, op, group->ops) {
            if (is_touched && !placement_can_edit(op->spec)) {
                map_add(&placing->overrides, op);
                LIST_PUSH(overrides, op);
            }
        }
    }
    return overrides;
}

static void place_rest(Placing *placing, Home *home) {
    const Revision *revision = placing->revision;
    OpList rest = find_overrides(placing, home->spec);
    LIST_APPEND(rest, revision->ops);
    FOR_EACH (Op *, op, rest) {
        if (!map_has(&placing->placed, op)) {
            place_op(placing, home, NULL, op);
        }
    }
    FOR_EACH (Sort *, sort, revision->sorts) {
        place_sort(placing, home, sort);
    }
    FOR_EACH (Prop *, prop, revision->props) {
        LIST_PUSH(home->added.props, prop);
        TermList terms = formula_terms(prop->formula);
        FOR_EACH (Term *, term, terms) {
            place_term(placing, home, NULL, term);
        }
    }
}

bool placement_find(const Revision *revision, Spec *spec, Renaming *renaming, HomeList *homes) {
    Placing placing = {.revision = revision, .renaming = renaming};
    renaming_copy_sorts(renaming, revision->sorts);
    FOR_EACH (Op *, op, revision->ops) {
        renaming_copy_op(renaming, op);
    }
    SpecList specs = spec_closure(spec);
    FOR_EACH (Spec *, used, specs) {
        FOR_EACH (Op *, op, used->own.ops) {
            if (map_has(&revision->definitions, op) && placement_can_edit(used)) {
                place_term(&placing, home_of(&placing, used), op,
                           revision_definition(revision, op)->body);
            }
        }
    }
    place_rest(&placing, home_of(&placing, spec));
    FOR_EACH (Op *, op, revision->removed_ops) {
        placing.has_failed |= !placement_can_edit(op->spec) || !home_of(&placing, op->spec);
    }
    FOR_EACH (Prop *, prop, revision->removed_props) {
        placing.has_failed |= !placement_can_edit(prop->spec) || !home_of(&placing, prop->spec);
    }
    FOR_EACH (MapEntry, entry, placing.homes.entries) {
        LIST_PUSH(*homes, entry.value);
    }
    return !placing.has_failed;
}
