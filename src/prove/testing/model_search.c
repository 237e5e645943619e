#include "prove/testing/model_search.h"

#include "prove/testing/truth.h"

enum { TERM_STEPS = 2000, GUESS_STEPS = 300 * 1000, TABLE_CHOICES = 4, MOST_CELLS = 200 };

// In the order in which they are tried: the richest first.
typedef enum Familiar {
    FAMILIAR_AT_MOST,
    FAMILIAR_BELOW,
    FAMILIAR_AT_LEAST,
    FAMILIAR_ABOVE,
    FAMILIAR_EQUAL,
    FAMILIAR_SUM,
    FAMILIAR_PRODUCT,
    FAMILIAR_MINIMUM,
    FAMILIAR_MAXIMUM,
    FAMILIAR_NEGATION,
    FAMILIAR_FIRST_UNLESS_LEAST, // a monoid that does not commute
    FAMILIAR_FIRST,
    FAMILIAR_LAST,
    FAMILIAR_LEAST, // constants: the smallest value, the next, and the last of a loose sort
    FAMILIAR_SECOND_LEAST,
    FAMILIAR_GREATEST,
    FAMILIAR_COUNT,
} Familiar;

typedef struct Choice {
    Familiar familiar;
    Model *model;
} Choice;

static bool familiar_fits(Familiar familiar, const Op *op) {
    SortList sorts = op->arguments;
    Sort *first = sorts.count > 0 ? sorts.items[0] : NULL;
    bool is_pair = sorts.count == 2 && sorts.items[1] == first;
    bool on_numbers = first && first->constructors.count == 0;
    if (familiar <= FAMILIAR_EQUAL) {
        return is_pair && op->result == sort_bool() && (on_numbers || familiar == FAMILIAR_EQUAL);
    }
    if (familiar <= FAMILIAR_MAXIMUM) {
        return is_pair && on_numbers && op->result == first;
    }
    switch (familiar) {
    case FAMILIAR_NEGATION:
        return sorts.count == 1 && on_numbers && op->result == first && first != sort_nat();
    case FAMILIAR_FIRST_UNLESS_LEAST:
        return is_pair && op->result == first;
    case FAMILIAR_FIRST:
        return op->result == first;
    case FAMILIAR_LAST:
        return sorts.count > 1 && op->result == LIST_LAST(sorts);
    case FAMILIAR_GREATEST:
        return op->result->kind == SORT_LOOSE;
    default:
        return true;
    }
}

static Value calculate(const Choice *choice, const Op *op, Number left, Number right) {
    int order = number_compare(left, right);
    Number result;
    switch (choice->familiar) {
    case FAMILIAR_AT_MOST:
        return value_of_bool(order <= 0);
    case FAMILIAR_BELOW:
        return value_of_bool(order < 0);
    case FAMILIAR_AT_LEAST:
        return value_of_bool(order >= 0);
    case FAMILIAR_ABOVE:
        return value_of_bool(order > 0);
    case FAMILIAR_MINIMUM:
        return value_of_number(order < 0 ? left : right);
    case FAMILIAR_MAXIMUM:
        return value_of_number(order > 0 ? left : right);
    case FAMILIAR_SUM:
        result = number_add(left, right);
        break;
    case FAMILIAR_PRODUCT:
        result = number_multiply(left, right);
        break;
    default:
        result = number_negate(left);
        break;
    }
    Number members = number_of(model_options(choice->model).loose_size);
    return value_of_number(op->result->kind == SORT_LOOSE ? number_modulo(result, members)
                                                          : result);
}

static Outcome call_familiar(void *context, Op *op, const Value *arguments) {
    const Choice *choice = context;
    Familiar familiar = choice->familiar;
    int last = op->arguments.count - 1;
    int wanted = familiar == FAMILIAR_GREATEST ? model_options(choice->model).loose_size : 2;
    ValueList least = sampler_smallest(model_sampler(choice->model), op->result, wanted);
    if (least.count == 0) {
        return (Outcome){.kind = OUTCOME_LOOSE, .blame.op = op};
    }
    switch (familiar) {
    case FAMILIAR_EQUAL:
        return (Outcome){.value = value_of_bool(value_equal(arguments[0], arguments[1]))};
    case FAMILIAR_FIRST_UNLESS_LEAST:
        return (Outcome){.value = arguments[value_equal(arguments[0], least.items[0])]};
    case FAMILIAR_FIRST:
        return (Outcome){.value = arguments[0]};
    case FAMILIAR_LAST:
        return (Outcome){.value = arguments[last]};
    case FAMILIAR_LEAST:
        return (Outcome){.value = least.items[0]};
    case FAMILIAR_SECOND_LEAST:
    case FAMILIAR_GREATEST:
        return (Outcome){.value = LIST_LAST(least)};
    default:
        break;
    }
    if (!value_is_number(arguments[0]) || !value_is_number(arguments[last])) {
        return (Outcome){.kind = OUTCOME_LOOSE, .blame.op = op};
    }
    return (Outcome){.value = calculate(choice, op, arguments[0].number, arguments[last].number)};
}

// The open ops of the constraints, and for each constraint how many of them it needs.
typedef struct Unknowns {
    Map ops;
    IntList needed;
} Unknowns;

static Unknowns unknowns_of(const Theory *theory) {
    Unknowns unknowns = {0};
    FOR_EACH (Formula *, constraint, theory->constraints) {
        OpList ops = loose_symbols_of(constraint).ops;
        int needed = 0;
        FOR_EACH (Op *, op, ops) {
            if (theory_leaves_open(theory, op)) {
                map_add(&unknowns.ops, op);
                int place = map_index(&unknowns.ops, op) + 1;
                needed = place > needed ? place : needed;
            }
        }
        LIST_PUSH(unknowns.needed, needed);
    }
    return unknowns;
}

typedef struct Guessing {
    const Theory *theory;
    Unknowns unknowns;
    Model *model;
    Choice *choices; // for each unknown op
    Truth wanted;
    Budget *budget;
    int most;
    ModelList *found;
    int deepest; // the most ops that have been given fitting meanings
    Model *best; // with those meanings
} Guessing;

static Op *unknown_op(const Unknowns *unknowns, int index) {
    return (Op *)unknowns->ops.entries.items[index].key;
}

// A copy of the model in which only the first `count` unknown ops have meanings.
static Model *snapshot(const Guessing *guessing, int count) {
    Model *model = model_new(guessing->theory, model_options(guessing->model));
    for (int i = 0; i < guessing->unknowns.ops.entries.count; i++) {
        Choice *choice = NEW(Choice);
        *choice = (Choice){guessing->choices[i].familiar, model};
        Meaning meaning = {i < count ? call_familiar : NULL, choice};
        model_set_meaning(model, unknown_op(&guessing->unknowns, i), meaning);
    }
    return model;
}

static bool all_hold(Model *model, const Theory *theory, Budget *budget) {
    FOR_EACH (Formula *, constraint, theory->constraints) {
        if (truth_of(model, constraint, (Assignment){0}, TERM_STEPS, budget) != TRUTH_TRUE) {
            return false;
        }
    }
    return true;
}

// Tests the constraints that the last of the first `count` ops completes.
static bool newly_hold(const Guessing *guessing, int count) {
    FOR_EACH (Formula *, constraint, guessing->theory->constraints) {
        if (guessing->unknowns.needed.items[constraint_index] == count &&
            truth_of(guessing->model, constraint, (Assignment){0}, TERM_STEPS, guessing->budget) <
                guessing->wanted) {
            return false;
        }
    }
    return true;
}

static void guess_from(Guessing *guessing, int next) {
    if (next > guessing->deepest) {
        guessing->deepest = next;
        guessing->best = snapshot(guessing, next);
    }
    if (next == guessing->unknowns.ops.entries.count) {
        // A rule may have called an op before it had its meaning, so certainty needs a second look.
        Model *model = snapshot(guessing, next);
        if (guessing->wanted < TRUTH_TRUE || all_hold(model, guessing->theory, guessing->budget)) {
            LIST_PUSH(*guessing->found, model);
        }
        return;
    }
    Op *op = unknown_op(&guessing->unknowns, next);
    model_set_meaning(guessing->model, op, (Meaning){call_familiar, &guessing->choices[next]});
    for (Familiar familiar = 0; familiar < FAMILIAR_COUNT; familiar++) {
        guessing->choices[next] = (Choice){familiar, guessing->model};
        if (guessing->found->count < guessing->most && budget_spend(guessing->budget, 1) &&
            familiar_fits(familiar, op) && newly_hold(guessing, next + 1)) {
            guess_from(guessing, next + 1);
        }
    }
}

static Model *guess(Guessing guessing, ModelOptions options) {
    guessing.unknowns = unknowns_of(guessing.theory);
    guessing.model = model_new(guessing.theory, options);
    guessing.choices = NEW_ARRAY(Choice, guessing.unknowns.ops.entries.count + 1);
    guessing.deepest = -1;
    guess_from(&guessing, 0);
    return guessing.best;
}

Model *model_guess(const Theory *theory, int loose_size) {
    Budget budget = budget_of_steps(GUESS_STEPS);
    ModelList found = {0};
    return guess((Guessing){.theory = theory,
                            .wanted = TRUTH_SEEMS_TRUE,
                            .budget = &budget,
                            .most = 1,
                            .found = &found},
                 (ModelOptions){.loose_size = loose_size});
}

// The calls that the constraints have asked for, each with the number of the result it was given.
typedef struct Table {
    const Theory *theory;
    Model *model;
    LooseCallList cells;
    IntList picks;
} Table;

// The results in turn, and after them undefined. Tells whether there is one with this number.
static bool pick_result(const Table *table, LooseCall *cell, int pick) {
    Op *op = cell->op;
    ValueList results = sampler_smallest(model_sampler(table->model), op->result, TABLE_CHOICES);
    if (pick < results.count) {
        cell->outcome = (Outcome){.value = results.items[pick]};
        return true;
    }
    cell->outcome = (Outcome){.kind = OUTCOME_UNDEFINED, .blame = {.reason = "error", .op = op}};
    return pick == results.count && !theory_says_total(table->theory, op);
}

static Outcome call_table(void *context, Op *op, const Value *arguments) {
    Table *table = context;
    LooseCall *known = loose_call_find(table->cells, op, arguments);
    if (known) {
        return known->outcome;
    }
    LooseCall cell = {.op = op,
                      .arguments = memory_copy(arguments, sizeof(Value) * op->arguments.count)};
    if (table->cells.count == MOST_CELLS || !pick_result(table, &cell, 0)) {
        return (Outcome){.kind = OUTCOME_LOOSE, .blame.op = op};
    }
    LIST_PUSH(table->cells, cell);
    LIST_PUSH(table->picks, 0);
    return cell.outcome;
}

static Table *table_new(const Theory *theory, const Unknowns *unknowns, ModelOptions options) {
    Table *table = NEW(Table);
    *table = (Table){.theory = theory, .model = model_new(theory, options)};
    for (int i = 0; i < unknowns->ops.entries.count; i++) {
        model_set_meaning(table->model, unknown_op(unknowns, i), (Meaning){call_table, table});
    }
    return table;
}

// Gives the newest cell that has another result that result, and forgets those after it.
static bool table_advance(Table *table) {
    while (table->cells.count > 0) {
        if (pick_result(table, &LIST_LAST(table->cells), ++LIST_LAST(table->picks))) {
            return true;
        }
        table->cells.count--;
        table->picks.count--;
    }
    return false;
}

// Only constraints over finitely many values can be seen to hold.
static bool has_finite_range(Model *model, Formula *constraint) {
    enum { MOST_INSTANCES = 20000 };
    ValueList rows;
    return constraint->kind != FORMULA_ALL ||
           sampler_all(model_sampler(model), samples_row_sort(constraint->quantifier.variables),
                       MOST_INSTANCES, &rows);
}

void models_find(const Theory *theory, ModelOptions options, int most, Budget *budget,
                 ModelList *models) {
    Unknowns unknowns = unknowns_of(theory);
    Table *table = table_new(theory, &unknowns, options);
    FOR_EACH (Formula *, constraint, theory->constraints) {
        if (!has_finite_range(table->model, constraint)) {
            return;
        }
    }
    most += models->count;
    Budget share = budget_within(budget, GUESS_STEPS);
    guess((Guessing){.theory = theory,
                     .wanted = TRUTH_TRUE,
                     .budget = &share,
                     .most = most,
                     .found = models},
          options);
    bool has_more = unknowns.ops.entries.count > 0;
    while (has_more && models->count < most && budget_spend(budget, 1 + table->cells.count)) {
        if (all_hold(table->model, theory, budget)) {
            Table *kept = table_new(theory, &unknowns, options);
            LIST_APPEND(kept->cells, table->cells);
            LIST_PUSH(*models, kept->model);
        }
        has_more = table_advance(table);
    }
}
