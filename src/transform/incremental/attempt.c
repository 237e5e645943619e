#include "transform/incremental/attempt.h"

#include "base/text.h"
#include "core/subterms.h"

// A `let`, or without a variable a test that has to hold.
typedef struct Line {
    Term *variable;
    Term *term;
} Line;

struct Sequence {
    const Style *style;
    const Sequence *outer;
    LIST(Line) lines;
    Map values; // of the terms that have been evaluated, and of the tests that have held
    bool may_give_up;
    bool has_called;
};

Sequence *sequence_new(const Style *style) {
    Sequence *sequence = NEW(Sequence);
    sequence->style = style;
    return sequence;
}

Sequence *sequence_within(const Sequence *outer) {
    Sequence *sequence = sequence_new(outer->style);
    sequence->outer = outer;
    sequence->has_called = outer->has_called;
    return sequence;
}

static Term *recall(const Sequence *sequence, Term *term) {
    for (; sequence; sequence = sequence->outer) {
        if (map_has(&sequence->values, term)) {
            return map_get(&sequence->values, term);
        }
    }
    return NULL;
}

Term *sequence_bind(Sequence *sequence, const char *name, Term *value) {
    if (value->kind == TERM_VARIABLE || value->is_value) {
        return value;
    }
    LIST_PUSH(sequence->lines, (Line){term_new_variable(name, value->sort), value});
    return LIST_LAST(sequence->lines).variable;
}

Term *sequence_share(Sequence *sequence, const char *name, Term *value) {
    Term *variable = recall(sequence, value);
    if (!variable || variable->kind != TERM_VARIABLE) {
        variable = sequence_bind(sequence, name, value);
        map_put(&sequence->values, value, variable);
    }
    return variable;
}

void sequence_require(Sequence *sequence, Term *test) {
    if (test != term_bool(true) && recall(sequence, test) != term_bool(true)) {
        LIST_PUSH(sequence->lines, (Line){NULL, test});
        map_put(&sequence->values, test, term_bool(true));
        sequence->may_give_up = true;
    }
}

bool sequence_has_called(const Sequence *sequence) {
    return sequence->has_called;
}

Term *sequence_close(const Sequence *sequence, Term *last, Term *give_up) {
    for (int i = sequence->lines.count - 1; i >= 0; i--) {
        Line line = sequence->lines.items[i];
        if (line.variable) {
            last = last == line.variable ? line.term : term_let(line.variable, line.term, last);
        } else {
            last = line.term == term_bool(false) ? give_up : term_if(line.term, last, give_up);
        }
    }
    return last;
}

static bool must_be_small(const Sequence *sequence, const Sort *sort) {
    return sequence->style->caution == CAUTION_SMALL && sort_is_number(sort);
}

// The value, of which a number has been shown to be small if it must be.
static Term *checked(Sequence *sequence, Term *value) {
    if (must_be_small(sequence, value->sort)) {
        value = sequence_bind(sequence, "_", value);
        sequence_require(sequence,
                         PURE(sequence->style->forge, sort_bool(), "rt_word_is_small", value));
    }
    return value;
}

Term *sequence_unpack(Sequence *sequence, Term *word, Sort *sort) {
    Forge *forge = sequence->style->forge;
    word = sequence_bind(sequence, "_", word);
    if (sequence->style->caution == CAUTION_NONE) {
        return word;
    }
    if (must_be_small(sequence, sort)) {
        checked(sequence, word);
    } else {
        sequence_require(sequence, forge_is_known(forge, word));
    }
    return forge_cast(forge, word, sort);
}

TermList sequence_arguments(Sequence *sequence, Term *call) {
    TermList arguments = terms_copy(call->call.arguments, call->call.count);
    Op *last = sequence->style->last;
    for (int round = 0; round < 2; round++) {
        FOR_EACH (Term *, argument, term_arguments(call)) {
            if ((last && term_calls(argument, last)) == round) {
                arguments.items[argument_index] = sequence_value(sequence, argument);
            }
        }
    }
    return arguments;
}

static Term *small_division(Sequence *sequence, Term *call, Term *left, Term *right) {
    Forge *forge = sequence->style->forge;
    bool is_rest = term_is_primitive(call, PRIMITIVE_MODULO);
    if (right->kind != TERM_NUMBER || number_sign(right->number) <= 0) {
        sequence_require(
            sequence, PURE(forge, sort_bool(), "rt_word_less", term_small(0, right->sort), right));
    }
    const char *function = left->sort == sort_nat()
                               ? (is_rest ? "rt_word_nat_modulo" : "rt_word_nat_divide")
                               : (is_rest ? "rt_word_modulo" : "rt_word_divide");
    return sequence_bind(sequence, "_", PURE(forge, call->sort, function, left, right));
}

// The operation, unless its result is not small.
static Term *fitting(Sequence *sequence, const char *function, Term *left, Term *right) {
    Forge *forge = sequence->style->forge;
    sequence_require(sequence,
                     PURE(forge, sort_bool(), string_format("%s_fits", function), left, right));
    return PURE(forge, left->sort, function, left, right);
}

// A primitive on small numbers.
static Term *small_primitive(Sequence *sequence, Term *call, TermList arguments) {
    Forge *forge = sequence->style->forge;
    Sort *sort = call->sort;
    Term *left = arguments.items[0];
    Term *right = LIST_LAST(arguments);
    Term *zero = term_small(0, left->sort);
    switch (call->call.op->primitive) {
    case PRIMITIVE_EQUAL:
        return PURE(forge, sort, "rt_word_same", left, right);
    case PRIMITIVE_LESS:
        return PURE(forge, sort, "rt_word_less", left, right);
    case PRIMITIVE_GREATER:
        return PURE(forge, sort, "rt_word_less", right, left);
    case PRIMITIVE_LESS_EQUAL:
        return term_not(PURE(forge, sort, "rt_word_less", right, left));
    case PRIMITIVE_GREATER_EQUAL:
        return term_not(PURE(forge, sort, "rt_word_less", left, right));
    case PRIMITIVE_MINIMUM:
        return PURE(forge, sort, "rt_word_minimum", left, right);
    case PRIMITIVE_MAXIMUM:
        return PURE(forge, sort, "rt_word_maximum", left, right);
    case PRIMITIVE_ADD:
        return fitting(sequence, "rt_word_plus", left, right);
    case PRIMITIVE_SUCCESSOR:
        return fitting(sequence, "rt_word_plus", left, term_small(1, sort));
    case PRIMITIVE_MULTIPLY:
        return fitting(sequence, "rt_word_times", left, right);
    case PRIMITIVE_SUBTRACT:
        return sort == sort_nat() ? PURE(forge, sort, "rt_word_monus", left, right)
                                  : fitting(sequence, "rt_word_minus", left, right);
    case PRIMITIVE_NEGATE:
        return fitting(sequence, "rt_word_minus", zero, left);
    case PRIMITIVE_ABSOLUTE:
        return PURE(forge, sort, "rt_word_maximum", left,
                    fitting(sequence, "rt_word_minus", zero, left));
    case PRIMITIVE_TO_NAT:
        sequence_require(sequence, term_not(PURE(forge, sort_bool(), "rt_word_less", left, zero)));
        return forge_cast(forge, left, sort);
    case PRIMITIVE_DIVIDE:
    case PRIMITIVE_MODULO:
        return small_division(sequence, call, left, right);
    default:
        return term_call(call->call.op, arguments.items);
    }
}

static Term *primitive(Sequence *sequence, Term *call, TermList arguments) {
    const Style *style = sequence->style;
    Op *op = call->call.op;
    if (must_be_small(sequence, arguments.items[0]->sort)) {
        return small_primitive(sequence, call, arguments);
    }
    Term *applied = term_call(op, arguments.items);
    if (style->caution >= CAUTION_TENTATIVE) {
        sequence_require(sequence, term_precondition(applied));
        if (op->primitive == PRIMITIVE_MULTIPLY && !arguments.items[0]->is_value &&
            !arguments.items[1]->is_value) {
            sequence_require(sequence,
                             EFFECT(style->forge, sort_bool(), "rt_sweep_may_multiply",
                                    style->sweep, arguments.items[0], arguments.items[1]));
        }
    }
    return op_is_partial_primitive(op) ? checked(sequence, sequence_bind(sequence, "_", applied))
                                       : applied;
}

// The style's own result for a call, or NULL.
static Term *styled_call(Sequence *sequence, Term *term) {
    const Style *style = sequence->style;
    if (term->kind != TERM_CALL || term->call.op->external ||
        (term->call.op->kind != OP_DEFINED && term->call.op->kind != OP_LOOSE)) {
        return NULL;
    }
    sequence->has_called = true;
    return style->call ? style->call(style->context, sequence, term) : NULL;
}

static Term *call_value(Sequence *sequence, Term *call) {
    Op *op = call->call.op;
    if (op->primitive == PRIMITIVE_AFTER) {
        sequence_value(sequence, call->call.arguments[0]);
        return sequence_value(sequence, call->call.arguments[1]);
    }
    Term *result = styled_call(sequence, call);
    if (result) {
        return sequence_unpack(sequence, result, call->sort);
    }
    TermList arguments = sequence_arguments(sequence, call);
    if (op->kind == OP_PRIMITIVE) {
        return primitive(sequence, call, arguments);
    }
    result = term_call(op, arguments.items);
    if (op->kind == OP_CONSTRUCTOR) {
        return result;
    }
    result = sequence_bind(sequence, "_", result);
    return op->external ? result : checked(sequence, result);
}

static Term *if_value(Sequence *sequence, Term *term) {
    Forge *forge = sequence->style->forge;
    Term *test = sequence_value(sequence, term->branch.condition);
    Sequence *sides[2] = {sequence_within(sequence), sequence_within(sequence)};
    Term *values[2] = {0};
    for (int i = 0; i < 2; i++) {
        values[i] = sequence_value(sides[i], term_child(term, i + 1));
        sequence->has_called |= sides[i]->has_called;
    }
    if (sides[0]->lines.count + sides[1]->lines.count == 0) {
        return term_if(test, values[0], values[1]);
    }
    bool may_give_up = sides[0]->may_give_up || sides[1]->may_give_up;
    for (int i = 0; i < 2; i++) {
        Term *last = may_give_up ? forge_cast(forge, values[i], sort_word()) : values[i];
        values[i] = sequence_close(sides[i], last, may_give_up ? forge_unknown(forge) : NULL);
    }
    Term *joined = term_if(test, values[0], values[1]);
    return may_give_up ? sequence_unpack(sequence, joined, term->sort)
                       : sequence_bind(sequence, "_", joined);
}

static Term *usual_value(Sequence *sequence, Term *term) {
    const Style *style = sequence->style;
    switch (term->kind) {
    case TERM_VARIABLE:
        return term == style->sweep || terms_index(style->small, term) >= 0
                   ? term
                   : checked(sequence, term);
    case TERM_NUMBER:
        sequence_require(
            sequence, term_bool(style->caution < CAUTION_SMALL || number_is_small(term->number)));
        return term;
    case TERM_IF:
        return if_value(sequence, term);
    case TERM_CALL:
        return term->is_value ? term : call_value(sequence, term);
    default:
        sequence_require(sequence, term_bool(style->caution < CAUTION_TENTATIVE));
        return sequence_bind(sequence, "_", term);
    }
}

Term *sequence_value(Sequence *sequence, Term *term) {
    const Style *style = sequence->style;
    Term *value = term->is_value ? NULL : recall(sequence, term);
    if (!value) {
        value = style->value ? style->value(style->context, sequence, term) : NULL;
        value = value ? value : usual_value(sequence, term);
        map_put(&sequence->values, term, value);
    }
    return value;
}

static Term *block(Sequence *sequence, Term *term, Term *give_up);

static Term *result_of(Sequence *sequence, Term *term, Term *give_up) {
    const Style *style = sequence->style;
    if (term_is_primitive(term, PRIMITIVE_AFTER)) {
        sequence_value(sequence, term->call.arguments[0]);
        return result_of(sequence, term->call.arguments[1], give_up);
    }
    if (term->kind == TERM_IF && !recall(sequence, term)) {
        Term *test = sequence_value(sequence, term->branch.condition);
        Term *then_term = block(sequence_within(sequence), term->branch.then_term, give_up);
        return term_if(test, then_term,
                       block(sequence_within(sequence), term->branch.else_term, give_up));
    }
    Term *result = style->finish || recall(sequence, term) ? NULL : styled_call(sequence, term);
    if (result) {
        return result;
    }
    Term *value = sequence_value(sequence, term);
    result = style->finish ? style->finish(style->context, sequence, value) : NULL;
    if (result) {
        return result;
    }
    return style->caution == CAUTION_NONE ? value : forge_cast(style->forge, value, sort_word());
}

static Term *block(Sequence *sequence, Term *term, Term *give_up) {
    Term *last = result_of(sequence, term, give_up);
    return sequence_close(sequence, last, give_up);
}

Term *attempt(const Style *style, Term *term) {
    return block(sequence_new(style), term,
                 style->give_up ? style->give_up : forge_unknown(style->forge));
}
