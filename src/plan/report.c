#include "plan/report.h"

#include "base/json.h"
#include "core/print.h"
#include "transform/incremental/incremental.h"

enum { REPORT_WIDTH = 100, DETAIL_INDENT = 4 };

static StringList op_names(OpList ops) {
    StringList names = {0};
    FOR_EACH (Op *, op, ops) {
        LIST_PUSH(names, op->name);
    }
    return names;
}

static StringList prop_names(PropList props) {
    StringList names = {0};
    FOR_EACH (Prop *, prop, props) {
        LIST_PUSH(names, prop->name);
    }
    return names;
}

// A table's definitions are not ASPIK.
static bool calls_runtime(const Explanation *explanation) {
    const char *method = explanation->method;
    return method && !explanation->path.count && !string_equal(method, METHOD_WINDOW);
}

// The definitions that the method made, each on its lines.
static StringList new_definitions(const Explanation *explanation, int indent) {
    OpList ops = {0};
    FOR_EACH (MapEntry, entry, explanation->revision.definitions.entries) {
        LIST_PUSH(ops, (Op *)entry.key);
    }
    FOR_EACH (Op *, op, explanation->revision.ops) {
        if (!map_has(&explanation->revision.definitions, op)) {
            LIST_PUSH(ops, op);
        }
    }
    StringList texts = {0};
    if (calls_runtime(explanation)) {
        return texts;
    }
    FOR_EACH (Op *, op, ops) {
        const Definition *changed = map_get(&explanation->revision.definitions, op);
        Text text = {0};
        print_definition(&text, op, changed ? changed : op->definition,
                         (PrintOptions){.width = REPORT_WIDTH, .indent = indent});
        LIST_PUSH(texts, text_string(&text));
    }
    return texts;
}

static void add_list(Text *text, const char *title, StringList items) {
    if (items.count) {
        text_printf(text, "  %s: %s\n", title, string_join(items, ", "));
    }
}

static void add_evidence(Text *text, const Evidence *evidence, bool shows_proof) {
    const Judgement *judgement = &evidence->judgement;
    text_printf(text, "    %s: %s\n", judgement->theorem ? "proved" : "evident", evidence->claim);
    const PropList grounds[] = {judgement->props, judgement->axioms, judgement->assumptions};
    const char *const titles[] = {"by the props", "by the axioms", "assuming"};
    for (int i = 0; i < COUNT_OF(grounds); i++) {
        if (grounds[i].count) {
            text_printf(text, "      %s %s\n", titles[i],
                        string_join(prop_names(grounds[i]), ", "));
        }
    }
    if (shows_proof && judgement->theorem) {
        prover_print_proof(text, judgement->theorem, DETAIL_INDENT + 2);
    }
}

// Rules that failed at one node of the network share their lines.
static void add_refusals(Text *text, RefusalList refusals) {
    Map methods = {0}; // the lines -> StringList *
    FOR_EACH (Refusal, refusal, refusals) {
        const char *lines = name_intern(string_join(refusal_lines(&refusal), "\n      "));
        if (!map_has(&methods, lines)) {
            map_put(&methods, lines, NEW(StringList));
        }
        StringList *names = map_get(&methods, lines);
        LIST_PUSH(*names, refusal.method);
    }
    FOR_EACH (MapEntry, entry, methods.entries) {
        text_printf(text, "%s    %s\n      %s\n", entry_index ? "" : "  not used:\n",
                    string_join(*(StringList *)entry.value, ", "), (const char *)entry.key);
    }
}

void report_text(Text *text, Planning *planning, Op *op, bool shows_proofs) {
    OpResult result = planning_result(planning, op);
    const Explanation *explanation = result.explanation;
    text_printf(text, "%s\n  recursion: %s\n", declaration_text(op),
                recursion_kind_name(explanation->kind));
    add_list(text, "group",
             explanation->group.count > 1 ? op_names(explanation->group) : (StringList){0});
    text_printf(text, "  method: %s%s\n", result.method,
                result.is_open && !explanation->method && explanation->kind > RECURSION_TAIL
                    ? ", at worst, once its loose ops are defined"
                    : "");
    add_list(text, "rests on what is not proved", explanation->assumptions);
    text_printf(text, "  extra space: %s\n", result.space);
    if (result.when_owning) {
        text_printf(text, "  where no one else uses its arguments: it %s\n", result.when_owning);
    }
    add_list(text, "callees with growing space", op_names(result.costly_callees));
    FOR_EACH (Entry, fact, explanation->facts) {
        text_printf(text, "  %s: %s\n", fact.name, fact.value);
    }
    FOR_EACH (Entry, binding, explanation->bindings) {
        text_printf(text, "%s    %s = %s\n", binding_index ? "" : "  bindings:\n", binding.name,
                    binding.value);
    }
    FOR_EACH (Evidence, evidence, explanation->evidence) {
        text_add(text, evidence_index ? "" : "  conditions:\n");
        add_evidence(text, &evidence, shows_proofs);
    }
    StringList definitions = new_definitions(explanation, DETAIL_INDENT);
    FOR_EACH (const char *, definition, definitions) {
        text_printf(text, "%s    %s\n", definition_index ? "" : "  result:\n", definition);
    }
    add_refusals(text, explanation->refusals);
}

static json_t *entries_json(EntryList entries) {
    json_t *object = json_object();
    FOR_EACH (Entry, entry, entries) {
        json_object_set_new(object, entry.name, json_of_string(entry.value));
    }
    return object;
}

static json_t *node_json(int node) {
    return node < 0 ? json_null() : json_integer(node);
}

static json_t *evidence_json(const Evidence *evidence) {
    const Judgement *judgement = &evidence->judgement;
    Text proof = {0};
    if (judgement->theorem) {
        prover_print_proof(&proof, judgement->theorem, 0);
    }
    return json_pack("{so so so so so}", "claim", json_of_string(evidence->claim), "proof",
                     json_of_string(judgement->theorem ? text_string(&proof) : NULL), "props",
                     json_of_strings(prop_names(judgement->props)), "axioms",
                     json_of_strings(prop_names(judgement->axioms)), "assumptions",
                     json_of_strings(prop_names(judgement->assumptions)));
}

static json_t *refusal_json(const Refusal *refusal) {
    return json_pack("{ss ss so so so so}", "method", refusal->method, "kind",
                     refusal_kind_name(refusal->kind), "reason", json_of_string(refusal->reason),
                     "counterexample", json_of_strings(refusal->counterexample), "unlock",
                     json_of_string(refusal->unlock), "node", node_json(refusal->node));
}

json_t *report_json(Planning *planning, Op *op) {
    OpResult result = planning_result(planning, op);
    const Explanation *explanation = result.explanation;
    json_t *conditions = json_array();
    FOR_EACH (Evidence, evidence, explanation->evidence) {
        json_array_append_new(conditions, evidence_json(&evidence));
    }
    json_t *refusals = json_array();
    FOR_EACH (Refusal, refusal, explanation->refusals) {
        json_array_append_new(refusals, refusal_json(&refusal));
    }
    json_t *path = json_array();
    FOR_EACH (int, node, explanation->path) {
        json_array_append_new(path, node_json(node));
    }
    json_t *object =
        json_pack("{ss ss ss ss ss sb}", "name", op->name, "declaration", declaration_text(op),
                  "recursion", recursion_kind_name(explanation->kind), "method", result.method,
                  "space", result.space, "constant_space", result.is_constant);
    json_object_set_new(object, "group", json_of_strings(op_names(explanation->group)));
    json_object_set_new(object, "when_owning", json_of_string(result.when_owning));
    json_object_set_new(object, "costly_callees", json_of_strings(op_names(result.costly_callees)));
    json_object_set_new(object, "rule_file", json_of_string(explanation->rule_file));
    json_object_set_new(object, "assumptions", json_of_strings(explanation->assumptions));
    json_object_set_new(object, "facts", entries_json(explanation->facts));
    json_object_set_new(object, "bindings", entries_json(explanation->bindings));
    json_object_set_new(object, "conditions", conditions);
    json_object_set_new(object, "result", json_of_strings(new_definitions(explanation, 0)));
    json_object_set_new(object, "refusals", refusals);
    json_object_set_new(object, "path", path);
    return object;
}

json_t *report_network_json(const Network *network) {
    static const char *const kinds[] = {
        [NODE_SCHEME] = "scheme", [NODE_CONDITION] = "condition", [NODE_RULE] = "rule"};
    json_t *array = json_array();
    FOR_EACH (Node *, node, network->nodes) {
        json_array_append_new(array,
                              json_pack("{si so ss so}", "id", node->id, "parent",
                                        node_json(node->parent ? node->parent->id : -1), "kind",
                                        kinds[node->kind], "label", json_of_string(node->label)));
    }
    return array;
}
