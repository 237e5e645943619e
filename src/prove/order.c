#include "prove/order.h"

#include "core/subterms.h"

enum { MOST_SIZE = 200, MOST_WORK = 20 * 1000 };

typedef struct Comparison {
    Order *order;
    bool is_ground;
    int work;
} Comparison;

// A non-recursive op of one argument, such as `tail`, counts as a selection.
static bool is_accessor(Term *term) {
    if (term->kind != TERM_CALL || term->call.count != 1 || !term->call.op->definition) {
        return false;
    }
    const Definition *definition = term->call.op->definition;
    Term *body = definition->body;
    if (body->kind != TERM_CASE || body->match.subject != definition->parameters.items[0]) {
        return false;
    }
    for (int i = 0; i < body->match.count; i++) {
        if (body->match.arms[i].body->kind == TERM_VARIABLE) {
            return true;
        }
    }
    return false;
}

bool order_is_part(Term *term, Term *variable) {
    bool is_decrement = term_is_primitive(term, PRIMITIVE_SUBTRACT) && term->sort == sort_nat() &&
                        term->call.arguments[1]->kind == TERM_NUMBER;
    if (!is_decrement && !term_is_primitive(term, PRIMITIVE_SELECT) && !is_accessor(term)) {
        return false;
    }
    return term->call.arguments[0] == variable || order_is_part(term->call.arguments[0], variable);
}

static void note_recursive_call(Traits *traits, const Symbol *symbol, Term *call) {
    for (int i = 0; i < call->call.count && i < 64; i++) {
        Term *argument = call->call.arguments[i];
        Term *parameter = symbol->parameters.items[i];
        if (!order_is_part(argument, parameter)) {
            traits->shrinking &= ~((uint64_t)1 << i);
            traits->accumulates |= argument != parameter && argument->sort == call->sort &&
                                   term_contains(argument, parameter) &&
                                   !term_is_primitive(argument, PRIMITIVE_SUBTRACT);
        }
        traits->changing |= (uint64_t)(argument != parameter) << i;
        traits->is_nested |= term_calls(argument, symbol->op);
    }
}

const Traits *order_traits(Order *order, Op *op) {
    Traits *traits = map_get(&order->traits, op);
    if (traits) {
        return traits;
    }
    const Symbol *symbol = logic_symbol(order->logic, op);
    if (symbol->kind == SYMBOL_DOMAIN) {
        return order_traits(order, symbol->subject);
    }
    traits = NEW(Traits);
    map_put(&order->traits, op, traits);
    traits->shrinking = ~(uint64_t)0;
    TermList subterms = symbol->source ? term_subterms(symbol->body) : (TermList){0};
    FOR_EACH (Term *, subterm, subterms) {
        if (term_is_call_of(subterm, op)) {
            note_recursive_call(traits, symbol, subterm);
        } else if (subterm->kind == TERM_CALL && logic_symbol(order->logic, subterm->call.op)) {
            int height = order_traits(order, subterm->call.op)->height + 1;
            traits->height = height > traits->height ? height : traits->height;
        }
    }
    traits->shrinking &= traits->changing;
    traits->is_structural = traits->shrinking != 0 || symbol->group.count != 1;
    return traits;
}

void order_demote(Order *order, Op *op, int family) {
    map_put(&order->families, op, memory_copy(&family, sizeof family));
}

// Laws such as len(append(a, b)) = len(a) + len(b) should push ops inwards past those that combine
// two values, and an op with an accumulator should give way to its plain counterpart.
static long rank(Order *order, Term *term) {
    if (term->kind != TERM_CALL) {
        return term->kind == TERM_IF ? 4 : term->kind == TERM_VARIABLE ? 2 : 0;
    }
    Op *op = term->call.op;
    if (op->kind == OP_CONSTRUCTOR || op->kind == OP_PRIMITIVE) {
        return op->kind == OP_PRIMITIVE ? 5 : op->arguments.count ? 3 : 1;
    }
    if (map_has(&order->families, op)) {
        return 6;
    }
    const Traits *traits = order_traits(order, op);
    bool combines = op->arguments.count == 2 && op->arguments.items[0] == op->result &&
                    op->arguments.items[1] == op->result;
    bool is_observer = op->result == sort_bool() || sort_is_number(op->result);
    return 7 + 4L * traits->height + (combines ? 0 : 1 + is_observer) +
           (traits->accumulates ? 14 : 0);
}

static int compare_heads(Order *order, Term *left, Term *right) {
    long difference = rank(order, left) - rank(order, right);
    if (difference == 0 && left->kind == TERM_CALL) {
        const int *family = map_get(&order->families, left->call.op);
        difference = family ? *family - *(const int *)map_get(&order->families, right->call.op)
                            : left->call.op->id - right->call.op->id;
    } else if (difference == 0 && left->kind != TERM_IF) {
        difference = term_compare(left, right);
    }
    return (difference > 0) - (difference < 0);
}

static bool is_greater(Comparison *comparison, Term *left, Term *right) {
    if (left == right || ++comparison->work > MOST_WORK) {
        return false;
    }
    if (!comparison->is_ground && (left->kind == TERM_VARIABLE || right->kind == TERM_VARIABLE)) {
        return right->kind == TERM_VARIABLE && term_contains(left, right);
    }
    int heads = compare_heads(comparison->order, left, right);
    int count = term_child_count(left);
    if (heads == 0) {
        int first = 0;
        while (term_child(left, first) == term_child(right, first)) {
            first++;
        }
        heads = is_greater(comparison, term_child(left, first), term_child(right, first)) ? 1 : -1;
    }
    bool is_above_children = heads > 0;
    for (int i = 0; is_above_children && i < term_child_count(right); i++) {
        is_above_children = is_greater(comparison, left, term_child(right, i));
    }
    for (int i = 0; heads < 0 && i < count; i++) {
        if (term_child(left, i) == right || is_greater(comparison, term_child(left, i), right)) {
            return true;
        }
    }
    return is_above_children;
}

bool order_is_greater(Order *order, Term *left, Term *right) {
    Comparison comparison = {.order = order};
    return is_greater(&comparison, left, right) && comparison.work <= MOST_WORK;
}

static int count_calls(Term *term) {
    int count = term->kind == TERM_CALL && term->call.op->kind == OP_DEFINED;
    for (int i = 0; i < term_child_count(term); i++) {
        count += count_calls(term_child(term, i));
    }
    return count;
}

// As in drop(a, drop(b, l)) = drop(a + b, l).
static bool merges_calls(Term *left, Term *right) {
    return left->kind == TERM_CALL && term_is_call_of(right, left->call.op) &&
           left->size < MOST_SIZE && right->size <= left->size + 2 && count_calls(right) == 1 &&
           count_calls(left) > 1;
}

bool order_reduces(Order *order, Term *left, Term *right) {
    return merges_calls(left, right) ||
           (!merges_calls(right, left) && order_is_greater(order, left, right));
}

bool order_is_greater_here(Order *order, Term *left, Term *right) {
    if (left->size > MOST_SIZE || right->size > MOST_SIZE) {
        return term_compare(left, right) > 0;
    }
    Comparison comparison = {.order = order, .is_ground = true};
    return is_greater(&comparison, left, right) && comparison.work <= MOST_WORK;
}
