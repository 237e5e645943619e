#include "prove/testing/tester.h"

#include "core/subterms.h"
#include "prove/testing/model_search.h"

enum {
    GUIDE_LOOSE_SIZE = 5,
    POOL_SMALLEST = 6,
    POOL_SIZE = 256,
    POOL_LARGEST = 7,
    QUICK_TESTS = 160,
    QUICK_TERM_STEPS = 1500,
};

Tester *tester_new(FormulaList axioms) {
    Tester *tester = NEW(Tester);
    LIST_APPEND(tester->axioms, axioms);
    return tester;
}

static bool has_loose_ops(Formula *axiom) {
    return loose_symbols_of(axiom).ops.count > 0;
}

Model *tester_model(Tester *tester) {
    if (!tester->guide) {
        FormulaList axioms = {0};
        FOR_EACH (Formula *, axiom, tester->axioms) {
            if (has_loose_ops(axiom)) {
                LIST_PUSH(axioms, axiom);
            }
        }
        tester->guide = model_guess(theory_new(axioms), GUIDE_LOOSE_SIZE);
    }
    return tester->guide;
}

static Formula *open_quantifier(Formula *formula, TermList *variables) {
    Substitution renaming = {0};
    FOR_EACH (Term *, variable, formula->quantifier.variables) {
        Term *opened = variable;
        if (terms_index(*variables, variable) >= 0) {
            opened = term_new_variable(variable->variable->name, variable->sort);
            map_put(&renaming, variable, opened);
        }
        LIST_PUSH(*variables, opened);
    }
    Formula *body = formula->quantifier.body;
    return renaming.entries.count > 0 ? formula_substitute(body, &renaming) : body;
}

// One instance that makes the result false makes the formula false.
static Formula *open_formula(Formula *formula, bool is_positive, TermList *variables) {
    switch (formula->kind) {
    case FORMULA_ALL:
    case FORMULA_EXISTS:
        if ((formula->kind == FORMULA_ALL) != is_positive) {
            return formula;
        }
        return open_formula(open_quantifier(formula, variables), is_positive, variables);
    case FORMULA_NOT:
        return formula_not(open_formula(formula->negated, !is_positive, variables));
    case FORMULA_AND:
    case FORMULA_OR:
    case FORMULA_IMPLIES: {
        bool left_sign = is_positive != (formula->kind == FORMULA_IMPLIES);
        Formula *left = open_formula(formula->pair.left, left_sign, variables);
        return formula_pair(formula->kind, left,
                            open_formula(formula->pair.right, is_positive, variables));
    }
    default:
        return formula;
    }
}

Question question_of(Formula *formula) {
    Question question = {0};
    question.body = open_formula(formula_close(formula), true, &question.variables);
    return question;
}

static Formula *negation_of(Formula *formula) {
    if (formula->kind == FORMULA_ALL || formula->kind == FORMULA_EXISTS) {
        return formula_quantify(formula->kind == FORMULA_ALL ? FORMULA_EXISTS : FORMULA_ALL,
                                formula->quantifier.variables,
                                negation_of(formula->quantifier.body));
    }
    return formula->kind == FORMULA_NOT ? formula->negated : formula_not(formula);
}

Formula *counterexample_negation(Formula *formula) {
    Question question = question_of(formula);
    return question.variables.count == 0 || question.body->kind == FORMULA_EXISTS
               ? negation_of(formula)
               : NULL;
}

bool tester_can_assign(Tester *tester, TermList variables) {
    FOR_EACH (Term *, variable, variables) {
        if (!sampler_can_make(model_sampler(tester_model(tester)), variable->sort)) {
            return false;
        }
    }
    return true;
}

static const ValueList *pool_of(Tester *tester, Sort *sort) {
    ValueList *pool = map_get(&tester->pools, sort);
    if (!pool) {
        Sampler *sampler = model_sampler(tester_model(tester));
        ValueList smallest = sampler_smallest(sampler, sort, POOL_SMALLEST);
        Random random = {0};
        pool = NEW(ValueList);
        LIST_APPEND(*pool, smallest);
        while (pool->count < POOL_SIZE) {
            int size = 3 + random_below(&random, POOL_LARGEST - 2);
            LIST_PUSH(*pool, sampler_random(sampler, &random, sort, size));
        }
        map_put(&tester->pools, sort, pool);
    }
    return pool;
}

Value tester_value(Tester *tester, Sort *sort, int variable, int test) {
    Random random = {hash_mix(hash_mix(1, (uint64_t)test), (uint64_t)variable)};
    // Small values meet premises such as x = y or sorted?(l), so they keep coming.
    int reach = test % 4 == 0 ? 2 + test % 5 : 2 + 2 * test;
    return pool_of(tester, sort)
        ->items[random_below(&random, reach < POOL_SIZE ? reach : POOL_SIZE)];
}

bool tester_refutes(Tester *tester, Formula *formula, Budget *budget) {
    Question question = question_of(formula);
    if (!tester_can_assign(tester, question.variables)) {
        return false;
    }
    Budget share =
        budget ? budget_within(budget, TESTER_QUICK_STEPS) : budget_of_steps(TESTER_QUICK_STEPS);
    Value values[question.variables.count + 1];
    int tests = question.variables.count == 0 ? 1 : QUICK_TESTS;
    for (int test = 0; test < tests && !budget_is_spent(&share); test++) {
        FOR_EACH (Term *, variable, question.variables) {
            values[variable_index] = tester_value(tester, variable->sort, variable_index, test);
        }
        Assignment assignment = {question.variables, values};
        if (truth_of(tester_model(tester), question.body, assignment, QUICK_TERM_STEPS, &share) ==
            TRUTH_FALSE) {
            return true;
        }
    }
    return false;
}

static void add_symbols(Map *known, LooseSymbols added, LooseSymbols *all) {
    FOR_EACH (Op *, op, added.ops) {
        if (map_add(known, op)) {
            LIST_PUSH(all->ops, op);
        }
    }
    FOR_EACH (Sort *, sort, added.sorts) {
        if (map_add(known, sort)) {
            LIST_PUSH(all->sorts, sort);
        }
    }
}

static bool shares_symbol(const Map *known, LooseSymbols symbols) {
    bool shares = false;
    FOR_EACH (Op *, op, symbols.ops) {
        shares = shares || map_has(known, op);
    }
    FOR_EACH (Sort *, sort, symbols.sorts) {
        shares = shares || map_has(known, sort);
    }
    return shares;
}

FormulaList tester_relevant_axioms(Tester *tester, Formula *formula, LooseSymbols *symbols) {
    Map known = {0};
    add_symbols(&known, loose_symbols_of(formula), symbols);
    for (bool has_grown = known.entries.count > 0; has_grown;) {
        has_grown = false;
        FOR_EACH (Formula *, axiom, tester->axioms) {
            if (axiom_index == tester->symbols.count) {
                LIST_PUSH(tester->symbols, loose_symbols_of(axiom));
            }
            LooseSymbols own = tester->symbols.items[axiom_index];
            if (shares_symbol(&known, own) && map_add(&known, axiom)) {
                add_symbols(&known, own, symbols);
                has_grown = true;
            }
        }
    }
    FormulaList relevant = {0};
    FOR_EACH (Formula *, axiom, tester->axioms) {
        if (map_has(&known, axiom)) {
            LIST_PUSH(relevant, axiom);
        }
    }
    return relevant;
}
