#include "core/decision_tree.h"

#include "base/limits.h"
#include "base/random.h"
#include "base/text.h"
#include "core/subterms.h"

#include <stdlib.h>
#include <string.h>

// A part of the subject that must fit a pattern.
typedef struct Test {
    Term *part;
    Term *pattern;
} Test;

typedef LIST(Test) TestList;

// An arm, with the tests that it has yet to pass.
typedef struct Row {
    TestList tests;
    Term *leaf;
} Row;

typedef LIST(Row) RowList;

typedef struct Solved {
    RowList rows;
    Term *tree;
    struct Solved *next;
} Solved;

typedef struct Builder {
    Term *failure;
    Map fields; // part -> Map: constructor -> the pattern of variables that name its fields
    Map solved; // hash of rows -> Solved *
} Builder;

static bool is_sum(Term *pattern) {
    return term_is_primitive(pattern, PRIMITIVE_ADD);
}

// A part has the same variable on every way down, which lets leaves share an arm.
static Term *flat_pattern(Builder *builder, Term *part, Term *pattern) {
    if (term_is_tuple(part)) {
        return part;
    }
    if (!map_has(&builder->fields, part)) {
        map_put(&builder->fields, part, NEW(Map));
    }
    Map *by_constructor = map_get(&builder->fields, part);
    if (!map_has(by_constructor, pattern->call.op)) {
        TermList fields = {0};
        for (int i = 0; i < pattern->call.count; i++) {
            LIST_PUSH(fields, term_new_variable("part", pattern->call.arguments[i]->sort));
        }
        map_put(by_constructor, pattern->call.op, term_call(pattern->call.op, fields.items));
    }
    return map_get(by_constructor, pattern->call.op);
}

// Names a part after the first variable that stands for it. Nothing has seen the part's name yet.
static void lend_name(Term *variable, Term *part) {
    if (string_equal(part->variable->name, "part") &&
        !string_equal(variable->variable->name, "_")) {
        ((Variable *)part->variable)->name = variable->variable->name;
    }
}

// `differences` receives, for each `n + k`, a variable and its value.
static void find_bindings(Builder *builder, Test test, Substitution *bindings, Map *differences) {
    if (test.pattern->kind == TERM_VARIABLE) {
        map_put(bindings, test.pattern, test.part);
    } else if (is_sum(test.pattern)) {
        Term *variable = term_variable_like(test.pattern->call.arguments[0]);
        map_put(bindings, test.pattern->call.arguments[0], variable);
        map_put(differences, variable,
                term_binary(PRIMITIVE_SUBTRACT, test.part, test.pattern->call.arguments[1]));
    } else if (test.pattern->kind == TERM_CALL) {
        Term *flat = flat_pattern(builder, test.part, test.pattern);
        for (int i = 0; i < flat->call.count; i++) {
            Test field = {flat->call.arguments[i], test.pattern->call.arguments[i]};
            if (flat != test.part && field.pattern->kind == TERM_VARIABLE) {
                lend_name(field.pattern, field.part);
            }
            find_bindings(builder, field, bindings, differences);
        }
    }
}

static void add_test(TestList *tests, Test test) {
    if (test.pattern->kind != TERM_VARIABLE && term_is_tuple(test.part)) {
        for (int i = 0; i < test.part->call.count; i++) {
            add_test(tests, (Test){test.part->call.arguments[i], test.pattern->call.arguments[i]});
        }
    } else if (test.pattern->kind != TERM_VARIABLE) {
        LIST_PUSH(*tests, test);
    }
}

// What is known of a part on one branch: a constructor over variables, a numeral, `_ + k` for a
// number of at least k that is none of the numerals, or NULL for none of these.
static bool fits(Term *known, Term *pattern) {
    if (!known) {
        return false;
    }
    if (is_sum(pattern)) {
        Term *least = is_sum(known) ? known->call.arguments[1] : known;
        return number_compare(least->number, pattern->call.arguments[1]->number) >= 0;
    }
    return pattern->kind == TERM_NUMBER ? known == pattern : known->call.op == pattern->call.op;
}

static bool row_survives(Row row, Term *part, Term *known) {
    FOR_EACH (Test, test, row.tests) {
        if (test.part == part && !fits(known, test.pattern)) {
            return false;
        }
    }
    return true;
}

// The rows by what they ask of one part, so that a branch looks only at those that can survive.
typedef struct Column {
    RowList rows;
    Term *part;
    TermList patterns;
    Map by_head;    // constructor or numeral -> IntList * of rows
    IntList others; // the rows that ask nothing, or for a sum
} Column;

static const void *head_of(Term *pattern) {
    if (!pattern || is_sum(pattern)) {
        return NULL;
    }
    return pattern->kind == TERM_NUMBER ? (const void *)pattern : pattern->call.op;
}

static Column column_of(RowList rows, Term *part) {
    Column column = {.rows = rows, .part = part};
    FOR_EACH (Row, row, rows) {
        const void *head = NULL;
        FOR_EACH (Test, test, row.tests) {
            if (test.part == part) {
                LIST_PUSH(column.patterns, test.pattern);
                head = head_of(test.pattern);
            }
        }
        if (head && !map_has(&column.by_head, head)) {
            map_put(&column.by_head, head, NEW(IntList));
        }
        IntList *bucket = head ? map_get(&column.by_head, head) : &column.others;
        LIST_PUSH(*bucket, row_index);
    }
    return column;
}

// Takes the lower of the two lists' first items.
static int take_first(IntList *one, IntList *other) {
    bool from_one = other->count == 0 || (one->count > 0 && one->items[0] < other->items[0]);
    IntList *list = from_one ? one : other;
    list->count--;
    return *list->items++;
}

static RowList specialize(const Column *column, Term *known) {
    Term *part = column->part;
    const IntList *bucket = map_get(&column->by_head, head_of(known));
    IntList named = bucket ? *bucket : (IntList){0};
    IntList others = column->others;
    RowList kept = {0};
    while (named.count + others.count > 0) {
        Row row = column->rows.items[take_first(&named, &others)];
        if (!row_survives(row, part, known)) {
            continue;
        }
        Row rest = {.leaf = row.leaf};
        FOR_EACH (Test, test, row.tests) {
            if (test.part != part) {
                LIST_PUSH(rest.tests, test);
            } else if (term_is_constructed(test.pattern)) {
                for (int i = 0; i < known->call.count; i++) {
                    add_test(&rest.tests,
                             (Test){known->call.arguments[i], test.pattern->call.arguments[i]});
                }
            }
        }
        LIST_PUSH(kept, rest);
        if (rest.tests.count == 0) {
            break;
        }
    }
    return kept;
}

static Term *solve(Builder *builder, RowList rows);

static Term *split_on_constructors(Builder *builder, const Column *column) {
    Term *part = column->part;
    Map seen = {0};
    ArmList arms = {0};
    TermList patterns = column->patterns;
    FOR_EACH (Term *, pattern, patterns) {
        if (map_add(&seen, pattern->call.op)) {
            Term *flat = flat_pattern(builder, part, pattern);
            LIST_PUSH(arms, (Arm){flat, solve(builder, specialize(column, flat))});
        }
    }
    if (arms.count < part->sort->constructors.count) {
        Term *rest = solve(builder, specialize(column, NULL));
        LIST_PUSH(arms, (Arm){term_new_variable("_", part->sort), rest});
    }
    if (part->sort != sort_bool()) {
        return term_case(part, arms);
    }
    REQUIRE(arms.count == 2);
    int when_true = arms.items[0].pattern == term_bool(true) ? 0 : 1;
    return term_if(part, arms.items[when_true].body, arms.items[1 - when_true].body);
}

static Number bound_of(Term *pattern) {
    return is_sum(pattern) ? pattern->call.arguments[1]->number : pattern->number;
}

static int compare_bounds(const void *left, const void *right) {
    return number_compare(bound_of(*(Term *const *)left), bound_of(*(Term *const *)right));
}

// Whether the numerals leave out some number from `least` to just below `beyond`.
static bool leaves_gap(TermList numerals, Number least, Number beyond) {
    long covered = 0;
    FOR_EACH (Term *, numeral, numerals) {
        covered += number_compare(numeral->number, least) >= 0 &&
                   number_compare(numeral->number, beyond) < 0;
    }
    return !number_is(number_subtract(beyond, least), covered);
}

// The numerals are tested first, least first; then the bounds of the sums, greatest first.
static Term *split_on_numbers(Builder *builder, const Column *column) {
    Term *part = column->part;
    TermList patterns = column->patterns;
    qsort(patterns.items, (size_t)patterns.count, sizeof(Term *), compare_bounds);
    TermList numerals = {0};
    TermList sums = {0};
    FOR_EACH (Term *, pattern, patterns) {
        TermList *kind = is_sum(pattern) ? &sums : &numerals;
        if (kind->count == 0 || compare_bounds(&LIST_LAST(*kind), &pattern) != 0) {
            LIST_PUSH(*kind, pattern);
        }
    }
    Term *tree = NULL;
    if (sums.count == 0 || part->sort->kind == SORT_INT ||
        leaves_gap(numerals, number_of(0), bound_of(sums.items[0]))) {
        tree = solve(builder, specialize(column, NULL));
    }
    for (int i = 0; i < sums.count; i++) {
        Term *sum = sums.items[i];
        if (i + 1 == sums.count ||
            leaves_gap(numerals, bound_of(sum), bound_of(sums.items[i + 1]))) {
            Term *branch = solve(builder, specialize(column, sum));
            Term *reaches = term_binary(PRIMITIVE_GREATER_EQUAL, part, sum->call.arguments[1]);
            tree = tree ? term_if(reaches, branch, tree) : branch;
        }
    }
    while (numerals.count > 0) {
        Term *numeral = LIST_POP(numerals);
        Term *branch = solve(builder, specialize(column, numeral));
        tree = term_if(term_equal(part, numeral), branch, tree);
    }
    return tree;
}

static bool same_rows(RowList left, RowList right) {
    bool same = left.count == right.count;
    for (int i = 0; same && i < left.count; i++) {
        TestList first = left.items[i].tests;
        TestList second = right.items[i].tests;
        same = left.items[i].leaf == right.items[i].leaf && first.count == second.count &&
               (first.count == 0 ||
                memcmp(first.items, second.items, first.count * sizeof(Test)) == 0);
    }
    return same;
}

static const void *key_of(RowList rows) {
    uint64_t hash = 0;
    FOR_EACH (Row, row, rows) {
        hash = hash_mix(hash, row.leaf->hash);
        FOR_EACH (Test, test, row.tests) {
            hash = hash_mix(hash, (uint64_t)test.part->hash << 32 | test.pattern->hash);
        }
    }
    return (const void *)(uintptr_t)hash;
}

// Many ways down can leave the same rows; solving those again would take exponential time.
static Term *solve(Builder *builder, RowList rows) {
    if (rows.count == 0 || rows.items[0].tests.count == 0) {
        return rows.count == 0 ? builder->failure : rows.items[0].leaf;
    }
    const void *key = key_of(rows);
    for (Solved *solved = map_get(&builder->solved, key); solved; solved = solved->next) {
        if (same_rows(solved->rows, rows)) {
            return solved->tree;
        }
    }
    Term *part = rows.items[0].tests.items[0].part;
    Column column = column_of(rows, part);
    Term *tree = sort_is_number(part->sort) ? split_on_numbers(builder, &column)
                                            : split_on_constructors(builder, &column);
    Solved solved = {rows, tree, map_get(&builder->solved, key)};
    map_put(&builder->solved, key, memory_copy(&solved, sizeof solved));
    return tree;
}

Term *decision_tree(Term *subject, ArmList arms, Term *failure, BodyBinder bind, void *context) {
    Builder builder = {.failure = failure};
    RowList rows = {0};
    FOR_EACH (Arm, arm, arms) {
        Test whole = {subject, arm.pattern};
        Substitution bindings = {0};
        Map differences = {0};
        find_bindings(&builder, whole, &bindings, &differences);
        Row row = {.leaf = bind(context, arm.body, &bindings)};
        FOR_EACH (MapEntry, difference, differences.entries) {
            if (term_contains(row.leaf, difference.key)) {
                row.leaf = term_let(difference.key, difference.value, row.leaf);
            }
        }
        add_test(&row.tests, whole);
        LIST_PUSH(rows, row);
        if (row.tests.count == 0) {
            break;
        }
    }
    return solve(&builder, rows);
}
