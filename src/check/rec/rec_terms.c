#include "check/rec/rec_terms.h"

#include "check/scope.h"

// A place in an op's arguments. It has one variable for all the op's rules, so patterns that
// differ only in names are one term, and so are the calls that their rules have in common.
typedef struct Place {
    Term *variable;
    Map below; // the op or constructor here -> an array of a Place for each argument
} Place;

typedef struct LineChecker {
    RecNames *names;
    const RecLine *line;
    bool is_in_pattern; // variables need not be bound; they stand for their names
    Map bound;          // name -> variable
    ConditionList conditions;
} LineChecker;

static Span name_span(const LineChecker *checker, const RecTerm *term) {
    return span_of(checker->line->span.source, term->name.extent);
}

static Term *check_variable(LineChecker *checker, const RecTerm *term, Sort *sort) {
    const char *name = term->name.text;
    Term *variable = map_get(&checker->bound, name);
    if (!variable && checker->is_in_pattern) {
        variable = term_new_variable(name, sort);
    } else if (!variable) {
        report_error(checker->names->diagnostics, name_span(checker, term), "the variable `%s` %s",
                     name,
                     checker->line->section == REC_RULES ? "is not on the rule's left side"
                                                         : "cannot stand in a term to evaluate");
    }
    return variable;
}

static bool takes(const Op *op, Term *const *arguments, int count) {
    bool fits = op->arguments.count == count;
    for (int index = 0; fits && index < count; index++) {
        fits = op->arguments.items[index] == arguments[index]->sort;
    }
    return fits;
}

static void report_no_op(LineChecker *checker, const RecTerm *term, TermList arguments) {
    RecNames *names = checker->names;
    const char *name = term->name.text;
    const OpList *ops = map_get(&names->ops, name);
    if (!ops) {
        Diagnostic *error =
            report_error(names->diagnostics, name_span(checker, term), "unknown name `%s`", name);
        if (!diagnostics_are_full(names->diagnostics)) {
            StringList known = names_in(&names->ops);
            StringList variables = names_in(&names->variables);
            LIST_APPEND(known, variables);
            diagnostic_suggest(error, name, known);
        }
        return;
    }
    StringList sorts = {0};
    FOR_EACH (Term *, argument, arguments) {
        LIST_PUSH(sorts, argument->sort->name);
    }
    Diagnostic *error =
        report_error(names->diagnostics, name_span(checker, term), "`%s` is given %s", name,
                     sorts.count ? string_format("`%s`", string_join(sorts, " ")) : "no arguments");
    FOR_EACH (Op *, op, *ops) {
        note_declaration(error, op);
    }
}

static Term *check_term(LineChecker *checker, const RecTerm *term) {
    enum { FEW = 8 };
    Sort *sort = term->arguments ? NULL : map_get(&checker->names->variables, term->name.text);
    if (sort) {
        return check_variable(checker, term, sort);
    }
    Term *few[FEW];
    TermList arguments = {few, 0, FEW};
    bool is_sound = true;
    for (const RecTerm *argument = term->arguments; argument; argument = argument->next) {
        LIST_PUSH(arguments, check_term(checker, argument));
        is_sound &= LIST_LAST(arguments) != NULL;
    }
    const OpList *ops = map_get(&checker->names->ops, term->name.text);
    for (int index = 0; is_sound && ops && index < ops->count; index++) {
        if (takes(ops->items[index], arguments.items, arguments.count)) {
            return term_call(ops->items[index], arguments.items);
        }
    }
    if (is_sound) {
        report_no_op(checker, term, arguments);
    }
    return NULL;
}

Term *rec_check_term(RecNames *names, const RecLine *line) {
    return check_term(&(LineChecker){.names = names, .line = line}, line->left);
}

static Term *place_variable(LineChecker *checker, Term *written, Place *place) {
    const char *name = written->variable->name;
    place->variable = place->variable ? place->variable : written;
    Term *earlier = map_get(&checker->bound, name);
    if (earlier) {
        LIST_PUSH(checker->conditions, (Condition){earlier, place->variable, true});
    } else {
        map_put(&checker->bound, name, place->variable);
    }
    return place->variable;
}

// The call's arguments as patterns over the variables of their places; false after an error.
static bool place_arguments(LineChecker *checker, const RecTerm *syntax, Term *call, Map *below,
                            TermList *patterns) {
    Op *op = call->call.op;
    if (!map_has(below, op)) {
        map_put(below, op, NEW_ARRAY(Place, op->arguments.count));
    }
    Place *place = map_get(below, op);
    for (const RecTerm *part = syntax->arguments; part; part = part->next, place++) {
        Term *argument = call->call.arguments[patterns->count];
        TermList fields = {0};
        if (argument->kind == TERM_VARIABLE) {
            LIST_PUSH(*patterns, place_variable(checker, argument, place));
        } else if (argument->call.op->kind != OP_CONSTRUCTOR) {
            report_error(checker->names->diagnostics, name_span(checker, part),
                         "`%s` is not a constructor, so it cannot stand in a pattern",
                         part->name.text);
            return false;
        } else if (place_arguments(checker, part, argument, &place->below, &fields)) {
            LIST_PUSH(*patterns, term_call(argument->call.op, fields.items));
        } else {
            return false;
        }
    }
    return true;
}

// The term, unless it has another sort than `like`. Either may be NULL after an error.
static Term *check_beside(LineChecker *checker, const RecTerm *syntax, Term *like) {
    Term *term = check_term(checker, syntax);
    if (term && like && term->sort != like->sort) {
        report_error(checker->names->diagnostics, name_span(checker, syntax),
                     "expected `%s`, found `%s`", like->sort->name, term->sort->name);
        return NULL;
    }
    return like ? term : NULL;
}

Op *rec_check_rule(RecNames *names, const RecLine *line, RewriteRule *rule) {
    LineChecker checker = {.names = names, .line = line, .is_in_pattern = true};
    Term *left = check_term(&checker, line->left);
    if (left && (left->kind == TERM_VARIABLE || left->call.op->kind == OP_CONSTRUCTOR)) {
        report_error(names->diagnostics, name_span(&checker, line->left),
                     "`%s` is a %s, but a rule has to define an operation from OPNS",
                     line->left->name.text,
                     left->kind == TERM_VARIABLE ? "variable" : "constructor");
        return NULL;
    }
    TermList patterns = {0};
    if (!left || !place_arguments(&checker, line->left, left, &names->places, &patterns)) {
        return NULL;
    }
    checker.is_in_pattern = false;
    Term *result = check_beside(&checker, line->right, left);
    bool is_sound = result;
    FOR_EACH (RecCondition, written, line->conditions) {
        Term *first = check_term(&checker, written.left);
        Term *second = check_beside(&checker, written.right, first);
        is_sound &= second != NULL;
        // A value goes to the right, where tests of one term against several are looked for.
        bool swaps = second && first->is_value;
        LIST_PUSH(checker.conditions,
                  (Condition){swaps ? second : first, swaps ? first : second, written.is_equal});
    }
    *rule = (RewriteRule){patterns.count ? term_tuple(patterns) : NULL, checker.conditions, result,
                          line->span};
    return is_sound ? left->call.op : NULL;
}
