// Names, calls and operators: finding the variable or the overloading that is meant.
#include "check/typer.h"

#include <ctype.h>

static Span name_span(const Typer *typer, const Expression *apply) {
    return span_of(typer->source, apply->apply.name.extent);
}

static void pin_sort(Typer *typer, const Binding *binding, Sort *sort) {
    map_put(&typer->pins, binding->pin, binding->whole ? binding->whole : sort);
    typer->has_learned = true;
}

static Term *build_variable(Typer *typer, Expression *name, Binding *binding, Sort *sort) {
    if (!binding->variable && binding->pin) {
        pin_sort(typer, binding, sort);
        binding->variable = term_new_variable(binding->name, sort);
        if (sort == sort_nat()) {
            LIST_PUSH(binding->alternatives, sort_int());
        }
    }
    if (!binding->variable) {
        return term_error(sort, NULL);
    }
    if (binding->variable->sort == sort) {
        return binding->variable;
    }
    if (infer_cost(typer, name, sort) < COST_MISMATCH) {
        pin_sort(typer, binding, sort);
    }
    typer_report_mismatch(typer, name, sort, binding->variable->sort);
    return term_error(sort, NULL);
}

static void note_library_spec(Diagnostic *error, const Expression *apply) {
    const char *name = apply->apply.name.text;
    bool is_unary = apply->apply.arguments.count == 1;
    bool is_symbol =
        ispunct((unsigned char)name[0]) || string_equal(name, "div") || string_equal(name, "mod");
    if (is_symbol) {
        diagnostic_note(error, "for numbers it comes with `use %s`", is_unary ? "INT" : "NAT");
    }
}

static void report_unknown_name(Typer *typer, Expression *apply) {
    const char *name = apply->apply.name.text;
    Spec *spec = typer->setting.spec;
    ChoiceList private_ops = scope_find_ops(spec, name, VIEW_ALL);
    if (private_ops.count > 0) {
        report_error(typer->diagnostics, name_span(typer, apply), "`%s` is private to %s", name,
                     private_ops.items[0].op->spec->name);
        return;
    }
    bool is_call = apply->apply.arguments.count > 0;
    Diagnostic *error = report_error(typer->diagnostics, name_span(typer, apply), "unknown %s `%s`",
                                     is_call ? "op" : "name", name);
    note_library_spec(error, apply);
    if (error->notes.count > 0 || diagnostics_are_full(typer->diagnostics)) {
        return;
    }
    StringList names = {0};
    FOR_EACH (MapEntry, entry, typer->bindings.entries) {
        if (entry.value && !is_call) {
            LIST_PUSH(names, entry.key);
        }
    }
    StringList op_names = scope_op_names(spec);
    LIST_APPEND(names, op_names);
    if (is_call) {
        LIST_PUSH(names, "not");
        LIST_PUSH(names, "defined");
    } else {
        LIST_PUSH(names, "error");
    }
    diagnostic_suggest(error, name, names);
}

static void report_wrong_count(Typer *typer, Expression *apply, ChoiceList choices) {
    int given = apply->apply.arguments.count;
    Diagnostic *error = report_error(typer->diagnostics, name_span(typer, apply),
                                     "`%s` does not take %d argument%s", apply->apply.name.text,
                                     given, given == 1 ? "" : "s");
    FOR_EACH (Choice, choice, choices) {
        note_declaration(error, choice.op);
    }
    if (given == 1) {
        note_library_spec(error, apply);
    }
}

bool report_if_meaningless(Typer *typer, Expression *apply) {
    const char *name = apply->apply.name.text;
    if (map_get(&typer->bindings, name)) {
        report_error(typer->diagnostics, name_span(typer, apply),
                     "`%s` is a variable here, so it takes no arguments", name);
        return true;
    }
    ChoiceList choices = typer_find_ops(typer, name);
    FOR_EACH (Choice, choice, choices) {
        if (choice.op->arguments.count == apply->apply.arguments.count) {
            return false;
        }
    }
    if (choices.count == 0) {
        report_unknown_name(typer, apply);
    } else {
        report_wrong_count(typer, apply, choices);
    }
    return true;
}

static bool may_mean(const Expression *call, const Op *op, const Sort *result) {
    return op->arguments.count == call->apply.arguments.count && (!result || op->result == result);
}

static void report_ambiguous(Typer *typer, Expression *call, const Op *one, const Op *other) {
    Diagnostic *error = report_error(typer->diagnostics, name_span(typer, call),
                                     "`%s` is ambiguous here", call->apply.name.text);
    note_declaration(error, one);
    note_declaration(error, other);
    if (!sorts_are_same(one->arguments, other->arguments)) {
        diagnostic_note(error, "state an argument's sort, as in `(term : sort)`");
    }
}

// The best op with this result sort, or with NULL any; NULL if there is none.
static Op *choose_op(Typer *typer, Expression *call, Sort *result) {
    ChoiceList choices = typer_find_ops(typer, call->apply.name.text);
    Op *best = NULL;
    int count = 0;
    FOR_EACH (Choice, choice, choices) {
        if (may_mean(call, choice.op, result)) {
            best = choice.op;
            count++;
        }
    }
    if (count <= 1) {
        return best;
    }
    Cost least = COST_MOST + 1;
    Op *rival = NULL;
    FOR_EACH (Choice, choice, choices) {
        if (!may_mean(call, choice.op, result)) {
            continue;
        }
        Cost cost = infer_call_cost(typer, call, choice);
        if (cost < least) {
            least = cost;
            best = choice.op;
            rival = NULL;
        } else if (cost == least && cost < COST_MISMATCH) {
            rival = choice.op;
        }
    }
    if (rival && result) {
        report_ambiguous(typer, call, best, rival);
    }
    return best;
}

static Term *build_call(Typer *typer, Expression *call, Op *op) {
    enum { FEW = 4 };
    ExpressionList given = call->apply.arguments;
    Term *few[FEW] = {0};
    Term **arguments = given.count <= FEW ? few : NEW_ARRAY(Term *, given.count);
    for (int index = 0; index < given.count; index++) {
        arguments[index] = build_term(typer, given.items[index], op->arguments.items[index]);
    }
    if (given.count == 1 && op->primitive == PRIMITIVE_NEGATE &&
        given.items[0]->kind == EXPRESSION_NUMERAL) {
        return term_number(number_negate(arguments[0]->number), op->result);
    }
    Term *term = term_call(op, arguments);
    if (op_is_partial_primitive(op)) {
        typer_place(typer, term, call);
    }
    return term;
}

// Looks for further errors in the arguments of a call that means nothing.
static void check_arguments(Typer *typer, Expression *call) {
    FOR_EACH (Expression *, argument, call->apply.arguments) {
        SortList guesses = infer_guesses(typer, argument);
        if (guesses.count == 1) {
            build_term(typer, argument, guesses.items[0]);
        }
    }
}

Term *build_apply(Typer *typer, Expression *apply, Sort *sort) {
    Binding *binding = typer_find_variable(typer, apply);
    if (binding) {
        return build_variable(typer, apply, binding, sort);
    }
    if (report_if_meaningless(typer, apply)) {
        check_arguments(typer, apply);
        return term_error(sort, NULL);
    }
    Op *op = choose_op(typer, apply, sort);
    if (op) {
        return build_call(typer, apply, op);
    }
    op = choose_op(typer, apply, NULL);
    typer_report_mismatch(typer, apply, sort, op->result);
    build_call(typer, apply, op);
    return term_error(sort, NULL);
}
