// From terms to blocks. Small ops are inlined on the way, and a condition leads straight to the
// branch that it selects, so `if empty?(l) then .. else head(l)` tests the list once.
#include "lower/translator.h"

#include "base/limits.h"
#include "core/subterms.h"

enum {
    MOST_BUILT_VALUE = 16, // a larger value is static data, which no op may change
    LEAST_REMEMBERED = 8,  // a smaller term is quick to translate again
    MOST_COPIED = 120,     // nodes in all copies of a shared arm; copies keep what tests have shown
    LEAST_SWITCHED = 3,
};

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

static void follow(Translator *translator, Region *region, Term *term);

void translate_exit(Translator *translator, Outlet *outlet, Local *value) {
    if (translator->builder.block) {
        Exit exit = {.block = translator->builder.block};
        LIST_PUSH(exit.values, value);
        LIST_PUSH(outlet->exits, exit);
        translator->builder.block = NULL;
    }
}

Local *translate_value(Translator *translator, Term *term) {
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
    Question *call = translate_term(translator, term, &outlet);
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
static LocalList bind_locals(Scope *scope, TermList variables, LocalList values) {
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

Blame translate_blame(const Translator *translator, Term *term, const char *reason) {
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

void translate_body(Translator *translator, Op *op, LocalList arguments, Outlet *outlet) {
    Scope *outer = translator->scope;
    Scope scope = {.op = op,
                   .definition = specialize_flat_definition(translator->builder.module, op),
                   .epoch = NEW(char)};
    translator->scope = &scope;
    bind_locals(&scope, scope.definition->parameters, arguments);
    translate_term(translator, scope.definition->body, outlet);
    translator->scope = outer;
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
    Question *call = translate_term(translator, term, &outlet);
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
    LocalList hidden = bind_locals(translator->scope, variables, values);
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
    build_fail(builder, translate_blame(translator, term, "no pattern matches"));
}

static void follow(Translator *translator, Region *region, Term *term) {
    if (!is_control(term)) {
        translate_term(translator, term, region->outlet);
        return;
    }
    if (term->kind == TERM_IF) {
        Fork fork = translate_test(translator, term->branch.condition, term_bool(true)->call.op);
        arrive(translator, region, fork.yes, term->branch.then_term);
        arrive(translator, region, fork.no, term->branch.else_term);
        return;
    }
    Local *value = translate_value(translator, term_child(term, 0));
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
        LocalList hidden = bind_locals(translator->scope, shared->variables, values);
        follow(translator, &region, region.order.items[i]);
        unbind(translator->scope, shared->variables, hidden);
    }
    translator->builder.block = NULL;
}

Question *translate_term(Translator *translator, Term *term, Outlet *outlet) {
    Builder *builder = &translator->builder;
    translator->work++;
    if (term->is_value && (term->size > MOST_BUILT_VALUE ||
                           !layout_has_cells(builder->module->layouts, term->sort))) {
        translate_exit(translator, outlet, build_constant(builder, term));
    } else if (term->kind == TERM_VARIABLE) {
        Local *value = map_get(&translator->scope->values, term);
        REQUIRE(value);
        name_local(value, term->variable->name);
        translate_exit(translator, outlet, value);
    } else if (term->kind == TERM_ERROR) {
        build_fail(builder, translate_blame(translator, term, "error"));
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
    translate_application(&translator, call, builder->block->parameters, &outlet);
    LIST_PUSH(builder->body->results, op->result);
    FOR_EACH (Exit, exit, outlet.exits) {
        add_return(builder, exit.block, exit.values);
    }
    return builder->body;
}
