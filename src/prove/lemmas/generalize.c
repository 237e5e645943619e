#include "prove/lemmas/generalize.h"

#include "core/subterms.h"
#include "prove/numbers.h"

enum { MOST_VARIANTS = 10, MOST_OCCURRENCES = 8, MOST_CLAUSE_SIZE = 400 };

typedef struct Generalizer {
    Trials *trials;
    Knowledge *knowledge;
    CandidateList candidates;
    Map keys; // of the candidates
    int variant_count;
} Generalizer;

// Premises that share no variable with the rest only make tests miss what is false.
static LiteralList linked_to_conclusion(LiteralList literals) {
    uint64_t bits = literals.count ? LIST_LAST(literals).atom->variable_bits : 0;
    for (int pass = 0; pass < 3; pass++) {
        FOR_EACH (Literal, literal, literals) {
            bits |= literal.atom->variable_bits & bits ? literal.atom->variable_bits : 0;
        }
    }
    LiteralList linked = {0};
    FOR_EACH (Literal, literal, literals) {
        if (literal.atom->variable_bits & bits || !literal.atom->variable_bits) {
            LIST_PUSH(linked, literal);
        }
    }
    return linked;
}

static bool passes(Generalizer *generalizer, LiteralList literals) {
    if (trials_run(generalizer->trials, linked_to_conclusion(literals)) != TRIAL_PASSED) {
        return false;
    }
    Knowledge *knowledge = generalizer->knowledge;
    return knowledge->falsehoods.entries.count == 0 ||
           !map_has(&knowledge->falsehoods, knowledge_key(knowledge, clause_of(literals)));
}

static void offer(Generalizer *generalizer, Candidate candidate) {
    candidate.clause = clause_of(candidate.clause.literals);
    if (candidate.clause.literals.count == 0 ||
        !map_add(&generalizer->keys, knowledge_key(generalizer->knowledge, candidate.clause))) {
        return;
    }
    CandidateList *list = &generalizer->candidates;
    LIST_PUSH(*list, candidate);
    int size = clause_size(candidate.clause);
    for (int i = list->count - 1; i > 0 && clause_size(list->items[i - 1].clause) > size; i--) {
        list->items[i] = list->items[i - 1];
        list->items[i - 1] = candidate;
    }
}

static LiteralList without(LiteralList literals, int index) {
    LiteralList rest = {0};
    FOR_EACH (Literal, literal, literals) {
        if (literal_index != index) {
            LIST_PUSH(rest, literal);
        }
    }
    return rest;
}

static LiteralList with_conclusion(LiteralList literals, Term *atom) {
    LiteralList result = without(literals, -1);
    LIST_LAST(result).atom = atom;
    return result;
}

// Earlier literals matter less and go first.
static Candidate drop_literals(Generalizer *generalizer, Candidate candidate) {
    LiteralList *literals = &candidate.clause.literals;
    LiteralList conclusion = {.items = &LIST_LAST(*literals), .count = 1};
    if (literals->count > 1 && passes(generalizer, conclusion)) {
        *literals = conclusion;
    }
    for (int i = 0; i < literals->count && literals->count > 1; i++) {
        LiteralList fewer = without(*literals, i);
        if (passes(generalizer, fewer)) {
            *literals = fewer;
            i--;
        }
    }
    return candidate;
}

static int count_occurrences(Term *term, Term *part) {
    int count = term == part;
    for (int i = 0; term->size > part->size && i < term_child_count(term); i++) {
        count += count_occurrences(term_child(term, i), part);
    }
    return count;
}

// Replaces the occurrences that have their bit set, counted from the left.
typedef struct Selection {
    Term *part;
    Term *variable;
    uint64_t bits;
} Selection;

static Term *replace_selected(void *context, Term *term) {
    Selection *selection = context;
    if (term != selection->part) {
        return term->size > selection->part->size
                   ? term_map_children(term, replace_selected, selection)
                   : term;
    }
    bool is_selected = selection->bits & 1;
    selection->bits = selection->bits >> 1 | (selection->bits & (uint64_t)1 << 63);
    return is_selected ? selection->variable : term;
}

static bool try_replacing(Generalizer *generalizer, Candidate *candidate, Selection selection) {
    LiteralList literals = {0};
    FOR_EACH (Literal, literal, candidate->clause.literals) {
        Term *atom = replace_selected(&selection, literal.atom);
        // A premise that gives the new variable its value would undo the step.
        if (!literal.truth && term_is_primitive(atom, PRIMITIVE_EQUAL) &&
            terms_index(term_arguments(atom), selection.variable) >= 0 &&
            literal_index < candidate->clause.literals.count - 1 &&
            !term_is_constructed(atom->call.arguments[1])) {
            return false;
        }
        LIST_PUSH(literals, (Literal){atom, literal.truth});
    }
    if (!passes(generalizer, literals)) {
        return false;
    }
    Term *value = term_substitute(selection.part, &candidate->meaning);
    candidate->clause.literals = literals;
    candidate->meaning = map_copy(&candidate->meaning);
    map_put(&candidate->meaning, selection.variable, value);
    return true;
}

static Term *variable_for(Term *part) {
    const char *name = sort_is_number(part->sort) ? "k" : "y";
    return part->kind == TERM_VARIABLE ? term_variable_like(part)
                                       : term_new_variable(name, part->sort);
}

static Term *whole_of(Candidate candidate) {
    Term *whole = NULL;
    FOR_EACH (Literal, literal, candidate.clause.literals) {
        whole = whole ? term_and(whole, literal.atom) : literal.atom;
    }
    return whole;
}

// Outer terms go first. With `only_shared`, just calls that stand more than once.
static Candidate replace_subterms(Generalizer *generalizer, Candidate candidate, bool only_shared) {
    TermList subterms = term_subterms(whole_of(candidate));
    for (int i = subterms.count - 1; i >= 0; i--) {
        Term *part = subterms.items[i];
        if (part->kind == TERM_VARIABLE || part->sort == sort_bool() ||
            (only_shared && (term_is_constructed(part) || part->is_value))) {
            continue;
        }
        if (count_occurrences(whole_of(candidate), part) > only_shared) {
            try_replacing(generalizer, &candidate,
                          (Selection){part, variable_for(part), ~(uint64_t)0});
        }
    }
    return candidate;
}

static bool rename_apart(Generalizer *generalizer, Candidate *candidate, Term *part) {
    int count = count_occurrences(whole_of(*candidate), part);
    if (count < 3 || count > MOST_OCCURRENCES) {
        return false;
    }
    Term *variable = variable_for(part);
    int most_bits = part->kind == TERM_VARIABLE ? count / 2 : count - 1;
    for (int bit_count = 1; bit_count <= most_bits && bit_count <= 3; bit_count++) {
        for (uint64_t bits = 1; bits < (uint64_t)1 << count; bits++) {
            if (__builtin_popcountll(bits) == bit_count && (count < 7 || bit_count < 3) &&
                try_replacing(generalizer, candidate, (Selection){part, variable, bits})) {
                return true;
            }
        }
    }
    return false;
}

static Candidate separate_occurrences(Generalizer *generalizer, Candidate candidate) {
    TermList subterms = term_subterms(whole_of(candidate));
    for (int i = subterms.count - 1; i >= 0; i--) {
        if (subterms.items[i]->sort != sort_bool() &&
            rename_apart(generalizer, &candidate, subterms.items[i])) {
            rename_apart(generalizer, &candidate, subterms.items[i]);
        }
    }
    return candidate;
}

static void offer_generalizations(Generalizer *generalizer, Candidate candidate) {
    candidate = drop_literals(generalizer, replace_subterms(generalizer, candidate, true));
    Candidate general = replace_subterms(generalizer, candidate, false);
    general = drop_literals(generalizer, separate_occurrences(generalizer, general));
    offer(generalizer, general);
    offer(generalizer, candidate);
}

// From f(a, b) = f(a, c) to b = c.
static Term *cancel_context(Term *equation) {
    Term *left = equation->call.arguments[0];
    Term *right = equation->call.arguments[1];
    if (left->kind != TERM_CALL || !term_is_call_of(right, left->call.op)) {
        return NULL;
    }
    Term *inner = NULL;
    for (int i = 0; i < left->call.count; i++) {
        if (left->call.arguments[i] != right->call.arguments[i]) {
            if (inner) {
                return NULL;
            }
            inner = term_equal(left->call.arguments[i], right->call.arguments[i]);
        }
    }
    return inner;
}

static bool concludes_equation(LiteralList literals) {
    return LIST_LAST(literals).truth &&
           term_is_primitive(LIST_LAST(literals).atom, PRIMITIVE_EQUAL);
}

static void consider(Generalizer *generalizer, LiteralList literals) {
    if (generalizer->variant_count++ > MOST_VARIANTS || !passes(generalizer, literals)) {
        return;
    }
    Term *inner = concludes_equation(literals) ? cancel_context(LIST_LAST(literals).atom) : NULL;
    if (inner) {
        consider(generalizer, with_conclusion(literals, inner));
    }
    Candidate whole = {.clause.literals = literals};
    Candidate lean = drop_literals(generalizer, whole);
    offer_generalizations(generalizer, lean);
    if (lean.clause.literals.count < literals.count) {
        offer_generalizations(generalizer, whole);
    }
}

static bool shares_call(Term *term, Term *other) {
    TermList subterms = term_subterms(other);
    FOR_EACH (Term *, subterm, subterms) {
        if (subterm->size > 1 && term_contains(term, subterm)) {
            return true;
        }
    }
    return false;
}

// An equation has rewritten the conclusion one way; the other way may lead to a better lemma.
// A variable stays on the side that already has a part of what it would become.
static void consider_undoing(Generalizer *generalizer, LiteralList literals, Step *rewrite) {
    Term *atom = LIST_LAST(literals).atom;
    if (!concludes_equation(literals)) {
        Term *undone = term_replace(atom, rewrite->right, rewrite->left);
        if (undone != atom && !rewrite->right->is_value) {
            consider(generalizer, with_conclusion(literals, undone));
        }
        return;
    }
    Term *const *sides = atom->call.arguments;
    Term *undone[2];
    for (int side = 0; side < 2; side++) {
        undone[side] =
            shares_call(sides[side], rewrite->left) && rewrite->right->kind == TERM_VARIABLE
                ? sides[side]
                : term_replace(sides[side], rewrite->right, rewrite->left);
    }
    for (int choice = 1; choice < 4; choice++) {
        bool is_change = true;
        for (int side = 0; side < 2; side++) {
            is_change &= !(choice >> side & 1) || undone[side] != sides[side];
        }
        if (is_change) {
            Term *left = choice & 1 ? undone[0] : sides[0];
            consider(
                generalizer,
                with_conclusion(literals, term_equal(left, choice & 2 ? undone[1] : sides[1])));
        }
    }
}

static Polynomial gap_of(Term *comparison) {
    return polynomial_difference(comparison->call.arguments[1], comparison->call.arguments[0]);
}

// Takes a monomial out of a comparison by subtracting a multiple of an equation.
static void consider_eliminating(Generalizer *generalizer, LiteralList literals, Term *equation) {
    Term *atom = LIST_LAST(literals).atom;
    Polynomial known = gap_of(equation);
    Polynomial wanted = gap_of(atom);
    TermList made = {0};
    FOR_EACH (Summand, first, known) {
        FOR_EACH (Summand, second, wanted) {
            if (!first.monomial || first.monomial != second.monomial) {
                continue;
            }
            int sign = number_sign(first.coefficient);
            Polynomial scaled = polynomial_add(
                (Polynomial){0}, number_multiply(first.coefficient, number_of(sign)), wanted);
            Term *result = numbers_comparison(
                polynomial_add(scaled, number_multiply(second.coefficient, number_of(-sign)),
                               known),
                term_is_primitive(atom, PRIMITIVE_EQUAL));
            if (terms_index(made, result) < 0) {
                LIST_PUSH(made, result);
                consider(generalizer, with_conclusion(literals, result));
            }
        }
    }
}

static bool is_observer(const Op *op, const Sort *sort) {
    return op->arguments.count == 1 && op->arguments.items[0] == sort &&
           (op->result == sort_bool() || sort_is_number(op->result));
}

// A variable knows nothing of the call that it replaces. So laws such as ordered(sort(l)) are put
// in as premises, and laws such as len(rev(l)) = len(l) are undone.
static void consider_properties(Generalizer *generalizer, LiteralList literals) {
    Goal empty = goal_new(generalizer->knowledge, generalizer->trials->budget);
    Simplifier *simplifier = goal_simplifier(&empty);
    Term *conclusion = LIST_LAST(literals).atom;
    TermList subterms = term_subterms(conclusion);
    LiteralList enriched = {0};
    Substitution undoing = {0};
    FOR_EACH (Term *, subterm, subterms) {
        FOR_EACH (Op *, op, generalizer->knowledge->vocabulary) {
            Step *law =
                knowledge_symbol(generalizer->knowledge, subterm) && is_observer(op, subterm->sort)
                    ? simplify(simplifier, TERM_APPLY(op, subterm))
                    : NULL;
            if (law && law->right == term_bool(true)) {
                LIST_PUSH(enriched, (Literal){law->left, false});
            } else if (law && term_is_call_of(law->right, op) &&
                       count_occurrences(conclusion, subterm) > 1) {
                map_put(&undoing, law->right, law->left);
            }
        }
    }
    bool has_changed = enriched.count > 0;
    FOR_EACH (Literal, literal, literals) {
        LIST_PUSH(enriched, (Literal){term_substitute(literal.atom, &undoing), literal.truth});
        has_changed |= LIST_LAST(enriched).atom != literal.atom;
    }
    if (has_changed) {
        consider(generalizer, enriched);
    }
}

// That two numbers differ seldom survives an induction; that one is smaller does.
static void consider_ordering(Generalizer *generalizer, LiteralList literals) {
    Literal conclusion = LIST_LAST(literals);
    if (conclusion.truth || !term_is_primitive(conclusion.atom, PRIMITIVE_EQUAL) ||
        !arithmetic_is_comparison(conclusion.atom)) {
        return;
    }
    Term *const *sides = conclusion.atom->call.arguments;
    for (int side = 0; side < 2; side++) {
        Term *atom = term_binary(PRIMITIVE_LESS_EQUAL, sides[side], sides[!side]);
        consider(generalizer, with_conclusion(literals, atom));
    }
}

// What holds of `n + 1` beside `n` may hold of every larger number.
static void consider_widening(Generalizer *generalizer, LiteralList literals) {
    Candidate lean = drop_literals(generalizer, (Candidate){.clause.literals = literals});
    TermList subterms = term_subterms(whole_of(lean));
    FOR_EACH (Term *, part, subterms) {
        if (!term_is_primitive(part, PRIMITIVE_ADD) || part->sort != sort_nat() ||
            part->size != 3 ||
            count_occurrences(whole_of(lean), part->call.arguments[0]) ==
                count_occurrences(whole_of(lean), part)) {
            continue;
        }
        Term *wider = variable_for(part);
        Candidate candidate = {0};
        LIST_PUSH(candidate.clause.literals,
                  (Literal){term_binary(PRIMITIVE_LESS_EQUAL, part, wider), false});
        FOR_EACH (Literal, literal, lean.clause.literals) {
            LIST_PUSH(candidate.clause.literals,
                      (Literal){term_replace(literal.atom, part, wider), literal.truth});
        }
        map_put(&candidate.meaning, wider, part);
        if (passes(generalizer, candidate.clause.literals)) {
            offer(generalizer, drop_literals(generalizer, candidate));
        }
    }
}

CandidateList generalize(Trials *trials, const Goal *goal) {
    Generalizer generalizer = {.trials = trials, .knowledge = trials->knowledge};
    Clause clause = goal_clause(goal, ROLE_HYPOTHESIS);
    if (clause.literals.count == 0 || clause_size(clause) > MOST_CLAUSE_SIZE) {
        return generalizer.candidates;
    }
    consider(&generalizer, clause.literals);
    if (generalizer.candidates.count == 0 && clause.literals.count > 1) {
        // The premises may contradict each other.
        consider(&generalizer, without(clause.literals, clause.literals.count - 1));
    }
    consider_properties(&generalizer, clause.literals);
    consider_ordering(&generalizer, clause.literals);
    consider_widening(&generalizer, clause.literals);
    Term *conclusion = LIST_LAST(clause.literals).atom;
    FOR_EACH (GoalFact, fact, goal->context.facts) {
        Term *atom = fact.literal.atom;
        if (fact.role > ROLE_HYPOTHESIS || atom == conclusion || !fact.literal.truth) {
            continue;
        }
        if (term_is_primitive(atom, PRIMITIVE_EQUAL) && arithmetic_is_comparison(atom) &&
            arithmetic_is_comparison(conclusion)) {
            consider_eliminating(&generalizer, clause.literals, atom);
        }
        if (fact.rewrite) {
            consider_undoing(&generalizer, clause.literals, fact.rewrite);
        }
    }
    // Where tests tell nothing, or too little, the goal as it stands is the safest.
    Clause given = goal_clause(goal, ROLE_GIVEN);
    if (generalizer.knowledge->trusts_goals || trials_run(trials, given.literals) != TRIAL_FAILED) {
        offer(&generalizer, (Candidate){.clause = given});
    }
    return generalizer.candidates;
}
