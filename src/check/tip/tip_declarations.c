// Gives names to what a TIP command declares, and checks it once with its type variables loose.
#include "check/tip/tip_reader.h"

static bool declare(TipReader *reader, Map *names, TipName name, const void *meaning) {
    bool is_sort = names == &reader->sorts;
    bool is_built_in = is_sort && (string_equal(name.text, "Int") || //
                                   string_equal(name.text, "Bool"));
    if (is_built_in || map_has(names, name.text)) {
        report_error(reader->diagnostics, name.span, "'%s' is declared twice", name.text);
        return false;
    }
    map_put(names, name.text, meaning);
    return true;
}

static TipType *plain_type(TipName name) {
    TipType *type = NEW(TipType);
    type->name = name;
    return type;
}

// A selector or tester: a function of one value of the constructor's datatype.
static TipSymbol *new_access(TipSymbol *constructor, TipRole role, TipName name, TipType *result) {
    TipFunction *function = NEW(TipFunction);
    *function = (TipFunction){
        .name = name, .type_parameters = constructor->datatype->type_parameters, .result = result};
    LIST_PUSH(function->parameters, (TipBinding){.type = constructor->function->result});
    TipSymbol *symbol = NEW(TipSymbol);
    *symbol = (TipSymbol){.role = role,
                          .function = function,
                          .datatype = constructor->datatype,
                          .constructor = constructor};
    return symbol;
}

static bool declare_constructor(TipReader *reader, TipSort *datatype, int index) {
    TipFunction *function = datatype->constructors.items[index];
    function->type_parameters = datatype->type_parameters;
    function->result = plain_type(datatype->name);
    FOR_EACH (TipName, parameter, datatype->type_parameters) {
        LIST_PUSH(function->result->arguments, plain_type(parameter));
    }
    TipSymbol *symbol = NEW(TipSymbol);
    *symbol = (TipSymbol){
        .role = TIP_CONSTRUCTOR, .function = function, .datatype = datatype, .index = index};
    Span span = function->name.span;
    TipName test = {name_intern(string_format("is-%s", function->name.text)), span};
    symbol->tester =
        new_access(symbol, TIP_TESTER, test, plain_type((TipName){name_intern("Bool"), span}));
    bool is_well = declare(reader, &reader->symbols, function->name, symbol) &&
                   declare(reader, &reader->symbols, test, symbol->tester);
    FOR_EACH (TipBinding, field, function->parameters) {
        TipSymbol *selector = new_access(symbol, TIP_SELECTOR, field.name, field.type);
        selector->index = field_index;
        LIST_PUSH(symbol->selectors, selector);
        is_well = is_well && declare(reader, &reader->symbols, field.name, selector);
    }
    return is_well;
}

SortList tip_loose_sorts(TipReader *reader, TipNameList names) {
    SortList sorts = {0};
    FOR_EACH (TipName, name, names) {
        LIST_PUSH(sorts, tip_new_sort(reader, name.text, name.span));
    }
    return sorts;
}

// The sorts that have a finite value. Induction over any other would prove anything.
static Map inhabited_sorts(SortList sorts) {
    Map inhabited = {0};
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        FOR_EACH (Sort *, sort, sorts) {
            FOR_EACH (Op *, constructor, sort->constructors) {
                bool is_ready = true;
                FOR_EACH (Sort *, field, constructor->arguments) {
                    is_ready = is_ready && (!field->spec || field->kind == SORT_LOOSE ||
                                            map_has(&inhabited, field));
                }
                has_grown = (is_ready && map_add(&inhabited, sort)) || has_grown;
            }
        }
    }
    return inhabited;
}

static bool check_datatype(TipReader *reader, TipSort *datatype) {
    TipName name = datatype->name;
    Sort *sort =
        tip_sort_copy(reader, datatype, tip_loose_sorts(reader, datatype->type_parameters));
    if (!sort) {
        return false;
    }
    Map inhabited = inhabited_sorts(reader->world->spec->own.sorts);
    if (!map_has(&inhabited, sort)) {
        report_error(reader->diagnostics, name.span, "'%s' has no finite value", name.text);
        return false;
    }
    return true;
}

bool tip_declare_sorts(TipReader *reader, TipSortList sorts) {
    bool is_well = true;
    FOR_EACH (TipSort *, sort, sorts) {
        is_well = is_well && declare(reader, &reader->sorts, sort->name, sort);
        if (is_well && sort->constructors.count > 0 && sort->arity != sort->type_parameters.count) {
            report_error(reader->diagnostics, sort->name.span,
                         "'%s' is declared with %d type parameters, but defined with %d",
                         sort->name.text, sort->arity, sort->type_parameters.count);
            is_well = false;
        }
        for (int i = 0; is_well && i < sort->constructors.count; i++) {
            is_well = declare_constructor(reader, sort, i);
        }
    }
    FOR_EACH (TipSort *, sort, sorts) {
        is_well = is_well && (sort->constructors.count == 0 || check_datatype(reader, sort));
    }
    return is_well;
}

static bool check_function(TipReader *reader, TipFunction *function, bool with_body) {
    TipScope scope = {.type_names = function->type_parameters,
                      .type_values = tip_loose_sorts(reader, function->type_parameters)};
    TermList parameters = {0};
    if (!tip_bind(reader, function->parameters, &scope, &parameters)) {
        return false;
    }
    Sort *result = tip_sort(reader, function->result, scope);
    return result &&
           (!with_body || !function->body || tip_term(reader, function->body, scope, result));
}

static bool name_functions(TipReader *reader, TipFunctionList functions) {
    FOR_EACH (TipFunction *, function, functions) {
        TipSymbol *symbol = NEW(TipSymbol);
        *symbol = (TipSymbol){.role = TIP_FUNCTION, .function = function};
        if (!declare(reader, &reader->symbols, function->name, symbol)) {
            return false;
        }
    }
    return true;
}

bool tip_declare_functions(TipReader *reader, TipFunctionList functions, bool is_recursive) {
    FOR_EACH (TipFunction *, function, functions) {
        if (!check_function(reader, function, false)) {
            return false;
        }
    }
    if (is_recursive && !name_functions(reader, functions)) {
        return false;
    }
    FOR_EACH (TipFunction *, function, functions) {
        check_function(reader, function, true);
    }
    return is_recursive || name_functions(reader, functions);
}
