#include "transform/simplify.h"

#include "core/subterms.h"
#include "eval/symbolic.h"

enum { KNOWN_CALL_STEPS = 200, KNOWN_CALL_SIZE = 60 };

static bool is_truth(Term *term) {
    return term == term_bool(true) || term == term_bool(false);
}

static Facts *facts_with(Facts *facts, Term *term, Term *outcome) {
    return memory_copy(&(struct Facts){term, outcome, facts}, sizeof *facts);
}

// `s = c` for a constant c, as the test of a constructor. Any other test stays.
static Term *as_tester(Term *test) {
    if (term_is_primitive(test, PRIMITIVE_EQUAL)) {
        for (int side = 0; side < 2; side++) {
            Term *constant = test->call.arguments[side];
            if (term_is_constructed(constant) && constant->call.count == 0) {
                return term_is(constant->call.op, test->call.arguments[1 - side]);
            }
        }
    }
    return test;
}

Facts *facts_with_test(Facts *facts, Term *test, bool outcome) {
    if (term_is_primitive(test, PRIMITIVE_NOT)) {
        return facts_with_test(facts, test->call.arguments[0], !outcome);
    }
    if (test->kind == TERM_IF) {
        // `a and b` that is true, or `a or b` that is false.
        Term *opposite = term_bool(!outcome);
        bool took_then = test->branch.else_term == opposite;
        if (took_then || test->branch.then_term == opposite) {
            facts = facts_with_test(facts, test->branch.condition, took_then);
            return facts_with_test(facts, term_child(test, took_then ? 1 : 2), outcome);
        }
    }
    return is_truth(test) ? facts : facts_with(facts, test, term_bool(outcome));
}

Formula *facts_formula(Facts *facts) {
    if (!facts) {
        return NULL;
    }
    Formula *earlier = facts_formula(facts->earlier);
    if (!facts->outcome) {
        return earlier;
    }
    Formula *own =
        formula_holds(facts->outcome == term_bool(true) ? facts->term : term_not(facts->term));
    return earlier ? formula_pair(FORMULA_AND, earlier, own) : own;
}

static Term *decide_tester(Facts *facts, Op *constructor, Term *subject) {
    Map excluded = {0};
    for (; facts; facts = facts->earlier) {
        Term *test = facts->outcome ? as_tester(facts->term) : NULL;
        if (!test || !term_is_primitive(test, PRIMITIVE_IS) || test->call.arguments[0] != subject) {
            continue;
        }
        Op *tested = test->call.op->constructor;
        if (facts->outcome == term_bool(true) || tested == constructor) {
            return tested == constructor ? facts->outcome : term_bool(false);
        }
        map_add(&excluded, tested);
    }
    int others = subject->sort->constructors.count - 1;
    return others && excluded.entries.count == others ? term_bool(true) : NULL;
}

// The outcome of the test if the facts have it, else NULL.
static Term *decide(Facts *facts, Term *test) {
    if (test->sort != sort_bool()) {
        return NULL;
    }
    Term *tester = as_tester(test);
    if (term_is_primitive(tester, PRIMITIVE_IS)) {
        return decide_tester(facts, tester->call.op->constructor, tester->call.arguments[0]);
    }
    for (; facts; facts = facts->earlier) {
        if (facts->term == test && facts->outcome) {
            return facts->outcome;
        }
    }
    return NULL;
}

static bool call_is_defined(Facts *facts, Term *call) {
    Op *op = call->call.op;
    if (op->primitive == PRIMITIVE_SELECT) {
        Term *subject = call->call.arguments[0];
        return subject->sort->constructors.count == 1 ||
               decide_tester(facts, op->constructor, subject) == term_bool(true);
    }
    if (op->primitive == PRIMITIVE_DIVIDE || op->primitive == PRIMITIVE_MODULO) {
        Term *divisor = call->call.arguments[1];
        return divisor->kind == TERM_NUMBER && !number_is(divisor->number, 0);
    }
    return op->kind == OP_CONSTRUCTOR || (op->kind == OP_PRIMITIVE && !op_is_partial_primitive(op));
}

static bool form_is_defined(Facts *facts, Term *term) {
    if (term->kind == TERM_IF) {
        Term *test = term->branch.condition;
        return facts_show_defined(facts, test) &&
               facts_show_defined(facts_with_test(facts, test, true), term->branch.then_term) &&
               facts_show_defined(facts_with_test(facts, test, false), term->branch.else_term);
    }
    if (term->kind != TERM_CALL) {
        return term->kind == TERM_VARIABLE;
    }
    bool is_defined = call_is_defined(facts, term);
    for (int i = 0; is_defined && i < term->call.count; i++) {
        is_defined = facts_show_defined(facts, term->call.arguments[i]);
    }
    return is_defined;
}

bool facts_show_defined(Facts *facts, Term *term) {
    if (term->is_value || form_is_defined(facts, term)) {
        return true;
    }
    for (; facts; facts = facts->earlier) {
        if (term_always_evaluates(facts->term, term)) {
            return true;
        }
    }
    return false;
}

// The result, undefined wherever `dropped` is.
static Term *keeping(Term *dropped, Term *result, Facts *facts) {
    return facts_show_defined(facts, dropped) ? result : term_after(dropped, result);
}

static bool is_numeral(Term *term, long value) {
    return term->kind == TERM_NUMBER && number_is(term->number, value);
}

static Term *fold_numerals(Term *term, Number left, Number right) {
    int order = number_compare(left, right);
    switch (term->call.op->primitive) {
    case PRIMITIVE_ADD:
        return term_number(number_add(left, right), term->sort);
    case PRIMITIVE_SUBTRACT:
        return order < 0 && term->sort == sort_nat()
                   ? term_small(0, term->sort)
                   : term_number(number_subtract(left, right), term->sort);
    case PRIMITIVE_MULTIPLY:
        return term_number(number_multiply(left, right), term->sort);
    case PRIMITIVE_LESS:
        return term_bool(order < 0);
    case PRIMITIVE_LESS_EQUAL:
        return term_bool(order <= 0);
    case PRIMITIVE_GREATER:
        return term_bool(order > 0);
    case PRIMITIVE_GREATER_EQUAL:
        return term_bool(order >= 0);
    default:
        return term;
    }
}

// Joins the numerals of `a + c + d`, `a - c - d`, and of `a + c - d` where c is at least d.
static Term *join_offsets(Term *term) {
    Term *left = term->call.arguments[0];
    Term *outer = term->call.arguments[1];
    bool adds = term_is_primitive(left, PRIMITIVE_ADD);
    Term *inner =
        adds || term_is_primitive(left, PRIMITIVE_SUBTRACT) ? left->call.arguments[1] : NULL;
    if (!inner || inner->kind != TERM_NUMBER) {
        return term;
    }
    bool is_same = left->call.op == term->call.op;
    Number offset = is_same ? number_add(inner->number, outer->number)
                            : number_subtract(inner->number, outer->number);
    if (!is_same && (!adds || number_sign(offset) < 0)) {
        return term;
    }
    Term *base = left->call.arguments[0];
    return number_is(offset, 0) ? base
                                : TERM_APPLY(left->call.op, base, term_number(offset, term->sort));
}

static Term *simplify_binary(Term *term) {
    Term *left = term->call.arguments[0];
    Term *right = term->call.arguments[1];
    Primitive primitive = term->call.op->primitive;
    if (primitive == PRIMITIVE_EQUAL && left->is_value && right->is_value) {
        return term_bool(left == right);
    }
    if (left->kind == TERM_NUMBER && right->kind == TERM_NUMBER) {
        return fold_numerals(term, left->number, right->number);
    }
    if (primitive == PRIMITIVE_MULTIPLY) {
        return is_numeral(left, 1) ? right : is_numeral(right, 1) ? left : term;
    }
    if (primitive == PRIMITIVE_ADD && is_numeral(left, 0)) {
        return right;
    }
    if ((primitive == PRIMITIVE_ADD || primitive == PRIMITIVE_SUBTRACT) &&
        right->kind == TERM_NUMBER) {
        return is_numeral(right, 0) ? left : join_offsets(term);
    }
    return term;
}

static Term *simplify_unary(Term *term, Facts *facts) {
    Op *op = term->call.op;
    Term *operand = term->call.arguments[0];
    if (op->primitive == PRIMITIVE_NOT && term_is_primitive(operand, PRIMITIVE_NOT)) {
        return operand->call.arguments[0];
    }
    if (!term_is_constructed(operand)) {
        return term;
    }
    if (op->primitive == PRIMITIVE_NOT) {
        return term_bool(operand == term_bool(false));
    }
    if (op->primitive == PRIMITIVE_IS) {
        return keeping(operand, term_bool(operand->call.op == op->constructor), facts);
    }
    if (op->primitive == PRIMITIVE_SELECT && operand->call.op == op->constructor) {
        Term *field = operand->call.arguments[op->index];
        for (int i = operand->call.count - 1; i >= 0; i--) {
            field = i == op->index ? field : keeping(operand->call.arguments[i], field, facts);
        }
        return field;
    }
    return term;
}

// Whether the test only sorts its cases into true, false and undefined, as a scheme's tests do.
static bool is_decision(Term *test) {
    if (term_is_primitive(test, PRIMITIVE_NOT) || term_is_primitive(test, PRIMITIVE_AFTER)) {
        return is_decision(test->call.arguments[test->call.count - 1]);
    }
    if (test->kind == TERM_IF) {
        return is_decision(test->branch.then_term) && is_decision(test->branch.else_term);
    }
    return is_truth(test) || test->kind == TERM_ERROR;
}

// The decision with these terms at its leaves.
static Term *graft(Term *decision, Term *if_true, Term *if_false) {
    if (term_is_primitive(decision, PRIMITIVE_NOT)) {
        return graft(decision->call.arguments[0], if_false, if_true);
    }
    if (term_is_primitive(decision, PRIMITIVE_AFTER)) {
        return term_after(decision->call.arguments[0],
                          graft(decision->call.arguments[1], if_true, if_false));
    }
    if (decision->kind == TERM_IF) {
        return term_if(decision->branch.condition,
                       graft(decision->branch.then_term, if_true, if_false),
                       graft(decision->branch.else_term, if_true, if_false));
    }
    if (decision->kind == TERM_ERROR) {
        return term_error(if_true->sort, decision->blame);
    }
    return decision == term_bool(true) ? if_true : if_false;
}

static Term *simplify_if(Term *term, Facts *facts) {
    Term *test = term->branch.condition;
    test = is_decision(test) ? test : simplify_under(test, facts);
    if (is_decision(test)) {
        return simplify_under(graft(test, term->branch.then_term, term->branch.else_term), facts);
    }
    Term *then_term = simplify_under(term->branch.then_term, facts_with_test(facts, test, true));
    Term *else_term = simplify_under(term->branch.else_term, facts_with_test(facts, test, false));
    if (then_term == else_term) {
        return keeping(test, then_term, facts);
    }
    if (is_truth(then_term) && is_truth(else_term)) {
        return then_term == term_bool(true) ? test : simplify_unary(term_not(test), facts);
    }
    return term_if(test, then_term, else_term);
}

static Term *simplify_child(void *facts, Term *child) {
    return simplify_under(child, facts);
}

Term *simplify_under(Term *term, Facts *facts) {
    Term *outcome = term->is_value ? term : decide(facts, term);
    if (outcome) {
        return outcome;
    }
    if (term->kind == TERM_IF) {
        return simplify_if(term, facts);
    }
    if (term_is_primitive(term, PRIMITIVE_AFTER)) {
        Term *first = simplify_under(term->call.arguments[0], facts);
        return keeping(
            first, simplify_under(term->call.arguments[1], facts_with(facts, first, NULL)), facts);
    }
    Term *result = term_map_children(term, simplify_child, (void *)facts);
    if (result->kind == TERM_CALL && result->call.op->kind == OP_PRIMITIVE) {
        result = result->call.count == 1 ? simplify_unary(result, facts) : simplify_binary(result);
    }
    outcome = result == term ? NULL : decide(facts, result);
    return outcome ? outcome : result;
}

static void each_way(Term *test, Facts *facts, void (*visit)(void *context, Facts *facts),
                     void *context) {
    if (term_is_primitive(test, PRIMITIVE_AFTER)) {
        each_way(test->call.arguments[1], facts, visit, context);
    } else if (test->kind == TERM_IF) {
        Term *condition = test->branch.condition;
        each_way(test->branch.then_term, facts_with_test(facts, condition, true), visit, context);
        each_way(test->branch.else_term, facts_with_test(facts, condition, false), visit, context);
    } else if (test != term_bool(false) && test->kind != TERM_ERROR) {
        visit(context, facts_with_test(facts, test, true));
    }
}

void simplify_each_way(Term *test, Facts *facts, void (*visit)(void *context, Facts *facts),
                       void *context) {
    Term *decision = term_if(test, term_bool(true), term_bool(false));
    each_way(simplify_under(decision, facts), facts, visit, context);
}

// Keeps the constructors, and puts a parameter of `holes` in place of all else.
static Term *skeleton(void *context, Term *term) {
    Function *holes = context;
    if (term->is_value || term_is_constructed(term)) {
        return term->is_value ? term : term_map_children(term, skeleton, holes);
    }
    LIST_PUSH(holes->parameters, term_new_variable("v", term->sort));
    LIST_PUSH(holes->values, term);
    return LIST_LAST(holes->parameters);
}

static bool is_plain(Term *term) {
    bool plain =
        term->kind == TERM_VARIABLE || term->kind == TERM_NUMBER || term->kind == TERM_CALL;
    for (int i = 0; plain && i < term_child_count(term); i++) {
        plain = is_plain(term_child(term, i));
    }
    return plain;
}

static Term *evaluate_known_call(Term *call) {
    bool has_constructor = false;
    for (int i = 0; i < call->call.count; i++) {
        has_constructor |= term_is_constructed(call->call.arguments[i]);
    }
    Function holes = {0};
    Term *shape = has_constructor ? term_map_children(call, skeleton, &holes) : NULL;
    if (!shape || shape->size > KNOWN_CALL_SIZE) {
        return call;
    }
    Budget budget = budget_of_steps(KNOWN_CALL_STEPS);
    Term *value = symbolic_evaluate(shape, &budget, NULL);
    if (value->size >= shape->size || !is_plain(value) || term_calls(value, call->call.op)) {
        return call;
    }
    return function_apply(function_new(holes.parameters, terms_of(value)), holes.values).items[0];
}

static Term *known_calls(void *context, Term *term) {
    term = term->is_value ? term : term_map_children(term, known_calls, context);
    bool is_defined_op = term->kind == TERM_CALL && term->call.op->kind == OP_DEFINED;
    return is_defined_op && term->call.op != context ? evaluate_known_call(term) : term;
}

Term *simplify_known_calls(Term *term, Op *except) {
    return known_calls(except, term);
}
