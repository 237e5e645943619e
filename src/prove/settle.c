// Props: axioms are assumed, claims and duties proved in order, and copies carried over.
#include "prove/prover_state.h"

#include "prove/instances.h"
#include "prove/solve.h"

enum { SAMPLE_VALUES = 3, MOST_SAMPLE_FACTS = 48 };

typedef struct Settlement {
    Judgement judgement;
    bool is_open;  // being settled, so it cannot help itself
    int64_t steps; // of the last try
} Settlement;

static Settlement *settlement_of(Prover *prover, Prop *prop) {
    Settlement *settlement = map_get(&prover->settlements, prop);
    if (!settlement) {
        settlement = NEW(Settlement);
        settlement->judgement.formula = prop->formula;
        map_put(&prover->settlements, prop, settlement);
    }
    return settlement;
}

static Judgement accept_as_law(Prover *prover, Prop *prop, Judgement judgement) {
    settlement_of(prover, prop)->judgement = judgement;
    prover->stated_count++;
    Law *law = NEW(Law);
    *law = (Law){.name = prop->name, .prop = prop, .judgement = judgement};
    law->origin = prop->role == PROP_AXIOM               ? LAW_AXIOM
                  : judgement.verdict == VERDICT_ASSUMED ? LAW_ASSUMED
                  : prop->role == PROP_DUTY              ? LAW_DUTY
                                                         : LAW_CLAIM;
    map_put(&prover->laws, judgement.theorem, law);
    knowledge_learn_stated(prover->knowledge, judgement.theorem);
    return judgement;
}

Judgement prover_assume(Prover *prover, Prop *prop) {
    return accept_as_law(prover, prop, prover_judgement(kernel_assume(prover->kernel, prop)));
}

// A copy is proved in the spec that made it, where its duties are.
static Prover *generic_prover(Prover *prover, Prop *generic) {
    Spec *spec = generic->spec;
    if (generic->role == PROP_CLAIM && generic->instance && generic->instance->duties.count > 0) {
        spec = generic->instance->duties.items[0]->spec;
    }
    Prover *other = map_get(prover->generics, spec);
    if (!other) {
        other = NEW(Prover);
        *other = (Prover){spec, prover->options, prover->kernel, .generics = prover->generics};
        other->options.assume_props = false;
        map_put(prover->generics, spec, other);
    }
    return other;
}

static bool rests_on(Theorem *theorem, Prop *prop) {
    FOR_EACH (Prop *, axiom, theorem->axioms) {
        if (axiom == prop || axiom == prop->generic) {
            return true;
        }
    }
    return false;
}

// `is_early` tells that a duty which the copy needs is itself being settled.
static Theorem *carry_over(Prover *prover, Prop *prop, Budget *budget, bool *is_early) {
    if (!prop->generic || !prop->instance || prop->generic->role == PROP_AXIOM) {
        return NULL;
    }
    Budget share = budget_within(budget, budget->steps / 2 < PROVER_STEPS_DEEP ? budget->steps / 2
                                                                               : PROVER_STEPS_DEEP);
    Theorem *generic =
        prover_settle(generic_prover(prover, prop->generic), prop->generic, &share).theorem;
    if (!generic) {
        return NULL;
    }
    TheoremList duties = {0};
    FOR_EACH (Prop *, other, prover->contents.props) {
        if (rests_on(generic, other)) {
            *is_early |= settlement_of(prover, other)->is_open;
            share = budget_within(budget, budget->steps / 2);
            Theorem *duty = prover_settle(prover, other, &share).theorem;
            if (duty) {
                LIST_PUSH(duties, duty);
            }
        }
    }
    return kernel_carry_over(prover->kernel, prop, generic, duties);
}

Judgement prover_settle(Prover *prover, Prop *prop, Budget *budget) {
    prover_knowledge(prover);
    Settlement *settlement = settlement_of(prover, prop);
    if (settlement->judgement.verdict != VERDICT_UNKNOWN || settlement->is_open ||
        budget->steps <= settlement->steps) {
        return settlement->judgement;
    }
    int64_t steps = budget->steps;
    bool is_early = false;
    settlement->is_open = true;
    Theorem *carried = carry_over(prover, prop, budget, &is_early);
    Judgement judgement = carried    ? prover_judgement(carried)
                          : is_early ? settlement->judgement
                                     : prover_decide(prover, prop->formula, prop, budget);
    settlement->is_open = false;
    if (judgement.theorem) {
        return accept_as_law(prover, prop, judgement);
    }
    if (is_early || budget_is_interrupted()) {
        return judgement;
    }
    if (judgement.verdict == VERDICT_UNKNOWN && prop->role == PROP_CLAIM &&
        prover->options.assume_props) {
        return prover_assume(prover, prop);
    }
    settlement->judgement = judgement;
    settlement->steps = steps;
    return judgement;
}

static bool mentions_any(Prop *prop, const Map *ops) {
    OpList own = formula_ops(prop->formula);
    FOR_EACH (Op *, op, own) {
        if (map_has(ops, op)) {
            return true;
        }
    }
    return false;
}

// A prop is tried once on others' behalf, and again only with a much larger share.
void prover_settle_about(Prover *prover, OpList ops, Prop *later, Budget *budget) {
    Map wanted = {0};
    FOR_EACH (Op *, op, ops) {
        map_add(&wanted, op);
    }
    prover_knowledge(prover);
    FOR_EACH (Prop *, prop, prover->contents.props) {
        if (prop == later || budget_is_spent(budget)) {
            break;
        }
        Settlement *settlement = settlement_of(prover, prop);
        int64_t most = later ? PROVER_STEPS_DEEP / 3 : PROVER_STEPS_NORMAL;
        int64_t steps = budget->steps / 3 < most ? budget->steps / 3 : most;
        if (settlement->judgement.verdict == VERDICT_UNKNOWN && steps / 4 > settlement->steps &&
            mentions_any(prop, &wanted)) {
            Budget share = budget_within(budget, steps);
            prover_settle(prover, prop, &share);
        }
    }
}

// Small values; a loose sort is taken to have one member, a variable of the clause.
static TermList sample_terms(Prover *prover, Sort *sort, Clause *clause) {
    TermList terms = {0};
    if (sort->kind == SORT_LOOSE) {
        FOR_EACH (Term *, variable, clause->variables) {
            if (variable->sort == sort) {
                LIST_PUSH(terms, variable);
            }
        }
        if (terms.count == 0) {
            LIST_PUSH(terms, term_new_variable("x", sort));
            LIST_PUSH(clause->variables, terms.items[0]);
        }
        return terms;
    }
    if (sort_is_number(sort)) {
        for (int i = 0; i < SAMPLE_VALUES; i++) {
            LIST_PUSH(terms, term_small(sort == sort_int() && i == 2 ? -1 : i, sort));
        }
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        TermList fields = {0};
        FOR_EACH (Sort *, field, constructor->arguments) {
            if (field == sort && terms.count > 0) {
                LIST_PUSH(fields, terms.items[0]);
            } else if (field->constructors.count == 0 || field == sort_bool()) {
                LIST_PUSH(fields, sample_terms(prover, field, clause).items[0]);
            }
        }
        if (fields.count == constructor->arguments.count && terms.count < SAMPLE_VALUES) {
            LIST_PUSH(terms, term_call(constructor, fields.items));
        }
    }
    return terms;
}

static void add_samples(Prover *prover, Theorem *axiom, TermList values, Clause *clause,
                        StepList *facts) {
    TermList variables = axiom->claim.clause.variables;
    if (values.count == variables.count) {
        LIST_PUSH(*facts, instance_of(axiom, values.items));
        return;
    }
    TermList terms = sample_terms(prover, variables.items[values.count]->sort, clause);
    FOR_EACH (Term *, term, terms) {
        TermList more = {0};
        LIST_APPEND(more, values);
        LIST_PUSH(more, term);
        if (facts->count < MOST_SAMPLE_FACTS) {
            add_samples(prover, axiom, more, clause, facts);
        }
    }
}

// Each axiom in turn is tried at small values against all the rules.
Judgement prover_find_contradiction(Prover *prover, Budget *budget) {
    Knowledge *knowledge = prover_knowledge(prover);
    Theorem *theorem = knowledge->contradiction;
    FOR_EACH (Prop *, prop, prover->contents.props) {
        if (theorem || prop->role != PROP_AXIOM) {
            continue;
        }
        Claim claim = {0};
        StepList facts = {0};
        add_samples(prover, settlement_of(prover, prop)->judgement.theorem, (TermList){0},
                    &claim.clause, &facts);
        for (int i = 0; i < facts.count && !theorem; i++) {
            Budget share = budget_within(budget, PROVER_STEPS_QUICK / 10);
            Goal goal = goal_new(knowledge, &share);
            goal_add(&goal, facts.items[i], ROLE_GIVEN);
            claim.refutation = solve(&(Attempt){0}, &goal);
            theorem = claim.refutation ? knowledge_check(knowledge, claim) : NULL;
        }
    }
    Judgement judgement = theorem ? prover_judgement(theorem) : (Judgement){0};
    judgement.formula =
        formula_quantify(FORMULA_ALL, theorem ? theorem->claim.clause.variables : (TermList){0},
                         formula_holds(term_bool(false)));
    return judgement;
}
