#include "check/mapping.h"

#include "core/print.h"

#include <ctype.h>

typedef struct Mapper {
    Mapping *mapping;
    Map *stand_ins;
    Diagnostics *diagnostics;
    Map actual_of;    // formal Spec * -> the actual Spec * to look in first
    Map listed_sorts; // name -> SortPair *
    Map listed_ops;   // name -> WordPair *
    Map met;          // the pairs that have been used
} Mapper;

void specs_add(SpecList *specs, Spec *spec) {
    FOR_EACH (Spec *, present, *specs) {
        if (present == spec) {
            return;
        }
    }
    if (spec) {
        LIST_PUSH(*specs, spec);
    }
}

void specs_add_owners(SpecList *specs, const NameIndex *index, const Sort *sort) {
    if (sort->kind != SORT_TUPLE) {
        specs_add(specs, sort->spec ? sort->spec : map_get(&index->owners, sort));
        return;
    }
    FOR_EACH (Sort *, component, sort->constructors.items[0]->arguments) {
        specs_add_owners(specs, index, component);
    }
}

static Span word_span(const Mapper *mapper, Word word) {
    return span_of(mapper->mapping->source, word.extent);
}

static bool has_loose_items(const Spec *spec) {
    bool found = false;
    FOR_EACH (Sort *, sort, spec->own.sorts) {
        found |= sort->kind == SORT_LOOSE;
    }
    FOR_EACH (Op *, op, spec->own.ops) {
        found |= op->kind == OP_LOOSE;
    }
    return found;
}

// A name may also be that of copies: one that still has loose items beats one that has none,
// and the original beats both.
static int formal_rank(const Spec *spec) {
    return spec->generic ? has_loose_items(spec) : 2;
}

static Spec *find_formal(Mapper *mapper, Word name) {
    Spec *generic = mapper->mapping->generic;
    SpecList members = scope_members(generic);
    StringList names = {0};
    Spec *best = NULL;
    bool is_tied = false;
    FOR_EACH (Spec *, member, members) {
        LIST_PUSH(names, member->name);
        if (member->name == name.text && (!best || formal_rank(member) >= formal_rank(best))) {
            is_tied = best && formal_rank(member) == formal_rank(best);
            best = member;
        }
    }
    if (!best) {
        diagnostic_suggest(report_error(mapper->diagnostics, word_span(mapper, name),
                                        "%s does not use %s", generic->name, name.text),
                           name.text, names);
    } else if (is_tied) {
        report_error(mapper->diagnostics, word_span(mapper, name), "%s uses several specs named %s",
                     generic->name, name.text);
    }
    return is_tied ? NULL : best;
}

// The specs that are named come first, so each is mapped by its own pair.
static bool find_formals(Mapper *mapper) {
    const Mapping *mapping = mapper->mapping;
    SpecList formals = {0};
    FOR_EACH (WordPair, pair, mapping->use->specs) {
        Spec *formal = find_formal(mapper, pair.from);
        if (formal && map_has(&mapper->actual_of, formal)) {
            report_error(mapper->diagnostics, word_span(mapper, pair.from), "%s is mapped twice",
                         formal->name);
            return false;
        }
        if (!formal) {
            return false;
        }
        LIST_PUSH(formals, formal);
        map_put(&mapper->actual_of, formal, mapping->actuals.items[pair_index]);
    }
    FOR_EACH (Spec *, formal, formals) {
        SpecList members = scope_members(formal);
        bool is_loose = false;
        FOR_EACH (Spec *, member, members) {
            is_loose |= has_loose_items(member);
            if (!map_has(&mapper->actual_of, member)) {
                map_put(&mapper->actual_of, member, mapping->actuals.items[formal_index]);
            }
        }
        if (!is_loose) {
            report_error(mapper->diagnostics,
                         word_span(mapper, mapping->use->specs.items[formal_index].from),
                         "%s has no loose sort or op to instantiate", formal->name);
            return false;
        }
    }
    return true;
}

static SpecList places_to_look(const Mapper *mapper, const Spec *formal) {
    SpecList actuals = {0};
    specs_add(&actuals, map_get(&mapper->actual_of, formal));
    FOR_EACH (Spec *, actual, mapper->mapping->actuals) {
        specs_add(&actuals, actual);
    }
    return actuals;
}

static Sort *find_sort_image(Mapper *mapper, Sort *sort) {
    const Mapping *mapping = mapper->mapping;
    const SortPair *pair = map_get(&mapper->listed_sorts, sort->name);
    SortSyntax same_name = {.name = {sort->name, mapping->use->extent}};
    const SortSyntax *wanted = pair ? pair->to : &same_name;
    SpecList actuals = places_to_look(mapper, sort->spec);
    if (pair) {
        map_add(&mapper->met, pair);
    }
    FOR_EACH (Spec *, actual, actuals) {
        Sort *image = scope_find_sort(actual, (SortList){0}, wanted);
        if (image) {
            return image;
        }
    }
    if (pair || scope_find_sorts(actuals.items[0], sort->name).count > 0) {
        return scope_read_sort(actuals.items[0], (SortList){0}, wanted, mapping->source,
                               mapper->diagnostics);
    }
    Diagnostic *error =
        report_error(mapper->diagnostics, span_of(mapping->source, mapping->use->extent),
                     "%s has no sort `%s`, which is loose in %s", actuals.items[0]->name,
                     sort->name, sort->spec->name);
    diagnostic_note(error, "say what it becomes, as in `sorts %s = ...`", sort->name);
    return NULL;
}

// A defined op, so strict like the loose op that it replaces.
static Op *stand_in(Mapper *mapper, const char *name, TermList parameters, Term *body) {
    SortList arguments = {0};
    FOR_EACH (Term *, parameter, parameters) {
        LIST_PUSH(arguments, parameter->sort);
    }
    Sort *operand = arguments.count ? arguments.items[0] : body->sort;
    const char *key = name_intern(string_format("%s %d", name, operand->id));
    Op *op = map_get(mapper->stand_ins, key);
    if (op) {
        return op;
    }
    NameIndex *index = mapper->mapping->generic->scope->index;
    Span span = span_of(mapper->mapping->source, mapper->mapping->use->extent);
    Spec *spec = spec_new(name, span);
    specs_add_owners(&spec->uses, index, operand);
    scope_open(spec, index);
    op = op_new(name, arguments, body->sort);
    op->spec = spec;
    op->span = span;
    Definition *definition = definition_new(parameters, body);
    definition->span = span;
    op_define(op, definition);
    scope_add_op(spec, op);
    map_put(mapper->stand_ins, key, op);
    return op;
}

// The op for a name that belongs to the language and not to a spec, if it has the wanted sorts.
static Op *find_built_in(Mapper *mapper, const char *name, const Op *wanted) {
    SortList sorts = wanted->arguments;
    if (isdigit((unsigned char)name[0]) && sorts.count == 0 && sort_is_number(wanted->result)) {
        Number value = number_parse(name);
        return stand_in(mapper, string_format("numeral_%s", number_text(value)), (TermList){0},
                        term_number(value, wanted->result));
    }
    if (sorts.count != 2 || sorts.items[0] != sorts.items[1] || wanted->result != sort_bool()) {
        return NULL;
    }
    if (string_equal(name, "=")) {
        return op_primitive(PRIMITIVE_EQUAL, sorts.items[0]);
    }
    Term *left = term_new_variable("x", sorts.items[0]);
    Term *right = term_new_variable("y", sorts.items[0]);
    TermList parameters = {(Term *[]){left, right}, 2, 2};
    if (string_equal(name, "/=")) {
        return stand_in(mapper, "unequal", parameters, term_not(term_equal(left, right)));
    }
    if (left->sort == sort_bool() && string_equal(name, "and")) {
        return stand_in(mapper, "strict_and", parameters, term_and(left, right));
    }
    if (left->sort == sort_bool() && string_equal(name, "or")) {
        return stand_in(mapper, "strict_or", parameters, term_or(left, right));
    }
    return NULL;
}

static OpList fitting_ops(Spec *actual, const Op *wanted) {
    ChoiceList choices = scope_find_ops(actual, wanted->name, VIEW_OUTSIDE);
    OpList open = {0};
    OpList hidden = {0};
    FOR_EACH (Choice, choice, choices) {
        if (choice.op->result == wanted->result &&
            sorts_are_same(choice.op->arguments, wanted->arguments)) {
            LIST_PUSH(*(choice.is_hidden ? &hidden : &open), choice.op);
        }
    }
    return open.count > 0 ? open : hidden;
}

static void report_no_op(Mapper *mapper, const Op *op, const Op *wanted, Span span) {
    Spec *actual = map_get(&mapper->actual_of, op->spec);
    Diagnostic *error =
        report_error(mapper->diagnostics, span, "%s has no op `%s`, which `%s` of %s needs",
                     actual->name, declaration_text(wanted), op->name, op->spec->name);
    ChoiceList choices = scope_find_ops(actual, wanted->name, VIEW_OUTSIDE);
    FOR_EACH (Choice, choice, choices) {
        note_declaration(error, choice.op);
    }
    if (choices.count == 0 && !diagnostics_are_full(mapper->diagnostics)) {
        diagnostic_suggest(error, wanted->name, scope_op_names(actual));
    }
    if (!map_has(&mapper->listed_ops, op->name)) {
        diagnostic_note(error, "say what it becomes, as in `ops %s = ...`", op->name);
    }
}

static Op *find_op_image(Mapper *mapper, Op *op) {
    const Mapping *mapping = mapper->mapping;
    const WordPair *pair = map_get(&mapper->listed_ops, op->name);
    Span span = span_of(mapping->source, pair ? pair->to.extent : mapping->use->extent);
    if (pair) {
        map_add(&mapper->met, pair);
    }
    Translation sorts = {.sorts = mapping->sorts};
    Op wanted = {.name = pair ? pair->to.text : op->name,
                 .result = sort_translate(op->result, &sorts)};
    FOR_EACH (Sort *, argument, op->arguments) {
        LIST_PUSH(wanted.arguments, sort_translate(argument, &sorts));
    }
    SpecList actuals = places_to_look(mapper, op->spec);
    FOR_EACH (Spec *, actual, actuals) {
        OpList found = fitting_ops(actual, &wanted);
        if (found.count == 1) {
            return found.items[0];
        }
        if (found.count > 1) {
            Diagnostic *error = report_error(mapper->diagnostics, span, "`%s` is ambiguous in %s",
                                             wanted.name, actual->name);
            note_declaration(error, found.items[0]);
            note_declaration(error, found.items[1]);
            return NULL;
        }
    }
    // A private op has no name outside, but is there all the same.
    if (!pair && scope_includes(actuals.items[0], op->spec) && wanted.result == op->result &&
        sorts_are_same(wanted.arguments, op->arguments)) {
        return op;
    }
    Op *built_in = find_built_in(mapper, wanted.name, &wanted);
    if (!built_in) {
        report_no_op(mapper, op, &wanted, span);
    }
    return built_in;
}

static void list_pair(Mapper *mapper, Map *listed, Word from, const void *pair) {
    if (map_has(listed, from.text)) {
        report_error(mapper->diagnostics, word_span(mapper, from), "`%s` is mapped twice",
                     from.text);
    } else {
        map_put(listed, from.text, pair);
    }
}

static void report_not_loose(Mapper *mapper, Word name, const char *kind, StringList loose) {
    Diagnostic *error =
        report_error(mapper->diagnostics, word_span(mapper, name), "`%s` is not a loose %s of %s",
                     name.text, kind, mapper->mapping->use->specs.items[0].from.text);
    diagnostic_suggest(error, name.text, loose);
}

// The formal specs, each after those that it uses.
static SpecList formal_specs(const Mapper *mapper) {
    SpecList members = scope_members(mapper->mapping->generic);
    SpecList formals = {0};
    FOR_EACH (Spec *, member, members) {
        if (map_has(&mapper->actual_of, member)) {
            LIST_PUSH(formals, member);
        }
    }
    return formals;
}

static void map_sorts(Mapper *mapper, SpecList formals) {
    SortPairList pairs = mapper->mapping->use->sorts;
    FOR_EACH (SortPair, pair, pairs) {
        list_pair(mapper, &mapper->listed_sorts, pair.from, &pairs.items[pair_index]);
    }
    StringList loose = {0};
    FOR_EACH (Spec *, formal, formals) {
        FOR_EACH (Sort *, sort, formal->own.sorts) {
            if (sort->kind == SORT_LOOSE) {
                LIST_PUSH(loose, sort->name);
                map_put(&mapper->mapping->sorts, sort, find_sort_image(mapper, sort));
            }
        }
    }
    FOR_EACH (MapEntry, entry, mapper->listed_sorts.entries) {
        if (!map_has(&mapper->met, entry.value)) {
            report_not_loose(mapper, ((SortPair *)entry.value)->from, "sort", loose);
        }
    }
}

static void map_ops(Mapper *mapper, SpecList formals) {
    WordPairList pairs = mapper->mapping->use->ops;
    FOR_EACH (WordPair, pair, pairs) {
        list_pair(mapper, &mapper->listed_ops, pair.from, &pairs.items[pair_index]);
    }
    StringList loose = {0};
    FOR_EACH (Spec *, formal, formals) {
        FOR_EACH (Op *, op, formal->own.ops) {
            if (op->kind == OP_LOOSE) {
                LIST_PUSH(loose, op->name);
                map_put(&mapper->mapping->ops, op, find_op_image(mapper, op));
            }
        }
    }
    FOR_EACH (MapEntry, entry, mapper->listed_ops.entries) {
        const WordPair *pair = entry.value;
        // Equality follows its sort, so `= = =` says nothing new.
        bool is_equality = string_equal(pair->from.text, "=") && pair->to.text == pair->from.text;
        if (!map_has(&mapper->met, pair) && !is_equality) {
            report_not_loose(mapper, pair->from, "op", loose);
        }
    }
}

bool mapping_complete(Mapping *mapping, Map *stand_ins, Diagnostics *diagnostics) {
    Mapper mapper = {.mapping = mapping, .stand_ins = stand_ins, .diagnostics = diagnostics};
    int errors_before = diagnostics->error_count;
    if (!find_formals(&mapper)) {
        return false;
    }
    SpecList formals = formal_specs(&mapper);
    map_sorts(&mapper, formals);
    if (diagnostics->error_count == errors_before) {
        map_ops(&mapper, formals);
    }
    return diagnostics->error_count == errors_before;
}
