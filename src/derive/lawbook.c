#include "derive/lawbook.h"

#include "core/print.h"

#include <string.h>

Equation *equation_new(const char *name, Term *left, Term *right) {
    Equation *equation = NEW(Equation);
    TermList variables = term_variables(term_equal(left, right));
    *equation = (Equation){name, left, right, .variables = variables, .strict = variables};
    return equation;
}

// The bool term that is true where the formula holds, given that all its terms have values.
static Term *as_term(Formula *formula) {
    switch (formula->kind) {
    case FORMULA_HOLDS:
        return formula->term;
    case FORMULA_EQUAL:
        return term_equal(formula->equation.left, formula->equation.right);
    case FORMULA_NOT: {
        Term *negated = as_term(formula->negated);
        return negated ? term_not(negated) : NULL;
    }
    case FORMULA_AND:
    case FORMULA_OR: {
        Term *left = as_term(formula->pair.left);
        Term *right = as_term(formula->pair.right);
        return !left || !right                ? NULL
               : formula->kind == FORMULA_AND ? term_and(left, right)
                                              : term_or(left, right);
    }
    default:
        return NULL;
    }
}

static Formula *with_terms_defined(Formula *premise, Formula *formula) {
    TermList terms = formula_terms(formula);
    FOR_EACH (Term *, term, terms) {
        if (!term_is_plainly_defined(term)) {
            premise = formula_both(premise, formula_defined(term));
        }
    }
    return premise;
}

typedef LIST(Equation *) Found;

static void add_equation(Found *found, Formula *premise, Term *left, Term *right) {
    if (left && right) {
        Equation *equation = equation_new(NULL, left, right);
        equation->premise = premise;
        if (premise) {
            equation->variables = equation->strict =
                formula_variables(formula_both(formula_equal(left, right), premise));
        }
        LIST_PUSH(*found, equation);
    }
}

static void find_equations(Found *found, Formula *premise, Formula *formula) {
    switch (formula->kind) {
    case FORMULA_ALL: {
        // New variables, since the premise may speak of others that are bound further out.
        Substitution renaming = {0};
        FOR_EACH (Term *, variable, formula->quantifier.variables) {
            map_put(&renaming, variable, term_variable_like(variable));
        }
        find_equations(found, premise, formula_substitute(formula->quantifier.body, &renaming));
        break;
    }
    case FORMULA_AND:
        find_equations(found, premise, formula->pair.left);
        find_equations(found, premise, formula->pair.right);
        break;
    case FORMULA_IMPLIES:
        find_equations(found, formula_both(premise, formula->pair.left), formula->pair.right);
        break;
    case FORMULA_EQUAL:
        add_equation(found, premise, formula->equation.left, formula->equation.right);
        break;
    case FORMULA_HOLDS:
        add_equation(found, premise, formula->term, term_bool(true));
        break;
    case FORMULA_NOT:
        add_equation(found, with_terms_defined(premise, formula), as_term(formula->negated),
                     term_bool(false));
        break;
    case FORMULA_IFF:
        add_equation(found, with_terms_defined(premise, formula), as_term(formula->pair.left),
                     as_term(formula->pair.right));
        break;
    default:
        break;
    }
}

EquationList lawbook_stated(const Attempt *attempt) {
    EquationList equations = {0};
    PropList props = stage_props(attempt->derivation, attempt->stage);
    FOR_EACH (Prop *, prop, props) {
        Found found = {0};
        find_equations(&found, NULL, prop->formula);
        FOR_EACH (Equation *, equation, found) {
            equation->prop = prop;
            equation->name = found.count == 1
                                 ? prop->name
                                 : string_format("%s.%d", prop->name, equation_index + 1);
            LIST_PUSH(equations, equation);
        }
    }
    return equations;
}

EquationList lawbook_all(const Attempt *attempt, Term *body, OpList more_ops) {
    OpList ops = term_ops(body);
    LIST_APPEND(ops, more_ops);
    EquationList equations = lawbook_stated(attempt);
    EquationList candidates = lawbook_candidates(ops);
    EquationList built_in = lawbook_built_in(body);
    LIST_APPEND(equations, candidates);
    LIST_APPEND(equations, built_in);
    return equations;
}

static bool equal_but_for_blanks(const char *left, const char *right) {
    for (;; left++, right++) {
        left += strspn(left, " \t\n");
        right += strspn(right, " \t\n");
        if (*left != *right || !*left) {
            return *left == *right;
        }
    }
}

EquationList equations_named(EquationList equations, const char *name) {
    EquationList named = {0};
    FOR_EACH (const Equation *, equation, equations) {
        if (equal_but_for_blanks(equation->name, name) ||
            (equation->prop && string_equal(equation->prop->name, name))) {
            LIST_PUSH(named, equation);
        }
    }
    return named;
}

// Candidates are made anew for each command, so they are known by their text and their ops.
static const char *cache_key(const Equation *equation, Formula *formula, int64_t steps) {
    Text key = {0};
    text_printf(&key, "%lld %s", (long long)steps, formula_text(formula));
    OpList ops = formula_ops(formula);
    FOR_EACH (Op *, op, ops) {
        text_printf(&key, " %d", op->id);
    }
    text_printf(&key, " %s", equation->prop ? equation->prop->name : "");
    return name_intern(text_string(&key));
}

static Judgement judge_afresh(Attempt *attempt, const Equation *equation, int64_t steps) {
    Formula *formula = equation->prop
                           ? equation->prop->formula
                           : formula_close(formula_equal(equation->left, equation->right));
    const char *key = cache_key(equation, formula, steps);
    const Judgement *known = map_get(attempt->stage->verdicts, key);
    if (known) {
        return *known;
    }
    Prover *prover = prover_with_laws(attempt->derivation->spec, attempt->stage->new_laws);
    Budget budget = budget_of_steps(steps);
    Judgement judgement = equation->prop ? prover_settle(prover, equation->prop, &budget)
                                         : prover_prove(prover, formula, &budget);
    if (!budget_is_interrupted()) {
        map_put(attempt->stage->verdicts, key, memory_copy(&judgement, sizeof judgement));
    }
    return judgement;
}

Judgement lawbook_judge(Attempt *attempt, const Equation *equation, bool is_wanted) {
    bool is_settled =
        equation->is_built_in || (equation->prop && equation->prop->role == PROP_AXIOM);
    FOR_EACH (Prop *, law, attempt->stage->new_laws) {
        is_settled |= law == equation->prop;
    }
    if (is_settled) {
        return (Judgement){.verdict = VERDICT_PROVED};
    }
    Judgement judgement = judge_afresh(attempt, equation, PROVER_STEPS_NORMAL);
    return judgement.verdict == VERDICT_UNKNOWN && is_wanted
               ? judge_afresh(attempt, equation, PROVER_STEPS_DEEP)
               : judgement;
}

bool lawbook_holds(Attempt *attempt, const Equation *equation, bool is_wanted) {
    return lawbook_judge(attempt, equation, is_wanted).verdict == VERDICT_PROVED;
}

bool equation_fits(const Equation *equation, bool is_reversed, Site *site, Rewriting *rewriting) {
    *rewriting = (Rewriting){.equation = equation, .is_reversed = is_reversed, .site = site};
    if (equation->rewrite) {
        return equation->rewrite(site->term, is_reversed);
    }
    Term *scheme = is_reversed ? equation->right : equation->left;
    return scheme->sort == site->term->sort &&
           term_match(scheme, site->term, &equation->variables, &rewriting->values);
}

const char *equation_text(const Equation *equation, bool is_reversed) {
    Formula *formula = is_reversed ? formula_equal(equation->right, equation->left)
                                   : formula_equal(equation->left, equation->right);
    return formula_text(
        equation->premise ? formula_pair(FORMULA_IMPLIES, equation->premise, formula) : formula);
}
