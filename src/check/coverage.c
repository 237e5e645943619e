// Splits the values by one column of patterns at a time, as a decision tree would.
#include "check/coverage.h"

#include "base/text.h"

#include <stdlib.h>

enum { STEPS_AT_LEAST = 2000, STEPS_PER_NODE = 50 };

// The patterns that a row has left to match. NULL stands for a wildcard.
typedef struct Cell {
    Term *pattern;
    const struct Cell *rest;
} Cell;

typedef struct Row {
    const Cell *cells;
    int tests; // how many of the cells can fail
    int arm;
} Row;

typedef LIST(Row) RowList;

// The sorts of the columns.
typedef struct Column {
    Sort *sort;
    const struct Column *rest;
} Column;

typedef struct Search {
    bool *is_reached;
    long steps;
    TermList path; // the head chosen for each column so far, in prefix order; NULL for any
    OpList heads;  // beside it, the constructor if one was chosen
    Sort *sort;
    Term *missing;
} Search;

static bool is_test(Term *pattern) {
    return pattern && pattern->kind != TERM_VARIABLE;
}

static Row row_push(Row row, Term *pattern) {
    Cell *cell = NEW(Cell);
    *cell = (Cell){is_test(pattern) ? pattern : NULL, row.cells};
    return (Row){cell, row.tests + is_test(pattern), row.arm};
}

static Row row_pop(Row row) {
    return (Row){row.cells->rest, row.tests - is_test(row.cells->pattern), row.arm};
}

// The pattern that the path describes from `*at` on.
static Term *follow_path(const Search *search, int *at, Sort *sort) {
    int step = (*at)++;
    if (step < search->path.count && search->path.items[step]) {
        return search->path.items[step];
    }
    Op *constructor = step < search->heads.count ? search->heads.items[step] : NULL;
    if (!constructor) {
        return term_new_variable("_", sort);
    }
    TermList fields = {0};
    FOR_EACH (Sort *, field, constructor->arguments) {
        LIST_PUSH(fields, follow_path(search, at, field));
    }
    return term_call(constructor, fields.items);
}

static void split(Search *search, RowList rows, const Column *columns);

// Goes on with the values whose first column is the number or the constructor, or else anything.
static void descend(Search *search, RowList rows, const Column *rest, Term *number,
                    Op *constructor) {
    int count = constructor ? constructor->arguments.count : 0;
    RowList narrowed = {0};
    FOR_EACH (Row, row, rows) {
        Term *head = row.cells->pattern;
        Row next = row_pop(row);
        for (int field = count - 1; field >= 0; field--) {
            next = row_push(next, head ? head->call.arguments[field] : NULL);
        }
        LIST_PUSH(narrowed, next);
        search->steps -= 1 + count;
        if (next.tests == 0) {
            break;
        }
    }
    for (int field = count - 1; field >= 0; field--) {
        Column *column = NEW(Column);
        *column = (Column){constructor->arguments.items[field], rest};
        rest = column;
    }
    LIST_PUSH(search->path, number);
    LIST_PUSH(search->heads, constructor);
    split(search, narrowed, rest);
    search->path.count--;
    search->heads.count--;
}

static RowList merge(Search *search, RowList left, RowList right) {
    RowList merged = {0};
    search->steps -= left.count + right.count;
    for (int first = 0, second = 0; first < left.count || second < right.count;) {
        bool is_left = second == right.count ||
                       (first < left.count && left.items[first].arm < right.items[second].arm);
        LIST_PUSH(merged, is_left ? left.items[first++] : right.items[second++]);
    }
    return merged;
}

// The rows by the head of their first pattern: a constructor or a numeral.
typedef struct Buckets {
    Map by_head;  // -> RowList *
    RowList open; // wildcards, and `n + k`
} Buckets;

static Buckets fill_buckets(RowList rows) {
    Buckets buckets = {0};
    FOR_EACH (Row, row, rows) {
        Term *pattern = row.cells->pattern;
        if (!pattern || term_is_primitive(pattern, PRIMITIVE_ADD)) {
            LIST_PUSH(buckets.open, row);
            continue;
        }
        const void *head = pattern->kind == TERM_NUMBER ? (const void *)pattern : pattern->call.op;
        if (!map_has(&buckets.by_head, head)) {
            map_put(&buckets.by_head, head, NEW(RowList));
        }
        RowList *bucket = map_get(&buckets.by_head, head);
        LIST_PUSH(*bucket, row);
    }
    return buckets;
}

static void split_constructors(Search *search, const Buckets *buckets, const Column *columns) {
    // One constructor that no row names stands for them all.
    FOR_EACH (Op *, constructor, columns->sort->constructors) {
        if (!map_has(&buckets->by_head, constructor)) {
            descend(search, buckets->open, columns->rest, NULL, constructor);
            break;
        }
    }
    FOR_EACH (MapEntry, entry, buckets->by_head.entries) {
        if (search->steps > 0) {
            descend(search, merge(search, *(RowList *)entry.value, buckets->open), columns->rest,
                    NULL, (Op *)entry.key);
        }
    }
}

static int compare_numerals(const void *left, const void *right) {
    return number_compare((*(Term *const *)left)->number, (*(Term *const *)right)->number);
}

// A number from each stretch within which all the patterns agree.
static TermList representatives(const Buckets *buckets, Sort *sort) {
    TermList numbers = {0};
    LIST_PUSH(numbers, term_small(0, sort));
    FOR_EACH (MapEntry, entry, buckets->by_head.entries) {
        Term *numeral = entry.key;
        LIST_PUSH(numbers, numeral);
        LIST_PUSH(numbers, term_number(number_add(numeral->number, number_of(1)), sort));
    }
    FOR_EACH (Row, row, buckets->open) {
        if (row.cells->pattern) {
            LIST_PUSH(numbers, row.cells->pattern->call.arguments[1]);
        }
    }
    qsort(numbers.items, numbers.count, sizeof(Term *), compare_numerals);
    return numbers;
}

static void split_numbers(Search *search, const Buckets *buckets, const Column *columns) {
    TermList numbers = representatives(buckets, columns->sort);
    for (int index = 0; index < numbers.count && search->steps > 0; index++) {
        Term *number = numbers.items[index];
        if (index > 0 && number == numbers.items[index - 1]) {
            continue;
        }
        RowList open = {0};
        search->steps -= buckets->open.count;
        FOR_EACH (Row, row, buckets->open) {
            Term *sum = row.cells->pattern;
            if (!sum || number_compare(sum->call.arguments[1]->number, number->number) <= 0) {
                LIST_PUSH(open, row);
            }
        }
        const RowList *exact = map_get(&buckets->by_head, number);
        descend(search, exact ? merge(search, *exact, open) : open, columns->rest, number, NULL);
    }
}

static void split(Search *search, RowList rows, const Column *columns) {
    if (rows.count == 0) {
        int at = 0;
        search->missing =
            search->missing ? search->missing : follow_path(search, &at, search->sort);
        return;
    }
    if (rows.items[0].tests == 0) {
        search->is_reached[rows.items[0].arm] = true;
        return;
    }
    if (search->steps <= 0) {
        return;
    }
    bool is_tested = false;
    FOR_EACH (Row, row, rows) {
        is_tested |= row.cells->pattern != NULL;
    }
    Buckets buckets = fill_buckets(rows);
    if (!is_tested) {
        descend(search, rows, columns->rest, NULL, NULL);
    } else if (sort_is_number(columns->sort)) {
        split_numbers(search, &buckets, columns);
    } else {
        split_constructors(search, &buckets, columns);
    }
}

static bool has_test(TermList patterns, int except) {
    FOR_EACH (Term *, pattern, patterns) {
        if (pattern_index != except && is_test(pattern)) {
            return true;
        }
    }
    return false;
}

static TermList columns_of(Arm *arm) {
    return term_is_tuple(arm->pattern) ? term_arguments(arm->pattern)
                                       : (TermList){&arm->pattern, 1, 1};
}

// The usual definitions need no search: one arm that tests nothing, or an arm for each constructor
// of one column in turn.
static bool is_plainly_exact(ArmList arms) {
    TermList first = columns_of(&arms.items[0]);
    int column = 0;
    while (column < first.count && !is_test(first.items[column])) {
        column++;
    }
    if (column == first.count) {
        return arms.count == 1;
    }
    OpList constructors = first.items[column]->sort->constructors;
    bool is_exact = constructors.count == arms.count;
    for (int index = 0; is_exact && index < arms.count; index++) {
        TermList columns = columns_of(&arms.items[index]);
        is_exact = columns.count == first.count && !has_test(columns, column) &&
                   term_is_call_of(columns.items[column], constructors.items[index]) &&
                   !has_test(term_arguments(columns.items[column]), -1);
    }
    return is_exact;
}

Coverage coverage_of(ArmList arms) {
    if (is_plainly_exact(arms)) {
        return (Coverage){0};
    }
    Term *first = arms.items[0].pattern;
    Search search = {
        .is_reached = NEW_ARRAY(bool, arms.count), .steps = STEPS_AT_LEAST, .sort = first->sort};
    RowList rows = {0};
    FOR_EACH (Arm, arm, arms) {
        LIST_PUSH(rows, row_push((Row){.arm = arm_index}, arm.pattern));
        search.steps += (long)STEPS_PER_NODE * arm.pattern->size;
    }
    split(&search, rows, &(Column){first->sort, NULL});
    Coverage coverage = {.missing = search.missing};
    for (int arm = 0; arm < arms.count && search.steps > 0; arm++) {
        if (!search.is_reached[arm]) {
            LIST_PUSH(coverage.unreachable, arm);
        }
    }
    return coverage;
}

static void add_pattern(Text *text, Term *pattern) {
    if (pattern->kind != TERM_CALL) {
        text_add(text, pattern->kind == TERM_NUMBER ? number_text(pattern->number) : "_");
        return;
    }
    Op *op = pattern->call.op;
    bool is_infix = op_is_infix(op);
    bool has_brackets = pattern->call.count > 0 && !is_infix;
    text_printf(text, "%s%s", is_infix || term_is_tuple(pattern) ? "" : op->name,
                has_brackets ? "(" : "");
    for (int index = 0; index < pattern->call.count; index++) {
        if (index > 0) {
            text_add(text, is_infix ? string_format(" %s ", op->name) : ", ");
        }
        add_pattern(text, pattern->call.arguments[index]);
    }
    text_add(text, has_brackets ? ")" : "");
}

const char *pattern_text(Term *pattern) {
    Text text = {0};
    add_pattern(&text, pattern);
    return text_string(&text);
}
