// From trees to well-sorted terms. Terms are built from the top down, each against the sort that
// its place needs. Where a name has several meanings, the reading that costs least is taken.
//
// The sort of a `let` variable or a new variable may show only at a later use. That use pins the
// sort down, and the whole text is read again in a new round.
#ifndef ASPIK_CHECK_TYPER_H
#define ASPIK_CHECK_TYPER_H

#include "check/load.h"
#include "check/scope.h"

// How far-fetched a reading is. Each step outweighs any likely number of the one before.
typedef int64_t Cost;
#define COST_INT_NUMERAL INT64_C(1)
#define COST_HIDDEN (INT64_C(1) << 26)
#define COST_REPINNED (INT64_C(1) << 38)
#define COST_MISMATCH (INT64_C(1) << 50)
#define COST_MOST (INT64_C(1) << 61)

typedef struct Binding {
    const char *name;
    Term *variable;        // NULL while its sort is unknown
    const void *pin;       // the key in `pins` under which a use may settle the sort, or NULL
    SortList alternatives; // what a use may change the sort to
    Sort *whole;           // if it names a part of a subject: that subject's sort after the change
    struct Binding *outer; // what the name means outside
} Binding;

typedef LIST(Binding *) BindingList;

// A pattern with the variables that it binds.
typedef struct Binder {
    Term *pattern;
    BindingList bindings;
} Binder;

typedef struct Priced {
    Sort *sort;
    Cost cost;
} Priced;

// What is known of an expression in one round.
typedef struct Inference {
    int round;
    LIST(Priced) costs;
    bool has_guesses;
    SortList guesses;
    Term *subject; // of a `let` or `case`; NULL if its sort is unknown
    Binder *arms;  // likewise, once it is prepared
} Inference;

typedef struct Typer {
    Setting setting;
    View view;
    Source *source;
    Op *owner;                // the op being defined, or NULL
    Map bindings;             // name -> Binding *, the innermost
    Map new_variables;        // name -> Binding *
    Map pins;                 // a `let` or a new variable's name -> Sort *
    Map places;               // Term * -> Span *, as in a Definition
    Map pattern_names;        // those that the pattern being built has bound
    Diagnostics *diagnostics; // of this round
    int round;
    bool has_learned; // a sort was pinned in this round
} Typer;

// typer.c

// A typer for text in the source.
Typer *typer_new(const Setting *setting, View view, Source *source);

// Runs `work` in rounds until it succeeds or nothing more is learned, and passes on the last
// round's diagnostics. Tells whether there was no error.
bool typer_settle(Typer *typer, void (*work)(Typer *typer, void *context), void *context,
                  Diagnostics *diagnostics);

// Where the expression stands.
Span typer_span(const Typer *typer, const Expression *expression);

// The notes of this round.
Inference *typer_inference(Typer *typer, Expression *expression);

// Brings variables into scope, and takes them out again.
void typer_enter(Typer *typer, BindingList bindings);
void typer_leave(Typer *typer, BindingList bindings);

// A binding for the variable, which may be NULL.
Binding *binding_new(const char *name, Term *variable);

// The variable that the expression is, or NULL.
Binding *typer_find_variable(Typer *typer, const Expression *name);

// The sort of the expression, if it is a variable whose sort no use can change; else NULL.
Sort *typer_settled_sort(Typer *typer, const Expression *expression);

// The ops of this name, the setting's extra ones too.
ChoiceList typer_find_ops(Typer *typer, const char *name);

// The sort that the syntax names, or NULL; without `reports`, silently.
Sort *typer_read_sort(Typer *typer, const SortSyntax *syntax, bool reports);

// Reports that the expression has another sort than its place needs.
void typer_report_mismatch(Typer *typer, const Expression *expression, Sort *expected, Sort *found);

// Remembers where a term that may fail was first written.
void typer_place(Typer *typer, Term *term, const Expression *expression);

// infer.c

// The sum, which stops growing at COST_MOST.
Cost cost_add(Cost left, Cost right);

// The cost of the best reading of the expression as a term of the sort.
Cost infer_cost(Typer *typer, Expression *expression, Sort *sort);

// The cost of reading a call as one of this op, which must take that many arguments.
Cost infer_call_cost(Typer *typer, Expression *call, Choice choice);

// The sorts that the expression might have, judging by its outermost parts.
SortList infer_guesses(Typer *typer, Expression *expression);

// Adds the sorts that are not yet among the guesses.
void guesses_merge(SortList *guesses, SortList others);

// choose_sort.c

// The best sort for an expression, and for `other` too if that is not NULL. If there is no single
// best, reports that and returns NULL.
Sort *choose_sort(Typer *typer, Expression *expression, Expression *other);

// terms.c

// The expression as a term of the sort. After an error the term is a stand-in.
Term *build_term(Typer *typer, Expression *expression, Sort *sort);

// The same where any sort will do; NULL after reporting that the sort is unknown.
Term *build_any_term(Typer *typer, Expression *expression);

// The elements as a list with these constructors.
Term *list_term(TermList elements, Op *empty, Op *link);

// Both sides of `=` or `/=`; false after reporting that their sort is unknown.
bool build_sides(Typer *typer, Expression *equation, Term **left, Term **right);

// Builds the subject and the patterns of a `let` or `case`, once in a round.
Inference *prepare_match(Typer *typer, Expression *match);

// calls.c

// A name, call or operator as a term of the sort.
Term *build_apply(Typer *typer, Expression *apply, Sort *sort);

// If no op or variable can be meant, whatever the sorts, reports that and returns true.
bool report_if_meaningless(Typer *typer, Expression *apply);

// patterns.c

// The cost of reading the expression as a pattern of the sort.
Cost pattern_cost(Typer *typer, Expression *pattern, Sort *sort);

// The expression as a pattern. Without a sort it only binds its names, to unknown sorts.
Binder build_binder(Typer *typer, Expression *pattern, Sort *sort);

// Appends a clause's patterns to `terms`, and returns the variables that they bind.
BindingList build_parameters(Typer *typer, ExpressionList patterns, SortList sorts,
                             TermList *terms);

// formulas.c

// The expression as a formula.
Formula *build_formula(Typer *typer, Expression *expression);

#endif
