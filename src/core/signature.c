#include "core/signature.h"

#include "base/limits.h"

static int sort_count;
static int op_count;
static Map constant_names;

Sort *sort_new(const char *name) {
    Sort *sort = NEW(Sort);
    sort->name = name_intern(name);
    sort->id = ++sort_count;
    return sort;
}

static Sort *sort_of_kind(const char *name, SortKind kind) {
    Sort *sort = sort_new(name);
    sort->kind = kind;
    return sort;
}

Sort *sort_bool(void) {
    static Sort *sort;
    if (!sort) {
        sort = sort_new("bool");
        sort_add_constructor(op_new("false", (SortList){0}, sort));
        sort_add_constructor(op_new("true", (SortList){0}, sort));
    }
    return sort;
}

Sort *sort_nat(void) {
    static Sort *sort;
    if (!sort) {
        sort = sort_of_kind("nat", SORT_NAT);
    }
    return sort;
}

Sort *sort_int(void) {
    static Sort *sort;
    if (!sort) {
        sort = sort_of_kind("int", SORT_INT);
    }
    return sort;
}

// Tuple sorts hang in a trie of their components.
typedef struct TupleNode {
    Map longer; // Sort * -> TupleNode *
    Sort *sort;
} TupleNode;

static Sort *new_tuple_sort(SortList components) {
    StringList names = {0};
    FOR_EACH (Sort *, component, components) {
        LIST_PUSH(names, component->name);
    }
    Sort *sort = sort_of_kind(string_format("(%s)", string_join(names, ", ")), SORT_TUPLE);
    sort_add_constructor(op_new("tuple", components, sort));
    return sort;
}

Sort *sort_tuple(SortList components) {
    static TupleNode root;
    REQUIRE(components.count >= 2);
    TupleNode *node = &root;
    FOR_EACH (Sort *, component, components) {
        if (!map_has(&node->longer, component)) {
            map_put(&node->longer, component, NEW(TupleNode));
        }
        node = map_get(&node->longer, component);
    }
    if (!node->sort) {
        node->sort = new_tuple_sort(components);
    }
    return node->sort;
}

void sort_add_constructor(Op *op) {
    Sort *sort = op->result;
    REQUIRE(op->kind == OP_LOOSE && !sort_is_number(sort));
    op->kind = OP_CONSTRUCTOR;
    op->index = sort->constructors.count;
    LIST_PUSH(sort->constructors, op);
    if (sort->kind == SORT_LOOSE) {
        sort->kind = SORT_DATA;
    }
    if (op->arguments.count == 0) {
        map_add(&constant_names, op->name);
    }
}

bool name_is_constant(const char *name) {
    return map_has(&constant_names, name);
}

bool sort_is_number(const Sort *sort) {
    return sort->kind == SORT_NAT || sort->kind == SORT_INT;
}

bool sort_is_list(const Sort *sort, Op **empty, Op **link) {
    if (sort->prefix_only || sort->constructors.count != 2) {
        return false;
    }
    int constant = sort->constructors.items[0]->arguments.count == 0 ? 0 : 1;
    Op *first = sort->constructors.items[constant];
    Op *second = sort->constructors.items[1 - constant];
    if (first->arguments.count != 0 || second->arguments.count != 2 ||
        second->arguments.items[1] != sort) {
        return false;
    }
    if (empty) {
        *empty = first;
    }
    if (link) {
        *link = second;
    }
    return true;
}

Op *op_new(const char *name, SortList arguments, Sort *result) {
    Op *op = NEW(Op);
    op->name = name_intern(name);
    op->id = ++op_count;
    op->result = result;
    LIST_APPEND(op->arguments, arguments);
    return op;
}

void op_define(Op *op, const Definition *definition) {
    REQUIRE(op->kind == OP_LOOSE || op->kind == OP_DEFINED);
    REQUIRE(definition->parameters.count == op->arguments.count);
    op->kind = OP_DEFINED;
    op->definition = definition;
}

bool op_is_infix(const Op *op) {
    static const char *const symbols[] = {
        "=", "/=", "<", "<=", ">", ">=", "+", "-", "*", "div", "mod"};
    for (int i = 0; op->arguments.count == 2 && i < COUNT_OF(symbols); i++) {
        if (string_equal(op->name, symbols[i])) {
            return true;
        }
    }
    return false;
}

Op *op_source(Op *op) {
    while (op->origin) {
        op = op->origin;
    }
    return op;
}

Definition *definition_new(TermList parameters, Term *body) {
    Definition *definition = NEW(Definition);
    LIST_APPEND(definition->parameters, parameters);
    definition->body = body;
    return definition;
}

Definition *definition_with_body(const Definition *definition, Term *body) {
    Definition *changed = definition_new(definition->parameters, body);
    changed->from_clauses = definition->from_clauses;
    changed->span = definition->span;
    changed->places = map_copy(&definition->places);
    return changed;
}

Span definition_place(const Definition *definition, Term *term) {
    const Span *place = map_get(&definition->places, term);
    return place ? *place : definition->span;
}
