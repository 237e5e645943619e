#include "runtime/overloads.h"

#include "runtime/lookup.h"
#include "runtime/memory.h"

enum { RT_OVERLOADS_SHOWN_MOST = 8 };

// The best way for a subterm to have one sort.
typedef struct RtReading {
    int op;
    int cost;  // how many numerals are int
    int rival; // another op that gives the sort at this cost, or -1
} RtReading;

typedef struct RtResolver {
    RtPhrase *phrase;
    const RtOp *ops;
    int *starts; // the readings of a node reach from its start to that of the next
    RtReading *readings;
    int reading_count;
    int reading_capacity;
} RtResolver;

RT_INLINE RtReading *rt_reading_as(const RtResolver *resolver, int node, const RtSort *sort) {
    for (int index = resolver->starts[node]; index < resolver->starts[node + 1]; index++) {
        if (resolver->ops[resolver->readings[index].op].result == sort) {
            return &resolver->readings[index];
        }
    }
    return NULL;
}

RT_INLINE const RtSort *rt_argument_sort(const RtOp *op, int position) {
    return op->arguments[op->kind == RT_OP_LIST ? 0 : position];
}

RT_INLINE bool rt_takes(const RtOp *op, int count) {
    return op->kind == RT_OP_LIST || op->arity == count;
}

// The cost of reading the node as this op, or -1 if the arguments do not fit.
static RT_BRIEF int rt_cost_of(const RtResolver *resolver, int node, const RtOp *op) {
    int count = resolver->phrase->nodes[node].count;
    if (!rt_takes(op, count)) {
        return -1;
    }
    int cost = op->kind == RT_OP_NUMERAL && op->result->layout == RT_INT;
    for (int argument = node - 1; count-- > 0;) {
        const RtReading *reading = rt_reading_as(resolver, argument, rt_argument_sort(op, count));
        if (!reading) {
            return -1;
        }
        cost += reading->cost;
        argument = rt_previous_argument(resolver->phrase, argument);
    }
    return cost;
}

static void rt_keep_better(RtReading *best, RtReading other) {
    if (other.cost < best->cost) {
        *best = other;
    } else if (other.cost == best->cost) {
        best->rival = other.op;
    }
}

static RT_BRIEF void rt_add_reading(RtResolver *resolver, int node, RtReading reading) {
    RtReading *known = rt_reading_as(resolver, node, resolver->ops[reading.op].result);
    if (known) {
        rt_keep_better(known, reading);
        return;
    }
    if (resolver->reading_count == resolver->reading_capacity) {
        resolver->readings =
            rt_enlarge(resolver->readings, &resolver->reading_capacity, sizeof reading);
    }
    resolver->readings[resolver->reading_count++] = reading;
    resolver->starts[node + 1] = resolver->reading_count;
}

static RT_BRIEF const char *rt_likeliest_sort(const RtResolver *resolver, int node,
                                              RtReading *best) {
    *best = resolver->readings[resolver->starts[node]];
    for (int index = resolver->starts[node] + 1; index < resolver->starts[node + 1]; index++) {
        rt_keep_better(best, resolver->readings[index]);
    }
    return resolver->ops[best->op].result->name;
}

// With one op to choose from, the fault is in its leftmost argument that does not fit.
static RT_BRIEF bool rt_wrong_argument(const RtResolver *resolver, int node, const RtOp *op) {
    const RtPhrase *phrase = resolver->phrase;
    int wrong = node;
    const RtSort *needed = op->result;
    int argument = node - 1;
    for (int position = phrase->nodes[node].count - 1; position >= 0; position--) {
        if (!rt_reading_as(resolver, argument, rt_argument_sort(op, position))) {
            wrong = argument;
            needed = rt_argument_sort(op, position);
        }
        argument = rt_previous_argument(phrase, argument);
    }
    RtReading best;
    return rt_complain(phrase, phrase->nodes[wrong].place, "expected sort %s, found sort %s",
                       needed->name, rt_likeliest_sort(resolver, wrong, &best));
}

static RT_BRIEF bool rt_no_reading(const RtResolver *resolver, int node) {
    const RtPhrase *phrase = resolver->phrase;
    const RtNode *call = &phrase->nodes[node];
    int taker_count = 0;
    int taker = 0;
    for (int row = call->op; row >= 0; row = rt_next_overload(phrase->signature, row)) {
        if (rt_takes(&resolver->ops[row], call->count)) {
            taker_count++;
            taker = row;
        }
    }
    const char *text = phrase->text + call->place.start;
    if (taker_count == 1) {
        rt_wrong_argument(resolver, node, &resolver->ops[taker]);
    } else if (*text == '(' || *text == '[') {
        rt_complain(phrase, call->place, "this %s fits no sort of %s",
                    *text == '(' ? "tuple" : "list", phrase->signature->spec);
    } else if (taker_count == 0) {
        rt_complain(phrase, call->place, "`%.*s` does not take %d argument%s", call->place.length,
                    text, call->count, call->count == 1 ? "" : "s");
    } else {
        rt_complain(phrase, call->place, "no `%.*s` takes arguments of these sorts",
                    call->place.length, text);
    }
    for (int row = call->op; row >= 0 && row < call->op + RT_OVERLOADS_SHOWN_MOST;
         row = rt_next_overload(phrase->signature, row)) {
        rt_print_declaration(&resolver->ops[row], stderr);
    }
    return false;
}

static RT_BRIEF bool rt_find_readings(RtResolver *resolver, int node) {
    const RtPhrase *phrase = resolver->phrase;
    resolver->starts[node + 1] = resolver->reading_count;
    if (phrase->nodes[node].is_outer_tuple) {
        return true;
    }
    for (int row = phrase->nodes[node].op; row >= 0;
         row = rt_next_overload(phrase->signature, row)) {
        int cost = rt_cost_of(resolver, node, &resolver->ops[row]);
        if (cost >= 0) {
            rt_add_reading(resolver, node, (RtReading){row, cost, -1});
        }
    }
    return resolver->starts[node + 1] > resolver->starts[node] || rt_no_reading(resolver, node);
}

// Whether the value is the same in every reading, as that of `[]` is wherever it is printed.
static bool rt_prints_alike(const RtResolver *resolver, const RtNode *node, RtReading reading) {
    return node->is_part && node->count == 0 && resolver->ops[reading.op].kind == RT_OP_LIST;
}

static RT_BRIEF bool rt_adopt(const RtResolver *resolver, int index, RtReading reading) {
    const RtPhrase *phrase = resolver->phrase;
    RtNode *node = &phrase->nodes[index];
    node->op = reading.op;
    if (reading.rival >= 0 && !rt_prints_alike(resolver, node, reading)) {
        rt_complain(phrase, node->place, "this is ambiguous: it can be either of");
        rt_print_declaration(&resolver->ops[reading.op], stderr);
        rt_print_declaration(&resolver->ops[reading.rival], stderr);
        fputs("  state a sort, as in `(term : sort)`\n", stderr);
        return false;
    }
    const RtOp *op = &resolver->ops[node->op];
    return op->kind != RT_OP_LOOSE ||
           rt_complain(phrase, node->place, "`%s` is loose: it has no definition", op->name);
}

// The node's parent has chosen its op, unless it is a part.
static RT_BRIEF bool rt_choose_readings(const RtResolver *resolver, int index) {
    const RtNode *node = &resolver->phrase->nodes[index];
    if (node->is_outer_tuple) {
        return true;
    }
    if (node->is_part) {
        RtReading best;
        rt_likeliest_sort(resolver, index, &best);
        if (!rt_adopt(resolver, index, best)) {
            return false;
        }
    }
    int argument = index - 1;
    for (int position = node->count - 1; position >= 0; position--) {
        const RtSort *sort = rt_argument_sort(&resolver->ops[node->op], position);
        if (!rt_adopt(resolver, argument, *rt_reading_as(resolver, argument, sort))) {
            return false;
        }
        argument = rt_previous_argument(resolver->phrase, argument);
    }
    return true;
}

RT_API bool rt_resolve(RtPhrase *phrase) {
    RtResolver resolver = {.phrase = phrase, .ops = phrase->signature->ops};
    resolver.starts = rt_allocate_bytes(((size_t)phrase->node_count + 1) * sizeof(int));
    resolver.starts[0] = 0;
    resolver.readings = rt_enlarge(NULL, &resolver.reading_capacity, sizeof(RtReading));
    bool is_right = true;
    for (int node = 0; is_right && node < phrase->node_count; node++) {
        is_right = rt_find_readings(&resolver, node);
    }
    for (int node = phrase->node_count - 1; is_right && node >= 0; node--) {
        is_right = rt_choose_readings(&resolver, node);
    }
    rt_release(resolver.starts);
    rt_release(resolver.readings);
    return is_right;
}
