#include "eval/interpreter.h"

#include "base/limits.h"
#include "eval/code.h"
#include "eval/primitive.h"

#include <string.h>

enum { FUEL_AT_ONCE = 1024, FIRST_STACK = 256, TRACE_INDENT_MOST = 30 };

// A frame is its routine's slots. The slot before it, which will receive the result, holds the
// calling instruction meanwhile.
typedef union Slot {
    Value value;
    const Instruction *call;
} Slot;

struct Interpreter {
    InterpreterOptions options;
    CodeStore store;
    Slot *stack;
    Slot *stack_end;
    Budget *budget;
    long fuel_granted; // steps that may run before the budget is asked again
    long trace_depth;
};

Interpreter *interpreter_new(InterpreterOptions options) {
    Interpreter *interpreter = NEW(Interpreter);
    interpreter->options = options;
    interpreter->store = (CodeStore){.program = options.program, .keeps_every_call = options.trace};
    interpreter_shrink(interpreter);
    return interpreter;
}

void interpreter_shrink(Interpreter *interpreter) {
    interpreter->stack = interpreter->stack_end = NULL; // the new one may need the room
    interpreter->stack = NEW_ARRAY(Slot, FIRST_STACK);
    interpreter->stack_end = interpreter->stack + FIRST_STACK;
}

// Readies a routine to run in `frame`, and returns where that frame is now.
static Slot *make_room(Interpreter *interpreter, Routine *routine, Slot *frame) {
    if (!routine->code) {
        code_write(&interpreter->store, routine);
    }
    if (routine->slot_count <= interpreter->stack_end - frame) {
        return frame;
    }
    size_t used = (size_t)(frame - interpreter->stack);
    size_t size = (size_t)(interpreter->stack_end - interpreter->stack);
    size_t new_size = size * 2 + (size_t)routine->slot_count;
    interpreter->stack = memcpy(NEW_ARRAY(Slot, new_size), interpreter->stack, size * sizeof(Slot));
    interpreter->stack_end = interpreter->stack + new_size;
    return interpreter->stack + used;
}

// Charges what was used of the last grant, and returns the next one: 0 if there is no more.
static long refuel(Interpreter *interpreter, long fuel) {
    Budget *budget = interpreter->budget;
    bool may_go_on = budget_spend(budget, interpreter->fuel_granted - fuel);
    long most = budget && budget->steps < FUEL_AT_ONCE ? budget->steps + 1 : FUEL_AT_ONCE;
    return interpreter->fuel_granted = may_go_on ? most : 0;
}

static void trace_line(Interpreter *interpreter, const Text *line) {
    long depth = interpreter->trace_depth;
    if (depth <= TRACE_INDENT_MOST) {
        fprintf(interpreter->options.trace, "%*s%s\n", 2 * (int)depth, "", text_string(line));
    } else {
        fprintf(interpreter->options.trace, "%*s[%ld] %s\n", 2 * TRACE_INDENT_MOST, "", depth,
                text_string(line));
    }
}

static void trace_call(Interpreter *interpreter, const Op *op, const Slot *frame) {
    if (op) {
        Text line = {0};
        text_add(&line, op->name);
        for (int i = 0; i < op->arguments.count; i++) {
            text_add(&line, i == 0 ? "(" : ", ");
            value_print(&line, frame[i].value);
        }
        text_add(&line, op->arguments.count > 0 ? ")" : "");
        trace_line(interpreter, &line);
        interpreter->trace_depth++;
    }
}

static void trace_result(Interpreter *interpreter, const Op *op, Value result) {
    if (op) {
        Text line = {0};
        text_add(&line, "= ");
        value_print(&line, result);
        interpreter->trace_depth--;
        trace_line(interpreter, &line);
    }
}

static Outcome value_outcome(Value value) {
    return (Outcome){.kind = OUTCOME_VALUE, .value = value};
}

static Outcome apply_loose(Interpreter *interpreter, Op *op, const Value *arguments) {
    if (!interpreter->options.call_loose) {
        return (Outcome){.kind = OUTCOME_LOOSE, .blame.op = op};
    }
    return interpreter->options.call_loose(interpreter->options.context, op, arguments);
}

// Work beyond a step is charged here, before it is done: one product can take minutes.
static OutcomeKind apply_primitive(Interpreter *interpreter, const Op *op, Value left, Value right,
                                   Value *result, const char **reason) {
    Budget *budget = interpreter->budget;
    if (op->primitive == PRIMITIVE_EQUAL) {
        int64_t spent = budget ? budget->spent : 0;
        *result = value_of_bool(value_equal_within(left, right, budget));
        bool was_cut_short = budget && budget->spent != spent && !budget_spend(budget, 0);
        return was_cut_short ? OUTCOME_EXHAUSTED : OUTCOME_VALUE;
    }
    if (budget && !(left.number.bits & right.number.bits & 1) && value_is_number(left) &&
        value_is_number(right) &&
        !budget_spend(budget, number_limbs(left.number) + number_limbs(right.number))) {
        return OUTCOME_EXHAUSTED;
    }
    *reason = primitive_apply(op, left, right, result);
    return *reason ? OUTCOME_UNDEFINED : OUTCOME_VALUE;
}

static Outcome failure(OutcomeKind kind, const Blame *blame, const char *reason) {
    Outcome outcome = {.kind = kind, .blame = blame ? *blame : (Blame){0}};
    outcome.blame.reason = reason;
    return outcome;
}

// Each of these runs one instruction and returns the next.

static const Instruction *run_match(const Instruction *at, Slot *frame) {
    const Cell *cell = frame[at->source].value.cell;
    if (cell->constructor != at->op) {
        return at + at->distance;
    }
    for (int i = 0; i < at->count; i++) {
        frame[at->target + i].value = cell->fields[i];
    }
    return at + 1;
}

static const Instruction *run_match_number(const Instruction *at, Slot *frame) {
    Number number = frame[at->source].value.number;
    int order = number_compare(number, at->constant.number);
    if (at->opcode == CODE_MATCH_NUMBER ? order != 0 : order < 0) {
        return at + at->distance;
    }
    if (at->opcode == CODE_MATCH_AT_LEAST) {
        frame[at->target].value.number = number_subtract(number, at->constant.number);
    }
    return at + 1;
}

static const Instruction *run_construct(const Instruction *at, Slot *frame) {
    Cell *cell = cell_new(at->op, at->count);
    for (int i = 0; i < at->count; i++) {
        cell->fields[i] = frame[at->operands[i]].value;
    }
    frame[at->target].value.cell = cell;
    return at + 1;
}

// Returns where the arguments now stand.
static Slot *gather_arguments(const Instruction *at, Slot *frame) {
    Slot *arguments = frame + at->target + 1;
    for (int i = 0; i < at->count; i++) {
        arguments[i] = frame[at->operands[i]];
    }
    return arguments;
}

static Slot *enter_call(const Instruction *at, Slot *frame) {
    Slot *arguments = gather_arguments(at, frame);
    if (at->opcode == CODE_CALL) {
        frame[at->target].call = at;
        return arguments;
    }
    for (int i = 0; i < at->count; i++) {
        frame[i] = arguments[i];
    }
    return frame;
}

static Outcome run(Interpreter *interpreter, const Instruction *at, Slot *frame, long *fuel) {
    const bool is_tracing = interpreter->options.trace;
    for (;;) {
        switch (at->opcode) {
        case CODE_CONSTANT:
            frame[at->target].value = at->constant;
            at++;
            break;
        case CODE_MOVE:
            frame[at->target] = frame[at->source];
            at++;
            break;
        case CODE_CONSTRUCT:
            at = run_construct(at, frame);
            break;
        case CODE_PRIMITIVE: {
            const char *reason = NULL;
            OutcomeKind kind = apply_primitive(interpreter, at->op, frame[at->operands[0]].value,
                                               frame[at->operands[at->count - 1]].value,
                                               &frame[at->target].value, &reason);
            if (kind != OUTCOME_VALUE) {
                return failure(kind, at->blame, reason);
            }
            at++;
            break;
        }
        case CODE_LOOSE: {
            Outcome outcome = apply_loose(interpreter, at->op, &gather_arguments(at, frame)->value);
            if (outcome.kind != OUTCOME_VALUE) {
                return outcome;
            }
            frame[at++->target].value = outcome.value;
            break;
        }
        case CODE_CALL:
        case CODE_TAIL_CALL: {
            Routine *routine = at->routine;
            if (--*fuel <= 0 && (*fuel = refuel(interpreter, *fuel)) == 0) {
                return (Outcome){.kind = OUTCOME_EXHAUSTED};
            }
            frame = enter_call(at, frame);
            if (!routine->code || routine->slot_count > interpreter->stack_end - frame) {
                frame = make_room(interpreter, routine, frame);
            }
            if (is_tracing) {
                trace_call(interpreter, routine->op, frame);
            }
            at = routine->code;
            break;
        }
        case CODE_RETURN: {
            Value result = frame[at->source].value;
            at = frame[-1].call;
            if (!at) {
                return value_outcome(result);
            }
            if (is_tracing) {
                trace_result(interpreter, at->routine->op, result);
            }
            frame[-1].value = result;
            frame -= at++->target + 1;
            break;
        }
        case CODE_JUMP:
            at += at->distance;
            break;
        case CODE_MATCH:
            at = run_match(at, frame);
            break;
        case CODE_MATCH_NUMBER:
        case CODE_MATCH_AT_LEAST:
            at = run_match_number(at, frame);
            break;
        case CODE_FAIL:
            return failure(OUTCOME_UNDEFINED, at->blame, at->blame->reason);
        }
    }
}

static Outcome start(Interpreter *interpreter, Routine *routine, const Value *arguments) {
    Slot *frame = make_room(interpreter, routine, interpreter->stack + 1);
    frame[-1].call = NULL;
    for (int i = 0; i < routine->definition->parameters.count; i++) {
        frame[i].value = arguments[i];
    }
    interpreter->trace_depth = interpreter->fuel_granted = 0;
    long fuel = 0;
    Outcome outcome = run(interpreter, routine->code, frame, &fuel);
    refuel(interpreter, fuel);
    if (outcome.kind == OUTCOME_UNDEFINED && outcome.blame.op) {
        outcome.blame.op = op_source(outcome.blame.op);
    }
    return outcome;
}

Outcome interpreter_evaluate(Interpreter *interpreter, Term *term, TermList variables,
                             const Value *values, Budget *budget) {
    interpreter->budget = budget;
    return start(interpreter, code_for_term(&interpreter->store, term, variables), values);
}

Outcome interpreter_apply(Interpreter *interpreter, Op *op, const Value *arguments,
                          Budget *budget) {
    interpreter->budget = budget;
    switch (op->kind) {
    case OP_DEFINED:
        return start(interpreter, code_for_op(&interpreter->store, op), arguments);
    case OP_CONSTRUCTOR:
        return value_outcome(value_construct(op, arguments));
    case OP_LOOSE:
        return apply_loose(interpreter, op, arguments);
    case OP_PRIMITIVE: {
        Outcome outcome = {0};
        outcome.kind =
            apply_primitive(interpreter, op, arguments[0], arguments[op->arguments.count - 1],
                            &outcome.value, &outcome.blame.reason);
        return outcome;
    }
    }
    UNREACHABLE();
}
