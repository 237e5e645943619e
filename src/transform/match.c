#include "transform/match.h"

#include "core/subterms.h"

enum { MATCHES_MOST = 24 }; // four calls in every order

static bool is_truth_name(const Template *pattern) {
    return string_equal(pattern->name, "true") || string_equal(pattern->name, "false");
}

static bool is_arguments(const Matcher *matcher, const Template *pattern) {
    return pattern->kind == TEMPLATE_NAME && pattern->name == matcher->arguments;
}

bool match_is_variable(const Matcher *matcher, const Template *pattern) {
    return pattern->kind == TEMPLATE_NAME && pattern->name != matcher->op &&
           pattern->name != matcher->arguments && !is_truth_name(pattern);
}

bool match_is_step(const Matcher *matcher, const Template *pattern) {
    return match_is_variable(matcher, pattern) && pattern->arguments.count == 1 &&
           is_arguments(matcher, pattern->arguments.items[0]);
}

static BindingsList only_if(bool matches, Bindings bindings) {
    BindingsList list = {0};
    if (matches) {
        LIST_PUSH(list, bindings);
    }
    return list;
}

static bool bind(Bindings *bindings, const char *name, const Function *function) {
    const Function *bound = map_get(bindings, name);
    if (bound) {
        return functions_alike(bound, function);
    }
    *bindings = map_copy(bindings);
    map_put(bindings, name, function);
    return true;
}

// A single pattern takes all the terms; several take one each.
static BindingsList match_each(const Matcher *matcher, TemplateList patterns, TermList terms,
                               Bindings bindings) {
    if (patterns.count == 1) {
        return match_terms(matcher, patterns.items[0], terms, bindings);
    }
    BindingsList matches = only_if(patterns.count == terms.count, bindings);
    for (int i = 0; i < patterns.count && matches.count; i++) {
        BindingsList longer = {0};
        FOR_EACH (Bindings, match, matches) {
            BindingsList more =
                match_terms(matcher, patterns.items[i], terms_of(terms.items[i]), match);
            LIST_APPEND(longer, more);
        }
        matches = longer;
    }
    return matches;
}

// A λ-term in the making, for the pattern `V(p1, ..., pn)`.
typedef struct Abstraction {
    const Matcher *matcher;
    const Template *pattern;
    TermList bodies;       // the terms, with a hole for each part taken so far
    Map holes;             // hole -> the part that it stands for
    TermList *by_argument; // the parameters that each pi gives
} Abstraction;

static bool has_hole(const Abstraction *abstraction, Term *term) {
    FOR_EACH (MapEntry, entry, abstraction->holes.entries) {
        if (term_contains(term, entry.key)) {
            return true;
        }
    }
    return false;
}

// Whether the part may be evaluated before the bodies are.
static bool may_take(const Abstraction *abstraction, Term *part) {
    if (part->kind == TERM_ERROR) {
        return false;
    }
    FOR_EACH (Term *, body, abstraction->bodies) {
        if (term_always_evaluates(body, part)) {
            return true;
        }
    }
    const Matcher *matcher = abstraction->matcher;
    return facts_show_defined(matcher->facts, part) ||
           effects_is_harmless(matcher->form->effects, part, facts_formula(matcher->facts));
}

static Term *hole_new(const Abstraction *abstraction, Sort *sort) {
    static const char *const names[] = {"u", "v", "w"};
    int index = abstraction->holes.entries.count;
    return term_new_variable(index < COUNT_OF(names) ? names[index] : string_format("w%d", index),
                             sort);
}

typedef struct Taking {
    Abstraction *abstraction;
    TermList parts;
    TermList holes;
} Taking;

static Term *take_operands(void *context, Term *term) {
    Taking *taking = context;
    Abstraction *abstraction = taking->abstraction;
    const Matcher *matcher = abstraction->matcher;
    int known = terms_index(taking->parts, term);
    if (known >= 0 || has_hole(abstraction, term)) {
        return known >= 0 ? taking->holes.items[known]
                          : term_map_children(term, take_operands, taking);
    }
    bool changes = term_contains_any(term, matcher->form->changing);
    bool is_wanted = changes
                         ? matcher->operands != OPERANDS_VARIABLES || term->kind == TERM_VARIABLE
                         : matcher->operands == OPERANDS_CONSTANTS;
    if (!is_wanted || term_calls(term, matcher->form->op) || !may_take(abstraction, term)) {
        return changes ? term_map_children(term, take_operands, taking) : term;
    }
    LIST_PUSH(taking->parts, term);
    LIST_PUSH(taking->holes, hole_new(abstraction, term->sort));
    map_put(&abstraction->holes, LIST_LAST(taking->holes), term);
    return LIST_LAST(taking->holes);
}

// Gives the multivariable at the index its parts.
static bool take_multivariable(Abstraction *abstraction, int index, Bindings *bindings) {
    Taking taking = {abstraction, {0}, {0}};
    TermList bodies = {0};
    FOR_EACH (Term *, body, abstraction->bodies) {
        LIST_PUSH(bodies, take_operands(&taking, body));
    }
    abstraction->bodies = bodies;
    abstraction->by_argument[index] = taking.holes;
    return bind(bindings, abstraction->pattern->arguments.items[index]->name,
                function_new(abstraction->matcher->form->changing, taking.parts));
}

// Once the rigid arguments have their parts, the rest is the multivariables' or is imitated.
static BindingsList finish(Abstraction abstraction, Bindings bindings) {
    const Matcher *matcher = abstraction.matcher;
    const Template *pattern = abstraction.pattern;
    abstraction.holes = map_copy(&abstraction.holes);
    TermList parameters = {0};
    bool sees_arguments = false;
    FOR_EACH (Template *, argument, pattern->arguments) {
        if (is_arguments(matcher, argument)) {
            abstraction.by_argument[argument_index] = matcher->form->changing;
            sees_arguments = true;
        } else if (match_is_step(matcher, argument) &&
                   !take_multivariable(&abstraction, argument_index, &bindings)) {
            return (BindingsList){0};
        }
        LIST_APPEND(parameters, abstraction.by_argument[argument_index]);
    }
    TermList values = {0};
    FOR_EACH (Term *, body, abstraction.bodies) {
        if (term_calls(body, matcher->form->op) ||
            (!sees_arguments && term_contains_any(body, matcher->form->changing))) {
            return (BindingsList){0};
        }
        LIST_PUSH(values, abstraction.holes.entries.count ? simplify_under(body, NULL) : body);
    }
    bool is_bound = bind(&bindings, pattern->name, function_new(parameters, values));
    return only_if(is_bound, bindings);
}

static BindingsList abstract(Abstraction abstraction, int index, Bindings bindings);

// Lets the rigid argument at the index stand for the part.
static BindingsList project(Abstraction abstraction, int index, Term *part, Bindings bindings) {
    Term *hole = hole_new(&abstraction, part->sort);
    TermList bodies = {0};
    FOR_EACH (Term *, body, abstraction.bodies) {
        LIST_PUSH(bodies, term_replace(body, part, hole));
    }
    abstraction.bodies = bodies;
    abstraction.holes = map_copy(&abstraction.holes);
    map_put(&abstraction.holes, hole, part);
    abstraction.by_argument[index] = terms_of(hole);
    return abstract(abstraction, index + 1, bindings);
}

static BindingsList abstract(Abstraction abstraction, int index, Bindings bindings) {
    const Matcher *matcher = abstraction.matcher;
    if (index == abstraction.pattern->arguments.count) {
        return finish(abstraction, bindings);
    }
    const Template *argument = abstraction.pattern->arguments.items[index];
    if (is_arguments(matcher, argument) || match_is_step(matcher, argument)) {
        return abstract(abstraction, index + 1, bindings);
    }
    const Function *constant =
        argument->arguments.count ? NULL : map_get(&bindings, argument->name);
    if (constant && constant->values.count == 1) {
        return project(abstraction, index, constant->values.items[0], bindings);
    }
    BindingsList matches = {0};
    TermList parts = term_subterms(term_tuple(abstraction.bodies));
    for (int i = 0; i < parts.count && matches.count < MATCHES_MOST; i++) {
        BindingsList inner = match_terms(matcher, argument, terms_of(parts.items[i]), bindings);
        if (!inner.count || has_hole(&abstraction, parts.items[i]) ||
            !may_take(&abstraction, parts.items[i])) {
            continue;
        }
        FOR_EACH (Bindings, match, inner) {
            BindingsList whole = project(abstraction, index, parts.items[i], match);
            LIST_APPEND(matches, whole);
        }
    }
    return matches;
}

// Whether the op's value can be its changing arguments again.
static bool gives_arguments(const NormalForm *form) {
    return form->changing.count == 1 || form->op->result == term_tuple(form->changing)->sort;
}

// The term whose value the arguments are: the only one, or the tuple whose fields they are in
// order.
static Term *passed_value(TermList arguments) {
    Term *first = arguments.items[0];
    if (arguments.count == 1 || !term_is_primitive(first, PRIMITIVE_SELECT)) {
        return arguments.count == 1 ? first : NULL;
    }
    Term *whole = first->call.arguments[0];
    Op *tuple = first->call.op->constructor;
    bool is_spread = whole->sort->kind == SORT_TUPLE && tuple->arguments.count == arguments.count;
    FOR_EACH (Term *, argument, arguments) {
        is_spread = is_spread && argument == term_select(tuple, argument_index, whole);
    }
    return is_spread ? whole : NULL;
}

// Drops what a `let` evaluates ahead of nested calls, where it is the call that they start with
// anyway. Passes NULL through.
static Term *without_early_calls(const NormalForm *form, Term *term) {
    if (!term || !term_is_primitive(term, PRIMITIVE_AFTER)) {
        return term;
    }
    Term *early = without_early_calls(form, term->call.arguments[0]);
    Term *rest = without_early_calls(form, term->call.arguments[1]);
    for (Term *inner = rest; inner && term_is_call_of(inner, form->op);
         inner = without_early_calls(form, passed_value(normal_form_arguments(form, inner)))) {
        if (inner == early) {
            return rest;
        }
    }
    return term;
}

// F^(count)(argument) takes all the calls that stand directly inside one another.
static BindingsList match_power(const Matcher *matcher, const Template *pattern, Term *term,
                                Bindings bindings) {
    const NormalForm *form = matcher->form;
    long depth = 0;
    TermList arguments = {0};
    for (term = without_early_calls(form, term); term && term_is_call_of(term, form->op); depth++) {
        arguments = normal_form_arguments(form, term);
        term = without_early_calls(form, passed_value(arguments));
    }
    if (!depth || !gives_arguments(form)) {
        return (BindingsList){0};
    }
    BindingsList matches = {0};
    BindingsList counts = match_terms(matcher, pattern->arguments.items[0],
                                      terms_of(term_small(depth, sort_nat())), bindings);
    FOR_EACH (Bindings, count, counts) {
        BindingsList more = match_terms(matcher, pattern->arguments.items[1], arguments, count);
        LIST_APPEND(matches, more);
    }
    return matches;
}

static bool has_same_head(const Template *pattern, Term *term) {
    switch (pattern->kind) {
    case TEMPLATE_NUMERAL:
        return term->kind == TERM_NUMBER && number_compare(term->number, pattern->number) == 0;
    case TEMPLATE_OPERATOR:
        return term_is_primitive(term, pattern->primitive);
    case TEMPLATE_AND:
        return term->kind == TERM_IF && term->branch.else_term == term_bool(false);
    case TEMPLATE_OR:
        return term->kind == TERM_IF && term->branch.then_term == term_bool(true);
    case TEMPLATE_IF:
        return term->kind == TERM_IF;
    default:
        return term == term_bool(string_equal(pattern->name, "true"));
    }
}

static BindingsList match_rigid(const Matcher *matcher, const Template *pattern, Term *term,
                                Bindings bindings) {
    if (pattern->kind == TEMPLATE_POWER) {
        return match_power(matcher, pattern, term, bindings);
    }
    if (pattern->name == matcher->op) {
        return term_is_call_of(term, matcher->form->op)
                   ? match_each(matcher, pattern->arguments,
                                normal_form_arguments(matcher->form, term), bindings)
                   : (BindingsList){0};
    }
    if (!has_same_head(pattern, term)) {
        return (BindingsList){0};
    }
    TermList children = {0};
    for (int i = 0; i < pattern->arguments.count; i++) {
        LIST_PUSH(children, term_child(term, pattern->kind == TEMPLATE_OR ? 2 * i : i));
    }
    return match_each(matcher, pattern->arguments, children, bindings);
}

BindingsList match_terms(const Matcher *matcher, const Template *pattern, TermList terms,
                         Bindings bindings) {
    if (is_arguments(matcher, pattern)) {
        return only_if(terms_equal(terms, matcher->form->changing), bindings);
    }
    if (match_is_variable(matcher, pattern)) {
        TermList *by_argument = NEW_ARRAY(TermList, pattern->arguments.count + 1);
        return abstract((Abstraction){.matcher = matcher,
                                      .pattern = pattern,
                                      .bodies = terms,
                                      .by_argument = by_argument},
                        0, bindings);
    }
    return terms.count == 1 ? match_rigid(matcher, pattern, terms.items[0], bindings)
                            : (BindingsList){0};
}
