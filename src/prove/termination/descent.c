#include "prove/termination/descent.h"

enum { MOST_BODY_SIZE = 50 * 1000 };

static Formula *both(Formula *left, Formula *right) {
    return left && right ? formula_pair(FORMULA_AND, left, right) : left ? left : right;
}

// What a measure has to satisfy, for `Descent.caller`.
typedef struct Descent {
    MemberList group;
    Measure measure;
    Formula *condition; // on the parameters of the first member
    int caller;
} Descent;

static Formula *call_descends(const Descent *descent, Term *call, int callee) {
    Substitution values =
        substitution_of(descent->group.items[callee].parameters, call->call.arguments);
    TermList before = descent->measure.items[descent->caller];
    Formula *smaller = NULL;
    for (int i = before.count - 1; i >= 0; i--) {
        Term *after = term_substitute(descent->measure.items[callee].items[i], &values);
        Formula *less = formula_holds(term_binary(PRIMITIVE_LESS, after, before.items[i]));
        Formula *same = formula_holds(term_equal(after, before.items[i]));
        smaller = smaller ? formula_pair(FORMULA_OR, less, both(same, smaller)) : less;
    }
    if (callee == 0 && descent->condition) {
        smaller = both(smaller, formula_substitute(descent->condition, &values));
    }
    return call->call.count == 0
               ? smaller
               : formula_pair(FORMULA_IMPLIES, formula_defined(term_tuple(term_arguments(call))),
                              smaller);
}

// That each call of the group which the term reaches descends; NULL if there is no such call.
static Formula *descends(const Descent *descent, Term *term) {
    Formula *all = NULL;
    for (int i = 0; i < term_child_count(term); i++) {
        Formula *part = descends(descent, term_child(term, i));
        if (part && term->kind == TERM_IF && i > 0) {
            Term *test = term->branch.condition;
            part =
                formula_pair(FORMULA_IMPLIES, formula_holds(i == 1 ? test : term_not(test)), part);
        }
        all = both(all, part);
    }
    int callee = term->kind == TERM_CALL ? members_index(descent->group, term->call.op) : -1;
    return callee < 0 ? all : both(all, call_descends(descent, term, callee));
}

Formula *descent_formula(MemberList group, Measure measure, Formula *condition) {
    Formula *all = NULL;
    FOR_EACH (Member, member, group) {
        if (member.body->size > MOST_BODY_SIZE) {
            return formula_holds(term_bool(false));
        }
        Formula *part = descends(&(Descent){group, measure, condition, member_index}, member.body);
        if (part && member_index == 0 && condition) {
            part = formula_pair(FORMULA_IMPLIES, condition, part);
        }
        all = both(all, part ? formula_close(part) : NULL);
    }
    return all ? all : formula_holds(term_bool(true));
}
