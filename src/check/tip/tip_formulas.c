// TIP's goals and assertions: the connectives outside every call become logic's.
#include "check/tip/tip_reader.h"

// all f, g: (all x: apply(f, x) = apply(g, x)) -> f = g
static Formula *extensionality(Op *apply) {
    Term *first = term_new_variable("f", apply->arguments.items[0]);
    Term *second = term_new_variable("g", first->sort);
    TermList arguments = {0};
    TermList points = {0};
    LIST_PUSH(arguments, first);
    for (int i = 1; i < apply->arguments.count; i++) {
        LIST_PUSH(points, term_new_variable("x", apply->arguments.items[i]));
    }
    LIST_APPEND(arguments, points);
    Term *call = term_call(apply, arguments.items);
    Formula *agree = formula_equal(call, term_replace(call, first, second));
    return formula_pair(FORMULA_IMPLIES, formula_quantify(FORMULA_ALL, points, agree),
                        formula_equal(first, second));
}

void tip_note_comparison(TipReader *reader, Sort *sort, Span span) {
    TipWorld *world = reader->world;
    SortList functions = tip_function_sorts_in(reader, sort);
    FOR_EACH (Sort *, function, functions) {
        world->inspects_functions = true;
        if (map_add(&world->compared, function)) {
            tip_add_prop(reader, string_format("extensionality%d", world->compared.entries.count),
                         PROP_AXIOM, extensionality(tip_apply_op(reader, function)), span);
        }
    }
}

static Formula *read_quantified(TipReader *reader, TipTerm *tree, TipScope scope,
                                bool is_outermost) {
    TermList variables = {0};
    if (!tip_bind(reader, tree->bindings, &scope, &variables)) {
        return NULL;
    }
    bool is_universal = tree->kind == TIP_FORALL;
    FOR_EACH (Term *, variable, variables) {
        if (!(is_universal && is_outermost) &&
            tip_function_sorts_in(reader, variable->sort).count > 0) {
            reader->world->inspects_functions = true;
        }
    }
    Formula *body = tip_formula(reader, tree->body, scope, is_universal && is_outermost);
    return body ? formula_quantify(is_universal ? FORMULA_ALL : FORMULA_EXISTS, variables, body)
                : NULL;
}

static Formula *read_connective(TipReader *reader, FormulaKind kind, TipTermList operands,
                                TipScope scope) {
    Formula *first = tip_formula(reader, operands.items[0], scope, false);
    if (!first || operands.count == 1) {
        return first;
    }
    TipTermList others = {operands.items + 1, operands.count - 1, 0};
    Formula *rest = read_connective(reader, kind, others, scope);
    return rest ? formula_pair(kind, first, rest) : NULL;
}

static Formula *formula_of_term(Term *term) {
    if (term_is_primitive(term, PRIMITIVE_EQUAL)) {
        return formula_equal(term->call.arguments[0], term->call.arguments[1]);
    }
    if (term_is_primitive(term, PRIMITIVE_NOT)) {
        return formula_not(formula_of_term(term->call.arguments[0]));
    }
    return formula_holds(term);
}

// Whether a quantifier is reached through calls alone.
static bool shows_quantifier(TipTerm *tree) {
    bool shows = tree->kind == TIP_FORALL || tree->kind == TIP_EXISTS;
    FOR_EACH (TipTerm *, argument, tree->arguments) {
        shows = shows || shows_quantifier(argument);
    }
    return shows;
}

static bool is_logical(TipReader *reader, TipTerm *tree, TipScope scope) {
    static const char *const connectives[] = {"and", "or", "=>", "not"};
    bool is_found = tree->kind == TIP_FORALL || tree->kind == TIP_EXISTS;
    for (int i = 0; i < COUNT_OF(connectives); i++) {
        is_found = is_found || tip_is_builtin_call(reader, tree, scope, connectives[i]);
    }
    return is_found;
}

static bool is_equivalence(TipReader *reader, TipTerm *tree, TipScope scope) {
    if (tree->arguments.count != 2 || !tip_is_builtin_call(reader, tree, scope, "=")) {
        return false;
    }
    FOR_EACH (TipTerm *, side, tree->arguments) {
        if (is_logical(reader, side, scope) && shows_quantifier(side)) {
            return true;
        }
    }
    return false;
}

Formula *tip_formula(TipReader *reader, TipTerm *tree, TipScope scope, bool is_outermost) {
    static const struct {
        const char *name;
        FormulaKind kind;
    } pairs[] = {{"and", FORMULA_AND}, {"or", FORMULA_OR}, {"=>", FORMULA_IMPLIES}};
    if (tree->kind == TIP_FORALL || tree->kind == TIP_EXISTS) {
        return read_quantified(reader, tree, scope, is_outermost);
    }
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        if (tree->arguments.count >= 2 && tip_is_builtin_call(reader, tree, scope, pairs[i].name)) {
            return read_connective(reader, pairs[i].kind, tree->arguments, scope);
        }
    }
    if (is_equivalence(reader, tree, scope)) {
        return read_connective(reader, FORMULA_IFF, tree->arguments, scope);
    }
    if (tree->arguments.count == 1 && tip_is_builtin_call(reader, tree, scope, "not")) {
        Formula *negated = tip_formula(reader, tree->arguments.items[0], scope, false);
        return negated ? formula_not(negated) : NULL;
    }
    Term *term = tip_term(reader, tree, scope, sort_bool());
    return term ? formula_of_term(term) : NULL;
}
