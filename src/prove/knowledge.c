#include "prove/knowledge.h"

#include "core/print.h"
#include "core/subterms.h"
#include "kernel/compute.h"
#include "prove/instances.h"
#include "prove/pattern.h"
#include "prove/readback.h"
#include "prove/rule.h"
#include "prove/split.h"
#include "prove/steps.h"

enum { LEARNING_STEPS = 300 * 1000, MOST_CONDITIONS = 8, MOST_RULES_OF_ONE = 200 };

// One theorem on its way to becoming rules.
typedef struct Lesson {
    Knowledge *knowledge;
    Theorem *theorem;
    Budget budget;
    TheoremList results;
} Lesson;

Knowledge *knowledge_new(Kernel *kernel, FormulaList axioms) {
    Knowledge *knowledge = NEW(Knowledge);
    knowledge->kernel = kernel;
    knowledge->order.logic = &knowledge->kernel->logic;
    knowledge->tester = tester_new(axioms);
    return knowledge;
}

TheoremList knowledge_check_together(Knowledge *knowledge, ClaimList claims) {
    const char *fault = NULL;
    TheoremList theorems = kernel_check(knowledge->kernel, claims, &fault);
    if (fault) {
        knowledge->fault = fault;
        knowledge_trace(knowledge, string_format("refused by the kernel, as %s", fault),
                        claims.items[0].clause);
    }
    return theorems;
}

Theorem *knowledge_check(Knowledge *knowledge, Claim claim) {
    TheoremList theorems =
        knowledge_check_together(knowledge, (ClaimList){.items = &claim, .count = 1});
    return theorems.count ? theorems.items[0] : NULL;
}

const Symbol *knowledge_symbol(Knowledge *knowledge, Term *term) {
    return term->kind == TERM_CALL ? logic_symbol(&knowledge->kernel->logic, term->call.op) : NULL;
}

Term *knowledge_normal_form(Knowledge *knowledge, Term *term, Budget *budget) {
    Goal empty = goal_new(knowledge, budget);
    return step_result(simplify(goal_simplifier(&empty), term), term);
}

RuleList knowledge_rules(const Map *index, Op *op) {
    RuleList *rules = map_get(index, op);
    return rules ? *rules : (RuleList){0};
}

static void file_rule(Map *index, Op *op, Rule *rule) {
    RuleList *rules = map_get(index, op);
    if (!rules) {
        rules = NEW(RuleList);
        map_put(index, op, rules);
    }
    if (rules->count == 0 || LIST_LAST(*rules) != rule) {
        LIST_PUSH(*rules, rule);
    }
}

Clause clause_of(LiteralList literals) {
    return (Clause){term_variables(kernel_disjunction(literals).atom), literals};
}

int clause_size(Clause clause) {
    long size = 0;
    FOR_EACH (Literal, literal, clause.literals) {
        size += literal.atom->size;
    }
    return size < TERM_SIZE_MOST ? (int)size : TERM_SIZE_MOST;
}

Term *knowledge_key(Knowledge *knowledge, Clause clause) {
    Binding renaming = binding_empty(clause.variables);
    FOR_EACH (Term *, variable, clause.variables) {
        TermList *stand_ins = map_get(&knowledge->stand_ins, variable->sort);
        if (!stand_ins) {
            stand_ins = NEW(TermList);
            map_put(&knowledge->stand_ins, variable->sort, stand_ins);
        }
        while (stand_ins->count <= variable_index) {
            LIST_PUSH(*stand_ins, term_new_variable("x", variable->sort));
        }
        renaming.values[variable_index] = stand_ins->items[variable_index];
    }
    return binding_apply(renaming, literal_term(kernel_disjunction(clause.literals)));
}

static Rule *add_rule(Knowledge *knowledge, Theorem *theorem) {
    LiteralList literals = theorem->claim.clause.literals;
    Rule *rule = rule_of_theorem(knowledge, theorem);
    if (rule->left) {
        file_rule(&knowledge->rewriting, rule->left->call.op, rule);
    }
    OpList ops = term_ops(kernel_disjunction(literals).atom);
    FOR_EACH (Term *, trigger, rule->triggers) {
        file_rule(&knowledge->triggered, trigger->call.op, rule);
    }
    FOR_EACH (Op *, op, ops) {
        file_rule(&knowledge->mentioning, op, rule);
    }
    knowledge_trace(knowledge, "rule", theorem->claim.clause);
    map_put(&knowledge->rule_of, knowledge_key(knowledge, clause_of(literals)), rule);
    LIST_PUSH(knowledge->rules, rule);
    return rule;
}

static bool same_literals(LiteralList left, LiteralList right) {
    return literal_term(kernel_disjunction(left)) == literal_term(kernel_disjunction(right));
}

// `proof` shows a literal from the conditions.
static void conclude(Lesson *lesson, LiteralList conditions, Step *proof) {
    Claim original = lesson->theorem->claim;
    Claim claim = {.source = lesson->theorem};
    FOR_EACH (Literal, condition, conditions) {
        LIST_PUSH(claim.clause.literals, literal_negate(condition));
    }
    if (proof->left->is_value) {
        claim.refutation = step_restate(proof, term_bool(true), term_bool(false));
    } else {
        LIST_PUSH(claim.clause.literals, step_literal(proof));
        claim.refutation = step_clash(proof, step_assume(literal_negate(step_literal(proof))));
    }
    claim.clause.variables = original.clause.variables;
    Theorem *theorem = same_literals(claim.clause.literals, original.clause.literals) &&
                               claim.clause.literals.count == original.clause.literals.count
                           ? lesson->theorem
                           : knowledge_check(lesson->knowledge, claim);
    if (theorem) {
        LIST_PUSH(lesson->results, theorem);
    }
}

// Splits what `proof` shows into clauses, by assuming its conditions one after the other.
static void split_into_clauses(Lesson *lesson, LiteralList conditions, Step *proof) {
    Goal goal = goal_new(lesson->knowledge, &lesson->budget);
    FOR_EACH (Literal, condition, conditions) {
        goal_assume_as_is(&goal, step_assume(condition));
    }
    proof = step_chain(step_turn(simplify(goal_simplifier(&goal), proof->left)), proof);
    LiteralList parts = {0};
    compute_conjuncts(step_literal(proof), &parts);
    FOR_EACH (Literal, part, parts) {
        Step *part_proof = step_restate(proof, part.atom, term_bool(part.truth));
        if (part.atom->kind != TERM_IF || conditions.count == MOST_CONDITIONS ||
            lesson->results.count > MOST_RULES_OF_ONE) {
            conclude(lesson, conditions, part_proof);
            continue;
        }
        for (int truth = 1; truth >= 0; truth--) {
            LiteralList more = {0};
            LIST_APPEND(more, conditions);
            LIST_PUSH(more, (Literal){split_first_test(part.atom), truth});
            split_into_clauses(lesson, more, part_proof);
        }
    }
}

static bool rewrites_part_of(const Rule *rule, const Rule *other) {
    TermList subterms =
        term_subterms(kernel_disjunction(other->theorem->claim.clause.literals).atom);
    Binding binding = binding_empty(rule->theorem->claim.clause.variables);
    FOR_EACH (Term *, subterm, subterms) {
        if (term_is_call_of(subterm, rule->left->call.op) &&
            pattern_match(binding, rule->left, subterm)) {
            return true;
        }
    }
    return false;
}

// An older rule that the new one rewrites would no longer match any normal term.
static void revise_rules(Knowledge *knowledge, const Rule *rule) {
    RuleList others = knowledge_rules(&knowledge->mentioning, rule->left->call.op);
    FOR_EACH (Rule *, other, others) {
        if (other != rule && !other->is_retired && !rule->is_retired &&
            rewrites_part_of(rule, other)) {
            other->is_retired = true;
            knowledge_learn(knowledge, other->theorem);
        }
    }
}

// A rule that rewrites the term to the result without conditions, as a step.
static Step *rewrites_to(Knowledge *knowledge, Term *term, Term *result) {
    RuleList rules = knowledge_rules(&knowledge->rewriting, term->call.op);
    FOR_EACH (Rule *, rule, rules) {
        Clause clause = rule->theorem->claim.clause;
        Binding binding = binding_empty(clause.variables);
        if (clause.literals.count == 1 && pattern_match(binding, rule->left, term) &&
            binding_apply(binding, rule->right) == result) {
            binding_complete(binding);
            return step_restate(instance_of(rule->theorem, binding.values), term, result);
        }
    }
    return NULL;
}

// Ordered rewriting sorts the operands of an associative and commutative op only if it also has
// f(x, f(y, z)) = f(y, f(x, z)).
static void complete_laws(Knowledge *knowledge, Op *op) {
    SortList sorts = op->arguments;
    if (sorts.count != 2 || sorts.items[0] != op->result || sorts.items[1] != op->result) {
        return;
    }
    Term *x = term_new_variable("x", op->result);
    Term *y = term_new_variable("y", op->result);
    Term *z = term_new_variable("z", op->result);
    Term *xy_z = TERM_APPLY(op, TERM_APPLY(op, x, y), z);
    Term *x_yz = TERM_APPLY(op, x, TERM_APPLY(op, y, z));
    Term *y_xz = TERM_APPLY(op, y, TERM_APPLY(op, x, z));
    Step *swap = rewrites_to(knowledge, TERM_APPLY(op, x, y), TERM_APPLY(op, y, x));
    Step *regroup = swap ? rewrites_to(knowledge, xy_z, x_yz) : NULL;
    if (!regroup || rewrites_to(knowledge, x_yz, y_xz)) {
        return;
    }
    Step *proof = step_chain(step_turn(regroup), step_congruence(xy_z, (Step *[]){swap, NULL}));
    proof = step_chain(proof, rewrites_to(knowledge, proof->right, y_xz));
    Literal law = {term_equal(x_yz, y_xz), true};
    LiteralList literals = {0};
    LIST_PUSH(literals, law);
    Claim claim = {.clause = clause_of(literals)};
    claim.refutation = step_clash(step_restate(proof, law.atom, term_bool(true)),
                                  step_assume(literal_negate(law)));
    Theorem *theorem = knowledge_check(knowledge, claim);
    if (theorem) {
        add_rule(knowledge, theorem);
    }
}

static bool has_rule(Knowledge *knowledge, Clause clause) {
    Rule *rule = map_get(&knowledge->rule_of, knowledge_key(knowledge, clause_of(clause.literals)));
    return rule && !rule->is_retired;
}

// From `all x in elem: c = 0` the search does not conclude `c = 0`: nothing names a member of elem.
static bool needs_member(Clause clause) {
    TermList used = clause_of(clause.literals).variables;
    bool has_loose = false;
    FOR_EACH (Term *, variable, clause.variables) {
        has_loose |= variable->sort->kind == SORT_LOOSE;
    }
    FOR_EACH (Term *, variable, used) {
        has_loose &= sort_is_number(variable->sort);
    }
    return has_loose;
}

void knowledge_learn(Knowledge *knowledge, Theorem *theorem) {
    Clause clause = theorem->claim.clause;
    Literal whole = kernel_disjunction(clause.literals);
    Lesson lesson = {knowledge, theorem, .budget = budget_of_steps(LEARNING_STEPS)};
    split_into_clauses(&lesson, (LiteralList){0}, instance_of(theorem, clause.variables.items));
    RuleList added = {0};
    FOR_EACH (Theorem *, result, lesson.results) {
        if (result->claim.clause.literals.count == 0) {
            knowledge->contradiction = knowledge->contradiction ? knowledge->contradiction : result;
        } else if (!needs_member(result->claim.clause) &&
                   !has_rule(knowledge, result->claim.clause)) {
            LIST_PUSH(added, add_rule(knowledge, result));
        }
    }
    FOR_EACH (Rule *, rule, added) {
        if (rule->left && !rule->is_permutative &&
            rule->theorem->claim.clause.literals.count == 1) {
            revise_rules(knowledge, rule);
        }
        if (rule->left) {
            complete_laws(knowledge, rule->left->call.op);
        }
    }
    knowledge_learn_quantifiers(knowledge, whole.atom);
}

Theorem *knowledge_original(Theorem *theorem) {
    while (theorem->kind == THEOREM_PROVED && theorem->claim.source) {
        theorem = theorem->claim.source;
    }
    return theorem;
}

void knowledge_learn_stated(Knowledge *knowledge, Theorem *theorem) {
    TheoremList lemmas = {0};
    for (int i = knowledge->rules.count - 1; i >= 0 && theorem->kind == THEOREM_PROVED; i--) {
        Rule *rule = knowledge->rules.items[i];
        if (knowledge->lemmas.count == 0 ||
            knowledge_original(rule->theorem) != LIST_LAST(knowledge->lemmas)) {
            break;
        }
        if (!rule->is_retired) {
            rule->is_retired = true;
            LIST_PUSH(lemmas, rule->theorem);
        }
    }
    knowledge_learn(knowledge, theorem);
    FOR_EACH (Theorem *, lemma, lemmas) {
        knowledge_learn(knowledge, lemma);
    }
}

void knowledge_learn_quantifiers(Knowledge *knowledge, Term *term) {
    OpList ops = term_ops(term);
    FOR_EACH (Op *, op, ops) {
        const Symbol *symbol = logic_symbol(&knowledge->kernel->logic, op);
        if (symbol && symbol->kind == SYMBOL_QUANTIFIER && !map_has(&knowledge->quantifiers, op)) {
            Theorem *theorem = kernel_specialize(knowledge->kernel, op);
            map_put(&knowledge->quantifiers, op, theorem);
            knowledge_learn(knowledge, theorem);
        }
    }
}

void knowledge_trace(Knowledge *knowledge, const char *what, Clause clause) {
    if (knowledge->trace) {
        fprintf(knowledge->trace, "%*s%s: %s\n", 2 * knowledge->open.count, "", what,
                formula_text(readback_clause(&knowledge->kernel->logic, clause)));
    }
}
