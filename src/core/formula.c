#include "core/formula.h"

#include "base/limits.h"
#include "core/subterms.h"

static Formula *lasting(struct Formula formula) {
    return memory_copy(&formula, sizeof formula);
}

Formula *formula_holds(Term *term) {
    REQUIRE(term->sort == sort_bool());
    return lasting((struct Formula){.kind = FORMULA_HOLDS, .term = term});
}

Formula *formula_defined(Term *term) {
    return lasting((struct Formula){.kind = FORMULA_DEFINED, .term = term});
}

Formula *formula_equal(Term *left, Term *right) {
    REQUIRE(left->sort == right->sort);
    return lasting((struct Formula){.kind = FORMULA_EQUAL, .equation = {left, right}});
}

Formula *formula_not(Formula *negated) {
    return lasting((struct Formula){.kind = FORMULA_NOT, .negated = negated});
}

Formula *formula_pair(FormulaKind kind, Formula *left, Formula *right) {
    REQUIRE(kind >= FORMULA_AND && kind <= FORMULA_IFF);
    return lasting((struct Formula){.kind = kind, .pair = {left, right}});
}

Formula *formula_quantify(FormulaKind kind, TermList variables, Formula *body) {
    REQUIRE(kind == FORMULA_ALL || kind == FORMULA_EXISTS);
    if (variables.count == 0) {
        return body;
    }
    TermList copy = {0};
    LIST_APPEND(copy, variables);
    copy.capacity = 0; // so that pushing onto a borrowed list copies it
    return lasting((struct Formula){.kind = kind, .quantifier = {copy, body}});
}

Formula *formula_close(Formula *formula) {
    return formula_quantify(FORMULA_ALL, formula_variables(formula), formula);
}

// An outermost term, with the variables of the quantifiers around it.
typedef struct Atom {
    Term *term;
    TermList bound;
} Atom;

typedef LIST(Atom) AtomList;

static void collect_atoms(Formula *formula, TermList bound, AtomList *atoms) {
    switch (formula->kind) {
    case FORMULA_HOLDS:
    case FORMULA_DEFINED:
        LIST_PUSH(*atoms, (Atom){formula->term, bound});
        return;
    case FORMULA_EQUAL:
        LIST_PUSH(*atoms, (Atom){formula->equation.left, bound});
        LIST_PUSH(*atoms, (Atom){formula->equation.right, bound});
        return;
    case FORMULA_NOT:
        collect_atoms(formula->negated, bound, atoms);
        return;
    case FORMULA_ALL:
    case FORMULA_EXISTS:
        bound.capacity = 0;
        LIST_APPEND(bound, formula->quantifier.variables);
        collect_atoms(formula->quantifier.body, bound, atoms);
        return;
    default:
        collect_atoms(formula->pair.left, bound, atoms);
        collect_atoms(formula->pair.right, bound, atoms);
    }
}

static AtomList atoms_of(Formula *formula) {
    AtomList atoms = {0};
    collect_atoms(formula, (TermList){0}, &atoms);
    return atoms;
}

TermList formula_variables(Formula *formula) {
    Map seen = {0};
    TermList found = {0};
    AtomList atoms = atoms_of(formula);
    FOR_EACH (Atom, atom, atoms) {
        TermList variables = term_variables(atom.term);
        FOR_EACH (Term *, variable, variables) {
            if (terms_index(atom.bound, variable) < 0 && map_add(&seen, variable)) {
                LIST_PUSH(found, variable);
            }
        }
    }
    return found;
}

TermList formula_terms(Formula *formula) {
    TermList terms = {0};
    AtomList atoms = atoms_of(formula);
    FOR_EACH (Atom, atom, atoms) {
        LIST_PUSH(terms, atom.term);
    }
    return terms;
}

OpList formula_ops(Formula *formula) {
    Map seen = {0};
    OpList found = {0};
    AtomList atoms = atoms_of(formula);
    FOR_EACH (Atom, atom, atoms) {
        OpList ops = term_ops(atom.term);
        FOR_EACH (Op *, op, ops) {
            if (map_add(&seen, op)) {
                LIST_PUSH(found, op);
            }
        }
    }
    return found;
}

// How to change the terms of a formula, and its quantifiers.
typedef struct Change {
    Term *(*term)(Term *term, void *context);
    Formula *(*quantifier)(Formula *formula, void *context);
    void *context;
} Change;

static Formula *apply_change(Formula *formula, const Change *change) {
    switch (formula->kind) {
    case FORMULA_HOLDS:
        return formula_holds(change->term(formula->term, change->context));
    case FORMULA_DEFINED:
        return formula_defined(change->term(formula->term, change->context));
    case FORMULA_EQUAL: {
        Term *left = change->term(formula->equation.left, change->context);
        return formula_equal(left, change->term(formula->equation.right, change->context));
    }
    case FORMULA_NOT:
        return formula_not(apply_change(formula->negated, change));
    case FORMULA_ALL:
    case FORMULA_EXISTS:
        return change->quantifier(formula, change->context);
    default: {
        Formula *left = apply_change(formula->pair.left, change);
        return formula_pair(formula->kind, left, apply_change(formula->pair.right, change));
    }
    }
}

static Term *substitute_term(Term *term, void *substitution) {
    return term_substitute(term, substitution);
}

static Formula *substitute_quantifier(Formula *formula, void *context) {
    const Substitution *outer = context;
    Substitution inner = {0};
    TermList variables = {0};
    FOR_EACH (MapEntry, entry, outer->entries) {
        if (terms_index(formula->quantifier.variables, entry.key) < 0) {
            map_put(&inner, entry.key, entry.value);
        }
    }
    FOR_EACH (Term *, variable, formula->quantifier.variables) {
        bool captures = false;
        FOR_EACH (MapEntry, entry, inner.entries) {
            captures = captures || term_contains(entry.value, variable);
        }
        LIST_PUSH(variables, captures ? term_variable_like(variable) : variable);
        if (captures) {
            map_put(&inner, variable, LIST_LAST(variables));
        }
    }
    Formula *body = formula_substitute(formula->quantifier.body, &inner);
    return formula_quantify(formula->kind, variables, body);
}

Formula *formula_substitute(Formula *formula, const Substitution *substitution) {
    return apply_change(formula,
                        &(Change){substitute_term, substitute_quantifier, (void *)substitution});
}

static Term *translate_term(Term *term, void *translation) {
    return term_translate(term, translation);
}

static Formula *translate_quantifier(Formula *formula, void *translation) {
    TermList variables = {0};
    FOR_EACH (Term *, variable, formula->quantifier.variables) {
        LIST_PUSH(variables, term_translate(variable, translation));
    }
    Formula *body = formula_translate(formula->quantifier.body, translation);
    return formula_quantify(formula->kind, variables, body);
}

Formula *formula_translate(Formula *formula, Translation *translation) {
    return apply_change(formula, &(Change){translate_term, translate_quantifier, translation});
}
