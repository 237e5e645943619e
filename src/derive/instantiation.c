#include "derive/instantiation.h"

#include "check/coverage.h"
#include "derive/commands.h"
#include "derive/operands.h"
#include "derive/reading.h"
#include "derive/unfolding.h"

#include <ctype.h>

ScopedList instantiation_variables(const Definition *definition, const char *name) {
    ScopedList found = {0};
    SiteList sites = site_all(site_root(definition->body));
    FOR_EACH (Site *, site, sites) {
        Term *pattern = site->parent ? term_child_pattern(site->parent->term, site->index)
                        : definition->parameters.count > 0 && !definition_has_clauses(definition)
                            ? term_tuple(definition->parameters)
                            : NULL;
        Term *variable = pattern ? pattern_variable(pattern, name) : NULL;
        if (variable) {
            LIST_PUSH(found, (Scoped){variable, site});
        }
    }
    return found;
}

// The one field of the variable's own sort keeps its name, as in `cons(n, l)` for `l`.
static const char *field_name(Term *variable, const Op *constructor, int index) {
    Sort *sort = constructor->arguments.items[index];
    int count = 0;
    int position = 0;
    FOR_EACH (Sort *, other, constructor->arguments) {
        count += other == sort;
        position += other == sort && other_index <= index;
    }
    unsigned char initial = sort->name[0];
    const char *stem = sort == variable->sort               ? variable->variable->name
                       : initial < 0x80 && isalpha(initial) ? string_format("%c", tolower(initial))
                                                            : "x";
    return count > 1 && !string_ends_with(stem, "?") && !string_equal(stem, "_")
               ? string_format("%s%d", stem, position)
               : stem;
}

TermList instantiation_cases(Term *variable) {
    TermList cases = {0};
    if (variable->sort == sort_nat()) {
        LIST_PUSH(cases, term_small(0, sort_nat()));
        LIST_PUSH(cases, term_binary(PRIMITIVE_ADD, term_variable_like(variable),
                                     term_small(1, sort_nat())));
        return cases;
    }
    FOR_EACH (Op *, constructor, variable->sort->constructors) {
        TermList fields = {0};
        FOR_EACH (Sort *, sort, constructor->arguments) {
            LIST_PUSH(fields,
                      term_new_variable(field_name(variable, constructor, sort_index), sort));
        }
        LIST_PUSH(cases, term_call(constructor, fields.items));
    }
    return cases;
}

static Term *instance_of(Term *term, Term *variable, Term *value) {
    Term *instance = term_replace(term, variable, value);
    return sort_is_number(value->sort) ? offsets_joined(instance) : instance;
}

static ArmList reachable_arms(ArmList arms) {
    IntList unreachable = coverage_of(arms).unreachable;
    ArmList kept = {0};
    FOR_EACH (Arm, arm, arms) {
        bool is_reached = true;
        FOR_EACH (int, index, unreachable) {
            is_reached &= index != arm_index;
        }
        if (is_reached) {
            LIST_PUSH(kept, arm);
        }
    }
    return kept;
}

// The instances go before the general arm, which stays if they leave it some values.
static Term *with_arm_split(Term *match, int index, Term *variable, TermList values) {
    ArmList arms = {0};
    for (int i = 1; i < term_child_count(match); i++) {
        Arm arm = match->match.arms[i - 1];
        for (int next = 0; i == index && next < values.count; next++) {
            LIST_PUSH(arms, (Arm){instance_of(arm.pattern, variable, values.items[next]),
                                  instance_of(arm.body, variable, values.items[next])});
        }
        LIST_PUSH(arms, arm);
    }
    return term_case(match->match.subject, reachable_arms(arms));
}

// `case variables is | copies: term esac`, with the copy of `variable` split.
static Term *split_around(Term *term, TermList variables, Term *variable, TermList values) {
    TermList copies = {0};
    FOR_EACH (Term *, original, variables) {
        LIST_PUSH(copies, term_variable_like(original));
    }
    Substitution renaming = substitution_of(variables, copies.items);
    Arm arm = {term_tuple(copies), term_substitute(term, &renaming)};
    return with_arm_split(term_case(term_tuple(variables), (ArmList){&arm, 1, 1}), 1,
                          map_get(&renaming, variable), values);
}

static const Definition *instantiated(const Definition *definition, Scoped scoped,
                                      TermList values) {
    Site *site = scoped.site;
    Definition *result = definition_with_body(definition, NULL);
    if (!site->parent) {
        result->body = split_around(site->term, definition->parameters, scoped.variable, values);
        result->from_clauses = true;
    } else if (site->parent->term->kind == TERM_CASE) {
        result->body = site_replace(
            site->parent, with_arm_split(site->parent->term, site->index, scoped.variable, values));
    } else {
        result->body =
            site_replace(site, split_around(site->term, (TermList){&scoped.variable, 1, 1},
                                            scoped.variable, values));
    }
    return result;
}

// `x = pattern` and `x, pattern` are both read; a bare number after the variable is a value.
static bool read_operands(Attempt *attempt, const char **name, int *number, Span *value) {
    Span rest = span_trimmed(attempt->rest);
    Span word = operand_peek(attempt);
    for (int end = word.start; end < word.end; end++) {
        if (word.source->text[end] == '=' || word.source->text[end] == '@') {
            word.end = end;
        }
    }
    attempt->rest = word;
    *name = operand_word(attempt, "the variable");
    attempt->rest = span_trimmed((Span){rest.source, word.end, rest.end});
    if (*name && !operand_is_last(attempt) && rest.source->text[attempt->rest.start] == '@') {
        attempt->rest.start++;
        if (!operand_optional_number(attempt, number)) {
            return false;
        }
    }
    *value = span_trimmed(attempt->rest);
    value->start += value->start < value->end && rest.source->text[value->start] == '=';
    *value = span_trimmed(*value);
    return *name;
}

bool verb_instantiate(Attempt *attempt) {
    Op *op = operand_op(attempt, NULL);
    const char *name = NULL;
    int number = 0;
    Span text;
    if (!op || !read_operands(attempt, &name, &number, &text)) {
        return false;
    }
    const Definition *definition = attempt_definition(attempt, op);
    int count = instantiation_variables(definition, name).count;
    if (!site_count_reaches(attempt, op, count, number, string_format("variables `%s`", name))) {
        return false;
    }
    // The last one is the general case that earlier instances left.
    bool has_value = text.start < text.end;
    int last = number ? number : count;
    for (int next = last; next >= (number || has_value ? last : 1); next--) {
        ScopedList variables = instantiation_variables(definition, name);
        if (next > variables.count) {
            continue;
        }
        Scoped scoped = variables.items[next - 1];
        TermList values = has_value ? (TermList){0} : instantiation_cases(scoped.variable);
        if (has_value) {
            LIST_PUSH(values, reading_pattern(attempt, text, scoped.variable->sort,
                                              &attempt->reply->diagnostics));
        } else if (values.count == 0) {
            return attempt_refuse(attempt, "the sort `%s` of `%s` has no constructors to split on",
                                  scoped.variable->sort->name, name);
        }
        if (!values.items[0]) {
            return false;
        }
        if (values.items[0]->kind == TERM_VARIABLE) {
            return operand_refuse(attempt, text,
                                  string_format("expected a numeral or a constructor of `%s`",
                                                scoped.variable->sort->name));
        }
        definition = instantiated(definition, scoped, values);
    }
    return attempt_add_version(attempt, op, definition);
}
