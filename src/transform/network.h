// The rules as a decision network. Rules that begin with the same scheme and conditions share
// those nodes, so that each match, search and proof is done once for an op.
#ifndef ASPIK_TRANSFORM_NETWORK_H
#define ASPIK_TRANSFORM_NETWORK_H

#include "base/diagnostics.h"

typedef struct Rule Rule;
typedef struct RuleStep RuleStep;

typedef enum NodeKind { NODE_SCHEME, NODE_CONDITION, NODE_RULE } NodeKind;

typedef struct Node {
    int id; // its position in the network
    NodeKind kind;
    const char *label;    // the scheme or condition as written, on one line, or the rule's name
    struct Node *parent;  // NULL for a scheme
    const Rule *rule;     // the first rule that passes through; of a NODE_RULE, the rule itself
    const RuleStep *step; // of a NODE_CONDITION
} Node;

typedef LIST(Node *) NodeList;

typedef struct Network {
    NodeList nodes; // parents first
    NodeList rules; // the NODE_RULEs in order of preference; variants of a rule share its name
} Network;

// The rules in the users' files, then the library's. Reports what is wrong and returns NULL.
Network *network_load(StringList rule_files, Diagnostics *diagnostics);

// The rules' names in order, each once.
StringList network_rule_names(const Network *network);

#endif
