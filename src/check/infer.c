// Weighs the readings of an expression. Nothing here is trusted: building checks every sort again.
#include "check/typer.h"

enum { TUPLE_GUESSES_MOST = 64, FEW_CHOICES = 8 };

Cost cost_add(Cost left, Cost right) {
    return left + right < COST_MOST ? left + right : COST_MOST;
}

static Cost cost_if(bool fits) {
    return fits ? 0 : COST_MISMATCH;
}

static bool has_sort(SortList sorts, const Sort *wanted) {
    FOR_EACH (Sort *, sort, sorts) {
        if (sort == wanted) {
            return true;
        }
    }
    return false;
}

// What may have any sort is a nat before it is an int, and an int before it is anything else.
static Cost vague_cost(const Sort *sort) {
    if (sort_is_number(sort)) {
        return sort->kind == SORT_INT ? COST_INT_NUMERAL : 0;
    }
    return 2 * COST_INT_NUMERAL;
}

static Cost variable_cost(const Binding *binding, Sort *sort) {
    if (!binding->variable) {
        return vague_cost(sort);
    }
    if (has_sort(binding->alternatives, sort) && binding->variable->sort != sort) {
        return COST_REPINNED;
    }
    return cost_if(binding->variable->sort == sort);
}

static Cost sum_costs(Typer *typer, ExpressionList expressions, SortList sorts) {
    Cost sum = 0;
    FOR_EACH (Expression *, expression, expressions) {
        sum = cost_add(sum, infer_cost(typer, expression, sorts.items[expression_index]));
    }
    return sum;
}

Cost infer_call_cost(Typer *typer, Expression *call, Choice choice) {
    return cost_add(choice.is_hidden ? COST_HIDDEN : 0,
                    sum_costs(typer, call->apply.arguments, choice.op->arguments));
}

static bool suits_variables(Typer *typer, const Expression *call, const Op *op) {
    bool suits = op->arguments.count == call->apply.arguments.count;
    for (int index = 0; suits && index < op->arguments.count; index++) {
        Sort *settled = typer_settled_sort(typer, call->apply.arguments.items[index]);
        suits = !settled || settled == op->arguments.items[index];
    }
    return suits;
}

// The ops that a call may mean. Where they are many, its variables thin them out first.
static ChoiceList infer_choices(Typer *typer, const Expression *call) {
    ChoiceList choices = typer_find_ops(typer, call->apply.name.text);
    ChoiceList suitable = {0};
    for (int index = 0; choices.count > FEW_CHOICES && index < choices.count; index++) {
        if (suits_variables(typer, call, choices.items[index].op)) {
            LIST_PUSH(suitable, choices.items[index]);
        }
    }
    return suitable.count > 0 ? suitable : choices;
}

// A call that means nothing at all fits any sort, so that it alone is reported.
static Cost call_cost(Typer *typer, Expression *call, Sort *sort) {
    ChoiceList choices = infer_choices(typer, call);
    Cost best = COST_MOST;
    bool has_meaning = false;
    for (int index = 0; index < choices.count; index++) {
        Choice choice = choices.items[index];
        if (choice.op->arguments.count == call->apply.arguments.count) {
            has_meaning = true;
            Cost cost =
                choice.op->result == sort ? infer_call_cost(typer, call, choice) : COST_MOST;
            best = cost < best ? cost : best;
        }
    }
    if (!has_meaning) {
        return vague_cost(sort);
    }
    return best == COST_MOST ? 2 * COST_MISMATCH : best;
}

static Cost list_cost(Typer *typer, Expression *list, Sort *sort) {
    Op *empty;
    Op *link;
    if (!sort_is_list(sort, &empty, &link)) {
        return 2 * COST_MISMATCH;
    }
    Cost sum = 0;
    FOR_EACH (Expression *, element, list->elements) {
        sum = cost_add(sum, infer_cost(typer, element, link->arguments.items[0]));
    }
    return sum;
}

static Cost tuple_cost(Typer *typer, Expression *tuple, Sort *sort) {
    if (sort->kind != SORT_TUPLE ||
        sort->constructors.items[0]->arguments.count != tuple->elements.count) {
        return 2 * COST_MISMATCH;
    }
    return sum_costs(typer, tuple->elements, sort->constructors.items[0]->arguments);
}

static Cost match_cost(Typer *typer, Expression *match, Sort *sort) {
    Binder *binders = prepare_match(typer, match)->arms;
    Cost sum = 0;
    FOR_EACH (ArmSyntax, arm, match->match.arms) {
        typer_enter(typer, binders[arm_index].bindings);
        sum = cost_add(sum, infer_cost(typer, arm.body, sort));
        typer_leave(typer, binders[arm_index].bindings);
    }
    return sum;
}

static Sort *ascribed_sort(Typer *typer, const Expression *expression) {
    const SortSyntax *syntax = expression->ascription.sort;
    return syntax ? typer_read_sort(typer, syntax, false) : NULL;
}

static Cost compound_cost(Typer *typer, Expression *expression, Sort *sort) {
    switch (expression->kind) {
    case EXPRESSION_APPLY:
        return call_cost(typer, expression, sort);
    case EXPRESSION_TUPLE:
        return tuple_cost(typer, expression, sort);
    case EXPRESSION_LIST:
        return list_cost(typer, expression, sort);
    case EXPRESSION_ASCRIPTION:
    case EXPRESSION_ERROR: {
        Sort *ascribed = ascribed_sort(typer, expression);
        return ascribed ? cost_if(ascribed == sort) : vague_cost(sort);
    }
    case EXPRESSION_IF:
        return cost_add(infer_cost(typer, expression->branch.then_term, sort),
                        infer_cost(typer, expression->branch.else_term, sort));
    case EXPRESSION_LET:
    case EXPRESSION_CASE:
        return match_cost(typer, expression, sort);
    default:
        return cost_if(sort == sort_bool());
    }
}

Cost infer_cost(Typer *typer, Expression *expression, Sort *sort) {
    if (expression->kind == EXPRESSION_NUMERAL) {
        return sort_is_number(sort) ? vague_cost(sort) : COST_MISMATCH;
    }
    Binding *binding = typer_find_variable(typer, expression);
    if (binding) {
        return variable_cost(binding, sort);
    }
    Inference *inference = typer_inference(typer, expression);
    FOR_EACH (Priced, known, inference->costs) {
        if (known.sort == sort) {
            return known.cost;
        }
    }
    Cost cost = compound_cost(typer, expression, sort);
    LIST_PUSH(inference->costs, (Priced){sort, cost});
    return cost;
}

static void add_guess(SortList *guesses, Sort *sort) {
    if (sort && !has_sort(*guesses, sort)) {
        LIST_PUSH(*guesses, sort);
    }
}

void guesses_merge(SortList *guesses, SortList others) {
    FOR_EACH (Sort *, sort, others) {
        add_guess(guesses, sort);
    }
}

// The guesses that fit, or if `only_best` or none does, just the best one.
static SortList likely_guesses(Typer *typer, Expression *expression, bool only_best) {
    SortList guesses = infer_guesses(typer, expression);
    SortList likely = {0};
    Priced best = {NULL, COST_MOST + 1};
    FOR_EACH (Sort *, sort, guesses) {
        Cost cost = infer_cost(typer, expression, sort);
        best = cost < best.cost ? (Priced){sort, cost} : best;
        if (cost < COST_MISMATCH && !only_best) {
            LIST_PUSH(likely, sort);
        }
    }
    add_guess(&likely, best.sort);
    return likely;
}

// Every combination of the components' guesses. Inner tuples get one each, and so do later
// components once the combinations are many.
static SortList tuple_guesses(Typer *typer, Expression *tuple) {
    LIST(SortList) parts = {0};
    int combinations = 1;
    FOR_EACH (Expression *, element, tuple->elements) {
        LIST_PUSH(parts, likely_guesses(typer, element,
                                        combinations >= TUPLE_GUESSES_MOST ||
                                            element->kind == EXPRESSION_TUPLE));
        combinations *= LIST_LAST(parts).count;
    }
    SortList guesses = {0};
    for (int combination = 0; combination < combinations; combination++) {
        SortList components = {0};
        int rest = combination;
        FOR_EACH (SortList, part, parts) {
            LIST_PUSH(components, part.items[rest % part.count]);
            rest /= part.count;
        }
        LIST_PUSH(guesses, sort_tuple(components));
    }
    return guesses;
}

static SortList apply_guesses(Typer *typer, Expression *apply) {
    SortList guesses = {0};
    Binding *binding = typer_find_variable(typer, apply);
    if (binding) {
        add_guess(&guesses, binding->variable ? binding->variable->sort : NULL);
        guesses_merge(&guesses, binding->alternatives);
        return guesses;
    }
    ChoiceList choices = infer_choices(typer, apply);
    FOR_EACH (Choice, choice, choices) {
        if (choice.op->arguments.count == apply->apply.arguments.count) {
            add_guess(&guesses, choice.op->result);
        }
    }
    return guesses;
}

static SortList list_guesses(Typer *typer) {
    SortList guesses = {0};
    SortList declared = scope_list_sorts(typer->setting.spec);
    LIST_APPEND(guesses, declared);
    FOR_EACH (Sort *, sort, typer->setting.extra_sorts) {
        Op *empty;
        Op *link;
        add_guess(&guesses, sort_is_list(sort, &empty, &link) ? sort : NULL);
    }
    return guesses;
}

static SortList match_guesses(Typer *typer, Expression *match) {
    Binder *binders = prepare_match(typer, match)->arms;
    SortList guesses = {0};
    FOR_EACH (ArmSyntax, arm, match->match.arms) {
        typer_enter(typer, binders[arm_index].bindings);
        guesses_merge(&guesses, infer_guesses(typer, arm.body));
        typer_leave(typer, binders[arm_index].bindings);
    }
    return guesses;
}

static SortList find_guesses(Typer *typer, Expression *expression) {
    SortList guesses = {0};
    switch (expression->kind) {
    case EXPRESSION_APPLY:
        return apply_guesses(typer, expression);
    case EXPRESSION_TUPLE:
        return tuple_guesses(typer, expression);
    case EXPRESSION_LIST:
        return list_guesses(typer);
    case EXPRESSION_LET:
    case EXPRESSION_CASE:
        return match_guesses(typer, expression);
    case EXPRESSION_NUMERAL:
        add_guess(&guesses, sort_nat());
        add_guess(&guesses, sort_int());
        break;
    case EXPRESSION_ASCRIPTION:
    case EXPRESSION_ERROR:
        add_guess(&guesses, ascribed_sort(typer, expression));
        break;
    case EXPRESSION_IF:
        guesses_merge(&guesses, infer_guesses(typer, expression->branch.then_term));
        guesses_merge(&guesses, infer_guesses(typer, expression->branch.else_term));
        break;
    default:
        add_guess(&guesses, sort_bool());
        break;
    }
    return guesses;
}

SortList infer_guesses(Typer *typer, Expression *expression) {
    Inference *inference = typer_inference(typer, expression);
    if (!inference->has_guesses) {
        inference->guesses = find_guesses(typer, expression);
        inference->has_guesses = true;
    }
    return inference->guesses;
}
