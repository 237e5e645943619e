// What the search knows and keeps between goals: the kernel with its theorems, those theorems as
// rules, and the outcome of each lemma that it has tried.
#ifndef ASPIK_PROVE_KNOWLEDGE_H
#define ASPIK_PROVE_KNOWLEDGE_H

#include "kernel/kernel.h"
#include "prove/order.h"
#include "prove/testing/counterexample.h"

#include <stdio.h>

// A theorem in normal form, whose last literal is its conclusion.
typedef struct Rule {
    Theorem *theorem;
    Term *left; // rewrites to `right` where the other literals fail; NULL if it does not rewrite
    Term *right;
    bool is_permutative; // rewrites only downwards in the order
    TermList triggers;   // a goal with instances of these gets an instance of the clause as a fact
    bool is_arithmetic;  // calls no op, and so applies only where all its triggers are found
    bool is_retired;     // a simpler rule has taken its place
} Rule;

typedef LIST(Rule *) RuleList;
typedef struct Record Record;

typedef struct Knowledge {
    Kernel *kernel;
    Order order;
    Tester *tester;
    FILE *trace;       // may be NULL
    bool is_ground;    // the question has no variables, so evaluation may take long
    bool trusts_goals; // a goal is never given up because it fails a test
    RuleList rules;
    Map rewriting;   // Op * -> RuleList *, by the outermost op of `left`
    Map triggered;   // Op * -> RuleList *, by the outermost op of each trigger
    Map rule_of;     // clause key -> Rule *
    Map mentioning;  // Op * -> RuleList *
    Map quantifiers; // Op * -> Theorem *
    Map records;     // clause key -> Record *; see search.c
    Map falsehoods;  // the keys of clauses that passed their tests but are false
    Map guesses;     // clause key -> Guess *; see guess.c
    Map decisions;   // a conjunction of comparisons -> the bool term for whether it is refuted
    Map measures;    // Op * -> TermList *, over its parameters, that falls in its recursive calls
    Map consistent;  // conjunctions of comparisons that isl did not refute
    Map evaluations; // Term * -> Evaluation *; see simplify.c
    Map runaways;    // calls whose unfolding does not end
    Map stand_ins;   // Sort * -> TermList *, the variables of clause keys
    TheoremList lemmas;     // found and proved by the search
    Theorem *contradiction; // a clause without literals, once one is derived
    LIST(Record *) open;    // the lemmas being proved, outermost first
    ValueList constants;    // the large numerals of the question, near which numbers are tested too
    OpList vocabulary;      // the ops that guesses are made of
    int guess_depth;        // how many guesses are being proved
    Clause stuck;           // where the last search gave up
    int stuck_merit;        // 0 while there is no such goal
    const char *fault;      // why the kernel last refused a proof
} Knowledge;

// Knows no theorems yet; the tester looks at models of these axioms.
Knowledge *knowledge_new(Kernel *kernel, FormulaList axioms);

// The theorem, if the kernel accepts the claim.
Theorem *knowledge_check(Knowledge *knowledge, Claim claim);

// The same for claims that are proved by one induction.
TheoremList knowledge_check_together(Knowledge *knowledge, ClaimList claims);

// Turns the theorem into rules, and simplifies the older rules by them.
void knowledge_learn(Knowledge *knowledge, Theorem *theorem);

// The same for a stated law, which takes the place of the lemmas that only said it in other words.
void knowledge_learn_stated(Knowledge *knowledge, Theorem *theorem);

// The theorem that this one only rephrases as a rule, or else itself.
Theorem *knowledge_original(Theorem *theorem);

// Learns what the quantifiers inside the term say of each value.
void knowledge_learn_quantifiers(Knowledge *knowledge, Term *term);

// What the rules and definitions alone make of a term.
Term *knowledge_normal_form(Knowledge *knowledge, Term *term, Budget *budget);

// The rules filed under the op in one of the known maps.
RuleList knowledge_rules(const Map *index, Op *op);

// The symbol of the op that the term calls; NULL if it calls none, or a built-in one.
const Symbol *knowledge_symbol(Knowledge *knowledge, Term *term);

// The clause with these literals, over their variables in order of first use.
Clause clause_of(LiteralList literals);

// The number of nodes in the clause's literals.
int clause_size(Clause clause);

// A term that is the same for clauses that differ only in the names of their variables.
Term *knowledge_key(Knowledge *knowledge, Clause clause);

// Writes a line to the trace, if there is one.
void knowledge_trace(Knowledge *knowledge, const char *what, Clause clause);

#endif
