#include "transform/choose.h"

#include "core/subterms.h"

enum {
    REACHED_OPS_MOST = 32,
    OTHER_OPS_MOST = 8,
    OTHERS_LOOKED_AT_MOST = 2000,
    PROPS_LOOKED_AT_MOST = 100,
    VALUES_MOST = 24,
};

// Rules are tried by tier, and within one first with little effort.
typedef enum Tier { TIER_USERS, TIER_ONE_PASS, TIER_MORE_PASSES, TIER_STACK } Tier;

static Tier tier_of(const Rule *rule) {
    if (rule->is_users || rule->has_stack) {
        return rule->is_users ? TIER_USERS : TIER_STACK;
    }
    return rule->loop_count > 1 ? TIER_MORE_PASSES : TIER_ONE_PASS;
}

static void add_word(RuleSearch *search, Map *seen, Op *op) {
    if (!op || op->primitive == PRIMITIVE_AFTER || !map_add(seen, op)) {
        return;
    }
    if (op->arguments.count) {
        LIST_PUSH(search->vocabularies[EFFORT_WIDE].others, op);
        return;
    }
    for (int effort = 0; effort < EFFORT_COUNT; effort++) {
        LIST_PUSH(search->vocabularies[effort].constants, op);
    }
}

static bool reaches(const Program *program, Op *from, const Op *to, Budget *budget) {
    OpList reached = ops_reached(program, (OpList){&from, 1, 1});
    bool found = !budget_spend(budget, 10 * (int64_t)reached.count);
    FOR_EACH (Op *, op, reached) {
        found |= op == to;
    }
    return found;
}

// Whether the op could combine the op's values or operands, or undo its step.
static bool may_serve(const NormalForm *form, const Op *op) {
    bool fits = op->arguments.count == 0 || op->arguments.count == 2;
    if (op->arguments.count == 1 && form->changing.count == 1) {
        return op->result == op->arguments.items[0] && op->result == form->changing.items[0]->sort;
    }
    return fits && op->result == form->op->result;
}

// What the body calls, and what that calls in turn. An op that an earlier method made is no word.
static void add_near_words(RuleSearch *search, Map *seen, const Program *program) {
    OpList near = term_ops(search->form->body);
    int direct_count = near.count;
    for (int i = 0; i < near.count && i < REACHED_OPS_MOST; i++) {
        Op *op = near.items[i];
        if (i >= direct_count && !op->spec && op->kind != OP_PRIMITIVE) {
            continue;
        }
        if (!map_has(seen, op) && op->kind == OP_DEFINED) {
            OpList inner = term_ops(program_definition(program, op)->body);
            LIST_APPEND(near, inner);
        }
        add_word(search, seen, op);
    }
}

static void add_far_words(RuleSearch *search, Map *seen, const Program *program, OpList others) {
    const NormalForm *form = search->form;
    bool is_open = effects_op_is_open(form->effects, form->op);
    int taken = 0;
    for (int i = 0; i < others.count && i < OTHERS_LOOKED_AT_MOST; i++) {
        Op *op = others.items[i];
        if (taken == OTHER_OPS_MOST || budget_is_spent(search->budget)) {
            break;
        }
        if (op->kind != OP_PRIMITIVE && may_serve(form, op) && !map_has(seen, op)) {
            taken++;
            if ((is_open || !effects_op_is_open(form->effects, op)) &&
                !reaches(program, op, form->op, search->budget)) {
                add_word(search, seen, op);
            }
        }
    }
}

static void add_values(Vocabulary *vocabulary, Map *seen, Term *term) {
    TermList parts = term_subterms(term);
    FOR_EACH (Term *, part, parts) {
        if (part->is_value && vocabulary->values.count < VALUES_MOST && map_add(seen, part)) {
            LIST_PUSH(vocabulary->values, part);
        }
    }
}

static void add_written_values(Vocabulary *vocabulary, Map *seen, PropList props) {
    for (int i = 0; i < props.count && i < PROPS_LOOKED_AT_MOST; i++) {
        TermList terms = formula_terms(props.items[i]->formula);
        FOR_EACH (Term *, term, terms) {
            add_values(vocabulary, seen, term);
        }
    }
    FOR_EACH (Op *, op, vocabulary->others) {
        if (op->kind == OP_DEFINED && op->arguments.count == 2) {
            add_values(vocabulary, seen, op->definition->body);
        }
    }
}

void choose_vocabulary(RuleSearch *search, const Program *program, const Spec *spec) {
    static const Primitive usual[] = {PRIMITIVE_ADD, PRIMITIVE_MULTIPLY, PRIMITIVE_MINIMUM,
                                      PRIMITIVE_MAXIMUM};
    Op *op = search->form->op;
    Map seen = {0};
    map_add(&seen, op);
    add_near_words(search, &seen, program);
    for (int i = 0; i < COUNT_OF(usual); i++) {
        add_word(search, &seen, op_primitive(usual[i], op->result));
        add_word(search, &seen, op_primitive(usual[i], sort_nat()));
    }
    FOR_EACH (Op *, constructor, op->result->constructors) {
        add_word(search, &seen, constructor);
    }
    if (!budget_is_spent(search->budget)) {
        add_far_words(search, &seen, program, spec->visible);
        add_written_values(&search->vocabularies[EFFORT_WIDE], &seen, spec->own.props);
    }
}

// Whether every call of a result is the last thing done.
static bool stands_last(const Template *term, const Rule *rule, bool is_last) {
    bool is_call = false;
    FOR_EACH (Equation *, result, rule->results) {
        is_call |= term->name == result->name;
    }
    bool is_tail = is_last || !is_call;
    FOR_EACH (Template *, argument, term->arguments) {
        is_tail = is_tail && stands_last(argument, rule,
                                         is_last && term->kind == TEMPLATE_IF && argument_index);
    }
    return is_tail;
}

static bool has_tail_results(const Rule *rule) {
    FOR_EACH (Equation *, result, rule->results) {
        if (!stands_last(result->body, rule, true)) {
            return false;
        }
    }
    return true;
}

typedef struct Choice {
    RuleSearch *search;
    NodeList leaves; // of the rules that may be used
    Explanation *explanation;
} Choice;

static const Rule *try_tier(const Choice *choice, Tier tier, Cost tolerated) {
    for (int effort = 0; effort < EFFORT_COUNT; effort++) {
        if (effort == EFFORT_WIDE && tier != TIER_STACK &&
            budget_is_spent(choice->search->budget)) {
            break;
        }
        FOR_EACH (Node *, leaf, choice->leaves) {
            if (tier_of(leaf->rule) == tier &&
                search_apply(choice->search, leaf, effort, tolerated, choice->explanation)) {
                return leaf->rule;
            }
        }
    }
    return NULL;
}

static const Rule *try_tiers(const Choice *choice, Cost most_tolerated) {
    const Rule *rule = NULL;
    for (Cost tolerated = COST_GOOD; tolerated <= most_tolerated && !rule; tolerated++) {
        for (Tier tier = TIER_USERS; tier < TIER_STACK && !rule; tier++) {
            rule = try_tier(choice, tier, tolerated);
        }
    }
    return rule;
}

// Who asks for tail form wants a loop without a stack, if a law of the op's own operator gives one.
static const Rule *try_slower_loops(const Choice *choice) {
    FOR_EACH (Node *, leaf, choice->leaves) {
        const Rule *rule = leaf->rule;
        if (tier_of(rule) == TIER_ONE_PASS && !rule->ends_with_stack &&
            search_apply(choice->search, leaf, EFFORT_NARROW, COST_SLOWER, choice->explanation)) {
            return rule;
        }
    }
    return NULL;
}

const Rule *choose_rule(RuleSearch *search, const Network *network, Purpose purpose,
                        const char *name, Explanation *explanation) {
    Choice choice = {.search = search, .explanation = explanation};
    FOR_EACH (Node *, leaf, network->rules) {
        const Rule *rule = leaf->rule;
        bool suits = purpose == PURPOSE_COMPILE ? tier_of(rule) != TIER_STACK
                                                : rule->ends_with_stack || has_tail_results(rule);
        if (name ? string_equal(name, rule->name) : suits) {
            LIST_PUSH(choice.leaves, leaf);
        }
    }
    const Rule *rule = try_tiers(&choice, name ? COST_SLOWER : COST_SECOND_BEST);
    if (!rule && !name && purpose == PURPOSE_PRINT) {
        rule = try_slower_loops(&choice);
    }
    rule = rule ? rule : try_tier(&choice, TIER_STACK, COST_SLOWER);
    RefusalList refusals = search_refusals(search, rule ? rule->name : NULL);
    LIST_APPEND(explanation->refusals, refusals);
    if (rule && rule->has_stack) {
        explanation->space = "a stack entry for each waiting call";
        explanation->has_growing_space = true;
    }
    return rule;
}
