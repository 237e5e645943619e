#include "lower/builder.h"

static const char TOPIC_CONSTRUCTOR[] = "constructor";
static const char TOPIC_EXCLUDED[] = "excluded";

static LayoutKind kind_of(Builder *builder, Sort *sort) {
    return layout_of(builder->module->layouts, sort)->kind;
}

static bool is_construction(const Local *value) {
    return (value->origin && value->origin->kind == STEP_CONSTRUCT) ||
           local_is_computed(value, OPERATION_PACK);
}

static Question *question_excluded(Builder *builder, Local *value, Op *constructor) {
    return question_with(question_about(builder, TOPIC_EXCLUDED, value), constructor);
}

Op *build_known_constructor(Builder *builder, Local *value) {
    if (value->constant) {
        return value->constant->kind == TERM_CALL ? value->constant->call.op : NULL;
    }
    if (is_construction(value)) {
        return value->origin->op;
    }
    if (value->sort->constructors.count == 1) {
        return value->sort->constructors.items[0];
    }
    return builder_recall(builder, question_about(builder, TOPIC_CONSTRUCTOR, value));
}

bool build_may_be(Builder *builder, Local *value, Op *constructor) {
    Op *known = build_known_constructor(builder, value);
    return known ? known == constructor
                 : !builder_recall(builder, question_excluded(builder, value, constructor));
}

static Local *select_field(Builder *builder, Op *constructor, int field, Local *value) {
    bool is_packed = kind_of(builder, constructor->result) == LAYOUT_PACKED;
    Step step = {.kind = is_packed ? STEP_COMPUTE : STEP_LOAD,
                 .operation = OPERATION_UNPACK,
                 .op = constructor,
                 .field = field,
                 .operands = {.items = &value, .count = 1}};
    return build_step(builder, step, constructor->arguments.items[field]);
}

// All fields are read as soon as the constructor is known, so that the cell dies early and can be
// used again. Loads that nothing needs are dropped later.
static void load_fields(Builder *builder, Op *constructor, Local *value) {
    if (kind_of(builder, constructor->result) == LAYOUT_CELLS) {
        for (int i = 0; i < constructor->arguments.count; i++) {
            select_field(builder, constructor, i, value);
        }
    }
}

// The only constructor not excluded, or NULL.
static Op *last_candidate(Builder *builder, Local *value) {
    Op *candidate = NULL;
    for (int i = value->sort->constructors.count - 1; i >= 0; i--) {
        Op *constructor = value->sort->constructors.items[i];
        if (build_may_be(builder, value, constructor)) {
            if (candidate) {
                return NULL;
            }
            candidate = constructor;
        }
    }
    return candidate;
}

void build_learn_constructor(Builder *builder, Local *value, Op *constructor, bool is_so) {
    if (!is_so) {
        builder_learn(builder, question_excluded(builder, value, constructor), constructor);
        constructor = last_candidate(builder, value);
    }
    if (constructor) {
        builder_learn(builder, question_about(builder, TOPIC_CONSTRUCTOR, value), constructor);
        load_fields(builder, constructor, value);
    }
}

// The value whose own fields these are, or NULL.
static Local *taken_apart(Op *constructor, LocalList fields) {
    Local *whole = NULL;
    FOR_EACH (Local *, field, fields) {
        Step *origin = field->origin;
        bool is_selected =
            origin && (origin->kind == STEP_LOAD || local_is_computed(field, OPERATION_UNPACK));
        if (!is_selected || origin->op != constructor || origin->field != field_index ||
            (whole && origin->operands.items[0] != whole)) {
            return NULL;
        }
        whole = origin->operands.items[0];
    }
    return whole;
}

Local *build_construct(Builder *builder, Op *constructor, LocalList fields) {
    LayoutKind kind = kind_of(builder, constructor->result);
    if (kind == LAYOUT_COUNT && fields.count == 1) {
        return build_arithmetic(builder, OPERATION_ADD, fields.items[0],
                                build_number(builder, number_of(1)));
    }
    TermList constants = {0};
    FOR_EACH (Local *, field, fields) {
        if (field->constant && kind == LAYOUT_PACKED) {
            LIST_PUSH(constants, field->constant);
        }
    }
    if (constants.count == fields.count) {
        return build_constant(builder, term_call(constructor, constants.items));
    }
    Local *whole = taken_apart(constructor, fields);
    Step step = {.kind = kind == LAYOUT_PACKED ? STEP_COMPUTE : STEP_CONSTRUCT,
                 .operation = OPERATION_PACK,
                 .op = constructor,
                 .operands = fields};
    return whole ? whole : build_step(builder, step, constructor->result);
}

static Local *build_test(Builder *builder, Operation operation, Op *op, LocalList operands) {
    Step step = {.kind = STEP_COMPUTE, .operation = operation, .op = op, .operands = operands};
    return build_decided(builder, build_step(builder, step, sort_bool()));
}

Local *build_not(Builder *builder, Local *condition) {
    condition = build_decided(builder, condition);
    if (condition->constant) {
        return build_bool(builder, condition->constant == term_bool(false));
    }
    if (local_is_computed(condition, OPERATION_NOT)) {
        return condition->origin->operands.items[0];
    }
    return build_test(builder, OPERATION_NOT, NULL, (LocalList){.items = &condition, .count = 1});
}

Local *build_is(Builder *builder, Op *constructor, Local *value) {
    Sort *sort = constructor->result;
    if (kind_of(builder, sort) == LAYOUT_COUNT) {
        Local *is_zero = build_arithmetic(builder, OPERATION_SAME_NUMBER, value,
                                          build_number(builder, number_of(0)));
        return constructor->arguments.count == 0 ? is_zero : build_not(builder, is_zero);
    }
    if (sort == sort_bool()) {
        return constructor->index == 1 ? build_decided(builder, value) : build_not(builder, value);
    }
    if (build_known_constructor(builder, value) || !build_may_be(builder, value, constructor)) {
        return build_bool(builder, build_may_be(builder, value, constructor));
    }
    // Of two constructors, a constant is the cheaper to test for.
    Op *other = sort->constructors.count == 2 ? sort->constructors.items[1 - constructor->index]
                                              : constructor;
    if (other->arguments.count == 0 && constructor->arguments.count > 0) {
        return build_not(builder, build_is(builder, other, value));
    }
    return build_test(builder, OPERATION_IS, constructor, (LocalList){.items = &value, .count = 1});
}

Local *build_field(Builder *builder, Op *constructor, int field, Local *value) {
    if (kind_of(builder, constructor->result) == LAYOUT_COUNT) {
        return build_arithmetic(builder, OPERATION_DECREASE, value,
                                build_number(builder, number_of(1)));
    }
    if (value->constant) {
        return build_constant(builder, value->constant->call.arguments[field]);
    }
    if (is_construction(value)) {
        return value->origin->operands.items[field];
    }
    if (constructor->result->constructors.count == 1) {
        load_fields(builder, constructor, value);
    }
    return select_field(builder, constructor, field, value);
}

// Tuples are compared field by field, so that comparing them needs no cells.
static Local *build_equal_fields(Builder *builder, Op *constructor, Local *left, Local *right) {
    ExitList exits = {0};
    FOR_EACH (Sort *, sort, constructor->arguments) {
        Local *same =
            build_equal(builder, sort, build_field(builder, constructor, sort_index, left),
                        build_field(builder, constructor, sort_index, right));
        Fork fork = build_branch(builder, same);
        builder->block = fork.yes;
        if (fork.no) {
            LIST_PUSH(exits, (Exit){.block = fork.no});
            LIST_PUSH(LIST_LAST(exits).values, build_bool(builder, false));
        }
        if (!fork.yes) {
            break;
        }
    }
    if (builder->block) {
        LIST_PUSH(exits, (Exit){.block = builder->block});
        LIST_PUSH(LIST_LAST(exits).values, build_bool(builder, true));
    }
    Sort *result = sort_bool();
    return build_merge(builder, exits, (SortList){.items = &result, .count = 1}).items[0];
}

Local *build_equal(Builder *builder, Sort *sort, Local *left, Local *right) {
    const Layout *layout = layout_of(builder->module->layouts, sort);
    if (layout->kind == LAYOUT_NUMBER || layout->kind == LAYOUT_COUNT) {
        return build_arithmetic(builder, OPERATION_SAME_NUMBER, left, right);
    }
    if (left == right || (left->constant && right->constant)) {
        return build_bool(builder, left == right);
    }
    Op *left_known = build_known_constructor(builder, left);
    Op *right_known = build_known_constructor(builder, right);
    if (right_known && right_known->arguments.count == 0) {
        return build_is(builder, right_known, left);
    }
    if (left_known && left_known->arguments.count == 0) {
        return build_is(builder, left_known, right);
    }
    if (layout->kind == LAYOUT_CELLS && layout->is_spread) {
        return build_equal_fields(builder, left_known, left, right);
    }
    Operation operation = layout->kind == LAYOUT_CELLS ? OPERATION_SAME_CELLS : OPERATION_SAME_WORD;
    return build_test(builder, operation, NULL,
                      (LocalList){.items = (Local *[]){left, right}, .count = 2});
}

void spread_sorts(Layouts *layouts, Sort *sort, SortList *sorts) {
    if (!layout_of(layouts, sort)->is_spread) {
        LIST_PUSH(*sorts, sort);
        return;
    }
    FOR_EACH (Sort *, field, sort->constructors.items[0]->arguments) {
        spread_sorts(layouts, field, sorts);
    }
}

void build_spread(Builder *builder, Sort *sort, Local *value, LocalList *words) {
    if (!layout_of(builder->module->layouts, sort)->is_spread) {
        LIST_PUSH(*words, value);
        return;
    }
    Op *constructor = sort->constructors.items[0];
    FOR_EACH (Sort *, field, constructor->arguments) {
        build_spread(builder, field, build_field(builder, constructor, field_index, value), words);
    }
}

Local *build_gather(Builder *builder, Sort *sort, LocalList words, int *next) {
    if (!layout_of(builder->module->layouts, sort)->is_spread) {
        return words.items[(*next)++];
    }
    Op *constructor = sort->constructors.items[0];
    LocalList fields = {0};
    FOR_EACH (Sort *, field, constructor->arguments) {
        LIST_PUSH(fields, build_gather(builder, field, words, next));
    }
    return build_construct(builder, constructor, fields);
}
