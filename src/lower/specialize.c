// Calls on a cell that was built just for them, and that the callee takes apart at once.
#include "lower/module.h"

#include "base/text.h"
#include "core/flatten.h"
#include "core/subterms.h"

// Of the clause that a call is known to take.
enum { MOST_UNFOLDED_SIZE = 24 };

const Definition *specialize_flat_definition(Module *module, Op *op) {
    if (!map_has(&module->flattened, op)) {
        map_put(&module->flattened, op,
                definition_flatten(program_definition(module->program, op), op_source(op)));
    }
    return map_get(&module->flattened, op);
}

static const Step *construction_of(const Local *local) {
    return local && local->origin && local->origin->kind == STEP_CONSTRUCT ? local->origin : NULL;
}

static Arm arm_for(Term *choice, const Op *constructor) {
    const Arm *arm = choice->match.arms;
    while (arm->pattern->kind == TERM_CALL && arm->pattern->call.op != constructor) {
        arm++;
    }
    return *arm;
}

bool specialize_selects_small_clause(Module *module, Op *op, LocalList arguments) {
    const Definition *definition = specialize_flat_definition(module, op);
    Map values = {0};
    FOR_EACH (Term *, parameter, definition->parameters) {
        map_put(&values, parameter, arguments.items[parameter_index]);
    }
    Term *term = definition->body;
    while (term->kind == TERM_CASE) {
        const Step *built = construction_of(map_get(&values, term->match.subject));
        if (!built) {
            break;
        }
        Arm arm = arm_for(term, built->op);
        TermList fields = term_arguments(arm.pattern);
        FOR_EACH (Term *, field, fields) {
            map_put(&values, field, built->operands.items[field_index]);
        }
        term = arm.body;
    }
    return term != definition->body && term->size <= MOST_UNFOLDED_SIZE;
}

// f_C(.., a, b, ..) = let p = C(a, b) in the body of f. Translation then drops the other arms, and
// builds the cell only where it is needed whole.
static Op *define_special(Module *module, Op *op, Op *constructor) {
    const Definition *general = specialize_flat_definition(module, op);
    Term *subject = general->body->match.subject;
    TermList fields = {0};
    TermList named = term_arguments(arm_for(general->body, constructor).pattern);
    FOR_EACH (Term *, field, named) {
        LIST_PUSH(fields, term_new_variable(field->variable->name, field->sort));
    }
    Definition *definition = definition_with_body(
        general, term_let(subject, term_call(constructor, fields.items), general->body));
    definition->parameters = (TermList){0};
    FOR_EACH (Term *, parameter, general->parameters) {
        TermList replacement = parameter == subject ? fields : (TermList){&parameter, 1, 1};
        LIST_APPEND(definition->parameters, replacement);
    }
    SortList sorts = {0};
    FOR_EACH (Term *, parameter, definition->parameters) {
        LIST_PUSH(sorts, parameter->sort);
    }
    Op *special = op_new(string_format("%s_of_%s", op->name, constructor->name), sorts, op->result);
    op_define(special, definition);
    special->origin = op_source(op);
    map_put(&module->flattened, special, definition);
    Plan *plan = program_plan(module->program, special);
    *plan = *program_plan(module->program, op);
    plan->definition = definition;
    CallGroup *group = map_get(&module->graph.group_of, op);
    LIST_PUSH(group->ops, special);
    map_put(&module->graph.group_of, special, group);
    return special;
}

Op *specialize_call(Module *module, Op *op, LocalList *arguments) {
    const Definition *definition = specialize_flat_definition(module, op);
    Term *body = definition->body;
    int position =
        body->kind == TERM_CASE ? terms_index(definition->parameters, body->match.subject) : -1;
    const Step *built = position >= 0 ? construction_of(arguments->items[position]) : NULL;
    if (!built || layout_of(module->layouts, built->op->result)->is_spread ||
        arm_for(body, built->op).pattern->kind != TERM_CALL) {
        return op;
    }
    if (!map_has(&module->specials, op)) {
        map_put(&module->specials, op, NEW(Map));
    }
    Map *specials = map_get(&module->specials, op);
    if (!map_has(specials, built->op)) {
        map_put(specials, built->op, define_special(module, op, built->op));
    }
    LocalList opened = {0};
    FOR_EACH (Local *, argument, *arguments) {
        LocalList replacement =
            argument_index == position ? built->operands : (LocalList){&argument, 1, 1};
        LIST_APPEND(opened, replacement);
    }
    *arguments = opened;
    return map_get(specials, built->op);
}
