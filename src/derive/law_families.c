// The laws that no prop has to state, which lawbook.h declares.
#include "derive/lawbook.h"

static bool has_sorts(const Op *op, int count, const Sort *argument, const Sort *result) {
    bool has = op->arguments.count == count && op->result == result &&
               op->primitive < PRIMITIVE_IS && op->result->kind != SORT_TUPLE;
    FOR_EACH (Sort *, sort, op->arguments) {
        has &= sort == argument;
    }
    return has;
}

static bool is_operation_on(const Op *op, const Sort *sort) {
    return has_sorts(op, 2, sort, sort);
}

static TermList constants_of(Sort *sort) {
    TermList constants = {0};
    for (int value = 0; sort_is_number(sort) && value <= 1; value++) {
        LIST_PUSH(constants, term_small(value, sort));
    }
    FOR_EACH (Op *, constructor, sort->constructors) {
        if (constructor->arguments.count == 0) {
            LIST_PUSH(constants, term_call(constructor, NULL));
        }
    }
    return constants;
}

static void add(EquationList *laws, const char *family, const char *ops, Term *left, Term *right) {
    LIST_PUSH(*laws, equation_new(string_format("%s(%s)", family, ops), left, right));
}

static void add_laws_of_operation(EquationList *laws, Op *op, OpList others) {
    Term *x = term_new_variable("x", op->result);
    Term *y = term_new_variable("y", op->result);
    Term *z = term_new_variable("z", op->result);
    TermList constants = constants_of(op->result);
    FOR_EACH (Term *, constant, constants) {
        add(laws, "left_unit", op->name, TERM_APPLY(op, constant, x), x);
        add(laws, "right_unit", op->name, TERM_APPLY(op, x, constant), x);
        add(laws, "left_zero", op->name, TERM_APPLY(op, constant, x), constant);
        add(laws, "right_zero", op->name, TERM_APPLY(op, x, constant), constant);
    }
    add(laws, "associative", op->name, TERM_APPLY(op, TERM_APPLY(op, x, y), z),
        TERM_APPLY(op, x, TERM_APPLY(op, y, z)));
    add(laws, "idempotent", op->name, TERM_APPLY(op, x, x), x);
    FOR_EACH (Op *, inner, others) {
        if (inner != op && is_operation_on(inner, op->result)) {
            const char *names = string_format("%s, %s", op->name, inner->name);
            add(laws, "left_distributive", names, TERM_APPLY(op, x, TERM_APPLY(inner, y, z)),
                TERM_APPLY(inner, TERM_APPLY(op, x, y), TERM_APPLY(op, x, z)));
            add(laws, "right_distributive", names, TERM_APPLY(op, TERM_APPLY(inner, x, y), z),
                TERM_APPLY(inner, TERM_APPLY(op, x, z), TERM_APPLY(op, y, z)));
        }
    }
}

static void add_laws_of_unary(EquationList *laws, Op *op, OpList others) {
    Term *x = term_new_variable("x", op->arguments.items[0]);
    Term *y = term_new_variable("y", x->sort);
    if (op->result == x->sort) {
        add(laws, "involution", op->name, TERM_APPLY(op, TERM_APPLY(op, x)), x);
    }
    FOR_EACH (Op *, inner, others) {
        FOR_EACH (Op *, outer, others) {
            if (is_operation_on(inner, x->sort) && is_operation_on(outer, op->result)) {
                const char *names = string_format("%s, %s, %s", op->name, inner->name, outer->name);
                Term *whole = TERM_APPLY(op, TERM_APPLY(inner, x, y));
                add(laws, "homomorphism", names, whole,
                    TERM_APPLY(outer, TERM_APPLY(op, x), TERM_APPLY(op, y)));
                if (outer->kind != OP_PRIMITIVE) {
                    add(laws, "antihomomorphism", names, whole,
                        TERM_APPLY(outer, TERM_APPLY(op, y), TERM_APPLY(op, x)));
                }
            }
        }
    }
}

// An op that gives numbers often turns another into a sum, so `+` counts even if it is not used.
static OpList distinct_with_sums(OpList ops) {
    Map seen = {0};
    OpList distinct = {0};
    FOR_EACH (Op *, op, ops) {
        Op *both[] = {op,
                      sort_is_number(op->result) ? op_primitive(PRIMITIVE_ADD, op->result) : op};
        for (int i = 0; i < COUNT_OF(both); i++) {
            if (both[i]->kind != OP_CONSTRUCTOR && map_add(&seen, both[i])) {
                LIST_PUSH(distinct, both[i]);
            }
        }
    }
    return distinct;
}

EquationList lawbook_candidates(OpList ops) {
    OpList distinct = distinct_with_sums(ops);
    EquationList laws = {0};
    FOR_EACH (Op *, op, distinct) {
        Sort *first = op->arguments.count > 0 ? op->arguments.items[0] : NULL;
        if (is_operation_on(op, first)) {
            add_laws_of_operation(&laws, op, distinct);
        }
        if (has_sorts(op, 2, first, op->result)) {
            Term *x = term_new_variable("x", first);
            Term *y = term_new_variable("y", first);
            add(&laws, "commutative", op->name, TERM_APPLY(op, x, y), TERM_APPLY(op, y, x));
        } else if (has_sorts(op, 1, first, op->result)) {
            add_laws_of_unary(&laws, op, distinct);
        }
    }
    return laws;
}

static Term *with_child(Term *term, int index, Term *child) {
    return term_replace_at(term, (Path){&index, 1, 1}, child);
}

// The term around its first operand that branches or binds goes into each of that one's branches.
static Term *lifted(Term *term) {
    int operand_count = term->kind == TERM_CALL ? term->call.count : term_child_count(term) > 0;
    for (int index = 0; index < operand_count; index++) {
        Term *inner = term_rename_bound(term_child(term, index));
        if (inner->kind == TERM_IF || inner->kind == TERM_CASE || inner->kind == TERM_LET) {
            int count = term_child_count(inner);
            Term **patterns = NEW_ARRAY(Term *, count);
            Term **children = NEW_ARRAY(Term *, count);
            for (int i = 0; i < count; i++) {
                patterns[i] = term_child_pattern(inner, i);
                children[i] =
                    i ? with_child(term, index, term_child(inner, i)) : term_child(inner, 0);
            }
            return inner->kind == TERM_IF ? term_if(children[0], children[1], children[2])
                                          : term_with_patterns(inner, patterns, children);
        }
    }
    return NULL;
}

// A conditional between two calls that differ in one argument goes into that argument.
static Term *lowered(Term *term) {
    if (term->kind != TERM_IF || term->branch.then_term->kind != TERM_CALL ||
        !term_is_call_of(term->branch.else_term, term->branch.then_term->call.op)) {
        return NULL;
    }
    Term *first = term->branch.then_term;
    Term *result = NULL;
    for (int i = 0; i < first->call.count; i++) {
        Term *other = term_child(term->branch.else_term, i);
        if (!term_alike(term_child(first, i), other)) {
            if (result) {
                return NULL;
            }
            result =
                with_child(first, i, term_if(term->branch.condition, term_child(first, i), other));
        }
    }
    return result;
}

static Term *rewrite_lift(Term *term, bool is_reversed) {
    return is_reversed ? lowered(term) : lifted(term);
}

static Equation *add_built_in(EquationList *laws, const char *name, Term *left, Term *right) {
    Equation *equation = equation_new(name, left, right);
    equation->is_built_in = true;
    equation->strict = (TermList){0};
    LIST_PUSH(*laws, equation);
    return equation;
}

static void add_laws_of_if(EquationList *laws, Sort *sort) {
    Term *test = term_new_variable("c", sort_bool());
    Term *x = term_new_variable("x", sort);
    Term *y = term_new_variable("y", sort);
    add_built_in(laws, "if_true", term_if(term_bool(true), x, y), x);
    add_built_in(laws, "if_false", term_if(term_bool(false), x, y), y);
    add_built_in(laws, "if_not", term_if(term_not(test), x, y), term_if(test, y, x));
    Equation *same = add_built_in(laws, "if_same", term_if(test, x, x), x);
    LIST_PUSH(same->strict, test);
}

EquationList lawbook_built_in(Term *body) {
    EquationList laws = {0};
    Map sorts = {0};
    TermList subterms = term_subterms(body);
    FOR_EACH (Term *, subterm, subterms) {
        if (subterm->kind == TERM_IF && map_add(&sorts, subterm->sort)) {
            add_laws_of_if(&laws, subterm->sort);
        }
    }
    // The two sides are only for the reader: the law fits any op, and `case` and `let` too.
    Term *test = term_new_variable("c", sort_bool());
    Term *x = term_new_variable("x", sort_nat());
    Term *y = term_new_variable("y", sort_nat());
    Op *any = op_new("f", op_primitive(PRIMITIVE_SUCCESSOR, sort_nat())->arguments, sort_nat());
    Term *sample = TERM_APPLY(any, term_if(test, x, y));
    add_built_in(&laws, "lift", sample, lifted(sample))->rewrite = rewrite_lift;
    return laws;
}
