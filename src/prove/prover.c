// How a question is answered: tests, proof search and theory exploration take turns with growing
// allowances, so that whichever is easy ends soon.
#include "prove/prover_state.h"

#include "core/call_graph.h"
#include "core/subterms.h"
#include "prove/by_laws.h"
#include "prove/lemmas/contents.h"
#include "prove/lemmas/guess.h"
#include "prove/readback.h"
#include "prove/search.h"

enum { MOST_VOCABULARY = 14, FIRST_COUNTEREXAMPLE_STEPS = 200 * 1000 };

typedef struct Answer {
    Judgement judgement;
    int64_t steps;
    int stated_count;
} Answer;

// Allowances in thousands of steps.
typedef struct Round {
    Effort effort;
    int proof;
    int counterexample;
    int composition;
    int exploration;
} Round;

static const Round rounds[] = {
    {{2, false}, 300, 15, 0, 0},
    {{2, true}, 1000, 150, 1500, 0},
    {{3, true}, 4000, 1000, 3000, 3000},
    {{3, true}, 6000, 5000, 0, 6000},
    {{4, true}, 20000, 20000, 6000, 20000},
    {{5, true}, 80000, 80000, 0, 60000},
    {{6, true}, 400000, 0, 0, 0},
};

Prover *prover_new(Spec *spec, ProverOptions options) {
    Prover *prover = NEW(Prover);
    *prover = (Prover){spec, options, .kernel = NEW(Kernel), .generics = NEW(Map)};
    return prover;
}

Knowledge *prover_knowledge(Prover *prover) {
    if (prover->knowledge) {
        return prover->knowledge;
    }
    prover->contents = spec_contents(prover->spec);
    FormulaList axioms = {0};
    FOR_EACH (Prop *, prop, prover->contents.props) {
        if (prop->role == PROP_AXIOM) {
            LIST_PUSH(axioms, prop->formula);
        }
    }
    prover->knowledge = knowledge_new(prover->kernel, axioms);
    prover->knowledge->trace = prover->options.trace;
    prover->knowledge->trusts_goals = prover->options.no_counterexamples;
    FOR_EACH (Prop *, prop, prover->contents.props) {
        if (prop->role == PROP_AXIOM) {
            prover_assume(prover, prop);
        }
    }
    return prover->knowledge;
}

static void add_props(Theorem *theorem, Map *seen, PropList *props) {
    FOR_EACH (Theorem *, used, theorem->uses) {
        if (!map_add(seen, used) || used->kind == THEOREM_ASSUMED) {
            continue;
        }
        if (used->claim.prop) {
            LIST_PUSH(*props, used->claim.prop);
        } else {
            add_props(used, seen, props);
        }
    }
}

Judgement prover_judgement(Theorem *theorem) {
    Judgement judgement = {.formula = theorem->claim.formula, .theorem = theorem};
    judgement.verdict = theorem->kind == THEOREM_ASSUMED ? VERDICT_ASSUMED : VERDICT_PROVED;
    FOR_EACH (Prop *, prop, theorem->axioms) {
        PropList *list = prop->role == PROP_AXIOM ? &judgement.axioms : &judgement.assumptions;
        LIST_PUSH(*list, prop);
    }
    add_props(theorem, &(Map){0}, &judgement.props);
    return judgement;
}

static bool is_loose_in(const Map *ops, OpList candidates) {
    FOR_EACH (Op *, op, candidates) {
        if (op->kind == OP_LOOSE && map_has(ops, op)) {
            return true;
        }
    }
    return false;
}

static void add_reached(OpList roots, Map *seen, OpList *ops) {
    OpList reached = ops_reached(NULL, roots);
    FOR_EACH (Op *, op, reached) {
        if ((op->kind == OP_LOOSE || op->kind == OP_DEFINED) && map_add(seen, op)) {
            LIST_PUSH(*ops, op);
        }
    }
}

OpList prover_relevant_ops(Prover *prover, OpList ops) {
    prover_knowledge(prover);
    Map seen = {0};
    OpList relevant = {0};
    add_reached(ops, &seen, &relevant);
    for (int before = 0; before < relevant.count;) {
        before = relevant.count;
        FOR_EACH (Prop *, prop, prover->contents.props) {
            if (prop->role == PROP_AXIOM && is_loose_in(&seen, formula_ops(prop->formula))) {
                add_reached(formula_ops(prop->formula), &seen, &relevant);
            }
        }
    }
    return relevant;
}

// Callees first, so that their closed forms help.
static void study_ops(Prover *prover, OpList ops, Budget *budget) {
    CallGraph graph = call_graph_new(NULL, ops);
    OpList peers = {0};
    FOR_EACH (CallGroup *, group, graph.groups) {
        FOR_EACH (Op *, op, group->ops) {
            if (group->is_recursive && !budget_is_spent(budget) && map_add(&prover->studied, op)) {
                guess_basic_laws(prover->knowledge, op, peers, budget);
            }
            if (group->is_recursive) {
                LIST_PUSH(peers, op);
            }
        }
    }
}

// Ops that have turned out to be plain arithmetic give way to that.
static OpList vocabulary_of(Knowledge *knowledge, OpList ops, Budget *budget) {
    OpList vocabulary = {0};
    Goal empty = goal_new(knowledge, budget);
    FOR_EACH (Op *, op, ops) {
        const Symbol *symbol = logic_symbol(&knowledge->kernel->logic, op);
        bool is_rewritten =
            symbol->body && symbol->group.count > 0 &&
            simplify(goal_simplifier(&empty), term_call(op, symbol->parameters.items));
        bool is_alias = symbol->body && symbol->group.count == 0 && op->result == sort_bool();
        if (!is_rewritten && !is_alias && vocabulary.count < MOST_VOCABULARY) {
            LIST_PUSH(vocabulary, op);
        }
    }
    return vocabulary;
}

static ValueList large_constants(Formula *formula) {
    Sampler *sampler = sampler_new(1);
    TermList terms = formula_terms(formula);
    FOR_EACH (Term *, term, terms) {
        sampler_add_constants(sampler, term);
    }
    ValueList constants = sampler_constants(sampler);
    ValueList large = {0};
    FOR_EACH (Value, constant, constants) {
        if (number_compare(constant.number, number_of(4)) > 0) {
            LIST_PUSH(large, constant);
        }
    }
    return large;
}

static bool disproves(Prover *prover, Judgement *judgement, int64_t steps, Budget *budget) {
    if (prover->options.no_counterexamples || steps == 0 || budget_is_spent(budget)) {
        return false;
    }
    Budget share = budget_within(budget, steps);
    judgement->counterexample =
        counterexample_find(prover->knowledge->tester, judgement->formula, &share);
    judgement->verdict = judgement->counterexample ? VERDICT_DISPROVED : VERDICT_UNKNOWN;
    return judgement->counterexample != NULL;
}

static bool proves(Prover *prover, Judgement *judgement, Prop *prop, Effort effort,
                   Budget *budget) {
    Claim claim = {logic_clause(&prover->kernel->logic, judgement->formula),
                   .formula = judgement->formula, .prop = prop};
    Theorem *theorem = search_claim(prover->knowledge, claim, (StepList){0}, effort, budget);
    if (theorem) {
        *judgement = prover_judgement(theorem);
    }
    return theorem != NULL;
}

// The methods that suit only some claims, and soon give up on the others.
static bool proves_specially(Prover *prover, Judgement *judgement, Prop *prop, OpList ops,
                             Budget *budget) {
    Claim claim = {logic_clause(&prover->kernel->logic, judgement->formula),
                   .formula = judgement->formula, .prop = prop};
    Budget share = budget_within(budget, budget->steps - budget->steps / 4);
    Theorem *theorem =
        prover->stated_count > 0 ? by_laws_prove(prover->knowledge, claim, ops, &share) : NULL;
    theorem = theorem ? theorem : contents_prove(prover, claim, ops, &share);
    if (theorem) {
        *judgement = prover_judgement(theorem);
    }
    return theorem != NULL;
}

// Returns whether the judgement is final.
static bool run_rounds(Prover *prover, Judgement *judgement, Prop *prop, OpList ops,
                       Budget *budget) {
    Knowledge *knowledge = prover->knowledge;
    Exploration *exploration = NULL;
    knowledge->vocabulary = vocabulary_of(knowledge, ops, budget);
    for (int i = 0; i < COUNT_OF(rounds) && !budget_is_spent(budget); i++) {
        Round round = rounds[i];
        Budget share = budget_within(budget, 1000L * round.proof);
        if (proves(prover, judgement, prop, round.effort, &share) ||
            disproves(prover, judgement, 1000L * round.counterexample, budget)) {
            return true;
        }
        if (i == 0 && proves_specially(prover, judgement, prop, ops, budget)) {
            return true;
        }
        if (round.composition > 0) {
            share = budget_within(budget, 1000L * round.composition);
            guess_compositions(knowledge, formula_ops(judgement->formula), &share);
        }
        if (round.exploration > 0 && knowledge->vocabulary.count > 0) {
            exploration = exploration ? exploration
                                      : exploration_new(knowledge->tester, knowledge->vocabulary);
            share = budget_within(budget, 1000L * round.exploration);
            guess_by_exploring(knowledge, exploration, &share);
        }
    }
    return disproves(prover, judgement, budget->steps, budget);
}

static bool starts_with_exists(Formula *formula) {
    while (formula->kind == FORMULA_ALL) {
        formula = formula->quantifier.body;
    }
    return formula->kind == FORMULA_EXISTS;
}

Judgement prover_decide(Prover *prover, Formula *formula, Prop *prop, Budget *budget) {
    Knowledge *knowledge = prover_knowledge(prover);
    Judgement judgement = {.formula = formula};
    if (!prover->options.no_counterexamples && tester_refutes(knowledge->tester, formula, budget) &&
        disproves(prover, &judgement, FIRST_COUNTEREXAMPLE_STEPS, budget)) {
        return judgement;
    }
    OpList ops = prover_relevant_ops(prover, formula_ops(formula));
    FOR_EACH (Op *, op, ops) {
        prover_learn_totality(prover, op, budget);
    }
    Budget share = budget_within(budget, PROVER_STEPS_QUICK);
    if (!starts_with_exists(formula) && proves(prover, &judgement, prop, (Effort){0}, &share)) {
        return judgement;
    }
    prover_settle_about(prover, ops, prop, budget);
    FOR_EACH (Op *, op, ops) {
        prover_learn_totality(prover, op, budget);
    }
    judgement = prover_find_witnesses(prover, formula, prop, budget);
    if (judgement.theorem) {
        return judgement;
    }
    knowledge->constants = large_constants(formula);
    knowledge->is_ground = formula->kind != FORMULA_ALL;
    study_ops(prover, ops, budget);
    knowledge->stuck_merit = 0;
    if (!run_rounds(prover, &judgement, prop, ops, budget) && knowledge->stuck_merit > 0) {
        judgement.stuck = formula_close(readback_clause(&prover->kernel->logic, knowledge->stuck));
    }
    return judgement;
}

// The key keeps the variables apart from the atom, which may have lost some.
static Term *question_key(Prover *prover, Formula *formula) {
    Clause clause = logic_clause(&prover->kernel->logic, formula);
    Term *key = clause.literals.items[0].atom;
    FOR_EACH (Term *, variable, clause.variables) {
        key = term_and(term_equal(variable, variable), key);
    }
    return key;
}

Judgement prover_prove(Prover *prover, Formula *formula, Budget *budget) {
    formula = formula_close(formula);
    Term *key = question_key(prover, formula);
    Answer *answer = map_get(&prover->answers, key);
    if (!answer ||
        (answer->judgement.verdict == VERDICT_UNKNOWN &&
         (budget->steps > answer->steps || prover->stated_count > answer->stated_count))) {
        answer = NEW(Answer);
        answer->steps = budget->steps;
        answer->judgement = prover_decide(prover, formula, NULL, budget);
        answer->stated_count = prover->stated_count;
        if (!budget_is_interrupted()) {
            map_put(&prover->answers, key, answer);
        }
    }
    Judgement judgement = answer->judgement;
    judgement.formula = formula;
    return judgement;
}

Judgement prover_defined(Prover *prover, Term *term, Formula *condition, Budget *budget) {
    Formula *formula = formula_defined(term);
    return prover_prove(
        prover, condition ? formula_pair(FORMULA_IMPLIES, condition, formula) : formula, budget);
}
