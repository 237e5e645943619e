#include "prove/lemmas/known_equations.h"

#include "core/subterms.h"

enum { MOST_VISITED = 24, MOST_GROWTH = 2 };

typedef LIST(Equation) EquationList;

static const void *head_of(Term *term) {
    return term->kind == TERM_CALL ? (const void *)term->call.op : term->sort;
}

static void add_direction(KnownEquations *known, Equation equation) {
    TermList bound = term_variables(
        equation.condition ? term_after(equation.condition, equation.left) : equation.left);
    TermList needed = term_variables(equation.right);
    FOR_EACH (Term *, variable, needed) {
        if (terms_index(bound, variable) < 0) {
            return;
        }
    }
    if (equation.right->size > equation.left->size + MOST_GROWTH ||
        (equation.left->size == 1 && equation.right->size > 1)) {
        return;
    }
    if (!map_has(&known->by_head, head_of(equation.left))) {
        map_put(&known->by_head, head_of(equation.left), NEW(EquationList));
    }
    EquationList *equations = map_get(&known->by_head, head_of(equation.left));
    LIST_PUSH(*equations, equation);
}

void known_equations_add(KnownEquations *known, Equation equation) {
    add_direction(known, equation);
    add_direction(known, (Equation){equation.condition, equation.right, equation.left});
}

// A boolean term or its negation, as a term; otherwise NULL.
static Term *literal_term(Formula *formula) {
    if (formula->kind == FORMULA_NOT && formula->negated->kind == FORMULA_HOLDS) {
        return term_not(formula->negated->term);
    }
    return formula->kind == FORMULA_HOLDS ? formula->term : NULL;
}

void known_equations_add_law(KnownEquations *known, Formula *law) {
    while (law->kind == FORMULA_ALL) {
        law = law->quantifier.body;
    }
    Term *condition = law->kind == FORMULA_IMPLIES ? literal_term(law->pair.left) : NULL;
    law = condition ? law->pair.right : law;
    Term *literal = literal_term(law);
    if (law->kind == FORMULA_EQUAL) {
        known_equations_add(known, (Equation){condition, law->equation.left, law->equation.right});
    } else if (literal) {
        bool is_negated = term_is_primitive(literal, PRIMITIVE_NOT);
        known_equations_add(known,
                            (Equation){condition, is_negated ? term_child(literal, 0) : literal,
                                       term_bool(!is_negated)});
    }
}

typedef struct Reduction {
    const KnownEquations *known;
    Term *condition;
    Budget *budget;
} Reduction;

static void add_steps_at_top(const Reduction *reduction, Term *term, const void *head,
                             TermList *results) {
    EquationList *equations = map_get(&reduction->known->by_head, head);
    for (int i = 0; equations && i < equations->count; i++) {
        Equation equation = equations->items[i];
        Substitution match = {0};
        bool may_apply = !equation.condition ||
                         (reduction->condition &&
                          term_match(equation.condition, reduction->condition, NULL, &match));
        budget_spend(reduction->budget, 1);
        if (may_apply && term_match(equation.left, term, NULL, &match)) {
            LIST_PUSH(*results, term_substitute(equation.right, &match));
        }
    }
}

// What one step at any place makes of the term.
static TermList steps_from(const Reduction *reduction, Term *term) {
    TermList results = {0};
    add_steps_at_top(reduction, term, term->sort, &results);
    if (term->kind != TERM_CALL) {
        return results;
    }
    add_steps_at_top(reduction, term, term->call.op, &results);
    for (int i = 0; i < term->call.count; i++) {
        TermList inner = steps_from(reduction, term->call.arguments[i]);
        FOR_EACH (Term *, changed, inner) {
            LIST_PUSH(results, term_replace_at(term, (Path){&i, 1, 0}, changed));
        }
    }
    return results;
}

bool known_equations_reduce(const KnownEquations *known, Equation equation, Budget *budget) {
    Reduction reduction = {known, equation.condition, budget};
    Map seen = {0};
    map_add(&seen, equation.left);
    for (int i = 0; i < seen.entries.count && i < MOST_VISITED; i++) {
        TermList next = steps_from(&reduction, seen.entries.items[i].key);
        FOR_EACH (Term *, term, next) {
            if (term == equation.right || term_compare(term, equation.left) < 0) {
                return true;
            }
            if (term->size <= equation.left->size + MOST_GROWTH) {
                map_add(&seen, term);
            }
        }
    }
    return false;
}

static Formula *literal_formula(Term *term) {
    return term_is_primitive(term, PRIMITIVE_NOT) ? formula_not(formula_holds(term_child(term, 0)))
                                                  : formula_holds(term);
}

Formula *equation_formula(Equation equation) {
    Formula *formula = formula_equal(equation.left, equation.right);
    if (equation.right == term_bool(true)) {
        formula = formula_holds(equation.left);
    } else if (equation.right == term_bool(false)) {
        formula = formula_not(formula_holds(equation.left));
    }
    if (equation.condition) {
        formula = formula_pair(FORMULA_IMPLIES, literal_formula(equation.condition), formula);
    }
    return formula_close(formula);
}
