// The built-in ops that signature.h declares. Each is made once, on first use.
#include "core/signature.h"

#include "base/limits.h"

typedef enum Domain { ON_BOOL, ON_NAT, ON_INT, ON_NUMBERS, ON_ANY } Domain;

typedef struct Shape {
    const char *name;
    int arity;
    Domain domain;
    Sort *(*result)(void); // NULL for the operand's own sort
} Shape;

static const Shape shapes[] = {
    [PRIMITIVE_NOT] = {"not", 1, ON_BOOL, NULL},
    [PRIMITIVE_EQUAL] = {"=", 2, ON_ANY, sort_bool},
    [PRIMITIVE_ADD] = {"+", 2, ON_NUMBERS, NULL},
    [PRIMITIVE_SUBTRACT] = {"-", 2, ON_NUMBERS, NULL},
    [PRIMITIVE_MULTIPLY] = {"*", 2, ON_NUMBERS, NULL},
    [PRIMITIVE_DIVIDE] = {"div", 2, ON_NUMBERS, NULL},
    [PRIMITIVE_MODULO] = {"mod", 2, ON_NUMBERS, NULL},
    [PRIMITIVE_MINIMUM] = {"min", 2, ON_NUMBERS, NULL},
    [PRIMITIVE_MAXIMUM] = {"max", 2, ON_NUMBERS, NULL},
    [PRIMITIVE_LESS] = {"<", 2, ON_NUMBERS, sort_bool},
    [PRIMITIVE_LESS_EQUAL] = {"<=", 2, ON_NUMBERS, sort_bool},
    [PRIMITIVE_GREATER] = {">", 2, ON_NUMBERS, sort_bool},
    [PRIMITIVE_GREATER_EQUAL] = {">=", 2, ON_NUMBERS, sort_bool},
    [PRIMITIVE_SUCCESSOR] = {"succ", 1, ON_NAT, NULL},
    [PRIMITIVE_NEGATE] = {"-", 1, ON_INT, NULL},
    [PRIMITIVE_ABSOLUTE] = {"abs", 1, ON_INT, NULL},
    [PRIMITIVE_TO_INT] = {"to_int", 1, ON_NAT, sort_int},
    [PRIMITIVE_TO_NAT] = {"to_nat", 1, ON_INT, sort_nat},
};

typedef struct SortPrimitives {
    Op *ops[COUNT_OF(shapes)];
    Map after; // the second argument's sort -> Op *
} SortPrimitives;

static SortPrimitives *primitives_on(Sort *sort) {
    static Map by_sort;
    SortPrimitives *primitives = map_get(&by_sort, sort);
    if (!primitives) {
        primitives = NEW(SortPrimitives);
        map_put(&by_sort, sort, primitives);
    }
    return primitives;
}

static bool is_in_domain(Domain domain, const Sort *sort) {
    switch (domain) {
    case ON_BOOL:
        return sort == sort_bool();
    case ON_NAT:
        return sort->kind == SORT_NAT;
    case ON_INT:
        return sort->kind == SORT_INT;
    case ON_NUMBERS:
        return sort_is_number(sort);
    case ON_ANY:
        return true;
    }
    UNREACHABLE();
}

// `second` is NULL for a unary op.
static Op *new_primitive(Primitive primitive, const char *name, Sort *first, Sort *second,
                         Sort *result) {
    SortList arguments = {.items = (Sort *[]){first, second}, .count = second ? 2 : 1};
    Op *op = op_new(name, arguments, result);
    op->kind = OP_PRIMITIVE;
    op->primitive = primitive;
    return op;
}

Op *op_primitive(Primitive primitive, Sort *operand) {
    if (primitive == PRIMITIVE_NONE || (int)primitive >= COUNT_OF(shapes) ||
        !is_in_domain(shapes[primitive].domain, operand)) {
        return NULL;
    }
    const Shape *shape = &shapes[primitive];
    Op **op = &primitives_on(operand)->ops[primitive];
    if (!*op) {
        *op = new_primitive(primitive, shape->name, operand, shape->arity == 2 ? operand : NULL,
                            shape->result ? shape->result() : operand);
    }
    return *op;
}

Op *op_tester(Op *constructor) {
    REQUIRE(constructor->kind == OP_CONSTRUCTOR);
    if (!constructor->tester) {
        constructor->tester = new_primitive(PRIMITIVE_IS, string_format("is_%s", constructor->name),
                                            constructor->result, NULL, sort_bool());
        constructor->tester->constructor = constructor;
    }
    return constructor->tester;
}

Op *op_selector(Op *constructor, int field) {
    REQUIRE(constructor->kind == OP_CONSTRUCTOR);
    REQUIRE(field >= 0 && field < constructor->arguments.count);
    for (int i = constructor->selectors.count; i < constructor->arguments.count; i++) {
        Op *op = new_primitive(PRIMITIVE_SELECT, string_format("%s_%d", constructor->name, i + 1),
                               constructor->result, NULL, constructor->arguments.items[i]);
        op->constructor = constructor;
        op->index = i;
        LIST_PUSH(constructor->selectors, op);
    }
    return constructor->selectors.items[field];
}

Op *op_after(Sort *first, Sort *second) {
    Map *after = &primitives_on(first)->after;
    if (!map_has(after, second)) {
        map_put(after, second, new_primitive(PRIMITIVE_AFTER, "after", first, second, second));
    }
    return map_get(after, second);
}

bool op_is_partial_primitive(const Op *op) {
    return op->primitive == PRIMITIVE_DIVIDE || op->primitive == PRIMITIVE_MODULO ||
           op->primitive == PRIMITIVE_TO_NAT ||
           (op->primitive == PRIMITIVE_SELECT && op->constructor->result->constructors.count > 1);
}
