#include "prove/testing/narrowing.h"

#include "prove/testing/lazy_machine.h"

enum {
    RUN_FUEL = 80 * 1000,
    MOST_RUN_FUEL = 1600 * 1000,
    RUN_STEPS = 10, // what a run costs beside its calls
    FUEL_PER_STEP = 3,
    MOST_BOUND = 200,
    RESTART_RUNS = 64,
};

// Each kind of problem has its own best order, so several searches take turns.
typedef enum Strategy {
    BY_SIZE,         // small inputs of a rich shape
    BY_DEPTH,        // long inputs under local constraints
    BY_DEPTH_AHEAD,  // the same where a later conjunct prunes better than the first
    BY_DEPTH_NARROW, // deep inputs over a few numbers
    AT_RANDOM,       // short searches under random bounds
    STRATEGY_COUNT,
} Strategy;

typedef struct Choice {
    Hole *hole;
    int tried;
    int start; // the option that was tried first
    int cost;  // of the choices up to this one
    ChoiceSet conflicts;
} Choice;

typedef struct Search {
    Narrowing *narrowing;
    Strategy strategy;
    int bound; // on the depth, or on the total cost
    int range; // of numbers
    Hole **inputs;
    LIST(Choice) trail;
    bool was_cut; // a larger bound would allow more
    bool is_over;
    int runs_left; // before a restart
    int restarts;
    int64_t spent;
    int64_t fuel;
} Search;

struct Narrowing {
    Model *model;
    TermList variables;
    LazyMachine *machine;
    Confirm confirm;
    void *context;
    Random random;
    Search searches[STRATEGY_COUNT];
};

// The formula as a boolean term that agrees with it where all is defined, or NULL.
static Term *term_of_formula(Formula *formula) {
    switch (formula->kind) {
    case FORMULA_HOLDS:
        return formula->term;
    case FORMULA_DEFINED:
        return term_equal(formula->term, formula->term);
    case FORMULA_EQUAL:
        return term_equal(formula->equation.left, formula->equation.right);
    case FORMULA_NOT: {
        Term *negated = term_of_formula(formula->negated);
        return negated ? term_not(negated) : NULL;
    }
    case FORMULA_ALL:
    case FORMULA_EXISTS:
        return NULL;
    default:
        break;
    }
    Term *left = term_of_formula(formula->pair.left);
    Term *right = term_of_formula(formula->pair.right);
    if (!left || !right) {
        return NULL;
    }
    if (formula->kind == FORMULA_AND || formula->kind == FORMULA_OR) {
        return formula->kind == FORMULA_AND ? term_and(left, right) : term_or(left, right);
    }
    return formula->kind == FORMULA_IFF ? term_equal(left, right)
                                        : term_if(left, right, term_bool(true));
}

// Every run starts from the top, so what needs no input is evaluated once, here.
static Term *fold_constants(void *context, Term *term) {
    if (term->variable_bits == 0 && !term->is_value &&
        loose_symbols_of(formula_defined(term)).sorts.count == 0) {
        Budget budget = budget_of_steps(RUN_FUEL);
        Outcome outcome = model_evaluate(context, term, (TermList){0}, NULL, &budget);
        bool is_known =
            outcome.kind == OUTCOME_VALUE && !samples_is_larger(outcome.value, RUN_FUEL);
        return is_known ? value_to_term(outcome.value, term->sort) : term;
    }
    return term->is_value || term->size > RUN_FUEL
               ? term
               : term_map_children(term, fold_constants, context);
}

static Hole **holes_new(SortList sorts, int depth) {
    Hole **holes = sorts.count > 0 ? NEW_ARRAY(Hole *, sorts.count) : NULL;
    for (int i = 0; i < sorts.count; i++) {
        holes[i] = NEW(Hole);
        *holes[i] = (Hole){.sort = sorts.items[i], .depth = depth, .level = HOLE_OPEN};
    }
    return holes;
}

static Value least_value(const Narrowing *narrowing, Sort *sort) {
    return sampler_smallest(model_sampler(narrowing->model), sort, 1).items[0];
}

static Value value_of_hole(const Narrowing *narrowing, const Hole *hole) {
    if (hole->level == HOLE_OPEN) {
        return least_value(narrowing, hole->sort);
    }
    if (hole->sort->constructors.count == 0) {
        return value_of_number(number_of(hole->number));
    }
    Op *constructor = hole->sort->constructors.items[hole->number];
    Value fields[constructor->arguments.count + 1];
    for (int i = 0; i < constructor->arguments.count; i++) {
        fields[i] = value_of_hole(narrowing, hole->fields[i]);
    }
    return value_construct(constructor, fields);
}

// Ints often stand for indexes or keys, so the slower searches leave the negative ones to the
// others.
static bool has_negatives(const Search *search, const Sort *sort) {
    return sort->kind == SORT_INT && search->strategy != BY_DEPTH_AHEAD &&
           search->strategy != BY_DEPTH_NARROW;
}

static int option_count(Search *search, const Sort *sort) {
    if (sort_is_number(sort)) {
        search->was_cut = true;
        return 1 + (has_negatives(search, sort) ? 2 : 1) * search->range;
    }
    return sort->kind == SORT_LOOSE ? model_options(search->narrowing->model).loose_size
                                    : sort->constructors.count;
}

// Puts an option into the hole and returns its cost, or -1 if the depth does not allow it.
// The first option is the simplest, and costs nothing.
static int take_option(Search *search, Hole *hole, int option) {
    Sort *sort = hole->sort;
    if (sort->constructors.count == 0) {
        hole->number =
            !has_negatives(search, sort) ? option : (option % 2 ? (option + 1) / 2 : -option / 2);
        return hole->number < 0 ? 1 - (int)hole->number : (int)hole->number;
    }
    int least = least_value(search->narrowing, sort).cell->constructor->index;
    hole->number = option == 0 ? least : option - (option <= least);
    SortList fields = sort->constructors.items[hole->number]->arguments;
    FOR_EACH (Sort *, field, fields) {
        if (!sampler_can_make(model_sampler(search->narrowing->model), field)) {
            return -1;
        }
    }
    if (option > 0 && fields.count > 0 && hole->depth >= search->bound) {
        search->was_cut = true;
        return -1;
    }
    hole->fields = holes_new(fields, hole->depth + (option > 0));
    return option > 0 && fields.count > 0;
}

// Moves the newest choice on to its next option, and tells whether there is one.
static bool next_option(Search *search) {
    Choice *choice = &LIST_LAST(search->trail);
    int before = search->trail.count > 1 ? choice[-1].cost : 0;
    int count = option_count(search, choice->hole->sort);
    while (choice->tried < count) {
        int cost = take_option(search, choice->hole, (choice->start + choice->tried++) % count);
        choice->cost = before + cost;
        if (search->strategy == BY_SIZE && choice->cost > search->bound) {
            search->was_cut = true;
            choice->conflicts = ~(ChoiceSet)0;
        } else if (cost >= 0) {
            return true;
        }
    }
    return false;
}

static bool fill_hole(void *context, Hole *hole) {
    Search *search = context;
    Random *random = &search->narrowing->random;
    bool is_shuffled = search->strategy == AT_RANDOM && random_below(random, 3) > 0;
    int start = is_shuffled ? random_below(random, option_count(search, hole->sort)) : 0;
    hole->level = search->trail.count;
    LIST_PUSH(search->trail, (Choice){.hole = hole, .start = start});
    return next_option(search);
}

// Goes back to the latest choice among the reasons that has another option.
static bool backjump(Search *search, ChoiceSet reasons) {
    while (search->trail.count > 0) {
        int level = search->trail.count - 1;
        Choice *choice = &LIST_LAST(search->trail);
        if (reasons & choice_set_of(level)) {
            choice->conflicts |= reasons;
            if (next_option(search)) {
                return true;
            }
            reasons = choice->conflicts;
        }
        choice->hole->level = HOLE_OPEN;
        search->trail.count--;
    }
    return false;
}

static void restart(Search *search) {
    Narrowing *narrowing = search->narrowing;
    search->is_over = search->strategy != AT_RANDOM && search->restarts > 0 &&
                      (!search->was_cut || search->bound >= MOST_BOUND);
    search->restarts++;
    search->bound += search->strategy == BY_SIZE ? 1 : 1 + search->bound / 8;
    search->range = search->strategy == BY_DEPTH_NARROW ? 1 + search->bound / 3 : search->bound;
    if (search->strategy == AT_RANDOM) {
        Random *random = &narrowing->random;
        search->bound = 2 + random_below(random, 2 << random_below(random, 6));
        search->range = 1 + random_below(random, 2 << random_below(random, 5));
        // Half of the searches are short, a quarter twice as long, and so on.
        search->runs_left = RESTART_RUNS * (search->restarts & -search->restarts);
    }
    SortList sorts = {0};
    FOR_EACH (Term *, variable, narrowing->variables) {
        LIST_PUSH(sorts, variable->sort);
    }
    search->inputs = holes_new(sorts, 0);
    search->trail.count = 0;
    search->was_cut = false;
}

static const Value *confirmed_values(const Search *search, Budget *budget) {
    Narrowing *narrowing = search->narrowing;
    Value *values = NEW_ARRAY(Value, narrowing->variables.count);
    for (int i = 0; i < narrowing->variables.count; i++) {
        values[i] = value_of_hole(narrowing, search->inputs[i]);
    }
    return narrowing->confirm(narrowing->context, values, budget) ? values : NULL;
}

static const Value *run_once(Search *search, Budget *budget) {
    Narrowing *narrowing = search->narrowing;
    int64_t fuel =
        search->fuel / FUEL_PER_STEP < budget->steps ? search->fuel : budget->steps * FUEL_PER_STEP;
    LazyRun run = {.inputs = search->inputs,
                   .input_count = narrowing->variables.count,
                   .fill = fill_hole,
                   .context = search,
                   .fuel = fuel,
                   .looks_ahead = search->strategy == BY_DEPTH_AHEAD};
    LazyVerdict verdict = lazy_machine_run(narrowing->machine, &run);
    budget_spend(budget, RUN_STEPS + (fuel - run.fuel) / FUEL_PER_STEP + search->trail.count);
    if (run.fuel < 0 && fuel < search->fuel) {
        return NULL;
    }
    if (run.fuel < 0 && search->trail.count == 0 && search->fuel < MOST_RUN_FUEL) {
        search->fuel *= 2;
        return NULL;
    }
    if (verdict == LAZY_FALSE || verdict == LAZY_UNDEFINED) {
        const Value *values = confirmed_values(search, budget);
        if (values) {
            return values;
        }
        run.reasons = ~(ChoiceSet)0;
    }
    if (!backjump(search, run.reasons) ||
        (search->strategy == AT_RANDOM && --search->runs_left == 0)) {
        restart(search);
    }
    return NULL;
}

Narrowing *narrowing_new(Model *model, Formula *formula, TermList variables, Confirm confirm,
                         void *context) {
    Term *term = term_of_formula(formula);
    if (!term) {
        return NULL;
    }
    term = fold_constants(model, term);
    Narrowing *narrowing = NEW(Narrowing);
    *narrowing = (Narrowing){.model = model,
                             .variables = variables,
                             .machine = lazy_machine_new(model, lazy_compile(term, variables)),
                             .confirm = confirm,
                             .context = context};
    for (Strategy strategy = 0; strategy < STRATEGY_COUNT; strategy++) {
        Search *search = &narrowing->searches[strategy];
        *search = (Search){.narrowing = narrowing, .strategy = strategy, .fuel = RUN_FUEL};
        restart(search);
    }
    return narrowing;
}

const Value *narrowing_continue(Narrowing *narrowing, Budget *budget) {
    const Value *values = NULL;
    while (!values && !budget_is_spent(budget)) {
        Search *poorest = &narrowing->searches[AT_RANDOM];
        for (Strategy strategy = 0; strategy < AT_RANDOM; strategy++) {
            Search *search = &narrowing->searches[strategy];
            poorest = !search->is_over && search->spent <= poorest->spent ? search : poorest;
        }
        int64_t before = budget->spent;
        values = run_once(poorest, budget);
        poorest->spent += budget->spent - before;
    }
    return values;
}
