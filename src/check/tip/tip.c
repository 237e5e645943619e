#include "check/tip/tip.h"

#include "base/files.h"
#include "check/tip/tip_reader.h"

#include <string.h>

enum { MOST_ASSERTION_COPIES = 32, MOST_ASSERTION_TRIALS = 10000 };

// An `assert` or `prove`, as it was checked with its type variables loose.
typedef struct Statement {
    TipCommand *command;
    TipWorld *world;
    SortList variables;
} Statement;

typedef LIST(Statement) StatementList;

static TipWorld *world_new(const char *name, Span span) {
    TipWorld *world = NEW(TipWorld);
    world->spec = spec_new(name_intern(name), span);
    return world;
}

static Formula *read_statement(TipReader *reader, TipCommand *command, SortList type_arguments) {
    TipScope scope = {.type_names = command->type_parameters, .type_values = type_arguments};
    return tip_formula(reader, command->formula, scope, command->kind == TIP_PROVE);
}

static StatementList check_commands(TipReader *reader, TipCommandList commands) {
    StatementList statements = {0};
    bool can_go_on = true;
    for (int i = 0; can_go_on && i < commands.count; i++) {
        TipCommand *command = commands.items[i];
        reader->world = world_new("", command->span);
        if (command->kind == TIP_SORTS) {
            can_go_on = tip_declare_sorts(reader, command->sorts);
        } else if (command->formula) {
            SortList variables = tip_loose_sorts(reader, command->type_parameters);
            read_statement(reader, command, variables);
            LIST_PUSH(statements, (Statement){command, reader->world, variables});
        } else {
            can_go_on = tip_declare_functions(reader, command->functions,
                                              command->kind == TIP_RECURSIVE_FUNCTIONS);
        }
    }
    return statements;
}

// The search for the type arguments at which a polymorphic assertion speaks of ops in use.
typedef struct Matching {
    TipReader *reader;
    Statement statement;
    Map chosen; // type variable -> Sort *
    int trials;
    LIST(SortList) found;
} Matching;

static bool match_sorts(Matching *matching, SortList schemes, SortList sorts) {
    if (schemes.count != sorts.count) {
        return false;
    }
    FOR_EACH (Sort *, scheme, schemes) {
        Sort *sort = sorts.items[scheme_index];
        TipCopy *wanted = map_get(&matching->statement.world->shapes, scheme);
        TipCopy *shape = map_get(&matching->reader->world->shapes, sort);
        if (wanted) {
            if (!shape || shape->generic != wanted->generic ||
                !match_sorts(matching, wanted->arguments, shape->arguments)) {
                return false;
            }
        } else if (scheme->kind == SORT_LOOSE && !map_has(&matching->chosen, scheme)) {
            map_put(&matching->chosen, scheme, sort);
        } else if (sort !=
                   (scheme->kind == SORT_LOOSE ? map_get(&matching->chosen, scheme) : scheme)) {
            return false;
        }
    }
    return true;
}

static void record_choice(Matching *matching) {
    SortList arguments = {0};
    FOR_EACH (Sort *, variable, matching->statement.variables) {
        if (!map_has(&matching->chosen, variable)) {
            return;
        }
        LIST_PUSH(arguments, map_get(&matching->chosen, variable));
    }
    FOR_EACH (SortList, earlier, matching->found) {
        if (!arguments.items ||
            memcmp(earlier.items, arguments.items, sizeof(Sort *) * arguments.count) == 0) {
            return;
        }
    }
    LIST_PUSH(matching->found, arguments);
}

// Matches each of the mentioned copies with one in use, or with none.
static void match_mentions(Matching *matching, TipCopyList mentions, int next) {
    if (++matching->trials > MOST_ASSERTION_TRIALS ||
        matching->found.count >= MOST_ASSERTION_COPIES) {
        return;
    }
    if (next == mentions.count ||
        matching->chosen.entries.count == matching->statement.variables.count) {
        record_choice(matching);
        return;
    }
    TipCopy *mention = mentions.items[next];
    TipCopyList *copies = map_get(&matching->reader->world->copies, mention->generic);
    int known = matching->chosen.entries.count;
    for (int i = 0; copies && i < copies->count; i++) {
        if (match_sorts(matching, mention->arguments, copies->items[i]->arguments) &&
            matching->chosen.entries.count > known) {
            match_mentions(matching, mentions, next + 1);
        }
        map_truncate(&matching->chosen, known);
    }
    match_mentions(matching, mentions, next + 1);
}

static void find_instances(Matching *matching) {
    TipWorld *checked = matching->statement.world;
    match_mentions(matching, checked->functions, 0);
    if (matching->found.count > 0) {
        return;
    }
    TipCopyList sorts = {0};
    FOR_EACH (MapEntry, shape, checked->shapes.entries) {
        LIST_PUSH(sorts, shape.value);
    }
    match_mentions(matching, sorts, 0);
    if (matching->found.count > 0) {
        return;
    }
    // It names nothing polymorphic that is in use, but may still limit the loose sorts.
    FOR_EACH (Sort *, sort, matching->reader->world->spec->own.sorts) {
        if (sort->kind == SORT_LOOSE && matching->found.count < MOST_ASSERTION_COPIES) {
            FOR_EACH (Sort *, variable, matching->statement.variables) {
                map_put(&matching->chosen, variable, sort);
            }
            record_choice(matching);
        }
    }
}

static void add_assertion(TipReader *reader, Statement statement, int number) {
    Matching matching = {.reader = reader, .statement = statement};
    if (statement.variables.count == 0) {
        LIST_PUSH(matching.found, (SortList){0});
    } else {
        find_instances(&matching);
    }
    FOR_EACH (SortList, arguments, matching.found) {
        const char *name = matching.found.count == 1
                               ? string_format("assert%d", number)
                               : string_format("assert%d.%d", number, arguments_index + 1);
        Formula *formula = read_statement(reader, statement.command, arguments);
        if (formula) {
            tip_add_prop(reader, name, PROP_AXIOM, formula, statement.command->span);
        }
    }
    tip_define_copies(reader);
}

// Plain SMT-LIB has no `prove`: it asserts the negated goal last, and asks for `check-sat`.
static void take_goal_from_assertions(TipCommandList commands) {
    TipCommand *last = NULL;
    bool is_asked = false;
    FOR_EACH (TipCommand *, command, commands) {
        if (command->kind == TIP_PROVE) {
            return;
        }
        is_asked = is_asked || command->kind == TIP_CHECK_SAT;
        last = command->kind == TIP_ASSERT && !is_asked ? command : last;
    }
    TipTerm *formula = last && is_asked && last->type_parameters.count == 0 ? last->formula : NULL;
    if (formula && formula->arguments.count == 1 && string_equal(formula->name.text, "not")) {
        last->kind = TIP_PROVE;
        last->formula = formula->arguments.items[0];
    }
}

static void copy_monomorphic(TipReader *reader) {
    FOR_EACH (MapEntry, entry, reader->sorts.entries) {
        TipSort *sort = entry.value;
        if (sort->arity == 0) {
            tip_sort_copy(reader, sort, (SortList){0});
        }
    }
    FOR_EACH (MapEntry, entry, reader->symbols.entries) {
        TipSymbol *symbol = entry.value;
        bool is_access = symbol->role == TIP_SELECTOR || symbol->role == TIP_TESTER;
        if (!is_access && symbol->function->type_parameters.count == 0) {
            tip_op_copy(reader, symbol, (SortList){0});
        }
    }
}

// A model holds only some functions, and may hold one function twice.
static void abstract_function_sorts(TipReader *reader) {
    FOR_EACH (Sort *, sort, reader->world->spec->own.sorts) {
        sort->is_abstracted = sort->is_abstracted || tip_apply_op(reader, sort) != NULL;
    }
}

static void fill_spec(TipReader *reader, StatementList statements) {
    copy_monomorphic(reader);
    FormulaList goals = {0};
    TipCommandList commands = {0};
    FOR_EACH (Statement, statement, statements) {
        TipCommand *command = statement.command;
        if (command->kind == TIP_PROVE) {
            SortList variables = tip_loose_sorts(reader, command->type_parameters);
            LIST_PUSH(goals, read_statement(reader, command, variables));
            LIST_PUSH(commands, command);
        }
    }
    tip_define_copies(reader);
    int assertion_count = 0;
    FOR_EACH (Statement, statement, statements) {
        if (statement.command->kind == TIP_ASSERT) {
            add_assertion(reader, statement, ++assertion_count);
        }
    }
    FOR_EACH (Formula *, goal, goals) {
        const char *name = goals.count == 1 ? "goal" : string_format("goal%d", goal_index + 1);
        if (goal) {
            tip_add_prop(reader, name, PROP_CLAIM, goal, commands.items[goal_index]->span);
        }
    }
    if (reader->world->inspects_functions) {
        abstract_function_sorts(reader);
    } else if (reader->world->closures.count > 0) {
        // Not where an assertion ranges over functions, since it would not speak of the copies.
        tip_specialize(reader);
    }
}

static const char *spec_name(const Source *source) {
    const char *name = path_name(source->path);
    const char *dot = strrchr(name, '.');
    return dot && dot > name ? string_slice(name, dot - name) : name;
}

Document *tip_load(Source *source, Diagnostics *diagnostics) {
    int errors_before = diagnostics->error_count;
    TipCommandList commands;
    if (!tip_parse(source, diagnostics, &commands)) {
        return NULL;
    }
    take_goal_from_assertions(commands);
    TipReader *reader = NEW(TipReader);
    reader->diagnostics = diagnostics;
    reader->arrow.name = (TipName){name_intern("fun"), {source, 0, 0}};
    StatementList statements = check_commands(reader, commands);
    if (diagnostics->error_count > errors_before) {
        return NULL;
    }
    reader->world = world_new(spec_name(source), (Span){source, 0, source->length});
    reader->world->uses_nat = true;
    fill_spec(reader, statements);
    Document *document = NEW(Document);
    *document = (Document){.format = FORMAT_TIP, .source = source};
    LIST_PUSH(document->specs, reader->world->spec);
    LIST_PUSH(document->dependencies, source->path);
    return diagnostics->error_count > errors_before ? NULL : document;
}
