#include "transform/pieces.h"

#include "core/subterms.h"

typedef struct Cutting {
    TermList subtrees;
    Term *unit;
    int wanted; // how many subtrees are written before the piece
    int passed;
} Cutting;

static Term *cut(Cutting *cutting, Term *term);

// An operand of another piece becomes the unit. One of another sort, like the element in
// `put(x, rest)`, goes together with its op.
static Term *cut_call(Cutting *cutting, Term *call) {
    TermList arguments = {0};
    Term *inner = NULL;
    bool stays = true;
    int passed_before = cutting->passed;
    FOR_EACH (Term *, argument, term_arguments(call)) {
        if (term_contains_any(argument, cutting->subtrees)) {
            inner = cut(cutting, argument);
            argument = inner;
        } else if (cutting->passed != cutting->wanted) {
            stays = stays && argument->sort == cutting->unit->sort;
            argument = cutting->unit;
        }
        LIST_PUSH(arguments, argument);
    }
    stays = stays && (arguments.count > 1 || passed_before == cutting->wanted);
    if (stays) {
        return term_with_children(call, arguments.items);
    }
    return inner && inner->sort == call->sort ? inner : call;
}

static Term *cut(Cutting *cutting, Term *term) {
    if (terms_index(cutting->subtrees, term) >= 0) {
        cutting->passed++;
        return cutting->unit;
    }
    if (term->kind == TERM_IF) {
        Cutting other = *cutting;
        Term *first = cut(&other, term->branch.then_term);
        Term *second = cut(cutting, term->branch.else_term);
        return first == second ? first : term_if(term->branch.condition, first, second);
    }
    return term->kind == TERM_CALL ? cut_call(cutting, term) : term;
}

// The position of the subtree that is written first.
static int first_written(TermList subtrees, Term *term) {
    int position = terms_index(subtrees, term);
    for (int i = 0; position < 0 && i < term_child_count(term); i++) {
        position = first_written(subtrees, term_child(term, i));
    }
    return position;
}

Term *piece_of_context(const Function *context, int count, int index, Term *unit) {
    Term *body = context->values.items[0];
    Cutting cutting = {.unit = unit};
    for (int i = 0; i < count; i++) {
        LIST_PUSH(cutting.subtrees, context->parameters.items[i]);
    }
    cutting.wanted = first_written(cutting.subtrees, body) > 0 ? count - index : index;
    return cut(&cutting, body);
}
