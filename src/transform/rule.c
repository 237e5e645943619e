#include "transform/rule.h"

#include "base/limits.h"

#include <string.h>

const char *rule_words(const char *text, int length) {
    Text words = {0};
    bool owes_space = false;
    for (int i = 0; i < length; i++) {
        if (strchr(" \t\n", text[i])) {
            owes_space = words.length > 0;
            continue;
        }
        text_add_spaces(&words, owes_space);
        text_add_char(&words, text[i]);
        owes_space = false;
    }
    return name_intern(text_string(&words));
}

const char *rule_label(Span span) {
    Text bare = {0};
    for (const char *at = span_text(span); *at;) {
        if (string_starts_with(at, "//")) {
            at += strcspn(at, "\n");
        } else {
            text_add_char(&bare, *at++);
        }
    }
    return rule_words(text_string(&bare), (int)bare.length);
}

bool template_mentions(const Template *part, const char *name) {
    FOR_EACH (Template *, argument, part->arguments) {
        if (template_mentions(argument, name)) {
            return true;
        }
    }
    return part->name == name;
}

typedef struct Check {
    Rule *rule;
    Diagnostics *diagnostics;
    const char *op;        // the scheme's name for the op
    const char *arguments; // and for its arguments
    Map names;             // those in scope -> the name itself if it takes arguments, else NULL
} Check;

static bool is_among(const char *name, const char *const *names) {
    while (*names && !string_equal(*names, name)) {
        names++;
    }
    return *names;
}

static bool is_constant(const char *name) {
    return is_among(name, (const char *[]){"true", "false", NULL});
}

bool rule_is_stack_op(const char *name) {
    return is_among(name, (const char *[]){"empty", "empty?", "push", "top", "pop", NULL});
}

static bool is_sort(const char *name) {
    return is_among(name, (const char *[]){"nat", "int", "bool", NULL});
}

static void declare(Check *check, const char *name, bool takes_arguments, Span span) {
    if (map_has(&check->names, name) || is_constant(name) || rule_is_stack_op(name) ||
        is_sort(name) || is_among(name, (const char *[]){"defined", "piece", NULL})) {
        report_error(check->diagnostics, span, "the name `%s` is taken", name);
        return;
    }
    map_put(&check->names, name, takes_arguments ? name : NULL);
}

static bool check_known(Check *check, const char *name, Span span) {
    if (map_has(&check->names, name)) {
        return true;
    }
    StringList known = {0};
    FOR_EACH (MapEntry, entry, check->names.entries) {
        LIST_PUSH(known, entry.key);
    }
    diagnostic_suggest(report_error(check->diagnostics, span, "unknown name `%s`", name), name,
                       known);
    return false;
}

static void check_use(Check *check, const Template *use) {
    if (!check_known(check, use->name, use->span)) {
        return;
    }
    bool takes_arguments = map_get(&check->names, use->name);
    if (takes_arguments != (use->arguments.count > 0)) {
        report_error(check->diagnostics, use->span, "`%s` %s", use->name,
                     takes_arguments ? "needs arguments" : "takes no arguments");
    }
}

static void check_shape(Check *check, Shape shape) {
    check->rule->has_stack |= shape.is_stack;
    if (shape.name && !is_sort(shape.name)) {
        check_known(check, shape.name, shape.span);
    }
}

static bool is_well_formed_piece(const Template *term) {
    Template *const *arguments = term->arguments.items;
    return term->arguments.count == 2 && arguments[0]->kind == TEMPLATE_NUMERAL &&
           arguments[1]->kind == TEMPLATE_NAME && arguments[1]->arguments.count > 1;
}

static void check_term(Check *check, const Template *term) {
    if (term->kind == TEMPLATE_POWER || term->is_optional) {
        report_error(check->diagnostics, term->span, "`%s` may stand only in a scheme",
                     term->is_optional ? "maybe" : "^");
    } else if (term->kind == TEMPLATE_NAME && string_equal(term->name, "empty")) {
        const Template *shape = term->arguments.count == 1 ? term->arguments.items[0] : NULL;
        if (!shape || shape->kind != TEMPLATE_NAME || shape->arguments.count) {
            report_error(check->diagnostics, term->span, "write `empty(NAME)` for `stack(NAME)`");
            return;
        }
        check_shape(check, (Shape){shape->name, true, shape->span});
        return;
    } else if (term->kind == TEMPLATE_NAME && string_equal(term->name, "piece")) {
        if (!is_well_formed_piece(term)) {
            report_error(check->diagnostics, term->span,
                         "`piece` takes a numeral and a context, as in `piece(1, Phi(u, u, e))`");
        }
    } else if (term->kind == TEMPLATE_NAME && !rule_is_stack_op(term->name) &&
               !(is_constant(term->name) && !term->arguments.count)) {
        check_use(check, term);
    }
    FOR_EACH (Template *, argument, term->arguments) {
        check_term(check, argument);
    }
}

// A scheme declares each name where it first stands.
static void check_pattern(Check *check, const Template *pattern, bool may_be_arm) {
    if (pattern->kind == TEMPLATE_POWER && pattern->name != check->op) {
        report_error(check->diagnostics, pattern->span, "only `%s` can be repeated", check->op);
    } else if (pattern->is_optional && !may_be_arm) {
        report_error(check->diagnostics, pattern->span, "only an arm of the scheme can be `maybe`");
    } else if (pattern->kind == TEMPLATE_NAME && map_has(&check->names, pattern->name)) {
        check_use(check, pattern);
    } else if (pattern->kind == TEMPLATE_NAME && !is_constant(pattern->name)) {
        declare(check, pattern->name, pattern->arguments.count, pattern->span);
    }
    FOR_EACH (Template *, argument, pattern->arguments) {
        bool is_rest = may_be_arm && pattern->kind == TEMPLATE_IF && argument_index == 2;
        check_pattern(check, argument, is_rest);
    }
}

// Returns the size of the scope to go back to.
static int enter(Check *check, ParameterList parameters) {
    int outer = check->names.entries.count;
    bool has_arguments = false;
    FOR_EACH (Parameter, parameter, parameters) {
        check_shape(check, parameter.shape);
        if (parameter.shape.name || (parameter.name == check->arguments && has_arguments)) {
            declare(check, parameter.name, false, parameter.span);
        } else if (parameter.name != check->arguments) {
            report_error(check->diagnostics, parameter.span, "`%s` needs a sort, as in `%s in %s`",
                         parameter.name, parameter.name, check->op);
        }
        has_arguments |= parameter.name == check->arguments;
    }
    return outer;
}

static void check_candidate(Check *check, Candidate candidate) {
    if (candidate.kind == CANDIDATE_TERM || candidate.kind == CANDIDATE_ENDPOINT) {
        check_term(check, candidate.part);
    } else if (candidate.part) {
        check_known(check, candidate.part->name, candidate.part->span);
    }
}

static void check_step(Check *check, const RuleStep *step) {
    check_shape(check, step->unknown.shape);
    int outer = enter(check, step->parameters);
    FOR_EACH (Candidate, candidate, step->candidates) {
        check_candidate(check, candidate);
    }
    FOR_EACH (Template *, name, step->names) {
        check_known(check, name->name, name->span);
    }
    if (step->premise) {
        check_term(check, step->premise);
    }
    const Template *claim = step->claim;
    if (claim && step->kind == STEP_REQUIRE && claim->name == name_intern("defined") &&
        claim->arguments.count == 1) {
        claim = claim->arguments.items[0];
    }
    if (claim) {
        check_term(check, claim);
    }
    map_truncate(&check->names, outer);
    if (step->kind == STEP_FIND) {
        declare(check, step->unknown.name, step->parameters.count, step->unknown.span);
    }
}

static bool has_own_parameter(const Equation *equation) {
    return equation->parameters.count == 1 && !equation->parameters.items[0].shape.name &&
           !equation->result.name;
}

static void check_results(Check *check) {
    Rule *rule = check->rule;
    const Equation *first = rule->results.items[0];
    if (first->name != check->op || !has_own_parameter(first)) {
        report_error(check->diagnostics, first->span, "the first result must define `%s(%s)`",
                     check->op, check->arguments);
    }
    FOR_EACH (Equation *, result, rule->results) {
        check_shape(check, result->result);
        if (result != first) {
            declare(check, result->name, true, result->span);
        }
    }
    FOR_EACH (Equation *, result, rule->results) {
        int outer = enter(check, result->parameters);
        check_term(check, result->body);
        map_truncate(&check->names, outer);
        rule->loop_count += result != first && template_mentions(result->body, result->name);
    }
}

void rule_check(Rule *rule, Diagnostics *diagnostics) {
    const Equation *scheme = rule->scheme;
    if (!has_own_parameter(scheme)) {
        report_error(diagnostics, scheme->span,
                     "a scheme has one parameter, which stands for all arguments, and no sorts");
        return;
    }
    Check check = {.rule = rule,
                   .diagnostics = diagnostics,
                   .op = scheme->name,
                   .arguments = scheme->parameters.items[0].name};
    declare(&check, check.op, true, scheme->span);
    declare(&check, check.arguments, false, scheme->parameters.items[0].span);
    check_pattern(&check, scheme->body, true);
    FOR_EACH (RuleStep *, step, rule->steps) {
        check_step(&check, step);
    }
    check_results(&check);
}
