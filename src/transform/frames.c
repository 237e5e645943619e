#include "transform/frames.h"

#include "core/subterms.h"
#include "transform/expand.h"

// The frames that wait for a value of one sort.
typedef struct Stack {
    Sort *sort;
    Op *resume; // gives the value to the top frame
    Term *value;
    ArmList arms;
} Stack;

typedef struct Conversion {
    Op *entry;
    const Map *definitions;
    Map runs;   // Op * -> the op that takes a stack too
    Map stacks; // the sort of the value -> Stack *
    Map waits;  // Term * -> itself if it calls one of the ops, else NULL
    int frame_count;
    Revision revision;
} Conversion;

static Op *new_op(Conversion *conversion, const char *name, SortList arguments, Sort *result) {
    Op *op = op_new(name, arguments, result);
    op->origin = op_source(conversion->entry);
    op->is_private = true;
    op->span = conversion->entry->span;
    return op;
}

static Stack *stack_for(Conversion *conversion, Sort *awaited) {
    Stack *stack = map_get(&conversion->stacks, awaited);
    if (stack) {
        return stack;
    }
    Op *entry = conversion->entry;
    stack = NEW(Stack);
    map_put(&conversion->stacks, awaited, stack);
    stack->sort = sort_new(derived_name(entry, "stack", false));
    stack->sort->prefix_only = true;
    stack->value = term_new_variable("value", awaited);
    SortList arguments = terms_sorts(terms_of(stack->value));
    LIST_PUSH(arguments, stack->sort);
    stack->resume =
        new_op(conversion, derived_name(entry, "resume", true), arguments, entry->result);
    LIST_PUSH(conversion->revision.sorts, stack->sort);
    return stack;
}

static Term *add_frame(Conversion *conversion, Stack *stack, const char *suffix, TermList fields) {
    const char *name = derived_name(conversion->entry, suffix, false);
    Op *constructor = new_op(conversion, name, terms_sorts(fields), stack->sort);
    sort_add_constructor(constructor);
    return term_call(constructor, fields.items);
}

static Op *run_for(Conversion *conversion, Op *op) {
    if (!map_has(&conversion->runs, op)) {
        SortList arguments = {0};
        LIST_APPEND(arguments, op->arguments);
        LIST_PUSH(arguments, stack_for(conversion, op->result)->sort);
        const char *name = op->origin ? op->name : derived_name(op, "run", true);
        map_put(&conversion->runs, op,
                new_op(conversion, name, arguments, conversion->entry->result));
    }
    return map_get(&conversion->runs, op);
}

static bool waits(Conversion *conversion, Term *term) {
    if (!term->is_value && !map_has(&conversion->waits, term)) {
        bool found = term->kind == TERM_CALL && map_has(conversion->definitions, term->call.op);
        for (int i = 0; i < term_child_count(term) && !found; i++) {
            found = waits(conversion, term_child(term, i));
        }
        map_put(&conversion->waits, term, found ? term : NULL);
    }
    return map_get(&conversion->waits, term);
}

static Term *with_child(Term *term, int index, Term *child) {
    return term_replace_at(term, (Path){&index, 1, 1}, child);
}

static Term *convert(Conversion *conversion, Term *term, Term *pending);

// Evaluates the child at the index under a new frame, whose arm does the rest of the term.
static Term *suspend(Conversion *conversion, Term *term, int index, Term *pending) {
    Term *child = term_child(term, index);
    Stack *stack = stack_for(conversion, child->sort);
    Term *value = term_new_variable("earlier", child->sort);
    Term *rest = term->kind == TERM_LET && term->let.pattern->kind == TERM_VARIABLE
                     ? term_replace(term->let.body, term->let.pattern, value)
                     : with_child(term, index, value);
    TermList fields = {0};
    TermList variables = term_variables(rest);
    FOR_EACH (Term *, variable, variables) {
        if (variable != value) {
            LIST_PUSH(fields, variable);
        }
    }
    Term *below = term_new_variable("below", pending->sort);
    LIST_PUSH(fields, below);
    Term *frame =
        add_frame(conversion, stack, string_format("frame%d", ++conversion->frame_count), fields);
    int position = stack->arms.count;
    LIST_PUSH(stack->arms, (Arm){frame, NULL});
    Term *resumed = convert(conversion, rest, below);
    stack->arms.items[position].body = term_replace(resumed, value, stack->value);
    return convert(conversion, child, term_replace(frame, below, pending));
}

// The term, with its value handed to the pending frames.
static Term *convert(Conversion *conversion, Term *term, Term *pending) {
    if (term->kind == TERM_ERROR) {
        return term_error(conversion->entry->result, term->blame);
    }
    if (!waits(conversion, term)) {
        return TERM_APPLY(stack_for(conversion, term->sort)->resume, term, pending);
    }
    int strict_count = term->kind == TERM_CALL ? term->call.count : 1;
    int first = 0;
    while (first < strict_count && !waits(conversion, term_child(term, first))) {
        first++;
    }
    for (int i = 0; i < first && first < strict_count; i++) {
        Term *operand = term_child(term, i);
        if (!operand->is_value && operand->kind != TERM_VARIABLE) {
            Term *name = term_new_variable("v", operand->sort);
            return term_let(name, operand, convert(conversion, with_child(term, i, name), pending));
        }
    }
    if (first < strict_count) {
        return suspend(conversion, term, first, pending);
    }
    TermList children = {0};
    for (int i = 0; i < term_child_count(term); i++) {
        Term *child = term_child(term, i);
        LIST_PUSH(children, i < strict_count ? child : convert(conversion, child, pending));
    }
    if (term->kind != TERM_CALL) {
        return term_with_children(term, children.items);
    }
    LIST_PUSH(children, pending);
    return term_call(run_for(conversion, term->call.op), children.items);
}

static void define(Conversion *conversion, Op *op, TermList parameters, Term *last, Term *body) {
    TermList all = {0};
    LIST_APPEND(all, parameters);
    LIST_PUSH(all, last);
    op_define(op, definition_new(all, body));
    LIST_PUSH(conversion->revision.ops, op);
}

static bool is_called(const Conversion *conversion, const Op *op) {
    FOR_EACH (MapEntry, entry, conversion->definitions->entries) {
        if (term_calls(((const Definition *)entry.value)->body, op)) {
            return true;
        }
    }
    return false;
}

Revision frames_introduce(Op *entry, const Map *definitions) {
    Conversion conversion = {.entry = entry, .definitions = definitions};
    Stack *outermost = stack_for(&conversion, entry->result);
    Term *empty = add_frame(&conversion, outermost, "empty", (TermList){0});
    LIST_PUSH(outermost->arms, (Arm){empty, outermost->value});
    const Definition *own = map_get(definitions, entry);
    Term *start = is_called(&conversion, entry) ? term_call(entry, own->parameters.items)
                                                : term_rename_bound(own->body);
    map_put(&conversion.revision.definitions, entry,
            definition_new(own->parameters, convert(&conversion, start, empty)));
    FOR_EACH (MapEntry, run, conversion.runs.entries) {
        const Definition *definition = map_get(definitions, run.key);
        Op *op = run.value;
        Term *pending = term_new_variable("pending", LIST_LAST(op->arguments));
        define(&conversion, op, definition->parameters, pending,
               convert(&conversion, term_rename_bound(definition->body), pending));
    }
    FOR_EACH (MapEntry, known, conversion.stacks.entries) {
        const Stack *stack = known.value;
        Term *pending = term_new_variable("pending", stack->sort);
        define(&conversion, stack->resume, terms_of(stack->value), pending,
               term_case(pending, stack->arms));
    }
    return conversion.revision;
}
