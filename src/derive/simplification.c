#include "derive/simplification.h"

#include "derive/commands.h"
#include "derive/lawbook.h"
#include "derive/operands.h"
#include "derive/reading.h"
#include "derive/strictness.h"
#include "derive/unfolding.h"
#include "eval/interpreter.h"
#include "eval/reduce.h"

enum { UNFOLDINGS_MOST = 200, VALUE_STEPS = 20000, VALUE_SIZE_MOST = 200 };

typedef struct Simplifier {
    Attempt *attempt;
    Interpreter *interpreter;
    EquationList laws; // whose right side is a variable or a value
    Map judged;        // those that were needed, to themselves if they hold
    int depth;         // of unfoldings
    int unfoldings;    // within the outermost one
} Simplifier;

static Term *simplified(Simplifier *simplifier, Site *site);

static Site *with_child_simplified(Simplifier *simplifier, Site *site, int index) {
    Term *child = simplified(simplifier, site_child(site, index));
    return site_with(site, term_replace_at(site->term, (Path){&index, 1, 1}, child));
}

static bool keeps(Simplifier *simplifier, Site *site, Term *dropped, Term *result) {
    return !strictness_lost_part(simplifier->attempt, site, dropped, result, NULL);
}

static bool is_arithmetic(Term *term) {
    OpList ops = term_ops(term);
    FOR_EACH (Op *, op, ops) {
        if (op->kind == OP_DEFINED || op->kind == OP_LOOSE) {
            return false;
        }
    }
    return !term->has_binders;
}

// The value that the guards give the condition of the `if` at the site, or the condition itself.
static Term *decided_by_guards(Simplifier *simplifier, Site *site) {
    Term *condition = site->term->branch.condition;
    for (Site *above = site; above->parent; above = above->parent) {
        Term *parent = above->parent->term;
        if (parent->kind == TERM_IF && above->index > 0 &&
            term_alike(parent->branch.condition, condition)) {
            return term_bool(above->index == 1);
        }
    }
    Formula *guards = site_guards(site);
    for (int truth = 0; truth <= 1 && simplifier->depth == 0 && is_arithmetic(condition); truth++) {
        Formula *goal = formula_equal(condition, term_bool(truth));
        if (attempt_prove(simplifier->attempt, guards, goal, PROVER_STEPS_QUICK).verdict ==
            VERDICT_PROVED) {
            return term_bool(truth);
        }
    }
    return condition;
}

static Term *simplified_if(Simplifier *simplifier, Site *site) {
    site = with_child_simplified(simplifier, site, 0);
    Term *condition = site->term->branch.condition;
    Term *decided = condition->is_value ? condition : decided_by_guards(simplifier, site);
    if (decided->is_value) {
        Term *branch = term_child(site->term, decided == term_bool(true) ? 1 : 2);
        return simplified(simplifier, site_with(site, branch));
    }
    site = with_child_simplified(simplifier, with_child_simplified(simplifier, site, 1), 2);
    Term *then_term = site->term->branch.then_term;
    Term *else_term = site->term->branch.else_term;
    if (then_term == term_bool(true) && else_term == term_bool(false)) {
        return condition;
    }
    return term_alike(then_term, else_term) && keeps(simplifier, site, condition, then_term)
               ? then_term
               : site->term;
}

static Term *simplified_let(Simplifier *simplifier, Site *site) {
    site = with_child_simplified(simplifier, site, 0);
    Term *value = site->term->let.value;
    Term *inlined = value->is_value || value->kind == TERM_VARIABLE
                        ? unfolding_of_decided(simplifier->attempt, site)
                        : NULL;
    if (inlined) {
        return simplified(simplifier, site_with(site, inlined));
    }
    site = with_child_simplified(simplifier, site, 1);
    Term *let = site->term;
    if (let->let.body == let->let.pattern && let->let.body->kind == TERM_VARIABLE) {
        return value;
    }
    return let->let.pattern->kind == TERM_VARIABLE &&
                   !term_contains(let->let.body, let->let.pattern) &&
                   keeps(simplifier, site, value, let->let.body)
               ? let->let.body
               : let;
}

static Term *with_subject(Term *match, Term *subject) {
    return term_replace_at(term_rename_bound(match), (Path){&(int){0}, 1, 1}, subject);
}

// A `case` of an `if` between constructors goes into the branches, where it can choose its arm.
static Term *moved_into_branches(Term *match) {
    Term *subject = match->match.subject;
    if (subject->kind != TERM_IF || !term_is_constructed(subject->branch.then_term) ||
        !term_is_constructed(subject->branch.else_term) ||
        subject->branch.then_term->call.op == subject->branch.else_term->call.op) {
        return NULL;
    }
    return term_if(subject->branch.condition, with_subject(match, subject->branch.then_term),
                   with_subject(match, subject->branch.else_term));
}

static Term *simplified_case(Simplifier *simplifier, Site *site) {
    site = with_child_simplified(simplifier, site, 0);
    Term *moved = moved_into_branches(site->term);
    if (moved) {
        return simplified(simplifier, site_with(site, moved));
    }
    Term *arm = unfolding_of_decided(simplifier->attempt, site);
    Term *narrowed = arm ? arm : unfolding_narrowed(simplifier->attempt, site);
    if (narrowed != site->term) {
        return simplified(simplifier, site_with(site, narrowed));
    }
    for (int i = 1; i < term_child_count(site->term); i++) {
        site = with_child_simplified(simplifier, site, i);
    }
    return site->term;
}

// A call on values becomes its value, if that is quick to find and short to write.
static Term *value_of(Simplifier *simplifier, Term *call) {
    for (int i = 0; i < call->call.count; i++) {
        if (!call->call.arguments[i]->is_value) {
            return NULL;
        }
    }
    Budget budget = budget_of_steps(VALUE_STEPS);
    Outcome outcome =
        interpreter_evaluate(simplifier->interpreter, call, (TermList){0}, NULL, &budget);
    if (outcome.kind != OUTCOME_VALUE) {
        return NULL;
    }
    Term *value = value_to_term(outcome.value, call->sort);
    bool is_short = value->size <= VALUE_SIZE_MOST &&
                    (value->kind != TERM_NUMBER || number_limbs(value->number) <= 1);
    return is_short ? value : NULL;
}

static bool shows_its_form(Term *argument) {
    return argument->is_value || term_is_constructed(argument) ||
           (term_is_primitive(argument, PRIMITIVE_ADD) &&
            (term_child(argument, 0)->is_value || term_child(argument, 1)->is_value));
}

// The op's first test is looked at apart from the site: under its own guard every recursive call
// would be decided, and none should be unfolded for that.
static bool arguments_decide(Simplifier *simplifier, Term *call) {
    bool is_informed = false;
    for (int i = 0; i < call->call.count; i++) {
        is_informed |= shows_its_form(call->call.arguments[i]);
    }
    const Definition *definition = attempt_definition(simplifier->attempt, call->call.op);
    Term *body = definition->body;
    if (!is_informed || (body->kind != TERM_IF && body->kind != TERM_CASE)) {
        return false;
    }
    Substitution values = substitution_of(definition->parameters, call->call.arguments);
    Term *test = term_substitute(term_rename_bound(term_child(body, 0)), &values);
    // Whether it is decided does not depend on whether the arguments have values.
    Term *assumed = term_after(term_tuple(term_arguments(call)), test);
    test = simplified(simplifier, site_child(site_root(assumed), 1));
    if (body->kind == TERM_IF) {
        return test->is_value;
    }
    Answer answer = ANSWER_NO;
    for (int i = 0; answer == ANSWER_NO && i < body->match.count; i++) {
        answer = reduce_match(body->match.arms[i].pattern, test, &(Substitution){0});
    }
    return answer == ANSWER_YES;
}

// An unfolding that does not come to an end soon is given up as a whole.
static Term *unfolded(Simplifier *simplifier, Site *site) {
    if (simplifier->depth == 0) {
        simplifier->unfoldings = 0;
    }
    if (simplifier->unfoldings > UNFOLDINGS_MOST || site->term->size > DEFINITION_SIZE_MOST) {
        simplifier->unfoldings = UNFOLDINGS_MOST + 1;
        return NULL;
    }
    Term *result = NULL;
    simplifier->depth++;
    simplifier->unfoldings++;
    if (arguments_decide(simplifier, site->term)) {
        result =
            simplified(simplifier, site_with(site, unfolding_of_call(simplifier->attempt, site)));
    }
    simplifier->depth--;
    return simplifier->unfoldings > UNFOLDINGS_MOST ? NULL : result;
}

static bool holds(Simplifier *simplifier, const Equation *equation) {
    if (!map_has(&simplifier->judged, equation)) {
        map_put(&simplifier->judged, equation,
                lawbook_holds(simplifier->attempt, equation, false) ? equation : NULL);
    }
    return map_get(&simplifier->judged, equation);
}

static Term *by_law(Simplifier *simplifier, Site *site) {
    FOR_EACH (const Equation *, equation, simplifier->laws) {
        Rewriting rewriting;
        if (!equation_fits(equation, false, site, &rewriting) || !holds(simplifier, equation)) {
            continue;
        }
        Term *result = term_substitute(equation->right, &rewriting.values);
        bool is_kept = true;
        FOR_EACH (MapEntry, entry, rewriting.values.entries) {
            is_kept = is_kept && keeps(simplifier, site, entry.value, result);
        }
        if (is_kept) {
            return result;
        }
    }
    return NULL;
}

static Term *simplified_call(Simplifier *simplifier, Site *site) {
    for (int i = 0; i < site->term->call.count; i++) {
        site = with_child_simplified(simplifier, site, i);
    }
    Term *call = site->term;
    if (call->call.op->kind == OP_CONSTRUCTOR || call->call.count == 0) {
        return call;
    }
    Term *result = value_of(simplifier, call);
    if (!result && call->call.op->kind == OP_PRIMITIVE) {
        Term *reduced = reduce_primitive(call);
        result =
            reduced != call && keeps(simplifier, site, term_tuple(term_arguments(call)), reduced)
                ? reduced
                : NULL;
    }
    result = result ? result : by_law(simplifier, site);
    if (!result && call->call.op->kind == OP_DEFINED) {
        result = unfolded(simplifier, site);
    }
    return result ? result : call;
}

static Term *simplified(Simplifier *simplifier, Site *site) {
    if (site->term->is_value || site->term->size > DEFINITION_SIZE_MOST ||
        budget_is_interrupted()) {
        return site->term;
    }
    switch (site->term->kind) {
    case TERM_CALL:
        return simplified_call(simplifier, site);
    case TERM_IF:
        return simplified_if(simplifier, site);
    case TERM_LET:
        return simplified_let(simplifier, site);
    case TERM_CASE:
        return simplified_case(simplifier, site);
    default:
        return site->term;
    }
}

// Such a law only takes calls away, provided that its left side evaluates all its variables.
static EquationList shrinking_laws(Attempt *attempt, Term *body) {
    EquationList all = lawbook_all(attempt, body, (OpList){0});
    EquationList laws = {0};
    FOR_EACH (const Equation *, equation, all) {
        bool shrinks = !equation->is_built_in && !equation->premise &&
                       equation->left->kind == TERM_CALL &&
                       (equation->right->is_value || equation->right->kind == TERM_VARIABLE);
        FOR_EACH (Term *, variable, equation->variables) {
            shrinks = shrinks && term_contains(equation->left, variable) &&
                      term_always_evaluates(equation->left, variable);
        }
        if (shrinks) {
            LIST_PUSH(laws, equation);
        }
    }
    return laws;
}

Term *simplification_of(Attempt *attempt, Op *op, Site *site) {
    const Definition *definition = attempt_definition(attempt, op);
    attempt->is_exploring = true;
    Simplifier simplifier = {.attempt = attempt,
                             .interpreter = interpreter_new((InterpreterOptions){0}),
                             .laws = shrinking_laws(attempt, definition->body)};
    if (site->parent || !definition_has_clauses(definition)) {
        return simplified(&simplifier, site);
    }
    for (int clause = 1; clause < term_child_count(site->term); clause++) {
        site = with_child_simplified(&simplifier, site, clause);
    }
    return site->term;
}

// The whole body, a clause, or an occurrence of a term.
static Site *read_site(Attempt *attempt, Op *op) {
    int number = 0;
    if (!operand_number_before_term(attempt, &number)) {
        return NULL;
    }
    if (!operand_is_last(attempt)) {
        return reading_site(attempt, span_trimmed(attempt->rest), op, number ? number : 1);
    }
    const Definition *definition = attempt_definition(attempt, op);
    bool has_clauses = definition_has_clauses(definition);
    Site *root = site_root(definition->body);
    if (!site_count_reaches(attempt, op, has_clauses ? root->term->match.count : 1, number,
                            "clauses")) {
        return NULL;
    }
    return has_clauses && number ? site_child(root, number) : root;
}

bool verb_simplify(Attempt *attempt) {
    Op *op = operand_op(attempt, NULL);
    Site *site = op ? read_site(attempt, op) : NULL;
    if (!site) {
        return false;
    }
    Term *result = simplification_of(attempt, op, site);

    if (term_alike(result, site->term)) {
        attempt->reply->text = "there is nothing to simplify\n";
        return true;
    }
    return attempt_add_body(attempt, op, site_replace(site, result));
}
