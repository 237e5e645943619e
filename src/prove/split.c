#include "prove/split.h"

#include "core/subterms.h"
#include "prove/division.h"
#include "prove/numbers.h"
#include "prove/steps.h"

enum { MOST_VALUES = 256 };

Term *split_first_test(Term *term) {
    while (term->kind == TERM_IF || term_is_primitive(term, PRIMITIVE_NOT) ||
           (term_is_primitive(term, PRIMITIVE_EQUAL) && term_child(term, 0)->sort == sort_bool())) {
        term = term_child(term, 0);
    }
    return term;
}

static bool reaches(Sort *sort, Sort *target, Map *seen) {
    FOR_EACH (Op *, constructor, sort->constructors) {
        FOR_EACH (Sort *, field, constructor->arguments) {
            if (field == target || (map_add(seen, field) && reaches(field, target, seen))) {
                return true;
            }
        }
    }
    return false;
}

bool split_is_recursive(Sort *sort) {
    return sort == sort_nat() || reaches(sort, sort, &(Map){0});
}

static bool compares_with_numeral(Term *test) {
    return arithmetic_is_comparison(test) && (test->call.arguments[0]->kind == TERM_NUMBER ||
                                              test->call.arguments[1]->kind == TERM_NUMBER);
}

// The term whose constructor a test asks for, or NULL.
static Term *tested_term(Term *test) {
    if (term_is_primitive(test, PRIMITIVE_IS) || (term_is_primitive(test, PRIMITIVE_EQUAL) &&
                                                  term_is_constructed(test->call.arguments[1]))) {
        return test->call.arguments[0];
    }
    if (compares_with_numeral(test) && test->call.arguments[0]->kind == TERM_VARIABLE &&
        test->call.arguments[0]->sort == sort_nat() &&
        number_compare(test->call.arguments[1]->number, number_of(2)) <= 0) {
        return test->call.arguments[0];
    }
    return NULL;
}

Obstacle split_obstacle(Simplifier *simplifier, Term *term) {
    if (!knowledge_symbol(simplifier->context->knowledge, term)) {
        return (Obstacle){0};
    }
    Block block = simplify_block(simplifier, term);
    if (!block.condition) {
        return (Obstacle){0};
    }
    Term *test = split_first_test(block.condition);
    Term *written = split_first_test(block.written);
    // `x = y` stays a condition even where y happens to be a constant.
    bool compares_two = written->kind == TERM_CALL && written->call.count == 2 &&
                        written->call.op->kind == OP_PRIMITIVE &&
                        written->call.arguments[0]->variable_bits &&
                        written->call.arguments[1]->variable_bits;
    Term *subject = compares_two ? NULL : tested_term(test);
    Obstacle obstacle = {.subject = subject ? subject : test, .has_begun = block.progress > 0};
    obstacle.is_pattern = subject || (!compares_two && compares_with_numeral(test));
    TermList arguments = term_arguments(term);
    FOR_EACH (Term *, argument, arguments) {
        obstacle.has_begun |= term_is_constructed(argument) && argument->sort != sort_bool();
        obstacle.is_promising |=
            argument->kind == TERM_NUMBER || (term_is_primitive(argument, PRIMITIVE_ADD) &&
                                              argument->call.arguments[1]->kind == TERM_NUMBER);
    }
    obstacle.is_promising |= obstacle.has_begun;
    return obstacle;
}

// A variable that is known not to be the one constant of its sort, or to have a given constructor.
static Term *known_constructor(Literal literal) {
    Term *atom = literal.atom;
    if (term_is_primitive(atom, PRIMITIVE_IS)) {
        return atom->call.arguments[0];
    }
    Term *subject = tested_term(atom);
    if (!subject || subject->kind != TERM_VARIABLE) {
        return NULL;
    }
    if (subject->sort == sort_nat()) {
        return subject;
    }
    return !literal.truth && atom->call.arguments[1]->call.count == 0 ? subject : NULL;
}

Term *split_bounded(const Goal *goal) {
    FOR_EACH (GoalFact, fact, goal->context.facts) {
        Term *atom = fact.literal.atom;
        if (fact.literal.truth && term_is_primitive(atom, PRIMITIVE_LESS_EQUAL) &&
            atom->call.arguments[0]->kind == TERM_VARIABLE &&
            atom->call.arguments[0]->sort == sort_nat() &&
            atom->call.arguments[1]->kind == TERM_NUMBER &&
            number_compare(atom->call.arguments[1]->number, number_of(MOST_VALUES)) < 0) {
            return atom->call.arguments[0];
        }
    }
    return NULL;
}

Term *split_plain(const Goal *goal) {
    FOR_EACH (GoalFact, fact, goal->context.facts) {
        Term *subject = fact.role <= ROLE_GIVEN ? known_constructor(fact.literal) : NULL;
        if (!subject && fact.literal.atom->kind == TERM_IF && !fact_is_pending(&fact)) {
            subject = split_first_test(fact.literal.atom);
        }
        if (subject) {
            return subject;
        }
    }
    TermList subterms = goal_subterms(goal, ROLE_HYPOTHESIS);
    Term *quotient = division_unnamed_quotient(goal, subterms);
    if (quotient) {
        return quotient;
    }
    FOR_EACH (Term *, subterm, subterms) {
        if (subterm->kind == TERM_IF) {
            return split_first_test(subterm);
        }
    }
    FOR_EACH (Term *, subterm, subterms) {
        if (term_is_primitive(subterm, PRIMITIVE_SELECT) &&
            !term_is_constructed(subterm->call.arguments[0])) {
            return subterm->call.arguments[0];
        }
        if (subterm->kind == TERM_VARIABLE && subterm->sort->kind == SORT_TUPLE) {
            return subterm;
        }
    }
    return NULL;
}

static Term *focus_obstacle(Simplifier *simplifier, Term *focus) {
    Term *arguments[focus->call.count + 1];
    for (int i = 0; i < focus->call.count; i++) {
        Term *argument = focus->call.arguments[i];
        arguments[i] = step_result(simplify(simplifier, argument), argument);
    }
    return split_obstacle(simplifier, term_call(focus->call.op, arguments)).subject;
}

Term *split_called_for(Goal *goal, Term *focus) {
    Simplifier *simplifier = goal_simplifier(goal);
    bool may_recur = goal->split_count < MOST_SPLITS;
    Term *subject = focus && may_recur ? focus_obstacle(simplifier, focus) : NULL;
    if (subject) {
        goal->split_count++;
        return subject;
    }
    TermList subterms = goal_subterms(goal, ROLE_GIVEN);
    FOR_EACH (Term *, subterm, subterms) {
        Obstacle obstacle = split_obstacle(simplifier, subterm);
        if (!obstacle.subject) {
            continue;
        }
        bool is_variable = obstacle.subject->kind == TERM_VARIABLE;
        bool recurses = knowledge_symbol(goal->context.knowledge, subterm)->group.count > 0;
        if ((!recurses && (is_variable || obstacle.subject->sort == sort_bool())) ||
            (is_variable && !split_is_recursive(obstacle.subject->sort))) {
            return obstacle.subject;
        }
        if (may_recur && !obstacle.is_pattern && obstacle.has_begun) {
            goal->split_count++;
            return obstacle.subject;
        }
    }
    return NULL;
}

static int choice_rank(Obstacle obstacle) {
    bool is_variable = obstacle.subject->kind == TERM_VARIABLE;
    return obstacle.is_promising ? !is_variable * 2 : is_variable ? 3 : 4;
}

// The variable that blocks a term, directly or through its arguments.
static Term *critical_variable(Simplifier *simplifier, Term *term) {
    for (int depth = 0; term && term->kind != TERM_VARIABLE && depth < 8; depth++) {
        term = compares_with_numeral(term) ? term->call.arguments[0]
                                           : split_obstacle(simplifier, term).subject;
    }
    return term && term->kind == TERM_VARIABLE && term->sort != sort_int() ? term : NULL;
}

// A product of nats is often settled by whether a factor is 0.
static Term *numeric_choice(Term *term) {
    if (!numbers_is_operation(term) || numbers_is_sum(term) || term->sort != sort_nat()) {
        return NULL;
    }
    Term *first = term->call.arguments[0];
    Term *last = term->call.arguments[term->call.count - 1];
    if (term_is_primitive(term, PRIMITIVE_SUBTRACT)) {
        return first->kind == TERM_VARIABLE && last->kind == TERM_NUMBER ? first : NULL;
    }
    return term_is_primitive(term, PRIMITIVE_MULTIPLY) && last->kind == TERM_VARIABLE ? last : NULL;
}

// Which operand a `min` or `max` gives, where it is a factor or the argument of a call.
static Term *undecided_argument(const Goal *goal, Term *term) {
    bool is_opaque = knowledge_symbol(goal->context.knowledge, term) ||
                     (term_is_primitive(term, PRIMITIVE_MULTIPLY) && !numbers_is_sum(term));
    TermList arguments = is_opaque ? term_arguments(term) : (TermList){0};
    FOR_EACH (Term *, argument, arguments) {
        if (term_is_primitive(argument, PRIMITIVE_MINIMUM) ||
            term_is_primitive(argument, PRIMITIVE_MAXIMUM)) {
            return term_binary(PRIMITIVE_LESS_EQUAL, argument->call.arguments[0],
                               argument->call.arguments[1]);
        }
    }
    return NULL;
}

TermList split_choices(const Goal *goal, int *promising) {
    enum { RANK_COUNT = 5 };
    Simplifier *simplifier = goal_simplifier(goal);
    TermList subterms = goal_subterms(goal, ROLE_GIVEN);
    TermList ranks[RANK_COUNT] = {0};
    bool has_product = false;
    FOR_EACH (Term *, subterm, subterms) {
        Obstacle obstacle = split_obstacle(simplifier, subterm);
        if (obstacle.subject) {
            LIST_PUSH(ranks[choice_rank(obstacle)], obstacle.subject);
        }
        if (obstacle.is_promising) {
            LIST_PUSH(ranks[1], critical_variable(simplifier, obstacle.subject));
        }
        LIST_PUSH(ranks[2], undecided_argument(goal, subterm));
        LIST_PUSH(ranks[3], numeric_choice(subterm));
        has_product |= term_is_primitive(subterm, PRIMITIVE_MULTIPLY) && !numbers_is_sum(subterm);
        if (subterm->kind == TERM_VARIABLE && subterm->sort->constructors.count > 0 &&
            !split_is_recursive(subterm->sort)) {
            LIST_PUSH(ranks[4], subterm);
        }
    }

    FOR_EACH (GoalFact, fact, goal->context.facts) {
        Term *atom = fact.literal.atom;
        // A bound such as `len(l) > 1` rules out some shapes.
        if (fact.role == ROLE_GIVEN && compares_with_numeral(atom) &&
            atom->call.arguments[0]->size == 2) {
            LIST_PUSH(ranks[2], critical_variable(simplifier, atom));
        }
        // An inequality can be multiplied out; that two numbers differ cannot.
        if (has_product && !fact.literal.truth && fact.atoms.count > 0 &&
            term_is_primitive(atom, PRIMITIVE_EQUAL) &&
            atom->call.arguments[0]->size + atom->call.arguments[1]->size <= 4) {
            LIST_PUSH(ranks[2], term_binary(PRIMITIVE_LESS_EQUAL, atom->call.arguments[0],
                                            atom->call.arguments[1]));
        }
    }
    TermList choices = {0};
    for (int rank = 0; rank < RANK_COUNT; rank++) {
        *promising = rank <= 3 ? choices.count : *promising;
        FOR_EACH (Term *, subject, ranks[rank]) {
            if (subject && terms_index(choices, subject) < 0) {
                LIST_PUSH(choices, subject);
            }
        }
    }
    return choices;
}

static Term *field_variable(Term *subject, Sort *sort) {
    if (sort == subject->sort && subject->kind == TERM_VARIABLE) {
        return term_variable_like(subject);
    }
    return term_new_variable(sort == sort_nat() ? "n" : sort->constructors.count ? "v" : "x", sort);
}

TermList split_patterns(Term *subject) {
    TermList patterns = {0};
    if (subject->sort == sort_nat()) {
        LIST_PUSH(patterns, term_small(0, sort_nat()));
        LIST_PUSH(patterns, term_binary(PRIMITIVE_ADD, field_variable(subject, sort_nat()),
                                        term_small(1, sort_nat())));
    }
    FOR_EACH (Op *, constructor, subject->sort->constructors) {
        TermList fields = {0};
        FOR_EACH (Sort *, sort, constructor->arguments) {
            LIST_PUSH(fields, field_variable(subject, sort));
        }
        LIST_PUSH(patterns, term_call(constructor, fields.items));
    }
    return patterns;
}
