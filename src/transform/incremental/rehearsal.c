#include "transform/incremental/rehearsal.h"

#include "base/random.h"
#include "core/subterms.h"
#include "eval/interpreter.h"
#include "eval/primitive.h"
#include "transform/function.h"
#include "transform/incremental/overlap.h"

#include <stdlib.h>

enum {
    LEAST_SIZE = 4,
    SIZE_COUNT = 14,
    HELPER_STEPS = 400,
    LIMBS_MOST = 8,
    CONSTANT_MOST = 2000 * 1000 * 1000,
    KEY_STEPS = 400,
    VARIED_ELEMENTS = 10 * 1000,
};

struct Rehearsals {
    const Group *group;
    Interpreter *interpreter;
    Random random;
    IntList constants; // that the bodies compare numbers with
    Map parts;         // the parameters that are keyed by address
    int size;
    int element_most;
    bool has_elements;
    bool is_lopsided;
};

typedef struct Memo {
    Value value;
    double calls; // negative until the call has ended
} Memo;

typedef struct Run {
    Rehearsals *rehearsals;
    Budget *budget;
    const Value *values;
    Map memos; // by a hash of the call
    int distinct;
    double most_calls; // of a call that has ended
    bool is_abandoned;
} Run;

// One call of a member.
typedef struct Activation {
    Run *run;
    Map values; // of the parameters, and of the calls made so far
    double calls;
    bool recurs;
} Activation;

static void add_constants(Rehearsals *rehearsals, Term *body) {
    TermList nodes = term_subterms(body);
    FOR_EACH (Term *, node, nodes) {
        for (int i = 0; node->sort == sort_bool() && i < term_child_count(node); i++) {
            Term *side = term_child(node, i);
            if (side->kind == TERM_NUMBER && number_is_small(side->number) &&
                labs(number_small(side->number)) > LEAST_SIZE &&
                labs(number_small(side->number)) < CONSTANT_MOST) {
                LIST_PUSH(rehearsals->constants, (int)number_small(side->number));
            }
        }
    }
}

Rehearsals *rehearsals_new(const Group *group) {
    Rehearsals *rehearsals = NEW(Rehearsals);
    *rehearsals =
        (Rehearsals){.group = group, .interpreter = interpreter_new((InterpreterOptions){0})};
    FOR_EACH (Member *, member, group->members) {
        add_constants(rehearsals, member->body);
        FOR_EACH (Term *, parameter, member->parameters) {
            if (overlap_key_kind(group, parameter) == KEY_PART) {
                map_add(&rehearsals->parts, parameter);
            }
        }
    }
    return rehearsals;
}

static Value any_value(Sort *sort) {
    Term *value = sort_is_number(sort) ? NULL : term_any_value(sort);
    return value ? value_of_term(value) : value_of_number(number_of(1));
}

static long random_argument(Rehearsals *rehearsals, bool may_be_huge) {
    Random *random = &rehearsals->random;
    int size = rehearsals->size;
    switch (random_below(random, 12)) {
    case 0:
    case 1:
        return 0;
    case 2:
    case 3:
        return 1 + random_below(random, 3);
    case 4:
    case 5:
        return size / 2;
    case 6:
        return size * 2;
    case 7:
        return may_be_huge ? (1L << size) + random_below(random, 1 << size) : size;
    case 8:
        if (rehearsals->constants.count) {
            int constant =
                rehearsals->constants.items[random_below(random, rehearsals->constants.count)];
            // Steps that subtract need a start near the constant, and those that divide far above.
            long starts[] = {(long)constant + size, (long)constant - size,
                             constant * ((1L << size) + random_below(random, 1 << size))};
            return may_be_huge ? labs(starts[random_below(random, COUNT_OF(starts))]) : size;
        }
        return size;
    default:
        return size;
    }
}

static int recursive_field_count(const Op *constructor) {
    int count = 0;
    FOR_EACH (Sort *, field, constructor->arguments) {
        count += field == constructor->result;
    }
    return count;
}

// A constructor that has fields of its own sort, or one that has none; NULL if there is none.
static Op *random_constructor(Rehearsals *rehearsals, Sort *sort, bool is_recursive) {
    OpList fitting = {0};
    FOR_EACH (Op *, constructor, sort->constructors) {
        if ((recursive_field_count(constructor) > 0) == is_recursive) {
            LIST_PUSH(fitting, constructor);
        }
    }
    return fitting.count ? fitting.items[random_below(&rehearsals->random, fitting.count)] : NULL;
}

// Data with `size` constructors that have fields of its sort, and smaller elements.
static Value random_data(Rehearsals *rehearsals, Sort *sort, int size, int depth) {
    if (sort->constructors.count == 0) {
        rehearsals->has_elements = true;
        return value_of_number(
            number_of(1 + random_below(&rehearsals->random, rehearsals->element_most)));
    }
    Op *constructor = size > 0 ? random_constructor(rehearsals, sort, true) : NULL;
    constructor = constructor ? constructor : random_constructor(rehearsals, sort, false);
    if (!constructor || depth > LEAST_SIZE) {
        return any_value(sort);
    }
    int branches = recursive_field_count(constructor);
    int left = size > 0 ? size - 1 : 0;
    Value *fields = NEW_ARRAY(Value, constructor->arguments.count + 1);
    int inner_size = branches || depth ? 1 + random_below(&rehearsals->random, 3) : size;
    FOR_EACH (Sort *, field, constructor->arguments) {
        if (field == sort) {
            // Lopsided trees are deep, which is where overlap shows.
            int share = --branches == 0 ? left : random_below(&rehearsals->random, 2) * left;
            share = branches && !rehearsals->is_lopsided ? left / 2 : share;
            left -= share;
            fields[field_index] = random_data(rehearsals, sort, share, depth);
        } else if (sort_is_number(field) && depth == 0 && sort->constructors.count == 1) {
            fields[field_index] = value_of_number(number_of(random_argument(rehearsals, true)));
        } else {
            fields[field_index] = random_data(rehearsals, field, inner_size, depth + 1);
        }
    }
    return value_construct(constructor, fields);
}

static Value random_value(Rehearsals *rehearsals, Sort *sort) {
    if (sort_is_number(sort)) {
        return value_of_number(number_of(random_argument(rehearsals, true)));
    }
    bool is_number_like = sort_is_counter(sort) || random_below(&rehearsals->random, 8) == 0;
    int size = is_number_like ? (int)random_argument(rehearsals, false) : rehearsals->size;
    return random_data(rehearsals, sort, size, 0);
}

static uint64_t hash_within(Run *run, Value value, int *steps) {
    if (value_is_number(value)) {
        return number_hash(value.number);
    }
    uint64_t hash = (uint64_t)value.cell->constructor->id;
    run->is_abandoned |= --*steps < 0 || !budget_spend(run->budget, 1);
    for (int i = 0; !run->is_abandoned && i < value.cell->constructor->arguments.count; i++) {
        hash = hash_mix(hash, hash_within(run, value.cell->fields[i], steps));
    }
    return hash;
}

static const void *call_key(Run *run, const Member *member, const Value *arguments) {
    uint64_t hash = (uint64_t)member->op->id;
    FOR_EACH (Term *, parameter, member->parameters) {
        Value argument = arguments[parameter_index];
        bool by_address = map_has(&run->rehearsals->parts, parameter) &&
                          !value_is_number(argument) &&
                          argument.cell->constructor->arguments.count > 0;
        hash = hash_mix(hash, by_address ? (uint64_t)argument.number.bits
                                         : hash_within(run, argument, &(int){KEY_STEPS}));
    }
    return (const void *)(uintptr_t)(hash | 1);
}

static Value evaluate(Activation *activation, Term *term);

static void remember(Activation *activation, Term *term, Value value) {
    map_put(&activation->values, term, value.cell);
}

static Memo call_member(Run *run, const Member *member, const Value *arguments) {
    const void *key = member->is_tabled ? call_key(run, member, arguments) : NULL;
    Memo *memo = key ? map_get(&run->memos, key) : NULL;
    if (memo) {
        run->is_abandoned |= memo->calls < 0;
        return *memo;
    }
    memo = NEW(Memo);
    memo->calls = -1;
    if (key) {
        map_put(&run->memos, key, memo);
    }
    Activation activation = {.run = run};
    FOR_EACH (Term *, parameter, member->parameters) {
        remember(&activation, parameter, arguments[parameter_index]);
    }
    Value value = evaluate(&activation, member->body);
    bool counts = member->is_tabled && activation.recurs;
    *memo = (Memo){value, activation.calls + counts};
    if (!run->is_abandoned) {
        run->distinct += counts;
        run->most_calls = memo->calls > run->most_calls ? memo->calls : run->most_calls;
    }
    return *memo;
}

static Value apply(Run *run, Op *op, const Value *arguments) {
    Value value = {0};
    if (op->kind == OP_CONSTRUCTOR) {
        return value_construct(op, arguments);
    }
    if (op->primitive == PRIMITIVE_EQUAL) {
        return value_of_bool(value_equal_within(arguments[0], arguments[1], run->budget));
    }
    if (op->kind == OP_PRIMITIVE) {
        bool fails = primitive_apply(op, arguments[0], arguments[op->arguments.count - 1], &value);
        fails = fails || (sort_is_number(op->result) && number_limbs(value.number) > LIMBS_MOST);
        return fails ? any_value(op->result) : value;
    }
    Budget budget = budget_within(run->budget, HELPER_STEPS);
    Outcome outcome = interpreter_apply(run->rehearsals->interpreter, op, arguments, &budget);
    return outcome.kind == OUTCOME_VALUE ? outcome.value : any_value(op->result);
}

static Value evaluate_call(Activation *activation, Term *term) {
    Run *run = activation->run;
    Value *arguments = NEW_ARRAY(Value, term->call.count + 1);
    for (int i = 0; i < term->call.count; i++) {
        arguments[i] = evaluate(activation, term->call.arguments[i]);
    }
    const Member *member = group_callee(run->rehearsals->group, term);
    if (run->is_abandoned || !member) {
        return run->is_abandoned ? arguments[0] : apply(run, term->call.op, arguments);
    }
    Memo memo = call_member(run, member, arguments);
    activation->calls += memo.calls;
    activation->recurs = true;
    remember(activation, term, memo.value);
    return memo.value;
}

// Once the run is abandoned, values mean nothing and nothing looks into them.
static Value evaluate(Activation *activation, Term *term) {
    Run *run = activation->run;
    run->is_abandoned |= !budget_spend(run->budget, 1);
    Value value = {.cell = map_get(&activation->values, term)};
    if (value.cell || run->is_abandoned) {
        return value;
    }
    switch (term->kind) {
    case TERM_VARIABLE:
        return run->values[terms_index(run->rehearsals->group->members.items[0]->source_parameters,
                                       term)];
    case TERM_NUMBER:
        return value_of_number(term->number);
    case TERM_IF:
        value = evaluate(activation, term->branch.condition);
        return run->is_abandoned
                   ? value
                   : evaluate(activation, term_child(term, value.cell->constructor->index ? 1 : 2));
    case TERM_CALL:
        return evaluate_call(activation, term);
    default:
        return any_value(term->sort);
    }
}

Rehearsal rehearsals_run(Rehearsals *rehearsals, Budget *budget) {
    const Member *first = rehearsals->group->members.items[0];
    rehearsals->size = LEAST_SIZE + random_below(&rehearsals->random, SIZE_COUNT);
    rehearsals->element_most =
        (int[]){3, 3, rehearsals->size, VARIED_ELEMENTS}[random_below(&rehearsals->random, 4)];
    rehearsals->has_elements = false;
    rehearsals->is_lopsided = random_below(&rehearsals->random, 2);
    Value *values = NEW_ARRAY(Value, first->source_parameters.count);
    ValueList arguments = {0};
    FOR_EACH (Term *, parameter, first->source_parameters) {
        values[parameter_index] = random_value(rehearsals, parameter->sort);
        if (terms_index(first->parameters, parameter) >= 0) {
            LIST_PUSH(arguments, values[parameter_index]);
        }
    }
    Run run = {.rehearsals = rehearsals, .budget = budget, .values = values};
    call_member(&run, first, arguments.items);
    bool is_varied = rehearsals->has_elements && rehearsals->element_most == VARIED_ELEMENTS;
    return (Rehearsal){values, is_varied, run.distinct,
                       run.distinct ? run.most_calls / run.distinct : 0, !run.is_abandoned};
}
