// From calls to steps: primitives, constructors, and defined ops, which may be inlined.
#include "lower/translator.h"

#include "base/limits.h"
#include "core/subterms.h"

enum { MOST_UNFOLDED_DEPTH = 2 };

// Goes on only where the condition is false.
static bool refuse(Translator *translator, Local *condition, Term *term, const char *reason) {
    Builder *builder = &translator->builder;
    Fork fork = build_branch(builder, condition);
    builder->block = fork.yes;
    build_fail(builder, translate_blame(translator, term, reason));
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

// Besides small ops, a call is unfolded where that saves building its argument.
static bool try_inlining(Translator *translator, Op *op, LocalList arguments, Outlet *outlet) {
    Module *module = translator->builder.module;
    if (!translator->root) {
        // The entry of a constant is then its only function.
        bool is_literal = arguments.count == 0 && module_draft(module, op)->size == 1;
        if (is_literal) {
            translate_body(translator, op, arguments, outlet);
        }
        return is_literal;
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

static bool calls_recursion(Module *module, Op *op) {
    if (!map_has(&module->calls_recursion, op)) {
        bool calls = module_is_recursive_call(module, op, op);
        OpList callees = term_ops(program_definition(module->program, op)->body);
        FOR_EACH (Op *, callee, callees) {
            calls = calls || (callee->kind == OP_DEFINED && calls_recursion(module, callee));
        }
        map_put(&module->calls_recursion, op, calls ? op : NULL);
    }
    return map_get(&module->calls_recursion, op);
}

// Near a recursion a small op is better inlined: its tests may spare work, or make a call the last.
static bool prefers_table(Translator *translator, Op *op) {
    Module *module = translator->builder.module;
    Op *root = translator->root;
    if (root && module_is_recursive_call(module, root, op)) {
        return false;
    }
    const Draft *draft = module_draft(module, op);
    return draft->table.count > 0 &&
           (!root || !draft->is_inlined ||
            (finite_has_packed_signature(module, root) && !calls_recursion(module, root)));
}

static Local *look_up(Builder *builder, Op *op, LocalList arguments) {
    Layouts *layouts = builder->module->layouts;
    uint64_t index = 0;
    for (int i = arguments.count - 1; i >= 0; i--) {
        Term *constant = arguments.items[i]->constant;
        if (!constant) {
            Step step = {.kind = STEP_COMPUTE,
                         .operation = OPERATION_LOOK_UP,
                         .op = op,
                         .operands = arguments};
            return build_step(builder, step, op->result);
        }
        index = index << layout_of(layouts, constant->sort)->bits |
                layout_packed_bits(layouts, constant);
    }
    return build_constant(builder, module_draft(builder->module, op)->table.items[index]);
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
    if (!value && prefers_table(translator, op)) {
        value = look_up(builder, op, arguments);
    }
    if (!value && try_inlining(translator, op, arguments, outlet)) {
        return effects == translator->effects ? question : NULL;
    }
    if (!value && module_is_recursive_call(builder->module, translator->root, op)) {
        op = specialize_call(builder->module, op, &arguments);
    }
    value = value ? value : add_call(builder, op, spread_arguments(builder, op, arguments));
    builder_learn(builder, question, value);
    translate_exit(translator, outlet, value);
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

Question *translate_application(Translator *translator, Term *term, LocalList arguments,
                                Outlet *outlet) {
    Op *op = term->call.op;
    if (op->external) {
        translate_exit(translator, outlet, apply_external(translator, op, arguments));
        return NULL;
    }
    REQUIRE(op->kind != OP_LOOSE);
    if (op->kind == OP_DEFINED) {
        return apply_defined(translator, op, arguments, outlet);
    }
    translate_exit(translator, outlet,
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

static bool keeps_its_turn(Translator *translator, Term *term) {
    OpList callees = term_ops(term);
    FOR_EACH (Op *, callee, callees) {
        if ((callee->external && !callee->external->is_pure) ||
            module_may_run_on(translator->builder.module, translator->root, callee)) {
            return true;
        }
    }
    return false;
}

// Under a constructor that is returned, the argument with the recursive call goes last, and each
// of its branches gets a constructor of its own: then the calls can become jumps.
Question *translate_call(Translator *translator, Term *term, Outlet *outlet) {
    int last = -1;
    for (int i = 0; outlet->is_final && is_context(term) && i < term->call.count; i++) {
        if (leads_to_call(translator, term->call.arguments[i])) {
            last = i;
        } else if (last >= 0 && keeps_its_turn(translator, term->call.arguments[i])) {
            last = -1;
        }
    }
    LocalList arguments = {0};
    for (int i = 0; i < term->call.count; i++) {
        LIST_PUSH(arguments,
                  i == last ? NULL : translate_value(translator, term->call.arguments[i]));
    }
    if (!translator->builder.block) {
        return NULL;
    }
    if (last < 0) {
        return translate_application(translator, term, arguments, outlet);
    }
    Outlet inner = {.is_final = true};
    translate_term(translator, term->call.arguments[last], &inner);
    FOR_EACH (Exit, exit, inner.exits) {
        translator->builder.block = exit.block;
        arguments.items[last] = exit.values.items[0];
        translate_application(translator, term, arguments, outlet);
    }
    return NULL;
}
