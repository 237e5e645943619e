// Who calls whom. Without a program, each op's own definition counts.
#ifndef ASPIK_CORE_CALL_GRAPH_H
#define ASPIK_CORE_CALL_GRAPH_H

#include "core/program.h"

// Defined ops that all reach each other.
typedef struct CallGroup {
    OpList ops; // by id
    bool is_recursive;
} CallGroup;

typedef struct CallGraph {
    LIST(CallGroup *) groups; // callees before callers
    Map group_of;             // Op * -> CallGroup *
} CallGraph;

// The groups of the defined ops that the roots reach.
CallGraph call_graph_new(const Program *program, OpList roots);

// The roots and every op of any kind that they reach, each once, nearest first.
OpList ops_reached(const Program *program, OpList roots);

#endif
