// Proves `all x: C -> ex y: P` by guessing a term for y that passes the tests.
#include "prove/prover_state.h"

#include "core/subterms.h"
#include "prove/search.h"
#include "prove/testing/tester.h"

enum { SMALL_VALUES = 5, MOST_TERMS = 120, MOST_GUESSES = 600, MOST_PROOFS = 3 };
enum { CONDITIONAL_STEPS = 2 * PROVER_STEPS_NORMAL };

typedef struct Hunt {
    Prover *prover;
    Formula *formula;
    Prop *prop;
    Formula *exists;    // an `ex`, or an `all` that is denied
    Formula *wanted;    // of its variables
    Formula *condition; // or NULL
    TermList outer;
    int guess_count;
    int proof_count;
    Budget *budget;
} Hunt;

static bool holds_loose_sort(Sort *sort, Map *seen) {
    bool holds = sort->kind == SORT_LOOSE;
    FOR_EACH (Op *, constructor, sort->constructors) {
        FOR_EACH (Sort *, field, constructor->arguments) {
            holds = holds || (map_add(seen, field) && holds_loose_sort(field, seen));
        }
    }
    return holds;
}

static TermList smallest_terms(Hunt *hunt, Sort *sort) {
    TermList terms = {0};
    if (!holds_loose_sort(sort, &(Map){0})) {
        Sampler *sampler = model_sampler(tester_model(hunt->prover->knowledge->tester));
        ValueList values = sampler_smallest(sampler, sort, SMALL_VALUES);
        FOR_EACH (Value, value, values) {
            LIST_PUSH(terms, value_to_term(value, sort));
        }
    }
    FOR_EACH (Op *, op, hunt->prover->contents.ops) {
        if (op->result == sort && op->arguments.count == 0 &&
            terms_index(terms, term_call(op, NULL)) < 0) {
            LIST_PUSH(terms, term_call(op, NULL));
        }
    }
    FOR_EACH (Term *, variable, hunt->outer) {
        if (variable->sort == sort) {
            LIST_PUSH(terms, variable);
        }
    }
    return terms;
}

static void add_calls(Op *op, TermList atoms, TermList *terms) {
    FOR_EACH (Term *, first, atoms) {
        if (op->arguments.count == 0 || op->arguments.count > 2 ||
            first->sort != op->arguments.items[0]) {
            continue;
        }
        if (op->arguments.count == 1 && first->variable_bits) {
            LIST_PUSH(*terms, TERM_APPLY(op, first));
        }
        FOR_EACH (Term *, second, atoms) {
            if (op->arguments.count == 2 && second->sort == op->arguments.items[1] &&
                (first->variable_bits || second->variable_bits) && terms->count < MOST_TERMS) {
                LIST_PUSH(*terms, TERM_APPLY(op, first, second));
            }
        }
    }
}

// A part of the formula that speaks only of the outer variables, or a number next to it.
static void add_bound(const Hunt *hunt, Term *part, TermList *terms) {
    TermList variables = term_variables(part);
    FOR_EACH (Term *, variable, variables) {
        if (terms_index(hunt->outer, variable) < 0) {
            return;
        }
    }
    if (part->kind != TERM_CALL || part->is_value || terms->count >= MOST_TERMS / 2) {
        return;
    }
    LIST_PUSH(*terms, part);
    if (sort_is_number(part->sort)) {
        LIST_PUSH(*terms, term_binary(PRIMITIVE_ADD, part, term_small(1, part->sort)));
        LIST_PUSH(*terms, term_binary(PRIMITIVE_SUBTRACT, part, term_small(1, part->sort)));
    }
}

// Constants, the outer variables, the formula's own subterms, and one call over those.
static TermList witness_terms(Hunt *hunt, Sort *sort) {
    TermList terms = smallest_terms(hunt, sort);
    TermList atoms = {0};
    LIST_APPEND(atoms, hunt->outer);
    TermList outermost = formula_terms(hunt->exists);
    FOR_EACH (Term *, term, outermost) {
        TermList subterms = term_subterms(term);
        FOR_EACH (Term *, subterm, subterms) {
            if (subterm->kind == TERM_NUMBER && terms_index(atoms, subterm) < 0) {
                LIST_PUSH(atoms, subterm);
            }
            if (subterm->sort == sort && subterm->is_value && terms_index(terms, subterm) < 0) {
                LIST_PUSH(terms, subterm);
            }
        }
        for (int i = subterms.count - 1; i >= 0; i--) {
            if (subterms.items[i]->sort == sort) {
                add_bound(hunt, subterms.items[i], &terms);
            }
        }
    }
    static const Primitive primitives[] = {PRIMITIVE_NEGATE, PRIMITIVE_ADD,    PRIMITIVE_SUBTRACT,
                                           PRIMITIVE_DIVIDE, PRIMITIVE_MODULO, PRIMITIVE_MULTIPLY};
    if (sort_is_number(sort)) {
        LIST_PUSH(atoms, term_small(1, sort));
    }
    for (int i = 0; i < COUNT_OF(primitives); i++) {
        if (op_primitive(primitives[i], sort)) {
            add_calls(op_primitive(primitives[i], sort), atoms, &terms);
        }
    }
    FOR_EACH (Op *, op, hunt->prover->contents.ops) {
        if (op->result == sort && op->kind != OP_PRIMITIVE) {
            add_calls(op, atoms, &terms);
        }
    }
    return terms;
}

// The instance is proved first: that makes sure that the witnesses which are reported work.
static Judgement try_witnesses(Hunt *hunt, TermList witnesses) {
    Prover *prover = hunt->prover;
    Logic *logic = &prover->kernel->logic;
    Substitution values = substitution_of(hunt->exists->quantifier.variables, witnesses.items);
    Formula *instance = formula_substitute(hunt->wanted, &values);
    FOR_EACH (Term *, witness, witnesses) {
        if (!witness->is_value) {
            instance = formula_pair(FORMULA_AND, formula_defined(witness), instance);
        }
    }
    if (hunt->condition) {
        instance = formula_pair(FORMULA_IMPLIES, hunt->condition, instance);
    }
    instance = formula_quantify(FORMULA_ALL, hunt->outer, instance);
    hunt->guess_count++;
    if (tester_refutes(prover->knowledge->tester, instance, hunt->budget)) {
        return (Judgement){0};
    }
    hunt->proof_count++;
    int64_t most = hunt->budget->steps * 2 / 3;
    Budget share = budget_within(hunt->budget, most < PROVER_STEPS_DEEP ? most : PROVER_STEPS_DEEP);
    Judgement proved = prover_prove(prover, instance, &share);
    if (proved.verdict != VERDICT_PROVED) {
        return (Judgement){0};
    }
    knowledge_learn(prover->knowledge, proved.theorem);
    Claim claim = {logic_clause(logic, hunt->formula), hunt->formula, .prop = hunt->prop};
    Term *none = map_get(&logic->quantifiers, hunt->exists);
    knowledge_learn_quantifiers(prover->knowledge, none);
    TermList arguments = term_arguments(none);
    FOR_EACH (Term *, witness, witnesses) {
        LIST_PUSH(arguments, logic_value(logic, witness));
    }
    StepList hints = {0};
    LIST_PUSH(hints, instance_of(map_get(&prover->knowledge->quantifiers, none->call.op),
                                 arguments.items));
    share = budget_within(hunt->budget, PROVER_STEPS_NORMAL);
    Theorem *theorem = search_claim(prover->knowledge, claim, hints, (Effort){.level = 2}, &share);
    Judgement judgement = theorem ? prover_judgement(theorem) : (Judgement){0};
    judgement.witnesses = witnesses;
    return judgement;
}

static Judgement complete(Hunt *hunt, TermList chosen) {
    TermList variables = hunt->exists->quantifier.variables;
    if (chosen.count == variables.count) {
        return try_witnesses(hunt, chosen);
    }
    TermList terms = witness_terms(hunt, variables.items[chosen.count]->sort);
    FOR_EACH (Term *, term, terms) {
        if (hunt->guess_count >= MOST_GUESSES || hunt->proof_count >= MOST_PROOFS ||
            budget_is_spent(hunt->budget)) {
            break;
        }
        TermList more = {0};
        LIST_APPEND(more, chosen);
        LIST_PUSH(more, term);
        Judgement judgement = complete(hunt, more);
        if (judgement.theorem) {
            return judgement;
        }
    }
    return (Judgement){.formula = hunt->formula};
}

// Whether the formula has the shape that a witness proves.
static bool take_apart(Hunt *hunt) {
    Formula *rest = hunt->formula;
    for (; rest->kind == FORMULA_ALL; rest = rest->quantifier.body) {
        LIST_APPEND(hunt->outer, rest->quantifier.variables);
    }
    for (; rest->kind == FORMULA_IMPLIES; rest = rest->pair.right) {
        hunt->condition = hunt->condition
                              ? formula_pair(FORMULA_AND, hunt->condition, rest->pair.left)
                              : rest->pair.left;
    }
    bool is_denied = rest->kind == FORMULA_NOT;
    hunt->exists = is_denied ? rest->negated : rest;
    if (hunt->exists->kind != (is_denied ? FORMULA_ALL : FORMULA_EXISTS)) {
        return false;
    }
    Formula *body = hunt->exists->quantifier.body;
    hunt->wanted = is_denied ? formula_not(body) : body;
    return true;
}

Judgement prover_find_witnesses(Prover *prover, Formula *formula, Prop *prop, Budget *budget) {
    Hunt hunt = {prover, formula, prop, .budget = budget};
    if (!take_apart(&hunt)) {
        return (Judgement){.formula = formula};
    }
    // A condition that tests seldom meet lets wrong guesses pass, so most is left for induction.
    Budget part = budget_within(budget, budget->steps / 4 < CONDITIONAL_STEPS ? budget->steps / 4
                                                                              : CONDITIONAL_STEPS);
    hunt.budget = hunt.condition ? &part : budget;
    Judgement judgement = complete(&hunt, (TermList){0});
    if (judgement.theorem || hunt.outer.count > 0) {
        return judgement;
    }
    // A counterexample to the negation is a witness.
    Formula *none =
        formula_quantify(FORMULA_ALL, hunt.exists->quantifier.variables, formula_not(hunt.wanted));
    Budget share = budget_within(budget, budget->steps / 4 < PROVER_STEPS_DEEP ? budget->steps / 4
                                                                               : PROVER_STEPS_DEEP);
    Counterexample *found = counterexample_find(prover->knowledge->tester, none, &share);
    TermList witnesses = {0};
    FOR_EACH (Term *, variable, hunt.exists->quantifier.variables) {
        int index = found ? terms_index(found->variables, variable) : -1;
        if (index < 0 || holds_loose_sort(variable->sort, &(Map){0})) {
            return judgement;
        }
        LIST_PUSH(witnesses, found->values.items[index]);
    }
    Judgement guided = try_witnesses(&hunt, witnesses);
    return guided.theorem ? guided : judgement;
}
