#include "derive/measure.h"

#include "derive/commands.h"
#include "derive/operands.h"
#include "derive/reading.h"

static TermList components_of(Term *measure) {
    TermList single = {0};
    LIST_PUSH(single, measure);
    return term_is_tuple(measure) ? term_arguments(measure) : single;
}

static TermList measure_of(const Attempt *attempt, const Op *op, Term *const *arguments) {
    const Definition *measure = map_get(&attempt->stage->measures, op);
    Substitution values = substitution_of(measure->parameters, arguments);
    return components_of(term_substitute(measure->body, &values));
}

// Lexicographic. Each comparison holds only if both its sides have values.
static Formula *is_lower(TermList low, TermList high, int index) {
    Formula *less = formula_holds(term_binary(PRIMITIVE_LESS, low.items[index], high.items[index]));
    if (index + 1 == low.count) {
        return less;
    }
    Term *at_most = term_binary(PRIMITIVE_LESS_EQUAL, low.items[index], high.items[index]);
    return formula_pair(FORMULA_OR, less,
                        formula_both(formula_holds(at_most), is_lower(low, high, index + 1)));
}

static bool call_decreases(Attempt *attempt, Site *site, TermList before) {
    Term *call = site->term;
    TermList after = measure_of(attempt, call->call.op, call->call.arguments);
    Formula *condition = site_guards(site);
    for (int i = 0; i < call->call.count; i++) {
        condition = formula_both(condition, formula_defined(call->call.arguments[i]));
    }
    return after.count == before.count &&
           attempt_prove(attempt, condition, is_lower(after, before, 0), 2 * PROVER_STEPS_NORMAL)
                   .verdict == VERDICT_PROVED;
}

bool measures_decrease(Attempt *attempt, const Program *program, OpList group) {
    Map members = {0};
    FOR_EACH (Op *, op, group) {
        if (!map_has(&attempt->stage->measures, op)) {
            return false;
        }
        map_add(&members, op);
    }
    FOR_EACH (Op *, op, group) {
        const Definition *definition = program_definition(program, op);
        TermList before = measure_of(attempt, op, definition->parameters.items);
        SiteList sites = site_all(site_root(term_rename_bound(definition->body)));
        FOR_EACH (Site *, site, sites) {
            if (site->term->kind == TERM_CALL && map_has(&members, site->term->call.op) &&
                !call_decreases(attempt, site, before)) {
                return false;
            }
        }
    }
    attempt_ground(attempt, "each recursive call is proved to lower the measure");
    return true;
}

// The variables in `op(x, y)`; none if the command has been refused.
static TermList read_head(Attempt *attempt, Span head, Op **op) {
    Span name = {head.source, head.start, head.start};
    while (name.end < head.end && head.source->text[name.end] != '(') {
        name.end++;
    }
    attempt->rest = name;
    *op = operand_op(attempt, NULL);
    if (!*op || !operand_end(attempt)) {
        return (TermList){0};
    }
    SortList sorts = (*op)->arguments;
    Term *pattern = sorts.count == 0
                        ? NULL
                        : reading_pattern(attempt, (Span){head.source, name.end, head.end},
                                          sorts.count > 1 ? sort_tuple(sorts) : sorts.items[0],
                                          &(Diagnostics){0});
    TermList variables = pattern ? term_variables(pattern) : (TermList){0};
    if (variables.count == 0 || variables.count != sorts.count ||
        term_tuple(variables) != pattern) {
        operand_refuse(attempt, head, "expected the op with a variable for each argument");
        return (TermList){0};
    }
    return variables;
}

bool verb_measure(Attempt *attempt) {
    Span text;
    Span head;
    Span right;
    if (!operand_rest(attempt, "the measure", &text) ||
        !reading_split_equation(attempt, text, &head, &right)) {
        return false;
    }
    Op *op = NULL;
    Setting setting = attempt_setting(attempt);
    setting.variables = read_head(attempt, head, &op);
    Term *measure = setting.variables.count > 0
                        ? load_term(right, &setting, &attempt->reply->diagnostics)
                        : NULL;
    if (!measure) {
        return false;
    }
    TermList components = components_of(measure);
    FOR_EACH (Term *, component, components) {
        if (component->sort != sort_nat()) {
            return operand_refuse(attempt, right, "expected a `nat`, or a tuple of them");
        }
    }
    map_put(&attempt->stage->measures, op, definition_new(setting.variables, measure));
    attempt->is_step = true;
    return true;
}
