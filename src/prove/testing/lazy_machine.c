#include "prove/testing/lazy_machine.h"

#include "base/limits.h"

enum { BLOCK_BYTES = 1 << 18, LOOK_AHEAD_FUEL = 16000, LOOSE_CALL_STEPS = 2000 };

typedef struct Thunk Thunk;

// The outermost layer of a value. A member of a loose sort is its index in `members`.
typedef struct Head {
    ChoiceSet reasons;
    long number;
    Thunk **fields;
} Head;

// Ready if it has neither code nor a hole. With code, `head.fields` is its frame.
struct Thunk {
    Head head;
    const LazyCode *code;
    Hole *hole;
};

struct LazyMachine {
    Model *model;
    const LazyFunction *function;
    ValueList members;
    LazyRun *run;
    bool is_looking_ahead;
    LazyVerdict failure; // why the last evaluation gave no value
    // Every run reuses these blocks, which the collector need not scan.
    LIST(char *) blocks;
    int blocks_used;
    size_t bytes_used;
};

static bool evaluate(LazyMachine *machine, const LazyCode *code, Thunk **frame, Head *result);

static void *allocate(LazyMachine *machine, size_t bytes) {
    bytes = (bytes + sizeof(ChoiceSet) - 1) & ~(sizeof(ChoiceSet) - 1);
    if (machine->bytes_used + bytes > BLOCK_BYTES) {
        if (machine->blocks_used == machine->blocks.count || bytes > BLOCK_BYTES) {
            LIST_PUSH(machine->blocks,
                      memory_allocate_bytes(bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES));
            machine->blocks_used = machine->blocks.count - 1;
        }
        machine->blocks_used++;
        machine->bytes_used = 0;
    }
    machine->bytes_used += bytes;
    return machine->blocks.items[machine->blocks_used - 1] + machine->bytes_used - bytes;
}

static Thunk *thunk_new(LazyMachine *machine, Thunk contents) {
    Thunk *thunk = allocate(machine, sizeof(Thunk));
    *thunk = contents;
    return thunk;
}

static Thunk *delay(LazyMachine *machine, const LazyCode *code, Thunk **frame) {
    return code->kind == LAZY_SLOT
               ? frame[code->number]
               : thunk_new(machine, (Thunk){.code = code, .head.fields = frame});
}

static Thunk **delay_children(LazyMachine *machine, const LazyCode *code, Thunk **frame, int room) {
    Thunk **thunks = allocate(machine, sizeof(Thunk *) * room);
    for (int i = 0; i < code->count; i++) {
        thunks[i] = delay(machine, code->children[i], frame);
    }
    return thunks;
}

static Thunk **delay_holes(LazyMachine *machine, Hole **holes, int count, int room) {
    Thunk **thunks = allocate(machine, sizeof(Thunk *) * room);
    for (int i = 0; i < count; i++) {
        thunks[i] = thunk_new(machine, (Thunk){.hole = holes[i]});
    }
    return thunks;
}

static bool fail(LazyMachine *machine, LazyVerdict failure) {
    machine->failure = failure;
    return false;
}

static SortList field_sorts(const Sort *sort, long number) {
    return sort->constructors.count > 0 ? sort->constructors.items[number]->arguments
                                        : (SortList){0};
}

static bool force(LazyMachine *machine, Thunk *thunk) {
    if (thunk->code) {
        Head head;
        if (!evaluate(machine, thunk->code, thunk->head.fields, &head)) {
            return false;
        }
        *thunk = (Thunk){.head = head};
    } else if (thunk->hole) {
        Hole *hole = thunk->hole;
        if (hole->level == HOLE_OPEN &&
            (machine->is_looking_ahead || !machine->run->fill(machine->run->context, hole))) {
            return fail(machine, LAZY_STOPPED);
        }
        int count = field_sorts(hole->sort, hole->number).count;
        *thunk = (Thunk){.head = {choice_set_of(hole->level), hole->number,
                                  delay_holes(machine, hole->fields, count, count)}};
    }
    return true;
}

// A difference rests only on the way down to it.
static bool compare(LazyMachine *machine, Head left, Head right, const Sort *sort, Head *result) {
    ChoiceSet own = left.reasons | right.reasons;
    *result = (Head){.reasons = own, .number = left.number == right.number};
    SortList fields = field_sorts(sort, left.number);
    for (int i = 0; i < fields.count && result->number; i++) {
        Head inner;
        if (--machine->run->fuel < 0) {
            return fail(machine, LAZY_STOPPED);
        }
        if (!force(machine, left.fields[i]) || !force(machine, right.fields[i]) ||
            !compare(machine, left.fields[i]->head, right.fields[i]->head, fields.items[i],
                     &inner)) {
            return false;
        }
        result->number = inner.number;
        result->reasons = (inner.number ? result->reasons : own) | inner.reasons;
    }
    return true;
}

static bool calculate(LazyMachine *machine, const Op *op, long left, long right, long *result) {
    const long largest = 1L << 60;
    switch (op->primitive) {
    case PRIMITIVE_NOT:
        *result = !left;
        break;
    case PRIMITIVE_ADD:
        *result = left + right;
        break;
    case PRIMITIVE_SUBTRACT:
        *result = left < right && op->result == sort_nat() ? 0 : left - right;
        break;
    case PRIMITIVE_MULTIPLY:
        if (__builtin_mul_overflow(left, right, result)) {
            return fail(machine, LAZY_STOPPED);
        }
        break;
    case PRIMITIVE_DIVIDE:
    case PRIMITIVE_MODULO:
        if (right == 0) {
            return fail(machine, LAZY_UNDEFINED);
        }
        *result = number_small((op->primitive == PRIMITIVE_DIVIDE ? number_divide : number_modulo)(
            number_of(left), number_of(right)));
        break;
    case PRIMITIVE_MINIMUM:
    case PRIMITIVE_MAXIMUM:
        *result = (left < right) == (op->primitive == PRIMITIVE_MINIMUM) ? left : right;
        break;
    case PRIMITIVE_LESS:
    case PRIMITIVE_GREATER_EQUAL:
        *result = (left < right) == (op->primitive == PRIMITIVE_LESS);
        break;
    case PRIMITIVE_GREATER:
    case PRIMITIVE_LESS_EQUAL:
        *result = (left > right) == (op->primitive == PRIMITIVE_GREATER);
        break;
    case PRIMITIVE_SUCCESSOR:
        *result = left + 1;
        break;
    case PRIMITIVE_NEGATE:
    case PRIMITIVE_ABSOLUTE:
        *result = left < 0 || op->primitive == PRIMITIVE_NEGATE ? -left : left;
        break;
    case PRIMITIVE_IS:
        *result = left == op->constructor->index;
        break;
    default:
        *result = left;
        if (op->primitive == PRIMITIVE_TO_NAT && left < 0) {
            return fail(machine, LAZY_UNDEFINED);
        }
    }
    return (-largest < *result && *result < largest) || fail(machine, LAZY_STOPPED);
}

static bool evaluate_primitive(LazyMachine *machine, const LazyCode *code, Thunk **frame,
                               Head *result) {
    const Op *op = code->op;
    Head left;
    Head right = {0};
    if (!evaluate(machine, code->children[0], frame, &left) ||
        (code->count == 2 && !evaluate(machine, code->children[1], frame, &right))) {
        return false;
    }
    if (op->primitive == PRIMITIVE_EQUAL) {
        return compare(machine, left, right, op->arguments.items[0], result);
    }
    if (op->primitive == PRIMITIVE_SELECT) {
        if (left.number != op->constructor->index) {
            return fail(machine, LAZY_UNDEFINED);
        }
        if (!force(machine, left.fields[op->index])) {
            return false;
        }
        right = left.fields[op->index]->head;
    }
    *result = right;
    result->reasons |= left.reasons;
    return op->primitive == PRIMITIVE_SELECT || op->primitive == PRIMITIVE_AFTER ||
           calculate(machine, op, left.number, right.number, &result->number);
}

static bool to_value(LazyMachine *machine, Thunk *thunk, Sort *sort, Value *value,
                     ChoiceSet *reasons) {
    if (--machine->run->fuel < 0) {
        return fail(machine, LAZY_STOPPED);
    }
    if (!force(machine, thunk)) {
        return false;
    }
    long number = thunk->head.number;
    *reasons |= thunk->head.reasons;
    if (sort->constructors.count == 0) {
        *value = sort->kind == SORT_LOOSE ? machine->members.items[number]
                                          : value_of_number(number_of(number));
        return true;
    }
    SortList sorts = field_sorts(sort, number);
    Value fields[sorts.count + 1];
    for (int i = 0; i < sorts.count; i++) {
        if (!to_value(machine, thunk->head.fields[i], sorts.items[i], &fields[i], reasons)) {
            return false;
        }
    }
    *value = value_construct(sort->constructors.items[number], fields);
    return true;
}

static bool from_value(LazyMachine *machine, Value value, const Sort *sort, Head *head) {
    *head = (Head){0};
    if (sort->kind == SORT_LOOSE) {
        while (head->number < machine->members.count &&
               !value_equal(machine->members.items[head->number], value)) {
            head->number++;
        }
        if (head->number == machine->members.count) {
            LIST_PUSH(machine->members, value);
        }
        return true;
    }
    if (value_is_number(value)) {
        head->number = number_small(value.number);
        return number_is_small(value.number) || fail(machine, LAZY_STOPPED);
    }
    head->number = value.cell->constructor->index;
    SortList sorts = value.cell->constructor->arguments;
    head->fields = allocate(machine, sizeof(Thunk *) * sorts.count);
    for (int i = 0; i < sorts.count; i++) {
        head->fields[i] = thunk_new(machine, (Thunk){0});
        if (--machine->run->fuel < 0 ||
            !from_value(machine, value.cell->fields[i], sorts.items[i], &head->fields[i]->head)) {
            return fail(machine, LAZY_STOPPED);
        }
    }
    return true;
}

static bool evaluate_loose(LazyMachine *machine, const LazyCode *code, Thunk **frame,
                           Head *result) {
    Value arguments[code->count + 1];
    ChoiceSet reasons = 0;
    for (int i = 0; i < code->count; i++) {
        if (!to_value(machine, delay(machine, code->children[i], frame),
                      code->op->arguments.items[i], &arguments[i], &reasons)) {
            return false;
        }
    }
    Budget budget = budget_of_steps(LOOSE_CALL_STEPS);
    Outcome outcome = model_apply(machine->model, code->op, arguments, &budget);
    machine->run->fuel -= 1 + budget.spent;
    if (outcome.kind != OUTCOME_VALUE) {
        return fail(machine, outcome.kind == OUTCOME_UNDEFINED ? LAZY_UNDEFINED : LAZY_STOPPED);
    }
    bool fits = from_value(machine, outcome.value, code->op->result, result);
    result->reasons = reasons;
    return fits;
}

// The condition has chosen a constant. The other branch may give the same for earlier reasons.
static void look_ahead(LazyMachine *machine, const LazyCode *other, Thunk **frame, Head *result) {
    int64_t fuel = machine->run->fuel;
    int64_t allowed = fuel < LOOK_AHEAD_FUEL ? fuel : LOOK_AHEAD_FUEL;
    machine->run->fuel = allowed;
    machine->is_looking_ahead = true;
    Head head;
    if (evaluate(machine, other, frame, &head) && head.number == result->number &&
        head.reasons < result->reasons) {
        result->reasons = head.reasons;
    }
    machine->is_looking_ahead = false;
    machine->run->fuel += fuel - allowed;
}

// An `if` with a boolean constant as one branch: `and`, `or` and their like. If the other branch
// gives that constant too, the condition is no reason.
static bool evaluate_connective(LazyMachine *machine, const LazyCode *code, Thunk **frame,
                                Head *result) {
    bool constant_if = code->children[1]->kind == LAZY_CONSTANT;
    long constant = code->children[constant_if ? 1 : 2]->number;
    const LazyCode *other = code->children[constant_if ? 2 : 1];
    Head condition;
    if (!evaluate(machine, code->children[0], frame, &condition)) {
        return machine->is_looking_ahead && evaluate(machine, other, frame, result) &&
               result->number == constant;
    }
    if (condition.number == constant_if) {
        *result = (Head){.reasons = condition.reasons, .number = constant};
        if (machine->run->looks_ahead && !machine->is_looking_ahead && condition.reasons != 0) {
            look_ahead(machine, other, frame, result);
        }
        return true;
    }
    if (!evaluate(machine, other, frame, result)) {
        return false;
    }
    result->reasons |= result->number == constant ? 0 : condition.reasons;
    return true;
}

// Code that does not end in a jump to other code.
static bool evaluate_leaf(LazyMachine *machine, const LazyCode *code, Thunk **frame, Head *result) {
    switch (code->kind) {
    case LAZY_SLOT:
        if (!force(machine, frame[code->number])) {
            return false;
        }
        *result = frame[code->number]->head;
        return true;
    case LAZY_CONSTANT:
        *result = (Head){.number = code->number};
        return true;
    case LAZY_CONSTRUCT:
        *result = (Head){0, code->number, delay_children(machine, code, frame, code->count)};
        return true;
    case LAZY_PRIMITIVE:
        return evaluate_primitive(machine, code, frame, result);
    case LAZY_LOOSE:
        return evaluate_loose(machine, code, frame, result);
    case LAZY_CONNECTIVE:
        return evaluate_connective(machine, code, frame, result);
    default:
        return fail(machine, LAZY_UNDEFINED);
    }
}

static bool evaluate(LazyMachine *machine, const LazyCode *code, Thunk **frame, Head *result) {
    ChoiceSet reasons = 0;
    for (;;) {
        if (code->kind > LAZY_CONSTANT && --machine->run->fuel < 0) {
            return fail(machine, LAZY_STOPPED);
        }
        if (code->kind == LAZY_CALL) {
            frame = delay_children(machine, code, frame, code->callee->slot_count);
            code = code->callee->body;
        } else if (code->kind == LAZY_LET) {
            frame[code->number] = delay(machine, code->children[0], frame);
            code = code->children[1];
        } else if (code->kind == LAZY_IF || code->kind == LAZY_CASE) {
            Head subject;
            if (!evaluate(machine, code->children[0], frame, &subject)) {
                return false;
            }
            reasons |= subject.reasons;
            bool is_case = code->kind == LAZY_CASE;
            for (int i = is_case ? field_sorts(code->sort, subject.number).count : 0; i-- > 0;) {
                frame[code->number + i] = subject.fields[i];
            }
            code = code->children[1 + (is_case ? subject.number : !subject.number)];
        } else if (evaluate_leaf(machine, code, frame, result)) {
            result->reasons |= reasons;
            return true;
        } else {
            return false;
        }
    }
}

LazyMachine *lazy_machine_new(Model *model, const LazyFunction *function) {
    LazyMachine *machine = NEW(LazyMachine);
    *machine = (LazyMachine){.model = model, .function = function};
    for (int i = 0; i < model_options(model).loose_size; i++) {
        LIST_PUSH(machine->members, value_of_number(number_of(i)));
    }
    return machine;
}

LazyVerdict lazy_machine_run(LazyMachine *machine, LazyRun *run) {
    machine->run = run;
    machine->members.count = model_options(machine->model).loose_size;
    machine->blocks_used = 0;
    machine->bytes_used = BLOCK_BYTES + 1;
    Thunk **frame =
        delay_holes(machine, run->inputs, run->input_count, machine->function->slot_count);
    Head result;
    if (!evaluate(machine, machine->function->body, frame, &result)) {
        run->reasons = ~(ChoiceSet)0;
        return machine->failure;
    }
    run->reasons = result.reasons;
    return result.number ? LAZY_TRUE : LAZY_FALSE;
}
