#include "transform/draft.h"

#include "base/limits.h"
#include "core/subterms.h"
#include "transform/restore.h"

// Makes the helper, and binds the names of its parameters.
static DraftOp declare_helper(Expansion *expansion, const Equation *equation) {
    const NormalForm *form = expansion->form;
    TermList parameters = expand_parameters(expansion, equation->parameters);
    Helper *helper = NEW(Helper);
    helper->arguments = terms_sorts(parameters);
    helper->results = expand_shape(expansion, equation->result);
    helper->starts_like_op = !equation->parameters.items[0].shape.name;
    if (expansion->problem || !helper->results.count) {
        expansion->problem = expansion->problem
                                 ? expansion->problem
                                 : string_format("`%s` would have no value", equation->name);
        return (DraftOp){0};
    }
    parameters = expand_with_fixed(form, helper, parameters);
    Sort *result =
        helper->results.count > 1 ? sort_tuple(helper->results) : helper->results.items[0];
    helper->op =
        op_new(derived_name(form->op, equation->name, true), terms_sorts(parameters), result);
    helper->op->origin = op_source(form->op);
    helper->op->is_private = true;
    helper->op->span = form->op->span;
    map_put(&expansion->helpers, equation->name, helper);
    return (DraftOp){helper->op, parameters, NULL};
}

// Turns `e + acc` into `acc + e`: compiled addition does less work on its left operand.
static Term *accumulators_first(void *accumulators, Term *term) {
    term = term->is_value ? term : term_map_children(term, accumulators_first, accumulators);
    if (term_is_primitive(term, PRIMITIVE_ADD) &&
        terms_index(*(TermList *)accumulators, term->call.arguments[1]) >= 0) {
        return term_binary(PRIMITIVE_ADD, term->call.arguments[1], term->call.arguments[0]);
    }
    return term;
}

static TermList added_parameters(const NormalForm *form, const DraftOp *op) {
    TermList added = {0};
    FOR_EACH (Term *, parameter, op->parameters) {
        if (terms_index(form->definition->parameters, parameter) < 0) {
            LIST_PUSH(added, parameter);
        }
    }
    return added;
}

static void expand_body(Expansion *expansion, const Equation *equation, DraftOp *op) {
    TermList values =
        expand_as(expansion, equation->body, expand_shape(expansion, equation->result));
    if (expansion->problem) {
        return;
    }
    TermList accumulators = added_parameters(expansion->form, op);
    Term *body = accumulators_first(&accumulators, simplify_under(term_tuple(values), NULL));
    op->body = simplify_under(simplify_known_calls(body, expansion->form->op), NULL);
    TermList variables = term_variables(op->body);
    FOR_EACH (Term *, variable, variables) {
        if (terms_index(op->parameters, variable) < 0) {
            expansion->problem =
                string_format("`%s` uses arguments that it is not given", equation->name);
        }
    }
}

Draft *draft_new(const Rule *rule, const NormalForm *form, const Bindings *bindings,
                 const char **reason) {
    Draft *draft = NEW(Draft);
    draft->form = form;
    LIST_PUSH(draft->ops, (DraftOp){form->op, form->definition->parameters, NULL});
    Expansion expansion = expansion_new(form, rule->scheme, bindings);
    BindingsList scopes = {0};
    LIST_PUSH(scopes, expansion.bindings);
    for (int i = 1; i < rule->results.count && !expansion.problem; i++) {
        expansion.bindings = map_copy(&scopes.items[0]);
        LIST_PUSH(draft->ops, declare_helper(&expansion, rule->results.items[i]));
        LIST_PUSH(scopes, expansion.bindings);
    }
    for (int i = 0; i < rule->results.count && !expansion.problem; i++) {
        expansion.bindings = scopes.items[i];
        expand_body(&expansion, rule->results.items[i], &draft->ops.items[i]);
    }
    FOR_EACH (MapEntry, stack, expansion.stacks.entries) {
        LIST_PUSH(draft->sorts, stack.value);
    }
    *reason = expansion.problem;
    return expansion.problem ? NULL : draft;
}

Revision draft_finish(const Draft *draft) {
    const NormalForm *form = draft->form;
    LIST(Definition *) definitions = {0};
    FOR_EACH (DraftOp, op, draft->ops) {
        Definition *definition = definition_with_body(form->definition, restore(form, op.body));
        definition->parameters = op.parameters;
        LIST_PUSH(definitions, definition);
    }
    REQUIRE(definitions.count > 0);
    Revision revision = {.sorts = draft->sorts};
    map_put(&revision.definitions, form->op, definitions.items[0]);
    for (int i = 1; i < draft->ops.count; i++) {
        op_define(draft->ops.items[i].op, definitions.items[i]);
        LIST_PUSH(revision.ops, draft->ops.items[i].op);
    }
    return revision;
}
