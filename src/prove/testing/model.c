#include "prove/testing/model.h"

enum {
    MOST_NESTED_RULES = 64,
    RESULT_SIZE = 3,
    LARGEST_ARGUMENT = 2000,
    UNDEFINED_ONCE_IN = 3,
};

struct Model {
    const Theory *theory;
    ModelOptions options;
    Sampler *sampler;
    Map meanings; // Op * -> Meaning *
    // An interpreter cannot be entered twice, so each rule under way has its own.
    LIST(Interpreter *) interpreters;
    int depth;
    Budget *budget; // of the evaluation under way
    LooseCallList *facts;
};

Model *model_new(const Theory *theory, ModelOptions options) {
    Model *model = NEW(Model);
    *model =
        (Model){.theory = theory, .options = options, .sampler = sampler_new(options.loose_size)};
    return model;
}

ModelOptions model_options(const Model *model) {
    return model->options;
}

Sampler *model_sampler(const Model *model) {
    return model->sampler;
}

void model_set_meaning(Model *model, Op *op, Meaning meaning) {
    map_put(&model->meanings, op, memory_copy(&meaning, sizeof meaning));
}

bool model_is_plausible(const Model *model) {
    FOR_EACH (MapEntry, entry, model->meanings.entries) {
        if (!((Meaning *)entry.value)->call) {
            return false;
        }
    }
    return true;
}

bool model_is_closed(const Model *model, Sort *sort) {
    Map sorts = {0};
    map_add(&sorts, sort);
    FOR_EACH (MapEntry, entry, sorts.entries) {
        const Sort *part = entry.key;
        if (part->is_abstracted || map_has(&model->theory->closures, part)) {
            return false;
        }
        FOR_EACH (Op *, constructor, part->constructors) {
            FOR_EACH (Sort *, field, constructor->arguments) {
                map_add(&sorts, field);
            }
        }
    }
    return true;
}

void model_record(Model *model, LooseCallList *facts) {
    model->facts = facts;
}

LooseCall *loose_call_find(LooseCallList facts, const Op *op, const Value *arguments) {
    for (int i = 0; i < facts.count; i++) {
        bool is_same = facts.items[i].op == op;
        for (int j = 0; is_same && j < op->arguments.count; j++) {
            is_same = value_equal(facts.items[i].arguments[j], arguments[j]);
        }
        if (is_same) {
            return &facts.items[i];
        }
    }
    return NULL;
}

// A result that looks random, but depends on the call alone.
static Outcome call_arbitrary(Model *model, Op *op, const Value *arguments) {
    Random random = {hash_mix(model->options.seed, (uint64_t)op->id)};
    for (int i = 0; i < op->arguments.count; i++) {
        random.state = hash_mix(random.state, value_hash(arguments[i]));
    }
    if (!sampler_can_make(model->sampler, op->result)) {
        return (Outcome){.kind = OUTCOME_LOOSE, .blame.op = op};
    }
    if (model->options.is_partial && !theory_says_total(model->theory, op) &&
        random_below(&random, UNDEFINED_ONCE_IN) == 0) {
        return (Outcome){.kind = OUTCOME_UNDEFINED, .blame = {.reason = "error", .op = op}};
    }
    int size = op->result->kind == SORT_LOOSE ? model->options.loose_size : RESULT_SIZE;
    return (Outcome){.value = sampler_random(model->sampler, &random, op->result, size)};
}

static bool rule_applies(TheoryRule rule, const Value *arguments) {
    return !rule.closure || (!value_is_number(arguments[rule.position]) &&
                             arguments[rule.position].cell->constructor == rule.closure);
}

static Outcome call_rule(Model *model, TheoryRule rule, const Op *op, const Value *arguments) {
    Value values[rule.variables.count + 1];
    int count = 0;
    for (int i = 0; i < op->arguments.count; i++) {
        if (!rule.closure || i != rule.position) {
            values[count++] = arguments[i];
            continue;
        }
        for (int j = 0; j < rule.closure->arguments.count; j++) {
            values[count++] = arguments[i].cell->fields[j];
        }
    }
    return model_evaluate(model, rule.body, rule.variables, values, model->budget);
}

static Outcome call_loose(void *context, Op *op, const Value *arguments) {
    Model *model = context;
    if (map_has(&model->theory->closures, op)) {
        return (Outcome){.value = value_construct(op, arguments)};
    }
    TheoryRuleList *rules = map_get(&model->theory->rules, op);
    for (int i = 0; rules && i < rules->count; i++) {
        if (rule_applies(rules->items[i], arguments)) {
            return call_rule(model, rules->items[i], op, arguments);
        }
    }
    for (int i = 0; i < op->arguments.count; i++) {
        if (samples_is_larger(arguments[i], LARGEST_ARGUMENT)) {
            return (Outcome){.kind = OUTCOME_EXHAUSTED};
        }
    }
    Meaning *meaning = map_get(&model->meanings, op);
    if (op->is_abstracted || (meaning && !meaning->call)) {
        return (Outcome){.kind = OUTCOME_LOOSE, .blame.op = op};
    }
    Outcome outcome = meaning ? meaning->call(meaning->context, op, arguments)
                              : call_arbitrary(model, op, arguments);
    if (model->facts && !loose_call_find(*model->facts, op, arguments)) {
        const Value *kept = memory_copy(arguments, sizeof(Value) * op->arguments.count);
        LIST_PUSH(*model->facts, (LooseCall){op, kept, outcome});
    }
    return outcome;
}

static Interpreter *enter(Model *model, Budget *budget) {
    if (model->depth == model->interpreters.count) {
        LIST_PUSH(model->interpreters, interpreter_new((InterpreterOptions){
                                           .call_loose = call_loose, .context = model}));
    }
    model->budget = budget;
    return model->interpreters.items[model->depth++];
}

Outcome model_evaluate(Model *model, Term *term, TermList variables, const Value *values,
                       Budget *budget) {
    if (model->depth == MOST_NESTED_RULES) {
        return (Outcome){.kind = OUTCOME_EXHAUSTED};
    }
    Outcome outcome = interpreter_evaluate(enter(model, budget), term, variables, values, budget);
    model->depth--;
    return outcome;
}

Outcome model_apply(Model *model, Op *op, const Value *arguments, Budget *budget) {
    Outcome outcome = interpreter_apply(enter(model, budget), op, arguments, budget);
    model->depth--;
    return outcome;
}
