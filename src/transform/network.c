#include "transform/network.h"

#include "base/embedded.h"
#include "transform/rule.h"

static Node *add_node(Network *network, Node node) {
    node.id = network->nodes.count;
    LIST_PUSH(network->nodes, memory_copy(&node, sizeof node));
    return LIST_LAST(network->nodes);
}

// The node with this parent and label, which is new if no earlier rule has it.
static Node *join(Network *network, Map *known, Node node) {
    const char *key =
        name_intern(string_format("%d %s", node.parent ? node.parent->id : -1, node.label));
    if (!map_has(known, key)) {
        map_put(known, key, add_node(network, node));
    }
    return map_get(known, key);
}

static void add_rule(Network *network, Map *known, const Rule *rule) {
    Node *node =
        join(network, known,
             (Node){.kind = NODE_SCHEME, .label = rule_label(rule->scheme->span), .rule = rule});
    FOR_EACH (RuleStep *, step, rule->steps) {
        node = join(network, known,
                    (Node){.kind = NODE_CONDITION,
                           .label = rule_label(step->span),
                           .parent = node,
                           .rule = rule,
                           .step = step});
    }
    Node leaf = {.kind = NODE_RULE, .label = rule->name, .parent = node, .rule = rule};
    LIST_PUSH(network->rules, add_node(network, leaf));
}

static void read_rules(RuleReader *reader, Source *source) {
    if (source) {
        reader->source = source;
        reader->offset = 0;
        rule_read_source(reader);
    }
}

Network *network_load(StringList rule_files, Diagnostics *diagnostics) {
    int errors_before = diagnostics->error_count;
    RuleReader reader = {.diagnostics = diagnostics};
    FOR_EACH (const char *, path, rule_files) {
        read_rules(&reader, source_read(path, diagnostics));
    }
    int users_count = reader.rules.count;
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        if (string_starts_with(file->path, "lib/rules/")) {
            read_rules(&reader, source_of_text(file->path, file->bytes));
        }
    }
    Network *network = NEW(Network);
    Map known = {0};
    FOR_EACH (Rule *, rule, reader.rules) {
        rule->is_users = rule_index < users_count;
        rule_check(rule, diagnostics);
        add_rule(network, &known, rule);
    }
    return diagnostics->error_count == errors_before ? network : NULL;
}

StringList network_rule_names(const Network *network) {
    StringList names = {0};
    Map seen = {0};
    FOR_EACH (Node *, node, network->rules) {
        if (map_add(&seen, node->label)) {
            LIST_PUSH(names, node->label);
        }
    }
    return names;
}
