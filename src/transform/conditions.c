#include "transform/conditions.h"

#include "core/subterms.h"
#include "prove/testing/counterexample.h"

enum { COUNTEREXAMPLE_STEPS = 300 * 1000, DESCENT_STEPS = 2 * PROVER_STEPS_QUICK };

struct Conditions {
    Prover *prover;
    Effects *effects;
    Tester *tester;
    Tester *reporter; // apart, so that explaining changes no later test
    Map variables;    // "name sort" -> the one variable of that name and sort
    Map known;        // a formula's key -> Condition *
};

Conditions *conditions_new(Spec *spec, Prover *prover, Effects *effects) {
    FormulaList axioms = {0};
    PropList props = spec_contents(spec).props;
    FOR_EACH (Prop *, prop, props) {
        if (prop->role == PROP_AXIOM) {
            LIST_PUSH(axioms, prop->formula);
        }
    }
    Conditions *conditions = NEW(Conditions);
    *conditions = (Conditions){.prover = prover,
                               .effects = effects,
                               .tester = tester_new(axioms),
                               .reporter = tester_new(axioms)};
    return conditions;
}

// With one variable for each name and sort, conditions that read alike are made of the same terms.
static TermList shared_variables(Conditions *conditions, TermList variables) {
    TermList shared = {0};
    Map used = {0};
    FOR_EACH (Term *, variable, variables) {
        const char *name = variable->variable->name;
        for (int number = 2; !map_add(&used, name); number++) {
            name = name_intern(string_format("%s%d", variable->variable->name, number));
        }
        const char *key = name_intern(string_format("%s %d", name, variable->sort->id));
        if (!map_has(&conditions->variables, key)) {
            map_put(&conditions->variables, key, term_new_variable(name, variable->sort));
        }
        LIST_PUSH(shared, map_get(&conditions->variables, key));
    }
    return shared;
}

// The stored formula keeps its terms alive, so their addresses stay theirs.
static void add_key(Text *key, Formula *formula) {
    text_printf(key, "%d", formula->kind);
    if (formula->kind == FORMULA_AND || formula->kind == FORMULA_IMPLIES) {
        add_key(key, formula->pair.left);
        add_key(key, formula->pair.right);
        return;
    }
    TermList terms = formula_terms(formula);
    FOR_EACH (Term *, term, terms) {
        text_printf(key, "(%p)", (const void *)term);
    }
}

// Quantifies those of the variables that the formula has, in their order.
static Condition *condition_of(Conditions *conditions, TermList variables, Formula *formula) {
    TermList free = formula_variables(formula);
    TermList own = {0};
    FOR_EACH (Term *, variable, variables) {
        if (terms_index(free, variable) >= 0) {
            LIST_PUSH(own, variable);
        }
    }
    TermList shared = shared_variables(conditions, own);
    Substitution substitution = substitution_of(own, shared.items);
    formula = formula_substitute(formula, &substitution);
    Text text = {0};
    add_key(&text, formula);
    const char *key = name_intern(text_string(&text));
    if (!map_has(&conditions->known, key)) {
        Condition *condition = NEW(Condition);
        condition->formula = formula_quantify(FORMULA_ALL, shared, formula);
        map_put(&conditions->known, key, condition);
    }
    return map_get(&conditions->known, key);
}

typedef struct Statement {
    FormulaKind kind; // FORMULA_HOLDS, FORMULA_DEFINED or FORMULA_EQUAL
    TermList left;
    TermList right;
    Formula *open; // what is left to prove, or NULL

} Statement;

static Formula *conjoin(Formula *left, Formula *right) {
    return left ? formula_pair(FORMULA_AND, left, right) : right;
}

static Formula *under(Facts *facts, Formula *claim) {
    Formula *premise = facts_formula(facts);
    return premise ? formula_pair(FORMULA_IMPLIES, premise, claim) : claim;
}

// The claim about the terms at the index, or NULL if it is evident.
static Formula *open_claim(const Statement *statement, int index, Facts *facts) {
    Term *left = simplify_under(statement->left.items[index], facts);
    if (statement->kind == FORMULA_EQUAL) {
        Term *right = simplify_under(statement->right.items[index], facts);
        bool is_evident =
            left == right || simplify_under(term_equal(left, right), facts) == term_bool(true);
        return is_evident ? NULL : formula_equal(left, right);
    }
    if (statement->kind == FORMULA_DEFINED) {
        return facts_show_defined(facts, left) ? NULL : formula_defined(left);
    }
    return left == term_bool(true) ? NULL : formula_holds(left);
}

static void state_way(void *context, Facts *facts) {
    Statement *statement = context;
    Formula *open = NULL;
    for (int i = 0; i < statement->left.count; i++) {
        Formula *claim = open_claim(statement, i, facts);
        open = claim ? conjoin(open, claim) : open;
    }
    if (open) {
        statement->open = conjoin(statement->open, under(facts, open));
    }
}

static Statement statement_of(Expansion *expansion, const Template *claim) {
    Template *const *arguments = claim->arguments.items;
    if (claim->kind == TEMPLATE_OPERATOR && claim->primitive == PRIMITIVE_EQUAL) {
        TermList left = expand(expansion, arguments[0]);
        return (Statement){.kind = FORMULA_EQUAL,
                           .left = left,
                           .right = expand_as(expansion, arguments[1], terms_sorts(left))};
    }
    if (claim->kind == TEMPLATE_NAME && string_equal(claim->name, "defined")) {
        return (Statement){.kind = FORMULA_DEFINED, .left = expand(expansion, arguments[0])};
    }
    return (Statement){.kind = FORMULA_HOLDS, .left = terms_of(expand_test(expansion, claim))};
}

static Condition *state_descent(Expansion *expansion, const RuleStep *step) {
    const NormalForm *form = expansion->form;
    Term *test = expand_test(expansion, step->premise);
    TermList next = expand_as(expansion, step->claim, terms_sorts(form->changing));
    if (expansion->problem) {
        return NULL;
    }
    TermList parameters = form->definition->parameters;
    Op *descent =
        op_new(derived_name(form->op, "descent", false), form->op->arguments, sort_bool());
    Term *again = term_call(descent, normal_form_complete(form, next).items);
    op_define(descent, definition_new(parameters,
                                      simplify_under(term_if(test, again, term_bool(true)), NULL)));
    Condition *condition = NEW(Condition);
    condition->formula = formula_close(formula_defined(term_call(descent, parameters.items)));
    condition->descent = descent;
    condition->is_tested = true;
    return condition;
}

Condition *conditions_state(Conditions *conditions, Expansion *expansion, const RuleStep *step) {
    if (step->kind == STEP_DESCENT) {
        return state_descent(expansion, step);
    }
    TermList variables = {0};
    LIST_APPEND(variables, expansion->form->definition->parameters);
    TermList bound = expand_parameters(expansion, step->parameters);
    FOR_EACH (Term *, variable, bound) {
        if (terms_index(variables, variable) < 0) {
            LIST_PUSH(variables, variable);
        }
    }
    Term *premise = step->premise ? expand_test(expansion, step->premise) : term_bool(true);
    Statement statement = statement_of(expansion, step->claim);
    if (expansion->problem) {
        return NULL;
    }
    simplify_each_way(premise, NULL, state_way, &statement);
    if (statement.open) {
        return condition_of(conditions, variables, statement.open);
    }
    Condition *condition = NEW(Condition);
    condition->formula = formula_holds(term_bool(true));
    condition->is_evident = true;
    condition->judgement = (Judgement){.verdict = VERDICT_PROVED, .formula = condition->formula};
    return condition;
}

static bool is_open(Conditions *conditions, Formula *formula) {
    OpList ops = formula_ops(formula);
    FOR_EACH (Op *, op, ops) {
        if (effects_op_is_open(conditions->effects, op)) {
            return true;
        }
    }
    return false;
}

bool conditions_test(Conditions *conditions, Condition *condition, Budget *budget) {
    // About loose ops the quick test may be wrong, so the prover decides.
    if (!condition->is_evident && !condition->is_tested && !budget_is_spent(budget)) {
        condition->is_tested = true;
        condition->seems_false = !is_open(conditions, condition->formula) &&
                                 tester_refutes(conditions->tester, condition->formula, budget);
    }
    return !condition->seems_false;
}

bool conditions_prove(Conditions *conditions, Condition *condition, Budget *budget) {
    if (condition->judgement.verdict == VERDICT_UNKNOWN && budget->steps > condition->steps_tried) {
        condition->steps_tried = budget->steps;
        Budget brief = budget_within(budget, DESCENT_STEPS);
        condition->judgement = condition->descent
                                   ? prover_totality(conditions->prover, condition->descent, &brief)
                                   : prover_prove(conditions->prover, condition->formula, budget);
        condition->seems_false |= condition->judgement.verdict == VERDICT_DISPROVED;
    }
    return condition->judgement.verdict == VERDICT_PROVED;
}

StringList conditions_counterexample(Conditions *conditions, const Condition *condition) {
    const Counterexample *found = condition->judgement.counterexample;
    if (!found) {
        Budget budget = budget_of_steps(COUNTEREXAMPLE_STEPS);
        found = counterexample_find(conditions->reporter, condition->formula, &budget);
    }
    return found ? counterexample_lines(found) : (StringList){0};
}
