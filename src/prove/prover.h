// The prover of one spec: settles props and answers the questions of the passes.
//
// A budget of steps alone gives the same answer on every run. What is proved on the way is kept and
// helps later questions. Formulas may name ops that passes made, once `op_define` gave them their
// last definition; the prover reads `Op.definition` and never a plan.
#ifndef ASPIK_PROVE_PROVER_H
#define ASPIK_PROVE_PROVER_H

#include "base/budget.h"
#include "base/text.h"
#include "core/spec.h"

#include <stdio.h>

typedef struct Prover Prover;
typedef const struct Theorem Theorem;
typedef struct Counterexample Counterexample; // see prove/testing/counterexample.h

// Budgets for `budget_of_steps`. A million steps take about a tenth of a second.
enum {
    PROVER_STEPS_QUICK = 100 * 1000,      // arithmetic, unfolding and known laws
    PROVER_STEPS_NORMAL = 1500 * 1000,    // inductions with a few lemmas
    PROVER_STEPS_DEEP = 30 * 1000 * 1000, // lemma discovery too
};

// Totality is not tried for a larger group: each op's hypothesis is tried in each op's goal.
enum { PROVER_GROUP_MOST = 200 };

// `{0}` is the default.
typedef struct ProverOptions {
    bool assume_props;       // a claim that is neither proved nor disproved counts as a law
    bool no_counterexamples; // never test a formula, so nothing is disproved
    FILE *trace;             // receives each lemma that is tried and each goal that sticks
} ProverOptions;

typedef enum Verdict {
    VERDICT_UNKNOWN,
    VERDICT_PROVED,
    VERDICT_DISPROVED,
    VERDICT_ASSUMED, // only of a prop: an axiom, or a claim under `assume_props`
} Verdict;

typedef struct Judgement {
    Verdict verdict;
    Formula *formula;               // what was asked, closed
    Theorem *theorem;               // if proved or assumed
    PropList axioms;                // the axioms that the theorem rests on
    PropList assumptions;           // the unproved claims that it rests on, under `assume_props`
    PropList props;                 // the proved props that it uses
    TermList witnesses;             // if proved: values for the variables of an outermost `ex`
    Counterexample *counterexample; // if disproved
    Formula *stuck;                 // if unknown: the goal where the search stuck, or NULL
} Judgement;

// A prover that knows the axioms of the spec and of all that it uses. Making one is cheap.
Prover *prover_new(Spec *spec, ProverOptions options);

// Proves or disproves a formula; free variables count as bound by `all`. Stated claims and duties
// about the formula's ops are settled first, as far as the budget allows, so that they can help.
// Asking again costs nothing, unless the answer was unknown and the budget is larger.
Judgement prover_prove(Prover *prover, Formula *formula, Budget *budget);

// The same for a prop or duty of the spec's closure. A copy of a generic claim carries over once
// the duties that its proof rests on are proved. A proved prop is a law from then on.
Judgement prover_settle(Prover *prover, Prop *prop, Budget *budget);

// Whether the op is proved to have a value for all arguments. Cached, and spends a fixed number of
// steps of its own, so it suits any pass.
bool prover_is_total(Prover *prover, Op *op);

// The same with the theorem, or with arguments for which the op is undefined.
Judgement prover_totality(Prover *prover, Op *op, Budget *budget);

// Whether the term has a value wherever the condition, which may be NULL, holds.
Judgement prover_defined(Prover *prover, Term *term, Formula *condition, Budget *budget);

// Whether the op's calls of itself and of its group are proved to end, with a value or an `error`,
// for all arguments that meet the condition. The condition speaks of the definition's parameters,
// may be NULL, and must carry over to the recursive calls. `candidate`, unless NULL, stands in for
// the op's own definition: if a candidate that the op satisfies as an equation ends, it defines the
// same function. Ops outside the group may still run for ever; see `prover_always_ends`.
Judgement prover_terminates(Prover *prover, Op *op, const Definition *candidate, Formula *condition,
                            Budget *budget);

// Whether every call of the op is proved to end, with a value or an `error`, callees included.
// Cached like `prover_is_total`.
bool prover_always_ends(Prover *prover, Op *op);

// Looks for a contradiction among the axioms. If proved, `axioms` are those that contradict.
Judgement prover_find_contradiction(Prover *prover, Budget *budget);

// Appends the theorem's proof for a person to follow, after the lemmas that were found for it.
// Each line starts with `indent` spaces.
void prover_print_proof(Text *text, Theorem *theorem, int indent);

#endif
