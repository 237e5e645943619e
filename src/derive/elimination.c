#include "derive/elimination.h"

#include "core/call_graph.h"
#include "derive/commands.h"
#include "derive/operands.h"
#include "derive/termination.h"
#include "transform/transformer.h"

#include <ctype.h>
#include <string.h>

static const Network *network_of(Attempt *attempt) {
    Derivation *derivation = attempt->derivation;
    if (!derivation->network) {
        derivation->network = network_load(derivation->rule_files, &attempt->reply->diagnostics);
    }
    return derivation->network;
}

static bool require_rule(Attempt *attempt, const Network *network, const char *rule) {
    StringList names = transformer_rule_names(network);
    FOR_EACH (const char *, name, names) {
        if (string_equal(name, rule)) {
            return true;
        }
    }
    attempt_refuse(attempt, "there is no rule `%s`", rule);
    attempt_note(attempt, "the rules are %s", string_join(names, ", "));
    return false;
}

static bool refuse_for_rules(Attempt *attempt, Op *op, const Explanation *explanation) {
    attempt_refuse(attempt, "no rule removes the recursion of `%s`", op->name);
    FOR_EACH (Refusal, refusal, explanation->refusals) {
        StringList lines = refusal_lines(&refusal);
        FOR_EACH (const char *, line, lines) {
            attempt_note(attempt, "%s%s%s", line_index ? "  " : refusal.method,
                         line_index ? "" : ": ", line);
        }
    }
    return false;
}

// `sort1`, `sort2` and so on, as in Gerlach's rules: a script names them in its later steps.
static const char *numbered_name(const Attempt *attempt, const char *stem) {
    const char *mark = string_ends_with(stem, "?") ? "?" : "";
    int length = (int)(strlen(stem) - strlen(mark));
    const char *joint = isdigit((unsigned char)stem[length - 1]) ? "_" : "";
    for (int number = 1;; number++) {
        const char *name = string_format("%.*s%s%d%s", length, stem, joint, number, mark);
        if (!stage_has_name(attempt->derivation, attempt->stage, name)) {
            return name_intern(name);
        }
    }
}

static bool has_sort_named(const Attempt *attempt, const char *name) {
    SortList sorts = spec_contents(attempt->derivation->spec).sorts;
    LIST_APPEND(sorts, attempt->stage->new_sorts);
    FOR_EACH (Sort *, sort, sorts) {
        if (string_equal(sort->name, name)) {
            return true;
        }
    }
    return false;
}

static void adopt_sort(Attempt *attempt, Sort *sort) {
    const char *stem = sort->name;
    for (int number = 1; has_sort_named(attempt, sort->name); number++) {
        sort->name = name_intern(string_format("%s%d", stem, number));
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        if (stage_has_name(attempt->derivation, attempt->stage, constructor->name)) {
            constructor->name = numbered_name(attempt, constructor->name);
        }
    }
    LIST_PUSH(attempt->stage->new_sorts, sort);
}

// A rule is sound for the recursion that it was shown. An op that it brings in besides, such as an
// inverse, could have been derived from this very op; then the result needs a look of its own.
static bool keeps_to_its_group(const Attempt *attempt, const Revision *revision, Op *op) {
    Program *program = stage_program(attempt->derivation, attempt->stage);
    OpList allowed = {0};
    OpList group = termination_group(program, op);
    LIST_APPEND(allowed, group);
    LIST_APPEND(allowed, revision->ops);
    Map members = {0};
    FOR_EACH (Op *, member, allowed) {
        map_add(&members, member);
    }
    FOR_EACH (MapEntry, entry, revision->definitions.entries) {
        program_plan(program, (Op *)entry.key)->definition = entry.value;
    }
    FOR_EACH (Op *, member, allowed) {
        OpList others = termination_group(program, member);
        FOR_EACH (Op *, other, others) {
            if (!map_has(&members, other)) {
                return false;
            }
        }
    }
    return true;
}

// The transformer may evaluate a call by the op's own definition. If a step has changed that op,
// this can bring back a call that the current definitions do not make.
static bool was_reached_by_changed_op(const Attempt *attempt, Op *op) {
    OpList changed = {0};
    FOR_EACH (MapEntry, entry, attempt->stage->histories.entries) {
        Op *other = (Op *)entry.key;
        if (other != op &&
            !definitions_alike(other->definition, stage_definition(attempt->stage, other))) {
            LIST_PUSH(changed, other);
        }
    }
    OpList reached = ops_reached(NULL, changed);
    FOR_EACH (Op *, callee, reached) {
        if (callee == op) {
            return true;
        }
    }
    return false;
}

static bool adopt(Attempt *attempt, Op *op, const Revision *revision) {
    bool is_trusted =
        keeps_to_its_group(attempt, revision, op) && !was_reached_by_changed_op(attempt, op);
    FOR_EACH (Sort *, sort, revision->sorts) {
        adopt_sort(attempt, sort);
    }
    FOR_EACH (Op *, made, revision->ops) {
        made->name = numbered_name(
            attempt, op_is_infix(op) || string_equal(op->name, "-") ? made->name : op->name);
        if (!attempt_add_op(attempt, made)) {
            return false;
        }
    }
    FOR_EACH (MapEntry, entry, revision->definitions.entries) {
        Op *changed = (Op *)entry.key;
        if ((!is_trusted && !termination_require(attempt, changed, entry.value)) ||
            !attempt_add_version(attempt, changed, entry.value)) {
            return false;
        }
    }
    return true;
}

StringList elimination_fitting_rules(Attempt *attempt, Op *op) {
    const Network *network = network_of(attempt);
    StringList fitting = {0};
    if (!network) {
        return fitting;
    }
    Transformer *transformer =
        transformer_new(attempt->derivation->spec, attempt_prover(attempt), network);
    const Program *program = stage_program(attempt->derivation, attempt->stage);
    StringList names = transformer_rule_names(network);
    FOR_EACH (const char *, name, names) {
        const Explanation *explanation = transformer_eliminate(transformer, program, op, name);
        bool fits = explanation->method;
        FOR_EACH (Refusal, refusal, explanation->refusals) {
            fits |= refusal.kind != REFUSAL_SHAPE;
        }
        if (fits) {
            LIST_PUSH(fitting, name);
        }
    }
    return fitting;
}

bool verb_elim(Attempt *attempt) {
    Op *op = operand_op(attempt, NULL);
    const char *rule = op && !operand_is_last(attempt) ? operand_word(attempt, "a rule") : NULL;
    const Network *network = op && operand_end(attempt) ? network_of(attempt) : NULL;
    if (!network || (rule && !require_rule(attempt, network, rule))) {
        return false;
    }
    Transformer *transformer =
        transformer_new(attempt->derivation->spec, attempt_prover(attempt), network);
    const Explanation *explanation = transformer_eliminate(
        transformer, stage_program(attempt->derivation, attempt->stage), op, rule);
    if (!explanation->method && explanation->refusals.count > 0) {
        return refuse_for_rules(attempt, op, explanation);
    }
    if (!explanation->method) {
        attempt->reply->text = string_format("`%s` has no recursion to remove\n", op->name);
        return true;
    }
    attempt_ground(attempt, "by the rule %s", explanation->method);
    if (explanation->slower) {
        attempt_ground(attempt, "it may be slower: %s", explanation->slower);
    }
    FOR_EACH (Evidence, evidence, explanation->evidence) {
        attempt_ground(attempt, "proved: %s", evidence.claim);
    }
    FOR_EACH (const char *, assumption, explanation->assumptions) {
        attempt_ground(attempt, "assumed: %s", assumption);
    }
    return adopt(attempt, op, &explanation->revision);
}
