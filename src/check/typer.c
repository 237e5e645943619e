#include "check/typer.h"

enum { ROUNDS_MOST = 32 };

Binding *binding_new(const char *name, Term *variable) {
    Binding *binding = NEW(Binding);
    binding->name = name;
    binding->variable = variable;
    return binding;
}

Typer *typer_new(const Setting *setting, View view, Source *source) {
    Typer *typer = NEW(Typer);
    *typer = (Typer){.setting = *setting, .view = view, .source = source};
    FOR_EACH (Term *, variable, setting->variables) {
        const char *name = name_intern(variable->variable->name);
        map_put(&typer->bindings, name, binding_new(name, variable));
    }
    return typer;
}

bool typer_settle(Typer *typer, void (*work)(Typer *typer, void *context), void *context,
                  Diagnostics *diagnostics) {
    Diagnostics found;
    map_truncate(&typer->pins, 0);
    typer->diagnostics = &found;
    int rounds = 0;
    do {
        found = (Diagnostics){0};
        typer->round++;
        typer->has_learned = false;
        map_truncate(&typer->new_variables, 0);
        map_truncate(&typer->places, 0);
        work(typer, context);
    } while (found.error_count > 0 && typer->has_learned && ++rounds < ROUNDS_MOST);
    typer->diagnostics = NULL;
    diagnostics_append(diagnostics, &found);
    return found.error_count == 0;
}

Span typer_span(const Typer *typer, const Expression *expression) {
    return span_of(typer->source, expression->extent);
}

Inference *typer_inference(Typer *typer, Expression *expression) {
    if (!expression->inference || expression->inference->round != typer->round) {
        expression->inference = NEW(Inference);
        expression->inference->round = typer->round;
    }
    return expression->inference;
}

void typer_enter(Typer *typer, BindingList bindings) {
    FOR_EACH (Binding *, binding, bindings) {
        binding->outer = map_get(&typer->bindings, binding->name);
        map_put(&typer->bindings, binding->name, binding);
    }
}

void typer_leave(Typer *typer, BindingList bindings) {
    while (bindings.count > 0) {
        Binding *binding = LIST_POP(bindings);
        map_put(&typer->bindings, binding->name, binding->outer);
    }
}

static bool names_constant(Typer *typer, const char *name) {
    ChoiceList choices = typer_find_ops(typer, name);
    FOR_EACH (Choice, choice, choices) {
        if (choice.op->arguments.count == 0) {
            return true;
        }
    }
    return false;
}

Binding *typer_find_variable(Typer *typer, const Expression *name) {
    if (name->kind != EXPRESSION_APPLY || name->apply.arguments.count > 0) {
        return NULL;
    }
    const char *text = name->apply.name.text;
    Binding *binding = map_get(&typer->bindings, text);
    if (binding || !typer->setting.allows_new_variables || names_constant(typer, text)) {
        return binding;
    }
    binding = map_get(&typer->new_variables, text);
    if (!binding) {
        Sort *pinned = map_get(&typer->pins, text);
        binding = binding_new(text, pinned ? term_new_variable(text, pinned) : NULL);
        binding->pin = text;
        if (pinned == sort_nat()) {
            LIST_PUSH(binding->alternatives, sort_int());
        }
        map_put(&typer->new_variables, text, binding);
    }
    return binding;
}

Sort *typer_settled_sort(Typer *typer, const Expression *expression) {
    Binding *binding = typer_find_variable(typer, expression);
    return binding && binding->variable && !binding->pin ? binding->variable->sort : NULL;
}

// Puts an extra op among the choices as if a later spec had declared it.
static ChoiceList with_extra_op(ChoiceList choices, Op *extra) {
    ChoiceList result = {0};
    FOR_EACH (Choice, choice, choices) {
        if (choice.op != extra) {
            choice.is_hidden |= sorts_are_same(choice.op->arguments, extra->arguments);
            LIST_PUSH(result, choice);
        }
    }
    LIST_PUSH(result, (Choice){extra, false});
    return result;
}

ChoiceList typer_find_ops(Typer *typer, const char *name) {
    ChoiceList choices = scope_find_ops(typer->setting.spec, name, typer->view);
    FOR_EACH (Op *, extra, typer->setting.extra_ops) {
        if (extra->name == name) {
            choices = with_extra_op(choices, extra);
        }
    }
    return choices;
}

Sort *typer_read_sort(Typer *typer, const SortSyntax *syntax, bool reports) {
    const Setting *setting = &typer->setting;
    return reports ? scope_read_sort(setting->spec, setting->extra_sorts, syntax, typer->source,
                                     typer->diagnostics)
                   : scope_find_sort(setting->spec, setting->extra_sorts, syntax);
}

void typer_report_mismatch(Typer *typer, const Expression *expression, Sort *expected,
                           Sort *found) {
    Diagnostic *error = report_error(typer->diagnostics, typer_span(typer, expression),
                                     "expected `%s`, found `%s`", expected->name, found->name);
    if (sort_is_number(expected) && sort_is_number(found)) {
        diagnostic_note(error, "convert it with `%s`", found == sort_nat() ? "to_int" : "to_nat");
    } else if (expected->name == found->name) {
        diagnostic_note(error, "these are two sorts of one name, from %s and from %s",
                        spec_label(expected->spec), spec_label(found->spec));
    }
}

void typer_place(Typer *typer, Term *term, const Expression *expression) {
    if (!map_has(&typer->places, term)) {
        Span span = typer_span(typer, expression);
        map_put(&typer->places, term, memory_copy(&span, sizeof span));
    }
}
