#include "eval/code.h"

#include "base/limits.h"
#include "core/program.h"
#include "core/subterms.h"

#include <string.h>

enum {
    LARGE_TERM = 200, // met again, such a term becomes a routine, so that sharing stays linear
    RETURNED = -1,    // in place of a slot: the value is the routine's result
};

typedef struct Writer {
    CodeStore *store;
    Routine *routine;
    LIST(Instruction) code;
    Map slots;   // variable or evaluated call -> slot
    int visible; // calls before this entry of `slots` may use a variable that is now hidden
    int next_slot;
} Writer;

typedef struct Binding {
    Term *term;
    int slot;
} Binding;

typedef LIST(Binding) BindingList;

// What a branch or a binder changes, to be undone after it.
typedef struct Scope {
    int entry_count;
    int visible;
    BindingList hidden;
} Scope;

// An arm in the middle of its match.
typedef struct Row {
    BindingList pending; // patterns with the slots that they must fit, the next one last
    BindingList bound;
    Term *body;
} Row;

static int write_value(Writer *writer, Term *term);
static void write_into(Writer *writer, Term *term, int target);

static int emit(Writer *writer, Instruction instruction) {
    LIST_PUSH(writer->code, instruction);
    return writer->code.count - 1;
}

static void land_jump(Writer *writer, int jump) {
    writer->code.items[jump].distance = writer->code.count - jump;
}

static int new_slots(Writer *writer, int count) {
    writer->next_slot += count;
    if (writer->next_slot > writer->routine->slot_count) {
        writer->routine->slot_count = writer->next_slot;
    }
    return writer->next_slot - count;
}

static void set_slot(Writer *writer, Term *term, int slot) {
    map_put(&writer->slots, term, (void *)(intptr_t)slot);
}

static int slot_at(const Writer *writer, int index) {
    return (int)(intptr_t)writer->slots.entries.items[index].value;
}

static Scope enter_scope(Writer *writer, BindingList bindings) {
    Scope scope = {.entry_count = writer->slots.entries.count, .visible = writer->visible};
    FOR_EACH (Binding, binding, bindings) {
        int index = map_index(&writer->slots, binding.term);
        if (index >= 0) {
            LIST_PUSH(scope.hidden, (Binding){binding.term, slot_at(writer, index)});
            writer->visible = scope.entry_count;
        }
        set_slot(writer, binding.term, binding.slot);
    }
    return scope;
}

static void leave_scope(Writer *writer, Scope scope) {
    map_truncate(&writer->slots, scope.entry_count);
    writer->visible = scope.visible;
    FOR_EACH (Binding, binding, scope.hidden) {
        set_slot(writer, binding.term, binding.slot);
    }
}

static const Blame *blame_at(const Writer *writer, Term *term, const char *reason) {
    Blame blame = {reason, writer->routine->owner,
                   definition_place(writer->routine->definition, term)};
    return memory_copy(&blame, sizeof blame);
}

// Writes one way through a test. Unless it returns, it ends with a jump that `exits` receives.
static void write_branch(Writer *writer, Term *body, BindingList bindings, int target,
                         IntList *exits) {
    int next_slot = writer->next_slot;
    Scope scope = enter_scope(writer, bindings);
    write_into(writer, body, target);
    leave_scope(writer, scope);
    writer->next_slot = next_slot;
    if (target != RETURNED) {
        LIST_PUSH(*exits, emit(writer, (Instruction){.opcode = CODE_JUMP}));
    }
}

static void bind_leading_variables(Row *row) {
    while (row->pending.count > 0 && LIST_LAST(row->pending).term->kind == TERM_VARIABLE) {
        LIST_PUSH(row->bound, LIST_POP(row->pending));
    }
}

static bool starts_with_test(Row *row, Binding test) {
    bind_leading_variables(row);
    if (row->pending.count == 0 || LIST_LAST(row->pending).slot != test.slot) {
        return false;
    }
    Term *pattern = LIST_LAST(row->pending).term;
    return pattern == test.term ||
           (term_is_constructed(pattern) && term_is_call_of(test.term, pattern->call.op));
}

static Instruction test_for(Writer *writer, Binding test) {
    Instruction instruction = {.source = test.slot};
    if (test.term->kind == TERM_NUMBER) {
        instruction.opcode = CODE_MATCH_NUMBER;
        instruction.constant = value_of_term(test.term);
    } else if (term_is_constructed(test.term)) {
        instruction.opcode = CODE_MATCH;
        instruction.op = test.term->call.op;
        instruction.count = test.term->call.count;
    } else {
        instruction.opcode = CODE_MATCH_AT_LEAST;
        instruction.constant = value_of_term(test.term->call.arguments[1]);
        instruction.count = 1;
    }
    instruction.target = new_slots(writer, instruction.count);
    return instruction;
}

// Neighbours that start with one test share it. If no row matches, the code falls through.
static void write_rows(Writer *writer, Row *rows, int count, int target, IntList *exits) {
    for (int first = 0, end = 0; first < count; first = end) {
        bind_leading_variables(&rows[first]);
        if (rows[first].pending.count == 0) {
            write_branch(writer, rows[first].body, rows[first].bound, target, exits);
            return;
        }
        int next_slot = writer->next_slot;
        Binding test = LIST_LAST(rows[first].pending);
        Instruction instruction = test_for(writer, test);
        for (; end < count && starts_with_test(&rows[end], test); end++) {
            Term *pattern = LIST_POP(rows[end].pending).term;
            for (int i = instruction.count - 1; i >= 0; i--) {
                LIST_PUSH(rows[end].pending,
                          (Binding){pattern->call.arguments[i], instruction.target + i});
            }
        }
        int jump = emit(writer, instruction);
        write_rows(writer, rows + first, end - first, target, exits);
        land_jump(writer, jump);
        writer->next_slot = next_slot;
    }
}

static const int *write_values(Writer *writer, TermList terms) {
    int *slots = memory_allocate_bytes(sizeof(int) * (size_t)terms.count);
    for (int i = 0; i < terms.count; i++) {
        slots[i] = write_value(writer, terms.items[i]);
    }
    return slots;
}

// Clauses match on the tuple of the parameters, which need not be built.
static bool matches_by_parts(Term *term) {
    bool by_parts = term_is_tuple(term_child(term, 0));
    for (int i = 1; by_parts && i < term_child_count(term); i++) {
        by_parts = term_is_tuple(term_child_pattern(term, i));
    }
    return by_parts;
}

static TermList parts_of(Term *term, bool by_parts) {
    TermList parts = by_parts ? term_arguments(term) : (TermList){0};
    if (!by_parts) {
        LIST_PUSH(parts, term);
    }
    return parts;
}

static void write_match(Writer *writer, Term *term, int target, IntList *exits) {
    bool by_parts = matches_by_parts(term);
    const int *slots = write_values(writer, parts_of(term_child(term, 0), by_parts));
    int count = term_child_count(term) - 1;
    Row *rows = NEW_ARRAY(Row, count);
    for (int i = 0; i < count; i++) {
        TermList patterns = parts_of(term_child_pattern(term, i + 1), by_parts);
        for (int part = patterns.count - 1; part >= 0; part--) {
            LIST_PUSH(rows[i].pending, (Binding){patterns.items[part], slots[part]});
        }
        rows[i].body = term_child(term, i + 1);
    }
    write_rows(writer, rows, count, target, exits);
    emit(writer,
         (Instruction){.opcode = CODE_FAIL, .blame = blame_at(writer, term, "no pattern matches")});
}

static void write_if(Writer *writer, Term *term, int target, IntList *exits) {
    int condition = write_value(writer, term->branch.condition);
    int jump = emit(
        writer,
        (Instruction){.opcode = CODE_MATCH, .source = condition, .op = term_bool(true)->call.op});
    write_branch(writer, term->branch.then_term, (BindingList){0}, target, exits);
    land_jump(writer, jump);
    write_branch(writer, term->branch.else_term, (BindingList){0}, target, exits);
}

// The slot that holds the term's value already, or -1.
static int known_slot(const Writer *writer, Term *term) {
    int index = map_index(&writer->slots, term);
    REQUIRE(index >= 0 || term->kind != TERM_VARIABLE);
    bool is_known = index >= 0 && (term->kind == TERM_VARIABLE || index >= writer->visible);
    return is_known ? slot_at(writer, index) : -1;
}

// The routine that computes the term, if a call is what does; `arguments` receives what it takes.
static Routine *routine_for(Writer *writer, Term *term, TermList *arguments) {
    bool is_met_again = term->size > LARGE_TERM && !map_add(&writer->store->written, term);
    if (is_met_again && term != writer->routine->definition->body) {
        *arguments = term_variables(term);
        Routine *routine = code_for_term(writer->store, term, *arguments);
        if (!routine->owner && writer->routine->owner) {
            Definition *placed = definition_new(*arguments, term);
            placed->span = writer->routine->definition->span;
            placed->places = writer->routine->definition->places;
            routine->definition = placed;
            routine->owner = writer->routine->owner;
        }
        return routine;
    }
    *arguments = term_arguments(term);
    return term->kind == TERM_CALL && term->call.op->kind == OP_DEFINED
               ? code_for_op(writer->store, term->call.op)
               : NULL;
}

// Returns the slot of the result. `routine` is NULL for an op without a definition.
static int write_call(Writer *writer, Term *term, Routine *routine, TermList arguments,
                      bool is_last) {
    Instruction instruction = {.count = arguments.count,
                               .operands = write_values(writer, arguments)};
    if (routine) {
        instruction.opcode = is_last ? CODE_TAIL_CALL : CODE_CALL;
        instruction.routine = routine;
    } else {
        instruction.op = term->call.op;
        instruction.opcode = instruction.op->kind == OP_CONSTRUCTOR ? CODE_CONSTRUCT
                             : instruction.op->kind == OP_PRIMITIVE ? CODE_PRIMITIVE
                                                                    : CODE_LOOSE;
        instruction.blame =
            op_is_partial_primitive(instruction.op) ? blame_at(writer, term, NULL) : NULL;
    }
    // The arguments of a call are put after its target before its frame is made.
    instruction.target = new_slots(writer, 1 + arguments.count);
    writer->next_slot = instruction.target + 1;
    emit(writer, instruction);
    if (!writer->store->keeps_every_call && !map_has(&writer->slots, term)) {
        set_slot(writer, term, instruction.target);
    }
    return instruction.target;
}

static void write_control(Writer *writer, Term *term, int target) {
    IntList exits = {0};
    if (term->kind == TERM_IF) {
        write_if(writer, term, target, &exits);
    } else if (term->kind == TERM_ERROR) {
        const Blame *blame = term->blame ? term->blame : blame_at(writer, term, "error");
        emit(writer, (Instruction){.opcode = CODE_FAIL, .blame = blame});
    } else {
        write_match(writer, term, target, &exits);
    }
    FOR_EACH (int, jump, exits) {
        land_jump(writer, jump);
    }
}

// Returns the slot of the value, which is `target` only where that saves a move. Without a
// target, a slot is found.
static int write_term(Writer *writer, Term *term, const int *target) {
    int slot = known_slot(writer, term);
    if (slot >= 0) {
        return slot;
    }
    if (term->is_value) {
        slot = new_slots(writer, 1);
        emit(writer, (Instruction){
                         .opcode = CODE_CONSTANT, .target = slot, .constant = value_of_term(term)});
        return slot;
    }
    TermList arguments;
    Routine *routine = routine_for(writer, term, &arguments);
    if (routine || term->kind == TERM_CALL) {
        bool is_last = routine && target && *target == RETURNED && !writer->store->keeps_every_call;
        slot = write_call(writer, term, routine, arguments, is_last);
        return is_last ? RETURNED : slot;
    }
    slot = target ? *target : new_slots(writer, 1);
    write_control(writer, term, slot);
    return slot;
}

static int write_value(Writer *writer, Term *term) {
    return write_term(writer, term, NULL);
}

static void write_into(Writer *writer, Term *term, int target) {
    int slot = write_term(writer, term, &target);
    if (slot != target) {
        emit(writer, (Instruction){.opcode = target == RETURNED ? CODE_RETURN : CODE_MOVE,
                                   .target = target,
                                   .source = slot});
    }
}

void code_write(CodeStore *store, Routine *routine) {
    Writer writer = {.store = store, .routine = routine};
    FOR_EACH (Term *, parameter, routine->definition->parameters) {
        set_slot(&writer, parameter, new_slots(&writer, 1));
    }
    write_into(&writer, routine->definition->body, RETURNED);
    routine->code = writer.code.items;
}

Routine *code_for_op(CodeStore *store, Op *op) {
    Routine *routine = map_get(&store->routines, op);
    if (!routine) {
        routine = NEW(Routine);
        routine->op = routine->owner = op;
        routine->definition = program_definition(store->program, op);
        map_put(&store->routines, op, routine);
    }
    return routine;
}

static bool has_parameters(const Routine *routine, TermList variables) {
    TermList parameters = routine->definition->parameters;
    return parameters.count == variables.count &&
           (variables.count == 0 ||
            memcmp(parameters.items, variables.items, sizeof(Term *) * variables.count) == 0);
}

Routine *code_for_term(CodeStore *store, Term *term, TermList variables) {
    Routine *routine = map_get(&store->routines, term);
    if (!routine || !has_parameters(routine, variables)) {
        routine = NEW(Routine);
        routine->definition = definition_new(variables, term);
        map_put(&store->routines, term, routine);
    }
    return routine;
}
