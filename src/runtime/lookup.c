#include "runtime/lookup.h"

#include <string.h>

enum { RT_SUGGESTED_LENGTH_MOST = 64, RT_RECENT_NAMES = 256 };

RT_INLINE int rt_compare_name(const char *known, const char *name, int length) {
    for (int index = 0; index < length; index++) {
        if (known[index] != name[index]) {
            return (unsigned char)known[index] - (unsigned char)name[index];
        }
    }
    return known[length] != '\0';
}

static RT_BRIEF int rt_search_op(const RtSignature *signature, const char *name, int length) {
    int low = 0;
    for (int high = signature->op_count; low < high;) {
        int middle = (low + high) >> 1;
        if (rt_compare_name(signature->ops[middle].name, name, length) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    bool is_found =
        low < signature->op_count && rt_compare_name(signature->ops[low].name, name, length) == 0;
    return is_found ? low : -1;
}

// A program has one signature, so the rows that were found lately can be remembered here.
RT_API int rt_find_op(const RtSignature *signature, const char *name, int length) {
    static int recent[RT_RECENT_NAMES]; // 1 + a row, or 0
    unsigned hash = 0;
    for (int index = 0; index < length; index++) {
        hash = 31 * hash + (unsigned char)name[index];
    }
    int *known = &recent[hash % RT_RECENT_NAMES];
    if (!*known || rt_compare_name(signature->ops[*known - 1].name, name, length) != 0) {
        *known = 1 + rt_search_op(signature, name, length);
    }
    return *known - 1;
}

RT_API int rt_next_overload(const RtSignature *signature, int row) {
    const RtOp *op = &signature->ops[row];
    return row + 1 < signature->op_count && strcmp(op[0].name, op[1].name) == 0 ? row + 1 : -1;
}

static RT_BRIEF int rt_edit_distance(const char *known, const char *name, int length) {
    int distances[RT_SUGGESTED_LENGTH_MOST + 1] = {0};
    for (int index = 0; index <= length; index++) {
        distances[index] = index;
    }
    for (; *known; known++) {
        int diagonal = distances[0]++;
        for (int index = 1; index <= length; index++) {
            int changed = diagonal + ((*known | 0x20) != (name[index - 1] | 0x20));
            diagonal = distances[index];
            int skipped = 1 + (diagonal < distances[index - 1] ? diagonal : distances[index - 1]);
            distances[index] = changed < skipped ? changed : skipped;
        }
    }
    return distances[length];
}

RT_API const char *rt_closest_name(const RtSignature *signature, const char *name, int length) {
    const char *closest = NULL;
    int too_far = 1 + (length + 2) / 3;
    for (int row = 0; row < signature->op_count && length <= RT_SUGGESTED_LENGTH_MOST; row++) {
        const RtOp *op = &signature->ops[row];
        int distance = op->is_listed ? rt_edit_distance(op->name, name, length) : too_far;
        if (distance < too_far && distance < length) {
            closest = op->name;
            too_far = distance;
        }
    }
    return closest;
}

RT_API void rt_print_declaration(const RtOp *op, FILE *stream) {
    if (op->kind == RT_OP_LIST) {
        fprintf(stream, "  [%s, ...] -> %s\n", op->arguments[0]->name, op->result->name);
    } else if (op->kind == RT_OP_NUMERAL || op->kind == RT_OP_ASCRIPTION ||
               strcmp(op->name, RT_TUPLE_NAME) == 0) {
        fprintf(stream, "  %s\n", op->result->name);
    } else {
        fprintf(stream, "  %s:", op->name);
        for (int index = 0; index < op->arity; index++) {
            fprintf(stream, " %s", op->arguments[index]->name);
        }
        fprintf(stream, " -> %s\n", op->result->name);
    }
}
