// A call is unfolded if the first test of its body is decided. Later tests may stay open, and under
// an open test an op calls itself only on smaller arguments, so that unfolding ends.
#include "eval/symbolic.h"

#include "core/print.h"
#include "eval/interpreter.h"
#include "eval/reduce.h"

enum { STEPS_PER_UNFOLDING = 20, TRACE_INDENT_MOST = 30 };

// A call that is being unfolded.
typedef struct Unfolding {
    Term *call;     // NULL outside every call
    int open_tests; // around the call
    bool has_decided;
    bool is_given_up;
} Unfolding;

typedef struct Evaluator {
    Budget *budget;
    FILE *trace;
    Interpreter *interpreter;
    // The terms that evaluation has forced, and that may be undefined. One that drops out of the
    // result must still be evaluated before it.
    TermList forced;
    Term *error;   // once the innermost open branch is known to be undefined
    Map assumed;   // condition -> its value in this branch
    Map innermost; // Op * -> Unfolding *
    int open_tests;
    int depth;
} Evaluator;

// Each returns NULL after an error, or if the unfolding is given up.
static Term *evaluate(Evaluator *evaluator, Unfolding *unfolding, Term *term,
                      const Substitution *values);

static Term *stuck(Evaluator *evaluator, Term *term) {
    Term *assumed = map_get(&evaluator->assumed, term);
    if (assumed) {
        return assumed;
    }
    if (term->kind != TERM_CALL || term->call.op->kind != OP_PRIMITIVE ||
        op_is_partial_primitive(term->call.op)) {
        LIST_PUSH(evaluator->forced, term);
    }
    return term;
}

// Evaluates a term that only some values of the variables reach.
static Term *evaluate_branch(Evaluator *evaluator, Unfolding *unfolding, Term *term,
                             const Substitution *values) {
    int outer_count = evaluator->forced.count;
    Term *result = evaluate(evaluator, unfolding, term, values);
    if (!result) {
        result = term_error(term->sort, evaluator->error->blame);
        evaluator->error = NULL;
    }
    while (evaluator->forced.count > outer_count) {
        Term *forced = LIST_POP(evaluator->forced);
        TermList outer = {.items = evaluator->forced.items, .count = outer_count};
        if (!term_always_evaluates(result, forced) && terms_index(outer, forced) < 0) {
            result = term_after(forced, result);
        }
    }
    return result;
}

static bool may_stay_open(Unfolding *unfolding) {
    unfolding->is_given_up = !unfolding->has_decided;
    return unfolding->has_decided;
}

static Term *evaluate_if(Evaluator *evaluator, Unfolding *unfolding, Term *term,
                         const Substitution *values) {
    Term *condition = evaluate(evaluator, unfolding, term->branch.condition, values);
    if (condition && condition->is_value) {
        unfolding->has_decided = true;
        return evaluate(evaluator, unfolding,
                        term_child(term, condition == term_bool(true) ? 1 : 2), values);
    }
    if (!condition || !may_stay_open(unfolding)) {
        return NULL;
    }
    int assumed_count = evaluator->assumed.entries.count;
    Term *branches[2];
    evaluator->open_tests++;
    for (int i = 0; i < 2; i++) {
        if (!map_has(&evaluator->assumed, condition)) {
            map_put(&evaluator->assumed, condition, term_bool(i == 0));
        }
        branches[i] = evaluate_branch(evaluator, unfolding, term_child(term, i + 1), values);
        map_truncate(&evaluator->assumed, assumed_count);
    }
    evaluator->open_tests--;
    if (branches[0] == term_bool(true) && branches[1] == term_bool(false)) {
        return condition;
    }
    return stuck(evaluator, term_if(condition, branches[0], branches[1]));
}

static Arm evaluate_open_arm(Evaluator *evaluator, Unfolding *unfolding, Arm arm,
                             const Substitution *values) {
    Substitution inner = map_copy(values);
    TermList bound = term_variables(arm.pattern);
    FOR_EACH (Term *, variable, bound) {
        map_put(&inner, variable, term_variable_like(variable));
    }
    evaluator->open_tests++;
    Term *body = evaluate_branch(evaluator, unfolding, arm.body, &inner);
    evaluator->open_tests--;
    return (Arm){term_substitute(arm.pattern, &inner), body};
}

static Term *evaluate_match(Evaluator *evaluator, Unfolding *unfolding, Term *term,
                            const Substitution *values) {
    Term *subject = evaluate(evaluator, unfolding, term_child(term, 0), values);
    if (!subject) {
        return NULL;
    }
    ArmList open_arms = {0};
    Answer answer = ANSWER_NO;
    for (int i = 1; i < term_child_count(term) && answer != ANSWER_YES; i++) {
        Arm arm = {term_child_pattern(term, i), term_child(term, i)};
        Substitution inner = map_copy(values);
        answer = reduce_match(arm.pattern, subject, &inner);
        if (answer == ANSWER_YES && open_arms.count == 0) {
            unfolding->has_decided |= term->kind == TERM_CASE && term->match.count > 1;
            return evaluate(evaluator, unfolding, arm.body, &inner);
        }
        if (answer != ANSWER_NO) {
            if (!may_stay_open(unfolding)) {
                return NULL;
            }
            LIST_PUSH(open_arms, evaluate_open_arm(evaluator, unfolding, arm, values));
        }
    }
    if (open_arms.count > 0) {
        return stuck(evaluator, term->kind == TERM_LET ? term_let(open_arms.items[0].pattern,
                                                                  subject, open_arms.items[0].body)
                                                       : term_case(subject, open_arms));
    }
    Op *op = unfolding->call ? unfolding->call->call.op : NULL;
    Blame blame = {"no pattern matches", op,
                   op ? definition_place(op->definition, term) : (Span){0}};
    evaluator->error = term_error(term->sort, memory_copy(&blame, sizeof blame));
    return NULL;
}

// With one size, the first argument that differs is a numeral nearer to 0 or a smaller term.
static bool is_smaller(Term *call, Term *earlier) {
    if (call->size != earlier->size) {
        return call->size < earlier->size;
    }
    for (int i = 0; i < call->call.count; i++) {
        Term *now = call->call.arguments[i];
        Term *before = earlier->call.arguments[i];
        if (now->kind == TERM_NUMBER && before->kind == TERM_NUMBER && now != before) {
            return number_sign(now->number) >= 0 && number_compare(now->number, before->number) < 0;
        }
        if (now != before) {
            return now->size < before->size;
        }
    }
    return false;
}

static void trace_unfolding(const Evaluator *evaluator, Term *call, Term *result) {
    if (evaluator->trace) {
        int depth = evaluator->depth < TRACE_INDENT_MOST ? evaluator->depth : TRACE_INDENT_MOST;
        fprintf(evaluator->trace, "%*s%s = %s\n", 2 * depth, "", term_text(call),
                result ? term_text(result) : "error");
    }
}

static Term *unfold(Evaluator *evaluator, Term *call) {
    const Op *op = call->call.op;
    const Unfolding *outer = map_get(&evaluator->innermost, op);
    if ((outer && outer->open_tests < evaluator->open_tests && !is_smaller(call, outer->call)) ||
        !budget_spend(evaluator->budget, STEPS_PER_UNFOLDING)) {
        return stuck(evaluator, call);
    }
    int forced_count = evaluator->forced.count;
    Unfolding unfolding = {.call = call, .open_tests = evaluator->open_tests};
    Substitution values = substitution_of(op->definition->parameters, call->call.arguments);
    map_put(&evaluator->innermost, op, &unfolding);
    evaluator->depth++;
    Term *result = evaluate(evaluator, &unfolding, op->definition->body, &values);
    evaluator->depth--;
    map_put(&evaluator->innermost, op, outer);
    if (unfolding.is_given_up || !budget_spend(evaluator->budget, 0)) {
        evaluator->forced.count = forced_count;
        evaluator->error = NULL;
        return stuck(evaluator, call);
    }
    trace_unfolding(evaluator, call, result);
    return result;
}

static Outcome interpret(Evaluator *evaluator, Term *call) {
    Value *arguments = NEW_ARRAY(Value, call->call.count);
    for (int i = 0; i < call->call.count; i++) {
        if (!call->call.arguments[i]->is_value) {
            return (Outcome){.kind = OUTCOME_LOOSE};
        }
    }
    for (int i = 0; i < call->call.count; i++) {
        arguments[i] = value_of_term(call->call.arguments[i]);
    }
    return interpreter_apply(evaluator->interpreter, call->call.op, arguments, evaluator->budget);
}

static Term *apply(Evaluator *evaluator, const Unfolding *unfolding, Term *call) {
    const Op *op = call->call.op;
    if (op->kind == OP_CONSTRUCTOR) {
        return call;
    }
    Outcome outcome = interpret(evaluator, call);
    if (outcome.kind == OUTCOME_VALUE || outcome.kind == OUTCOME_UNDEFINED) {
        Term *result =
            outcome.kind == OUTCOME_VALUE ? value_to_term(outcome.value, call->sort) : NULL;
        if (!result && op->kind == OP_PRIMITIVE && unfolding->call) {
            outcome.blame.op = unfolding->call->call.op;
            outcome.blame.span = outcome.blame.op->definition->span;
        }
        if (!result) {
            evaluator->error = term_error(call->sort, memory_copy(&outcome.blame, sizeof(Blame)));
        }
        if (op->kind == OP_DEFINED) {
            trace_unfolding(evaluator, call, result);
        }
        return result;
    }
    if (op->kind == OP_DEFINED) {
        return unfold(evaluator, call);
    }
    Term *reduced = op->kind == OP_PRIMITIVE ? reduce_primitive(call) : call;
    return reduced == call ? stuck(evaluator, call) : reduced;
}

static Term *evaluate(Evaluator *evaluator, Unfolding *unfolding, Term *term,
                      const Substitution *values) {
    if (term->is_value) {
        return term;
    }
    if (term->kind == TERM_VARIABLE) {
        Term *value = map_has(values, term) ? map_get(values, term) : term;
        return map_has(&evaluator->assumed, value) ? map_get(&evaluator->assumed, value) : value;
    }
    if (term->kind == TERM_ERROR) {
        evaluator->error = term;
        return NULL;
    }
    if (term->kind != TERM_CALL) {
        return (term->kind == TERM_IF ? evaluate_if : evaluate_match)(evaluator, unfolding, term,
                                                                      values);
    }
    Term **arguments = NEW_ARRAY(Term *, term->call.count);
    for (int i = 0; i < term->call.count; i++) {
        arguments[i] = evaluate(evaluator, unfolding, term->call.arguments[i], values);
        if (!arguments[i]) {
            return NULL;
        }
    }
    return apply(evaluator, unfolding, term_call(term->call.op, arguments));
}

Term *symbolic_evaluate(Term *term, Budget *budget, FILE *trace) {
    Evaluator evaluator = {
        .budget = budget, .trace = trace, .interpreter = interpreter_new((InterpreterOptions){0})};
    return evaluate_branch(&evaluator, &(Unfolding){.has_decided = true}, term, &(Substitution){0});
}
