#include "prove/lemmas/guess.h"

#include "core/subterms.h"
#include "kernel/polynomial.h"
#include "prove/search.h"
#include "prove/steps.h"
#include "prove/testing/trials.h"

#include <stdlib.h>

enum {
    ENUMERATION_STEPS = 150 * 1000,
    CONJECTURE_STEPS = 400 * 1000,
    MOST_RIGHT_SIDES = 2,
    MOST_PEERS = 8,
    MOST_GUESS_DEPTH = 3,
};

// The right sides found for one left side, and how the last try to prove one went.
typedef struct Guess {
    Term *left;
    TermList rights;
    bool is_settled; // proved, or being tried
    int level;
    int rule_count;
} Guess;

// The guess that the sides are equal, at least where the left one is defined.
static Formula *where_defined(Knowledge *knowledge, Term *left, Term *right, Budget *budget) {
    Formula *equation = formula_equal(left, right);
    Term *is_defined = logic_definedness(&knowledge->kernel->logic, left);
    Trials trials = {knowledge, .budget = budget};
    return knowledge_normal_form(knowledge, is_defined, budget) == term_bool(true) ||
                   trials_run(&trials,
                              logic_clause(&knowledge->kernel->logic, equation).literals) ==
                       TRIAL_PASSED
               ? equation
               : formula_pair(FORMULA_IMPLIES, formula_defined(left), equation);
}

static bool is_linear(Term *term) {
    Polynomial polynomial = polynomial_of(term);
    FOR_EACH (Summand, summand, polynomial) {
        if (monomial_atoms(summand.monomial).count > 1) {
            return false;
        }
    }
    return true;
}

static void guess_closed_form(Knowledge *knowledge, Op *op, Budget *budget) {
    const Symbol *symbol = logic_symbol(&knowledge->kernel->logic, op);
    Term *call = term_call(op, symbol->parameters.items);
    Budget share = budget_within(budget, 4L * CONJECTURE_STEPS);
    bool is_numeric = op->result == sort_bool() || sort_is_number(op->result);
    FOR_EACH (Sort *, sort, op->arguments) {
        is_numeric &= sort_is_number(sort);
    }
    Term *form = is_numeric ? conjecture_closed_form(knowledge->tester, op, &share) : NULL;
    if (form && term_is_primitive(form, PRIMITIVE_DIVIDE) && form->call.arguments[1]->is_value &&
        !is_linear(form->call.arguments[0])) {
        // Without `div` it can be multiplied out.
        call = term_binary(PRIMITIVE_MULTIPLY, form->call.arguments[1], call);
        form = form->call.arguments[0];
    }
    if (form && search_conjecture(knowledge, where_defined(knowledge, call, form, budget),
                                  (Effort){.level = 2}, &share)) {
        return;
    }
    if (op->result == sort_int()) {
        Literal sign = {term_binary(PRIMITIVE_LESS_EQUAL, term_small(0, sort_int()), call), true};
        Trials trials = {knowledge, .budget = &share};
        if (trials_run(&trials, (LiteralList){.items = &sign, .count = 1}) == TRIAL_PASSED) {
            search_conjecture(knowledge, formula_holds(sign.atom), (Effort){.level = 1}, &share);
        }
    }
}

static bool try_law(Knowledge *knowledge, Term *left, Term *right, Budget *budget) {
    Budget share = budget_within(budget, CONJECTURE_STEPS / 4);
    Trials trials = {knowledge, .budget = &share};
    Literal law = {term_equal(left, right), true};
    return !knowledge_normal_form(knowledge, law.atom, &share)->is_value &&
           trials_run(&trials, (LiteralList){.items = &law, .count = 1}) == TRIAL_PASSED &&
           search_conjecture(knowledge, where_defined(knowledge, left, right, budget),
                             (Effort){.level = 1}, &share);
}

// What an op makes of a constant that it does not look at first, as in append(l, nil) = l.
static void guess_units(Knowledge *knowledge, Term *call, Budget *budget) {
    TermList parameters = term_arguments(call);
    FOR_EACH (Term *, parameter, parameters) {
        FOR_EACH (Op *, constructor, parameter->sort->constructors) {
            if (constructor->arguments.count > 0 || parameter->sort != call->sort) {
                continue;
            }
            Term *constant = term_call(constructor, NULL);
            Term *left = term_replace(call, parameter, constant);
            Term *other = parameters.items[!parameter_index];
            if (other->sort != call->sort || !try_law(knowledge, left, other, budget)) {
                try_law(knowledge, left, constant, budget);
            }
        }
    }
}

static bool have_same_sorts(const Op *left, const Op *right) {
    bool are_same =
        left->result == right->result && left->arguments.count == right->arguments.count;
    for (int i = 0; are_same && i < left->arguments.count; i++) {
        are_same = left->arguments.items[i] == right->arguments.items[i];
    }
    return are_same;
}

void guess_basic_laws(Knowledge *knowledge, Op *op, OpList peers, Budget *budget) {
    guess_closed_form(knowledge, op, budget);
    TermList parameters = logic_symbol(&knowledge->kernel->logic, op)->parameters;
    Term *call = term_call(op, parameters.items);
    for (int i = peers.count - 1; i >= 0 && i >= peers.count - MOST_PEERS; i--) {
        if (have_same_sorts(op, peers.items[i]) &&
            try_law(knowledge, call, term_call(peers.items[i], parameters.items), budget)) {
            return;
        }
    }
    if (parameters.count != 2 || op->result == sort_bool()) {
        return;
    }
    Term *x = parameters.items[0];
    Term *y = parameters.items[1];
    guess_units(knowledge, call, budget);
    if (x->sort == op->result && y->sort == op->result) {
        Term *z = term_new_variable("z", op->result);
        try_law(knowledge, TERM_APPLY(op, call, z), TERM_APPLY(op, x, TERM_APPLY(op, y, z)),
                budget);
    }
}

static bool is_recursive_call(Knowledge *knowledge, Term *term) {
    const Symbol *symbol = knowledge_symbol(knowledge, term);
    return symbol && symbol->kind == SYMBOL_OP && symbol->group.count > 0;
}

// Where small constructor terms are kept: nowhere, as arguments, or as arguments of arguments too.
typedef enum Detail { DETAIL_NONE, DETAIL_OUTSIDE, DETAIL_INSIDE } Detail;

// Cuts a term off below some depth; equal subterms become one variable.
typedef struct Outline {
    Map variables;
    bool keeps_constructors;
} Outline;

static Term *cut_off(void *context, Term *term) {
    Outline *outline = context;
    if (outline->keeps_constructors && term_is_constructed(term) && term->size <= 3) {
        return term_map_children(term, cut_off, outline);
    }
    if (term->kind == TERM_CALL && term->call.op->kind == OP_LOOSE && outline->keeps_constructors) {
        return term_map_children(term, cut_off, outline);
    }
    Term *variable = outline->keeps_constructors ? map_get(&outline->variables, term) : NULL;
    if (!variable) {
        static const char *const names[] = {"a", "b", "c", "d", "e"};
        variable = term_new_variable(names[outline->variables.entries.count % COUNT_OF(names)],
                                     term->sort);
        map_put(&outline->variables, outline->keeps_constructors ? term : variable, variable);
    }
    return variable;
}

// The call over variables, but for its argument number `kept`, which keeps its own outermost op.
static Term *outline_of(Term *call, int kept, Detail detail) {
    Outline outline = {0};
    TermList arguments = {0};
    for (int i = 0; i < call->call.count; i++) {
        Term *argument = call->call.arguments[i];
        outline.keeps_constructors = detail >= (i == kept ? DETAIL_INSIDE : DETAIL_OUTSIDE);
        if (i != kept) {
            argument = cut_off(&outline, argument);
        } else if (term_is_primitive(argument, PRIMITIVE_ADD) &&
                   argument->call.arguments[1]->kind == TERM_NUMBER) {
            argument = term_binary(PRIMITIVE_ADD, cut_off(&outline, argument->call.arguments[0]),
                                   term_small(1, argument->sort));
        } else {
            argument = term_map_children(argument, cut_off, &outline);
        }
        LIST_PUSH(arguments, argument);
    }
    return term_call(call->call.op, arguments.items);
}

static Guess *guess_for(Knowledge *knowledge, Term *left, Budget *budget) {
    Literal literal = {term_equal(left, left), true};
    Term *key = knowledge_key(knowledge, clause_of((LiteralList){.items = &literal, .count = 1}));
    Guess *guess = map_get(&knowledge->guesses, key);
    if (!guess && budget->steps > ENUMERATION_STEPS) {
        Budget share = budget_within(budget, ENUMERATION_STEPS);
        guess = NEW(Guess);
        guess->left = left;
        guess->rights = conjecture_equal_terms(knowledge->tester, left, (FormulaList){0},
                                               knowledge->vocabulary, &share);
        map_put(&knowledge->guesses, key, guess);
    }
    return guess;
}

static bool try_left_side(Knowledge *knowledge, Term *left, Effort effort, Budget *budget) {
    Guess *guess = knowledge_normal_form(knowledge, left, budget) != left
                       ? NULL
                       : guess_for(knowledge, left, budget);
    if (!guess || guess->is_settled ||
        (guess->level >= effort.level && guess->rule_count == knowledge->rules.count)) {
        return false;
    }
    guess->is_settled = true;
    int tried = 0;
    FOR_EACH (Term *, right, guess->rights) {
        Term *value = logic_value(&knowledge->kernel->logic, right);
        value = knowledge_normal_form(knowledge, value, budget);
        if (value == guess->left || (value->size > guess->left->size &&
                                     !order_reduces(&knowledge->order, guess->left, value))) {
            continue;
        }
        Budget share = budget_within(budget, budget->steps / 4);
        if (search_conjecture(knowledge, where_defined(knowledge, guess->left, right, budget),
                              effort, &share)) {
            return true;
        }
        if (++tried == MOST_RIGHT_SIDES) {
            break;
        }
    }
    guess->is_settled = tried == 0;
    guess->level = effort.level;
    guess->rule_count = knowledge->rules.count;
    return false;
}

// What the goal's measures, such as a length, make of a call.
static bool try_measures(Knowledge *knowledge, Term *call, Effort effort, Budget *budget) {
    FOR_EACH (Op *, op, knowledge->vocabulary) {
        if (op->arguments.count == 1 && op->arguments.items[0] == call->sort &&
            sort_is_number(op->result) && !sort_is_number(call->sort) &&
            try_left_side(knowledge, outline_of(TERM_APPLY(op, call), 0, DETAIL_NONE), effort,
                          budget)) {
            return true;
        }
    }
    return false;
}

static bool try_call(Knowledge *knowledge, Term *call, Effort effort, Budget *budget) {
    if (order_traits(&knowledge->order, call->call.op)->accumulates &&
        try_left_side(knowledge, outline_of(call, -1, DETAIL_NONE), effort, budget)) {
        return true;
    }
    for (Detail detail = DETAIL_NONE; detail <= DETAIL_INSIDE; detail++) {
        for (int i = 0; i < call->call.count; i++) {
            Term *argument = call->call.arguments[i];
            bool is_built = is_recursive_call(knowledge, argument) ||
                            term_is_constructed(argument) ||
                            term_is_primitive(argument, PRIMITIVE_ADD) ||
                            term_is_primitive(argument, PRIMITIVE_MULTIPLY) ||
                            argument == term_small(0, sort_nat());
            if (is_built && try_left_side(knowledge, outline_of(call, i, detail), effort, budget)) {
                return true;
            }
        }
    }
    return false;
}

// The one argument in which two calls of an op differ, or -1.
static int only_difference(Term *left, Term *right) {
    int position = -1;
    for (int i = 0; term_is_call_of(right, left->call.op) && i < left->call.count; i++) {
        if (left->call.arguments[i] != right->call.arguments[i]) {
            if (position >= 0) {
                return -1;
            }
            position = i;
        }
    }
    return position;
}

// Where a goal compares calls on two numbers, that the op grows with that argument.
static void try_monotonicity(Knowledge *knowledge, Term *call, TermList others, Budget *budget) {
    TermList parameters = knowledge_symbol(knowledge, call)->parameters;
    FOR_EACH (Term *, other, others) {
        int position = sort_is_number(call->sort) ? only_difference(call, other) : -1;
        Term *x = position < 0 ? NULL : parameters.items[position];
        if (!x || !sort_is_number(x->sort) || !map_add(&knowledge->guesses, x)) {
            continue;
        }
        Term *y = term_variable_like(x);
        Term *at_x = term_call(call->call.op, parameters.items);
        Formula *grows =
            formula_holds(term_binary(PRIMITIVE_LESS_EQUAL, at_x, term_replace(at_x, x, y)));
        Formula *law = formula_pair(FORMULA_IMPLIES,
                                    formula_holds(term_binary(PRIMITIVE_LESS_EQUAL, x, y)), grows);
        Budget share = budget_within(budget, CONJECTURE_STEPS);
        search_conjecture(knowledge, law, (Effort){.level = 2}, &share);
    }
}

static bool concludes_inequality(const Goal *goal) {
    FOR_EACH (GoalFact, fact, goal->context.facts) {
        if (fact.role == ROLE_CONCLUSION &&
            term_is_primitive(fact.literal.atom, PRIMITIVE_LESS_EQUAL)) {
            return true;
        }
    }
    return false;
}

bool guess_lemmas(const Goal *goal, Effort effort) {
    Knowledge *knowledge = goal->context.knowledge;
    if (knowledge->guess_depth >= MOST_GUESS_DEPTH) {
        return false;
    }
    int rule_count = knowledge->rules.count;
    Budget budget = budget_within(goal->context.budget, goal->context.budget->steps * 2 / 3);
    TermList subterms = goal_subterms(goal, ROLE_GIVEN);
    FOR_EACH (Term *, subterm, subterms) {
        if (is_recursive_call(knowledge, subterm) &&
            try_call(knowledge, subterm, effort, &budget)) {
            break;
        }
    }
    for (int i = 0; i < subterms.count && knowledge->rules.count == rule_count; i++) {
        if (is_recursive_call(knowledge, subterms.items[i])) {
            try_measures(knowledge, subterms.items[i], effort, &budget);
            if (concludes_inequality(goal)) {
                try_monotonicity(knowledge, subterms.items[i], goal_subterms(goal, ROLE_HYPOTHESIS),
                                 &budget);
            }
        }
    }
    return knowledge->rules.count > rule_count;
}

static void try_composition(Knowledge *knowledge, const Symbol *outer, const Symbol *inner,
                            Budget *budget) {
    FOR_EACH (Term *, parameter, outer->parameters) {
        if (parameter->sort == inner->op->result && !sort_is_number(parameter->sort)) {
            Term *call = term_replace(term_call(outer->op, outer->parameters.items), parameter,
                                      term_call(inner->op, inner->parameters.items));
            Budget share = budget_within(budget, 4L * CONJECTURE_STEPS);
            try_left_side(knowledge, outline_of(call, parameter_index, DETAIL_NONE),
                          (Effort){.level = 2}, &share);
        }
    }
}

static int compare_orders(const void *left, const void *right) {
    return (*(const Symbol *const *)left)->order - (*(const Symbol *const *)right)->order;
}

void guess_compositions(Knowledge *knowledge, OpList outer, Budget *budget) {
    Logic *logic = &knowledge->kernel->logic;
    LIST(const Symbol *) inner = {0};
    FOR_EACH (Op *, op, knowledge->vocabulary) {
        if (logic_symbol(logic, op)->group.count > 0) {
            LIST_PUSH(inner, logic_symbol(logic, op));
        }
    }
    if (inner.count > 1) {
        qsort(inner.items, inner.count, sizeof *inner.items, compare_orders);
    }
    FOR_EACH (const Symbol *, symbol, inner) {
        FOR_EACH (Op *, op, outer) {
            const Symbol *observer = logic_symbol(logic, op);
            if (observer && observer->group.count > 0 && observer != symbol &&
                !budget_is_spent(budget)) {
                try_composition(knowledge, observer, symbol, budget);
            }
        }
    }
}

void guess_by_exploring(Knowledge *knowledge, Exploration *exploration, Budget *budget) {
    for (Formula *conjecture; (conjecture = exploration_next(exploration, budget));) {
        Term *atom = logic_clause(&knowledge->kernel->logic, conjecture).literals.items[0].atom;
        if (!knowledge_normal_form(knowledge, atom, budget)->is_value) {
            Budget share = budget_within(budget, CONJECTURE_STEPS);
            search_conjecture(knowledge, conjecture, (Effort){.level = 2}, &share);
        }
    }
}
