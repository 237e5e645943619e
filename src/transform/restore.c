#include "transform/restore.h"

#include "core/subterms.h"

// Ops that a rule is still making are loose and belong to no spec.
static bool is_new_call(Term *term) {
    return term->kind == TERM_CALL && term->call.op->kind == OP_LOOSE && term->call.op->origin;
}

static bool ends(const NormalForm *form, Term *term) {
    TermList nodes = term_subterms(term);
    FOR_EACH (Term *, node, nodes) {
        if (is_new_call(node) || term_is_call_of(node, form->op)) {
            return false;
        }
    }
    return effects_term_ends(form->effects, term);
}

// The subterms that are evaluated before any branch is taken, in the order in which they end.
static void add_head(Term *term, TermList *head) {
    if (term->is_value || term->kind == TERM_VARIABLE || terms_index(*head, term) >= 0) {
        return;
    }
    for (int i = 0; i < term_child_count(term) && term_child_is_strict(term, i); i++) {
        add_head(term_child(term, i), head);
    }
    LIST_PUSH(*head, term);
}

static TermList head_of(Term *term) {
    TermList head = {0};
    add_head(term, &head);
    return head;
}

// Whether the part of the head may be evaluated first, with no error lost to an endless loop.
static bool may_hoist(const NormalForm *form, TermList head, Term *part) {
    for (int i = 0; head.items[i] != part; i++) {
        Term *passed = head.items[i];
        if (!term_contains(part, passed) && effects_may_fail(form->effects, passed)) {
            return ends(form, part) || normal_form_allows_any_order(form);
        }
    }
    return true;
}

// Whether the term gets to the part before anything that might not end.
static bool reaches_promptly(const NormalForm *form, Term *term, Term *part) {
    TermList head = head_of(term);
    FOR_EACH (Term *, node, head) {
        if (node == part || (!term_contains(part, node) && !ends(form, node))) {
            return node == part;
        }
    }
    return false;
}

// The most times that one way through the term evaluates the part.
static int evaluations(Term *term, Term *part) {
    if (term->size <= part->size) {
        return term == part;
    }
    int strict = 0;
    int chosen = 0;
    for (int i = 0; i < term_child_count(term); i++) {
        int count = evaluations(term_child(term, i), part);
        if (term_child_is_strict(term, i)) {
            strict += count;
        } else if (count > chosen) {
            chosen = count;
        }
    }
    return strict + chosen;
}

static Term *variable_for(const NormalForm *form, Term *part) {
    bool is_field = term_is_primitive(part, PRIMITIVE_SELECT);
    const char *name =
        is_field ? map_get(&form->names, part->call.op) : map_get(&form->names, part);
    bool is_rest = is_field && part->sort == part->call.arguments[0]->sort;
    return term_new_variable(name ? name : is_rest ? "more" : "v", part->sort);
}

// The constructor's pattern; the body then has its variables in place of the subject's fields.
static Term *pattern_for(const NormalForm *form, Op *constructor, Term *subject, Term **body) {
    TermList fields = {0};
    FOR_EACH (Sort *, sort, constructor->arguments) {
        Term *selection = term_select(constructor, sort_index, subject);
        Term *field = term_contains(*body, selection) ? variable_for(form, selection)
                                                      : term_new_variable("_", sort);
        *body = term_replace(*body, selection, field);
        LIST_PUSH(fields, field);
    }
    return term_call(constructor, fields.items);
}

static Term *bind(const NormalForm *form, Term *value, Term *body) {
    Term *variable = term_contains(body, value) ? variable_for(form, value)
                                                : term_new_variable("_", value->sort);
    body = restore(form, term_replace(body, value, variable));
    value = restore(form, value);
    if ((body->kind == TERM_CASE || body->kind == TERM_LET) && term_child(body, 0) == variable &&
        evaluations(body, variable) == 1) {
        return term_replace_at(body, (Path){(int[]){0}, 1, 1}, value);
    }
    return term_let(variable, value, body);
}

// The constructor that the term tests the subject for, or NULL.
static Op *tested_constructor(Term *term, Term *subject) {
    Term *test = term->kind == TERM_IF ? term->branch.condition : NULL;
    bool is_tester =
        test && term_is_primitive(test, PRIMITIVE_IS) && test->call.arguments[0] == subject;
    return is_tester ? test->call.op->constructor : NULL;
}

static Term *restore_case(const NormalForm *form, Term *term, Term *subject) {
    ArmList arms = {0};
    Map tested = {0};
    for (Op *constructor; (constructor = tested_constructor(term, subject));
         term = term->branch.else_term) {
        Term *body = term->branch.then_term;
        Term *pattern = pattern_for(form, constructor, subject, &body);
        LIST_PUSH(arms, (Arm){pattern, restore(form, body)});
        map_add(&tested, constructor);
    }
    Term *pattern = term_new_variable("_", subject->sort);
    FOR_EACH (Op *, constructor, subject->sort->constructors) {
        if (tested.entries.count + 1 == subject->sort->constructors.count &&
            !map_has(&tested, constructor)) {
            pattern = pattern_for(form, constructor, subject, &term);
        }
    }
    LIST_PUSH(arms, (Arm){pattern, restore(form, term)});
    return term_case(restore(form, subject), arms);
}

// Joins two tests that share a branch.
static Term *join_tests(Term *term) {
    Term *test = term->branch.condition;
    Term *first = term->branch.then_term;
    Term *second = term->branch.else_term;
    if (first->kind == TERM_IF && first->branch.else_term == second && second != term_bool(false)) {
        return term_if(term_and(test, first->branch.condition), first->branch.then_term, second);
    }
    if (second->kind == TERM_IF && second->branch.then_term == first && first != term_bool(true)) {
        return term_if(term_or(test, second->branch.condition), first, second->branch.else_term);
    }
    return term;
}

// Fields get their names from patterns, and a unary primitive is cheap to repeat.
static bool is_worth_a_name(const NormalForm *form, Term *part) {
    if (term_is_primitive(part, PRIMITIVE_SELECT) || term_is_primitive(part, PRIMITIVE_IS)) {
        return false;
    }
    return map_has(&form->names, part) || part->size > 2 || part->kind != TERM_CALL ||
           part->call.op->kind != OP_PRIMITIVE;
}

static Term *restore_child(void *form, Term *child) {
    return restore(form, child);
}

// Names the first field, or else the largest repeated part, that the head evaluates; or gives NULL.
static Term *restore_head(const NormalForm *form, Term *term) {
    TermList head = head_of(term);
    FOR_EACH (Term *, part, head) {
        Term *subject = term_is_primitive(part, PRIMITIVE_SELECT) ? part->call.arguments[0] : NULL;
        if (subject && subject->kind == TERM_VARIABLE) {
            Term *pattern = pattern_for(form, part->call.op->constructor, subject, &term);
            return term_let(pattern, subject, restore(form, term));
        }
    }
    for (int i = head.count - 1; i >= 0; i--) {
        Term *part = head.items[i];
        if (part != term && is_worth_a_name(form, part) && evaluations(term, part) > 1 &&
            may_hoist(form, head, part)) {
            return bind(form, part, term);
        }
    }
    return NULL;
}

Term *restore(const NormalForm *form, Term *term) {
    if (term->is_value || term->kind == TERM_VARIABLE || term->kind == TERM_ERROR) {
        return term;
    }
    if (term_is_primitive(term, PRIMITIVE_AFTER)) {
        Term *first = term->call.arguments[0];
        Term *rest = term->call.arguments[1];
        bool is_idle = first->kind == TERM_VARIABLE || reaches_promptly(form, rest, first);
        return is_idle ? restore(form, rest) : bind(form, first, rest);
    }
    Term *named = restore_head(form, term);
    if (named) {
        return named;
    }
    if (term->kind == TERM_IF && term_is_primitive(term->branch.condition, PRIMITIVE_IS)) {
        return restore_case(form, term, term->branch.condition->call.arguments[0]);
    }
    term = term_map_children(term, restore_child, (void *)form);
    return term->kind == TERM_IF ? join_tests(term) : term;
}

Term *restore_fields(const NormalForm *form, Term *term) {
    TermList nodes = term_subterms(term);
    for (int i = nodes.count - 1; i >= 0; i--) {
        Term *node = nodes.items[i];
        if (term_is_primitive(node, PRIMITIVE_SELECT) && map_has(&form->names, node->call.op)) {
            term = term_replace(term, node, variable_for(form, node));
        }
    }
    return term;
}
