#include "core/call_graph.h"

#include "core/subterms.h"

#include <stdlib.h>

// Tarjan's algorithm. An op's number is its position in `visited`.
typedef struct Search {
    const Program *program;
    Map visited;
    OpList open; // visited, and not yet in a group
    CallGraph graph;
} Search;

static OpList callees(const Program *program, const Op *op) {
    const Definition *definition = program_definition(program, op);
    return definition ? term_ops(definition->body) : (OpList){0};
}

static int compare_ids(const void *left, const void *right) {
    return (*(Op *const *)left)->id - (*(Op *const *)right)->id;
}

static void close_group(Search *search, const Op *root, bool is_recursive) {
    CallGroup *group = NEW(CallGroup);
    group->is_recursive = is_recursive;
    do {
        LIST_PUSH(group->ops, LIST_POP(search->open));
        map_put(&search->graph.group_of, LIST_LAST(group->ops), group);
    } while (LIST_LAST(group->ops) != root);
    qsort(group->ops.items, (size_t)group->ops.count, sizeof(Op *), compare_ids);
    LIST_PUSH(search->graph.groups, group);
}

// Returns the lowest number of an open op that this one reaches.
static int visit(Search *search, Op *op) {
    int number = search->visited.entries.count;
    int lowest = number + 1;
    map_add(&search->visited, op);
    LIST_PUSH(search->open, op);
    OpList called = callees(search->program, op);
    FOR_EACH (Op *, callee, called) {
        if (callee->kind == OP_DEFINED && !map_has(&search->graph.group_of, callee)) {
            int reached = map_index(&search->visited, callee);
            reached = reached < 0 ? visit(search, callee) : reached;
            lowest = reached < lowest ? reached : lowest;
        }
    }
    if (lowest >= number) {
        close_group(search, op, lowest == number);
    }
    return lowest;
}

CallGraph call_graph_new(const Program *program, OpList roots) {
    Search search = {.program = program};
    FOR_EACH (Op *, root, roots) {
        if (root->kind == OP_DEFINED && !map_has(&search.visited, root)) {
            visit(&search, root);
        }
    }
    return search.graph;
}

static void add_new_ops(OpList ops, Map *seen, OpList *reached) {
    FOR_EACH (Op *, op, ops) {
        if (map_add(seen, op)) {
            LIST_PUSH(*reached, op);
        }
    }
}

OpList ops_reached(const Program *program, OpList roots) {
    Map seen = {0};
    OpList reached = {0};
    add_new_ops(roots, &seen, &reached);
    FOR_EACH (Op *, op, reached) {
        add_new_ops(callees(program, op), &seen, &reached);
    }
    return reached;
}
