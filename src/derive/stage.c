#include "derive/stage.h"

#include "core/print.h"

const Stage *stage_current(const Derivation *derivation) {
    return derivation->stages.items[derivation->taken];
}

Stage *stage_copy(const Stage *stage) {
    Stage *copy = NEW(Stage);
    copy->histories = map_copy(&stage->histories);
    copy->measures = map_copy(&stage->measures);
    copy->deleted = map_copy(&stage->deleted);
    copy->verdicts = stage->verdicts;
    LIST_APPEND(copy->new_ops, stage->new_ops);
    LIST_APPEND(copy->new_sorts, stage->new_sorts);
    LIST_APPEND(copy->new_laws, stage->new_laws);
    return copy;
}

History stage_history(Derivation *derivation, const Stage *stage, Op *op) {
    History *history = map_get(&stage->histories, op);
    if (!history) {
        history = map_get(&derivation->originals, op);
    }
    if (!history) {
        history = NEW(History);
        LIST_PUSH(history->versions, (Version){definition_as_printed(op, op->definition), NULL});
        history->current = 1;
        map_put(&derivation->originals, op, history);
    }
    return *history;
}

const Definition *stage_definition(const Stage *stage, const Op *op) {
    const History *history = map_get(&stage->histories, op);
    return history ? history->versions.items[history->current - 1].definition : op->definition;
}

Program *stage_program(const Derivation *derivation, const Stage *stage) {
    Program *program = program_new(derivation->spec);
    FOR_EACH (MapEntry, entry, stage->histories.entries) {
        program_plan(program, (Op *)entry.key)->definition = stage_definition(stage, entry.key);
    }
    return program;
}

OpList stage_made_ops(const Stage *stage) {
    OpList ops = {0};
    LIST_APPEND(ops, stage->new_ops);
    FOR_EACH (Sort *, sort, stage->new_sorts) {
        LIST_APPEND(ops, sort->constructors);
    }
    return ops;
}

OpList stage_ops(const Derivation *derivation, const Stage *stage) {
    OpList all = spec_contents(derivation->spec).ops;
    LIST_APPEND(all, stage->new_ops);
    OpList ops = {0};
    FOR_EACH (Op *, op, all) {
        if (!map_has(&stage->deleted, op)) {
            LIST_PUSH(ops, op);
        }
    }
    return ops;
}

PropList stage_props(const Derivation *derivation, const Stage *stage) {
    PropList all = spec_contents(derivation->spec).props;
    LIST_APPEND(all, stage->new_laws);
    PropList props = {0};
    FOR_EACH (Prop *, prop, all) {
        if (!map_has(&stage->deleted, prop)) {
            LIST_PUSH(props, prop);
        }
    }
    return props;
}

bool stage_has_name(const Derivation *derivation, const Stage *stage, const char *name) {
    OpList ops = spec_contents(derivation->spec).ops;
    OpList made = stage_made_ops(stage);
    LIST_APPEND(ops, made);
    LIST_APPEND(ops, derivation->spec->visible);
    FOR_EACH (Op *, op, ops) {
        if (string_equal(op->name, name)) {
            return true;
        }
    }
    return false;
}

const Definition *definition_as_printed(Op *op, const Definition *definition) {
    Definition *distinct = definition_with_body(definition, term_rename_bound(definition->body));
    Map names = {0};
    print_definition(&(Text){0}, op, distinct, (PrintOptions){.names = &names});
    Translation renaming = {0};
    FOR_EACH (MapEntry, entry, names.entries) {
        Term *variable = entry.key;
        if (!string_equal(variable->variable->name, entry.value)) {
            map_put(&renaming.variables, variable, term_new_variable(entry.value, variable->sort));
        }
    }
    return definition_translate(distinct, &renaming);
}

bool definition_has_clauses(const Definition *definition) {
    Term *body = definition->body;
    TermList parameters = definition->parameters;
    bool has_clauses = definition->from_clauses && parameters.count > 0 &&
                       body->kind == TERM_CASE && body->match.subject == term_tuple(parameters);
    for (int i = 0; has_clauses && i < body->match.count; i++) {
        Arm arm = body->match.arms[i];
        has_clauses = parameters.count == 1 || term_is_tuple(arm.pattern);
        FOR_EACH (Term *, parameter, parameters) {
            has_clauses &=
                !term_contains(arm.body, parameter) || term_contains(arm.pattern, parameter);
        }
    }
    return has_clauses;
}

bool definitions_alike(const Definition *left, const Definition *right) {
    Substitution renaming = substitution_of(right->parameters, left->parameters.items);
    return left == right || term_alike(left->body, term_substitute(right->body, &renaming));
}

static bool read_alike(Term *left, Term *right);

static bool heads_read_alike(Term *left, Term *right) {
    if (left->kind != right->kind || term_child_count(left) != term_child_count(right)) {
        return false;
    }
    for (int i = 0; i < term_child_count(left); i++) {
        Term *pattern = term_child_pattern(left, i);
        if (pattern && !read_alike(pattern, term_child_pattern(right, i))) {
            return false;
        }
    }
    return left->kind == TERM_VARIABLE ? left->variable->name == right->variable->name
           : left->kind == TERM_CALL   ? left->call.op == right->call.op
                                       : left->kind != TERM_NUMBER || left == right;
}

// Each version has bound variables of its own, so only their names can be compared.
static bool read_alike(Term *left, Term *right) {
    bool is_alike = left->size == right->size && heads_read_alike(left, right);
    for (int i = 0; is_alike && left != right && i < term_child_count(left); i++) {
        is_alike = read_alike(term_child(left, i), term_child(right, i));
    }
    return is_alike;
}

Path definitions_difference(const Definition *before, const Definition *after) {
    Path path = {0};
    Term *left = before->body;
    Term *right = after->body;
    while (heads_read_alike(left, right)) {
        IntList differing = {0};
        for (int i = 0; i < term_child_count(left); i++) {
            if (!read_alike(term_child(left, i), term_child(right, i))) {
                LIST_PUSH(differing, i);
            }
        }
        if (differing.count != 1) {
            break;
        }
        LIST_PUSH(path, differing.items[0]);
        left = term_child(left, differing.items[0]);
        right = term_child(right, differing.items[0]);
    }
    return path;
}
