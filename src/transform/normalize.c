#include "transform/normalize.h"

#include "core/flatten.h"
#include "core/subterms.h"

enum { NORMAL_SIZE_MOST = 4000, NORMAL_LEAVES_MOST = 200, UNFOLDED_OPS_MOST = 8 };

typedef struct Stripping {
    NormalForm *form;
    const Program *program;
    Map others; // the group's other ops
    Map open;   // those being unfolded
    int nodes_left;
    const char *problem;
} Stripping;

static const char too_large[] = "the definition is too large to match";

static Term *strip(Stripping *stripping, Term *term, Map *values);

bool normal_form_allows_any_order(const NormalForm *form) {
    return !effects_may_fail(form->effects, form->definition->body) ||
           effects_op_ends(form->effects, form->op);
}

static void remember_name(NormalForm *form, const void *key, Term *variable) {
    if (!string_equal(variable->variable->name, "_") && !map_has(&form->names, key)) {
        map_put(&form->names, key, variable->variable->name);
    }
}

// The body, once the value has been evaluated. Where only the order is at stake, it may go.
static Term *sequence(const NormalForm *form, Term *value, Term *body) {
    if (value->is_value || value->kind == TERM_VARIABLE ||
        (term_always_evaluates(body, value) && normal_form_allows_any_order(form))) {
        return body;
    }
    return term_after(value, body);
}

static Term *strip_arms(Stripping *stripping, Term *term, int index, Term *subject, Map *values) {
    Arm arm = term->match.arms[index];
    Map inner = map_copy(values);
    if (arm.pattern->kind == TERM_VARIABLE) {
        map_put(&inner, arm.pattern, subject);
    }
    TermList fields = term_arguments(arm.pattern);
    FOR_EACH (Term *, field, fields) {
        map_put(&inner, field, term_select(arm.pattern->call.op, field_index, subject));
        remember_name(stripping->form, op_selector(arm.pattern->call.op, field_index), field);
    }
    Term *body = strip(stripping, arm.body, &inner);
    if (index == term->match.count - 1 || arm.pattern->kind == TERM_VARIABLE) {
        return body;
    }
    return term_if(term_is(arm.pattern->call.op, subject), body,
                   strip_arms(stripping, term, index + 1, subject, values));
}

static Term *unfold(Stripping *stripping, Term *call) {
    Op *op = call->call.op;
    if (!map_add(&stripping->open, op)) {
        stripping->problem =
            string_format("it is recursive through `%s`, which loops without it", op->name);
        return call;
    }
    const Definition *definition = program_definition(stripping->program, op);
    Map values = substitution_of(definition->parameters, call->call.arguments);
    Term *body = strip(stripping, term_flatten(definition->body, op), &values);
    map_truncate(&stripping->open, map_index(&stripping->open, op));
    for (int i = call->call.count - 1; i >= 0 && !stripping->problem; i--) {
        body = sequence(stripping->form, call->call.arguments[i], body);
    }
    return body;
}

// Replaces the variables of a flattened term by their values.
static Term *strip(Stripping *stripping, Term *term, Map *values) {
    if (--stripping->nodes_left < 0 && !stripping->problem) {
        stripping->problem = too_large;
    }
    if (stripping->problem || term->is_value) {
        return term;
    }
    if (term->kind == TERM_VARIABLE) {
        return map_has(values, term) ? map_get(values, term) : term;
    }
    if (term->kind == TERM_LET) {
        Term *value = strip(stripping, term->let.value, values);
        Map inner = map_copy(values);
        map_put(&inner, term->let.pattern, value);
        remember_name(stripping->form, value, term->let.pattern);
        return sequence(stripping->form, value, strip(stripping, term->let.body, &inner));
    }
    if (term->kind == TERM_CASE) {
        return strip_arms(stripping, term, 0, strip(stripping, term->match.subject, values),
                          values);
    }
    TermList children = {0};
    for (int i = 0; i < term_child_count(term); i++) {
        LIST_PUSH(children, strip(stripping, term_child(term, i), values));
    }
    term = term_with_children(term, children.items);
    bool is_other = term->kind == TERM_CALL && map_has(&stripping->others, term->call.op);
    return is_other && !stripping->problem ? unfold(stripping, term) : term;
}

static Tree *tree_new(TreeKind kind, Term *term, Tree *next) {
    return memory_copy(&(Tree){.kind = kind, .term = term, .next = next}, sizeof(Tree));
}

static void add_subterms(Map *set, Term *term) {
    TermList subterms = term_subterms(term);
    FOR_EACH (Term *, subterm, subterms) {
        map_add(set, subterm);
    }
}

// The parts of a recursive case that do not call the op, split at its first recursive call.
typedef struct Timeline {
    TermList before;
    TermList after;
    bool has_called;
    Term *fork; // the first `if` or `after` whose head does not call the op, but whose rest does
    Path fork_path;
    int fork_position; // how many of `before` come before it
    bool fork_is_late;
} Timeline;

static bool is_fork(const NormalForm *form, Term *term) {
    return (term->kind == TERM_IF || term_is_primitive(term, PRIMITIVE_AFTER)) &&
           !term_calls(term_child(term, 0), form->op);
}

static void trace(const NormalForm *form, Term *term, Path *path, bool is_strict, Timeline *line) {
    if (!term_calls(term, form->op)) {
        TermList *parts = line->has_called ? &line->after : &line->before;
        LIST_PUSH(*parts, term);
        return;
    }
    if (is_strict && !line->fork && is_fork(form, term)) {
        line->fork = term;
        LIST_APPEND(line->fork_path, *path);
        line->fork_position = line->before.count;
        line->fork_is_late = line->has_called;
    }
    for (int i = 0; i < term_child_count(term); i++) {
        LIST_PUSH(*path, i);
        trace(form, term_child(term, i), path, is_strict && term_child_is_strict(term, i), line);
        path->count--;
    }
    line->has_called |= term_is_call_of(term, form->op);
}

// Rules move operands, so those that may fail before the call are evaluated in the tree.
static Tree *guard(NormalForm *form, TermList before, int count, Tree *tree) {
    for (int i = count - 1; i >= 0; i--) {
        Term *part = before.items[i];
        add_subterms(&form->early, part);
        if (effects_may_fail(form->effects, part) && !normal_form_allows_any_order(form)) {
            tree = tree_new(TREE_GUARD, part, tree);
        }
    }
    return tree;
}

static Tree *leaf_new(NormalForm *form, Term *term, Facts *facts) {
    Tree *leaf = tree_new(TREE_LEAF, term, NULL);
    leaf->facts = facts;
    leaf->index = form->leaves.count;
    LIST_PUSH(form->leaves, leaf);
    return leaf;
}

static bool has_error_case(Term *term) {
    if (term->kind == TERM_IF) {
        return has_error_case(term->branch.then_term) || has_error_case(term->branch.else_term);
    }
    return term->kind == TERM_ERROR;
}

static Tree *grow(NormalForm *form, Term *term, Facts *facts);

// Makes a node of the fork at the path, with the rest of the term around each of its branches.
static Tree *grow_fork(NormalForm *form, Term *term, Path path, Facts *facts) {
    Term *fork = term_at(term, path);
    Term *head = term_child(fork, 0);
    add_subterms(&form->early, head);
    Term *first = term_replace_at(term, path, term_child(fork, 1));
    if (fork->kind != TERM_IF) {
        return tree_new(TREE_GUARD, head, grow(form, first, facts));
    }
    Tree *test = tree_new(TREE_TEST, head, grow(form, first, facts_with_test(facts, head, true)));
    test->otherwise = grow(form, term_replace_at(term, path, fork->branch.else_term),
                           facts_with_test(facts, head, false));
    return test;
}

static Tree *grow(NormalForm *form, Term *term, Facts *facts) {
    if (term->kind == TERM_ERROR || form->leaves.count > NORMAL_LEAVES_MOST) {
        return tree_new(TREE_ERROR, term, NULL);
    }
    if (!term_calls(term, form->op)) {
        if (has_error_case(term)) {
            return grow_fork(form, term, (Path){0}, facts);
        }
        add_subterms(&form->late, term);
        return leaf_new(form, term, facts);
    }
    Timeline line = {0};
    trace(form, term, &(Path){0}, true, &line);
    if (line.fork && (!line.fork_is_late || normal_form_allows_any_order(form))) {
        return guard(form, line.before, line.fork_position,
                     grow_fork(form, term, line.fork_path, facts));
    }
    FOR_EACH (Term *, part, line.after) {
        add_subterms(&form->late, part);
    }
    return guard(form, line.before, line.before.count, leaf_new(form, term, facts));
}

static TermList changing_parameters(const NormalForm *form) {
    TermList changing = {0};
    TermList subterms = term_subterms(form->body);
    FOR_EACH (Term *, parameter, form->definition->parameters) {
        FOR_EACH (Term *, call, subterms) {
            if (term_is_call_of(call, form->op) &&
                call->call.arguments[parameter_index] != parameter) {
                LIST_PUSH(changing, parameter);
                break;
            }
        }
    }
    return changing;
}

static const char *remove_binders(NormalForm *form, const Program *program,
                                  const CallGroup *group) {
    if (form->definition->body->size > NORMAL_SIZE_MOST || group->ops.count > UNFOLDED_OPS_MOST) {
        return too_large;
    }
    Stripping stripping = {.form = form, .program = program, .nodes_left = NORMAL_SIZE_MOST};
    FOR_EACH (Op *, other, group->ops) {
        if (other != form->op) {
            map_add(&stripping.others, other);
        }
    }
    form->body = strip(&stripping, term_flatten(form->definition->body, form->op), &(Map){0});
    return stripping.problem                     ? stripping.problem
           : form->body->size > NORMAL_SIZE_MOST ? too_large
                                                 : NULL;
}

NormalForm *normalize(Effects *effects, const Program *program, const CallGroup *group, Op *op,
                      const char **reason) {
    NormalForm *form = NEW(NormalForm);
    *form =
        (NormalForm){.op = op, .definition = program_definition(program, op), .effects = effects};
    *reason = remove_binders(form, program, group);
    if (*reason) {
        return NULL;
    }
    form->body = simplify_under(form->body, NULL);
    form->changing = changing_parameters(form);
    form->tree = grow(form, form->body, NULL);
    if (form->leaves.count > NORMAL_LEAVES_MOST || !form->changing.count) {
        *reason = form->changing.count ? too_large : "no recursive call changes an argument";
        return NULL;
    }
    return form;
}

TermList normal_form_arguments(const NormalForm *form, Term *call) {
    TermList arguments = {0};
    FOR_EACH (Term *, parameter, form->definition->parameters) {
        if (terms_index(form->changing, parameter) >= 0) {
            LIST_PUSH(arguments, call->call.arguments[parameter_index]);
        }
    }
    return arguments;
}

TermList normal_form_complete(const NormalForm *form, TermList changing) {
    TermList arguments = {0};
    FOR_EACH (Term *, parameter, form->definition->parameters) {
        int index = terms_index(form->changing, parameter);
        LIST_PUSH(arguments, index < 0 ? parameter : changing.items[index]);
    }
    return arguments;
}
