// TIP's calls: built-in functions, and declared ones with their type arguments inferred.
#include "base/limits.h"
#include "check/tip/tip_reader.h"

typedef enum Form {
    FORM_TRUE,
    FORM_FALSE,
    FORM_NOT,
    FORM_AND,
    FORM_OR,
    FORM_XOR,
    FORM_IMPLIES,
    FORM_EQUAL,
    FORM_DISTINCT,
    FORM_IF,
    FORM_APPLY,
    FORM_ARITHMETIC, // to the left: (- a b c) is (a - b) - c
    FORM_COMPARISON, // chained: (< a b c) is a < b and b < c
} Form;

enum { ANY_COUNT = 1 << 30 };

typedef struct Builtin {
    const char *name;
    Form form;
    int fewest;
    int most;
    Primitive primitive;
} Builtin;

static const Builtin builtins[] = {
    {"true", FORM_TRUE, 0, 0, PRIMITIVE_NONE},
    {"false", FORM_FALSE, 0, 0, PRIMITIVE_NONE},
    {"not", FORM_NOT, 1, 1, PRIMITIVE_NONE},
    {"and", FORM_AND, 1, ANY_COUNT, PRIMITIVE_NONE},
    {"or", FORM_OR, 1, ANY_COUNT, PRIMITIVE_NONE},
    {"xor", FORM_XOR, 2, ANY_COUNT, PRIMITIVE_NONE},
    {"=>", FORM_IMPLIES, 2, ANY_COUNT, PRIMITIVE_NONE},
    {"=", FORM_EQUAL, 2, ANY_COUNT, PRIMITIVE_EQUAL},
    {"distinct", FORM_DISTINCT, 2, ANY_COUNT, PRIMITIVE_NONE},
    {"ite", FORM_IF, 3, 3, PRIMITIVE_NONE},
    {"@", FORM_APPLY, 2, ANY_COUNT, PRIMITIVE_NONE},
    {"+", FORM_ARITHMETIC, 1, ANY_COUNT, PRIMITIVE_ADD},
    {"-", FORM_ARITHMETIC, 1, ANY_COUNT, PRIMITIVE_SUBTRACT},
    {"*", FORM_ARITHMETIC, 1, ANY_COUNT, PRIMITIVE_MULTIPLY},
    {"div", FORM_ARITHMETIC, 2, ANY_COUNT, PRIMITIVE_DIVIDE},
    {"mod", FORM_ARITHMETIC, 2, 2, PRIMITIVE_MODULO},
    {"abs", FORM_ARITHMETIC, 1, 1, PRIMITIVE_ABSOLUTE},
    {"<", FORM_COMPARISON, 2, ANY_COUNT, PRIMITIVE_LESS},
    {"<=", FORM_COMPARISON, 2, ANY_COUNT, PRIMITIVE_LESS_EQUAL},
    {">", FORM_COMPARISON, 2, ANY_COUNT, PRIMITIVE_GREATER},
    {">=", FORM_COMPARISON, 2, ANY_COUNT, PRIMITIVE_GREATER_EQUAL},
};

bool tip_is_builtin_call(TipReader *reader, TipTerm *tree, TipScope scope, const char *name) {
    return tree->kind == TIP_CALL && string_equal(tree->name.text, name) &&
           tree->type_arguments.count == 0 && !map_has(&reader->symbols, tree->name.text) &&
           !(tree->arguments.count == 0 && tip_local(scope, tree->name.text));
}

static bool check_count(TipReader *reader, TipTerm *tree, int fewest, int most) {
    int count = tree->arguments.count;
    if (count < fewest || count > most) {
        report_error(reader->diagnostics, tree->span, "'%s' takes %s%d arguments, but has %d",
                     tree->name.text, fewest < most ? "at least " : "", fewest, count);
    }
    return fewest <= count && count <= most;
}

// total(x, y) = if y = 0 then unknown(x) else x div y
static Op *new_total_division(TipReader *reader, Primitive primitive, Span span) {
    const char *name = primitive == PRIMITIVE_DIVIDE ? "quotient" : "remainder";
    Term *dividend = term_new_variable("x", sort_int());
    Term *divisor = term_new_variable("y", sort_int());
    TermList parameters = {0};
    LIST_PUSH(parameters, dividend);
    LIST_PUSH(parameters, divisor);
    SortList one = op_primitive(PRIMITIVE_NEGATE, sort_int())->arguments;
    SortList two = op_primitive(primitive, sort_int())->arguments;
    Op *unknown = tip_new_op(reader, string_format("%s_by_0", name), one, sort_int(), span);
    Op *total = tip_new_op(reader, string_format("total_%s", name), two, sort_int(), span);
    Term *body = term_if(term_equal(divisor, term_small(0, sort_int())),
                         TERM_APPLY(unknown, dividend), term_binary(primitive, dividend, divisor));
    op_define(total, definition_new(parameters, body));
    return total;
}

// TIP lets a polymorphic function compare and add values of a type variable, and uses it at Int.
// On any other sort the op means nothing.
static Term *apply_primitive(TipReader *reader, Primitive primitive, Term *left, Term *right,
                             Span span) {
    if (primitive == PRIMITIVE_EQUAL || left->sort == sort_int()) {
        return term_binary(primitive, left, right);
    }
    Op *on_int = op_primitive(primitive, sort_int());
    SortList pair = op_primitive(PRIMITIVE_EQUAL, left->sort)->arguments;
    FOR_EACH (Op *, op, reader->world->stand_ins) {
        if (op->name == on_int->name && op->arguments.items[0] == left->sort) {
            return TERM_APPLY(op, left, right);
        }
    }
    Op *op = tip_new_op(reader, on_int->name, pair,
                        on_int->result == sort_bool() ? sort_bool() : left->sort, span);
    op->is_abstracted = true;
    LIST_PUSH(reader->world->stand_ins, op);
    return TERM_APPLY(op, left, right);
}

static Term *calculate(TipReader *reader, Primitive primitive, Term *left, Term *right, Span span) {
    bool divides = primitive == PRIMITIVE_DIVIDE || primitive == PRIMITIVE_MODULO;
    if (!divides || left->sort != sort_int() ||
        (right->kind == TERM_NUMBER && number_sign(right->number) != 0)) {
        return apply_primitive(reader, primitive, left, right, span);
    }
    Op **total = primitive == PRIMITIVE_DIVIDE ? &reader->world->quotient //
                                               : &reader->world->remainder;
    if (!*total) {
        *total = new_total_division(reader, primitive, span);
    }
    return TERM_APPLY(*total, left, right);
}

static Term *build_arithmetic(TipReader *reader, Primitive primitive, TermList operands,
                              Span span) {
    Term *result = operands.items[0];
    if (primitive == PRIMITIVE_ABSOLUTE) {
        return term_unary(primitive, result);
    }
    if (primitive == PRIMITIVE_SUBTRACT && operands.count == 1) {
        return result->kind == TERM_NUMBER ? term_number(number_negate(result->number), sort_int())
                                           : term_unary(PRIMITIVE_NEGATE, result);
    }
    for (int i = 1; i < operands.count; i++) {
        result = calculate(reader, primitive, result, operands.items[i], span);
    }
    return result;
}

static Term *connect(Form form, Term *left, Term *right) {
    switch (form) {
    case FORM_OR:
        return term_or(left, right);
    case FORM_XOR:
        return term_not(term_equal(left, right));
    case FORM_IMPLIES:
        return term_if(left, right, term_bool(true));
    default:
        return term_and(left, right);
    }
}

static Term *connect_all(Form form, TermList operands) {
    Term *result = LIST_LAST(operands);
    for (int i = operands.count - 2; i >= 0; i--) {
        result = connect(form, operands.items[i], result);
    }
    return result;
}

static Term *build_comparison(TipReader *reader, const Builtin *builtin, TermList operands,
                              Span span) {
    TermList tests = {0};
    for (int i = 0; i + 1 < operands.count; i++) {
        if (builtin->form != FORM_DISTINCT) {
            LIST_PUSH(tests, apply_primitive(reader, builtin->primitive, operands.items[i],
                                             operands.items[i + 1], span));
            continue;
        }
        for (int j = i + 1; j < operands.count; j++) {
            LIST_PUSH(tests, term_not(term_equal(operands.items[i], operands.items[j])));
        }
    }
    return connect_all(FORM_AND, tests);
}

// The sort that the next operand must have, or NULL if any will do.
static Sort *operand_sort(TipReader *reader, Form form, TermList before, Sort *hint) {
    switch (form) {
    case FORM_ARITHMETIC:
    case FORM_COMPARISON:
    case FORM_EQUAL:
    case FORM_DISTINCT:
        return before.count == 0 ? NULL : before.items[0]->sort;
    case FORM_IF:
        if (before.count == 0) {
            return sort_bool();
        }
        return before.count == 1 ? hint : before.items[1]->sort;
    case FORM_APPLY:
        return before.count == 0
                   ? NULL
                   : tip_apply_op(reader, before.items[0]->sort)->arguments.items[before.count];
    default:
        return sort_bool();
    }
}

static bool check_applied(TipReader *reader, TipTerm *tree, Term *function) {
    Op *apply = tip_apply_op(reader, function->sort);
    if (!apply) {
        report_error(reader->diagnostics, tree->arguments.items[0]->span,
                     "expected a function, but this has sort %s", function->sort->name);
        return false;
    }
    return check_count(reader, tree, apply->arguments.count, apply->arguments.count);
}

// Checks what the first operand has to be for the others to be read.
static bool check_first(TipReader *reader, Form form, TipTerm *tree, TipScope scope, Term *first) {
    if (form == FORM_APPLY) {
        return check_applied(reader, tree, first);
    }
    bool is_excused = form != FORM_ARITHMETIC && form != FORM_COMPARISON;
    FOR_EACH (Sort *, variable, scope.type_values) {
        is_excused = is_excused || (first->sort == variable && tree->arguments.count > 1);
    }
    return is_excused || tip_has_sort(reader, tree->arguments.items[0], first, sort_int());
}

static Term *read_builtin(TipReader *reader, const Builtin *builtin, TipTerm *tree, TipScope scope,
                          Sort *hint) {
    Form form = builtin->form;
    if (!check_count(reader, tree, builtin->fewest, builtin->most)) {
        return NULL;
    }
    if (form == FORM_TRUE || form == FORM_FALSE) {
        return term_bool(form == FORM_TRUE);
    }
    TermList operands = {0};
    do {
        Term *operand = tip_term(reader, tree->arguments.items[operands.count], scope,
                                 operand_sort(reader, form, operands, hint));
        if (!operand || (operands.count == 0 && !check_first(reader, form, tree, scope, operand))) {
            return NULL;
        }
        LIST_PUSH(operands, operand);
    } while (operands.count < tree->arguments.count);
    switch (form) {
    case FORM_NOT:
        return term_not(operands.items[0]);
    case FORM_EQUAL:
    case FORM_DISTINCT:
    case FORM_COMPARISON:
        tip_note_comparison(reader, operands.items[0]->sort, tree->span);
        return build_comparison(reader, builtin, operands, tree->span);
    case FORM_IF:
        return term_if(operands.items[0], operands.items[1], operands.items[2]);
    case FORM_APPLY:
        return term_call(tip_apply_op(reader, operands.items[0]->sort), operands.items);
    case FORM_ARITHMETIC:
        return build_arithmetic(reader, builtin->primitive, operands, tree->span);
    default:
        return connect_all(form, operands);
    }
}

// The type arguments of one call; NULL where they are not yet known.
typedef TipScope Inference;

static Sort **inferred_slot(Inference inference, TipType *type) {
    FOR_EACH (TipName, name, inference.type_names) {
        if (name.text == type->name.text && type->arguments.count == 0) {
            return &inference.type_values.items[name_index];
        }
    }
    return NULL;
}

// Learns what it can from the type's being this sort. A mismatch is found later.
static void infer(TipReader *reader, Inference inference, TipType *type, Sort *sort) {
    Sort **slot = inferred_slot(inference, type);
    TipCopy *shape = map_get(&reader->world->shapes, sort);
    if (slot) {
        *slot = *slot ? *slot : sort;
    } else if (shape && shape->arguments.count == type->arguments.count) {
        FOR_EACH (TipType *, argument, type->arguments) {
            infer(reader, inference, argument, shape->arguments.items[argument_index]);
        }
    }
}

static bool is_inferred(Inference inference, TipType *type) {
    Sort **slot = inferred_slot(inference, type);
    bool is_known = !slot || *slot;
    FOR_EACH (TipType *, argument, type->arguments) {
        is_known = is_known && is_inferred(inference, argument);
    }
    return is_known;
}

static bool start_inference(TipReader *reader, TipFunction *function, TipTerm *tree, TipScope scope,
                            Inference *inference) {
    int count = function->type_parameters.count;
    if (tree->type_arguments.count > 0 && tree->type_arguments.count != count) {
        report_error(reader->diagnostics, tree->name.span,
                     "'%s' takes %d type arguments, but has %d", tree->name.text, count,
                     tree->type_arguments.count);
        return false;
    }
    *inference = (Inference){.type_names = function->type_parameters};
    for (int i = 0; i < count; i++) {
        bool is_given = tree->type_arguments.count > 0;
        Sort *given = is_given ? tip_sort(reader, tree->type_arguments.items[i], scope) : NULL;
        if (is_given && !given) {
            return false;
        }
        LIST_PUSH(inference->type_values, given);
    }
    return true;
}

static Term *read_declared(TipReader *reader, TipSymbol *symbol, TipTerm *tree, TipScope scope,
                           Sort *hint) {
    TipFunction *function = symbol->function;
    Inference inference;
    if (!check_count(reader, tree, function->parameters.count, function->parameters.count) ||
        !start_inference(reader, function, tree, scope, &inference)) {
        return NULL;
    }
    if (hint) {
        infer(reader, inference, function->result, hint);
    }
    TermList arguments = {0};
    FOR_EACH (TipTerm *, argument, tree->arguments) {
        TipType *type = function->parameters.items[argument_index].type;
        Sort *expected = is_inferred(inference, type) ? tip_sort(reader, type, inference) : NULL;
        Term *term = tip_term(reader, argument, scope, expected);
        if (!term) {
            return NULL;
        }
        infer(reader, inference, type, term->sort);
        LIST_PUSH(arguments, term);
    }
    FOR_EACH (Sort *, sort, inference.type_values) {
        if (!sort) {
            report_error(reader->diagnostics, tree->span,
                         "the type argument '%s' of '%s' does not follow from this use",
                         inference.type_names.items[sort_index].text, tree->name.text);
            return NULL;
        }
    }
    Op *op = tip_op_copy(reader, symbol, inference.type_values);
    for (int i = 0; op && i < arguments.count; i++) {
        if (!tip_has_sort(reader, tree->arguments.items[i], arguments.items[i],
                          op->arguments.items[i])) {
            return NULL;
        }
    }
    if (op && symbol->role == TIP_CONSTRUCTOR && !op->is_abstracted) {
        return tip_construct(symbol, op->result, arguments, false);
    }
    return op ? term_call(op, arguments.items) : NULL;
}

static void report_unknown(TipReader *reader, TipName name, TipScope scope) {
    StringList candidates = {0};
    for (const TipLocal *local = scope.locals; local; local = local->outer) {
        LIST_PUSH(candidates, local->name);
    }
    FOR_EACH (MapEntry, entry, reader->symbols.entries) {
        LIST_PUSH(candidates, entry.key);
    }
    Diagnostic *error =
        report_error(reader->diagnostics, name.span, "unknown name '%s'", name.text);
    if (tip_local(scope, name.text)) {
        diagnostic_note(error, "a variable is applied as in (@ %s ...)", name.text);
    } else {
        diagnostic_suggest(error, name.text, candidates);
    }
}

static Term *read_call(TipReader *reader, TipTerm *tree, TipScope scope, Sort *hint) {
    bool is_bare = tree->arguments.count == 0 && tree->type_arguments.count == 0;
    Term *variable = is_bare ? tip_local(scope, tree->name.text) : NULL;
    if (variable) {
        return variable;
    }
    TipSymbol *symbol = map_get(&reader->symbols, tree->name.text);
    if (symbol) {
        return read_declared(reader, symbol, tree, scope, hint);
    }
    if (string_equal(tree->name.text, "is") && tree->type_arguments.count == 1) {
        // (_ is cons) is the tester is-cons.
        TipTerm test = *tree;
        test.name = tree->type_arguments.items[0]->name;
        test.name.text = name_intern(string_format("is-%s", test.name.text));
        test.type_arguments.count = 0;
        return read_call(reader, &test, scope, hint);
    }
    for (int i = 0; i < COUNT_OF(builtins); i++) {
        if (tip_is_builtin_call(reader, tree, scope, builtins[i].name)) {
            return read_builtin(reader, &builtins[i], tree, scope, hint);
        }
    }
    report_unknown(reader, tree->name, scope);
    return NULL;
}

Term *tip_call(TipReader *reader, TipTerm *tree, TipScope scope, Sort *hint) {
    if (!tree->result) {
        return read_call(reader, tree, scope, hint);
    }
    Sort *stated = tip_sort(reader, tree->result, scope);
    Term *term = stated ? read_call(reader, tree, scope, stated) : NULL;
    return term && tip_has_sort(reader, tree, term, stated) ? term : NULL;
}
