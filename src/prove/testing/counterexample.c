// The search for certain counterexamples. It works in rounds of growing length, and each round
// gives time to enumeration, random values and narrowing, in each model of the axioms.
#include "prove/testing/model_search.h"
#include "prove/testing/narrowing.h"
#include "prove/testing/tester.h"

enum {
    FIRST_ROUND_STEPS = 4000,
    FIRST_TERM_STEPS = 2000,
    MOST_TERM_STEPS = 2000 * 1000,
    SHRINK_STEPS = 1000 * 1000,
    MOST_ENUMERATED = 30 * 1000,
    MOST_RANDOM_SIZE = 20 * 1000,
    MOST_MODELS = 96,
    MOST_NARROWED_MODELS = 4,
    MODELS_PER_SIZE = 6,
};

typedef struct Hunt Hunt;

// The search in one model.
typedef struct Ground {
    Hunt *hunt;
    Model *model;
    int enumerated;
    bool is_exhausted; // every value has been tried, and the formula held
    bool has_doubts;   // some value gave no answer
    Narrowing *narrowing;
} Ground;

struct Hunt {
    Formula *formula;
    Question question;
    LooseSymbols symbols;
    Theory *theory;
    LIST(Ground *) grounds;
    Random random;
    int round;
    int64_t steps; // for this round
    int64_t term_steps;
    bool has_more;
};

static Truth try_values(const Ground *ground, const Value *values, Budget *budget) {
    Question question = ground->hunt->question;
    return truth_of(ground->model, question.body, (Assignment){question.variables, values},
                    ground->hunt->term_steps, budget);
}

static bool confirm(void *context, const Value *values, Budget *budget) {
    // What narrowing found must not be lost because its turn is over.
    return try_values(context, values, budget->parent) == TRUTH_FALSE;
}

static const Value *try_row(Ground *ground, Value row, Budget *budget) {
    TermList variables = ground->hunt->question.variables;
    const Value *values = variables.count > 0 ? samples_row_values(&row, variables) : &row;
    Truth truth = try_values(ground, values, budget);
    ground->has_doubts = ground->has_doubts || truth != TRUTH_TRUE;
    return truth == TRUTH_FALSE ? memory_copy(values, sizeof(Value) * variables.count) : NULL;
}

static const Value *enumerate(Ground *ground, Budget *budget) {
    TermList variables = ground->hunt->question.variables;
    int first = ground->enumerated;
    int count = 2 * first + 32;
    if (ground->enumerated >= MOST_ENUMERATED) {
        return NULL;
    }
    ValueList rows =
        sampler_smallest(model_sampler(ground->model), samples_row_sort(variables), count);
    while (ground->enumerated < rows.count && !budget_is_spent(budget)) {
        const Value *values = try_row(ground, rows.items[ground->enumerated], budget);
        if (values) {
            return values;
        }
        // A row that the end of the turn cut short is tried again, unless it took the whole turn.
        ground->enumerated += !budget_is_spent(budget) || ground->enumerated == first;
    }
    if (ground->enumerated < rows.count) {
        return NULL;
    }
    ground->is_exhausted = rows.count < count && !ground->has_doubts;
    return rows.count == count ? enumerate(ground, budget) : NULL;
}

// Mostly small; now and then near a numeral of the spec, which may be a limit on a length.
static int random_size(Hunt *hunt, const Sampler *sampler, int64_t steps) {
    ValueList constants = sampler_constants(sampler);
    if (constants.count > 0 && random_below(&hunt->random, 64) == 0) {
        Number number = constants.items[random_below(&hunt->random, constants.count)].number;
        long size = number_is_small(number) ? number_small(number) : 0;
        if (size > 0 && size <= MOST_RANDOM_SIZE && size < steps / 4) {
            return 2 * (int)size;
        }
    }
    return 2 + random_below(&hunt->random, 2 << random_below(&hunt->random, 5));
}

static const Value *try_at_random(Ground *ground, bool is_large, Budget *budget) {
    Hunt *hunt = ground->hunt;
    Sampler *sampler = model_sampler(ground->model);
    Sort *sort = samples_row_sort(hunt->question.variables);
    const Value *values = NULL;
    while (!values && !budget_is_spent(budget)) {
        int size = random_size(hunt, sampler, budget->steps);
        budget_spend(budget, size);
        Value row =
            (is_large ? sampler_random_large : sampler_random)(sampler, &hunt->random, sort, size);
        values = try_row(ground, row, budget);
    }
    return values;
}

static const Value *narrow(Ground *ground, Budget *budget) {
    Question question = ground->hunt->question;
    if (!ground->narrowing) {
        ground->narrowing =
            narrowing_new(ground->model, question.body, question.variables, confirm, ground);
    }
    return ground->narrowing ? narrowing_continue(ground->narrowing, budget) : NULL;
}

static const Value *search_ground(Ground *ground, bool narrows, int64_t steps, Budget *budget) {
    if (ground->hunt->question.variables.count == 0) {
        ground->has_doubts = false;
        const Value *values = try_row(ground, value_of_bool(true), budget);
        ground->is_exhausted = !ground->has_doubts;
        return values;
    }
    Budget share = budget_within(budget, steps / 2);
    const Value *values = enumerate(ground, &share);
    for (int large = 0; large < 2 && !values && !ground->is_exhausted; large++) {
        share = budget_within(budget, large ? steps / 4 : steps / 2);
        values = try_at_random(ground, large, &share);
    }
    if (!values && narrows && !ground->is_exhausted) {
        share = budget_within(budget, steps * (ground->hunt->round < 4 ? 1 : 4));
        values = narrow(ground, &share);
    }
    return values;
}

static const Value *shrink(const Ground *ground, const Value *found) {
    TermList variables = ground->hunt->question.variables;
    Value *values = memory_copy(found, sizeof(Value) * variables.count);
    Budget budget = budget_of_steps(SHRINK_STEPS);
    for (int i = 0, settled = 0; settled < variables.count; i = (i + 1) % variables.count) {
        Value before = values[i];
        ValueList simpler =
            sampler_shrink(model_sampler(ground->model), before, variables.items[i]->sort);
        bool has_shrunk = false;
        for (int j = 0; j < simpler.count && !has_shrunk && budget_spend(&budget, 10); j++) {
            values[i] = simpler.items[j];
            has_shrunk = try_values(ground, values, &budget) == TRUTH_FALSE;
        }
        values[i] = has_shrunk ? values[i] : before;
        settled = has_shrunk ? 0 : settled + 1;
    }
    return values;
}

static void add_ground(Hunt *hunt, Model *model) {
    FOR_EACH (Term *, variable, hunt->question.variables) {
        if (!sampler_can_make(model_sampler(model), variable->sort)) {
            return;
        }
    }
    TermList terms = formula_terms(hunt->question.body);
    FOR_EACH (Term *, term, terms) {
        sampler_add_constants(model_sampler(model), term);
    }
    Ground *ground = NEW(Ground);
    *ground = (Ground){.hunt = hunt, .model = model};
    LIST_PUSH(hunt->grounds, ground);
}

static bool has_open_ops(const Hunt *hunt) {
    FOR_EACH (Op *, op, hunt->symbols.ops) {
        if (theory_leaves_open(hunt->theory, op)) {
            return true;
        }
    }
    return false;
}

// Adds this round's models, and tells whether a later round may add more.
static bool add_models(Hunt *hunt, int64_t steps, Budget *budget) {
    static const int sizes[] = {3, 2, 1, 4, 2, 3, 6, 3};
    bool is_constrained = hunt->theory->constraints.count > 0;
    bool varies = is_constrained || has_open_ops(hunt);
    int round = hunt->round;
    if (hunt->grounds.count >= MOST_MODELS || (round > 0 && !varies && round != 3)) {
        return round < 3 && hunt->symbols.sorts.count > 0;
    }
    if (round > 0 && !varies && hunt->symbols.sorts.count == 0) {
        return false;
    }
    ModelList models = {0};
    ModelOptions options = {.loose_size =
                                varies || round == 0 ? sizes[round % COUNT_OF(sizes)] : 8};
    for (int i = 0; i <= (varies && !is_constrained ? round : 0); i++) {
        options.seed = random_next(&hunt->random);
        options.is_partial = (round + i) % 3 == 2;
        if (is_constrained) {
            Budget share = budget_within(budget, 2 * steps);
            models_find(hunt->theory, options, MODELS_PER_SIZE * (1 + round / 2), &share, &models);
        } else {
            LIST_PUSH(models, model_new(hunt->theory, options));
        }
    }
    FOR_EACH (Model *, model, models) {
        add_ground(hunt, model);
    }
    return round < 2 * COUNT_OF(sizes);
}

static Hunt *hunt_new(Tester *tester, Formula *formula) {
    Hunt *hunt = NEW(Hunt);
    *hunt = (Hunt){.formula = formula,
                   .question = question_of(formula),
                   .steps = FIRST_ROUND_STEPS,
                   .has_more = true};
    hunt->theory = theory_new(tester_relevant_axioms(tester, formula, &hunt->symbols));
    FOR_EACH (Sort *, sort, hunt->symbols.sorts) {
        hunt->has_more = hunt->has_more && !sort->is_abstracted;
    }
    return hunt;
}

static Counterexample *run_round(Hunt *hunt, Budget *budget) {
    hunt->term_steps = FIRST_TERM_STEPS + hunt->steps / 16;
    hunt->has_more = add_models(hunt, hunt->steps, budget);
    // Without variables only more steps can change the answer.
    bool can_go_on = hunt->question.variables.count > 0 || hunt->term_steps < MOST_TERM_STEPS;
    FOR_EACH (Ground *, ground, hunt->grounds) {
        bool narrows = hunt->round > 0 && ground_index < MOST_NARROWED_MODELS;
        int64_t share = hunt->steps / (ground_index == 0 ? 1 : 2 * hunt->grounds.count);
        const Value *values =
            ground->is_exhausted ? NULL : search_ground(ground, narrows, share, budget);
        if (values) {
            return counterexample_describe(ground->model, hunt->question, shrink(ground, values),
                                           hunt->symbols.sorts, hunt->term_steps);
        }
        hunt->has_more = hunt->has_more || (!ground->is_exhausted && can_go_on);
    }
    // A round that was cut short does not make the next one longer.
    hunt->steps *= hunt->term_steps < MOST_TERM_STEPS && !budget_is_spent(budget) ? 2 : 1;
    hunt->round++;
    return NULL;
}

Counterexample *counterexample_find(Tester *tester, Formula *formula, Budget *budget) {
    if (!tester->hunt || tester->hunt->formula != formula) {
        tester->hunt = hunt_new(tester, formula);
    }
    Counterexample *found = NULL;
    while (!found && tester->hunt->has_more && budget_spend(budget, 1)) {
        found = run_round(tester->hunt, budget);
    }
    tester->hunt = found ? NULL : tester->hunt;
    return found;
}
