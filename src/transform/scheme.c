#include "transform/scheme.h"

#include "base/limits.h"
#include "core/print.h"
#include "core/subterms.h"
#include "transform/restore.h"

enum { QUOTED_SIZE_MOST = 40 };

typedef struct SchemeArm {
    const Template *test; // NULL for the last
    const Template *value;
    bool is_optional;
    LIST(Tree *) leaves;
} SchemeArm;

typedef struct Merger {
    Matcher matcher;
    LIST(SchemeArm *) arms;
    Bindings *by_leaf; // the match of each case
    Bindings merged;
} Merger;

static void add_arms(Merger *merger, const Template *body) {
    SchemeArm *arm = NEW(SchemeArm);
    LIST_PUSH(merger->arms, arm);
    arm->value = body;
    if (body->kind == TEMPLATE_IF) {
        *arm =
            (SchemeArm){body->arguments.items[0], body->arguments.items[1], body->is_optional, {0}};
        add_arms(merger, body->arguments.items[2]);
    }
}

static BindingsList match_leaf(const Merger *merger, const SchemeArm *arm, const Tree *leaf,
                               Bindings bindings) {
    Matcher matcher = merger->matcher;
    matcher.facts = leaf->facts;
    return match_terms(&matcher, arm->value, terms_of(leaf->term), bindings);
}

static const char *assign_leaf(Merger *merger, Tree *leaf) {
    const NormalForm *form = merger->matcher.form;
    bool is_base = !term_calls(leaf->term, form->op);
    FOR_EACH (SchemeArm *, arm, merger->arms) {
        if (is_base ? !template_mentions(arm->value, merger->matcher.op)
                    : match_leaf(merger, arm, leaf, (Bindings){0}).count > 0) {
            LIST_PUSH(arm->leaves, leaf);
            return NULL;
        }
    }
    if (leaf->term->size > QUOTED_SIZE_MOST) {
        return "a case fits no arm of the scheme";
    }
    return string_format("the case `%s` fits no arm of the scheme",
                         term_text(restore_fields(form, leaf->term)));
}

static const char *assign_leaves(Merger *merger) {
    FOR_EACH (Tree *, leaf, merger->matcher.form->leaves) {
        const char *problem = assign_leaf(merger, leaf);
        if (problem) {
            return problem;
        }
    }
    FOR_EACH (SchemeArm *, arm, merger->arms) {
        if (!arm->leaves.count && !arm->is_optional) {
            return string_format("no case has the form `%s`", rule_label(arm->value->span));
        }
    }
    return NULL;
}

static Term **leaf_terms_new(const Merger *merger) {
    return NEW_ARRAY(Term *, merger->matcher.form->leaves.count);
}

// The whole tree, true at the leaves that have a term. It keeps every test, guard and error.
static Term *decision(const Tree *tree, Term *const *by_leaf) {
    switch (tree->kind) {
    case TREE_LEAF:
        return term_bool(by_leaf[tree->index]);
    case TREE_ERROR:
        return term_error(sort_bool(), tree->term->blame);
    case TREE_GUARD:
        return term_after(tree->term, decision(tree->next, by_leaf));
    default:
        return term_if(tree->term, decision(tree->next, by_leaf),
                       decision(tree->otherwise, by_leaf));
    }
}

// Just the tests that tell apart the leaves that have a term. It is right where one of them is
// reached.
static Term *selection(const Tree *tree, Term *const *by_leaf) {
    if (tree->kind == TREE_LEAF || tree->kind == TREE_ERROR) {
        return tree->kind == TREE_LEAF ? by_leaf[tree->index] : NULL;
    }
    Term *first = selection(tree->next, by_leaf);
    Term *second = tree->kind == TREE_TEST ? selection(tree->otherwise, by_leaf) : NULL;
    if (!first || !second || first == second) {
        return first ? first : second;
    }
    return term_if(tree->term, first, second);
}

static bool match_test(Merger *merger, const SchemeArm *arm) {
    Term **by_leaf = leaf_terms_new(merger);
    FOR_EACH (Tree *, leaf, arm->leaves) {
        by_leaf[leaf->index] = leaf->term;
    }
    Term *test =
        arm->leaves.count ? decision(merger->matcher.form->tree, by_leaf) : term_bool(false);
    // A variable keeps the tree, which later gives the result the source's branches.
    test = match_is_variable(&merger->matcher, arm->test) ? test : simplify_under(test, NULL);
    BindingsList matches = match_terms(&merger->matcher, arm->test, terms_of(test), merger->merged);
    if (matches.count) {
        merger->merged = matches.items[0];
    }
    return matches.count;
}

static const Function *bound_at(const Merger *merger, const Tree *leaf, const char *name) {
    return map_get(&merger->by_leaf[leaf->index], name);
}

static bool settle(Merger *merger, const char *name, const Function *function) {
    const Function *bound = map_get(&merger->merged, name);
    if (!bound) {
        map_put(&merger->merged, name, function);
    }
    return !bound || functions_alike(bound, function);
}

// A function of the arguments chooses among its values by the tests themselves.
static bool merge_step(Merger *merger, const SchemeArm *arm, const char *name) {
    const NormalForm *form = merger->matcher.form;
    SortList sorts = terms_sorts(bound_at(merger, arm->leaves.items[0], name)->values);
    TermList values = {0};
    for (int i = 0; i < sorts.count; i++) {
        Term **by_leaf = leaf_terms_new(merger);
        FOR_EACH (Tree *, leaf, arm->leaves) {
            TermList own = bound_at(merger, leaf, name)->values;
            if (!sorts_equal(sorts, terms_sorts(own))) {
                return false;
            }
            by_leaf[leaf->index] = own.items[i];
        }
        LIST_PUSH(values, selection(form->tree, by_leaf));
    }
    return settle(merger, name, function_new(form->changing, values));
}

// Contexts that differ become one with more operands: a flag for each but the last, then slots
// that the contexts share by sort.
typedef struct Union {
    const char *context;
    const char *operands;
    int start;                       // of the operands among a context's parameters
    LIST(const Function *) contexts; // the distinct ones
    IntList widths;                  // how many operands each has
    TermList flags;
    TermList slots;
} Union;

static int context_index(const Union *joint, const Function *context) {
    FOR_EACH (const Function *, known, joint->contexts) {
        if (functions_alike(known, context)) {
            return known_index;
        }
    }
    return -1;
}

// A distinct slot for each of the terms; new ones are added as needed.
static TermList slots_for(Union *joint, Term *const *terms, int count) {
    TermList taken = {0};
    for (int i = 0; i < count; i++) {
        int slot = 0;
        while (slot < joint->slots.count && (joint->slots.items[slot]->sort != terms[i]->sort ||
                                             terms_index(taken, joint->slots.items[slot]) >= 0)) {
            slot++;
        }
        if (slot == joint->slots.count) {
            LIST_PUSH(joint->slots, term_new_variable("v", terms[i]->sort));
        }
        LIST_PUSH(taken, joint->slots.items[slot]);
    }
    return taken;
}

// The first context's parameters, with others in place of its operands.
static TermList with_operands(const Union *joint, TermList operands) {
    TermList outer = joint->contexts.items[0]->parameters;
    TermList parameters = {0};
    for (int i = 0; i < joint->start; i++) {
        LIST_PUSH(parameters, outer.items[i]);
    }
    LIST_APPEND(parameters, operands);
    for (int i = joint->start + joint->widths.items[0]; i < outer.count; i++) {
        LIST_PUSH(parameters, outer.items[i]);
    }
    return parameters;
}

static const Function *join_contexts(Union *joint) {
    TermList bodies = {0};
    FOR_EACH (const Function *, context, joint->contexts) {
        Term *const *own = context->parameters.items + joint->start;
        TermList arguments =
            with_operands(joint, slots_for(joint, own, joint->widths.items[context_index]));
        if (context->values.count != 1 ||
            !sorts_equal(terms_sorts(arguments), terms_sorts(context->parameters))) {
            return NULL;
        }
        LIST_PUSH(bodies, function_apply(context, arguments).items[0]);
        if (context_index) {
            LIST_PUSH(joint->flags, term_new_variable("which", sort_bool()));
        }
    }
    REQUIRE(bodies.count > 0);
    Term *body = LIST_LAST(bodies);
    for (int i = joint->flags.count - 1; i >= 0; i--) {
        if (bodies.items[i]->sort != body->sort) {
            return NULL;
        }
        body = term_if(joint->flags.items[i], bodies.items[i], body);
    }
    TermList operands = {0};
    LIST_APPEND(operands, joint->flags);
    LIST_APPEND(operands, joint->slots);
    return function_new(with_operands(joint, operands), terms_of(body));
}

// Rebinds the leaf's operands to the flags and slots. A slot that it does not use gets any value.
static bool widen_operands(Merger *merger, Union *joint, const Tree *leaf) {
    TermList own = bound_at(merger, leaf, joint->operands)->values;
    TermList used = slots_for(joint, own.items, own.count);
    int index = context_index(joint, bound_at(merger, leaf, joint->context));
    TermList values = {0};
    for (int i = 0; i < joint->flags.count; i++) {
        LIST_PUSH(values, term_bool(i == index));
    }
    FOR_EACH (Term *, slot, joint->slots) {
        int position = terms_index(used, slot);
        LIST_PUSH(values, position >= 0 ? own.items[position] : term_any_value(slot->sort));
        if (!LIST_LAST(values)) {
            return false;
        }
    }
    Bindings *bindings = &merger->by_leaf[leaf->index];
    *bindings = map_copy(bindings);
    map_put(bindings, joint->operands, function_new(merger->matcher.form->changing, values));
    return true;
}

static bool merge_context(Merger *merger, const SchemeArm *arm, const Template *pattern) {
    Union joint = {.context = pattern->name};
    FOR_EACH (Template *, argument, pattern->arguments) {
        if (match_is_step(&merger->matcher, argument)) {
            joint.operands = argument->name;
            break;
        }
        joint.start +=
            argument->name == merger->matcher.arguments ? merger->matcher.form->changing.count : 1;
    }
    FOR_EACH (Tree *, leaf, arm->leaves) {
        const Function *context = bound_at(merger, leaf, joint.context);
        if (context_index(&joint, context) < 0) {
            LIST_PUSH(joint.contexts, context);
            LIST_PUSH(joint.widths,
                      joint.operands ? bound_at(merger, leaf, joint.operands)->values.count : 0);
        }
    }
    if (joint.contexts.count == 1) {
        return settle(merger, joint.context, joint.contexts.items[0]);
    }
    const Function *joined = joint.operands ? join_contexts(&joint) : NULL;
    FOR_EACH (Tree *, leaf, arm->leaves) {
        if (!joined || !widen_operands(merger, &joint, leaf)) {
            return false;
        }
    }
    return settle(merger, joint.context, joined);
}

static bool merge_pattern(Merger *merger, const SchemeArm *arm, const Template *pattern) {
    if (match_is_step(&merger->matcher, pattern)) {
        return merge_step(merger, arm, pattern->name);
    }
    bool is_merged =
        !match_is_variable(&merger->matcher, pattern) || merge_context(merger, arm, pattern);
    FOR_EACH (Template *, argument, pattern->arguments) {
        is_merged = is_merged && merge_pattern(merger, arm, argument);
    }
    return is_merged;
}

// Takes each case's match of this rank, or its last; `has_more` tells whether some case has
// another.
static bool merge_rank(Merger *merger, Bindings tests, int rank, bool *has_more) {
    merger->merged = map_copy(&tests);
    FOR_EACH (SchemeArm *, arm, merger->arms) {
        FOR_EACH (Tree *, leaf, arm->leaves) {
            BindingsList matches = match_leaf(merger, arm, leaf, tests);
            if (!matches.count) {
                return false;
            }
            *has_more |= rank + 1 < matches.count;
            merger->by_leaf[leaf->index] =
                matches.items[rank < matches.count ? rank : matches.count - 1];
        }
        if (arm->leaves.count && !merge_pattern(merger, arm, arm->value)) {
            return false;
        }
    }
    return true;
}

static bool is_known(BindingsList matches, const Bindings *bindings) {
    FOR_EACH (Bindings, match, matches) {
        bool is_same = true;
        FOR_EACH (MapEntry, entry, match.entries) {
            is_same = is_same && functions_alike(entry.value, map_get(bindings, entry.key));
        }
        if (is_same) {
            return true;
        }
    }
    return false;
}

BindingsList scheme_match(const Equation *scheme, const NormalForm *form, bool is_wide,
                          const char **reason) {
    Merger merger = {.matcher = {.form = form,
                                 .op = scheme->name,
                                 .arguments = scheme->parameters.items[0].name},
                     .by_leaf = NEW_ARRAY(Bindings, form->leaves.count + 1)};
    add_arms(&merger, scheme->body);
    BindingsList matches = {0};
    *reason = assign_leaves(&merger);
    FOR_EACH (SchemeArm *, arm, merger.arms) {
        if (!*reason && arm->test && !match_test(&merger, arm)) {
            *reason =
                string_format("the test does not have the form `%s`", rule_label(arm->test->span));
        }
    }
    if (*reason) {
        return matches;
    }
    Bindings tests = merger.merged;
    for (int operands = 0; operands <= (is_wide ? OPERANDS_VARIABLES : OPERANDS_LARGEST);
         operands++) {
        merger.matcher.operands = operands;
        bool has_more = true;
        for (int rank = 0; has_more; rank++) {
            has_more = false;
            if (merge_rank(&merger, tests, rank, &has_more) && !is_known(matches, &merger.merged)) {
                LIST_PUSH(matches, merger.merged);
            }
        }
    }
    *reason = matches.count ? NULL : "its cases cannot be merged into the arms of the scheme";
    return matches;
}
