// From terms to blocks. Small ops are inlined on the way, and a condition leads straight to the
// branch that it selects, so `if empty?(l) then .. else head(l)` tests the list once.
#include "lower/builder.h"

#include "base/limits.h"
#include "core/subterms.h"

enum {
    MOST_BUILT_VALUE = 16, // a larger value is static data, which no op may change
    LEAST_REMEMBERED = 8,  // a smaller term is quick to translate again
    MOST_COPIED = 120,     // nodes in all copies of a shared arm; copies keep what tests have shown
    LEAST_SWITCHED = 3,
    MOST_UNFOLDED_DEPTH = 2,
};

// One use of a definition.
typedef struct Scope {
    Op *op;
    const Definition *definition;
    Map values;        // variable -> Local *
    const void *epoch; // changes when a variable takes another value
} Scope;

typedef struct Translator {
    Builder builder;
    Op *root;
    Scope *scope;
    Map leads_to_call; // Term * -> itself or NULL
    int work;
    int unfolding; // how many calls around this point were unfolded
    int effects;   // how many steps with effects there are so far
} Translator;

// Where the values of a term go.
typedef struct Outlet {
    ExitList exits;
    bool is_final; // they are returned, at most under constructors and additions
} Outlet;

// A branch that several tests lead to.
typedef struct Shared {
    int references;
    TermList variables;
    ExitList arrivals;
} Shared;

// A nest of `if`, `let` and `case` with one outlet.
typedef struct Region {
    Outlet *outlet;
    Map shared;     // Term * -> Shared *
    TermList order; // inner terms first
} Region;

static Question *translate(Translator *translator, Term *term, Outlet *outlet);
static void follow(Translator *translator, Region *region, Term *term);

static void leave(Translator *translator, Outlet *outlet, Local *value) {
    if (translator->builder.block) {
        Exit exit = {.block = translator->builder.block};
        LIST_PUSH(exit.values, value);
        LIST_PUSH(outlet->exits, exit);
        translator->builder.block = NULL;
    }
}

// The value of a term, or NULL if it never has one.
static Local *value_of(Translator *translator, Term *term) {
    Builder *builder = &translator->builder;
    if (!builder->block) {
        return NULL;
    }
    Question *repeated = NULL;
    if (term->size >= LEAST_REMEMBERED) {
        repeated = question_about(builder, translator->scope->epoch, term);
        Local *known = builder_recall(builder, repeated);
        if (known) {
            return known;
        }
    }
    Outlet outlet = {0};
    int effects = translator->effects;
    Question *call = translate(translator, term, &outlet);
    repeated = effects == translator->effects ? repeated : NULL;
    Sort *sort = term->sort;
    LocalList values = build_merge(builder, outlet.exits, (SortList){.items = &sort, .count = 1});
    Local *value = builder->block ? values.items[0] : NULL;
    builder_learn(builder, repeated, value);
    builder_learn(builder, call, value);
    return value;
}

static void name_local(Local *value, const char *name) {
    if (value->constant || value->name || string_equal(name, "_")) {
        return;
    }
    value->name = name;
    if (value->sort->kind == SORT_TUPLE && value->origin && value->origin->kind == STEP_CONSTRUCT) {
        FOR_EACH (Local *, component, value->origin->operands) {
            name_local(component, name);
        }
    }
}

static void set_variable(Scope *scope, Term *variable, Local *value) {
    Local *old = map_get(&scope->values, variable);
    if (old && old != value) {
        scope->epoch = NEW(char);
    }
    map_put(&scope->values, variable, value);
}

// Gives variables their values, and returns those that they had.
static LocalList bind(Scope *scope, TermList variables, LocalList values) {
    LocalList hidden = {0};
    FOR_EACH (Term *, variable, variables) {
        LIST_PUSH(hidden, map_get(&scope->values, variable));
        set_variable(scope, variable, values.items[variable_index]);
    }
    return hidden;
}

static void unbind(Scope *scope, TermList variables, LocalList hidden) {
    FOR_EACH (Local *, value, hidden) {
        if (value) {
            set_variable(scope, variables.items[value_index], value);
        }
    }
}

static Blame blame_at(const Translator *translator, Term *term, const char *reason) {
    const Scope *scope = translator->scope;
    Blame blame = term->kind == TERM_ERROR && term->blame ? *term->blame : (Blame){0};
    blame.reason = blame.reason ? blame.reason : reason;
    blame.op = op_source(blame.op ? blame.op : scope->op);
    if (!blame.span.source) {
        blame.span = definition_place(scope->definition, term);
    }
    if (!blame.span.source && blame.op->definition) {
        blame.span = definition_place(blame.op->definition, term);
    }
    return blame;
}

// Goes on only where the condition is false.
static bool refuse(Translator *translator, Local *condition, Term *term, const char *reason) {
    Builder *builder = &translator->builder;
    Fork fork = build_branch(builder, condition);
    builder->block = fork.yes;
    build_fail(builder, blame_at(translator, term, reason));
    builder->block = fork.no;
    return fork.no;
}

static Local *apply_partial(Translator *translator, Term *term, Local *const *operands) {
    Builder *builder = &translator->builder;
    Op *op = term->call.op;
    Local *zero = build_number(builder, number_of(0));
    if (op->primitive == PRIMITIVE_SELECT) {
        Local *is_other = build_not(builder, build_is(builder, op->constructor, operands[0]));
        return refuse(translator, is_other, term, "no pattern matches")
                   ? build_field(builder, op->constructor, op->index, operands[0])
                   : NULL;
    }
    if (op->primitive == PRIMITIVE_TO_NAT) {
        Local *is_negative = build_arithmetic(builder, OPERATION_LESS, operands[0], zero);
        return refuse(translator, is_negative, term, "to_nat of a negative number")
                   ? build_arithmetic(builder, OPERATION_ABSOLUTE, operands[0], NULL)
                   : NULL;
    }
    Local *is_zero = build_arithmetic(builder, OPERATION_SAME_NUMBER, operands[1], zero);
    Operation operation = op->primitive == PRIMITIVE_DIVIDE ? OPERATION_DIVIDE : OPERATION_MODULO;
    return refuse(translator, is_zero, term, "division by zero")
               ? build_arithmetic(builder, operation, operands[0], operands[1])
               : NULL;
}

static Local *apply_primitive(Translator *translator, Term *term, LocalList operands) {
    Builder *builder = &translator->builder;
    Op *op = term->call.op;
    Local *first = operands.items[0];
    Local *last = LIST_LAST(operands);
    switch (op->primitive) {
    case PRIMITIVE_NOT:
        return build_not(builder, first);
    case PRIMITIVE_EQUAL:
        return build_equal(builder, op->arguments.items[0], first, last);
    case PRIMITIVE_ADD:
        return build_arithmetic(builder, OPERATION_ADD, first, last);
    case PRIMITIVE_SUBTRACT:
        return build_arithmetic(
            builder, op->result == sort_nat() ? OPERATION_MONUS : OPERATION_SUBTRACT, first, last);
    case PRIMITIVE_MULTIPLY:
        return build_arithmetic(builder, OPERATION_MULTIPLY, first, last);
    case PRIMITIVE_MINIMUM:
        return build_arithmetic(builder, OPERATION_MINIMUM, first, last);
    case PRIMITIVE_MAXIMUM:
        return build_arithmetic(builder, OPERATION_MAXIMUM, first, last);
    case PRIMITIVE_LESS:
        return build_arithmetic(builder, OPERATION_LESS, first, last);
    case PRIMITIVE_GREATER:
        return build_arithmetic(builder, OPERATION_LESS, last, first);
    case PRIMITIVE_LESS_EQUAL:
        return build_not(builder, build_arithmetic(builder, OPERATION_LESS, last, first));
    case PRIMITIVE_GREATER_EQUAL:
        return build_not(builder, build_arithmetic(builder, OPERATION_LESS, first, last));
    case PRIMITIVE_SUCCESSOR:
        return build_arithmetic(builder, OPERATION_ADD, first, build_number(builder, number_of(1)));
    case PRIMITIVE_NEGATE:
        return build_arithmetic(builder, OPERATION_SUBTRACT, build_number(builder, number_of(0)),
                                first);
    case PRIMITIVE_ABSOLUTE:
        return build_arithmetic(builder, OPERATION_ABSOLUTE, first, NULL);
    case PRIMITIVE_TO_INT:
    case PRIMITIVE_AFTER:
        return last;
    case PRIMITIVE_IS:
        return build_is(builder, op->constructor, first);
    default:
        return apply_partial(translator, term, operands.items);
    }
}

static LocalList spread_arguments(Builder *builder, const Op *op, LocalList arguments) {
    LocalList words = {0};
    FOR_EACH (Sort *, sort, op->arguments) {
        build_spread(builder, sort, arguments.items[sort_index], &words);
    }
    return words;
}

static Local *add_call(Builder *builder, Op *op, LocalList words) {
    Step *step = NEW(Step);
    *step = (Step){.kind = STEP_CALL, .op = op, .operands = words};
    SortList sorts = {0};
    spread_sorts(builder->module->layouts, op->result, &sorts);
    FOR_EACH (Sort *, sort, sorts) {
        LIST_PUSH(step->results, body_add_local(builder->body, NULL, sort));
        LIST_LAST(step->results)->origin = step;
    }
    LIST_PUSH(builder->block->steps, step);
    return build_gather(builder, op->result, step->results, &(int){0});
}

static void translate_body(Translator *translator, Op *op, LocalList arguments, Outlet *outlet) {
    Scope *outer = translator->scope;
    Scope scope = {.op = op,
                   .definition = specialize_flat_definition(translator->builder.module, op),
                   .epoch = NEW(char)};
    translator->scope = &scope;
    bind(&scope, scope.definition->parameters, arguments);
    translate(translator, scope.definition->body, outlet);
    translator->scope = outer;
}

// Besides small ops, a call is unfolded where that saves building its argument.
static bool try_inlining(Translator *translator, Op *op, LocalList arguments, Outlet *outlet) {
    Module *module = translator->builder.module;
    if (!translator->root) {
        return false;
    }
    bool is_small = !module_is_recursive_call(module, translator->root, op) &&
                    module_draft(module, op)->is_inlined;
    if (!is_small && (translator->unfolding == MOST_UNFOLDED_DEPTH ||
                      !specialize_selects_small_clause(module, op, arguments))) {
        return false;
    }
    translator->unfolding += !is_small;
    translate_body(translator, op, arguments, outlet);
    translator->unfolding -= !is_small;
    return true;
}

static Question *apply_defined(Translator *translator, Op *op, LocalList arguments,
                               Outlet *outlet) {
    Builder *builder = &translator->builder;
    int effects = translator->effects;
    LocalList words = spread_arguments(builder, op, arguments);
    Question *question = question_about(builder, op, op);
    FOR_EACH (Local *, word, words) {
        question = question_with(question, word);
    }
    Local *value = builder_recall(builder, question);
    if (!value && try_inlining(translator, op, arguments, outlet)) {
        return effects == translator->effects ? question : NULL;
    }
    if (!value && module_is_recursive_call(builder->module, translator->root, op)) {
        op = specialize_call(builder->module, op, &arguments);
    }
    value = value ? value : add_call(builder, op, spread_arguments(builder, op, arguments));
    builder_learn(builder, question, value);
    leave(translator, outlet, value);
    return question;
}

static Local *apply_external(Translator *translator, Op *op, LocalList arguments) {
    Builder *builder = &translator->builder;
    Step step = {
        .kind = STEP_COMPUTE, .operation = OPERATION_EXTERNAL, .op = op, .operands = arguments};
    if (!op->external->file) {
        return arguments.items[0];
    }
    if (op->external->is_pure) {
        return build_step(builder, step, op->result);
    }
    step.kind = STEP_RUNTIME;
    translator->effects++;
    return build_new_step(builder, step, op->result);
}

static Question *apply(Translator *translator, Term *term, LocalList arguments, Outlet *outlet) {
    Op *op = term->call.op;
    if (op->external) {
        leave(translator, outlet, apply_external(translator, op, arguments));
        return NULL;
    }
    REQUIRE(op->kind != OP_LOOSE);
    if (op->kind == OP_DEFINED) {
        return apply_defined(translator, op, arguments, outlet);
    }
    leave(translator, outlet,
          op->kind == OP_CONSTRUCTOR ? build_construct(&translator->builder, op, arguments)
                                     : apply_primitive(translator, term, arguments));
    return NULL;
}

static bool is_context(Term *term) {
    return term_is_constructed(term) || term_is_primitive(term, PRIMITIVE_ADD) ||
           term_is_primitive(term, PRIMITIVE_SUCCESSOR);
}

// Whether the term's value can be that of a recursive call under constructors and additions.
static bool leads_to_call(Translator *translator, Term *term) {
    if (term->is_value || term->kind == TERM_VARIABLE || term->kind == TERM_ERROR) {
        return false;
    }
    if (term->kind == TERM_CALL && !is_context(term)) {
        return module_is_recursive_call(translator->builder.module, translator->root,
                                        term->call.op);
    }
    if (!map_has(&translator->leads_to_call, term)) {
        bool leads = false;
        for (int i = term->kind == TERM_CALL ? 0 : 1; i < term_child_count(term); i++) {
            leads = leads || leads_to_call(translator, term_child(term, i));
        }
        map_put(&translator->leads_to_call, term, leads ? term : NULL);
    }
    return map_get(&translator->leads_to_call, term);
}

// Under a constructor that is returned, the argument with the recursive call goes last, and each
// of its branches gets a constructor of its own: then the calls can become jumps.
static Question *translate_call(Translator *translator, Term *term, Outlet *outlet) {
    int last = -1;
    for (int i = 0; outlet->is_final && is_context(term) && i < term->call.count; i++) {
        last = leads_to_call(translator, term->call.arguments[i]) ? i : last;
    }
    LocalList arguments = {0};
    for (int i = 0; i < term->call.count; i++) {
        LIST_PUSH(arguments, i == last ? NULL : value_of(translator, term->call.arguments[i]));
    }
    if (!translator->builder.block) {
        return NULL;
    }
    if (last < 0) {
        return apply(translator, term, arguments, outlet);
    }
    Outlet inner = {.is_final = true};
    translate(translator, term->call.arguments[last], &inner);
    FOR_EACH (Exit, exit, inner.exits) {
        translator->builder.block = exit.block;
        arguments.items[last] = exit.values.items[0];
        apply(translator, term, arguments, outlet);
    }
    return NULL;
}

static bool is_two_valued(const Sort *sort) {
    return sort->constructors.count == 2 && sort->constructors.items[0]->arguments.count == 0 &&
           sort->constructors.items[1]->arguments.count == 0;
}

static Block *meet(Builder *builder, ExitList exits, Question *call, Op *constant) {
    build_merge(builder, exits, (SortList){0});
    builder_learn(builder, call, build_constant(builder, term_call(constant, NULL)));
    return builder->block;
}

// Tests whether a term of a sort with two constants is `constant`.
static Fork translate_test(Translator *translator, Term *term, Op *constant) {
    Builder *builder = &translator->builder;
    Op *other = term->sort->constructors.items[1 - constant->index];
    if (term_is_primitive(term, PRIMITIVE_NOT)) {
        return translate_test(translator, term->call.arguments[0], other);
    }
    if (term_is_primitive(term, PRIMITIVE_EQUAL) && term->call.arguments[1]->is_value &&
        is_two_valued(term->call.arguments[1]->sort)) {
        Fork fork =
            translate_test(translator, term->call.arguments[0], term->call.arguments[1]->call.op);
        return constant->index == 1 ? fork : (Fork){.yes = fork.no, .no = fork.yes};
    }
    Question *repeated = question_about(builder, translator->scope->epoch, term);
    Local *known = builder_recall(builder, repeated);
    if (known) {
        return build_branch(builder, build_is(builder, constant, known));
    }
    Outlet outlet = {0};
    int effects = translator->effects;
    Question *call = translate(translator, term, &outlet);
    repeated = effects == translator->effects ? repeated : NULL;
    ExitList sides[2] = {{0}, {0}};
    FOR_EACH (Exit, exit, outlet.exits) {
        builder->block = exit.block;
        builder_learn(builder, repeated, exit.values.items[0]);
        builder_learn(builder, call, exit.values.items[0]);
        Fork fork = build_branch(builder, build_is(builder, constant, exit.values.items[0]));
        if (fork.yes) {
            LIST_PUSH(sides[0], (Exit){.block = fork.yes});
        }
        if (fork.no) {
            LIST_PUSH(sides[1], (Exit){.block = fork.no});
        }
    }
    Fork fork = {0};
    fork.yes = meet(builder, sides[0], call ? call : repeated, constant);
    fork.no = meet(builder, sides[1], call ? call : repeated, other);
    return fork;
}

static bool is_control(Term *term) {
    return term->kind == TERM_IF || term->kind == TERM_LET || term->kind == TERM_CASE;
}

static void count_references(Region *region, Term *term) {
    Shared *shared = map_get(&region->shared, term);
    if (!shared) {
        shared = NEW(Shared);
        map_put(&region->shared, term, shared);
        for (int i = 1; is_control(term) && i < term_child_count(term); i++) {
            count_references(region, term_child(term, i));
        }
        LIST_PUSH(region->order, term);
    }
    shared->references++;
}

// Goes on with a branch, or waits until all the ways to it are known.
static void arrive(Translator *translator, Region *region, Block *block, Term *term) {
    translator->builder.block = block;
    if (!block) {
        return;
    }
    Shared *shared = map_get(&region->shared, term);
    if (shared->references == 1 || term->size == 1 ||
        term->size <= MOST_COPIED / shared->references) {
        follow(translator, region, term);
        return;
    }
    if (shared->arrivals.count == 0) {
        shared->variables = term_variables(term);
    }
    Exit arrival = {.block = block};
    FOR_EACH (Term *, variable, shared->variables) {
        LIST_PUSH(arrival.values, map_get(&translator->scope->values, variable));
    }
    LIST_PUSH(shared->arrivals, arrival);
}

static void follow_arm(Translator *translator, Region *region, Block *block, Local *subject,
                       Arm arm) {
    Builder *builder = &translator->builder;
    builder->block = block;
    if (!block) {
        return;
    }
    TermList variables = term_arguments(arm.pattern);
    LocalList values = {0};
    for (int i = 0; i < variables.count; i++) {
        LIST_PUSH(values, build_field(builder, arm.pattern->call.op, i, subject));
    }
    if (arm.pattern->kind == TERM_VARIABLE) {
        LIST_PUSH(variables, arm.pattern);
        LIST_PUSH(values, subject);
    }
    LocalList hidden = bind(translator->scope, variables, values);
    arrive(translator, region, block, arm.body);
    unbind(translator->scope, variables, hidden);
}

static void follow_case(Translator *translator, Region *region, Term *term, Local *subject) {
    Builder *builder = &translator->builder;
    bool is_count =
        layout_of(builder->module->layouts, term->match.subject->sort)->kind == LAYOUT_COUNT;
    ArmList arms = {0};
    OpList constructors = {0};
    for (int i = 0; i < term->match.count; i++) {
        Term *pattern = term->match.arms[i].pattern;
        if (pattern->kind == TERM_VARIABLE) {
            LIST_PUSH(arms, term->match.arms[i]);
        } else if (is_count || build_may_be(builder, subject, pattern->call.op)) {
            LIST_PUSH(arms, term->match.arms[i]);
            LIST_PUSH(constructors, pattern->call.op);
        }
    }
    if (arms.count >= LEAST_SWITCHED && !is_count) {
        BlockList blocks =
            build_switch(builder, subject, constructors, arms.count > constructors.count);
        FOR_EACH (Arm, arm, arms) {
            follow_arm(translator, region, blocks.items[arm_index], subject, arm);
        }
        return;
    }
    Block *rest = builder->block;
    for (int i = 0; rest && i < arms.count; i++) {
        Fork fork = {.yes = rest};
        builder->block = rest;
        if (i < constructors.count && (is_count || i + 1 < arms.count)) {
            fork = build_branch(builder, build_is(builder, constructors.items[i], subject));
        }
        follow_arm(translator, region, fork.yes, subject, arms.items[i]);
        rest = fork.no;
    }
    builder->block = rest;
    build_fail(builder, blame_at(translator, term, "no pattern matches"));
}

static void follow(Translator *translator, Region *region, Term *term) {
    if (!is_control(term)) {
        translate(translator, term, region->outlet);
        return;
    }
    if (term->kind == TERM_IF) {
        Fork fork = translate_test(translator, term->branch.condition, term_bool(true)->call.op);
        arrive(translator, region, fork.yes, term->branch.then_term);
        arrive(translator, region, fork.no, term->branch.else_term);
        return;
    }
    Local *value = value_of(translator, term_child(term, 0));
    if (value && term->kind == TERM_CASE) {
        follow_case(translator, region, term, value);
    } else if (value) {
        follow_arm(translator, region, translator->builder.block, value,
                   (Arm){.pattern = term->let.pattern, .body = term->let.body});
    }
}

static void translate_region(Translator *translator, Term *term, Outlet *outlet) {
    Region region = {.outlet = outlet};
    count_references(&region, term);
    follow(translator, &region, term);
    for (int i = region.order.count - 1; i >= 0; i--) {
        Shared *shared = map_get(&region.shared, region.order.items[i]);
        if (shared->arrivals.count == 0) {
            continue;
        }
        SortList sorts = {0};
        FOR_EACH (Term *, variable, shared->variables) {
            LIST_PUSH(sorts, variable->sort);
        }
        LocalList values = build_merge(&translator->builder, shared->arrivals, sorts);
        LocalList hidden = bind(translator->scope, shared->variables, values);
        follow(translator, &region, region.order.items[i]);
        unbind(translator->scope, shared->variables, hidden);
    }
    translator->builder.block = NULL;
}

// Adds the term's exits to the outlet. For a call of a defined op, returns the question that its
// value answers.
static Question *translate(Translator *translator, Term *term, Outlet *outlet) {
    Builder *builder = &translator->builder;
    translator->work++;
    if (term->is_value && (term->size > MOST_BUILT_VALUE ||
                           !layout_has_cells(builder->module->layouts, term->sort))) {
        leave(translator, outlet, build_constant(builder, term));
    } else if (term->kind == TERM_VARIABLE) {
        Local *value = map_get(&translator->scope->values, term);
        REQUIRE(value);
        name_local(value, term->variable->name);
        leave(translator, outlet, value);
    } else if (term->kind == TERM_ERROR) {
        build_fail(builder, blame_at(translator, term, "error"));
    } else if (term->kind == TERM_CALL) {
        return translate_call(translator, term, outlet);
    } else {
        translate_region(translator, term, outlet);
    }
    return NULL;
}

// A value that is known to be a constant is returned as one, which the caller then owns.
static void add_return(Builder *builder, Block *block, LocalList words) {
    builder->block = block;
    block->end.kind = END_RETURN;
    FOR_EACH (Local *, word, words) {
        Op *known = layout_has_cells(builder->module->layouts, word->sort)
                        ? build_known_constructor(builder, word)
                        : NULL;
        bool is_constant = known && known->arguments.count == 0;
        LIST_PUSH(block->end.operands,
                  is_constant ? build_constant(builder, term_call(known, NULL)) : word);
    }
}

Body *translate_definition(Module *module, Op *op, int *work) {
    Translator translator = {.builder = builder_new(module), .root = op};
    Builder *builder = &translator.builder;
    LocalList arguments = {0};
    FOR_EACH (Sort *, sort, op->arguments) {
        SortList sorts = {0};
        spread_sorts(module->layouts, sort, &sorts);
        int next = builder->block->parameters.count;
        FOR_EACH (Sort *, word, sorts) {
            LIST_PUSH(builder->block->parameters, body_add_local(builder->body, NULL, word));
        }
        LIST_PUSH(arguments, build_gather(builder, sort, builder->block->parameters, &next));
    }
    Outlet outlet = {.is_final = true};
    translate_body(&translator, op, arguments, &outlet);
    spread_sorts(module->layouts, op->result, &builder->body->results);
    FOR_EACH (Exit, exit, outlet.exits) {
        builder->block = exit.block;
        LocalList words = {0};
        build_spread(builder, op->result, exit.values.items[0], &words);
        add_return(builder, exit.block, words);
    }
    *work = translator.work;
    return builder->body;
}

Body *translate_entry(Module *module, Op *op) {
    Translator translator = {.builder = builder_new(module)};
    Builder *builder = &translator.builder;
    TermList variables = {0};
    FOR_EACH (Sort *, sort, op->arguments) {
        LIST_PUSH(variables, term_new_variable("_", sort));
        LIST_PUSH(builder->block->parameters, body_add_local(builder->body, NULL, sort));
    }
    Term *call = term_call(op, variables.items);
    translator.scope = &(Scope){.op = op, .definition = definition_new(variables, call)};
    Outlet outlet = {0};
    apply(&translator, call, builder->block->parameters, &outlet);
    LIST_PUSH(builder->body->results, op->result);
    FOR_EACH (Exit, exit, outlet.exits) {
        add_return(builder, exit.block, exit.values);
    }
    return builder->body;
}
