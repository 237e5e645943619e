#include "lower/builder.h"

// An answer that holds here is nearly always among the latest, since while it holds no other is
// recorded. Missing an older one costs only a repeated step.
enum { ANSWERS_SEARCHED = 32 };

typedef struct Answer {
    Block *block;
    const void *value;
} Answer;

struct Question {
    Map details;
    LIST(Answer) answers;
};

static const char TOPIC_TRUTH[] = "truth";
static const char TOPIC_STEP[] = "step";

Builder builder_in(Module *module, Body *body, Block *block) {
    return (Builder){.module = module, .body = body, .block = block, .questions = NEW(Question)};
}

Builder builder_new(Module *module) {
    Body *body = NEW(Body);
    return builder_in(module, body, body_add_block(body, NULL));
}

Question *question_with(Question *question, const void *detail) {
    Question *next = map_get(&question->details, detail);
    if (!next) {
        next = NEW(Question);
        map_put(&question->details, detail, next);
    }
    return next;
}

Question *question_about(Builder *builder, const void *topic, const void *subject) {
    return question_with(question_with(builder->questions, topic), subject);
}

void builder_learn(Builder *builder, Question *question, const void *answer) {
    if (question && builder->block && builder_recall(builder, question) != answer) {
        LIST_PUSH(question->answers, (Answer){.block = builder->block, .value = answer});
    }
}

void *builder_recall(const Builder *builder, const Question *question) {
    int count = question->answers.count;
    for (int i = count - 1; i >= 0 && i >= count - ANSWERS_SEARCHED; i--) {
        if (block_dominates(question->answers.items[i].block, builder->block)) {
            return (void *)question->answers.items[i].value;
        }
    }
    return NULL;
}

Local *build_constant(Builder *builder, Term *value) {
    if (layout_has_numbers(builder->module->layouts, value->sort)) {
        Number number = layout_number(value);
        value = term_number(number, number_sign(number) < 0 ? sort_int() : sort_nat());
    }
    Local *local = map_get(&builder->module->constants, value);
    if (!local) {
        local = NEW(Local);
        *local = (Local){.id = -1, .sort = value->sort, .constant = value};
        map_put(&builder->module->constants, value, local);
    }
    return local;
}

Local *build_number(Builder *builder, Number number) {
    return build_constant(builder, term_number(number, sort_int()));
}

Local *build_bool(Builder *builder, bool truth) {
    return build_constant(builder, term_bool(truth));
}

static Question *question_of_step(Builder *builder, const Step *step) {
    uintptr_t what = (uintptr_t)step->field << 16 | step->operation << 8 | step->kind;
    Question *question = question_about(builder, TOPIC_STEP, (const void *)(what * 2 + 1));
    if (step->op) {
        question = question_with(question, step->op);
    }
    FOR_EACH (Local *, operand, step->operands) {
        question = question_with(question, operand);
    }
    return question;
}

Local *build_new_step(Builder *builder, Step step, Sort *sort) {
    Local *result = body_add_local(builder->body, NULL, sort);
    result->origin = memory_copy(&step, sizeof step);
    result->origin->operands = (LocalList){0};
    LIST_APPEND(result->origin->operands, step.operands);
    LIST_PUSH(result->origin->results, result);
    LIST_PUSH(builder->block->steps, result->origin);
    return result;
}

Local *build_step(Builder *builder, Step step, Sort *sort) {
    Question *question = question_of_step(builder, &step);
    Local *result = builder_recall(builder, question);
    if (!result) {
        result = build_new_step(builder, step, sort);
        builder_learn(builder, question, result);
    }
    return result;
}

Local *build_decided(Builder *builder, Local *condition) {
    Local *truth = builder_recall(builder, question_about(builder, TOPIC_TRUTH, condition));
    return truth ? truth : condition;
}

static Block *open_side(Builder *builder, Block *from, Local *condition, bool truth) {
    builder->block = body_add_block(builder->body, from);
    LIST_PUSH(from->end.targets, builder->block);
    builder_learn(builder, question_about(builder, TOPIC_TRUTH, condition),
                  build_bool(builder, truth));
    Step *origin = condition->origin;
    if (local_is_computed(condition, OPERATION_IS)) {
        build_learn_constructor(builder, origin->operands.items[0], origin->op, truth);
    } else if (origin && origin->kind == STEP_COMPUTE) {
        build_learn_comparison(builder, origin, truth);
    }
    return builder->block;
}

Fork build_branch(Builder *builder, Local *condition) {
    if (local_is_computed(condition, OPERATION_NOT)) {
        Fork fork = build_branch(builder, condition->origin->operands.items[0]);
        return (Fork){.yes = fork.no, .no = fork.yes};
    }
    Block *from = builder->block;
    condition = build_decided(builder, condition);
    Fork fork = {0};
    if (condition->constant) {
        *(condition->constant == term_bool(true) ? &fork.yes : &fork.no) = from;
    } else {
        from->end.kind = END_IF;
        LIST_PUSH(from->end.operands, condition);
        fork.yes = open_side(builder, from, condition, true);
        fork.no = open_side(builder, from, condition, false);
    }
    builder->block = NULL;
    return fork;
}

BlockList build_switch(Builder *builder, Local *subject, OpList constructors, bool has_others) {
    Block *from = builder->block;
    from->end = (End){.kind = END_SWITCH, .constructors = constructors};
    LIST_PUSH(from->end.operands, subject);
    FOR_EACH (Op *, constructor, constructors) {
        builder->block = body_add_block(builder->body, from);
        LIST_PUSH(from->end.targets, builder->block);
        build_learn_constructor(builder, subject, constructor, true);
    }
    if (has_others) {
        builder->block = body_add_block(builder->body, from);
        LIST_PUSH(from->end.targets, builder->block);
        FOR_EACH (Op *, constructor, constructors) {
            build_learn_constructor(builder, subject, constructor, false);
        }
    }
    builder->block = NULL;
    return from->end.targets;
}

void build_fail(Builder *builder, Blame blame) {
    if (builder->block) {
        builder->block->end = (End){.kind = END_FAIL, .blame = blame};
        builder->block = NULL;
    }
}

static Local *common_value(ExitList exits, int position) {
    Local *first = exits.items[0].values.items[position];
    FOR_EACH (Exit, exit, exits) {
        if (exit.values.items[position] != first) {
            return NULL;
        }
    }
    return first;
}

// Makes a parameter of the join for each word that differs among the exits.
static LocalList pass_words(Builder *builder, Block *join, ExitList exits, SortList sorts) {
    LocalList words = {0};
    FOR_EACH (Sort *, sort, sorts) {
        Local *word = common_value(exits, sort_index);
        if (!word) {
            word = body_add_local(builder->body, NULL, sort);
            LIST_PUSH(join->parameters, word);
            FOR_EACH (Exit, exit, exits) {
                LIST_PUSH(exit.block->end.operands, exit.values.items[sort_index]);
            }
        }
        LIST_PUSH(words, word);
    }
    return words;
}

LocalList build_merge(Builder *builder, ExitList exits, SortList sorts) {
    if (exits.count <= 1) {
        builder->block = exits.count ? exits.items[0].block : NULL;
        return exits.count ? exits.items[0].values : (LocalList){0};
    }
    Block *dominator = exits.items[0].block;
    ExitList spread = {0};
    FOR_EACH (Exit, exit, exits) {
        dominator = block_common_dominator(dominator, exit.block);
        builder->block = exit.block;
        LocalList words = {0};
        FOR_EACH (Sort *, sort, sorts) {
            build_spread(builder, sort, exit.values.items[sort_index], &words);
        }
        LIST_PUSH(spread, (Exit){.block = exit.block, .values = words});
    }
    builder->block = body_add_block(builder->body, dominator);
    builder->block->is_join = true;
    FOR_EACH (Exit, exit, exits) {
        exit.block->end.kind = END_JUMP;
        LIST_PUSH(exit.block->end.targets, builder->block);
    }
    SortList word_sorts = {0};
    FOR_EACH (Sort *, sort, sorts) {
        spread_sorts(builder->module->layouts, sort, &word_sorts);
    }
    LocalList words = pass_words(builder, builder->block, spread, word_sorts);
    LocalList values = {0};
    int next = 0;
    FOR_EACH (Sort *, sort, sorts) {
        LIST_PUSH(values, build_gather(builder, sort, words, &next));
    }
    return values;
}
