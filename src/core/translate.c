// Translations, which substitute.h declares.
#include "core/substitute.h"

#include "base/limits.h"

Sort *sort_translate(Sort *sort, Translation *translation) {
    if (sort->kind != SORT_TUPLE) {
        Sort *image = map_get(&translation->sorts, sort);
        return image ? image : sort;
    }
    SortList components = {0};
    FOR_EACH (Sort *, component, sort->constructors.items[0]->arguments) {
        LIST_PUSH(components, sort_translate(component, translation));
    }
    return sort_tuple(components);
}

Op *op_translate(Op *op, Translation *translation) {
    Op *image = map_get(&translation->ops, op);
    if (image) {
        return image;
    }
    if (op->kind == OP_CONSTRUCTOR && op->result->kind == SORT_TUPLE) {
        return sort_translate(op->result, translation)->constructors.items[0];
    }
    switch (op->primitive) {
    case PRIMITIVE_EQUAL:
        return op_primitive(PRIMITIVE_EQUAL, sort_translate(op->arguments.items[0], translation));
    case PRIMITIVE_IS:
        return op_tester(op_translate(op->constructor, translation));
    case PRIMITIVE_SELECT:
        return op_selector(op_translate(op->constructor, translation), op->index);
    case PRIMITIVE_AFTER:
        return op_after(sort_translate(op->arguments.items[0], translation),
                        sort_translate(op->result, translation));
    default:
        return op;
    }
}

typedef struct Translator {
    Translation *translation;
    Map done;
} Translator;

static Term *translate_variable(Term *variable, Translation *translation) {
    Term *image = map_get(&translation->variables, variable);
    if (!image) {
        Sort *sort = sort_translate(variable->sort, translation);
        image =
            sort == variable->sort ? variable : term_new_variable(variable->variable->name, sort);
        map_put(&translation->variables, variable, image);
    }
    return image;
}

static Term *translate_error(Term *error, Translation *translation) {
    Blame *blame = error->blame ? memory_copy(error->blame, sizeof(Blame)) : NULL;
    if (blame && blame->op) {
        // An op that was mapped to a primitive or a constructor cannot have caused the error.
        Op *image = op_translate(blame->op, translation);
        blame->op = image->kind == OP_DEFINED || image->kind == OP_LOOSE ? image : blame->op;
    }
    return term_error(sort_translate(error->sort, translation), blame);
}

static Term *translate(Translator *translator, Term *term);

static Term *translate_node(Translator *translator, Term *term) {
    int count = term_child_count(term);
    Term **patterns = NEW_ARRAY(Term *, count);
    Term **children = NEW_ARRAY(Term *, count);
    for (int i = 0; i < count; i++) {
        Term *pattern = term_child_pattern(term, i);
        patterns[i] = pattern ? translate(translator, pattern) : NULL;
        children[i] = translate(translator, term_child(term, i));
    }
    switch (term->kind) {
    case TERM_VARIABLE:
        return translate_variable(term, translator->translation);
    case TERM_NUMBER:
        return term;
    case TERM_CALL:
        return term_call(op_translate(term->call.op, translator->translation), children);
    case TERM_IF:
        return term_with_children(term, children);
    case TERM_LET:
    case TERM_CASE:
        return term_with_patterns(term, patterns, children);
    case TERM_ERROR:
        return translate_error(term, translator->translation);
    }
    UNREACHABLE();
}

static Term *translate(Translator *translator, Term *term) {
    Term *image = map_get(&translator->done, term);
    if (!image) {
        image = translate_node(translator, term);
        map_put(&translator->done, term, image);
    }
    return image;
}

Term *term_translate(Term *term, Translation *translation) {
    return translate(&(Translator){.translation = translation}, term);
}

Definition *definition_translate(const Definition *definition, Translation *translation) {
    Translator translator = {.translation = translation};
    Definition *image = definition_new((TermList){0}, translate(&translator, definition->body));
    FOR_EACH (Term *, parameter, definition->parameters) {
        LIST_PUSH(image->parameters, translate(&translator, parameter));
    }
    FOR_EACH (MapEntry, place, definition->places.entries) {
        map_put(&image->places, translate(&translator, place.key), place.value);
    }
    image->from_clauses = definition->from_clauses;
    image->span = definition->span;
    return image;
}
