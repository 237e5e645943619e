#include "core/term.h"

#include "base/limits.h"
#include "base/random.h"
#include "core/term_table.h"

enum { FEW_CHILDREN = 8 };

static struct Term node_of(TermKind kind, Sort *sort, uint64_t content) {
    uint32_t hash = (uint32_t)hash_mix(((uint64_t)sort->id << 3) + kind, content);
    return (struct Term){.kind = kind, .sort = sort, .size = 1, .hash = hash};
}

static void add_pattern(struct Term *node, Term *pattern) {
    node->hash = (uint32_t)hash_mix(node->hash, pattern->hash);
    node->variable_bits |= pattern->variable_bits;
    node->has_binders = true;
}

static void add_child(struct Term *node, Term *child) {
    node->hash = (uint32_t)hash_mix(node->hash, child->hash);
    node->variable_bits |= child->variable_bits;
    node->has_binders |= child->has_binders;
    node->is_value &= child->is_value;
    int room = TERM_SIZE_MOST - node->size;
    node->size += child->size < room ? child->size : room;
}

// Needs no place in the table: nothing else can equal it.
Term *term_new_variable(const char *name, Sort *sort) {
    static int variable_count;
    Variable *variable = NEW(Variable);
    *variable = (Variable){.name = name_intern(name), .id = ++variable_count, .sort = sort};
    struct Term *term = NEW(struct Term);
    *term = node_of(TERM_VARIABLE, sort, (uint64_t)variable->id);
    term->variable = variable;
    term->variable_bits = (uint64_t)1 << (variable->id % 64);
    return term;
}

Term *term_variable_like(Term *variable) {
    return term_new_variable(variable->variable->name, variable->sort);
}

Term *term_number(Number number, Sort *sort) {
    REQUIRE(sort->kind == SORT_INT || (sort->kind == SORT_NAT && number_sign(number) >= 0));
    struct Term node = node_of(TERM_NUMBER, sort, number_hash(number));
    node.number = number;
    node.is_value = true;
    return term_table_share(&node);
}

Term *term_call(Op *op, Term *const *arguments) {
    struct Term node = node_of(TERM_CALL, op->result, (uint64_t)op->id);
    node.call.op = op;
    node.call.count = op->arguments.count;
    node.call.arguments = arguments;
    node.is_value = op->kind == OP_CONSTRUCTOR;
    for (int i = 0; i < op->arguments.count; i++) {
        REQUIRE(arguments[i]->sort == op->arguments.items[i]);
        add_child(&node, arguments[i]);
    }
    return term_table_share(&node);
}

Term *term_if(Term *condition, Term *then_term, Term *else_term) {
    REQUIRE(condition->sort == sort_bool() && then_term->sort == else_term->sort);
    struct Term node = node_of(TERM_IF, then_term->sort, 0);
    add_child(&node, node.branch.condition = condition);
    add_child(&node, node.branch.then_term = then_term);
    add_child(&node, node.branch.else_term = else_term);
    return term_table_share(&node);
}

Term *term_let(Term *pattern, Term *value, Term *body) {
    REQUIRE(pattern->sort == value->sort);
    struct Term node = node_of(TERM_LET, body->sort, 0);
    add_pattern(&node, node.let.pattern = pattern);
    add_child(&node, node.let.value = value);
    add_child(&node, node.let.body = body);
    return term_table_share(&node);
}

Term *term_case(Term *subject, ArmList arms) {
    REQUIRE(arms.count > 0);
    struct Term node = node_of(TERM_CASE, arms.items[0].body->sort, 0);
    add_child(&node, node.match.subject = subject);
    node.match.count = arms.count;
    node.match.arms = arms.items;
    FOR_EACH (Arm, arm, arms) {
        REQUIRE(arm.pattern->sort == subject->sort && arm.body->sort == node.sort);
        add_pattern(&node, arm.pattern);
        add_child(&node, arm.body);
    }
    return term_table_share(&node);
}

Term *term_error(Sort *sort, const Blame *blame) {
    uint64_t place = blame ? hash_mix(blame->op ? blame->op->id : 0, blame->span.start) : 0;
    struct Term node = node_of(TERM_ERROR, sort, place);
    node.blame = blame;
    return term_table_share(&node);
}

Term *term_small(long value, Sort *sort) {
    return term_number(number_of(value), sort);
}

Term *term_bool(bool value) {
    static Term *constants[2];
    if (!constants[value]) {
        constants[value] = term_call(sort_bool()->constructors.items[value], NULL);
    }
    return constants[value];
}

Term *term_tuple(TermList components) {
    if (components.count == 1) {
        return components.items[0];
    }
    SortList sorts = {0};
    FOR_EACH (Term *, component, components) {
        LIST_PUSH(sorts, component->sort);
    }
    return term_call(sort_tuple(sorts)->constructors.items[0], components.items);
}

Term *term_unary(Primitive primitive, Term *operand) {
    Op *op = op_primitive(primitive, operand->sort);
    REQUIRE(op && op->arguments.count == 1);
    return TERM_APPLY(op, operand);
}

Term *term_binary(Primitive primitive, Term *left, Term *right) {
    Op *op = op_primitive(primitive, left->sort);
    REQUIRE(op && op->arguments.count == 2);
    return TERM_APPLY(op, left, right);
}

Term *term_not(Term *operand) {
    return term_unary(PRIMITIVE_NOT, operand);
}

Term *term_equal(Term *left, Term *right) {
    return term_binary(PRIMITIVE_EQUAL, left, right);
}

Term *term_and(Term *left, Term *right) {
    return term_if(left, right, term_bool(false));
}

Term *term_or(Term *left, Term *right) {
    return term_if(left, term_bool(true), right);
}

Term *term_is(Op *constructor, Term *subject) {
    return TERM_APPLY(op_tester(constructor), subject);
}

Term *term_select(Op *constructor, int field, Term *subject) {
    return TERM_APPLY(op_selector(constructor, field), subject);
}

Term *term_after(Term *first, Term *second) {
    return TERM_APPLY(op_after(first->sort, second->sort), first, second);
}

bool term_is_call_of(Term *term, const Op *op) {
    return term->kind == TERM_CALL && term->call.op == op;
}

bool term_is_primitive(Term *term, Primitive primitive) {
    return term->kind == TERM_CALL && term->call.op->primitive == primitive;
}

bool term_is_constructed(Term *term) {
    return term->kind == TERM_CALL && term->call.op->kind == OP_CONSTRUCTOR;
}

bool term_is_tuple(Term *term) {
    return term->sort->kind == SORT_TUPLE && term_is_constructed(term);
}

// With no capacity, a push copies the items and leaves the term alone.
TermList term_arguments(Term *term) {
    if (term->kind != TERM_CALL) {
        return (TermList){0};
    }
    return (TermList){.items = (Term **)term->call.arguments, .count = term->call.count};
}

int term_child_count(Term *term) {
    switch (term->kind) {
    case TERM_CALL:
        return term->call.count;
    case TERM_IF:
        return 3;
    case TERM_LET:
        return 2;
    case TERM_CASE:
        return 1 + term->match.count;
    default:
        return 0;
    }
}

Term *term_child(Term *term, int index) {
    switch (term->kind) {
    case TERM_CALL:
        return term->call.arguments[index];
    case TERM_IF:
        return index == 0   ? term->branch.condition
               : index == 1 ? term->branch.then_term
                            : term->branch.else_term;
    case TERM_LET:
        return index == 0 ? term->let.value : term->let.body;
    case TERM_CASE:
        return index == 0 ? term->match.subject : term->match.arms[index - 1].body;
    default:
        UNREACHABLE();
    }
}

Term *term_child_pattern(Term *term, int index) {
    if (index == 0) {
        return NULL;
    }
    return term->kind == TERM_LET    ? term->let.pattern
           : term->kind == TERM_CASE ? term->match.arms[index - 1].pattern
                                     : NULL;
}

bool term_child_is_strict(Term *term, int index) {
    return index == 0 || term->kind == TERM_CALL || term->kind == TERM_LET;
}

Term *term_with_children(Term *term, Term *const *children) {
    int count = term_child_count(term);
    int unchanged = 0;
    while (unchanged < count && children[unchanged] == term_child(term, unchanged)) {
        unchanged++;
    }
    if (unchanged == count) {
        return term;
    }
    if (term->kind == TERM_CALL) {
        return term_call(term->call.op, children);
    }
    if (term->kind == TERM_IF) {
        return term_if(children[0], children[1], children[2]);
    }
    Term **patterns = NEW_ARRAY(Term *, count);
    for (int i = 1; i < count; i++) {
        patterns[i] = term_child_pattern(term, i);
    }
    return term_with_patterns(term, patterns, children);
}

Term *term_with_patterns(Term *term, Term *const *patterns, Term *const *children) {
    if (term->kind == TERM_LET) {
        return term_let(patterns[1], children[0], children[1]);
    }
    ArmList arms = {0};
    for (int i = 1; i < term_child_count(term); i++) {
        LIST_PUSH(arms, (Arm){patterns[i], children[i]});
    }
    return term_case(children[0], arms);
}

Term *term_map_children(Term *term, Term *(*change)(void *context, Term *child), void *context) {
    int count = term_child_count(term);
    Term *few[FEW_CHILDREN] = {0};
    Term **children = count <= FEW_CHILDREN ? few : NEW_ARRAY(Term *, count);
    for (int i = 0; i < count; i++) {
        children[i] = change(context, term_child(term, i));
    }
    return term_with_children(term, children);
}

static int order_of(long left, long right) {
    return (left > right) - (left < right);
}

static int compare_nodes(Term *left, Term *right) {
    if (left->size != right->size) {
        return order_of(left->size, right->size);
    }
    if (left->kind != right->kind) {
        return order_of(left->kind, right->kind);
    }
    if (left->kind == TERM_VARIABLE) {
        return order_of(left->variable->id, right->variable->id);
    }
    if (left->kind == TERM_CALL) {
        return order_of(left->call.op->id, right->call.op->id);
    }
    if (left->sort != right->sort) {
        return order_of(left->sort->id, right->sort->id);
    }
    if (left->kind == TERM_NUMBER) {
        return number_compare(left->number, right->number);
    }
    if (left->kind == TERM_ERROR) {
        return order_of(left->hash, right->hash);
    }
    return order_of(term_child_count(left), term_child_count(right));
}

int term_compare(Term *left, Term *right) {
    if (left == right) {
        return 0;
    }
    int order = compare_nodes(left, right);
    for (int i = 0; order == 0 && i < term_child_count(left); i++) {
        if (term_child_pattern(left, i)) {
            order = term_compare(term_child_pattern(left, i), term_child_pattern(right, i));
        }
        if (order == 0) {
            order = term_compare(term_child(left, i), term_child(right, i));
        }
    }
    return order;
}
