#include "derive/site.h"

#include "eval/reduce.h"

static Site *site_new(Term *term, int index, Site *parent) {
    return memory_copy(&(Site){.term = term, .index = index, .parent = parent}, sizeof(Site));
}

Site *site_root(Term *body) {
    return site_new(body, 0, NULL);
}

Site *site_of_definition(const Definition *definition) {
    Site root = {.term = definition->body, .has_clauses = definition_has_clauses(definition)};
    return memory_copy(&root, sizeof root);
}

Site *site_child(Site *parent, int index) {
    return site_new(term_child(parent->term, index), index, parent);
}

Site *site_with(Site *site, Term *term) {
    return site_new(term, site->index, site->parent);
}

static void collect(Site *site, SiteList *sites) {
    if (sites->count >= DEFINITION_SIZE_MOST * 50) {
        limit_reached("the definition is too large to point into");
    }
    LIST_PUSH(*sites, site);
    for (int i = 0; i < term_child_count(site->term); i++) {
        collect(site_child(site, i), sites);
    }
}

SiteList site_all(Site *root) {
    SiteList sites = {0};
    collect(root, &sites);
    return sites;
}

SiteList site_written(const Definition *definition) {
    Site *root = site_of_definition(definition);
    if (!root->has_clauses) {
        return site_all(root);
    }
    SiteList sites = {0};
    for (int i = 1; i < term_child_count(root->term); i++) {
        collect(site_child(root, i), &sites);
    }
    return sites;
}

bool site_is_at(Site *site, Path path) {
    for (; site->parent && path.count > 0 && site->index == LIST_LAST(path); path.count--) {
        site = site->parent;
    }
    return !site->parent && path.count == 0;
}

Path site_path(Site *site) {
    Path path = {0};
    if (site->parent) {
        path = site_path(site->parent);
        LIST_PUSH(path, site->index);
    }
    return path;
}

Term *site_replace(Site *site, Term *replacement) {
    for (; site->parent; site = site->parent) {
        int index = site->index;
        replacement = term_replace_at(site->parent->term, (Path){&index, 1, 1}, replacement);
    }
    return replacement;
}

TermList site_variables(Site *site, const Definition *definition) {
    TermList variables = {0};
    if (site->parent) {
        variables = site_variables(site->parent, definition);
        Term *pattern = term_child_pattern(site->parent->term, site->index);
        TermList bound = pattern ? term_variables(pattern) : (TermList){0};
        LIST_APPEND(variables, bound);
    } else if (!definition_has_clauses(definition)) {
        LIST_APPEND(variables, definition->parameters);
    }
    return variables;
}

Term *site_namesake(Site *site, const Definition *definition, Term *variable) {
    TermList variables = site_variables(site, definition);
    while (variables.count > 0) {
        Term *other = LIST_POP(variables);
        if (other->sort == variable->sort && other->variable->name == variable->variable->name) {
            return other;
        }
    }
    return NULL;
}

// That the subject fits none of the arms before this one, unless the patterns alone show it.
static Formula *earlier_arms_fail(Term *match, int index) {
    ArmList arms = {0};
    for (int i = 1; i < index; i++) {
        Term *earlier = term_child_pattern(match, i);
        if (reduce_match(earlier, term_child_pattern(match, index), &(Substitution){0}) !=
            ANSWER_NO) {
            LIST_PUSH(arms, (Arm){earlier, term_bool(false)});
        }
    }
    if (arms.count == 0) {
        return NULL;
    }
    Term *subject = term_child_pattern(match, index);
    LIST_PUSH(arms, (Arm){term_new_variable("_", subject->sort), term_bool(true)});
    return formula_holds(term_case(subject, arms));
}

static Formula *is_bound_to(Term *subject, Term *pattern) {
    if (!term_is_tuple(subject) || !term_is_tuple(pattern)) {
        return formula_equal(subject, pattern);
    }
    Formula *all = NULL;
    for (int i = 0; i < subject->call.count; i++) {
        all = formula_both(all, is_bound_to(term_child(subject, i), term_child(pattern, i)));
    }
    return all;
}

static Formula *guard_of(Term *parent, int index) {
    if (parent->kind == TERM_CALL || index == 0) {
        return NULL;
    }
    Term *subject = term_child(parent, 0);
    if (parent->kind == TERM_IF) {
        return index == 1 ? formula_holds(subject) : formula_equal(subject, term_bool(false));
    }
    return formula_both(is_bound_to(subject, term_child_pattern(parent, index)),
                        earlier_arms_fail(parent, index));
}

Formula *site_guards(Site *site) {
    if (site->parent && site->parent->has_clauses) {
        return earlier_arms_fail(site->parent->term, site->index);
    }
    return site->parent
               ? formula_both(site_guards(site->parent), guard_of(site->parent->term, site->index))
               : NULL;
}

bool site_count_reaches(Attempt *attempt, Op *op, int count, int number, const char *what) {
    if (count == 0) {
        return attempt_refuse(attempt, "`%s` has no %s", op->name, what);
    }
    return number <= count ||
           attempt_refuse(attempt, "there is no occurrence %d: the number of %s in `%s` is %d",
                          number, what, op->name, count);
}
