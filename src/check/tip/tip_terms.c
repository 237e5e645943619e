// TIP's terms that bind names: `let`, `match`, `lambda` and the quantifiers.
#include "base/limits.h"
#include "check/tip/tip_reader.h"
#include "core/subterms.h"

static Term *read_term(TipReader *reader, TipTerm *tree, TipScope scope, Sort *hint);

static Term *bind_name(TipScope *scope, const char *name, Sort *sort) {
    TipLocal *local = NEW(TipLocal);
    *local = (TipLocal){name, term_new_variable(name, sort), scope->locals};
    scope->locals = local;
    return local->variable;
}

Term *tip_local(TipScope scope, const char *name) {
    for (const TipLocal *local = scope.locals; local; local = local->outer) {
        if (local->name == name) {
            return local->variable;
        }
    }
    return NULL;
}

bool tip_bind(TipReader *reader, TipBindingList bindings, TipScope *scope, TermList *variables) {
    FOR_EACH (TipBinding, binding, bindings) {
        Sort *sort = tip_sort(reader, binding.type, *scope);
        if (!sort) {
            return false;
        }
        LIST_PUSH(*variables, bind_name(scope, binding.name.text, sort));
    }
    return true;
}

static Term *read_let(TipReader *reader, TipTerm *tree, TipScope scope, Sort *hint) {
    TipScope inner = scope;
    TermList variables = {0};
    TermList values = {0};
    FOR_EACH (TipBinding, binding, tree->bindings) {
        Term *value = tip_term(reader, binding.value, scope, NULL);
        if (!value) {
            return NULL;
        }
        LIST_PUSH(values, value);
        LIST_PUSH(variables, bind_name(&inner, binding.name.text, value->sort));
    }
    Term *body = read_term(reader, tree->body, inner, hint);
    for (int i = values.count - 1; body && i >= 0; i--) {
        body = term_let(variables.items[i], values.items[i], body);
    }
    return body;
}

// One arm of a `match`. Without a constructor, its one variable stands for the subject.
typedef struct Branch {
    TipSymbol *symbol; // NULL for true and false too
    Op *constructor;
    TermList variables;
    Term *body;
} Branch;

typedef LIST(Branch) BranchList;

static bool read_pattern(TipReader *reader, TipArm arm, Sort *sort, TipScope *scope,
                         Branch *branch) {
    const char *name = arm.head.text;
    TipSymbol *symbol = map_get(&reader->symbols, name);
    TipCopy *shape = map_get(&reader->world->shapes, sort);
    bool is_constructor = symbol && symbol->role == TIP_CONSTRUCTOR;
    bool is_truth = string_equal(name, "true") || string_equal(name, "false");
    if (is_constructor && shape && shape->generic == symbol->datatype) {
        branch->symbol = symbol;
        branch->constructor = tip_op_copy(reader, symbol, shape->arguments);
    } else if (is_truth && sort == sort_bool()) {
        branch->constructor = term_bool(string_equal(name, "true"))->call.op;
    } else if (is_constructor || is_truth || arm.fields.count > 0) {
        report_error(reader->diagnostics, arm.head.span, "'%s' is no constructor of %s", name,
                     sort->name);
        return false;
    } else {
        LIST_PUSH(branch->variables, bind_name(scope, name, sort));
        return true;
    }
    SortList fields = branch->constructor->arguments;
    if (fields.count != arm.fields.count) {
        report_error(reader->diagnostics, arm.head.span, "'%s' has %d fields, but %d are named",
                     name, fields.count, arm.fields.count);
        return false;
    }
    FOR_EACH (TipName, field, arm.fields) {
        LIST_PUSH(branch->variables, bind_name(scope, field.text, fields.items[field_index]));
    }
    return true;
}

// Functions are taken to be total, so a missing arm has to be refused.
static bool check_coverage(TipReader *reader, TipTerm *tree, Sort *sort, BranchList branches) {
    Map covered = {0};
    FOR_EACH (Branch, branch, branches) {
        if (!branch.constructor) {
            return true;
        }
        map_add(&covered, branch.constructor);
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        if (!map_has(&covered, constructor)) {
            report_error(reader->diagnostics, tree->span, "this match has no arm for '%s'",
                         constructor->name);
            return false;
        }
    }
    if (branches.count == 0) {
        report_error(reader->diagnostics, tree->span, "this match has no arms");
    }
    return branches.count > 0;
}

// A sort that was cut off has no constructors, only loose testers and selectors.
static Term *match_abstracted(TipReader *reader, Term *subject, BranchList branches) {
    SortList arguments = ((TipCopy *)map_get(&reader->world->shapes, subject->sort))->arguments;
    Term *rest = NULL;
    for (int i = branches.count - 1; i >= 0; i--) {
        Branch branch = branches.items[i];
        Term *body = branch.body;
        FOR_EACH (Term *, variable, branch.variables) {
            Term *value = subject;
            if (branch.symbol) {
                TipSymbol *selector = branch.symbol->selectors.items[variable_index];
                value = TERM_APPLY(tip_op_copy(reader, selector, arguments), subject);
            }
            body = term_let(variable, value, body);
        }
        if (rest && branch.symbol) {
            Op *tester = tip_op_copy(reader, branch.symbol->tester, arguments);
            body = term_if(TERM_APPLY(tester, subject), body, rest);
        }
        rest = body;
    }
    return rest;
}

static Term *read_match(TipReader *reader, TipTerm *tree, TipScope scope, Sort *hint) {
    Term *subject = tip_term(reader, tree->body, scope, NULL);
    if (!subject) {
        return NULL;
    }
    BranchList branches = {0};
    FOR_EACH (TipArm, arm, tree->arms) {
        TipScope inner = scope;
        Branch branch = {0};
        if (!read_pattern(reader, arm, subject->sort, &inner, &branch)) {
            return NULL;
        }
        branch.body = arm_index == 0
                          ? read_term(reader, arm.body, inner, hint)
                          : tip_term(reader, arm.body, inner, branches.items[0].body->sort);
        if (!branch.body) {
            return NULL;
        }
        LIST_PUSH(branches, branch);
    }
    if (!check_coverage(reader, tree, subject->sort, branches)) {
        return NULL;
    }
    if (subject->sort->is_abstracted) {
        return match_abstracted(reader, subject, branches);
    }
    ArmList arms = {0};
    FOR_EACH (Branch, branch, branches) {
        Term *pattern = NULL;
        if (branch.symbol) {
            pattern = tip_construct(branch.symbol, subject->sort, branch.variables, true);
        } else {
            pattern = branch.constructor ? term_call(branch.constructor, NULL) //
                                         : branch.variables.items[0];
        }
        LIST_PUSH(arms, (Arm){pattern, branch.body});
    }
    return term_case(subject, arms);
}

static SortList sorts_of_terms(TermList terms) {
    SortList sorts = {0};
    FOR_EACH (Term *, term, terms) {
        LIST_PUSH(sorts, term->sort);
    }
    return sorts;
}

// The op of an earlier lambda that differs only in the names of its variables.
static Op *find_closure(TipReader *reader, Sort *sort, TermList variables, Term *body) {
    FOR_EACH (TipClosure, closure, reader->world->closures) {
        TermList earlier = term_variables(closure.call);
        bool fits = closure.op->result == sort && earlier.count == variables.count;
        for (int i = 0; fits && i < variables.count; i++) {
            fits = earlier.items[i]->sort == variables.items[i]->sort;
        }
        Substitution renaming = fits ? substitution_of(variables, earlier.items) : (Map){0};
        if (fits && term_alike(term_substitute(body, &renaming), closure.body)) {
            return closure.op;
        }
    }
    return NULL;
}

static Op *add_closure(TipReader *reader, Sort *sort, TermList captured, TermList parameters,
                       Term *body, Span span) {
    const char *name = string_format("lambda%d", reader->world->closures.count + 1);
    Op *op = tip_new_op(reader, name, sorts_of_terms(captured), sort, span);
    TermList arguments = {0};
    LIST_PUSH(arguments, term_call(op, captured.items));
    LIST_APPEND(arguments, parameters);
    Term *call = term_call(tip_apply_op(reader, sort), arguments.items);
    tip_add_prop(reader, name, PROP_AXIOM, formula_equal(call, body), span);
    Prop *axiom = LIST_LAST(reader->world->spec->own.props);
    LIST_PUSH(reader->world->closures, (TipClosure){op, call, body, axiom});
    return op;
}

static Term *read_lambda(TipReader *reader, TipTerm *tree, TipScope scope) {
    TermList parameters = {0};
    if (tree->bindings.count == 0) {
        report_error(reader->diagnostics, tree->span, "a lambda needs a parameter");
        return NULL;
    }
    if (!tip_bind(reader, tree->bindings, &scope, &parameters)) {
        return NULL;
    }
    Term *body = tip_term(reader, tree->body, scope, NULL);
    if (!body) {
        return NULL;
    }
    SortList profile = sorts_of_terms(parameters);
    LIST_PUSH(profile, body->sort);
    Sort *sort = tip_sort_copy(reader, &reader->arrow, profile);
    TermList captured = {0};
    TermList used = term_variables(body);
    FOR_EACH (Term *, variable, used) {
        if (terms_index(parameters, variable) < 0) {
            LIST_PUSH(captured, variable);
        }
    }
    TermList variables = {0};
    LIST_APPEND(variables, captured);
    LIST_APPEND(variables, parameters);
    Op *op = find_closure(reader, sort, variables, body);
    if (!op) {
        op = add_closure(reader, sort, captured, parameters, body, tree->span);
    }
    return term_call(op, captured.items);
}

// A quantifier inside a term is a loose predicate that an axiom defines.
static Term *read_quantifier(TipReader *reader, TipTerm *tree, TipScope scope) {
    Formula *formula = tip_formula(reader, tree, scope, false);
    if (!formula) {
        return NULL;
    }
    TermList variables = formula_variables(formula);
    const char *name = string_format("quantified%d", ++reader->world->helper_count);
    Op *op = tip_new_op(reader, name, sorts_of_terms(variables), sort_bool(), tree->span);
    Term *call = term_call(op, variables.items);
    tip_add_prop(reader, name, PROP_AXIOM, formula_pair(FORMULA_IFF, formula_holds(call), formula),
                 tree->span);
    return call;
}

static Term *read_term(TipReader *reader, TipTerm *tree, TipScope scope, Sort *hint) {
    switch (tree->kind) {
    case TIP_NUMERAL:
        return term_number(number_parse(tree->name.text), sort_int());
    case TIP_CALL:
        return tip_call(reader, tree, scope, hint);
    case TIP_LET:
        return read_let(reader, tree, scope, hint);
    case TIP_MATCH:
        return read_match(reader, tree, scope, hint);
    case TIP_LAMBDA:
        return read_lambda(reader, tree, scope);
    case TIP_FORALL:
    case TIP_EXISTS:
        return read_quantifier(reader, tree, scope);
    }
    UNREACHABLE();
}

bool tip_has_sort(TipReader *reader, TipTerm *tree, Term *term, Sort *expected) {
    if (term->sort != expected) {
        report_error(reader->diagnostics, tree->span, "expected sort %s, but this has sort %s",
                     expected->name, term->sort->name);
    }
    return term->sort == expected;
}

Term *tip_term(TipReader *reader, TipTerm *tree, TipScope scope, Sort *expected) {
    Term *term = read_term(reader, tree, scope, expected);
    return term && (!expected || tip_has_sort(reader, tree, term, expected)) ? term : NULL;
}
