#include "check/definitions.h"

#include "check/coverage.h"
#include "check/typer.h"

#include <ctype.h>

// The clauses of one op.
typedef struct Draft {
    ArmList arms; // those of a constant have a wildcard of bool
    LIST(Clause *) clauses;
    Map places;
    bool is_faulty;
} Draft;

typedef struct Definer {
    Spec *spec;
    Typer *typer;
    Diagnostics *diagnostics;
    Map drafts; // Op * -> Draft *
} Definer;

typedef struct Attempt {
    Clause *clause;
    Arm arm;
} Attempt;

static TermList arm_patterns(int count, const Arm *arm) {
    return count > 1 ? term_arguments(arm->pattern) : (TermList){(Term **)&arm->pattern, 1, 1};
}

// What the first clause that names it calls the parameter, else its sort's initial.
static const char *parameter_name(const Op *op, ArmList arms, int position) {
    for (int index = 0; index < arms.count; index++) {
        Term *pattern = arm_patterns(op->arguments.count, &arms.items[index]).items[position];
        if (pattern->kind == TERM_VARIABLE && pattern->variable->name[0] != '_') {
            return pattern->variable->name;
        }
    }
    unsigned char initial = op->arguments.items[position]->name[0];
    return name_intern(
        string_format("%c", initial < 0x80 && isalpha(initial) ? tolower(initial) : 'x'));
}

TermList clause_parameters(const Op *op, ArmList arms) {
    TermList parameters = {0};
    FOR_EACH (Sort *, sort, op->arguments) {
        LIST_PUSH(parameters, term_new_variable(parameter_name(op, arms, sort_index), sort));
    }
    return parameters;
}

Definition *definition_of_clauses(TermList parameters, ArmList arms) {
    TermList first = arm_patterns(parameters.count, &arms.items[0]);
    bool is_plain = arms.count == 1;
    FOR_EACH (Term *, pattern, first) {
        is_plain &= pattern->kind == TERM_VARIABLE;
    }
    if (is_plain) {
        return definition_new(first, arms.items[0].body);
    }
    Definition *definition = definition_new(parameters, term_case(term_tuple(parameters), arms));
    definition->from_clauses = true;
    return definition;
}

static void build_clause(Typer *typer, void *context) {
    Attempt *attempt = context;
    TermList patterns = {0};
    BindingList bindings = build_parameters(typer, attempt->clause->head->apply.arguments,
                                            typer->owner->arguments, &patterns);
    typer_enter(typer, bindings);
    attempt->arm.body = build_term(typer, attempt->clause->body, typer->owner->result);
    typer_leave(typer, bindings);
    attempt->arm.pattern =
        patterns.count ? term_tuple(patterns) : term_new_variable("_", sort_bool());
}

static bool attempt_clause(Definer *definer, Attempt *attempt, Op *op, Diagnostics *diagnostics) {
    definer->typer->owner = op;
    return typer_settle(definer->typer, build_clause, attempt, diagnostics);
}

static Span head_span(const Definer *definer, const Clause *clause) {
    return typer_span(definer->typer, clause->head);
}

static bool is_definable(const Definer *definer, const Op *op) {
    return op->spec == definer->spec && op->kind == OP_LOOSE;
}

static void report_undefinable(Definer *definer, const Clause *clause, ChoiceList choices) {
    const char *name = clause->head->apply.name.text;
    Span span = span_of(definer->typer->source, clause->head->apply.name.extent);
    int count = clause->head->apply.arguments.count;
    if (choices.count == 0) {
        Diagnostic *error = report_error(definer->diagnostics, span, "`%s` is not declared", name);
        diagnostic_suggest(error, name, scope_op_names(definer->spec));
        diagnostic_note(error, "declare it under `ops` or `private ops`");
        return;
    }
    Op *op = LIST_LAST(choices).op;
    Diagnostic *error;
    if (op->spec != definer->spec) {
        error = report_error(definer->diagnostics, span,
                             "`%s` belongs to another spec, so it cannot be defined here", name);
        diagnostic_note(error,
                        op->kind == OP_LOOSE
                            ? "define an op of your own, and put it in with `use P(FORMAL "
                              "-> ACTUAL ops %s = ...)`"
                            : "to hide `%s` with an op of your own, declare that first",
                        name);
    } else if (op->arguments.count == count) {
        error = report_error(definer->diagnostics, span,
                             "`%s` is a constructor, so it cannot be defined", name);
    } else {
        error = report_error(definer->diagnostics, span, "`%s` does not take %d argument%s", name,
                             count, count == 1 ? "" : "s");
    }
    note_declaration(error, op);
}

static Cost head_cost(Definer *definer, const Clause *clause, const Op *op) {
    Cost sum = 0;
    FOR_EACH (Expression *, pattern, clause->head->apply.arguments) {
        sum = cost_add(sum,
                       pattern_cost(definer->typer, pattern, op->arguments.items[pattern_index]));
    }
    return sum;
}

static bool is_complete(const Definer *definer, const Op *op) {
    const Draft *draft = map_get(&definer->drafts, op);
    return draft && draft->arms.count > 0 && !coverage_of(draft->arms).missing;
}

// Lower is better: patterns that fit, then a body that fits, then an op that still lacks clauses.
static Cost overloading_rank(Definer *definer, Clause *clause, Op *op, Cost cost) {
    if (cost >= COST_MISMATCH) {
        return cost;
    }
    Diagnostics unseen = {0};
    if (!attempt_clause(definer, &(Attempt){.clause = clause}, op, &unseen)) {
        return cost + COST_REPINNED;
    }
    return cost + (is_complete(definer, op) ? COST_HIDDEN / 2 : 0);
}

static Op *choose_overloading(Definer *definer, Clause *clause, OpList ops) {
    Op *best = NULL;
    Op *rival = NULL;
    Cost least = COST_MOST + 1;
    // Those whose patterns fit plainly go first: one of them usually spares trying the others.
    for (int pass = 0; pass < 2 && least >= COST_HIDDEN; pass++) {
        FOR_EACH (Op *, op, ops) {
            Cost cost = head_cost(definer, clause, op);
            if ((cost < COST_HIDDEN) != (pass == 0)) {
                continue;
            }
            Cost rank = overloading_rank(definer, clause, op, cost);
            if (rank < least) {
                least = rank;
                best = op;
                rival = NULL;
            } else if (rank == least && rank < COST_HIDDEN / 2) {
                rival = op;
            }
        }
    }
    if (rival) {
        Diagnostic *warning =
            report_warning(definer->diagnostics, head_span(definer, clause),
                           "this clause fits several ops; it defines the one declared first");
        note_declaration(warning, best);
        note_declaration(warning, rival);
        diagnostic_note(warning, "state a sort, as in `(x : sort)`");
    }
    return best;
}

static Op *find_defined_op(Definer *definer, Clause *clause) {
    ChoiceList choices = typer_find_ops(definer->typer, clause->head->apply.name.text);
    OpList ops = {0};
    FOR_EACH (Choice, choice, choices) {
        if (is_definable(definer, choice.op) &&
            choice.op->arguments.count == clause->head->apply.arguments.count) {
            LIST_PUSH(ops, choice.op);
        }
    }
    if (ops.count == 0) {
        report_undefinable(definer, clause, choices);
        return NULL;
    }
    return ops.count == 1 ? ops.items[0] : choose_overloading(definer, clause, ops);
}

static void check_clause(Definer *definer, Clause *clause) {
    clause->op = find_defined_op(definer, clause);
    if (!clause->op) {
        return;
    }
    Draft *draft = map_get(&definer->drafts, clause->op);
    if (!draft) {
        draft = NEW(Draft);
        map_put(&definer->drafts, clause->op, draft);
    }
    Attempt attempt = {.clause = clause};
    if (!attempt_clause(definer, &attempt, clause->op, definer->diagnostics)) {
        draft->is_faulty = true;
        return;
    }
    LIST_PUSH(draft->arms, attempt.arm);
    LIST_PUSH(draft->clauses, clause);
    FOR_EACH (MapEntry, place, definer->typer->places.entries) {
        if (!map_has(&draft->places, place.key)) {
            map_put(&draft->places, place.key, place.value);
        }
    }
}

static void check_coverage(Definer *definer, Op *op, const Draft *draft) {
    Coverage coverage = coverage_of(draft->arms);
    if (coverage.missing) {
        Term *call = term_call(
            op, arm_patterns(op->arguments.count, &(Arm){.pattern = coverage.missing}).items);
        report_warning(definer->diagnostics, head_span(definer, draft->clauses.items[0]),
                       "no clause matches `%s`", pattern_text(call));
    }
    FOR_EACH (int, index, coverage.unreachable) {
        report_warning(definer->diagnostics, head_span(definer, draft->clauses.items[index]),
                       "this clause is never used: those before it match all that it does");
    }
}

static void define(Definer *definer, Op *op, const Draft *draft) {
    Definition *definition =
        op->arguments.count > 0
            ? definition_of_clauses(clause_parameters(op, draft->arms), draft->arms)
            : definition_new((TermList){0}, draft->arms.items[0].body);
    const Clause *first = draft->clauses.items[0];
    definition->span = head_span(definer, first);
    definition->span.end = first->body->extent.end;
    definition->places = draft->places;
    op_define(op, definition);
}

void definitions_check(Spec *spec, Diagnostics *diagnostics) {
    Definer definer = {.spec = spec, .diagnostics = diagnostics};
    definer.typer = typer_new(&(Setting){.spec = spec}, VIEW_INSIDE, spec->span.source);
    SpecSyntax *syntax = spec->scope->syntax;
    int errors_before = diagnostics->error_count;
    for (int index = 0; index < syntax->clauses.count && !diagnostics_are_full(diagnostics);
         index++) {
        check_clause(&definer, &syntax->clauses.items[index]);
    }
    FOR_EACH (MapEntry, entry, definer.drafts.entries) {
        const Draft *draft = entry.value;
        if (draft->is_faulty) {
            continue;
        }
        // A clause that went astray would show as a missing one.
        if (diagnostics->error_count == errors_before) {
            check_coverage(&definer, (Op *)entry.key, draft);
        }
        define(&definer, (Op *)entry.key, draft);
    }
}
