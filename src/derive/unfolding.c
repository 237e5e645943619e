#include "derive/unfolding.h"

#include "derive/commands.h"
#include "derive/operands.h"
#include "derive/strictness.h"
#include "eval/reduce.h"

static Term *join_offsets(void *done, Term *term) {
    Term *result = map_get(done, term);
    if (result) {
        return result;
    }
    result = term_map_children(term, join_offsets, done);
    // Only a difference with a numeral is safe: `t - t` would lose `t`.
    if (term_is_primitive(result, PRIMITIVE_ADD) ||
        term_is_primitive(result, PRIMITIVE_SUCCESSOR) ||
        (term_is_primitive(result, PRIMITIVE_SUBTRACT) &&
         term_child(result, 1)->kind == TERM_NUMBER)) {
        result = reduce_primitive(result);
    }
    map_put(done, term, result);
    return result;
}

Term *offsets_joined(Term *term) {
    return join_offsets(&(Map){0}, term);
}

// Offsets are joined only where a pattern looks at them, so that the rest stays as it was written.
static Term *subject_for(Term *pattern, Term *subject) {
    if (pattern->kind == TERM_VARIABLE) {
        return subject;
    }
    if (sort_is_number(subject->sort)) {
        return offsets_joined(subject);
    }
    if (!term_is_call_of(subject, pattern->call.op)) {
        return subject;
    }
    Term **fields = NEW_ARRAY(Term *, subject->call.count);
    for (int i = 0; i < subject->call.count; i++) {
        fields[i] = subject_for(term_child(pattern, i), term_child(subject, i));
    }
    return term_with_children(subject, fields);
}

static Answer arm_matches(Term *match, int index, Substitution *bindings) {
    Term *pattern = term_child_pattern(match, index);
    return reduce_match(pattern, subject_for(pattern, term_child(match, 0)), bindings);
}

static bool counts_down(Term *pattern) {
    return term_calls(pattern, op_primitive(PRIMITIVE_ADD, sort_nat()));
}

Term *unfolding_of_decided(Attempt *attempt, Site *site) {
    Term *match = site->term;
    for (int i = 1; i < term_child_count(match); i++) {
        Substitution bindings = {0};
        Answer answer = arm_matches(match, i, &bindings);
        if (answer == ANSWER_OPEN) {
            return NULL;
        }
        if (answer == ANSWER_YES) {
            Term *arm = term_substitute(term_child(match, i), &bindings);
            return strictness_keep(
                attempt, site, term_child(match, 0),
                counts_down(term_child_pattern(match, i)) ? offsets_joined(arm) : arm, &bindings);
        }
    }
    return NULL;
}

static ArmList possible_arms(Term *match) {
    ArmList arms = {0};
    Answer answer = ANSWER_NO;
    for (int i = 1; i < term_child_count(match) && answer != ANSWER_YES; i++) {
        answer = arm_matches(match, i, &(Substitution){0});
        if (answer != ANSWER_NO) {
            LIST_PUSH(arms, match->match.arms[i - 1]);
        }
    }
    return arms;
}

static bool tests_component(ArmList arms, int index) {
    FOR_EACH (Arm, arm, arms) {
        if (!term_is_tuple(arm.pattern) || term_child(arm.pattern, index)->kind != TERM_VARIABLE) {
            return true;
        }
    }
    return false;
}

static Term *chosen_components(Term *tuple, IntList indexes) {
    TermList components = {0};
    FOR_EACH (int, index, indexes) {
        LIST_PUSH(components, term_child(tuple, index));
    }
    return term_tuple(components);
}

Term *unfolding_narrowed(Attempt *attempt, Site *site) {
    Term *subject = site->term->match.subject;
    ArmList arms = possible_arms(site->term);
    if (arms.count == 0) {
        return site->term;
    }
    IntList tested = {0};
    IntList untested = {0};
    for (int i = 0; term_is_tuple(subject) && i < subject->call.count; i++) {
        IntList *list = tests_component(arms, i) ? &tested : &untested;
        LIST_PUSH(*list, i);
    }
    if (tested.count == 0 || untested.count == 0) {
        return term_case(subject, arms);
    }
    Substitution bindings = {0};
    FOR_EACH (Arm, arm, arms) {
        bindings = (Substitution){0};
        FOR_EACH (int, index, untested) {
            map_put(&bindings, term_child(arm.pattern, index), term_child(subject, index));
        }
        arms.items[arm_index] =
            (Arm){chosen_components(arm.pattern, tested), term_substitute(arm.body, &bindings)};
    }
    return strictness_keep(attempt, site, chosen_components(subject, untested),
                           term_case(chosen_components(subject, tested), arms), &bindings);
}

Term *unfolding_of_call(Attempt *attempt, Site *site) {
    Term *call = site->term;
    const Definition *definition = attempt_definition(attempt, call->call.op);
    Substitution arguments = substitution_of(definition->parameters, call->call.arguments);
    Term *body = term_substitute(term_rename_bound(definition->body), &arguments);
    if (definition_has_clauses(definition)) {
        Term *clause = unfolding_of_decided(attempt, site_with(site, body));
        return clause ? clause : unfolding_narrowed(attempt, site_with(site, body));
    }
    return call->call.count == 0
               ? body
               : strictness_keep(attempt, site, term_tuple(term_arguments(call)), body, &arguments);
}

static SiteList calls_in(Term *body, Op *callee) {
    SiteList all = site_all(site_root(body));
    SiteList calls = {0};
    FOR_EACH (Site *, site, all) {
        if (term_is_call_of(site->term, callee)) {
            LIST_PUSH(calls, site);
        }
    }
    return calls;
}

SiteList unfolding_sites(Attempt *attempt, Op *op, Op *callee) {
    return calls_in(attempt_definition(attempt, op)->body, callee);
}

bool verb_unfold(Attempt *attempt) {
    Op *op = operand_op(attempt, NULL);
    Term *body = op ? attempt_definition(attempt, op)->body : NULL;
    Op *callee = op ? operand_op(attempt, body) : NULL;
    bool takes_all = callee && operand_keyword(attempt, "ALL");
    int number = 1;
    if (!callee || (!takes_all && !operand_optional_number(attempt, &number)) ||
        !operand_end(attempt)) {
        return false;
    }
    int count = calls_in(body, callee).count;
    if (!site_count_reaches(attempt, op, count, number,
                            string_format("calls of `%s`", callee->name))) {
        return false;
    }
    // From the last to the first, so that each keeps its number.
    for (int next = takes_all ? count : number; next >= number; next--) {
        Site *site = calls_in(body, callee).items[next - 1];
        body = site_replace(site, unfolding_of_call(attempt, site));
        if (body->size > DEFINITION_SIZE_MOST) {
            break;
        }
    }
    return attempt_add_body(attempt, op, body);
}
