// The written form of each kind of term, which printer.h declares.
#include "core/printer.h"

#include <string.h>

static void put(Printer *printer, const char *string) {
    layout_text(&printer->layout, string);
}

static bool is_and(Term *term) {
    return term->kind == TERM_IF && term->branch.else_term == term_bool(false) &&
           !term->branch.then_term->is_value;
}

static bool is_or(Term *term) {
    return term->kind == TERM_IF && term->branch.then_term == term_bool(true) &&
           !term->branch.else_term->is_value;
}

static bool is_plain_if(Term *term) {
    return term->kind == TERM_IF && !is_and(term) && !is_or(term);
}

static bool tests_for_constant(Term *term) {
    return term_is_primitive(term, PRIMITIVE_IS) &&
           term->call.op->constructor->arguments.count == 0;
}

static bool is_unequal(Term *term) {
    return term_is_primitive(term, PRIMITIVE_NOT) &&
           (term_is_primitive(term->call.arguments[0], PRIMITIVE_EQUAL) ||
            tests_for_constant(term->call.arguments[0]));
}

static Level level_of_call(Term *term) {
    const Op *op = term->call.op;
    if (op_is_infix(op)) {
        return strchr("+-", op->name[0])    ? LEVEL_SUM
               : strchr("*dm", op->name[0]) ? LEVEL_PRODUCT
                                            : LEVEL_COMPARISON;
    }
    if (is_unequal(term) || tests_for_constant(term)) {
        return LEVEL_COMPARISON;
    }
    if (op->primitive == PRIMITIVE_SELECT || op->primitive == PRIMITIVE_AFTER) {
        return LEVEL_BINDER;
    }
    if (term->call.count == 1 && string_equal(op->name, "-")) {
        return LEVEL_SIGN;
    }
    return op->primitive == PRIMITIVE_NOT ? LEVEL_NOT : LEVEL_ATOM;
}

static Level level_of(Term *term) {
    switch (term->kind) {
    case TERM_NUMBER:
        return number_sign(term->number) < 0 ? LEVEL_SIGN : LEVEL_ATOM;
    case TERM_CALL:
        return level_of_call(term);
    case TERM_IF:
        return is_and(term) ? LEVEL_AND : is_or(term) ? LEVEL_OR : LEVEL_BINDER;
    case TERM_LET:
        return LEVEL_BINDER;
    default:
        return LEVEL_ATOM;
    }
}

// Whether the reader finds the term's sort without help from its place. It would take `1 - 2`
// for a nat, which is another number.
static bool shows_its_sort(Term *term) {
    if (term->kind == TERM_NUMBER) {
        return term->sort->kind == SORT_NAT || number_sign(term->number) < 0;
    }
    if (term->kind == TERM_VARIABLE || term->kind == TERM_ERROR) {
        return term->kind == TERM_VARIABLE;
    }
    int count = term_child_count(term);
    if (term_is_tuple(term)) {
        for (int i = 0; i < count; i++) {
            if (!shows_its_sort(term_child(term, i))) {
                return false;
            }
        }
        return true;
    }
    bool is_arithmetic = term->kind == TERM_CALL && term->call.op->primitive >= PRIMITIVE_ADD &&
                         term->call.op->primitive <= PRIMITIVE_MAXIMUM;
    if (term->kind == TERM_CALL && !is_arithmetic && !term_is_primitive(term, PRIMITIVE_AFTER)) {
        return true;
    }
    for (int i = is_arithmetic ? 0 : 1; i < count; i++) {
        if (shows_its_sort(term_child(term, i))) {
            return true;
        }
    }
    return false;
}

static void put_sort(Printer *printer, const Sort *sort) {
    put(printer, " : ");
    put(printer, sort->name);
    put(printer, ")");
}

void printer_unguided(Printer *printer, Term *term, Term *other, Level level) {
    if (printer->options.is_explicit || shows_its_sort(term) || (other && shows_its_sort(other))) {
        printer_term(printer, term, level);
        return;
    }
    put(printer, "(");
    printer_term(printer, term, LEVEL_ATOM);
    put_sort(printer, term->sort);
}

static void put_unguided_child(Printer *printer, Term *term, Term *other, Level level) {
    LIST_PUSH(printer->path, 0);
    printer_unguided(printer, term_child(term, 0), other, level);
    printer->path.count--;
}

void printer_child(Printer *printer, Term *term, int index, Level level) {
    LIST_PUSH(printer->path, index);
    printer_term(printer, term_child(term, index), level);
    printer->path.count--;
}

void printer_pattern(Printer *printer, Term *pattern) {
    printer->pattern_depth++;
    printer_term(printer, pattern, LEVEL_BINDER);
    printer->pattern_depth--;
}

// The returned mark is for `end_mark`.
static Mark *start_mark(Printer *printer, Term *term) {
    if (!printer->options.marks || printer->pattern_depth > 0) {
        return NULL;
    }
    Mark *mark = NEW(Mark);
    mark->term = term;
    LIST_APPEND(mark->path, printer->path);
    LIST_PUSH(printer->marks, mark);
    layout_offset(&printer->layout, &mark->start);
    return mark;
}

static void end_mark(Printer *printer, Mark *mark) {
    if (mark) {
        layout_offset(&printer->layout, &mark->end);
    }
}

static void put_symbol(Printer *printer, const char *symbol) {
    layout_soft_break(&printer->layout, 2);
    put(printer, symbol);
    put(printer, " ");
}

// Also `and`, `or` and the test for a constant. Comparisons do not chain; the rest lean left.
static void put_infix(Printer *printer, Term *term, const char *symbol, Level level) {
    layout_open(&printer->layout);
    if (tests_for_constant(term)) {
        printer_child(printer, term, 0, LEVEL_SUM);
        put_symbol(printer, symbol);
        put(printer, term->call.op->constructor->name);
    } else if (level == LEVEL_COMPARISON) {
        put_unguided_child(printer, term, term_child(term, 1), LEVEL_SUM);
        put_symbol(printer, symbol);
        printer_child(printer, term, 1, LEVEL_SUM);
    } else {
        printer_child(printer, term, 0, level);
        put_symbol(printer, symbol);
        printer_child(printer, term, level == LEVEL_OR ? 2 : 1, level + 1);
    }
    layout_close(&printer->layout);
}

static void put_comma(Printer *printer) {
    put(printer, ",");
    layout_soft_break(&printer->layout, 0);
}

static void put_arguments(Printer *printer, Term *term) {
    put(printer, "(");
    layout_open(&printer->layout);
    for (int i = 0; i < term->call.count; i++) {
        if (i > 0) {
            put_comma(printer);
        }
        printer_child(printer, term, i, LEVEL_BINDER);
    }
    layout_close(&printer->layout);
    put(printer, ")");
}

// A whole chain of links at once, as [a, b] or as cons(a, cons(b, rest)).
static void put_links(Printer *printer, Term *term, const Op *link, const Op *empty) {
    Term *end = term;
    while (term_is_call_of(end, link)) {
        end = end->call.arguments[1];
    }
    bool is_literal = term_is_call_of(end, empty);
    int depth = printer->path.count;
    LIST(Mark *) marks = {0};
    put(printer, is_literal ? "[" : "");
    layout_open(&printer->layout);
    for (Term *rest = term; rest != end; rest = rest->call.arguments[1]) {
        if (!is_literal) {
            LIST_PUSH(marks, rest == term ? NULL : start_mark(printer, rest));
            put(printer, link->name);
            put(printer, "(");
        }
        printer_child(printer, rest, 0, LEVEL_BINDER);
        if (!is_literal || rest->call.arguments[1] != end) {
            put_comma(printer);
        }
        LIST_PUSH(printer->path, 1);
    }
    if (!is_literal) {
        printer_term(printer, end, LEVEL_BINDER);
    }
    while (marks.count > 0) {
        put(printer, ")");
        end_mark(printer, LIST_POP(marks));
    }
    layout_close(&printer->layout);
    put(printer, is_literal ? "]" : "");
    printer->path.count = depth;
}

// The constructor over wildcards, but for `name` at the chosen field.
static const char *sketch_of(const Op *constructor, int field, const char *name) {
    StringList fields = {0};
    for (int i = 0; i < constructor->arguments.count; i++) {
        LIST_PUSH(fields, i == field ? name : "_");
    }
    return string_format("%s(%s)", constructor->result->kind == SORT_TUPLE ? "" : constructor->name,
                         string_join(fields, ", "));
}

static void put_selection(Printer *printer, Term *term) {
    const Op *op = term->call.op;
    Term *field = term_new_variable("part", term->sort);
    Map *given_names = printer->options.names;
    printer->options.names = NULL; // the variable is in no term, so nobody asks for its name
    NameScope scope = printer_bind(printer, (TermList){.items = &field, .count = 1}, NULL);
    printer->options.names = given_names;
    const char *name = map_get(&printer->names, field);
    printer_leave(printer, scope);
    put(printer, string_format("let %s = ", sketch_of(op->constructor, op->index, name)));
    put_unguided_child(printer, term, NULL, LEVEL_OR);
    put(printer, " in ");
    put(printer, name);
}

static void put_let(Printer *printer, Term *term);

static void put_call(Printer *printer, Term *term) {
    const Op *op = term->call.op;
    Level level = level_of_call(term);
    Op *empty = NULL;
    Op *link = NULL;
    if (is_unequal(term)) {
        LIST_PUSH(printer->path, 0);
        put_infix(printer, term->call.arguments[0], "/=", level);
        printer->path.count--;
    } else if (op_is_infix(op) || tests_for_constant(term)) {
        put_infix(printer, term, tests_for_constant(term) ? "=" : op->name, level);
    } else if (level == LEVEL_NOT || level == LEVEL_SIGN) {
        put(printer, level == LEVEL_NOT ? "not " : "-");
        printer_child(printer, term, 0, LEVEL_ATOM);
    } else if (op->primitive == PRIMITIVE_IS) {
        put(printer, "case ");
        put_unguided_child(printer, term, NULL, LEVEL_BINDER);
        put(printer, string_format(" is | %s: true otherwise: false esac",
                                   sketch_of(op->constructor, -1, NULL)));
    } else if (op->primitive == PRIMITIVE_SELECT) {
        put_selection(printer, term);
    } else if (op->primitive == PRIMITIVE_AFTER) {
        put_let(printer, term);
    } else if (sort_is_list(term->sort, &empty, &link) && op == link) {
        put_links(printer, term, link, empty);
    } else {
        put(printer, op == empty && printer->is_value ? "[]" : term_is_tuple(term) ? "" : op->name);
        if (term->call.count > 0) {
            put_arguments(printer, term);
        }
    }
}

// A chain of `else if` is one group, so that its branches line up.
static void put_if(Printer *printer, Term *term) {
    int depth = printer->path.count;
    LIST(Mark *) marks = {0};
    layout_open(&printer->layout);
    layout_open(&printer->layout);
    for (; is_plain_if(term); term = term->branch.else_term) {
        LIST_PUSH(marks, printer->path.count == depth ? NULL : start_mark(printer, term));
        put(printer, "if ");
        printer_child(printer, term, 0, LEVEL_OR);
        put(printer, " then");
        layout_break(&printer->layout, 2);
        printer_child(printer, term, 1, LEVEL_BINDER);
        layout_close(&printer->layout);
        layout_break(&printer->layout, 0);
        layout_open(&printer->layout);
        put(printer, "else ");
        LIST_PUSH(printer->path, 2);
    }
    printer_term(printer, term, LEVEL_BINDER);
    layout_close(&printer->layout);
    layout_close(&printer->layout);
    while (marks.count > 0) {
        end_mark(printer, LIST_POP(marks));
    }
    printer->path.count = depth;
}

static void put_let(Printer *printer, Term *term) {
    Term *pattern = term_child_pattern(term, 1);
    TermList bound = pattern ? term_variables(pattern) : (TermList){0};
    NameScope scope = printer_bind(printer, bound, term_child(term, 1));
    layout_open(&printer->layout);
    put(printer, "let ");
    if (pattern) {
        printer_pattern(printer, pattern);
    }
    put(printer, pattern ? " = " : "_ = ");
    put_unguided_child(printer, term, NULL, LEVEL_BINDER);
    put(printer, " in");
    layout_break(&printer->layout, 0);
    printer_child(printer, term, 1, LEVEL_BINDER);
    layout_close(&printer->layout);
    printer_leave(printer, scope);
}

static void put_case(Printer *printer, Term *term) {
    layout_open(&printer->layout);
    put(printer, "case ");
    put_unguided_child(printer, term, NULL, LEVEL_BINDER);
    put(printer, " is");
    for (int i = 0; i < term->match.count; i++) {
        Arm arm = term->match.arms[i];
        NameScope scope = printer_bind(printer, term_variables(arm.pattern), arm.body);
        const char *name = map_get(&printer->names, arm.pattern);
        layout_break(&printer->layout, 2);
        layout_open(&printer->layout);
        if (i > 0 && i + 1 == term->match.count && name && string_equal(name, "_")) {
            put(printer, "otherwise");
        } else {
            put(printer, "| ");
            printer_pattern(printer, arm.pattern);
        }
        put(printer, ":");
        layout_break(&printer->layout, 4);
        printer_child(printer, term, i + 1, LEVEL_BINDER);
        layout_close(&printer->layout);
        printer_leave(printer, scope);
    }
    layout_break(&printer->layout, 0);
    put(printer, "esac");
    layout_close(&printer->layout);
}

static void put_bare(Printer *printer, Term *term) {
    switch (term->kind) {
    case TERM_VARIABLE:
        put(printer, map_get(&printer->names, term));
        break;
    case TERM_NUMBER:
        put(printer, number_text(term->number));
        break;
    case TERM_CALL:
        put_call(printer, term);
        break;
    case TERM_IF:
        if (is_plain_if(term)) {
            put_if(printer, term);
        } else {
            put_infix(printer, term, is_and(term) ? "and" : "or", level_of(term));
        }
        break;
    case TERM_LET:
        put_let(printer, term);
        break;
    case TERM_CASE:
        put_case(printer, term);
        break;
    case TERM_ERROR:
        put(printer, "error");
        break;
    }
}

static bool could_be_overloaded(Term *term) {
    if (term->kind == TERM_CALL) {
        return term->call.op->kind != OP_PRIMITIVE && !term_is_tuple(term) &&
               !(term->is_value && term->sort == sort_bool());
    }
    return term->kind == TERM_ERROR || (term->kind == TERM_NUMBER && !shows_its_sort(term));
}

void printer_term(Printer *printer, Term *term, Level level) {
    bool states_sort =
        printer->options.is_explicit && printer->pattern_depth == 0 && could_be_overloaded(term);
    bool has_brackets = level_of(term) < (states_sort ? LEVEL_SIGN : level);
    put(printer, states_sort && has_brackets ? "((" : states_sort || has_brackets ? "(" : "");
    Mark *mark = start_mark(printer, term);
    put_bare(printer, term);
    end_mark(printer, mark);
    put(printer, has_brackets ? ")" : "");
    if (states_sort) {
        put_sort(printer, term->sort);
    }
}
