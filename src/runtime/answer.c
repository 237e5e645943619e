#include "runtime/answer.h"

#include "runtime/memory.h"
#include "runtime/number.h"
#include "runtime/printer.h"

#include <string.h>

// Any numeral of this many digits is a small number.
enum { RT_SMALL_DIGITS = 18 };

// The values of the subterms that are done and not yet used.
typedef struct RtOperands {
    Value *values;
    bool *is_unshared; // so an op may change the value in place
    int count;
} RtOperands;

static RT_BRIEF Value rt_numeral_value(const char *digits, int length) {
    if (length <= RT_SMALL_DIGITS) {
        long integer = 0;
        for (int index = 0; index < length; index++) {
            integer = 10 * integer + (digits[index] - '0');
        }
        return RT_SMALL(integer);
    }
    char *volatile copy = rt_allocate_bytes((size_t)length + 1);
    memcpy(copy, digits, (size_t)length);
    copy[length] = '\0';
    Value number = rt_number_parse(copy);
    rt_release(copy);
    return number;
}

static RT_BRIEF Value rt_apply(const RtPhrase *phrase, const RtNode *node, const Value *arguments,
                               bool *is_unshared) {
    const RtOp *op = &phrase->signature->ops[node->op];
    switch (op->kind) {
    case RT_OP_CALL: {
        const RtEntry *entry = *is_unshared ? &op->owning : &op->borrowing;
        *is_unshared = entry->gives_unshared;
        return entry->call(arguments);
    }
    case RT_OP_CONSTRUCTOR:
        return rt_construct(op->constructor, arguments);
    case RT_OP_NUMERAL:
        return rt_numeral_value(phrase->text + node->place.start, node->place.length);
    case RT_OP_LIST: {
        const RtConstructor *link = op->constructor;
        const RtConstructor *all = op->result->constructors;
        Value list = rt_construct(link == all ? all + 1 : all, arguments);
        for (int index = node->count - 1; index >= 0; index--) {
            list = rt_construct(link, (Value[]){arguments[index], list});
        }
        return list;
    }
    case RT_OP_EQUAL:
    case RT_OP_UNEQUAL:
        *is_unshared = true;
        return rt_equal(op->arguments[0], arguments[0], arguments[1]) == (op->kind == RT_OP_EQUAL);
    default: // an ascription, or an `and` or `or` that its left operand did not decide
        return arguments[node->count - 1];
    }
}

static RT_BRIEF void rt_evaluate_node(const RtPhrase *phrase, const RtNode *node,
                                      RtOperands *operands) {
    int base = operands->count - node->count;
    bool is_unshared = true;
    for (int index = base; index < operands->count; index++) {
        is_unshared = is_unshared && operands->is_unshared[index];
    }
    Value value = rt_apply(phrase, node, operands->values + base, &is_unshared);
    memset(operands->values + base, 0, (size_t)node->count * sizeof(Value));
    operands->values[base] = value;
    operands->is_unshared[base] = is_unshared;
    operands->count = base + 1;
}

// Leaves the value of each part.
static RT_BRIEF void rt_evaluate(const RtPhrase *phrase, RtOperands *operands) {
    const RtNode *nodes = phrase->nodes;
    for (int index = 0; index < phrase->node_count; index++) {
        if (!nodes[index].is_outer_tuple) {
            rt_evaluate_node(phrase, &nodes[index], operands);
        }
        for (int guard = nodes[index].guard; guard; guard = nodes[index].guard) {
            Value decisive = phrase->signature->ops[nodes[guard].op].kind == RT_OP_OR;
            if (operands->values[operands->count - 1] != decisive) {
                break;
            }
            index = guard;
        }
    }
}

static RT_BRIEF bool rt_print_parts(const RtPhrase *phrase, const Value *parts, FILE *stream) {
    for (int index = 0; index < phrase->node_count; index++) {
        const RtNode *node = &phrase->nodes[index];
        for (int opened = 0; opened < node->opened; opened++) {
            fputc('(', stream);
        }
        if (node->is_outer_tuple) {
            fputc(')', stream);
        } else if (!node->is_part) {
            continue;
        } else if (!rt_print(phrase->signature->ops[node->op].result, *parts++, rt_write_stream,
                             stream)) {
            return false;
        }
        if (index + 1 < phrase->node_count && !node[1].is_outer_tuple) {
            fputs(", ", stream);
        }
    }
    return fputc('\n', stream) != EOF && !ferror(stream);
}

RT_API bool rt_answer(const RtPhrase *phrase, FILE *stream) {
    RtOperands operands = {0};
    operands.values = rt_allocate((size_t)phrase->node_count * sizeof(Value));
    operands.is_unshared = rt_allocate_bytes((size_t)phrase->node_count * sizeof(bool));
    rt_evaluate(phrase, &operands);
    bool is_printed = rt_print_parts(phrase, operands.values, stream);
    rt_release(operands.values);
    rt_release(operands.is_unshared);
    return is_printed;
}
